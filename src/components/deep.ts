/** The key under which a proxy gives the object that it stands for. */
const TARGET = Symbol();

type Data = Record<string | symbol, unknown>;

/** Gives a function that wraps arrays and plain objects, so that `onChange` hears of a change at any depth. */
export function watcher(onChange: () => void): (value: unknown) => unknown {
  const proxies = new WeakMap<object, object>();
  const watch = (value: unknown): unknown => {
    const isData = Array.isArray(value) || value?.constructor === Object;
    if (!isData || Object.isFrozen(value)) return value;
    const target = ((value as Data)[TARGET] ?? value) as Data;
    if (!proxies.has(target)) proxies.set(target, new Proxy(target, handler));
    return proxies.get(target);
  };
  const handler: ProxyHandler<Data> = {
    get(target, key, proxy): unknown {
      if (key === TARGET) return target;
      const value = target[key];
      if (value !== [].indexOf && value !== [].includes) return watch(value);
      // The items are proxies, and what is looked for may not be.
      return (item: unknown, from?: number) => (value as unknown[]['indexOf']).call(proxy, watch(item), from);
    },
    set(target, key, value): boolean {
      onChange();
      return Reflect.set(target, key, value);
    },
    deleteProperty(target, key): boolean {
      onChange();
      return Reflect.deleteProperty(target, key);
    },
  };
  return watch;
}
