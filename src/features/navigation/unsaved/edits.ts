import { FIELDS, holds, isEdited, type Field, type FieldValue } from '../../../morph/fields';
import { isReply, type Loaded, type Visit } from '../../../session';
import { all, listen } from '../../../shared/dom';

const EDITABLE = '[contenteditable]';
const DISMISSED = 'dialog:not([open]) *';

/** Knows which fields and editable elements hold something that the server does not have. */
export class Edits {
  /** What each field held when the server last took it, or `null` where the server has sent it back with an error. */
  readonly #saved = new WeakMap<Field, FieldValue | null>();
  /** What each editable element held before it was first written in. */
  readonly #pristine = new WeakMap<Element, string>();

  constructor(signal: AbortSignal) {
    listen('beforeinput', ({ target }) => this.#noteWriting(target as HTMLElement), signal);
  }

  /** The elements with changes, other than those of the form that is being sent. */
  list(sent?: EventTarget | null): Element[] {
    const fields = inUse<Field>(FIELDS).filter((field) => {
      const saved = this.#saved.get(field);
      if (field.form === sent) return false;
      return saved === undefined ? isEdited(field) : saved === null || !holds(field, saved);
    });
    const editables = inUse(EDITABLE).filter((editable) => {
      const pristine = this.#pristine.get(editable);
      return pristine !== undefined && pristine !== editable.innerHTML && editable.closest('form') !== sent;
    });
    return [...fields, ...editables];
  }

  noteAnswer({ page, submitted, form }: Visit, loaded: Loaded): void {
    const isAnswered = loaded === 'stayed' || (isReply(loaded) && loaded.status < 400);
    if (!isAnswered) return;
    const editables = form && page.status < 400 ? all(form, EDITABLE) : [];
    for (const editable of editables) this.#pristine.delete(editable);
    // A plugin that has stayed may have shown the server's answer itself, such as an error or an emptied form.
    for (const [field, value] of submitted) {
      if (page.status >= 400) this.#saved.set(field, null);
      else if (loaded === 'stayed' && !isEdited(field)) this.#saved.delete(field);
      else this.#saved.set(field, value);
    }
  }

  /** A field that now shows the server's version is judged by its markup again, unless that came with an error. */
  noteChange({ isUnsafe, page, form }: Visit, roots: Element[], isSwap: boolean): void {
    if (!isSwap && !form) return;
    const isRefused = isUnsafe && page.status >= 400;
    for (const field of roots.flatMap((root) => all<Field>(root, FIELDS))) {
      if (!isSwap && field.form !== form) continue;
      if (isRefused) this.#saved.set(field, null);
      else this.#saved.delete(field);
    }
  }

  #noteWriting(target: HTMLElement): void {
    if (target.isContentEditable && !this.#pristine.has(target)) this.#pristine.set(target, target.innerHTML);
  }
}

function inUse<T extends Element>(selector: string): T[] {
  return all<T>(document, `:is(${selector}):not(${DISMISSED})`);
}
