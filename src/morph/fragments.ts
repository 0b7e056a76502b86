import { all, idOf, parentElementOf } from '../shared/dom';

/** An element in the page and the one from the reply that it is to become. */
export type Pair = [live: Element, next: Element];

/** The elements that a fragment's selector stands for. Of those that share an id, only the first counts. */
export function findAll(root: Document, selector: string): Element[] {
  const found = all(root, selector);
  return /^#[\w-]+$/.test(selector) ? found.slice(0, 1) : found;
}

/** The first selector that the two documents do not match equally often. */
export function missingFragment(selectors: string[], next: Document): string | undefined {
  return selectors.find((selector) => {
    const count = findAll(document, selector).length;
    return !count || count !== findAll(next, selector).length;
  });
}

/**
 * Pairs the matches in `current` with those in `next`, in order or, with `byId`, by id where they have one.
 * A match inside another is left out, as its parent's morph covers it.
 */
export function pairUp(selectors: string[], current: Document, next: Document, byId?: boolean): Pair[] {
  const pairs = new Map<Element, Element>();
  for (const selector of selectors) {
    const candidates = findAll(next, selector);
    findAll(current, selector).forEach((element, i) => {
      const isNamed = byId && idOf(element) && element !== current.body;
      const partner = isNamed ? next.getElementById(idOf(element)) : candidates[i];
      if (partner) pairs.set(element, partner);
    });
  }
  return [...pairs].filter(([element]) => {
    let parent = parentElementOf(element);
    while (parent && !pairs.has(parent)) parent = parentElementOf(parent);
    return !parent;
  });
}
