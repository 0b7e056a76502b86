import { create } from '../../shared/dom';
import { isWebKit } from '../../shared/engine';
import { autofocus } from '../../shared/focus';
import { onAbort } from '../../shared/timing';
import { anchorOf } from './scroll';

/**
 * Moves focus as a full load would: to `autofocus`, the hash target, or the start of the page.
 * An element that stayed keeps it, but the link or control that led here gives way to `autofocus`.
 */
export function moveFocus(roots: Element[], source: Element | undefined, preventScroll: boolean): void {
  const { activeElement: focused, body } = document;
  const hasStayed = focused && focused !== body;
  if (hasStayed && focused !== source) return;
  const anchor = anchorOf(location.hash) as HTMLElement | undefined;
  // The visitor may have scrolled while the page was loading.
  if (!anchor && autofocus(roots, { preventScroll: preventScroll || scrollY > 0 })) return;
  if (hasStayed && !anchor) return;
  const start = anchor ?? body;
  start.focus({ preventScroll: true });
  if (anchor && document.activeElement === anchor) return;
  if (start.hasAttribute('tabindex')) return;
  // Focus that is given and taken away again leaves the next Tab to start from there.
  start.tabIndex = -1;
  start.focus({ preventScroll: true });
  // WebKit would forget the place on `blur()`, and lets go without it.
  if (!anchor || !isWebKit()) start.blur();
  start.removeAttribute('tabindex');
}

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
