import {
  fetchPage,
  fragmentsFor,
  isFresh,
  offerToCache,
  type Kernel,
  type Reply,
  type VisitOptions,
} from '../../../session';
import { referrerPolicyOf } from '../../../shared/dom';
import type { Page } from '../../../shared/page';
import { hasNoContent } from '../../../shared/status';
import { after, onAbort } from '../../../shared/timing';
import { keyOf } from '../../../shared/url';
import { serviceOf } from '../../contract';
import { adoptPrefetches } from './adoption';
import type { Consent } from './consent';
import { watchForWrites } from './invalidation';
import { isPress, Jobs, LIFETIMES, NEAR_MS, type Cause, type Job } from './jobs';
import { isWorthPrefetching, type PrefetchRules } from './risky';
import { Writes } from './writes';

/** Decides which pages are fetched ahead, and fetches them. */
export class Prefetcher {
  readonly writes: Writes;
  readonly #kernel: Kernel;
  readonly #jobs = new Jobs();
  readonly #rules: PrefetchRules | false;
  readonly #consent: Consent;
  readonly #explained = new Set<string>();

  constructor(kernel: Kernel, rules: PrefetchRules | false, consent: Consent) {
    this.#kernel = kernel;
    this.#rules = rules;
    this.#consent = consent;
    this.writes = watchForWrites(kernel, this.#jobs);
    adoptPrefetches(kernel, this.#jobs);
    kernel.tap('purge', (keys) => this.#jobs.abort(keys));
    onAbort(kernel.signal, () => this.#jobs.abort());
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
      if (copy.freshUntil && cause === 'ahead') copy.freshUntil = Date.now() + LIFETIMES.ahead;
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
      if (serviceOf(kernel, 'dropIn')?.leavesLinks) {
        if (cause !== 'click') serviceOf(kernel, 'lookahead')?.speculate(prefetch);
        return undefined;
      }
      job = this.#jobs.add({ ...prefetch, cause, priority }, (added) => this.#run(added));
    }
    if (isPress(cause)) this.#jobs.start(job);
    this.#jobs.advance();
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
      if (isHeld) after(Math.min(lifetime, NEAR_MS), kernel.signal, () => this.#jobs.forget(job));
      else this.#jobs.forget(job);
    }
  }
}

/** A server may refuse a prefetch, with an error or with no content, and still answer the click. */
function isRefusal({ status, html }: Reply, cause: Cause): boolean {
  // The server took this for a click. It only remains for the browser to ask for a password.
  if (cause === 'click') return status === 401 || status === 407;
  return status >= 400 || hasNoContent(status) || html === '';
}
