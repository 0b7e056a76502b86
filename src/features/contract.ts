// What plugins and other features may rely on. No feature imports another, so that each can be left out.
import type { Pair } from '../morph/fragments';
import type { Side, UpdateOptions } from '../morph/update';
import type { Kernel } from '../session/kernel';
import type { Address, Source } from '../session/methods';
import type { Incoming, Kind, Reply, Visit, VisitOptions } from '../session/types';
import type { Middleware } from '../shared/chain';
import { Emitter } from '../shared/emitter';
import type { Page } from '../shared/page';

/** The methods that features give both `spx` and the session. */
export interface FeatureMethods {
  /** Refetches the current page and morphs it in place. */
  reload(): Promise<Page>;
  /** Fetches a page and morphs only the matches in place. `!selector` preserves. */
  hydrate(url: Address, selectors?: string | string[], history?: 'push' | 'replace'): Promise<Page>;
  form(form: HTMLFormElement, options?: VisitOptions & Source & { draft?: boolean }): Promise<Page>;
  /** Resolves to the page once it is cached, or to nothing where it must not or cannot be. */
  prefetch(urlOrLink: Address | Element): Promise<Page | undefined>;
  /** Scans for links to prefetch. */
  observe(): void;
  /** Saves the live DOM into the cached copy. */
  capture(selectors?: string | string[]): void;
  /** Morphs elements into the page by their ids. Resolves to them once their scripts have run. */
  patch(html: string): Promise<Element[]>;
}

/** Changes the page on the server's word. The nodes that it is given come from an inert document, and are used up. */
export interface Editor {
  /** The top elements of a piece of HTML. */
  parse(html: string): Element[];
  /** Updates the elements of the page that have the ids of these. */
  morph(elements: Element[]): void;
  replace(target: Element, nodes: Node[]): void;
  /** Updates the children of the target. */
  update(target: Element, nodes: Node[]): void;
  /** An element whose id is already among its new siblings moves that one, and updates it. */
  insert(target: Element, side: Side, nodes: Node[]): void;
  remove(target: Element): void;
}

/** The visit that some HTML answers. Its form then takes the server's values. */
export interface Answer {
  visit: Visit;
  reply: Reply;
}

/** Makes changes in one task. Resolves to the elements that were updated or added, once their scripts have run. */
export type Edit = (work: (editor: Editor) => void, answer?: Answer) => Promise<Element[]>;

/** @internal Puts the server's HTML into the page, and keeps the server's copy in step. It runs no scripts. */
export interface Writer {
  /** Updates each element of the page from the server's. Returns them as they now stand in the page. */
  update(pairs: Pair[], options?: UpdateOptions): Element[];
  insert(target: Element, side: Side, nodes: Node[]): void;
  remove(element: Element): void;
  /** Copies one attribute, or its absence. */
  attribute(element: Element, source: Element, name: string): void;
}

/** What a plugin needs to have a part of the page navigate by itself. */
export interface Framing {
  /** How often the whole cache has been emptied. A reply that was kept from before the last time is outdated. */
  readonly purges: number;
  /** Within `load`, turns a frame's visit into one to another page. */
  breakOut(visit: Visit): void;
  /** The reply that Back would show for this address: any cached copy, or else the server's. */
  replay(url: URL, fragments: string[], signal: AbortSignal): Promise<Reply | undefined>;
  /**
   * Has each history entry keep what `save` gives, as JSON. Returns a function that reads it from the current entry.
   * Where the browser has loaded that entry anew, `resume` is awaited before its fields and scroll are restored.
   */
  remember<T>(key: string, save: () => T, resume: (saved: T) => unknown): () => T | undefined;
  /** The reverse of `parse`. */
  serialize(source: Document): string;
}

