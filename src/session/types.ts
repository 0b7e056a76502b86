import type { FieldValues } from '../morph/fields';
import type { Pair } from '../morph/fragments';
import type { HeadChange } from '../morph/head';
import type { Page, PageType } from '../shared/page';

declare global {
  /** Each feature adds its options of a visit here, in its own manifest. */
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface SpxVisitOptions {}
}

/** What a link's directives can say, for code. */
export interface VisitOptions extends SpxVisitOptions {
  /** Fragments for this visit, instead of the configured ones. */
  target?: string | string[];
  /** Fragments to use where the reply was redirected. */
  targetRedirect?: string | string[];
  /** `true` replaces the history entry. A list names fragments in addition to the configured ones. */
  replace?: boolean | string | string[];
  history?: 'push' | 'replace' | boolean;
  /** `false` leaves the head as it is, but for the title. */
  head?: boolean;
  /** Where to scroll to, or `false` to stay. */
  scroll?: number | false;
  position?: { x?: number; y?: number };
  cache?: false | 'reset' | 'clear' | 'update' | 'restore';
  data?: Record<string, unknown>;
  method?: string;
  body?: BodyInit;
  headers?: Record<string, string>;
}

/** A request to go somewhere or to update the page. */
export interface Intent {
  url: URL;
  options: VisitOptions;
  type?: PageType;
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

/** All that differs between one kind of visit and another. */
export interface Kind {
  name: PageType;
  /** Whether these options ask for this kind, whatever the type of the intent. */
  isAskedFor?(options: VisitOptions): boolean;
  /** Whether it updates the current page rather than leaving it. */
  inPlace: boolean;
  /** Which newer visits abort it. An unsafe visit in place gives way to nothing. */
  givesWayTo: 'navigation' | 'same-fragments' | 'nothing';
  /** Which copies in the cache it may show. */
  reads: 'fresh' | 'any' | 'none';
  /** Whether its reply goes into the cache. */
  cachesReply: boolean;
  /** Whether it adds a history entry where its options do not say. */
  addsEntry: boolean;
  followsHead: boolean;
  /** What becomes of a GET whose reply cannot be shown. */
  onFailure: 'hand-over' | 'stay';
  /** Whether the server must not cut its reply down to the fragments. */
  needsWholeReply?: boolean;
  /** Whether the matches of a selector pair up by id rather than in order. */
  pairsById?: boolean;
  /** The selectors that it changes, where they are not the usual ones. */
  fragmentsFor?(options: VisitOptions): string[];
  /** The fragment for want of which the reply cannot be shown, if any. */
  findMissing(fragments: string[], next: Document): string | undefined;
  /** Changes the page, within one task. */
  commit(visit: Visit, plan: Plan): Committed;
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
  /** @internal Set where no visit has asked for it yet. */
  isAhead?: boolean;
  /** Sends it in place of the browser's `fetch`. */
  fetch?(url: URL, init: RequestInit): Promise<Response>;
  /** @internal Reads the body, where more than a page is wanted of it. */
  read?(response: Response): Promise<Partial<Reply>>;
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
  /** The content of a reply that is no page: to an unsafe request, a download, or JSON that was asked for. */
  file?: Blob;
  /** Set once the reply has been shown, and is no longer news. */
  shown?: boolean;
  /** Set where `html` is only the top of a page that is still arriving. */
  isUnfinished?: boolean;
  /** @internal Set while a click is given the reply that its own press asked for. */
  isForClick?: boolean;
  /** @internal Why the reply to an unsafe request was left unread, if so. */
  unread?: string;
  /** @internal Set where a submit was redirected to a page that would say something else if asked for again. */
  isUnrepeatable?: boolean;
}

/** One navigation or update, from intent to end. */
export interface Visit extends Intent {
  readonly page: Page;
  /** The page that was being shown when the visit began. */
  readonly from: Page;
  /** Aborts when a newer visit takes over, or on `disconnect`. */
  readonly signal: AbortSignal;
  /** @internal Aborts when the visit is over, whatever its outcome. */
  readonly ended: AbortSignal;
  readonly direction: 'forward' | 'back';
  readonly method: string;
  /** Whether the visit updates the current page rather than leaving it. */
  readonly inPlace: boolean;
  readonly type: PageType;
  history: 'push' | 'replace' | false;
  /** The parsed reply, from `before-swap` on. */
  document?: Document;
  /** Each live fragment with the one that it is to become, once the visit is prepared. */
  pairs?: Pair[];
  /** Set where an outdated copy is shown, to be revalidated at once. */
  isStale?: boolean;
  /** @internal Whether its reply has had the visitor forgotten. */
  isReset?: boolean;
  /** What the form's fields held when it was submitted. */
  readonly submitted: FieldValues;
  /** @internal */
  readonly kind: Kind;
  /** @internal The one way in which its kind changes: it then leaves the page, and changes the usual fragments. */
  becomeNavigation(): void;
  /** @internal Set once the page's `beforeunload` listeners have been asked. */
  hasAskedPage?: boolean;
  /** @internal Whether the request may change something on the server, and so is never aborted or repeated. */
  readonly isUnsafe: boolean;
  /** @internal Whether it follows Back or Forward, so that the address has changed already. */
  readonly isTraversal: boolean;
}

/**
 * What loading a visit gives: a reply, an early end, or a function that draws
 * the page by itself once the history entry has been written.
 */
export type Loaded = Reply | 'cancelled' | 'stayed' | 'handed-over' | { render(): unknown };

/** A parsed reply on its way into the page. */
export interface Incoming {
  reply: Reply;
  html: string;
  document: Document;
  /** What its relative addresses resolve against. */
  base: string;
  /** The elements of `document` that will be shown. */
  fragments: Element[];
  /** Whether it is a whole page, whose head counts. */
  followsHead: boolean;
  /** Hands a GET over. The reply to a POST is shown as well as it can be, and the next visit makes up for it. */
  needFullLoad(reason: string): void;
}

/** Everything that the commit will put into the page. */
export interface Plan {
  /** Missing where a plugin draws the page by itself, with `render`. */
  incoming?: Incoming;
  render?(): unknown;
  head?: HeadChange;
  /** Elements marked `spx-track` that the page does not have yet. */
  tracked: Element[];
  /** The scripts that are to run, if the morph inserts them. */
  scripts: HTMLScriptElement[];
  /** What those of them that have a nonce get in its place. */
  nonce?: string;
  /** The reply's audio and video. */
  media: HTMLMediaElement[];
  /** Whether this fragment of the reply must get new elements throughout, though it has no script to run. */
  startsAfresh?(fragment: Element): boolean;
  /** Why the visit after this one must be a full load, if so. */
  needsFullLoad?: string;
}

/** What a commit leaves for the activation to finish. */
export interface Committed {
  /** The elements whose content changed. */
  roots: Element[];
  /** Whether they were swapped as for another page, rather than updated. */
  isSwap?: boolean;
  /** Whether the window jumped to the top of the page, which takes no layout. */
  isAtTop?: boolean;
  /** What a plugin's `render` returned. Scripts wait for it. */
  drawing?: unknown;
  /** Whatever must wait until scripts have run. */
  settle?(): void;
}
