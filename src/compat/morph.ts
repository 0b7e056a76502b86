import type { Pair } from '../morph/fragments';
import type { Kernel } from '../session';
import type { Directives } from '../shared/directives';
import { idOf, parentElementOf } from '../shared/dom';

/** Between pages the morph knows a preserved element by its id. This lends one to those that have none. */
export function lendIds(kernel: Kernel): void {
  const lent: Element[] = [];
  const takeBack = (): void => {
    for (const element of lent.splice(0)) element.removeAttribute('id');
  };
  kernel.tap('beforeSwap', ({ pairs = [] }) => {
    const twins = pairs.flatMap((pair) => pairByPlace(pair, kernel.directives));
    for (const [i, pair] of twins.entries()) {
      for (const element of pair) element.setAttribute('id', `spx-untouched-${i}`);
      lent.push(...pair);
    }
  });
  kernel.tap('afterMorph', takeBack);
  // The morph may have thrown.
  kernel.tap('end', takeBack);
}

/** The preserved elements without an id that stand in the same place in both versions of a fragment. */
export function pairByPlace([live, next]: Pair, directives: Directives): Pair[] {
  const incoming = indexByPlace(next, directives);
  return [...indexByPlace(live, directives)].flatMap(([place, elements]) =>
    elements.flatMap((element, i): Pair[] => {
      const twin = incoming.get(place)?.[i];
      return twin ? [[element, twin]] : [];
    }),
  );
}

function indexByPlace(root: Element, directives: Directives): Map<string, Element[]> {
  const index = new Map<string, Element[]>();
  for (const element of directives.all(root, 'morph', 'preserve')) {
    if (idOf(element)) continue;
    const place = placeOf(element, root);
    const elements = index.get(place) ?? [];
    elements.push(element);
    index.set(place, elements);
  }
  return index;
}

/** The tags that lead to an element from the nearest id, or from the root. */
function placeOf(element: Element | null, root: Element): string {
  if (!element || element === root) return '';
  return idOf(element) ? `#${idOf(element)}` : `${placeOf(parentElementOf(element), root)}>${element.localName}`;
}
