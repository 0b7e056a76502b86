import {
  covers,
  fetchPage,
  fragmentsFor,
  isFresh,
  offerToCache,
  wantedFragments,
  type Kernel,
  type Reply,
  type Visit,
  type VisitOptions,
} from '../../../session';
import { listen, referrerPolicyOf } from '../../../shared/dom';
import type { Page } from '../../../shared/page';
import { after, atMost, onAbort } from '../../../shared/timing';
import { keyOf } from '../../../shared/url';
import { serviceOf, type Prefetch } from '../../contract';
import type { Consent } from './consent';
import { watchForWrites } from './invalidation';
import { isWorthPrefetching, type PrefetchRules } from './risky';
import { Writes } from './writes';

const AT_A_TIME = 2;
const NEAR_MS = 10_000;
const AHEAD_MS = 300_000;

/**
 * For each cause of a prefetch, how long its reply counts as fresh. A `click` is a press on a link that nobody vouches
 * for: the click's own request, sent early, which must not be sent again.
 */
const LIFETIMES = { click: NEAR_MS, press: NEAR_MS, hover: NEAR_MS, ahead: AHEAD_MS, reverse: 0 };
type Cause = keyof typeof LIFETIMES;

interface Job extends Prefetch {
  cause: Cause;
  priority?: RequestPriority;
  controller: AbortController;
  /** Nothing where the job was dropped, or its reply is of no use. */
  reply: Promise<Reply | undefined>;
  /** Ends the wait in the queue. Missing once that has happened. */
  release?(): void;
}

/** Fetches pages ahead, a few at a time, and hands a visit the request that is under way for its page. */
export class Prefetcher {
  readonly writes: Writes;
  readonly #kernel: Kernel;
  /** Prefetches that wait, are in flight, or hold a reply that the cache may not keep. */
  readonly #jobs = new Map<string, Job>();
  readonly #rules: PrefetchRules | false;
  readonly #consent: Consent;
  readonly #explained = new Set<string>();
  #inFlight = 0;
  /** From before the page's listeners heard of the last click. */
  #cookieAtClick = '';

