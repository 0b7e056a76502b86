/** Holds what modules may not: one value for each function that makes one. */
export class Singletons {
  readonly #values = new Map<unknown, unknown>();

  /** The value that `create` made the first time that it was given. */
  get<T>(create: () => T): T {
    if (!this.#values.has(create)) this.#values.set(create, create());
    return this.#values.get(create) as T;
  }
}
