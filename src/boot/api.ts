import type { Component } from '../components/component';
import type { Components } from '../components/reconcile';
import type { Registrable } from '../components/registry';
import type { FeatureMethods, Http, Session as PluginSession } from '../features/contract';
import type { FEATURES } from '../features/list';
import type { CachedPage, Feature, KernelMethods } from '../session';
import type { Config as KernelConfig } from '../shared/config';
import type { EventDetails, EventName, Hooks } from '../shared/hooks';
import type { Settings } from './options';

/** One type with the members of all those in a union. */
type Merged<Union> = (Union extends unknown ? (each: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;

/** The options of these features, with every default filled in. */
export type ConfigOf<Features> = Merged<Features extends Pick<Feature<infer Config>, 'defaults'> ? Config : never>;

/** What these features add to `spx`. */
export type ApiOf<Features> = Merged<Features extends Pick<Feature<object, infer Api>, 'api'> ? Api : never>;

/** An option that may be `false` or an object is given as a boolean, or with some of its keys. */
type GivenValue<Value> = false extends Value
  ? Exclude<Value, false> extends CallableFunction
    ? Value
    : Exclude<Value, false> extends object
      ? boolean | Partial<Exclude<Value, false>>
      : Value
  : Value;

/** Options as they are given. */
export type Given<Resolved> = { [Name in keyof Resolved]?: GivenValue<Resolved[Name]> };

type BuiltInConfig = ConfigOf<(typeof FEATURES)[number]>;

/** The options, checked and with every default filled in. */
export type Config = KernelConfig & BuiltInConfig;

export type Options = Settings & Given<BuiltInConfig> & { plugins?: Plugin[] };

/** Runs on start, before `connect` fires. What it returns, if a function, runs on `disconnect`. */
export type Plugin = ((session: Session) => unknown) & {
  /** @internal The built-in feature that it switches on. */
  feature?: Feature;
};

/** The running library: what the start callback, `spx.session()` and every plugin get. */
export interface Session extends PluginSession {
  readonly config: Config;
}

/** Takes a callback for when the DOM is ready and components are mounted. */
export type Ready = (callback?: (session: Session) => unknown) => Promise<Session>;

export interface Spx<MoreOptions = unknown> extends KernelMethods, FeatureMethods, Pick<Hooks, 'on' | 'off'> {
  (options?: Options & MoreOptions): Ready;
  /** The same call. Without options it starts again with the last ones. */
  connect(options?: Options & MoreOptions): Ready;
  /** Leaves no listener, observer or timer. */
  disconnect(): void;
  session(): Session;
  /** The same as `visit`. */
  route: KernelMethods['visit'];
  /** The cached pages by key. */
  readonly store: Record<string, CachedPage>;
  /** Whether this browser can run the library. Where it cannot, `spx()` leaves navigation to it. */
  readonly supported: boolean;
  http: Http;
  Component: typeof Component;
  register(...components: Registrable[]): void;
  component: Components['first'];
  live: Components['live'];
  /** Builds an element, or an array of them. Interpolated text stays text; nodes are inserted. */
  dom<T extends Element | Element[] = HTMLElement>(strings: TemplateStringsArray, ...values: unknown[]): Built<T>;
  uuid(size?: number): string;
}

/** The `spx:*` DOM events by name. */
export type SpxEventMap = { [Name in EventName as `spx:${Name}`]: CustomEvent<EventDetails[Name]> };

declare global {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- merges our events into the DOM's own
  interface GlobalEventHandlersEventMap extends SpxEventMap {}
}

/** Where a call takes any node, as `append` does, TypeScript infers all that `T` may be. One element is meant. */
type Built<T> = T & (Element | Element[] extends T ? HTMLElement : unknown);
