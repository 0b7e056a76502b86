import type { Page, Session, Visit } from '../index';
import { all, idOf } from '../shared/dom';
import { namesIn, namespacesOf } from './names';

/** Has the morph preserve each `spx-stay` element, where the two pages share one of its names. */
export function keepStaying(session: Session, next: Document): void {
  const { directives } = session;
  const shared = namespacesOf(session, document).filter((name) => namespacesOf(session, next).includes(name));
  for (const element of directives.all(document, 'stay')) {
    const names = namesIn(directives.get(element, 'stay'));
    if (shared.some((name) => !names.length || names.includes(name)))
      next.getElementById(idOf(element))?.setAttribute(directives.name('morph'), 'preserve');
  }
}

/** Gives the elements around the fragments, which the swap leaves alone, the names that they have on the next page. */
export function renameAround({ directives }: Session, { pairs = [] }: Visit): void {
  const attribute = directives.name('namespace');
  const around = ({ parentElement: parent }: Element): Element[] => (parent ? [...around(parent), parent] : []);
  for (const [live, next] of pairs) {
    // `<html>` and `<body>` follow with the head.
    const [elements, twins] = [live, next].map((each) => around(each).slice(2));
    elements!.forEach((element, depth) => {
      const names = directives.get(twins![depth], 'namespace');
      if (names) element.setAttribute(attribute, names);
      else element.removeAttribute(attribute);
    });
  }
}

/** Narrows each fragment down to the deepest `spx-nested` elements that both pages share. */
export function narrow({ directives }: Session, visit: Visit, next: Document): void {
  const twinOf = (element: Element): Element | null => next.getElementById(idOf(element));
  const deepestIn = (root: Element): Element[] => {
    const marked = directives.all(root, 'nested');
    const changed = marked.filter((each) => directives.get(each, 'nested') !== directives.get(twinOf(each), 'nested'));
    const shared = marked.filter((each) => !changed.some((outer) => outer.contains(each)));
    return shared.filter((each) => !shared.some((inner) => inner !== each && each.contains(inner)));
  };
  visit.page.fragments = visit.page.fragments.flatMap((selector) => {
    const [root, second] = all(document, selector);
    const nested = root && !second ? deepestIn(root) : [];
    if (!nested.length) return selector;
    visit.pairs = visit.pairs!.flatMap((pair) =>
      pair[0] === root ? nested.map((each): [Element, Element] => [each, twinOf(each)!]) : [pair],
    );
    return nested.map((each) => `:where(${selector}) #${CSS.escape(idOf(each))}`);
  });
}

/** Undoes `narrow` for Back and Forward, which may pass several pages and end on one without the nested element. */
export function widen(page: Page): void {
  page.fragments = [...new Set(page.fragments.map((selector) => selector.replace(/^:where\((.*)\) #\S+$/, '$1')))];
}
