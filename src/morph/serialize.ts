import { all, within } from '../shared/dom';

export function shadowHostsIn(root: ParentNode): Element[] {
  const hosts = all(root, '*').filter((element) => element.shadowRoot);
  return hosts.flatMap((host) => [host, ...shadowHostsIn(host.shadowRoot as ShadowRoot)]);
}

/** The document as HTML, with its open shadow roots. */
export function serialize(source: Document): string {
  const doctype = source.doctype ? new XMLSerializer().serializeToString(source.doctype) : '';
  const root = source.documentElement;
  return doctype + (shadowHostsIn(source).length ? copyWithShadowRoots(root, source) : root).outerHTML;
}

/** A copy for an inert document, in which the open shadow roots of the wanted hosts are templates again. */
export function copyWithShadowRoots(element: Element, inert: Document, isWanted?: (host: Element) => boolean): Element {
  const copy = inert.importNode(element, true);
  const copies = within(copy, '*');
  for (const [i, host] of within(element, '*').entries()) {
    const { shadowRoot } = host;
    if (!shadowRoot || isWanted?.(host) === false) continue;
    const template = inert.createElement('template');
    template.setAttribute('shadowrootmode', 'open');
    template.toggleAttribute('shadowrootdelegatesfocus', shadowRoot.delegatesFocus);
    for (const child of shadowRoot.childNodes) {
      template.content.append(
        child instanceof Element ? copyWithShadowRoots(child, inert, isWanted) : inert.importNode(child),
      );
    }
    copies[i]?.prepend(template);
  }
  return copy;
}
