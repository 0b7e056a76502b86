import type { Page } from '../shared/page';
import { defineCommonMembers, INTERNALS } from './members';

/** What a component declares. */
export interface Definition<Name extends string = string, State = object, Sugar extends boolean = boolean> {
  /** Its name in markup. Without one it is the name it is registered under, or that of the class. */
  name?: string;
  /** The names that `spx-node` may use. */
  nodes?: readonly Name[];
  /** Each key's default value, or one of `String`, `Number`, `Boolean`, `Array` and `Object`. */
  state?: State;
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

/** What every component has. */
export interface ComponentInstance<State = Record<string, unknown>> {
  readonly state: State;
  /** The component's element. It is let go after `unmount`. */
  readonly view: HTMLElement;
  /** The `<html>` element. */
  readonly root: HTMLElement;
  /** Aborts on unmount. Each mount has its own. */
  readonly signal: AbortSignal;
  /** Dispatches a bubbling event from `view`. False where a listener cancelled it. */
  emit(name: string, detail?: unknown): boolean;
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

interface ComponentBase extends ComponentClass<ComponentInstance & NodesOf<string>> {
  <Name extends string = never, State extends object = object, Sugar extends boolean = false>(
    define?: Definition<Name, State, Sugar>,
  ): ComponentClass<
    ComponentInstance<StateOf<State>> &
      NodesOf<CamelCase<Name>> &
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
