// A swap keeps an element that the next page has too, but gives it the server's content.
import { matches, parentElementOf } from '../shared/dom';
import type { Components, Renumbering } from './reconcile';

/** Before a swap, notes in each component what only its `onmount` could bring back. */
export function noteBuilt({ slots, inspection }: Components, boundSelector: string): void {
  const { built } = inspection.context;
  const isBuilt = (node: Node): boolean =>
    node.nodeName === 'CANVAS' || (built.has(node) && !matches(parentElementOf(node) as Element, boundSelector));
  for (const slot of slots) {
    if (!slot.mounted || !slot.instance?.component.onmount) continue;
    const walker = document.createTreeWalker(slot.view);
    slot.built = [];
    while (walker.nextNode()) if (isBuilt(walker.currentNode)) slot.built.push(walker.currentNode);
  }
}

/** Unmounts the components that stayed but have lost what they built, or keep no state. They mount again at once. */
export function unmountRenewed({ slots, sourceOf, mounter, morphed }: Renumbering): void {
  for (const slot of slots) {
    const { view, instance, built = [] } = slot;
    const isDue = instance?.define.keep === false || built.some((node) => !view.contains(node));
    slot.built = undefined;
    if (isDue && sourceOf(view).whole) mounter.unmount(slot, morphed);
  }
}
