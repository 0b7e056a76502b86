// The released types of `spx-runtime`. Methods are written as properties, whose parameters the compiler checks strictly.
import { expectTypeOf } from 'vitest';
import spx from '../../src/entries';
import type {
  BeforeSwap,
  CachedPage,
  ComponentClass,
  ComponentEvent,
  ComponentInfo,
  Config,
  Definition,
  EventDetails,
  EventName,
  Events,
  HookContext,
  Http,
  HttpError,
  HttpOptions,
  Listener,
  Loaded,
  Middleware,
  Options,
  Outcome,
  Page,
  PageRequest,
  PageType,
  Plugin,
  Ready,
  Registrable,
  Reply,
  Session,
  Source,
  Spx,
  SpxEventMap,
  Steps,
  Visit,
  VisitOptions,
} from '../../src/entries';
import type { Changed, NoLongerGiven, NoLongerTaken, None } from './compatible';

type Address = string | URL;
type Selectors = string | string[];
type Remove = () => void;
type UrlRule = string | RegExp | ((url: URL) => boolean);
type EvalRules = Record<'script' | 'style' | 'link' | 'meta', boolean | string[]>;
type Trigger = 'href' | 'attribute';
type Hover = { trigger: Trigger; threshold: number };
type Intersect = { trigger: Trigger; rootMargin: string; threshold: number; dwell: number; limit: number };
type Proximity = { distance: number; throttle: number; threshold: number };
type Progress = Record<'bgColor' | 'barHeight' | 'easing', string> &
  Record<'minimum' | 'speed' | 'trickleSpeed' | 'threshold', number> & { trickle: boolean };

/** What `Options` and `Config` have in common. */
interface Settings {
  forms: 'get' | 'all' | false;
  links: string;
  formSelector: string;
  annotate: boolean;
  headers: Record<string, string> | (() => Record<string, string>);
  timeout: number;
  maxReply: number;
  logLevel: number;
  schema: string | null;
  manual: boolean;
  globalThis: boolean;
  cache: boolean | 'stale';
  maxCache: number;
  maxAge: number;
  reverse: boolean;
  preload: string[] | Record<string, string[]>;
  head: boolean;
  scroll: 'top' | 'preserve' | 'auto';
  smoothScroll: boolean;
  history: boolean;
  activeClass: string;
  trustedTypes: string | Record<'createHTML' | 'createScript' | 'createScriptURL', (text: string) => unknown>;
}

interface ReleasedOptions extends Partial<Settings> {
  fragments?: Selectors;
  targets?: Selectors;
  ignore?: UrlRule | UrlRule[];
  eval?: boolean | Partial<EvalRules>;
  hover?: boolean | Partial<Hover>;
  intersect?: boolean | Partial<Intersect>;
  proximity?: boolean | Partial<Proximity>;
  progress?: boolean | Partial<Progress>;
  observe?: boolean;
  global?: boolean;
  components?: Exclude<Registrable, string>;
  plugins?: ((session: Session) => unknown)[];
}

interface ReleasedConfig extends Settings {
  fragments: string[];
  ignore: UrlRule[];
  eval: EvalRules;
  hover: Hover | false;
  intersect: Intersect | false;
  proximity: Proximity | false;
  progress: Progress | false;
}

interface ReleasedVisitOptions {
  target?: Selectors;
  targetRedirect?: Selectors;
  replace?: boolean | Selectors;
  append?: string | (string | [string, string])[];
  prepend?: string | (string | [string, string])[];
  hydrate?: Selectors;
  history?: 'push' | 'replace' | boolean;
  scroll?: number | false;
  position?: { x?: number; y?: number };
  progress?: number | false;
  cache?: false | 'reset' | 'clear' | 'update' | 'restore';
  data?: Record<string, unknown>;
  method?: string;
  body?: BodyInit;
  headers?: Record<string, string>;
}

interface ReleasedSource {
  element?: Element;
  submitter?: HTMLElement;
  event?: Event;
  quiet?: boolean;
}

type Edit = (current: Document, fetched: Document) => VisitOptions | void;

interface ReleasedVisit extends ReleasedSource {
  url: URL;
  options: VisitOptions;
  type?: PageType;
  form?: HTMLFormElement;
  edit?: Edit;
  page: Page;
  from: Page;
  signal: AbortSignal;
  direction: 'forward' | 'back';
  method: string;
  inPlace: boolean;
  history: 'push' | 'replace' | false;
  document?: Document;
  pairs?: [Element, Element][];
  isStale?: boolean;
  submitted: Map<Element, unknown>;
}

interface ReleasedPage {
  key: string;
  location: URL;
  title: string;
  status: number;
  type: PageType;
  data: Record<string, unknown>;
  visits: number;
  fragments: string[];
  headers: Record<string, string>;
  outcome?: Outcome;
  reason?: string;
}

