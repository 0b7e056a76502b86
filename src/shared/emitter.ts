type Listener<Args extends unknown[]> = (...args: Args) => unknown;

/** Calls listeners by name, in the order in which they were added. Unlike with DOM events, an error reaches the caller. */
export class Emitter<Events extends { [Name in keyof Events]: unknown[] }> {
  readonly #listeners: { [Name in keyof Events]?: Listener<Events[Name]>[] } = {};

  on<Name extends keyof Events>(name: Name, listener: Listener<Events[Name]>, signal?: AbortSignal): void {
    this.#listeners[name] = [...(this.#listeners[name] ?? []), listener];
    signal?.addEventListener('abort', () => {
      this.#listeners[name] = this.#listeners[name]?.filter((each) => each !== listener);
    });
  }

  emit<Name extends keyof Events>(name: Name, ...args: Events[Name]): void {
    for (const listener of this.#listeners[name] ?? []) listener(...args);
  }

  /** Gives a promise only where a listener has returned one, so that the caller need not otherwise yield. */
  emitAndWait<Name extends keyof Events>(name: Name, ...args: Events[Name]): Promise<unknown> | undefined {
    const results = (this.#listeners[name] ?? []).map((listener) => listener(...args));
    return results.some((result) => result instanceof Promise) ? Promise.all(results) : undefined;
  }
}
