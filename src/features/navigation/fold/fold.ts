import { all } from '../../../shared/dom';
import { atMost } from '../../../shared/timing';
import { withAncestors } from '../../../morph/arrange';

/** About as many elements as fill a few screens. */
const SCREENFUL = 300;
/** Below this many elements, a second frame costs more than the first one saves. */
const LARGE = 1000;
/** How much of a block is laid out where it may or may not be in view. */
const GLIMPSE = 80;
/** The last few siblings may be columns or fixed bars, which are in view however long the rest is. */
const ALWAYS_SHOWN = 3;
const MARK = 'data-spx-fold';
const CUSTOM_ELEMENT_TAG = /<[a-z]\w*-/i;

/** In a large page, the elements whose later siblings probably lie far below the fold. */
export function findFolds(roots: Element[], html: string): Element[] {
  const isLarge = roots.reduce((sum, root) => sum + sizeOf(root), 0) > LARGE;
  // A custom element may measure the page as soon as it is inserted.
  if (!isLarge || CUSTOM_ELEMENT_TAG.test(html)) return [];
  return roots.flatMap((root) => foldsIn(root, SCREENFUL));
}

/** Where `budget` elements have been laid out, in the parent and in those of its children that are too large. */
function foldsIn(parent: Element, budget: number): Element[] {
  const children = childElementsOf(parent);
  const folds: Element[] = [];
  let left = budget;
  for (const child of children.slice(0, -ALWAYS_SHOWN)) {
    const size = sizeOf(child);
    if (size > left) folds.push(...foldsIn(child, Math.max(left, GLIMPSE)));
    left -= size;
    if (left > 0) continue;
    folds.push(child);
    break;
  }
  const share = Math.max(left, GLIMPSE);
  for (const child of children.slice(-ALWAYS_SHOWN)) {
    if (sizeOf(child) > share) folds.push(...foldsIn(child, share));
  }
  return folds;
}

// These two read no property of an element: a form would first search the page for its fields.
function childElementsOf(parent: Element): Element[] {
  return [...Reflect.get(Element.prototype, 'children', parent)];
}

function sizeOf(element: Element): number {
  return Element.prototype.getElementsByTagName.call(element, '*').length + 1;
}

/**
 * Lets the browser paint one frame without laying out what follows the folds, as it would while a page is
 * still arriving. What `spared` matches is never hidden. Resolves once all of the page counts again.
 */
export async function paintAboveFolds(found: Element[], spared: string, signal: AbortSignal): Promise<void> {
  if (document.hidden) return;
  const holdsSpared = withAncestors(all(document.body, `${spared},:focus`));
  const parents: Element[] = [];
  const hidden: string[] = [];
  for (const fold of found) {
    const parent = fold.parentElement;
    if (!parent || fold.ownerDocument !== document || holdsSpared.has(parent)) continue;
    // Counting children takes linear time, where the `~` combinator would walk back from each of them.
    const shown = childElementsOf(parent).indexOf(fold) + 1;
    parent.setAttribute(MARK, `${parents.length}`);
    hidden.push(`[${MARK}="${parents.length}"]>:nth-child(n+${shown + 1}):nth-last-child(n+${ALWAYS_SHOWN + 1})`);
    parents.push(parent);
  }
  if (!parents.length) return;
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(`${hidden}{display:none!important}`);
  document.adoptedStyleSheets.push(sheet);
  // A tab that is hidden meanwhile paints no frame.
  await atMost(250, signal, new Promise((painted) => requestAnimationFrame(() => setTimeout(painted))));
  for (const parent of parents) parent.removeAttribute(MARK);
  document.adoptedStyleSheets = document.adoptedStyleSheets.filter((other) => other !== sheet);
}
