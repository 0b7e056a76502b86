import { all, allOfEach, matches, within } from '../../shared/dom';
import { FIELDS, holds, isEdited, isField, readField, resetField, writeField } from '../fields';
import type { Field, FieldValue } from '../fields';
import { fieldsByRecord } from '../formsets';
import type { Moves } from './series';
import type { ServerCopy } from './server-copy';

/** The page at the moment a request was made. It tells what the visitor has done since. */
export interface Request {
  /** What the fields of the form, the other edited fields and the editable elements held. */
  held: Map<Element, FieldValue>;
  /** The form that was submitted. */
  form?: HTMLFormElement;
  /** Whether it was by POST or another unsafe method. */
  isUnsafe?: boolean;
}

/** Call it as a request is made whose reply will update the page. */
export function noteRequest(form?: HTMLFormElement, isUnsafe?: boolean): Request {
  const held = new Map<Element, FieldValue>();
  for (const element of allOfEach(document, `${FIELDS},[contenteditable]`)) {
    if (!isField(element)) held.set(element, element.innerHTML);
    else if (element.form === form || isEdited(element)) held.set(element, readField(element));
  }
  return { held, form, isUnsafe };
}

/** The choices that an option or a radio button would undo, as the `incoming` elements go into the `parents`. */
export function choicesAround(parents: (Element | null)[], incoming: Element[]): Field[] {
  const selects = parents.flatMap((parent) => parent?.closest('select') ?? []);
  const ticked = incoming.flatMap((next) => within<HTMLInputElement>(next, '[type=radio][checked]'));
  const names = new Set(ticked.map(({ name }) => name));
  const chosen = names.size ? all<HTMLInputElement>(document, '[type=radio]:checked:not([checked])') : [];
  return [...selects, ...chosen.filter(({ name }) => names.has(name))];
}

/** What the visitor has entered, which outranks the server's defaults. */
export class Input {
  readonly typed = new Map<Field, FieldValue>();
  readonly #serverCopy: ServerCopy;
  readonly #request?: Request;
  /** A selector for what the server overwrites. */
  readonly #unmorphed: string;
  readonly #focused = document.activeElement;
  readonly #records: Map<Field, string>;
  readonly #seen = new Set<Field>();
  /** The fields to set once the markup is final. */
  readonly #due = new Set<Field>();

  constructor(roots: Element[], fields: Field[], serverCopy: ServerCopy, unmorphed: string, request?: Request) {
    this.#serverCopy = serverCopy;
    this.#request = request;
    this.#unmorphed = unmorphed;
    for (const field of fields) this.#note(field);
    const isNumbered = [...this.typed.keys()].some(({ name }) => /\d/.test(name));
    this.#records = fieldsByRecord(isNumbered ? roots : []);
  }

  /** Whether the visitor has changed this editable element since the request was made. */
  hasChanged(editable: Element): boolean {
    const held = this.#request?.held.get(editable);
    return held !== undefined && held !== editable.innerHTML;
  }

  /** Notes an element whose markup is about to change. */
  touch(element: Element): void {
    if (!isField(element)) return;
    if (!this.#seen.has(element)) this.#note(element);
    this.#due.add(element);
  }

  /** Gives each field what was typed into it, or else the server's value. */
  settle(roots: Element[], byRow: Moves): void {
    this.#handOn(new Map([...this.#movesByRow(byRow), ...this.#movesByRecord(roots)]));
    for (const field of this.#due) {
      if (!this.typed.has(field)) resetField(field, this.#sourceOf(field));
    }
    for (const [field, value] of this.typed) {
      if (!this.#due.has(field)) continue;
      writeField(field, value);
      // The option is no longer offered.
      if (field.localName === 'select' && !holds(field, value)) resetField(field);
    }
  }

  #note(field: Field): void {
    const value = readField(field);
    const isRadio = field.type === 'radio';
    this.#seen.add(field);
    if (isRadio && !value) return;
    const isTyped = this.#isTyped(field);
    if (isTyped) this.typed.set(field, value);
    // A radio button loses its tick to any other that enters its group ticked.
    if (isRadio && (isTyped || !isEdited(field))) this.#due.add(field);
  }

  #sourceOf(field: Field): Field {
    return (this.#serverCopy.get(field) as Field | undefined) ?? field;
  }

  #isTyped(field: Field): boolean {
    // Half of a date or a number reads as no value.
    if (field.validity.badInput) return true;
    const { held, form, isUnsafe } = this.#request ?? {};
    const sent = held?.get(field);
    // Deleting what was sent is an edit too, even if that brings the default back.
    if (sent !== undefined && !holds(field, sent)) return true;
    const isInUse = !isUnsafe && matches(field, ':focus');
    // A field without a name that a script made is part of a widget.
    const isServers = sent !== undefined && field.form === form && (field.name || this.#serverCopy.get(field));
    return isServers && !isInUse ? false : isEdited(field, this.#sourceOf(field));
  }

  /** A hidden id says more of a field than its row does. */
  #movesByRow(copies: Moves): Moves {
    const moves: Moves = new Map();
    for (const field of this.typed.keys()) {
      const copy = this.#sourceOf(field);
      if (!copies.has(copy) || this.#records.has(field)) continue;
      const successor = this.#serverCopy.shown(copies.get(copy)) as Field | undefined;
      moves.set(field, successor && !successor.closest(this.#unmorphed) ? successor : undefined);
    }
    return moves;
  }

  #movesByRecord(roots: Element[]): Moves {
    const records = fieldsByRecord(this.#records.size ? roots : []);
    const fields = new Map([...records].map(([field, record]) => [record, field]));
    const moves: Moves = new Map();
    for (const field of this.typed.keys()) {
      const record = this.#records.get(field);
      if (!record || record === records.get(field)) continue;
      const successor = fields.get(record);
      // A new record that has just been saved is still the one that is being typed.
      if (record.startsWith('#') || (successor && field.form !== this.#request?.form)) moves.set(field, successor);
    }
    return moves;
  }

  /** Takes what was typed, and the focus, to the field that now stands for the same row. */
  #handOn(moves: Moves): void {
    const values = new Map(this.typed);
    for (const field of moves.keys()) {
      this.typed.delete(field);
      this.#due.add(field);
    }
    for (const [field, successor] of moves) {
      if (!successor) continue;
      this.typed.set(successor, values.get(field) as FieldValue);
      this.#due.add(successor);
      if (field === this.#focused) successor.focus({ preventScroll: true });
    }
  }
}
