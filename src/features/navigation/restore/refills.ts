import { writeFields, type Field, type FieldValue, type FieldValues } from '../../../morph/fields';
import type { Kernel } from '../../../session';
import { listen } from '../../../shared/dom';

/**
 * The browser restores fields after the page's scripts have run, so a script that sets its initial state, as Alpine's
 * `x-model` does, takes nothing away. We fill fields in before the first frame, and so again after such a script.
 */
export class Refills {
  readonly #filled: FieldValues = new Map();

  constructor(kernel: Kernel) {
    kernel.tap('leave', () => this.#filled.clear());
    kernel.tap('activated', () => this.#refill());
    listen('input', ({ isTrusted, target }) => isTrusted && this.#forgetWith(target as Field), kernel.signal);
  }

  noteFilledIn(field: Field, value: FieldValue): void {
    this.#filled.set(field, value);
  }

  /** The visitor has edited the field. A radio button changes its namesakes too. */
  #forgetWith(edited: Field): void {
    for (const field of this.#filled.keys()) {
      if (field === edited || (field.type === 'radio' && field.name === edited.name)) this.#filled.delete(field);
    }
  }

  #refill(): void {
    writeFields(this.#filled);
    this.#filled.clear();
  }
}
