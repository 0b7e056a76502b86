// What plugins and other features may rely on. No feature imports another, so that each can be left out.
import type { ComponentInfo } from '../components/reconcile';
import type { Engine } from '../morph/engine';
import type { FieldValue } from '../morph/fields';
import type { Side } from '../morph/update';
import type {
  Entry,
  Incoming,
  Kernel,
  KernelMethods,
  Kind,
  PluginTools,
  Reply,
  Source,
  Steps,
  View,
  Visit,
  VisitOptions,
} from '../session';
import type { Middleware } from '../shared/chain';
import type { Config } from '../shared/config';
import { Directives } from '../shared/directives';
import type { EventName, Listener } from '../shared/hooks';
import type { Log } from '../shared/log';
import type { Page } from '../shared/page';
import type { Address } from '../shared/url';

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
  /** Applies a message, from any source, as if a stream had pushed it. */
  message(html: string): Promise<void>;
}

/** How an update treats what scripts have done to the page. By default all of it stays. */
export interface Manner {
  /** A notice that was dismissed comes back, and scripts run again, even if the HTML is the same as last time. */
  isNews?: boolean;
  /** The server's version wins over all that scripts did. */
  overwrite?: boolean;
}

/** Changes the page on the server's word. The nodes that it is given come from an inert document, and are used up. */
export interface Editor {
  /** The top elements of a piece of HTML. */
  parse(html: string): Element[];
  /** Updates the elements of the page that have the ids of these. */
  morph(elements: Element[], manner?: Manner): void;
  replace(target: Element, nodes: Node[], manner?: Manner): void;
  /** Updates the children of the target. */
  update(target: Element, nodes: Node[], manner?: Manner): void;
  /** An element whose id is already among its new siblings moves that one, and updates it. */
  insert(target: Element, side: Side, nodes: Node[], manner?: Manner): void;
  remove(target: Element): void;
  /** Copies one attribute, or its absence. */
  copyAttribute(target: Element, source: Element, name: string): void;
}

/** The visit that some HTML answers. Its form then takes the server's values. */
export interface Answer {
  visit: Visit;
  reply: Reply;
}

/** Makes changes in one task. Resolves to the elements that were updated or added, once their scripts have run. */
export type Edit = (work: (editor: Editor) => void, answer?: Answer) => Promise<Element[]>;

/** A request that nobody has asked for: on Back, after a gap in a stream, or on the server's word. */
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

/** The running library, as a plugin sees it. */
export interface Session extends KernelMethods, FeatureMethods, PluginTools {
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
  /** Changes the page with HTML that no visit brought. Comes with the `patch` feature. */
  edit: Edit;
}

/** What a form with errors can be made anew from. */
export interface Draft {
  /** The page on which the form was first shown. */
  url: string;
  /** What had been typed when it was sent. */
  fields: Record<string, FieldValue>;
}

/** What `refresh` and `outdated` add to the record of a history entry's content. */
export interface Provenance extends View {
  /** Set where it shows a form that the server has refused. */
  draft?: Draft;
  /** Set where it is the reply to a POST, which no GET of its address would give. */
  isReceipt?: boolean;
  /** The latest mark of a write or a reset when the content came from the server. */
  since?: number;
}

/** A parsed reply that a visit may come to show. */
export type Candidate = Pick<Incoming, 'reply' | 'document' | 'base'>;