interface ReleasedRequest {
  url: URL;
  method: string;
  body?: BodyInit;
  headers: Record<string, string>;
  fragments: string[];
  init: RequestInit;
}

interface ReleasedReply {
  url: URL;
  status: number;
  headers: Headers;
  redirected?: boolean;
  html?: string;
  encoding?: string;
  size?: number;
  file?: Blob;
  shown?: boolean;
}

/** What `spx` and `Session` have in common. */
interface Methods {
  visit: (url: Address, options?: ReleasedVisitOptions & ReleasedSource) => Promise<Page>;
  reload: () => Promise<Page>;
  hydrate: (url: Address, selectors?: Selectors, history?: 'push' | 'replace') => Promise<Page>;
  form: (form: HTMLFormElement, options?: ReleasedVisitOptions & ReleasedSource & { draft?: boolean }) => Promise<Page>;
  prefetch: (urlOrLink: Address | Element) => Promise<Page | undefined>;
  fetch: (url: Address) => Promise<Document>;
  render: (url: Address, edit: Edit) => Promise<Page>;
  push: (url: Address, title?: string) => void;
  replace: (url: Address, title?: string) => void;
  capture: (selectors?: Selectors) => void;
  cache: { (): Record<string, CachedPage>; (url: Address): CachedPage | undefined };
  clear: (urls?: Address | Address[]) => void;
  pause: () => void;
  resume: () => void;
  observe: () => void;
  on: <Name extends EventName>(name: Name, listener: Listener<Name>) => Remove;
}

interface ReleasedSpx extends Methods {
  connect: (options?: Options) => Ready;
  disconnect: () => void;
  session: () => Session;
  route: Methods['visit'];
  off: <Name extends EventName>(name: Name, listener?: Listener<Name>) => void;
  store: Record<string, CachedPage>;
  supported: boolean;
  http: Http;
  Component: ComponentClass & ((define?: Definition) => ComponentClass);
  register: (...components: Registrable[]) => void;
  component: <T extends object>(name: string, callback?: (instance: T) => void) => T | undefined;
  live: <T extends object>(names?: string | readonly string[]) => T[];
  dom: <T extends Element | Element[]>(strings: TemplateStringsArray, ...values: unknown[]) => T;
  uuid: (size?: number) => string;
}

type Read<Result> = (element: Element | null | undefined, directive: string) => Result;

interface ReleasedDirectives {
  prefix: string;
  name: (directive: string) => string;
  selector: (directive: string, value?: string) => string;
  ignores: (element: Element) => boolean;
  get: Read<string | undefined>;
  word: Read<string | undefined>;
  isOn: Read<boolean>;
  read: <T>(element: Element | null | undefined, directive: string, parse: (value: string) => T) => T | undefined;
  items: (value: string) => string[];
  closest: (element: Element, directive: string) => Element | undefined;
  all: (root: ParentNode, directive: string, value?: string) => Element[];
}

interface ReleasedLog extends Record<'error' | 'info' | 'debug', (message: string, ...details: unknown[]) => void> {
  warn: (message: string, element?: Element) => void;
}

interface ReleasedSession extends Methods {
  config: Config;
  page: Page;
  usage: { pages: number; size: number };
  components: ComponentInfo[];
  directives: ReleasedDirectives;
  log: ReleasedLog;
  signal: AbortSignal;
  use: <Name extends keyof Steps>(step: Name, middleware: Middleware<Steps[Name][0], Steps[Name][1]>) => Remove;
  parse: (html: string) => Document;
  claim: (event: Event, work: () => void) => void;
}

interface ReleasedSwap {
  url: URL;
  direction: 'forward' | 'back';
  newDocument: Document;
  reload: () => void;
}

type PageEvent = 'connect' | 'popstate' | 'fetch' | 'after-swap' | 'load' | 'page-load';

interface ReleasedEvents extends Record<PageEvent, [Page]> {
  prefetch: [Page, Element | undefined];
  visit: [Page, Event | undefined];
  cache: [Page, Document];
  'before-swap': [BeforeSwap];
  render: [Page, Element, Element];
  resource: [Page, Element];
  error: [Page, Error];
  end: [Page, Outcome];
}

interface ReleasedDetails extends Record<PageEvent, { page: Page }> {
  prefetch: { page: Page; element: Element | undefined };
  visit: { page: Page; event: Event | undefined };
  cache: { page: Page; document: Document };
  'before-swap': BeforeSwap;
  render: { page: Page; old: Element; new: Element };
  resource: { page: Page; node: Element };
  error: { page: Page; error: Error };
  end: { page: Page; outcome: Outcome };
}

