import { FIELDS, holds, isEdited, type Field, type FieldValue } from '../../morph/fields';
import { all, listen } from '../../shared/dom';
import { isReply } from '../../shared/page';
import type { Committed, Loaded, Visit } from '../types';

const EDITABLE = '[contenteditable]';

/** Knows which fields and editable elements hold something that the server does not have. */
export class Edits {
  /** What each field held when the server last took it, or `null` where the server has sent it back with an error. */
  readonly #saved = new WeakMap<Field, FieldValue | null>();
  /** What each editable element held before it was first written in. */
  readonly #pristine = new WeakMap<Element, string>();

  constructor(signal: AbortSignal) {
    listen('beforeinput', ({ target }) => this.#noteWriting(target as HTMLElement), signal);
  }

  /** The fields and editable elements with changes. */
  list(): Element[] {
    const fields = all<Field>(document, FIELDS).filter((field) => this.isUnsaved(field));
    return [...fields, ...all(document, EDITABLE).filter((editable) => this.#isWrittenIn(editable))];
  }

  isUnsaved(field: Field): boolean {
    const saved = this.#saved.get(field);
    if (saved === undefined) return isEdited(field);
    return saved === null || !holds(field, saved);
  }

  /** Takes note of what an unsafe request has loaded. */
  noteAnswer({ page, submitted, form }: Visit, loaded?: Loaded): void {
    const isAnswered = loaded === 'stayed' || (isReply(loaded) && loaded.status < 400);
    if (!isAnswered) return;
    // A plugin that has stayed may have shown the server's answer itself, such as an error or an emptied form.
    if (page.status >= 400) {
      this.#noteRefused(submitted.keys());
      return;
    }
    for (const editable of form ? all(form, EDITABLE) : []) this.#pristine.delete(editable);
    for (const [field, value] of submitted) {
      if (loaded === 'stayed' && !isEdited(field)) this.#saved.delete(field);
      else this.#saved.set(field, value);
    }
  }

  /** A field that now shows the server's version is judged by its markup again, unless that came with an error. */
  noteCommit({ isUnsafe, page, form }: Visit, { roots, isSwap }: Committed): void {
    if (!isSwap && !form) return;
    const fields = roots.flatMap((root) => all<Field>(root, FIELDS)).filter((field) => isSwap || field.form === form);
    if (isUnsafe && page.status >= 400) this.#noteRefused(fields);
    else fields.forEach((field) => this.#saved.delete(field));
  }

  #noteRefused(fields: Iterable<Field>): void {
    for (const field of fields) this.#saved.set(field, null);
  }

  #noteWriting(target: HTMLElement): void {
    if (target.isContentEditable && !this.#pristine.has(target)) this.#pristine.set(target, target.innerHTML);
  }

  #isWrittenIn(editable: Element): boolean {
    return this.#pristine.has(editable) && this.#pristine.get(editable) !== editable.innerHTML;
  }
}