/** What each feature offers the others. Its `start` returns that as `service`. */
export interface Services {
  answers: {
    /** Gives the page another address, on the word of a message. */
    changeAddress(mode: 'push' | 'replace', url: URL): void;
  };
  append: {
    /** Looks for the links that are followed as they come into view. */
    scan(): void;
    /** The cached copy now holds these elements as they stand, so their items must not be added again. */
    forgetAdditions(selectors: string[]): void;
  };
  capture: {
    /** Saves the live DOM of these elements, or of the fragments, into the cached copy. */
    save(selectors?: string[]): void;
  };
  components: {
    /** Whether a component has a bind in it, though it may stand elsewhere itself. */
    isBoundIn(root: Element): boolean;
    /** Takes the visit that the patch answers. */
    beforePatch(visit?: Visit): void;
    afterPatch(roots: Element[], edited: Element[]): void;
  };
  csp: {
    allowsSubmit(): boolean;
    /** The nonce with which an inline script would pass, which may be empty. Nothing where none would. */
    nonceForInline(): string | undefined;
    fits(candidate: Candidate): boolean;
    /** The scripts of a patch that may run, and the nonce that they get. */
    vet(scripts: HTMLScriptElement[], headers?: Headers): { scripts: HTMLScriptElement[]; nonce: string };
  };
  deployment: {
    fits(candidate: Candidate): boolean;
    /** The site has answered a request for something other than a page. */
    noteAnswer(headers: Headers): void;
  };
  dropIn: {
    /** Whether the scripts of this site are known to need a full load. */
    readonly leavesLinks: boolean;
  };
  earlyDisplay: {
    /** Where the page that is arriving may yet bring one of these (`null`) or add to it, resolves on its next part. */
    moreFor(elements: (Element | null)[]): Promise<void> | undefined;
  };
  forms: {
    /** Submits the form for one of its fields, whose directives outrank the form's. */
    submitFor(form: HTMLFormElement, field: Element, event: Event): void;
  };
  frames: {
    /** The address of the page that an open modal lies over, where that has an address of its own. */
    addressBeneath(): URL | undefined;
    /** Whether this link or form lies in a frame, and does not break out of it. */
    isInFrame(element: Element): boolean;
    /** The element has done its job, so its frame starts anew with the next refresh, and its modal closes. */
    dismiss(element: Element): Promise<void>;
  };
  intersect: { scan(): void };
  leftovers: {
    /** More of the page that is shown has arrived. */
    noteServed(fragments: string[], served: Document): void;
  };
  lookahead: {
    /** The reply has come, and no click has asked for it yet. */
    follow(prefetch: Prefetch, reply: Reply): void;
    /** The browser will load the page, whatever it holds. */
    speculate(prefetch: Prefetch): void;
    /** The page may have written to the server. */
    withdraw(): void;
  };
  persist: {
    /** Lets the cached copy of this page outlive a reload. */
    keep(key: string): void;
  };
  prefetch: {
    /** Fetches this link's page ahead: the visitor aims at it, or may do so later. */
    fetchAhead(link: Element, cause: 'hover' | 'ahead', priority?: RequestPriority): void;
    /** The library has begun to fetch this file, which is no write by the page. `done` never rejects. */
    noteRead(url: URL, done: Promise<unknown>): void;
  };
  proximity: { scan(): void };
  refresh: {
    readonly isLoading: boolean;
    /** Resolves to whether the reply was shown. An address that acts, or a POST's, is never asked for. */
    refresh(request: Refresh): Promise<boolean>;
    /** Resolves once each refresh that is due has been shown, given up or has failed. */
    whenTried(): Promise<void>;
    /** The server has answered this submit with a refresh, so its form holds no edits. */
    noteAccepted(visit: Visit): void;
    /** Whether the visit is a refresh in place. */
    isUpdating(visit: Visit): boolean;
    /** The forms with unsent or refused edits, and those that are being sent. */
    editedForms(): HTMLFormElement[];
    /** Selectors of the elements that show the results of those forms which are live searches. */
    resultsOf(forms: HTMLFormElement[]): string[];
  };
  streams: {
    /** Applies the message that a visit was answered with. */
    answer(html: string, answer: Answer): Promise<void>;
  };
  update: {
    /** As `session.edit`, for changes that are part of a visit and so leave the cache alone. */
    edit: Edit;
  };
}

/** What another feature offers, where the build has it and its code has come. */
export function serviceOf<Name extends keyof Services>({ features }: Kernel, name: Name): Services[Name] | undefined {
  return (features.get(name) as { service?: Services[Name] } | undefined)?.service;
}

/** For a feature that is written as a plugin would be. */
export function sessionOf({ boot }: Kernel): Session {
  return boot.session as Session;
}

export function provenanceOf({ view }: Entry): Provenance {
  return view;
}
