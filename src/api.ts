import type { Component } from './components/component';
import type { ComponentInfo, Components } from './components/reconcile';
import type { Registrable } from './components/registry';
import type * as builtIn from './features';
import type { Edit, FeatureMethods, Framing, Http, Refreshing, Writer } from './features/contract';
import type { Engine } from './morph/engine';
import type { Feature } from './session/feature';
import type { CachedPage, KernelMethods } from './session/methods';
import type { Settings } from './session/options';
import type { Steps } from './session/seams';
import type { Middleware } from './shared/chain';
import type { Config as KernelConfig } from './shared/config';
import type { Directives } from './shared/directives';
import type { EventDetails, EventName, Hooks, Listener } from './shared/hooks';
import type { Log } from './shared/log';
import type { Page } from './shared/page';

/** One type with the members of all those in a union. */
type Merged<Union> = (Union extends unknown ? (each: Union) => void : never) extends (all: infer All) => void
  ? All
  : never;

/** The options of these features, with every default filled in. */
export type ConfigOf<Features> = Merged<Features extends Feature<infer Config> ? Config : never>;

/** What these features add to `spx`. */
export type ApiOf<Features> = Merged<Features extends Feature<object, infer Api> ? Api : never>;

/** An option that may be `false` or an object is given as a boolean, or with some of its keys. */
type GivenValue<Value> = false extends Value
  ? Exclude<Value, false> extends object
    ? boolean | Partial<Exclude<Value, false>>
    : Value
  : Value;

/** Options as they are given. */
export type Given<Resolved> = { [Name in keyof Resolved]?: GivenValue<Resolved[Name]> };

type BuiltInConfig = ConfigOf<(typeof builtIn)[keyof typeof builtIn]>;

/** The options, checked and with every default filled in. */
export type Config = KernelConfig & BuiltInConfig;

export type Options = Settings & Given<BuiltInConfig> & { plugins?: Plugin[] };

/** Runs on start, before `connect` fires. What it returns, if a function, runs on `disconnect`. */
export type Plugin = (session: Session) => unknown;

/** The running library: what the start callback, `spx.session()` and every plugin get. */
export interface Session extends KernelMethods, FeatureMethods, Framing, Refreshing {
  readonly config: Config;
  /** The page that is shown. */
  readonly page: Page;
  /** How many pages the cache holds, and their size in characters. */
  readonly usage: { pages: number; size: number };
  readonly components: ComponentInfo[];
  readonly directives: Directives;
  readonly log: Log;
  /** Aborts on `disconnect`. */
  readonly signal: AbortSignal;
  /** As `spx.on`, but the listener ends with the session. */
  on<Name extends EventName>(name: Name, listener: Listener<Name>): () => void;
  /** Wraps a step of the pipeline. Returns a function that unwraps it. */
  use<Name extends keyof Steps>(step: Name, middleware: Middleware<Steps[Name][0], Steps[Name][1]>): () => void;
  /** Has this engine change the page, in visits and updates, for the rest of the session. */
  morphWith(engine: Engine): void;
  /** Parses HTML into an inert document, under the Trusted Types policy. */
  parse(html: string): Document;
  /** Calls `work` in place of what a click or submit would do, unless one of the page's listeners cancels it. */
  claim(event: Event, work: () => void): void;
  /** Changes the page with HTML that no visit brought. Comes with the `patch` feature. */
  edit: Edit;
  /** @internal Comes with the `update` feature. */
  readonly writer: Writer;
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
  dom<T extends Element | Element[] = HTMLElement>(strings: TemplateStringsArray, ...values: unknown[]): T;
  uuid(size?: number): string;
}

/** The `spx:*` DOM events by name. */
export type SpxEventMap = { [Name in EventName as `spx:${Name}`]: CustomEvent<EventDetails[Name]> };

declare global {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- merges our events into the DOM's own
  interface GlobalEventHandlersEventMap extends SpxEventMap {}
}
