import { all, isElement } from '../shared/dom';
import { atMost } from '../shared/timing';
import { childrenOf, withAncestors } from './arrange';

/** About as many elements as fill a few screens. */
const SCREENFUL = 300;
/** Below this many elements, a second frame costs more than the first one saves. */
const LARGE = 1000;
/** How much of a block is laid out where it may or may not be in view. */
const GLIMPSE = 80;
/** The last few siblings may be columns or fixed bars, which are in view however long the rest is. */
const ALWAYS_SHOWN = 3;
const MARK = 'data-spx-fold';

/** In a large page, the elements whose later siblings probably lie far below the fold. */
export function findFolds(roots: Element[], html: string): Element[] {
  const sizeOf = (element: Element): number => element.getElementsByTagName('*').length + 1;
  const folds: Element[] = [];
  const search = (parent: Element, budget: number): void => {
    const children = childrenOf(parent).filter(isElement);
    const last = children.slice(-ALWAYS_SHOWN);
    let left = budget;
    const fold = children.slice(0, -ALWAYS_SHOWN).find((child) => {
      const size = sizeOf(child);
      if (size > left) search(child, Math.max(left, GLIMPSE));
      return (left -= size) <= 0;
    });
    if (fold) folds.push(fold);
    for (const child of last) if (sizeOf(child) > Math.max(left, GLIMPSE)) search(child, Math.max(left, GLIMPSE));
  };
  const isLarge = roots.reduce((sum, root) => sum + sizeOf(root), 0) > LARGE;
  // A custom element may measure the page as soon as it is inserted.
  if (isLarge && !/<[a-z]\w*-/i.test(html)) for (const root of roots) search(root, SCREENFUL);
  return folds;
}

/**
 * Lets the browser paint one frame without laying out what follows the folds, as it would while a page is
 * still arriving. What `spared` matches is never hidden. Resolves once all of the page counts again.
 */
export async function paintAboveFolds(found: Element[], spared: string, signal: AbortSignal): Promise<void> {
  const holdsSpared = withAncestors(all(document.body, `${spared},:focus`));
  const folds = found.filter((fold) => fold.ownerDocument === document && !holdsSpared.has(fold.parentNode!));
  if (!folds.length || document.hidden) return;
  const parents = folds.map((fold) => fold.parentElement!);
  // Counting children takes linear time, where the `~` combinator would walk back from each of them.
  const hidden = parents.map((parent, i) => {
    const shown = childrenOf(parent).filter(isElement).indexOf(folds[i]!) + 1;
    parent.setAttribute(MARK, `${i}`);
    return `[${MARK}="${i}"]>:nth-child(n+${shown + 1}):nth-last-child(n+${ALWAYS_SHOWN + 1})`;
  });
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(`${hidden}{display:none!important}`);
  document.adoptedStyleSheets.push(sheet);
  // A tab that is hidden meanwhile paints no frame.
  await atMost(250, signal, new Promise((painted) => requestAnimationFrame(() => setTimeout(painted))));
  for (const parent of parents) parent.removeAttribute(MARK);
  document.adoptedStyleSheets = document.adoptedStyleSheets.filter((other) => other !== sheet);
}
