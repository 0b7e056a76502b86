import { describe } from '../shared/log';
import { showBound } from './binds';
import type { ComponentClass, ComponentInstance, Definition } from './component';
import type { Host } from './host';
import { INTERNALS, type Internals } from './members';
import { capitalize, normalize } from './names';
import type { InRow, Place } from './place';
import { StateEntry, toText, type Source } from './state';

/** What instances need of the reconciler. */
export interface InstanceContext {
  readonly host: Host;
  /** While a morph is under way the attributes are the server's, and must be read before they are written. */
  isHeld: boolean;
  nodes(place: Place, key: string): Element[];
}

type UserObject = ComponentInstance & Record<string, unknown>;

/** The library's side of a component: its state, and its place in the page while it is mounted. */
export class Instance implements Internals {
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
  #place: Place | undefined;
  #controller: AbortController | undefined;
  readonly #context: InstanceContext;

  constructor(Class: ComponentClass, place: Place, context: InstanceContext) {
    this.name = place.name;
    this.alias = place.alias;
    this.define = Class.define ?? {};
    this.#context = context;
    const declared = this.define.state ?? {};
    for (const [key, initial] of Object.entries(declared)) this.#declare(this.createEntry(key, initial), declared);
    this.sync(place, {});
    this.component = new Class(this) as UserObject;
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

  missingNode(name: string): Element | null {
    throw new ReferenceError(`spx: no element is the node "${this.name}.${name}"; check ${name}Exists first`);
  }

  /** Settles state and attributes on the element. Gives the change callbacks that are due. */
  sync(place: Place, source: Source): (() => void)[] {
    const changes = [];
    this.#place = place;
    for (const entry of this.entries.values()) {
      const before = entry.value;
      entry.read(place, source, this.#context.host);
      entry.reflect(place.view);
      const hasChanged = before !== entry.value && toText(before) !== toText(entry.value);
      if (hasChanged) changes.push(() => this.#changed(entry, before));
    }
    return changes;
  }

  /** Ends the mount, and lets go of the DOM. */
  release(): void {
    const controller = this.#controller;
    this.#place = undefined;
    this.#controller = undefined;
    controller?.abort();
  }

  has(kind: 'node' | 'state' | 'method', member: string): boolean {
    if (kind === 'method') return this.findMethod(member) !== undefined;
    const key = normalize(member);
    if (kind === 'state') return this.entries.has(key);
    return this.define.nodes?.some((node) => normalize(node) === key) ?? false;
  }

  /** The method's real name, however markup spells it. */
  findMethod(name: string): string | undefined {
    for (let at = this.component; at; at = Object.getPrototypeOf(at)) {
      const spellings = name in at ? [name] : ownSpellings(at, name);
      // By descriptor, as reading a member may run a getter that throws.
      const found = spellings.find((each) => typeof Object.getOwnPropertyDescriptor(at, each)?.value === 'function');
      if (found) return found;
    }
  }

  /** Calls a method where it exists, and reports what it throws or rejects with. An async one gives its end. */
  call(name: string, ...values: unknown[]): Promise<unknown> | undefined {
    const { view } = this;
    const fail = (error: unknown): void => report(this.#context.host, view, `${this.name}.${name}`, error);
    try {
      const methods = this.component as Record<string, ((...values: unknown[]) => unknown) | undefined>;
      const result = methods[name]?.(...values);
      if (result instanceof Promise) return result.catch(fail);
    } catch (error) {
      fail(error);
    }
  }

  /** Shows a piece of state in an `spx-bind` element. */
  paint(element: Element, { value }: StateEntry): void {
    try {
      showBound(element, value, toText(value) ?? '');
    } catch (error) {
      // Some elements refuse some values, as `<progress>` does text.
      report(this.#context.host, element, 'bind', error);
    }
  }

  protected createEntry(key: string, declared: unknown): StateEntry {
    return new StateEntry(key, declared);
  }

  #declare(entry: StateEntry, declared: object): void {
    const set = (value: unknown): void => {
      const before = entry.value;
      const hasChanged = entry.write(value);
      if (!hasChanged) return;
      if (this.view && !this.#context.isHeld) entry.reflect(this.view);
      this.#changed(entry, before);
    };
    const has = `has${capitalize(entry.key)}`;
    this.entries.set(normalize(entry.key), entry);
    Object.defineProperty(this.state, entry.key, { get: () => entry.value, set, enumerable: true });
    if (!(has in declared)) Object.defineProperty(this.state, has, { get: () => entry.given });
  }

  #changed(entry: StateEntry, before: unknown): void {
    for (const [element, key] of this.#place?.binds ?? []) {
      if (this.entries.get(key) === entry) this.paint(element, entry);
    }
    // The component's own constructor may write state, before there is an object to call.
    if (this.component) this.call(`${entry.key}Changed`, entry.value, before);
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
