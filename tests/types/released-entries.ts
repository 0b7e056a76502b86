// The released types of the optional entries.
import { expectTypeOf } from 'vitest';
import type * as actions from '../../src/entries/actions';
import type * as devtools from '../../src/plugins/devtools';
import type { Page, PageType, Plugin, Registrable, Reply, Visit } from '../../src/entries';
import type * as pjax from '../../src/plugins/pjax';
import type * as router from '../../src/plugins/router';
import type * as server from '../../src/node/server';
import type * as testing from '../../src/node/testing';
import type * as transitions from '../../src/plugins/transitions';
import type { NoLongerGiven, NoLongerTaken, None } from './compatible';

type Address = string | URL;
type Remove = () => void;

/** A plugin's function, exported by name and as the default. */
type PluginEntry<Name extends string, Options, Result = Plugin> = Record<
  Name | 'default',
  (options?: Options) => Result
>;

interface TransitionsOptions {
  default?: string | false;
  rules?: transitions.Rule[];
  define?: Record<string, transitions.Transition>;
  views?: Record<string, transitions.View>;
  lock?: boolean;
  images?: boolean | ((progress: transitions.ImageProgress) => void);
  timeout?: number;
}

interface Transition {
  order?: 'out-in' | 'in-out' | 'both';
  duration?: number;
  out?: transitions.Step;
  in?: transitions.Step;
}

type PageMatches = string | RegExp | (string | RegExp)[];
type Stage = { leaving: HTMLElement[]; entering: HTMLElement[]; visit: Visit; signal: AbortSignal };
type ViewHook = 'onLeave' | 'onEnter' | 'onLeaveCompleted' | 'onEnterCompleted';

export type Transitions = [
  None<NoLongerGiven<typeof transitions, PluginEntry<'transitions', TransitionsOptions>>>,
  None<NoLongerTaken<transitions.TransitionsOptions, TransitionsOptions>>,
  None<NoLongerTaken<transitions.Transition, Transition>>,
  None<NoLongerTaken<transitions.Rule, { from?: PageMatches; to?: PageMatches; use: string | false }>>,
  None<NoLongerTaken<transitions.View, Partial<Record<ViewHook, (page: Page) => unknown>>>>,
  None<NoLongerGiven<transitions.Stage, Stage>>,
  None<NoLongerGiven<transitions.ImageProgress, { total: number; complete: number }>>,
  None<Exclude<string | RegExp, transitions.PageMatch>>,
  None<Exclude<(stage: Stage) => unknown, transitions.Step>>,
];

interface RouterOptions {
  base?: string;
  strict?: boolean;
  caseSensitive?: boolean;
  hash?: boolean;
}

interface Place {
  url: URL;
  path: string;
  params: Record<string, string | undefined>;
  query: URLSearchParams;
  hash: string;
  state: Record<string, unknown>;
}

interface Move {
  url: URL;
  type: PageType;
  method: string;
  element?: Element;
  signal: AbortSignal;
}

interface Context extends Place, Move {
  headers: Record<string, string>;
  redirect: (to: Address) => void;
  cancel: () => void;
  handOver: () => void;
  render: (draw: () => unknown) => void;
}

interface Controller {
  request?: (context: Context) => unknown;
  response?: (context: Context, reply: router.ControllerReply) => unknown;
  error?: (context: Context, error: Error, reply?: router.ControllerReply) => unknown;
}

type Handler = (context: Context, next: () => Promise<Reply | undefined>) => unknown;
type Guard = (from: Place, to: Move) => unknown;
type RouteVisitOptions = { state?: Record<string, unknown>; replace?: boolean };

interface Router {
  route: (pattern: string, ...handlers: Handler[]) => Remove;
  use: (...handlers: Handler[]) => Remove;
  notFound: (...handlers: Handler[]) => Remove;
  view: (pattern: string, draw: (context: Context) => unknown) => Remove;
  controller: (pattern: string, controller: Controller) => Remove;
  exit: (pattern: string, guard: Guard) => Remove;
  href: (path: string) => string;
  visit: (to: Address, options?: RouteVisitOptions) => Promise<void>;
  back: (fallback?: Address) => void;
  stop: () => void;
  start: () => void;
}

