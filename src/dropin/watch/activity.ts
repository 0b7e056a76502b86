import type { Caller, Callers } from './callers';

/** Something that a script started. */
export interface Effect {
  caller: Caller;
  end(): void;
  /** Set for what cannot rest while its script is asleep, such as a socket. It ends instead. */
  isRestless?: boolean;
  /** Called on each later page that has the script which started it, where that script is kept. */
  renew?(): void;
}

export type Callback = (this: unknown, ...args: unknown[]) => unknown;

/** All that the page's scripts have started, by script. */
export class Activity {
  readonly callers: Callers;
  /** The scripts that have lost something for good while they slept. */
  readonly interrupted = new Set<string>();
  readonly #effects = new Set<Effect>();
  /** The scripts that cannot run again, and that this page does not keep. */
  #asleep = new Set<string>();

  constructor(callers: Callers) {
    this.callers = callers;
  }

  add(effect: Effect): void {
    this.#effects.add(effect);
  }

  forget(effect: Effect | undefined): void {
    if (effect) this.#effects.delete(effect);
  }

  isAsleep({ owner }: Caller): boolean {
    return this.#asleep.has(owner);
  }

  /** A callback that runs on behalf of `caller`, and not at all while that is asleep. */
  bind(caller: Caller, callback: Callback): Callback {
    const run = (self: unknown, args: unknown[]): unknown =>
      this.isAsleep(caller) ? undefined : this.callers.runAs(caller, callback, self, args);
    return function (...args) {
      return run(this, args);
    };
  }

  /** Ends all that the page started. What `lasting` scripts started only sleeps, unless the next page keeps them. */
  endPage(lasting: Set<string>, kept: Set<string>): void {
    this.#asleep = new Set([...lasting].filter((owner) => !kept.has(owner)));
    for (const effect of [...this.#effects]) {
      const { caller, isRestless } = effect;
      const isInterrupted = isRestless && this.isAsleep(caller);
      if (isInterrupted) this.interrupted.add(caller.owner);
      else if (lasting.has(caller.owner)) continue;
      this.#effects.delete(effect);
      effect.end();
    }
  }

  renew(owner: string): void {
    for (const effect of [...this.#effects]) if (effect.caller.owner === owner) effect.renew?.();
  }
}
