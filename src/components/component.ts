import type { Page } from '../shared/page';
import { defineCommonMembers, INTERNALS } from './members';

/** What a component declares. */
export interface Definition<
  Name extends string = string,
  State = object,
  Sugar extends boolean = boolean,
  Child extends string = string,
  Events = object,
> {
  /** Its name in markup. Without one it is the name it is registered under, or that of the class. */
  name?: string;
  /** The names that `spx-node` may use. */
  nodes?: readonly Name[];
  /** Each key's default value, or one of `String`, `Number`, `Boolean`, `Array` and `Object`. */
  state?: State;
  /** The names of the components inside it that it reaches and hears of. */
  children?: readonly Child[];
  /** For each event that it emits, a sample or the type of its detail, or `null` for none. Only TypeScript reads it. */
  emits?: Events;
  /** `false` makes the instance and its state end with the element. */
  keep?: boolean;
  /** Save the component's DOM into the cached page on leaving. */
  merge?: boolean;
  /** Also offer `this.count`, `this.count(fn)` and `this.hasCount`. */
  sugar?: Sugar;
}

/** The argument of `connect`, `onmount`, `update` and `unmount`. It has the page's own properties too. */
export interface HookContext extends Partial<Page> {
  page: Page;
}

/** The argument of a method called by `spx@event` or `spx-on`. */
export type ComponentEvent<Attrs = Record<string, unknown>, Base extends Event = Event> = Base & { attrs: Attrs };

type DetailOf<Detail> = undefined extends Detail ? [detail?: Detail] : [detail: Detail];

/** What every component has. */
export interface ComponentInstance<State = Record<string, unknown>, Events = Record<string, unknown>> {
  readonly state: State;
  /** The component's element. It is let go after `unmount`. */
  readonly view: HTMLElement;
  /** The `<html>` element. */
  readonly root: HTMLElement;
  /** Aborts on unmount. Each mount has its own. */
  readonly signal: AbortSignal;
  /** Dispatches a bubbling event from `view`. False where a listener cancelled it. */
  emit<Name extends keyof Events & string>(name: Name, ...detail: DetailOf<Events[Name]>): boolean;
  /** Takes the state back to what the markup says. */
  reset(...ignored: never[]): unknown;
  /** Runs once for each instance, before its first `onmount`. */
  connect?(context: HookContext): unknown;
  /** Runs each time it enters the page. */
  onmount?(context: HookContext): unknown;
  /** Runs when it stayed, and it or anything inside it was updated. */
  update?(context: HookContext): unknown;
  /** Runs each time it leaves the page. */
  unmount?(context: HookContext): unknown;
}

/** TypeScript asks for no `override` on what is also abstract, so a class may write it or leave it out. */
declare abstract class Overridable {
  abstract reset(...ignored: never[]): unknown;
  abstract connect?(context: HookContext): unknown;
  abstract onmount?(context: HookContext): unknown;
  abstract update?(context: HookContext): unknown;
  abstract unmount?(context: HookContext): unknown;
}

export interface ComponentClass<Instance = ComponentInstance<object>> {
  new (internals?: unknown): Instance;
  define?: Definition;
}

type CamelCase<Name extends string> = Name extends `${infer Head}${'-' | '_'}${infer Tail}`
  ? CamelCase<`${Head}${Capitalize<Tail>}`>
  : Uncapitalize<Name>;

type ValueOf<Declared> = [Declared] extends [null | undefined]
  ? unknown
  : [Declared] extends [ArrayConstructor | never[]]
    ? unknown[]
    : [Declared] extends [ObjectConstructor | Record<string, never>]
      ? Record<string, unknown>
      : Declared extends (...values: never[]) => infer Value
        ? Value
        : Declared;

type StateOf<State> = { -readonly [Key in keyof State]: ValueOf<State[Key]> } & {
  readonly [Key in keyof State & string as `has${Capitalize<Key>}`]: boolean;
};

type Each<Key extends string, Value> = Readonly<Record<Key, Value>>;

type NodesOf<Name extends string> = Each<`${Name}Node`, HTMLElement> &
  Each<`${Name}Nodes`, HTMLElement[]> &
  Each<`${Name}Exists`, boolean>;

/** Stands for the first node. Called, it maps all of them. */
type SugarNode = HTMLElement & {
  (): HTMLElement[];
  <Result>(visit: (node: HTMLElement, index: number) => Result): Result[];
};

type SugarOf<Name extends string> = Each<Name, SugarNode> & Each<`has${Capitalize<Name>}`, boolean>;

/**
 * Checks the method of this name, if a class has it. TypeScript lets no method override a mapped property, so this is
 * an index signature, whose pattern no other usual name fits.
 */
type Hook<Name extends string, Method> = Record<`${Uppercase<string> & Lowercase<string>}${Name}`, Method>;

/** Its argument may be narrowed, as to `HTMLInputElement`. */
type Hears<Value> = { method(value: Value): unknown }['method'];

type ChangeHooks<State> = {
  [Key in keyof State & string as `${Uppercase<string> & Lowercase<string>}${Key}Changed`]: (
    now: Changing<ValueOf<State[Key]>>,
    before: Changing<ValueOf<State[Key]>>,
  ) => unknown;
};

/** Where the definition does not say what an array or object holds, the hook may. */
type Changing<Value> = unknown extends Value
  ? never
  : unknown[] extends Value
    ? never[]
    : Record<string, unknown> extends Value
      ? never
      : Value;

type ChildrenOf<Name extends string> = Each<`${Name}Children`, ComponentInstance<object>[]> &
  Hook<`${Name}${'Mounted' | 'Unmounted'}`, (child: never) => unknown>;

type EventsOf<Events> = { [Name in keyof Events]: Events[Name] extends null ? undefined : ValueOf<Events[Name]> };

interface ComponentBase extends ComponentClass<ComponentInstance & Overridable & NodesOf<string>> {
  <
    Name extends string = never,
    State extends object = object,
    Sugar extends boolean = false,
    Child extends string = never,
    Events extends object = Record<string, unknown>,
  >(
    define?: Definition<Name, State, Sugar, Child, Events>,
  ): ComponentClass<
    ComponentInstance<StateOf<State>, EventsOf<Events>> &
      Overridable &
      NodesOf<CamelCase<Name>> &
      Hook<`${CamelCase<Name>}${'Added' | 'Removed'}`, Hears<HTMLElement>> &
      ChangeHooks<State> &
      ChildrenOf<CamelCase<Child>> &
      (Sugar extends true ? SugarOf<CamelCase<Name>> : unknown)
  >;
}

/** Constructed, it is given the internals. Called, it is given a definition and makes a class. */
function Base(this: Record<symbol, unknown>, argument?: unknown): unknown {
  if (new.target) {
    // Having the internals this early lets field initialisers use `this.state`.
    this[INTERNALS] = argument;
    return this;
  }
  return class extends Component {
    static override define = argument as Definition;
  };
}

defineCommonMembers(Base.prototype);

/** The base of every component: extend `Component({ ... })`, or `Component` itself with a `static define`. */
export const Component = Base as ComponentBase;
