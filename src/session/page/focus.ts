import { create } from '../../shared/dom';
import { onAbort } from '../../shared/timing';

/** Ends a selection of text under the roots, which would live on in the elements that the next page shares. */
export function dropSelection(roots: Element[]): void {
  const selection = getSelection();
  if (selection?.type !== 'Range' || document.activeElement?.matches(':read-write')) return;
  if (roots.some((root) => selection.containsNode(root, true))) selection.removeAllRanges();
}

/** Returns a function that tells screen readers of a new page. */
export function createAnnouncer(signal: AbortSignal): (text: string) => void {
  const region = create('div');
  region.setAttribute('aria-live', 'assertive');
  region.setAttribute('aria-atomic', 'true');
  region.style.cssText = 'position:fixed;top:0;width:1px;height:1px;overflow:hidden;clip-path:inset(50%)';
  // Outside the body it disturbs neither morphs nor the page's selectors.
  document.documentElement.append(region);
  onAbort(signal, () => region.remove());
  // A new text node is announced even where the title is the same.
  return (text) => region.replaceChildren(text);
}
