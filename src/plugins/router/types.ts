import type { Page, PageType, Plugin, Reply } from '../../entries';

/** A path such as `/users/:id/:tab?` or `/files/*`, a regex for the path, or a link's class such as `.quick`. */
export type Pattern = string | RegExp;

export type Params = Record<string, string | undefined>;

type ParamOf<Segment> = Segment extends `:${infer Name}?${string}`
  ? { [Key in Name]?: string }
  : Segment extends `:${infer Name}.${string}`
    ? { [Key in Name]: string }
    : Segment extends `:${infer Name}`
      ? { [Key in Name]: string }
      : Segment extends '*'
        ? { '*': string }
        : Segment extends '*?'
          ? { '*'?: string }
          : unknown;

/** The parameters that a pattern names. */
export type ParamsOf<P extends Pattern> = string extends P
  ? Params
  : P extends `${infer Segment}/${infer Rest}`
    ? ParamOf<Segment> & ParamsOf<Rest>
    : P extends string
      ? ParamOf<P>
      : Params;

/** An address, as a router reads it. */
export interface Place<P = Params> {
  readonly url: URL;
  /** The path below `base`, with its escapes. */
  readonly path: string;
  /** Decoded, unless `decode` is off. A regex gives its groups, by name and by number from 1. */
  readonly params: P;
  readonly query: URLSearchParams;
  /** Without its `#`. */
  readonly hash: string;
  /** Starts as the link's `spx-data:*` values or the `state` given to `visit`, and is kept with the history entry. */
  readonly state: Record<string, unknown>;
}

/** What the visitor is doing. */
export interface Move {
  readonly url: URL;
  readonly type: PageType;
  readonly method: string;
  /** The link or form, if there is one. */
  readonly element?: Element;
  /** Aborts when a newer visit takes over. */
  readonly signal: AbortSignal;
}

/** What a handler gets. Each of the four methods decides the visit, and no later handler runs. */
export interface Context<P = Params> extends Place<P>, Move {
  /** Headers for the request. A visit that has some goes past the cache. */
  readonly headers: Record<string, string>;
  redirect(to: string | URL): void;
  /** Stays on the page. */
  cancel(): void;
  /** Leaves the address to the browser. */
  handOver(): void;
  /** Goes to the address, and calls `draw` in place of the swap. */
  render(draw: () => unknown): void;
}

/** Runs the later handlers and the request. Resolves to the reply, where there was one. */
export type Next = () => Promise<Reply | undefined>;

/** A handler that neither decides nor calls `next` goes on when it ends. */
export type Handler<P = Params> = (context: Context<P>, next: Next) => unknown;

/** Returns `false` to stay. */
export type Guard<P = Params> = (from: Place<P>, to: Move) => unknown;

export interface ControllerReply extends Reply {
  /** The parsed body, where the server sent JSON. */
  json?: unknown;
}

/** Steps around one request. Each may decide the visit through its context. */
export interface Controller<P = Params> {
  request?(context: Context<P>): unknown;
  /** Unless it decides otherwise, HTML is then shown, and JSON leaves the page as it is. */
  response?(context: Context<P>, reply: ControllerReply): unknown;
  /** For a status from 400 on, a network failure or a step that threw. Unless it decides otherwise, the page stays. */
  error?(context: Context<P>, error: Error, reply?: ControllerReply): unknown;
}

export interface RouterOptions {
  /** The path under which the router works. Patterns, `visit` and `redirect` leave it out. */
  base?: string;
  /** Whether a trailing slash counts. */
  strict?: boolean;
  caseSensitive?: boolean;
  /** Whether the path is the one after `#!`. */
  hash?: boolean;
  /** `false` leaves the escapes in `params`. */
  decode?: boolean;
}

export interface RouteVisitOptions {
  state?: Page['data'];
  replace?: boolean;
}

type Remove = () => void;

/** A plugin with a table of routes. Each method that adds to the table returns a function that takes it out again. */
export interface Router extends Plugin {
  /** Runs the handlers on each visit that matches, and on the first load. */
  route<P extends Pattern>(pattern: P, ...handlers: Handler<ParamsOf<P>>[]): Remove;
  /** Middleware: it runs for every address, and does not count as a match. */
  use(...handlers: Handler[]): Remove;
  /** Runs last, where no route, view or controller matches. */
  notFound(...handlers: Handler[]): Remove;
  /** A client-only route: `draw` takes the place of the request and the swap. */
  view<P extends Pattern>(pattern: P, draw: (context: Context<ParamsOf<P>>) => unknown): Remove;
  controller<P extends Pattern>(pattern: P, controller: Controller<ParamsOf<P>>): Remove;
  /** Asks the guard before a page that matches is left. */
  exit<P extends Pattern>(pattern: P, guard: Guard<ParamsOf<P>>): Remove;
  /** Has the server asked each time for the pages that match: they are neither prefetched nor cached. */
  noCache(pattern: Pattern): Remove;
  /** The address of a path, with `base` or `#!`. */
  href(path: string): string;
  visit(to: string | URL, options?: RouteVisitOptions): Promise<void>;
  /** Goes back where the entry before is this site's, and else to `fallback`. */
  back(fallback?: string | URL): void;
  /** Lets visits pass untouched until `start`. */
  stop(): void;
  /** Ends a `stop`, and runs the routes of the current address. */
  start(): void;
}
