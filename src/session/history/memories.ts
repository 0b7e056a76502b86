import type { Entry } from './entries';

export interface Restoring {
  /** The elements that now show the entry. */
  roots: Element[];
  /** Set where the browser loaded the page, rather than a visit. */
  loadedBy?: 'reload' | 'traversal';
}

/** Something that each history entry keeps. It is stored as JSON. */
export interface Memory<T> {
  save(): T;
  /** Runs several times for one return, as scripts and pictures arrive, each time with the same copy of what was saved. */
  restore(saved: T, restoring: Restoring): void;
}

/** What features have asked history entries to keep, by key. */
export class Memories {
  readonly #byKey = new Map<string, Memory<unknown>>();

  add(key: string, memory: Memory<unknown>): void {
    this.#byKey.set(key, memory);
  }

  save(entry: Entry): void {
    for (const [key, memory] of this.#byKey) Object.assign(entry, { [key]: memory.save() });
  }

  /** Returns a function that restores what the entry holds now, whatever is saved into it meanwhile. */
  restorerFor(entry: Entry): (restoring: Restoring) => void {
    const held = Object.entries(entry).filter(([key, value]) => value && this.#byKey.has(key));
    const copies = structuredClone(held);
    return (restoring) => {
      for (const [key, saved] of copies) this.#byKey.get(key)?.restore(saved, restoring);
    };
  }
}
