// Where features and plugins join the kernel: steps that they wrap, and moments that they listen for.
import type { Pair } from '../morph/fragments';
import type { Page } from '../shared/page';
import type { Committed, Incoming, Intent, Loaded, PageRequest, Plan, Reply, Visit } from './types';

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
  scripts: [{ visit: Visit; plan: Plan; committed: Committed }, boolean];
}

/** The arguments of each moment. The kernel waits for a listener's promise where the comment says so. */
export interface Moments {
  /** The first page's own HTML was found in the browser's cache, when asked for with this `Accept` header. */
  source: [source: Document, reply: Reply, accept: string];
  /** The document is to show the current history entry again. Waits. */
  rebuild: [target: Document, signal: AbortSignal];

  /** The visit has been admitted. `waiting` aborts when it stops showing that it waits. */
  begin: [visit: Visit, waiting: AbortSignal];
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
  afterScripts: [visit: Visit];
  /** Scripts have run and focus has moved. */
  activated: [visit: Visit];
  /** The visit is over, whatever its outcome. */
  end: [visit: Visit];

  /** The page may have new elements or another address: after a feature's start, a visit, a patch or a jump. */
  scan: [];
  /** These copies have entered or left the cache. */
  cacheChange: [keys: string[]];
  /** These pages, or all, are outdated. */
  purge: [keys?: string[]];
  /** An unsafe request has begun. `answered` resolves when it is over, however it ends. */
  write: [answered: Promise<unknown>];
  /** The server sent `X-SPX-Reset`: forget the visitor. */
  reset: [];
}