/** @internal A request that nobody has asked for: on Back, after a gap in a stream, or on the server's word. */
export interface Refresh extends Pick<Source, 'element' | 'quiet'> {
  /** By default the page's own address. */
  url?: URL;
  /** Name the `target` or the `frame` that it changes. */
  options: VisitOptions;
  /** Shows the history entry anew, as Back would, rather than updating it in place. */
  isSwap?: boolean;
  /** A script whose text has changed, as by a token, would add its listeners a second time. */
  skipsScripts?: boolean;
  /** Whether it is still wanted when its turn comes. */
  isDue?(): boolean;
}

export interface Refreshing {
  /** @internal Resolves to whether the reply was shown. An address that acts, or a POST's, is never asked for. */
  refresh(request: Refresh): Promise<boolean>;
  /** @internal Calls back each time that the visitor is to be forgotten. */
  onReset(listener: () => void): void;
}

export interface HttpOptions {
  method?: string;
  /** Added to the path's own query. A list repeats its name; `null` and `undefined` are left out. */
  query?: Record<string, unknown> | URLSearchParams | string;
  /** A plain object or an array is sent as JSON. */
  body?: BodyInit | object;
  headers?: HeadersInit;
  /** How the reply is read. An empty reply gives `null` for `json`. */
  response?: 'json' | 'text' | 'blob' | 'arrayBuffer' | 'document';
  timeout?: number;
  signal?: AbortSignal;
}

/** What `http` rejects with where the server answers with an error. */
export interface HttpError extends Error {
  status: number;
  headers: Headers;
  body: unknown;
}

export interface Http {
  <T = unknown>(path: string | URL, options?: HttpOptions): Promise<T>;
  /** Wraps every request. Returns a function that unwraps them. */
  use(middleware: Middleware<Request, Response>): () => void;
}

/** A page that is fetched before any click. */
export interface Prefetch {
  page: Page;
  /** The kind of visit that would show it. */
  kind: Kind;
  link?: Element;
  /** Whether the pointer or the focus is on its link, or near it. */
  isAimedAt: boolean;
}

/** Whether a visit could show a reply in this document. A listener may deny that, and changes nothing else. */
export interface Forecast extends Pick<Incoming, 'reply' | 'document' | 'base'> {
  fits: boolean;
}

/** What features tell one another. A message that no feature listens for is dropped. */
export interface Messages {
  /** Fetch this link's page ahead: the visitor aims at it, or may do so later. */
  prefetch: [link: Element, cause: 'hover' | 'ahead', priority?: RequestPriority];
  /** The reply has come, and no click has asked for it yet. */
  prefetched: [prefetch: Prefetch, reply: Reply];
  /** The page may have written to the server, so no click should use what a hover has fetched. */
  prefetchesOutdated: [];
  forecast: [forecast: Forecast];
  /** Say whether the page's policy lets us insert an inline script, and with which nonce. */
  vetInline: [inline: { isAllowed: boolean; nonce: string }];
  /** The library has begun to fetch this file, which is no write by the page. `done` never rejects. */
  reading: [url: URL, done: Promise<unknown>];
  /** Look for links to prefetch. */
  observe: [];
  /** The site has answered a request for something other than a page. */
  answered: [headers: Headers];
  /** Submit this form for one of its fields, whose directives outrank the form's. */
  submit: [form: HTMLFormElement, field: Element, event: Event];
  /** A submit is about to be taken from the browser, unless a listener forbids it. */
  claimForm: [claim: { isAllowed: boolean }];
  /** Save the live DOM of these elements, or of the fragments, into the cached copy. */
  capture: [selectors?: string[]];
  /** The cached copy now holds these elements as they stand. */
  captured: [selectors: string[]];
  /** Let the cached copy of this page outlive a reload. */
  persist: [key: string];
  /** A patch is about to change a component, and has changed these elements. */
  beforePatch: [];
  afterPatch: [roots: Element[]];
  /** Take out the scripts of a patch that may not run, and say which nonce the others get. */
  vetScripts: [job: { scripts: HTMLScriptElement[]; nonce: string; headers?: Headers }];
}

const createMessages = (): Emitter<Messages> => new Emitter();

export function messagesOf(kernel: Kernel): Emitter<Messages> {
  return kernel.singletons.get(createMessages);
}
