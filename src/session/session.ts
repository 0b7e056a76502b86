import type { Base } from '../morph/base';
import type { Head } from '../morph/head';
import type { Parser } from '../morph/parse';
import type { Scripts } from '../morph/scripts';
import { Chain } from '../shared/chain';
import type { Config } from '../shared/config';
import { Directives } from '../shared/directives';
import type { Hooks } from '../shared/hooks';
import { createLog, type Log } from '../shared/log';
import type { Morphed } from '../shared/morphed';
import { onNavigate } from '../shared/navigation';
import type { Page } from '../shared/page';
import { onAbort } from '../shared/timing';
import { isLocal, keyOf, matchesUrl } from '../shared/url';
import { Cache } from './network/cache';
import type { Deployment } from './page/deployment';
import type { Documents } from './page/documents';
import { History, type Traversal } from './history/history';
import { fragmentsFor } from './fragments';
import { Prefetcher } from './network/prefetch';
import { createSaver } from './history/restore';
import { Scrolled } from './page/scroll';
import { Traffic } from './traffic';
import type { Mounts, Reply, Steps } from './types';

/** How many pages keep their visit count, and how many keep their components without being cached. */
const COUNTED_PAGES = 500;
const RECENT_PAGES = 10;

export interface SessionParts {
  config: Config;
  hooks: Hooks;
  parser: Parser;
  /** Aborts on `disconnect`. */
  signal: AbortSignal;
  /** Whether the history entry may be known: after a reload, a traversal or a `disconnect`. */
  isReturn: boolean;
  onMove(traversal?: Traversal): void;
}

/** All the state between `spx()` and `disconnect()`. Each step of a visit is a function that takes it. */
export class Session {
  readonly config: Config;
  readonly hooks: Hooks;
  readonly parser: Parser;
  readonly signal: AbortSignal;
  readonly log: Log;
  readonly directives: Directives;
  readonly cache: Cache;
  readonly history: History;
  readonly traffic: Traffic;
  readonly scrolled: Scrolled;
  readonly prefetcher = new Prefetcher(this);
  readonly steps: { [Name in keyof Steps]: Chain<Steps[Name][0], Steps[Name][1]> } = {
    load: new Chain(),
    request: new Chain(),
    commit: new Chain(),
  };

  // These need the DOM, so `adoptFirstPage` and `connect` set them.
  declare base: Base;
  declare head: Head;
  declare scripts: Scripts;
  declare documents: Documents;
  declare deployment: Deployment;
  declare components: Mounts;
  /** Called after each morph, for observers to look for new links. */
  declare onMorph: () => void;
  declare announce: (text: string) => void;
  declare referrerRule: string;
  /** Resolves once the first page's own HTML has been looked for. */
  declare prepared: Promise<unknown>;

  page: Page;
  /** The encoding of the page that is shown, where a visit brought it. */
  encoding?: string;
  /** The last morph, until components have been told of it. */
  unflushed?: Morphed;
  /** The reply that is shown, while it may be cached again. */
  reply?: Reply;
  /** When the browser last began a navigation of its own. */
  fullLoadBegan = -Infinity;
  paused = false;
  /** Why the next visit must be a full load, if so. */
  needsFullLoad?: string;
  #view = new AbortController();
  readonly #visits = new Map<string, number>();

  constructor({ config, hooks, parser, signal, isReturn, onMove }: SessionParts) {
    this.config = config;
    this.hooks = hooks;
    this.parser = parser;
    this.signal = signal;
    this.log = createLog(config.logLevel);
    this.directives = new Directives(config.schema, this.log);
    this.cache = new Cache(config, (url) => this.createPage(url, 'visit', []));
    this.history = new History({ signal, onMove, save: createSaver(this.directives, signal) }, isReturn);
    this.traffic = new Traffic(config, this.directives);
    this.scrolled = new Scrolled(signal);
    this.page = this.createPage(new URL(location.href), 'initial');
    onNavigate(({ destination, downloadRequest }) => {
      const isLoad = !destination.sameDocument && downloadRequest === null && /^http/.test(destination.url);
      this.fullLoadBegan = isLoad ? performance.now() : -Infinity;
      // What `pagehide` stores may reach the next document too late, where that runs in another process.
      if (isLoad) this.history.save(true);
    }, signal);
    onAbort(signal, () => {
      this.traffic.abort(() => true);
      this.prefetcher.clear();
      this.#view.abort();
    });
  }

  /** Aborts when the page that is shown is left. */
  get viewSignal(): AbortSignal {
    return this.#view.signal;
  }

  createPage(url: URL, type: Page['type'], fragments = fragmentsFor(this), data = {}): Page {
    const key = keyOf(url);
    return {
      key,
      location: url,
      type,
      fragments,
      data,
      title: '',
      status: 0,
      visits: this.#visits.get(key) ?? 0,
      headers: {},
    };
  }

  /** Makes this the page that is shown. */
  show(page: Page): void {
    this.#view.abort();
    this.#view = new AbortController();
    this.page = page;
    page.visits = (this.#visits.get(page.key) ?? 0) + 1;
    this.#visits.delete(page.key);
    this.#visits.set(page.key, page.visits);
    if (this.#visits.size > COUNTED_PAGES) this.#visits.delete(this.#visits.keys().next().value!);
    const cached = this.cache.peek(page.key)?.page;
    if (cached) cached.visits = page.visits;
  }

  /** Follows a change of address that loaded nothing. */
  relocate(): void {
    Object.assign(this.page, { key: keyOf(location), location: new URL(location.href), title: document.title });
  }

  /** Tells components of the last morph, unless they know. */
  flushComponents(): void {
    const morphed = this.unflushed;
    this.unflushed = undefined;
    if (morphed) this.components.flush(morphed);
  }

  /** Drops the component instances of pages that are neither cached nor recent. */
  pruneComponents(): void {
    const recent = [...this.#visits.keys()].slice(-RECENT_PAGES);
    this.components.prune((key) => recent.includes(key) || !!this.cache.peek(key));
  }

  /** Whether a visit to this address is ours rather than the browser's. */
  takes(url: URL): boolean {
    const isIgnored = this.config.ignore.some((rule) => matchesUrl(rule, url));
    return isLocal(url) && !isIgnored && !this.paused && !this.signal.aborted;
  }

  /** Forgets the given pages, or all. */
  purge(keys?: string[]): void {
    this.history.entries.purged = true;
    this.cache.clear(keys);
    this.prefetcher.clear(keys);
  }

  /** Runs an unsafe request. No reply from before its end is used again. */
  async unsafely<T>(request: () => Promise<T>): Promise<T> {
    const invalidate = (): void => {
      this.cache.writes++;
      this.reply = undefined;
      this.purge();
    };
    invalidate();
    return request().finally(invalidate);
  }

  /** Acts on `X-SPX-Reset`. */
  forgetVisitor(): void {
    this.purge();
    this.history.entries.forgetInput();
    this.components.hold();
    this.components.reset();
    this.components.flush();
  }
}
