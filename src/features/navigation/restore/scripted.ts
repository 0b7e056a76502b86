import type { Kernel } from '../../../session';
import { onAbort } from '../../../shared/timing';

/** Notes what scripts do to fields and forms that their markup no longer shows. */
export class Scripted {
  readonly #passwords: WeakSet<Node>;
  readonly #changed = new WeakSet<Node>();
  readonly #observer = new MutationObserver((records) => this.#note(records, true));

  constructor(kernel: Kernel, passwords: WeakSet<Node>) {
    this.#passwords = passwords;
    const attributeFilter = ['type', 'value', 'action'];
    this.#observer.observe(document, { subtree: true, attributeFilter, attributeOldValue: true });
    onAbort(kernel.signal, () => this.#observer.disconnect());
    kernel.tap('beforeMorph', () => this.#note(this.#observer.takeRecords(), true));
    kernel.tap('afterMorph', () => this.#note(this.#observer.takeRecords(), false));
  }

  /** A password stays one after a "show password" button has changed its type. */
  wasPassword(field: Element): boolean {
    return this.#passwords.has(field);
  }

  /** Whether a script has set its `value` or `action`, as a picker does for its hidden field. */
  hasChanged(element: Element): boolean {
    return this.#changed.has(element);
  }

  #note(records: MutationRecord[], isByScript: boolean): void {
    for (const { target, attributeName, oldValue } of records) {
      if (attributeName !== 'type') this.#changed[isByScript ? 'add' : 'delete'](target);
      else if (oldValue?.toLowerCase() === 'password') this.#passwords.add(target);
    }
  }
}
