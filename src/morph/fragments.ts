import type { Directives } from '../shared/directives';
import { all, idOf } from '../shared/dom';

/** An element in the page and the one from the reply that it is to become. */
export type Pair = [live: Element, next: Element];

export function idSelector(name: string): string {
  return name === 'body' ? name : `#${CSS.escape(name.replace(/^#/, ''))}`;
}

/** Turns a name from a directive or method into a selector. An id in the page wins over a tag of that name. */
export function toSelector(name: string, directives: Directives): string {
  if (name.startsWith('!')) return `!${toSelector(name.slice(1), directives)}`;
  const id = name.replace(/^#/, '');
  if (document.getElementById(id)) return idSelector(id);
  const marked = directives.selector('fragment', id);
  if (document.querySelector(marked)) return marked;
  if (isSelector(name)) return name;
  if (/^[\w-]+$/.test(id)) return idSelector(id);
  throw new SyntaxError(`"${name}" is neither an id nor a selector`);
}

export function isSelector(text: string): boolean {
  try {
    document.createDocumentFragment().querySelector(text);
    return true;
  } catch {
    return false;
  }
}

/** Selectors for the elements that `spx-fragment` marks. */
export function markedFragments(directives: Directives): string[] {
  return directives.all(document, 'fragment').flatMap((element) => {
    const value = directives.get(element, 'fragment') ?? '';
    const word = value.toLowerCase();
    if (word === 'false') return [];
    if (word && word !== 'true') return `[${directives.name('fragment')}="${CSS.escape(value)}"]`;
    return idOf(element) ? idSelector(idOf(element)) : [];
  });
}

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
    let parent = element.parentElement;
    while (parent && !pairs.has(parent)) parent = parent.parentElement;
    return !parent;
  });
}
