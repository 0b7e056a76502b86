import type { Component } from './components/component';
import type { ComponentInfo, Components } from './components/reconcile';
import type { Registrable } from './components/registry';
import type { HttpOptions } from './session/network/http';
import type { CachedPage, Methods } from './session/methods';
import type { Settings } from './session/options';
import type { Steps } from './session/types';
import type { Middleware } from './shared/chain';
import type { Config } from './shared/config';
import type { Directives } from './shared/directives';
import type { EventDetails, EventName, Hooks, Listener } from './shared/hooks';
import type { Log } from './shared/log';
import type { Page } from './shared/page';

/** Runs on start, before `connect` fires. What it returns, if a function, runs on `disconnect`. */
export type Plugin = (session: Session) => unknown;

export type Options = Settings & {
  /** As `spx.register`. */
  components?: Exclude<Registrable, string>;
  plugins?: Plugin[];
};

/** The running library: what the start callback, `spx.session()` and every plugin get. */
export interface Session extends Methods {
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
  /** Parses HTML into an inert document, under the Trusted Types policy. */
  parse(html: string): Document;
  /** Calls `work` in place of what a click or submit would do, unless one of the page's listeners cancels it. */
  claim(event: Event, work: () => void): void;
  /** Scans for links to prefetch. */
  observe(): void;
}

/** Takes a callback for when the DOM is ready and components are mounted. */
export type Ready = (callback?: (session: Session) => unknown) => Promise<Session>;

export interface Http {
  <T = unknown>(path: string | URL, options?: HttpOptions): Promise<T>;
  /** Wraps every request. Returns a function that unwraps them. */
  use(middleware: Middleware<Request, Response>): () => void;
}

export interface Spx extends Methods, Pick<Hooks, 'on' | 'off'>, Pick<Session, 'observe'> {
  (options?: Options): Ready;
  /** The same call. Without options it starts again with the last ones. */
  connect(options?: Options): Ready;
  /** Leaves no listener, observer or timer. */
  disconnect(): void;
  session(): Session;
  /** The same as `visit`. */
  route: Methods['visit'];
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