export type Routing = [
  None<NoLongerGiven<typeof router, PluginEntry<'router', RouterOptions, router.Router & Plugin>>>,
  None<NoLongerGiven<router.Router, Router>>,
  None<NoLongerTaken<router.RouterOptions, RouterOptions>>,
  None<NoLongerTaken<router.RouteVisitOptions, RouteVisitOptions>>,
  None<NoLongerGiven<router.Place, Place>>,
  None<NoLongerGiven<router.Move, Move>>,
  None<NoLongerGiven<router.Context, Context>>,
  None<NoLongerTaken<router.Controller, Controller>>,
  None<NoLongerGiven<router.ControllerReply, Reply & { json?: unknown }>>,
  None<NoLongerGiven<router.ParamsOf<'/users/:id/:tab?/*'>, { id: string; tab?: string; '*': string }>>,
  None<Exclude<string | RegExp, router.Pattern>>,
  None<Exclude<Handler, router.Handler>>,
  None<Exclude<Guard, router.Guard>>,
];

expectTypeOf<router.Params>().toEqualTypeOf<Record<string, string | undefined>>();
expectTypeOf<router.Next>().toEqualTypeOf<() => Promise<Reply | undefined>>();

interface Mapping {
  from: string;
  to?: string;
  mode?: 'replace' | 'append' | 'prepend';
  attribute?: string;
  as?: string;
}

interface Action {
  on: string;
  selector?: string;
  url?: Address | ((element: Element, event?: Event) => Address | undefined);
  map: string | Mapping[];
  history?: 'push' | 'replace';
}

type ChangeEvents = Record<'spx:before-change' | 'spx:after-change', CustomEvent<actions.ChangeDetail>>;

export type Actions = [
  None<NoLongerGiven<typeof actions, PluginEntry<'actions', Action[]>>>,
  None<NoLongerTaken<actions.Action, Action>>,
  None<NoLongerTaken<actions.Mapping, Mapping>>,
  None<NoLongerGiven<actions.ChangeDetail, { page: Page; source: Element }>>,
  None<NoLongerGiven<DocumentEventMap, ChangeEvents>>,
];

type PjaxOptions = { container?: string; param?: boolean };

export type Pjax = [
  None<NoLongerGiven<typeof pjax, PluginEntry<'pjax', PjaxOptions>>>,
  None<NoLongerTaken<pjax.PjaxOptions, PjaxOptions>>,
];

type DevtoolsOptions = { open?: boolean; visits?: number; directives?: string[] };

export type Devtools = [
  None<NoLongerGiven<typeof devtools, PluginEntry<'devtools', DevtoolsOptions>>>,
  None<NoLongerTaken<devtools.DevtoolsOptions, DevtoolsOptions>>,
];

type CutOptions = { schema?: string | null; keep?: string[] };
type FragmentsOptions = CutOptions & { pjax?: boolean; sharedCache?: boolean; maxSize?: number };
type LayoutNames = 'view' | 'header' | 'flagKey' | 'layoutKey' | 'defaultLayout' | 'method';
type LayoutOptions = Partial<Record<LayoutNames, string>> & { strategy?: 'layout' | 'view' };
type NodeMiddleware = (request: never, response: never, next: () => void) => void;
type HonoMiddleware = (context: { req: { raw: Request }; res: Response }, next: () => Promise<void>) => Promise<void>;

interface ServerEntry {
  cutPage: (page: Uint8Array, selectors: string[], options?: CutOptions) => Uint8Array | undefined;
  expressFragments: (options?: FragmentsOptions) => NodeMiddleware;
  expressPjax: (options?: LayoutOptions) => NodeMiddleware;
  honoFragments: (options?: FragmentsOptions) => HonoMiddleware;
  withFragments: (
    handler: (request: Request, port: number) => Response | Promise<Response>,
    options?: FragmentsOptions,
  ) => (request: Request, port: number) => Promise<Response>;
}

export type Server = [
  None<NoLongerGiven<typeof server, ServerEntry>>,
  None<NoLongerTaken<server.CutOptions, CutOptions>>,
  None<NoLongerTaken<server.FragmentsOptions, FragmentsOptions>>,
  None<NoLongerTaken<server.PjaxOptions, LayoutOptions>>,
  None<NoLongerGiven<Express.Request, { isPjax: boolean }>>,
];

type MountOptions = { schema?: string | null; url?: string };

interface Fixture {
  container: HTMLElement;
  component: <T extends object>(name?: string) => T;
  morph: (html: string) => void;
  visit: (url: string, html: string) => void;
  settle: () => Promise<void>;
}

interface TestingEntry {
  mount: (classes: Registrable, html: string, options?: MountOptions) => testing.Fixture;
  cleanup: () => void;
}

export type Testing = [
  None<NoLongerGiven<typeof testing, TestingEntry>>,
  None<NoLongerTaken<testing.MountOptions, MountOptions>>,
  None<NoLongerGiven<testing.Fixture, Fixture>>,
];
