import { onAbort } from '../shared/timing';
import { Component, type ComponentClass, type Definition } from './component';
import { defineChildMember, defineNodeMembers } from './members';
import { normalize } from './names';

/** Gives a class, or a module that exports one: `() => import('./chart.js')`. */
type Loader = () => unknown;

type Entry = [key: string, source: ComponentClass | Loader];

/** A class, a name followed by a class or loader, an object of them by name or path, or an array of any of these. */
export type Registrable =
  ComponentClass | Loader | string | readonly Registrable[] | { readonly [name: string]: ComponentClass | Loader };

/** The classes by normalized name. It outlives any session. */
export class Registry {
  readonly entries = new Map<string, ComponentClass | Loader>();
  readonly #loading = new Map<string, Promise<unknown>>();
  readonly #listeners = new Set<() => void>();

  register(...items: Registrable[]): void {
    for (const [key, source] of toEntries(items)) this.entries.set(key, source);
    for (const listener of this.#listeners) listener();
  }

  /** Calls the listener after each `register`, until the signal aborts. */
  onRegister(listener: () => void, signal: AbortSignal): void {
    this.#listeners.add(listener);
    onAbort(signal, () => this.#listeners.delete(listener));
  }

  /** The code that mounts may be in another file, whose `Component` is not the one that sites extend. */
  isClass(value: unknown): value is ComponentClass {
    return isClass(value);
  }

  /** Replaces a loader by its class. One that failed is tried again on the next call. */
  load(key: string): Promise<unknown> {
    const loading = this.#loading.get(key) ?? this.#runLoader(key).finally(() => this.#loading.delete(key));
    this.#loading.set(key, loading);
    return loading;
  }

  async #runLoader(key: string): Promise<void> {
    const loader = this.entries.get(key) as Loader;
    const [, Class] = toEntry(classIn(await loader(), key), key);
    this.entries.set(key, Class);
  }
}

function isClass(value: unknown): value is ComponentClass {
  return (value as ComponentClass | undefined)?.prototype instanceof Component;
}

/** The class itself, or the one that a module exports. */
function classIn(module: unknown, name: string): ComponentClass | undefined {
  const members = Object(module) as Record<string, unknown>;
  const exported = Object.values(members).filter(isClass);
  const namesake = exported.find((each) => normalize(each.name) === normalize(name));
  return [module, members.default, namesake, ...exported].find(isClass);
}

function toEntries(items: readonly unknown[]): Entry[] {
  return items.flatMap((item, index) => {
    const previous = items[index - 1];
    if (typeof previous === 'string') return [toEntry(item, previous)];
    if (typeof item === 'string') {
      if (index === items.length - 1) throw refusal(item);
      return [];
    }
    if (Array.isArray(item)) return toEntries(item);
    if (item && typeof item === 'object') return toEntries(Object.entries(item).flatMap(nameByFile));
    return [toEntry(item)];
  });
}

/** The keys of `import.meta.glob` are paths: `./ui/tabs.ts` and `./ui/tabs/index.ts` are both `tabs`. */
function nameByFile([key, source]: [string, unknown]): unknown[] {
  const name = /\/([^/]+?)(\/index)?\.\w+$/.exec(key)?.[1];
  return name ? [name, classIn(source, name) ?? source] : [key, source];
}

function toEntry(item: unknown, givenName?: string): Entry {
  if (isClass(item)) return prepareClass(item, givenName);
  const isLoader = typeof item === 'function' && !/^class\b/.test(String(item));
  if (givenName && isLoader) return [normalize(givenName), item as Loader];
  throw refusal(givenName ?? (item as Loader | undefined)?.name ?? item);
}

/** Checks a class's definition, and gives it the members for its nodes. */
function prepareClass(Class: ComponentClass, givenName = Class.name): Entry {
  const { nodes = [], state = {} } = Class.define ?? {};
  const name = Class.define?.name || givenName;
  if (typeof name !== 'string' || !/^[^\s.:,|]+$/.test(name)) throw refusal(name, 'needs a name of one word');
  if (!Array.isArray(nodes) || typeof state !== 'object') {
    throw refusal(name, 'needs nodes as an array, state as an object');
  }
  const define = definitionOf(Class);
  Object.defineProperty(Class, 'define', { value: define, writable: true, configurable: true });
  for (const node of define.nodes ?? []) defineNodeMembers(Class.prototype, node, define.sugar);
  for (const child of define.children ?? []) defineChildMember(Class.prototype, child);
  return [normalize(name), Class];
}

/** What a class declares, on top of what its ancestors do. A name is not passed to a class that declares others. */
function definitionOf(Class: ComponentClass): Definition {
  const own = Class.define;
  if (!own) return {};
  const inherited = definitionOf(Object.getPrototypeOf(Class));
  const joined = (key: 'nodes' | 'children'): string[] => [...new Set([inherited[key] ?? [], own[key] ?? []].flat())];
  const state = { ...inherited.state, ...own.state };
  return { ...inherited, ...own, name: own.name, nodes: joined('nodes'), children: joined('children'), state };
}

function refusal(name: unknown, cure = 'must be a class that extends spx.Component, or a named loader of one'): Error {
  return new TypeError(`spx.register: "${String(name)}" ${cure}`);
}
