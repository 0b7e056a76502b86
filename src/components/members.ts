import { camelCase } from '../shared/directives';
import { capitalize, normalize } from './names';

/** The key under which a component holds its internals. The code that mounts it may be in another file. */
export const INTERNALS = Symbol.for('spx.internals');

/** What a component's members ask of the library. */
export interface Internals {
  readonly name: string;
  readonly state: object;
  readonly view: HTMLElement | undefined;
  readonly signal: AbortSignal;
  /** The elements for a node's normalized name. */
  nodes(key: string): Element[];
  /** The mounted components of a normalized name that belong to it. */
  children(key: string): object[];
  reset(): void;
  /** What to give for a node that no element is. */
  missingNode(name: string): Element | null;
}

interface HasInternals {
  [INTERNALS]: Internals;
}

/** Gives the base class the members that every component has. */
export function defineCommonMembers(prototype: object): void {
  for (const name of ['state', 'view', 'signal'] as const) defineGetter(prototype, name, (own) => own[name]);
  defineGetter(prototype, 'root', () => document.documentElement);
  Object.assign(prototype, { emit, reset });
}

function reset(this: HasInternals): void {
  this[INTERNALS].reset();
}

function emit(this: HasInternals, name: string, detail?: unknown): boolean {
  const event = new CustomEvent(name, { detail, bubbles: true, cancelable: true });
  return this[INTERNALS].view?.dispatchEvent(event) ?? true;
}

/** Gives a class the members for one of the nodes that it declares. */
export function defineNodeMembers(prototype: object, declared: string, sugar?: boolean): void {
  const name = camelCase(declared);
  const key = normalize(name);
  const all = (own: Internals): Element[] => own.nodes(key);
  const exists = (own: Internals): boolean => all(own).length > 0;
  const first = (own: Internals): Element | null => all(own)[0] ?? own.missingNode(name);
  defineGetter(prototype, `${name}Node`, first);
  defineGetter(prototype, `${name}Nodes`, all);
  defineGetter(prototype, `${name}Exists`, exists);
  if (!sugar) return;
  defineGetter(prototype, `has${capitalize(name)}`, exists);
  defineGetter(prototype, name, (own) => {
    const mapAll = (visit = (node: Element): unknown => node): unknown[] => all(own).map(visit);
    return forwardMembers(mapAll, () => first(own) as Element);
  });
}

export function defineChildMember(prototype: object, declared: string): void {
  defineGetter(prototype, `${camelCase(declared)}Children`, (own) => own.children(normalize(declared)));
}

/** An element cannot be called, so a function stands in for it and passes everything else on. */
function forwardMembers(standIn: object, findNode: () => Element): object {
  return new Proxy(standIn, {
    get(_, key): unknown {
      const node = findNode();
      const value: unknown = Reflect.get(node, key);
      return typeof value === 'function' ? value.bind(node) : value;
    },
    set: (_, key, value) => Reflect.set(findNode(), key, value),
  });
}

function defineGetter(prototype: object, name: string, read: (own: Internals) => unknown): void {
  // What the class defines itself stays.
  if (Object.hasOwn(prototype, name)) return;
  Object.defineProperty(prototype, name, {
    get(this: HasInternals): unknown {
      return read(this[INTERNALS]);
    },
  });
}
