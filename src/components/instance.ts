import { describe } from '../shared/log';
import { tellArrivals, type Known } from './arrivals';
import type { Look } from './binds';
import type { ComponentClass, ComponentInstance, Definition, HookContext } from './component';
import type { Host } from './host';
import { INTERNALS, type Internals } from './members';
import { meetBinds, type Bindable } from './models';
import { capitalize, normalize } from './names';
import type { InRow, Place } from './place';
import { StateEntry, type Source } from './state';
import type { Binding } from './syntax';

/** What instances need of the reconciler. */
export interface InstanceContext {
  readonly host: Host;
  /** While a morph is under way the attributes are the server's, and must be read before they are written. */
  isHeld: boolean;
  nodes(place: Place, key: string): Element[];
  children(place: Place, key: string): object[];
  /** Has the instance's binds brought up to date soon. */
  touch(instance: Instance): void;
}

type Method = (...values: unknown[]) => unknown;
type UserObject = ComponentInstance & Record<string, unknown>;

/** The library's side of a component: its state, and its place in the page while it is mounted. */
export class Instance implements Internals, Bindable {
  readonly name: string;
  readonly alias: string | undefined;
  readonly define: Definition;
  readonly state = {};
  /** By normalized key. */
  readonly entries = new Map<string, StateEntry>();
  readonly component: UserObject;
  /** The key of the page that it was last on. Unset until `connect`. */
  pageKey?: string;
  /** The row that it last left. */
  last?: InRow;
  /** Whether its binds may be behind its state. */
  isStale = false;
  readonly known: Known = new Map();
  readonly looks = new Map<string, Look>();
  /** The `once` handlers that have run, by element. */
  spent?: WeakMap<Element, string[]>;
  /** While state is being settled, writes to it call no hook. */
  #isSyncing = true;
  #place: Place | undefined;
  #controller: AbortController | undefined;
  readonly #context: InstanceContext;

  constructor(Class: ComponentClass, place: Place, context: InstanceContext) {
    this.name = place.name;
    this.alias = place.alias;
    this.define = Class.define ?? {};
    this.#context = context;
    const declared = this.define.state ?? {};
    const onEdit = (): void => context.touch(this);
    for (const [key, initial] of Object.entries(declared)) {
      this.#declare(this.createEntry(key, initial, onEdit), declared);
    }
    this.#read(place, {});
    this.component = new Class(this) as UserObject;
    // The first value is no change, and nor is what the component's own constructor writes.
    this.settle();
    // Set once more, as a constructor need not pass its argument on.
    Object.assign(this.component, { [INTERNALS]: this });
  }

  get view(): HTMLElement | undefined {
    return this.#place?.view;
  }

  /** Made on demand, as most components never ask. */
  get signal(): AbortSignal {
    if (!this.#place) return AbortSignal.abort();
    this.#controller ??= new AbortController();
    return this.#controller.signal;
  }

  nodes(key: string): Element[] {
    return this.#place ? this.#context.nodes(this.#place, key) : [];
  }

  children(key: string): object[] {
    return this.#place ? this.#context.children(this.#place, key) : [];
  }

  missingNode(name: string): Element | null {
    throw new ReferenceError(`spx: no element is the node "${this.name}.${name}"; check ${name}Exists first`);
  }

  /**
   * Settles state with the attributes, unless there is no `source`, and with the fields of its binds. Gives the change
   * callbacks that are due.
   */
  sync(place: Place, source: Source | undefined, sourceOf: (element: Element) => Source): (() => void)[] {
    this.#isSyncing = true;
    if (source) this.#read(place, source);
    meetBinds(this, place.binds, sourceOf);
    this.#isSyncing = false;
    return this.settle();
  }

  /** Writes what has changed to the attributes. Gives the change callbacks that are due. */
  settle(entries: Iterable<StateEntry> = this.entries.values()): (() => void)[] {
    const calls = [];
    for (const entry of entries) {
      const change = entry.takeChange();
      if (this.view && !this.#context.isHeld) entry.reflect(this.view);
      if (change) calls.push(() => this.call(`${entry.key}Changed`, entry.value, ...change));
    }
    return calls;
  }

  reset(): void {
    const source = { reset: true };
    if (!this.#place) return;
    this.#context.touch(this);
    for (const call of this.sync(this.#place, source, () => source)) call();
  }

  unmount(context: HookContext): void {
    tellArrivals(this, true);
    this.call('unmount', context);
  }

  /** Ends the mount, and lets go of the DOM. */
  release(): void {
    const controller = this.#controller;
    this.#place = undefined;
    this.#controller = undefined;
    controller?.abort();
  }

  locate({ key, member, path }: Binding): ReturnType<Bindable['locate']> {
    const entry = this.entries.get(key);
    let holder: unknown = entry ? this.state : this.component;
    let name = entry?.key ?? this.findMember(member, 'get');
    for (const step of name ? path : []) {
      holder = (holder as UserObject | undefined)?.[name as string];
      name = step;
    }
    return [holder as UserObject | undefined, name];
  }

  /** The real name of a method (`value`) or a getter, however markup spells it. */
  findMember(name: string, kind: 'value' | 'get'): string | undefined {
    for (let at = this.component; at; at = Object.getPrototypeOf(at)) {
      const spellings = name in at ? [name] : ownSpellings(at, name);
      // By descriptor, as reading a member may run a getter that throws.
      const found = spellings.find((each) => typeof Object.getOwnPropertyDescriptor(at, each)?.[kind] === 'function');
      if (found) return found;
    }
  }

  /** Calls a method where it exists, and reports what it throws or rejects with. An async one gives its end. */
  call(name: string, ...values: unknown[]): Promise<unknown> | undefined {
    if (name in this.component)
      return this.attempt(name, () => (this.component[name] as Method | undefined)?.(...values));
  }

  attempt(what: string, work: () => unknown): Promise<unknown> | undefined {
    const { view } = this;
    const fail = (error: unknown): void => report(this.#context.host, view, `${this.name}.${what}`, error);
    try {
      const result = work();
      if (result instanceof Promise) return result.catch(fail);
    } catch (error) {
      fail(error);
    }
  }

  protected createEntry(key: string, declared: unknown, onEdit: () => void): StateEntry {
    return new StateEntry(key, declared, onEdit);
  }

  #read(place: Place, source: Source): void {
    this.#place = place;
    for (const entry of this.entries.values()) entry.read(place, source, this.#context.host);
  }

  #declare(entry: StateEntry, declared: object): void {
    const set = (value: unknown): void => {
      const isTaken = entry.write(value);
      if (DEVELOPMENT && !isTaken) {
        this.#context.host.log.warn(`${this.name}.state.${entry.key} has another type than "${value}"`, this.view);
      }
      this.#context.touch(this);
      if (!this.#isSyncing) this.settle([entry])[0]?.();
    };
    const has = `has${capitalize(entry.key)}`;
    this.entries.set(normalize(entry.key), entry);
    Object.defineProperty(this.state, entry.key, { get: () => entry.value, set, enumerable: true });
    if (!(has in declared)) Object.defineProperty(this.state, has, { get: () => entry.given });
  }
}

export function report({ log }: Host, view: Element | undefined, what: string, error: unknown): void {
  const subject = view ? `${describe(view)} ${what}` : what;
  log.error(`${subject} failed:`, error, view);
}

/** The object's own names that mean the same as `name`. */
function ownSpellings(object: object, name: string): string[] {
  const key = normalize(name);
  return Object.getOwnPropertyNames(object).filter((each) => normalize(each) === key);
}
