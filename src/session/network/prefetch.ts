import type { Page } from '../../shared/page';
import { after } from '../../shared/timing';
import { keyOf } from '../../shared/url';
import { covers, isFresh } from './cache';
import { readOptions } from '../intent';
import { fragmentsFor } from '../fragments';
import { fetchPage, keep } from './pages';
import { referrerPolicyOf } from './request';
import { isWorthPrefetching } from './risky';
import type { Session } from '../session';
import type { Reply } from '../types';

const AT_A_TIME = 2;
const NEAR_MS = 10_000;
const AHEAD_MS = 300_000;

/** For each cause of a prefetch, how long its reply counts as fresh. */
const LIFETIMES = { press: NEAR_MS, hover: NEAR_MS, ahead: AHEAD_MS, reverse: 0 };
export type Cause = keyof typeof LIFETIMES;

interface Job {
  page: Page;
  cause: Cause;
  link?: Element;
  controller: AbortController;
  /** Nothing where the job was dropped, or its reply is of no use. */
  reply: Promise<Reply | undefined>;
  /** Ends the wait in the queue. Missing once that has happened. */
  release?(): void;
}

/** Fetches pages ahead of the click. */
export class Prefetcher {
  readonly #session: Session;
  /** Prefetches that wait, are in flight, or hold a reply that the cache may not keep. */
  readonly #jobs = new Map<string, Job>();
  #inFlight = 0;

  constructor(session: Session) {
    this.#session = session;
  }

  /** Resolves to the page once it is cached, or to nothing where it is not. It never rejects. */
  async prefetch(url: URL, cause: Cause, link?: Element): Promise<Page | undefined> {
    const session = this.#session;
    const options = readOptions(session.directives, link);
    const page = session.createPage(url, 'prefetch', fragmentsFor(session, options), options.data);
    const copy = session.cache.use(page);
    if (copy && isFresh(copy)) {
      if (copy.awaited) copy.awaited = Math.max(copy.awaited, cause === 'ahead' ? Date.now() + AHEAD_MS : 0);
      return copy.page;
    }

    let job = this.#jobs.get(page.key);
    if (!job) {
      const wouldRefetch = options.hydrate || /false|reset|clear/.test(`${options.cache}`);
      const taken = [location, ...session.traffic.visits.map((visit) => visit.url)].map(keyOf);
      const isWanted = !wouldRefetch && !taken.includes(page.key) && session.takes(url);
      if (!isWanted || !isWorthPrefetching(url, link, session.directives)) return copy?.page;
      if (!session.hooks.emit('prefetch', { page, element: link }, link)) return;
      job = this.#enqueue(page, cause, link);
    }
    if (cause === 'press') this.#start(job);
    this.#advance();
    const reply = await job.reply.catch((error: unknown) => session.log.debug(`prefetching ${page.key} failed`, error));
    return reply ? session.cache.peek(keyOf(reply.url))?.page : undefined;
  }

  /** Hands a visit the prefetch of its page, if one has been sent. It resolves to nothing where the visit must ask again. */
  adopt({ key, fragments }: Page): Promise<Reply | undefined> | undefined {
    const job = this.#jobs.get(key);
    if (!job || job.release) return void this.clear([key]);
    this.#jobs.delete(key);
    return job.reply.then((reply) => (reply && covers(reply, job.page.fragments, fragments) ? reply : undefined));
  }

  /** Drops the prefetches of the given pages, or all. */
  clear(keys = [...this.#jobs.keys()]): void {
    for (const key of keys) {
      const job = this.#jobs.get(key);
      this.#jobs.delete(key);
      job?.controller.abort();
      if (job) this.#start(job);
    }
  }

  #enqueue(page: Page, cause: Cause, link?: Element): Job {
    const job = { page, cause, link, controller: new AbortController() } as Job;
    job.reply = new Promise<void>((release) => (job.release = release)).then(() => this.#run(job));
    this.#jobs.set(page.key, job);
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
    const session = this.#session;
    const { page, link, controller } = job;
    const { writes } = session.cache;
    const lifetime = LIFETIMES[job.cause];
    const forget = (): unknown => this.#jobs.get(page.key) === job && this.#jobs.delete(page.key);
    let isHeld = false;
    try {
      if (controller.signal.aborted || (link && !link.isConnected && job.cause === 'ahead')) return;
      page.headers.Purpose = 'prefetch';
      const init: RequestInit = { priority: 'low', signal: controller.signal, referrerPolicy: referrerPolicyOf(link) };
      const reply = await fetchPage(session, page, { method: 'GET', init }, link);
      // A server may refuse a prefetch and still answer the click.
      if (!reply || reply.status >= 400 || writes !== session.cache.writes) return;
      isHeld = !keep(session, page, reply, Date.now() + lifetime) || !!reply.redirected;
      return reply;
    } finally {
      if (isHeld) after(Math.min(lifetime, NEAR_MS), session.signal, forget);
      else forget();
      this.#inFlight--;
      this.#advance();
    }
  }
}
