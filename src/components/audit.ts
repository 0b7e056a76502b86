import type { Context } from './instance';
import type { Registry } from './registry';
import type { Wiring } from './wiring';

/** Warns of directives that name a class, node, state or method that does not exist. */
export class Audit {
  readonly #context: Context;
  readonly #wiring: Wiring;
  readonly #registry: Registry;
  #timer: number | undefined;

  constructor(context: Context, wiring: Wiring, registry: Registry) {
    this.#context = context;
    this.#wiring = wiring;
    this.#registry = registry;
  }

  /** It runs a task later, so that what is registered right after `spx()` raises no false alarm. */
  schedule(): void {
    this.#timer = setTimeout(() => this.#run());
  }

  cancel(): void {
    clearTimeout(this.#timer);
  }

  #run(): void {
    const { host, held } = this.#context;
    if (held) return;
    // One warning for each missing class is enough, however long the list that uses it.
    const missing = new Set<string>();
    for (const [element, [wires]] of this.#wiring.elements) {
      for (const wire of wires) {
        const { kind, owner, member } = wire;
        if (kind !== 'component') this.#wiring.check(element, wire);
        else if (!this.#registry.entries.has(owner) && !missing.has(owner)) {
          missing.add(owner);
          host.log.warn(`has no class for "${member}"; pass one to spx.register`, element);
        }
      }
    }
  }
}
