import { isElement } from '../shared/dom';
import { afterPaint, onAbort } from '../shared/timing';
import type { Kernel } from './kernel';

/** Past so many new elements, one search of the page costs less than one of each. */
const MOST_SEARCHES = 50;

/** Brings the code for each element or directive that a visit, a patch or a script adds, once that has been painted. */
export function loadForNewMarkup({ boot, features, directives, signal }: Kernel): void {
  const signs = directives.rewrite(boot.features.list.flatMap((feature) => feature.signs ?? []).join());
  const attributeFilter = [...signs.matchAll(/\[([\w-]+)/g)].map(([, name]) => name as string);
  const changed = new Set<Element>();

  const look = (): void => {
    const roots = changed.size > MOST_SEARCHES ? [document] : [...changed].filter((root) => root.isConnected);
    changed.clear();
    for (const root of roots) void features.requireForMarkup(root);
  };
  const note = (node: Node): void => {
    if (!isElement(node)) return;
    if (!changed.size) afterPaint(signal, look);
    changed.add(node);
  };
  const observer = new MutationObserver((records) => {
    for (const { attributeName, target, addedNodes } of records) {
      if (changed.size > MOST_SEARCHES) return;
      if (attributeName) note(target);
      else addedNodes.forEach(note);
    }
  });
  observer.observe(document, { childList: true, subtree: true, attributeFilter });
  onAbort(signal, () => observer.disconnect());
  void features.requireForMarkup(document);
}
