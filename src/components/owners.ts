import { parentElementOf } from '../shared/dom';
import type { Slot } from './slot';

/** Says which component a directive belongs to. */
export class Owners {
  /** Weak, so that an element which a script puts back finds its instance again. */
  readonly byElement = new WeakMap<Element, Slot[]>();
  /** For each alias, id or name, the slot that gets what no component encloses. */
  readonly first = new Map<string, Slot>();

  index(slots: Slot[]): void {
    this.first.clear();
    // An alias wins over an id, and an id over the name of a class.
    this.#indexBy(slots, ({ names: [, alias] }) => alias);
    this.#indexBy(slots, ({ names: [, , id] }) => id);
    this.#indexBy(slots, ({ classKey }) => classKey);
  }

  find(element: Element, owner: string): Slot | undefined {
    let aliased: Slot | undefined;
    for (let at: Element | null = element; at; at = parentElementOf(at)) {
      for (const slot of this.byElement.get(at) ?? []) {
        if (slot.classKey === owner) return slot;
        if (slot.names.includes(owner)) aliased ??= slot;
      }
    }
    return aliased ?? this.first.get(owner);
  }

  #indexBy(slots: Slot[], nameOf: (slot: Slot) => string): void {
    for (const slot of slots) {
      const name = nameOf(slot);
      if (!this.first.has(name)) this.first.set(name, slot);
    }
  }
}
