import type { Base } from '../../../morph/base';
import type { Pair } from '../../../morph/fragments';

/** What a swap is about to change. */
export interface Scope {
  roots: Element[];
  /** Whether the element is to be left as it is. */
  isSpared(element: Element): boolean;
  /** Whether it lies in something that a script has added to the page. */
  isAdded(element: Element): boolean;
  /** Whether the swap will remove it, or reuse it for the next page. */
  isLeaving(element: Element): boolean;
}

export function scopeOf(pairs: Pair[], spared: string, base: Base): Scope {
  const roots = pairs.map(([live]) => live);
  const isSpared = (element: Element): boolean => !!element.closest(spared);
  const isAdded = (element: Element): boolean => {
    const owner = element.closest('body > *');
    return owner ? base.isForeign(owner) : element !== document.body;
  };
  const isLeaving = (element: Element): boolean =>
    roots.some((root) => root.contains(element) && (root !== document.body || !isAdded(element))) && !isSpared(element);
  return { roots, isSpared, isAdded, isLeaving };
}
