import type { Callback, Callers, Owner } from './callers';

/** Something that a script started. */
export interface Effect {
  owner: Owner;
  end(): void;
  /** Set for what cannot rest while its script is asleep, such as a socket. It ends instead. */
  isRestless?: boolean;
  /** Called on each later page that has the script which started it, where that script is kept. */
  renew?(): void;
}

/** All that the page's scripts have started. */
export class Activity {
  readonly callers: Callers;
  readonly effects = new Set<Effect>();
  /** The kept scripts that this page does not have. */
  readonly asleep = new Set<Owner>();
  /** The events that we fire for the page, and that the library is not to hear. */
  readonly staged = new WeakSet<object>();
  /** Each says whether the page is to miss this event or, without one, a tick of an interval. */
  readonly filters = new Set<(event?: Event) => boolean>();

  constructor(callers: Callers) {
    this.callers = callers;
  }

  /** A callback that runs on behalf of `owner`, and not at all while that is asleep. */
  bind(owner: Owner, callback: Callback): Callback {
    const run = (self: unknown, args: unknown[]): unknown =>
      this.asleep.has(owner) ? undefined : this.callers.runAs(owner, callback, self, args);
    return function (...args) {
      return run(this, args);
    };
  }

  isFiltered(event?: Event): boolean {
    return [...this.filters].some((filter) => filter(event));
  }
}
