interface NavigateEvent extends Event {
  sourceElement?: Element | null;
}

/** The gate stops a POST, but cannot tell the GET of a form from that of a link. */
export function stopForms(): void {
  const stop = (event: Event): void => {
    event.preventDefault();
    event.stopImmediatePropagation();
  };
  addEventListener('submit', stop, true);
  HTMLFormElement.prototype.submit = (): void => {};
  HTMLFormElement.prototype.requestSubmit = (): void => {};
  // A `submit` event does not leave its shadow root.
  const navigation = Reflect.get(window, 'navigation') as EventTarget;
  navigation.addEventListener('navigate', (event: NavigateEvent) => {
    const source = event.sourceElement;
    if (source instanceof HTMLFormElement || (source && 'form' in source)) stop(event);
  });
}
