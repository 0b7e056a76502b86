import { within } from './dom';

/** Focuses the first `autofocus` element under the roots that can take the focus. Returns whether one did. */
export function autofocus(roots: Element[], options?: FocusOptions): boolean {
  for (const candidate of roots.flatMap((root) => within<HTMLElement>(root, '[autofocus]'))) {
    candidate.focus(options);
    if (document.activeElement === candidate) return true;
  }
  return false;
}
