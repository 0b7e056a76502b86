import type { Page, Session, Visit } from '../../entries';
import { all, idOf, parentElementOf } from '../../shared/dom';
import { namesIn, namespacesOf } from './names';

/** Has the morph preserve each `spx-stay` element, where the two pages share one of its names. */
export function preserveStaying(session: Session, next: Document): void {
  const { directives } = session;
  const shared = namespacesOf(session, document).filter((name) => namespacesOf(session, next).includes(name));
  for (const element of directives.all(document, 'stay')) {
    const names = namesIn(directives.get(element, 'stay'));
    const stays = shared.some((name) => !names.length || names.includes(name));
    if (stays) next.getElementById(idOf(element))?.setAttribute(directives.name('morph'), 'preserve');
  }
}

/** Gives the elements around the fragments, which the swap leaves alone, the names that they have on the next page. */
export function renameAround({ directives }: Session, { pairs = [] }: Visit): void {
  const attribute = directives.name('namespace');
  for (const [live, next] of pairs) {
    const twins = wrappersOf(next);
    for (const [depth, element] of wrappersOf(live).entries()) {
      const names = directives.get(twins[depth], 'namespace');
      if (names) element.setAttribute(attribute, names);
      else element.removeAttribute(attribute);
    }
  }
}

/** The ancestors from the outside in, without `<html>` and `<body>`, which follow with the head. */
function wrappersOf(element: Element): Element[] {
  const ancestors = [];
  for (let at = parentElementOf(element); at; at = parentElementOf(at)) ancestors.unshift(at);
  return ancestors.slice(2);
}

/** Narrows each fragment down to the deepest `spx-nested` elements that both pages share. */
export function narrow(session: Session, visit: Visit, next: Document): void {
  const selectors = [];
  for (const selector of visit.page.fragments) {
    const [root, second] = all(document, selector);
    const nested = root && !second ? deepestShared(session, root, next) : [];
    if (nested.length) {
      visit.pairs = visit.pairs?.flatMap((pair) => (pair[0] === root ? nested : [pair]));
      selectors.push(...nested.map(([live]) => `:where(${selector}) #${CSS.escape(idOf(live))}`));
    } else {
      selectors.push(selector);
    }
  }
  visit.page.fragments = selectors;
}

/** The innermost `spx-nested` elements that the next page has too, inside none that differs, each with its twin. */
function deepestShared({ directives }: Session, root: Element, next: Document): [live: Element, twin: Element][] {
  const changed: Element[] = [];
  const shared: [Element, Element][] = [];
  for (const live of directives.all(root, 'nested')) {
    const twin = next.getElementById(idOf(live));
    if (!twin || directives.get(live, 'nested') !== directives.get(twin, 'nested')) changed.push(live);
    else if (!changed.some((outer) => outer.contains(live))) shared.push([live, twin]);
  }
  return shared.filter(([outer]) => !shared.some(([inner]) => inner !== outer && outer.contains(inner)));
}

/** Undoes `narrow` for Back and Forward, which may pass several pages and end on one without the nested element. */
export function widen(page: Page): void {
  const selectors = page.fragments.map((selector) => selector.replace(/^:where\((.*)\) #\S+$/, '$1'));
  page.fragments = [...new Set(selectors)];
}
