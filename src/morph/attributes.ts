import type { Parser } from './parse';

/** Makes the attributes of `live` those of `next`. Given a `base`, only what differs from it is written. */
export function morphAttributes(live: Element, next: Element, parser: Parser, base = live): void {
  for (const name of changedAttributes(base, next)) {
    const shown = live.getAttribute(name);
    if (name === 'class' && shown !== base.getAttribute(name)) {
      live.classList.remove(...[...base.classList].filter((token) => !next.classList.contains(token)));
      live.classList.add(...[...next.classList].filter((token) => !base.classList.contains(token)));
    } else if (shown !== next.getAttribute(name) || name.includes(':')) {
      // A component must hear of its state (`spx-name:key`) even where it had got there first.
      copyAttribute(live, next, name, parser);
    }
  }
}

export function changedAttributes(was: Element, next: Element): string[] {
  if (!was.hasAttributes() && !next.hasAttributes()) return [];
  const names = new Set([...was.getAttributeNames(), ...next.getAttributeNames()]);
  return [...names].filter((name) => name !== 'nonce' && was.getAttribute(name) !== next.getAttribute(name));
}

/** Gives `live` the attribute as `next` has it, or removes it. */
export function copyAttribute(live: Element, next: Element, name: string, parser: Parser): void {
  const attribute = next.getAttributeNode(name);
  if (attribute) return parser.copyAttribute(attribute, live);
  // Only its method takes a modal dialog out of the top layer.
  if (name === 'open' && live.localName === 'dialog') (live as HTMLDialogElement).close();
  live.removeAttribute(name);
}
