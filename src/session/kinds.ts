import type { PageType } from '../shared/page';
import { Ranked } from '../shared/ranked';
import type { Kind, VisitOptions } from './types';

/** The kinds of visit that the kernel and the features have defined. */
export class Kinds {
  readonly #kinds: Ranked<Kind>;

  constructor(rankNow: () => number) {
    this.#kinds = new Ranked(rankNow);
  }

  define(kind: Kind): void {
    this.#kinds.add(kind);
  }

  /** The kind that the options ask for, or else the one of this name, or else a plain visit. */
  of(options: VisitOptions, name?: PageType): Kind {
    const kinds = this.#kinds.items;
    const asked = kinds.find((kind) => kind.isAskedFor?.(options));
    return asked ?? kinds.find((kind) => kind.name === name) ?? this.of({}, 'visit');
  }
}
