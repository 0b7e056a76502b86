// Where features and plugins join the kernel: steps that they wrap, and moments that they listen for.
import type { Pair } from '../morph/fragments';
import type { Page } from '../shared/page';
import type { Traversal } from './history/history';
import type { ParseJob } from './page/documents';
import type { Committed, Incoming, Intent, Loaded, PageRequest, Plan, Reply, Visit, VisitOptions } from './types';

/** The steps that plugins can wrap, each with its input and its result. */
export interface Steps {
  /** All that follows from an intent, whose options may be edited. */
  navigate: [Intent, Page];
  /** Cache or network, once per visit. */
  load: [Visit, Loaded];
  /** Each request for a page, prefetches too. */
  request: [PageRequest, Reply];
  /** The one task in which history, head, fragments and scroll change. */
  commit: [Visit, void];
}

/** The steps that features can wrap. */
export interface KernelSteps extends Steps {
  /** Within `load`: the cache, and else `fetch`. Nothing means that a listener cancelled. */
  find: [Visit, Reply | undefined];
  /** Within `find`: the network. */
  fetch: [Visit, Reply | undefined];
  /** Deciding on a reply, and preparing it. Nothing means that the page stays. */
  plan: [{ visit: Visit; reply: Reply }, Plan | undefined];
  /** The running of a visit's scripts. The result says whether a full load is now under way. */
  scripts: [{ visit: Visit; plan: Plan }, boolean];
}

/** The arguments of each moment. The kernel waits for a listener's promise where the comment says so. */
export interface Moments {
  /** The DOM is ready, and nothing has touched it. */
  ready: [];
  /** The plugins have started, and `connect` is about to fire. */
  started: [];
  /** The first page's own HTML was found in the browser's cache, when asked for with this `Accept` header. */
  source: [source: Document, reply: Reply, accept: string];
  /** The first page came by a reload or a return to the site. */
  resume: [];
  /** The document is to show the current history entry again. Waits. */
  rebuild: [target: Document, signal: AbortSignal];

  /** The record of a page has been made, and no listener has seen it. The first is made before any feature starts. */
  page: [page: Page];
  /** Options that code gave for a visit are about to be checked. */
  options: [options: VisitOptions];
  /** A link is about to be followed. Its options may be edited. */
  follow: [link: Element, options: VisitOptions];
  /** The visit has been admitted. `waiting` aborts when it stops showing that it waits. */
  begin: [visit: Visit, waiting: AbortSignal];
  /** The reply to an unsafe request is no page. */
  file: [file: Blob, reply: Reply];
  beforeParse: [job: ParseJob];
  parsed: [parsed: Document, reply: Reply];
  /** Whether the reply fits this document. Nothing has been loaded for it yet. */
  check: [visit: Visit, incoming: Incoming];
  /** The plan is made, and may be edited. */
  prepare: [visit: Visit, incoming: Incoming, plan: Plan];
  beforeMorph: [visit: Visit, plan: Plan];
  /** The page that is shown is about to give way to another. */
  leave: [visit: Visit, pairs: Pair[]];
  /** History and the head are those of the next page, and its fragments are about to go in. */
  beforeSwap: [visit: Visit];
  afterMorph: [visit: Visit, plan: Plan, committed: Committed];
  /** A page that was committed before it was whole is about to get more of its content. */
  beforeGrow: [visit: Visit, incoming: Incoming];
  /** Waits. */
  beforeScripts: [visit: Visit, committed: Committed];
  afterScripts: [visit: Visit];
  /** Scripts have run and focus has moved. */
  activated: [visit: Visit];
  /** The visit is over, whatever its outcome. */
  end: [visit: Visit];

  /** The page may have new elements: after the start, and after each visit. */
  scan: [];
  /** Back, Forward or, without a traversal, a jump to a hash. */
  move: [traversal?: Traversal];
  /** The address changed without a visit. */
  relocate: [];
  /** Every request of the page is about to be stopped, along with a load that the browser had begun. */
  stop: [];
  /** These copies have entered or left the cache. */
  cacheChange: [keys: string[]];
  /** These pages, or all, are outdated. */
  purge: [keys?: string[]];
  /** An unsafe request has begun. `answered` resolves when it is over, however it ends. */
  write: [answered: Promise<unknown>];
  /** The server sent `X-SPX-Reset`: forget the visitor. */
  reset: [];
}
