import type { Kernel, Visit } from '../../session';
import { autofocus, focusStart } from '../../shared/focus';
import { isSafe } from '../../shared/forms';
import { anchorOf } from '../../shared/scroll';

/** Whether the visitor is at work in a field of the frame: in a search, or on more than a POST has sent. */
export function isTypingIn({ form, method, submitted }: Visit, frame: Element): boolean {
  const field = document.activeElement as HTMLInputElement | null;
  if (!form || !field?.matches(':read-write') || !frame.contains(field)) return false;
  return isSafe(method) || submitted.get(field) !== field.value;
}

/** Shows the link's hash or, with `spx-autoscroll`, the top of the frame. */
export function settleScroll({ directives }: Kernel, frame: Element, { url }: Visit): void {
  const anchor = anchorOf(url.hash);
  if (anchor && frame.contains(anchor)) {
    anchor.scrollIntoView();
  } else if (directives.isOn(frame, 'autoscroll')) {
    const { top } = frame.getBoundingClientRect();
    if (top < 0 || top >= innerHeight) frame.scrollIntoView();
  }
}

interface Before {
  visit: Visit;
  focused: Element | null;
  /** Whether the focus was in the frame. */
  hadFocus: boolean;
}

/** Goes to `autofocus`, unless the visitor or a script has put the focus elsewhere meanwhile. */
export function settleFocus(frame: Element, { visit, focused, hadFocus }: Before): void {
  const { activeElement, body } = document;
  const isAsked = !!visit.event;
  const isLost = activeElement === body;
  const mayMove = isLost || (isAsked && activeElement === focused && !isTypingIn(visit, frame));
  if (!mayMove || autofocus([frame], { preventScroll: !isAsked })) return;
  if (isLost && hadFocus) focusStart(frame as HTMLElement);
}
