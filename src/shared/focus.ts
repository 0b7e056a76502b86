import { within } from './dom';
import { isWebKit } from './engine';
import { anchorOf } from './scroll';

/** Focuses the first `autofocus` element under the roots that can take the focus. Returns whether one did. */
export function autofocus(roots: Element[], options?: FocusOptions): boolean {
  for (const candidate of roots.flatMap((root) => within<HTMLElement>(root, '[autofocus]'))) {
    candidate.focus(options);
    if (document.activeElement === candidate) return true;
  }
  return false;
}

/** Has the next Tab go on from this element, rather than from the top of the page. */
export function focusStart(element: HTMLElement): void {
  if (!element.hasAttribute('tabindex')) {
    element.setAttribute('tabindex', '-1');
    element.addEventListener('blur', () => element.removeAttribute('tabindex'), { once: true });
  }
  element.focus({ preventScroll: true });
}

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
