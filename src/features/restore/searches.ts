// A live search or a filter: a field whose every edit sends a GET. It must agree with the results and the address.
import { isEdited, readField, type Field } from '../../morph/fields';
import type { Kernel } from '../../session/kernel';
import type { Directives } from '../../shared/directives';
import { methodOf } from '../../shared/forms';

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
    kernel.tap('afterMorph', () => {
      this.#pushing = undefined;
    });
  }

  /** Whether the field's edit belongs to the next history entry rather than to the one that is left. */
  isForNextEntry(field: Field): boolean {
    const source = this.#pushing;
    return !!source && (field === source || field.form === source) && this.#has(field, 'hydrate', 'map', 'submit');
  }

  noteFilledIn(field: Field): void {
    if (this.#has(field, 'hydrate', 'map', 'submit') && isEdited(field) && !isInAddress(field))
      this.#unsent.push(field);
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

function isInAddress(field: Field): boolean {
  const given = new URLSearchParams(location.search).getAll(field.name);
  const held = readField(field);
  if (typeof held === 'boolean') return held === given.includes(field.value);
  return JSON.stringify([held].flat()) === JSON.stringify(given);
}
