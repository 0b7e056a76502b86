import { CONNECTIONS, OBSERVERS } from './objects';

export type Key = string | symbol;
export type Properties = Map<Key, PropertyDescriptor>;

/**
 * The built-ins that scripts commonly patch or replace. The browser builds an interface when it is first read, so
 * reading them all would hold up the page. Any other is looked at once a script names it.
 */
const BUILT_INS = `Object Function Array String Number Date Promise RegExp Map Set Math JSON Event CustomEvent EventTarget
  Node NodeList Element HTMLElement HTMLFormElement HTMLInputElement Document History Storage Navigator Response
  CustomElementRegistry`;

/** What the objects that outlive a page hold before its scripts have run. */
export class Baseline {
  readonly properties = new Map<object, Properties>();
  /** The keys of the window that are left alone: interfaces that have not been read, and our own. */
  readonly unread = new Set<Key>(Object.getOwnPropertyNames(window));

  constructor() {
    const names = [...BUILT_INS.split(/\s+/), ...OBSERVERS, ...Object.keys(CONNECTIONS)];
    keepGlobalsDeletable();
    for (const name of [...names, ...Object.keys(window)]) this.unread.delete(name);
    const builtIns = names.map((name) => Reflect.get(window, name) as { prototype?: object } | undefined);
    const prototypes = builtIns.map((builtIn) => builtIn?.prototype);
    const others = [window, document, document.documentElement, history, navigator, console, customElements];
    for (const holder of [...others, ...builtIns, ...prototypes]) if (holder) this.note(holder);
  }

  note(holder: object): void {
    this.properties.set(holder, this.read(holder));
  }

  read(holder: object): Properties {
    const keys = Reflect.ownKeys(holder).filter((key) => holder !== window || !this.unread.has(key));
    return new Map(keys.map((key) => [key, Reflect.getOwnPropertyDescriptor(holder, key) as PropertyDescriptor]));
  }
}

/** `Object.defineProperty(window, 'NAME', { value })` would make a global that stays for good. */
function keepGlobalsDeletable(): void {
  const loosen = (holder: object, key: PropertyKey, descriptor: PropertyDescriptor): PropertyDescriptor => {
    const isLasting = holder === window || holder === document;
    const isOpen = isLasting && Reflect.getOwnPropertyDescriptor(holder, key)?.configurable !== false;
    return isOpen ? { ...descriptor, configurable: true } : descriptor;
  };
  for (const definer of [Object, Reflect] as (typeof Reflect)[]) {
    const { defineProperty } = definer;
    definer.defineProperty = (holder, key, descriptor) => defineProperty(holder, key, loosen(holder, key, descriptor));
  }
  const { defineProperties } = Object;
  Object.defineProperties = (holder, descriptors) => {
    if (holder !== window && holder !== document) return defineProperties(holder, descriptors);
    for (const key of Reflect.ownKeys({ ...descriptors })) Object.defineProperty(holder, key, descriptors[key] ?? {});
    return holder;
  };
}
