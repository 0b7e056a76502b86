// A live search or a filter: a field that updates a part of the page by a GET. It must agree with the results and the address.
import { FIELDS, isEdited, readField, resetField, type Field, type FieldValue } from '../../../morph/fields';
import type { Kernel } from '../../../session';
import type { Directives } from '../../../shared/directives';
import { all } from '../../../shared/dom';
import { methodOf } from '../../../shared/forms';

export class Searches {
  readonly #directives: Directives;
  /** The fields that were filled in again, while the page shows the results from before their edit. */
  readonly #unsent: Field[] = [];
  readonly #replayed = new WeakSet<Event>();
  /** The form or field whose results are being given a history entry of their own. */
  #pushing: Element | undefined;

  constructor(kernel: Kernel) {
    this.#directives = kernel.directives;
    kernel.tap('scan', () => this.#send());
    kernel.tap('begin', (visit) => {
      // A new entry would cut off the way forward.
      if (visit.event && this.#replayed.has(visit.event) && visit.history) visit.history = 'replace';
    });
    kernel.tap('beforeMorph', ({ history, element }) => {
      this.#pushing = history === 'push' ? element : undefined;
    });
    kernel.tap('beforeSwap', ({ isTraversal }) => {
      if (isTraversal) this.#reset();
    });
    kernel.tap('afterMorph', () => {
      this.#pushing = undefined;
    });
  }

  /** Whether each history entry has its own value for the field, even where that lies outside the fragments. */
  isSearch(field: Field): boolean {
    const { form } = field;
    const isPartial = ['hydrate', 'map', 'target'].some((name) => this.#directives.isOn(form, name));
    return (!!form && methodOf(form) === 'GET' && isPartial) || this.#has(field, 'hydrate', 'map', 'submit');
  }

  /** What the entry that is left keeps of a field. A search that leads away belongs to the next entry. */
  valueToKeep(field: Field): FieldValue | undefined {
    const source = this.#pushing;
    const leadsAway = !!source && (field === source || field.form === source) && this.isSearch(field);
    if (leadsAway) return valueInAddress(field);
    return isEdited(field) ? readField(field) : undefined;
  }

  noteFilledIn(field: Field): void {
    if (this.#has(field, 'hydrate', 'map', 'submit') && isEdited(field) && !isInAddress(field))
      this.#unsent.push(field);
  }

  #reset(): void {
    for (const field of all<Field>(document, FIELDS)) if (this.isSearch(field)) resetField(field);
  }

  /** Repeats the events of the edit, once for each form. */
  #send(): void {
    const byForm = new Map(this.#unsent.splice(0).map((field) => [field.form ?? field, field]));
    for (const field of byForm.values()) {
      // Without these, `change` may lead to another page.
      const types = this.#has(field, 'hydrate', 'map') ? ['input', 'change'] : ['input'];
      for (const type of types) {
        const event = new Event(type, { bubbles: true, composed: true });
        this.#replayed.add(event);
        field.dispatchEvent(event);
      }
    }
  }

  /** Whether the field, or its GET form, has one of these directives. */
  #has(field: Field, ...names: string[]): boolean {
    const { form } = field;
    if (form && methodOf(form) !== 'GET') return false;
    const isOn = (element: Element | null): boolean => names.some((name) => this.#directives.isOn(element, name));
    return isOn(field) || (isOn(form) && this.#submitsItself(form));
  }

  #submitsItself(form: Element | null): boolean {
    return this.#directives.isOn(form, 'submit') || this.#directives.isOn(form, 'trigger');
  }
}

function valueInAddress(field: Field): FieldValue | undefined {
  const given = new URLSearchParams(location.search).getAll(field.name);
  if (!given.length) return undefined;
  const held = readField(field);
  if (typeof held === 'boolean') return given.includes(field.value);
  return Array.isArray(held) ? given : given[0];
}

function isInAddress(field: Field): boolean {
  const given = new URLSearchParams(location.search).getAll(field.name);
  const held = readField(field);
  if (typeof held === 'boolean') return held === given.includes(field.value);
  return JSON.stringify([held].flat()) === JSON.stringify(given);
}
