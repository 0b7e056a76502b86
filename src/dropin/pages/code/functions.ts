import type { Names } from './names';
import { Source } from './source';

/**
 * Gives this page's value of each hidden name to code that is made from text, as Alpine does with
 * `<b x-text="product.price">`. It ends with the page, like any patch.
 */
export function scopeFunctions(names: Names, hidden: () => string[]): void {
  const NativeFunction = Function;
  const make = (Native: FunctionConstructor, texts: string[]): object => {
    const made = Native(...texts);
    const source = new Source(texts.join('\n'));
    const used = hidden().filter((name) => source.mentions(name));
    if (!used.length) return made;
    const scope = Object.create(null) as object;
    for (const name of used) Object.defineProperty(scope, name, { get: () => names.valueOf(name) });
    return NativeFunction(`with (this) return ${made}`).call(scope) as object;
  };
  for (const prototype of FUNCTION_PROTOTYPES) {
    const traps: ProxyHandler<FunctionConstructor> = {
      apply: (Native, _self, texts: string[]) => make(Native, texts),
      construct: (Native, texts: string[], Target) =>
        Target === proxy ? make(Native, texts) : (Reflect.construct(Native, texts, Target) as object),
    };
    const proxy = new Proxy(prototype.constructor as FunctionConstructor, traps);
    Object.defineProperty(prototype, 'constructor', { value: proxy });
  }
  window.Function = Function.prototype.constructor as FunctionConstructor;
}

export const FUNCTION_PROTOTYPES = [() => {}, async () => {}].map((each) => Object.getPrototypeOf(each) as object);
