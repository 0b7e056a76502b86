import { all, idOf, parentElementOf } from '../../../shared/dom';
import type { Scope } from './scope';

const OPEN = 'dialog[open],[popover]';

/** Closes the dialogs and popovers that would lie over the next page. */
export function closeOverlays(next: Document, { roots, isLeaving, isSpared, isAdded }: Scope): void {
  const focused = document.activeElement;
  for (const overlay of [document, ...shadowRootsAtFocus()].flatMap((root) => all<HTMLElement>(root, OPEN))) {
    // A visit that changes only the inside of an overlay is meant to be seen there.
    if (isLeaving(overlay) || isSpared(overlay) || roots.every((root) => overlay.contains(root))) continue;
    const isBlocking = overlay.matches(':modal') || (!!overlay.popover && overlay.popover !== 'manual');
    // A consent banner or a chat would be back after a full load.
    if (!isBlocking && isAdded(overlay)) continue;
    if (overlay.popover) overlay.togglePopover(false);
    if (overlay instanceof HTMLDialogElement && (isBlocking || !isServedOpen(overlay, next))) overlay.close();
  }
  // Closing gives the focus back to the button that opened it.
  if (document.activeElement !== focused) (document.activeElement as HTMLElement | null)?.blur();
}

/** No selector looks into shadow roots, but an overlay that holds the clicked link also holds the focus. */
function shadowRootsAtFocus(): ShadowRoot[] {
  const roots: ShadowRoot[] = [];
  for (let element = document.activeElement; element; element = parentElementOf(element)) {
    for (let root = element.shadowRoot; root; root = root.activeElement?.shadowRoot ?? null) roots.push(root);
  }
  return roots;
}

function isServedOpen(dialog: Element, next: Document): boolean {
  return all(next, 'dialog[open]').some((each) => idOf(each) === idOf(dialog) && each.className === dialog.className);
}
