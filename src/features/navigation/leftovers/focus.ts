import { keepsScroll, type Kernel, type Visit } from '../../../session';
import { hashOf } from '../../../shared/url';

/** Whether the focused element is meant to keep the focus through this visit, if it stays. */
export function mayKeepFocus(kernel: Kernel, visit: Visit, focused: Element): boolean {
  const { page, from, element } = visit;
  if (!visit.isTraversal && keepsScroll(kernel, visit, hashOf(page.location))) return true;
  if (!focused.matches(':read-write,input,select')) return false;
  const hasLedHere = (focused as HTMLInputElement).form === element;
  const isSearch = !visit.isUnsafe && page.location.pathname === from.location.pathname;
  return !hasLedHere || isSearch;
}

/** Takes the focus from an element of the old page, unless it is in view outside the fragments, as in a pinned menu. */
export function releaseFocus(element: Element, fragments: string[]): void {
  if (element !== document.activeElement) return;
  if (fragments.some((selector) => element.closest(selector)) || !isInView(element)) (element as HTMLElement).blur();
}

function isInView(element: Element): boolean {
  const { top, bottom } = element.getBoundingClientRect();
  return bottom > 0 && top < innerHeight;
}