  constructor(kernel: Kernel, rules: PrefetchRules | false, consent: Consent) {
    this.#kernel = kernel;
    this.#rules = rules;
    this.#consent = consent;
    this.writes = watchForWrites(kernel, NEAR_MS, (ms) => this.#outdate(ms));
    kernel.use('fetch', (visit, next) => this.#adopt(visit, next));
    kernel.tap('purge', (keys) => this.#clear(keys));
    kernel.tap('end', ({ url }) => {
      // The click may have found the reply in the cache.
      const job = this.#jobs.get(keyOf(url));
      if (job && isPress(job.cause)) this.#forget(job);
    });
    const noteCookie = (): void => {
      if (this.#jobs.size) this.#cookieAtClick = document.cookie;
    };
    listen('click', noteCookie, kernel.signal);
    onAbort(kernel.signal, () => this.#clear());
  }

  /** For a request that the site has not asked for. */
  async prefetchIfHarmless(url: URL, cause: 'hover' | 'press' | 'reverse', link?: Element): Promise<unknown> {
    if (this.#consent.isVouched(link)) return this.prefetch(url, cause, link);
    await this.#kernel.live.sourceSearch;
    const objection = this.#consent.objectionTo(url, cause === 'press');
    if (!objection) return this.prefetch(url, cause === 'press' ? 'click' : cause, link);
    if (cause === 'hover') this.#explain(`${objection}. If your links change nothing, set hover: true`);
  }

  /** Resolves to the page once it is cached, or to nothing where it is not. It never rejects. */
  async prefetch(url: URL, cause: Cause, link?: Element, priority?: RequestPriority): Promise<Page | undefined> {
    const kernel = this.#kernel;
    this.writes.flush();
    const options = kernel.visitOptions.read(link);
    const page = kernel.shown.createPage(url, 'prefetch', fragmentsFor(kernel, options), options.data);
    const copy = kernel.cache.use(page.key, page.fragments);
    if (copy && isFresh(copy)) {
      if (copy.freshUntil && cause === 'ahead') copy.freshUntil = Date.now() + AHEAD_MS;
      return copy.page;
    }

    let job = this.#jobs.get(page.key);
    // An earlier press led to no click, so its reply is an ordinary prefetch by now.
    if (job && isPress(job.cause) && isPress(cause)) job.cause = 'hover';
    if (!job) {
      const isAllowed = this.#rules && isWorthPrefetching(url, link, kernel.directives, this.#rules);
      if (!isAllowed && cause === 'hover') this.#explain('the link, its address or the connection rules it out');
      if (!isAllowed || !this.#isWanted(page, options)) return copy?.page;
      if (!kernel.hooks.emit('prefetch', { page, element: link }, link)) return undefined;
      const prefetch = { page, kind: kernel.kinds.of(options), link, isAimedAt: cause === 'hover' || isPress(cause) };
      job = this.#enqueue(prefetch, cause, priority);
    }
    if (isPress(cause)) this.#start(job);
    this.#advance();
    const reply = await job.reply.catch((error: unknown) => kernel.log.debug(`prefetching ${page.key} failed`, error));
    return reply ? kernel.cache.peek(keyOf(reply.url))?.page : undefined;
  }

  #explain(reason: string): void {
    if (!this.#explained.has(reason)) this.#kernel.log.info(`a hover did not prefetch, as ${reason}`);
    this.#explained.add(reason);
  }

  /** Whether a visit would use the reply, and the page is neither shown nor on its way. */
  #isWanted(page: Page, options: VisitOptions): boolean {
    const kernel = this.#kernel;
    const { cache } = options;
    const skipsCache = cache === false || cache === 'reset' || cache === 'clear';
    if (skipsCache || kernel.kinds.of(options).reads === 'none') return false;
    const current = [location, ...kernel.traffic.visits.map((visit) => visit.url)].map(keyOf);
    return !current.includes(page.key) && kernel.intercepts(page.location);
  }

  /** The reply of the prefetch that has been sent for this visit's page, or else what `ask` gives. */
  async #adopt(visit: Visit, ask: () => Promise<Reply | undefined>): Promise<Reply | undefined> {
    const kernel = this.#kernel;
    const { key } = visit.page;
    const job = this.#jobs.get(key);
    if (!job || visit.options.headers) return ask();
    if (job.release) {
      this.#clear([key]);
      return ask();
    }
    this.#jobs.delete(key);
    const { writes } = kernel.cache;
    // <a href="/" onclick="document.cookie = 'lang=de'"> asks for something else than its press did.
    const isOwnClick = isPress(job.cause) && job.link === visit.element && this.#cookieAtClick === document.cookie;
    const reply = await atMost(Infinity, visit.signal, job.reply.catch(unlessStopped));
    if (reply) reply.isForClick = isOwnClick;
    const fits = reply && covers(reply, job.page.fragments, wantedFragments(kernel, visit));
    return fits && writes === kernel.cache.writes ? reply : ask();
  }

  /** Keeps clicks from using what has been fetched ahead and stays fresh for at most `ms`. Returns the keys. */
  #outdate(ms: number): string[] {
    const sent = [...this.#jobs.values()].filter((job) => !job.release && job.cause !== 'reverse');
    // A poll or a beacon that ends while the button is down is no reason to send a click's request twice.
    const isBeingClicked = ({ cause, link }: Job): boolean => cause === 'click' && !!link?.matches(':active');
    const keys = sent.filter((job) => LIFETIMES[job.cause] <= ms && !isBeingClicked(job)).map((job) => job.page.key);
    this.#clear(keys);
    serviceOf(this.#kernel, 'lookahead')?.withdraw();
    for (const copy of this.#kernel.cache.copies) {
      if (copy.reply.shown || !copy.freshUntil || copy.freshUntil > Date.now() + ms) continue;
      copy.freshUntil = 0;
      copy.expires = 0;
      keys.push(copy.page.key);
    }
    return keys;
  }

  /** Drops the prefetches of the given pages, or all. */
  #clear(keys = [...this.#jobs.keys()]): void {
    for (const key of keys) {
      const job = this.#jobs.get(key);
      if (!job) continue;
      this.#jobs.delete(key);
      job.controller.abort();
      // Only a job that has started ever resolves.
      this.#start(job);
    }
  }

  #enqueue(prefetch: Prefetch, cause: Cause, priority?: RequestPriority): Job {
    let release: (() => void) | undefined;
    const released = new Promise<void>((resolve) => {
      release = resolve;
    });
    const reply: Job['reply'] = released.then(() => this.#run(job));
    const job: Job = { ...prefetch, cause, priority, controller: new AbortController(), reply, release };
    this.#jobs.set(job.page.key, job);
    return job;
  }

  /** Fills the free places: first with the link last aimed at, then the others in order. */
  #advance(): void {
    const jobs = [...this.#jobs.values()];
    const aimedAt = jobs.filter((job) => job.cause === 'hover').reverse();
    for (const job of [...aimedAt, ...jobs]) if (this.#inFlight < AT_A_TIME) this.#start(job);
  }

  #start(job: Job): void {
    if (!job.release) return;
    this.#inFlight++;
    job.release();
    job.release = undefined;
  }

  async #run(job: Job): Promise<Reply | undefined> {
    const kernel = this.#kernel;
    const { page, link, cause, controller, priority = cause === 'click' ? 'auto' : 'low' } = job;
    const { writes } = kernel.cache;
    const lifetime = LIFETIMES[cause];
    let isHeld = false;
    try {
      if (controller.signal.aborted || (link && !link.isConnected && cause === 'ahead')) return undefined;
      if (cause !== 'click') page.headers.Purpose = 'prefetch';
      // By the standard, a request without a window never prompts for a password.
      const init: RequestInit = {
        priority,
        window: null,
        signal: controller.signal,
        referrerPolicy: referrerPolicyOf(link),
      };
      const reply = await fetchPage(kernel, page, { init, isAhead: true }, link);
      if (!reply || isRefusal(reply, cause) || writes !== kernel.cache.writes) return undefined;
      const copy = offerToCache(kernel, page, reply, Date.now() + lifetime);
      isHeld = !copy || !!reply.redirected || isPress(cause);
      const isAwaitingClick = this.#jobs.get(page.key) === job && cause !== 'reverse' && reply.status < 400;
      if (isAwaitingClick) serviceOf(kernel, 'lookahead')?.follow(job, reply);
      return reply;
    } finally {
      if (isHeld) after(Math.min(lifetime, NEAR_MS), kernel.signal, () => this.#forget(job));
      else this.#forget(job);
      this.#inFlight--;
      this.#advance();
    }
  }

  #forget(job: Job): void {
    if (this.#jobs.get(job.page.key) === job) this.#jobs.delete(job.page.key);
  }
}

function isPress(cause: Cause): boolean {
  return cause === 'press' || cause === 'click';
}

/** A server may refuse a prefetch, with an error or with no content, and still answer the click. */
function isRefusal({ status, html }: Reply, cause: Cause): boolean {
  // The server took this for a click. It only remains for the browser to ask for a password.
  if (cause === 'click') return status === 401 || status === 407;
  return status >= 400 || status === 204 || status === 205 || html === '';
}

/** Stopping a full load that the browser had begun also ends each request of the page. */
function unlessStopped(error: Error): undefined {
  if (error.name !== 'AbortError') throw error;
}
