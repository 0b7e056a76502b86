/** The key under which a proxy gives the object that it stands for. */
const TARGET = Symbol();

type Data = Record<string | symbol, unknown>;

/** Wraps arrays and plain objects, so that it hears of a change at any depth. */
export class Watcher implements ProxyHandler<Data> {
  /** Made on demand, as most state is plain values. */
  #proxies: WeakMap<object, object> | undefined;
  readonly #onChange: () => void;

  constructor(onChange: () => void) {
    this.#onChange = onChange;
  }

  watch(value: unknown): unknown {
    const isData = Array.isArray(value) || value?.constructor === Object;
    if (!isData || Object.isFrozen(value)) return value;
    const target = ((value as Data)[TARGET] ?? value) as Data;
    this.#proxies ??= new WeakMap();
    if (!this.#proxies.has(target)) this.#proxies.set(target, new Proxy(target, this));
    return this.#proxies.get(target);
  }

  get(target: Data, key: string | symbol, proxy: unknown[]): unknown {
    if (key === TARGET) return target;
    const value = target[key];
    if (value !== [].indexOf && value !== [].includes) return this.watch(value);
    // The items are proxies, and what is looked for may not be.
    return (item: unknown, from?: number) => (value as unknown[]['indexOf']).call(proxy, this.watch(item), from);
  }

  set(target: Data, key: string | symbol, value: unknown): boolean {
    this.#onChange();
    return Reflect.set(target, key, value);
  }

  deleteProperty(target: Data, key: string | symbol): boolean {
    this.#onChange();
    return Reflect.deleteProperty(target, key);
  }
}