type ReleasedEventMap = { [Name in keyof ReleasedDetails as `spx:${Name}`]: CustomEvent<ReleasedDetails[Name]> };

interface ReleasedHttpOptions {
  method?: string;
  query?: Record<string, unknown> | URLSearchParams | string;
  body?: BodyInit | object;
  headers?: HeadersInit;
  response?: 'json' | 'text' | 'blob' | 'arrayBuffer' | 'document';
  timeout?: number;
  signal?: AbortSignal;
}

interface ReleasedDefinition {
  name?: string;
  nodes?: readonly string[];
  state?: object;
  merge?: boolean;
  sugar?: boolean;
}

interface ReleasedInfo {
  name: string;
  alias: string | undefined;
  mounted: boolean;
  instance: {
    state: Record<string, unknown>;
    view: HTMLElement;
    root: HTMLElement;
    signal: AbortSignal;
    emit: (name: string, detail?: unknown) => boolean;
  };
}

export type Checks = [
  None<NoLongerGiven<Spx, ReleasedSpx>>,
  None<NoLongerGiven<typeof spx, ReleasedSpx>>,
  None<NoLongerGiven<Session, ReleasedSession>>,
  None<NoLongerTaken<Options, ReleasedOptions>>,
  None<NoLongerGiven<Config, ReleasedConfig>>,
  None<NoLongerGiven<Visit, ReleasedVisit>>,
  None<NoLongerTaken<VisitOptions, ReleasedVisitOptions>>,
  None<Changed<Source, ReleasedSource>>,
  None<NoLongerGiven<Page, ReleasedPage>>,
  None<NoLongerGiven<CachedPage, { page: Page; html: string }>>,
  None<Changed<PageRequest, ReleasedRequest>>,
  None<Changed<Reply, ReleasedReply>>,
  None<NoLongerGiven<Steps, { load: [Visit, Loaded]; request: [PageRequest, Reply]; commit: [Visit, void] }>>,
  None<NoLongerGiven<BeforeSwap, ReleasedSwap>>,
  None<NoLongerGiven<Events, ReleasedEvents>>,
  None<NoLongerGiven<EventDetails, ReleasedDetails>>,
  None<NoLongerGiven<SpxEventMap, ReleasedEventMap>>,
  None<NoLongerGiven<DocumentEventMap, ReleasedEventMap>>,
  None<NoLongerGiven<Http, { use: (middleware: Middleware<Request, Response>) => Remove }>>,
  None<NoLongerTaken<HttpOptions, ReleasedHttpOptions>>,
  None<NoLongerGiven<HttpError, { message: string; status: number; headers: Headers; body: unknown }>>,
  None<NoLongerTaken<Definition, ReleasedDefinition>>,
  None<NoLongerGiven<ComponentInfo, ReleasedInfo>>,
  None<NoLongerGiven<HookContext, { page: Page }>>,
  None<NoLongerGiven<ComponentEvent<{ id: number }, MouseEvent>, { attrs: { id: number }; clientX: number }>>,
  None<Exclude<keyof ReleasedEvents, EventName>>,
  None<Exclude<'initial' | 'visit' | 'submit' | 'popstate' | 'prefetch' | 'reload' | 'hydrate' | 'append', PageType>>,
  None<Exclude<'rendered' | 'stayed' | 'handed-over' | 'cancelled' | 'aborted' | 'failed', Outcome>>,
  None<Exclude<Reply | 'cancelled' | 'stayed' | 'handed-over' | { render(): unknown }, Loaded>>,
  None<Exclude<string | ComponentClass | ComponentClass[] | Record<string, () => unknown>, Registrable>>,
];

expectTypeOf(spx).toExtend<(options?: ReleasedOptions) => Ready>();
expectTypeOf<Ready>().toEqualTypeOf<(callback?: (session: Session) => unknown) => Promise<Session>>();
expectTypeOf<Plugin>().toExtend<(session: Session) => unknown>();
expectTypeOf<(session: Session) => unknown>().toExtend<Plugin>();
expectTypeOf<Listener<'end'>>().toEqualTypeOf<(page: Page, outcome: Outcome) => unknown>();
expectTypeOf(spx.http<number[]>(new URL('https://example.com'), {})).toEqualTypeOf<Promise<number[]>>();
expectTypeOf(spx.dom`<p></p>`).toEqualTypeOf<HTMLElement>();

expectTypeOf<Middleware<Visit, Loaded>>().toEqualTypeOf<
  (visit: Visit, next: () => Promise<Loaded>) => Loaded | Promise<Loaded>
>();

// A plugin may decide how a visit is written to history.
export function replaceEntry(visit: Visit): void {
  visit.history = 'replace';
}
