import type { Visit } from '../../session';
import { all, within } from '../../shared/dom';
import { isSafe } from '../../shared/forms';
import { decodeEscapes } from '../../shared/url';
import type { Session } from '../contract';
import { isEmpty } from './markup';

/** An option that neither the markup nor its place has selected. */
const CHOSEN = 'option:checked:not([selected],:first-child)';

/** Whether the visitor has written, ticked or chosen something under the root. */
export function hasInput(root: ParentNode): boolean {
  const isEdited = (field: HTMLInputElement): boolean =>
    field.type === 'checkbox' || field.type === 'radio'
      ? field.checked !== field.defaultChecked
      : field.value !== field.defaultValue;
  const fields = all<HTMLInputElement>(root, 'input:not([type=range i],[type=color i]),textarea');
  return fields.some(isEdited) || !!root.querySelector(`${CHOSEN},[contenteditable]:focus`);
}

/** Whether the visitor is at work in a field of the frame: in a search, or on more than a POST has sent. */
export function isTypingIn({ form, method, submitted }: Visit, id: string): boolean {
  const field = document.activeElement as HTMLInputElement | null;
  if (!form || !field?.matches(':read-write') || !document.getElementById(id)?.contains(field)) return false;
  return isSafe(method) || submitted.get(field) !== field.value;
}

/** A frame that is a `<dialog>` opens for its content, and closes once it has none. */
export function syncDialog(dialog: HTMLDialogElement, { quiet }: Visit): void {
  if (isEmpty(dialog)) dialog.close();
  else if (!dialog.open && !quiet) dialog.showModal();
}

/** A patch or a message closes such a frame in the same way. */
export function closeEmptiedDialogs({ directives }: Session, patched: Element[]): void {
  for (const frame of patched) {
    if (frame instanceof HTMLDialogElement && directives.isOn(frame, 'frame') && isEmpty(frame)) frame.close();
  }
}

interface Before {
  visit: Visit;
  focused: Element | null;
  /** Whether the focus was in the frame. */
  hadFocus: boolean;
}

/** Goes to the link's hash or to `autofocus`, unless the visitor or a script has put the focus elsewhere meanwhile. */
export function settleFocus(frame: Element, { visit, focused, hadFocus }: Before): void {
  const { activeElement, body } = document;
  const isAsked = !!visit.event;
  const isLost = activeElement === body;
  const mayMove =
    isLost || (isAsked && activeElement === focused && !isTypingIn(visit, frame.getAttribute('id') ?? ''));
  const anchor = document.getElementById(decodeEscapes(visit.url.hash.slice(1)));
  if (isAsked && anchor && frame.contains(anchor)) anchor.scrollIntoView();
  if (!mayMove) return;
  for (const candidate of within<HTMLElement>(frame, '[autofocus]')) {
    candidate.focus({ preventScroll: !isAsked });
    if (document.activeElement === candidate) return;
  }
  if (isLost && hadFocus) focusStart(frame as HTMLElement);
}

/** The next Tab goes on from the frame, rather than from the top of the page. */
function focusStart(frame: HTMLElement): void {
  if (!frame.hasAttribute('tabindex')) {
    frame.setAttribute('tabindex', '-1');
    frame.addEventListener('blur', () => frame.removeAttribute('tabindex'), { once: true });
  }
  frame.focus({ preventScroll: true });
}
