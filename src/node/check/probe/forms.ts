function stop(event: Event): void {
  event.preventDefault();
  event.stopImmediatePropagation();
}

/** A `submit` event does not leave its shadow root. */
function stopIn(root: EventTarget): void {
  root.addEventListener('submit', stop, true);
}

/** The gate stops a POST, but cannot tell the GET of a form from that of a link. */
export function stopForms(): void {
  stopIn(window);
  HTMLFormElement.prototype.submit = (): void => {};
  HTMLFormElement.prototype.requestSubmit = (): void => {};
  Element.prototype.attachShadow = new Proxy(Element.prototype.attachShadow, {
    apply(attach, host, args): ShadowRoot {
      const root = Reflect.apply(attach, host, args) as ShadowRoot;
      stopIn(root);
      return root;
    },
  });
  // The parser makes shadow roots too.
  const stopInPath = (event: Event): void => {
    for (const target of event.composedPath()) if (target instanceof ShadowRoot) stopIn(target);
  };
  addEventListener('click', stopInPath, true);
}
