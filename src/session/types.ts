import type { Field, FieldValue } from '../morph/fields';
import type { Pair } from '../morph/fragments';
import type { Morphed } from '../shared/morphed';
import type { Page } from '../shared/page';

/** What a link's directives can say, for code. */
export interface VisitOptions {
  /** Fragments for this visit, instead of the configured ones. */
  target?: string | string[];
  /** Fragments to use where the reply was redirected. */
  targetRedirect?: string | string[];
  /** `true` replaces the history entry. A list names fragments in addition to the configured ones. */
  replace?: boolean | string | string[];
  /** Adds the reply's children: a selector, or `[from, to]` pairs. */
  append?: string | (string | [from: string, to: string])[];
  prepend?: string | (string | [from: string, to: string])[];
  /** Morphs these in place (`!selector` preserves). An empty list means the fragments. */
  hydrate?: string | string[];
  history?: 'push' | 'replace' | boolean;
  /** Where to scroll to, or `false` to stay. */
  scroll?: number | false;
  position?: { x?: number; y?: number };
  /** Milliseconds before the progress bar shows, or `false`. */
  progress?: number | false;
  cache?: false | 'reset' | 'clear' | 'update' | 'restore';
  data?: Record<string, unknown>;
  method?: string;
  body?: BodyInit;
  headers?: Record<string, string>;
}

/** A wish to go somewhere or to update the page. */
export interface Intent {
  url: URL;
  options: VisitOptions;
  type?: Page['type'];
  /** The link, form or field that it came from. */
  element?: Element;
  /** The form that is sent, also where it is only a draft. */
  form?: HTMLFormElement;
  submitter?: HTMLElement;
  event?: Event;
  /** Shows no sign of loading: the visitor did not ask for it. */
  quiet?: boolean;
  /** Edits the two documents before the swap, and may give further options. */
  edit?(current: Document, fetched: Document): VisitOptions | void;
}

/** Items that were added to a page, as Back needs to know them. */
export interface Addition {
  url: string;
  side: 'append' | 'prepend';
  pairs: [from: string, to: string][];
  /** The id of the link that leads to the items after these. */
  link?: string;
}

export interface PageRequest {
  url: URL;
  method: string;
  body?: BodyInit;
  headers: Record<string, string>;
  /** The selectors that the reply is wanted for. */
  fragments: string[];
  /** Anything else to pass to `fetch`. */
  init: RequestInit;
}

export interface Reply {
  /** The address after redirects, without a hash. */
  url: URL;
  status: number;
  headers: Headers;
  redirected?: boolean;
  /** The decoded page. Missing where the reply is no page that we can show. */
  html?: string;
  encoding?: string;
  /** The page's length in bytes. */
  size?: number;
  /** The content of a reply that is no page: to an unsafe request, or JSON that was asked for. */
  file?: Blob;
  /** Set once the reply has been shown, and is no longer news. */
  shown?: boolean;
}

/** One navigation or update, from intent to end. */
export interface Visit extends Intent {
  readonly page: Page;
  /** The page that was being shown when the visit began. */
  readonly from: Page;
  /** Aborts when a newer visit takes over, or on `disconnect`. */
  readonly signal: AbortSignal;
  readonly direction: 'forward' | 'back';
  readonly method: string;
  /** Whether the visit updates the current page rather than leaving it. */
  inPlace: boolean;
  history: 'push' | 'replace' | false;
  /** The parsed reply, from `before-swap` on. */
  document?: Document;
  /** Each live fragment with the one that it is to become, once the visit is prepared. */
  pairs?: Pair[];
  /** Set where an outdated copy is shown, to be revalidated at once. */
  isStale?: boolean;
  /** What the form's fields held when it was submitted. */
  readonly submitted: Map<Field, FieldValue>;
}

/**
 * What loading a visit gives: a reply, an early end, or a function that draws
 * the page by itself once the history entry has been written.
 */
export type Loaded = Reply | 'cancelled' | 'stayed' | 'handed-over' | { render(): unknown };

/** The steps that plugins can wrap, each with its input and its result. */
export interface Steps {
  /** Cache or network, once per visit. */
  load: [Visit, Loaded];
  /** Each request for a page, prefetches too. */
  request: [PageRequest, Reply];
  /** The one task in which history, head, fragments and scroll change. */
  commit: [Visit, void];
}

/** What a commit leaves for the activation to finish. */
export interface Committed {
  /** The elements whose content changed. */
  roots: Element[];
  /** Whatever is still to be drawn before scripts run. It may return a promise. */
  draw?(): unknown;
  /** Whatever must wait until scripts and components have run. */
  settle?(): void;
}

/** What the pipeline asks of components. */
export interface Mounts {
  hold(): void;
  flush(morphed?: Morphed): void;
  mergeSelectors(): string[];
  prune(keep: (pageKey: string) => boolean): void;
  reset(): void;
}
