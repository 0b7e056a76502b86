import { parentElementOf } from '../shared/dom';
import type { Slot } from './slot';

/** The places in a slot's `names`. */
const CLASS = 0;
const ALIAS = 1;
const ID = 2;

/** Says which component a directive belongs to. */
export class Owners {
  /** Weak, so that an element which a script puts back finds its instance again. */
  readonly byElement = new WeakMap<Element, Slot[]>();
  /** For each alias, id or name, the slot that gets what no component encloses. */
  readonly first = new Map<string, Slot>();

  index(slots: Slot[]): void {
    this.first.clear();
    // An alias wins over an id, and an id over the name of a class.
    for (const rank of [ALIAS, ID, CLASS] as const) {
      for (const slot of slots) if (!this.first.has(slot.names[rank])) this.first.set(slot.names[rank], slot);
    }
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
}
