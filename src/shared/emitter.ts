import { Ranked } from './ranked';

type Listener<Args extends unknown[]> = (...args: Args) => unknown;

/** Calls listeners by name, in the order of their ranks. Unlike with DOM events, an error reaches the caller. */
export class Emitter<Events extends { [Name in keyof Events]: unknown[] }> {
  readonly #listeners: { [Name in keyof Events]?: Ranked<Listener<Events[Name]>> } = {};
  readonly #rankNow?: () => number;

  constructor(rankNow?: () => number) {
    this.#rankNow = rankNow;
  }

  on<Name extends keyof Events>(name: Name, listener: Listener<Events[Name]>, signal?: AbortSignal): void {
    this.#listeners[name] ??= new Ranked(this.#rankNow);
    const remove = this.#listeners[name].add(listener);
    signal?.addEventListener('abort', remove);
  }

  emit<Name extends keyof Events>(name: Name, ...args: Events[Name]): void {
    for (const listener of this.#listeners[name]?.items ?? []) listener(...args);
  }

  /** Gives a promise only where a listener has returned one, so that the caller need not otherwise yield. */
  emitAndWait<Name extends keyof Events>(name: Name, ...args: Events[Name]): Promise<unknown> | undefined {
    const results = (this.#listeners[name]?.items ?? []).map((listener) => listener(...args));
    return results.some((result) => result instanceof Promise) ? Promise.all(results) : undefined;
  }
}
