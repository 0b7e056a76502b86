import type { Engine } from '../morph/engine';
import type { Boot, Library } from '../session';
import { Chains } from '../shared/chain';
import type { Config, TrustedPolicy } from '../shared/config';
import type { Directives } from '../shared/directives';
import { listen } from '../shared/dom';
import type { Hooks } from '../shared/hooks';
import { createLog, type Log } from '../shared/log';
import type { Page } from '../shared/page';
import { onAbort, whenReady } from '../shared/timing';
import { keyOf } from '../shared/url';
import type { Plugin, Session } from './api';
import { LoadedPage } from './first-page';
import { holdEarlyEvents } from './holds';
import { Loader, type Catalog } from './loader';
import { createSession } from './session';
import { loadOnIntent, loadWhenIdle } from './signs';

export interface Parts extends Pick<Boot, 'library' | 'config' | 'hooks'> {
  catalog: Catalog;
  plugins: Plugin[];
  Directives: typeof Directives;
  extendPage?(page: Page, boot: Boot): void;
  /** Whether a session has run in this document before. */
  hasRun: boolean;
}

/** One session, from `spx()` to `disconnect()`. */
export class Connection implements Boot {
  readonly library: Library;
  readonly config: Config;
  readonly hooks: Hooks;
  readonly policy: TrustedPolicy;
  readonly log: Log;
  readonly directives: Directives;
  readonly first: LoadedPage;
  readonly features: Loader;
  readonly session: Session;
  /** Resolves once `connect` has fired. */
  readonly connected: Promise<Session>;
  readonly plugins: Plugin[];
  readonly early = new Map<string, unknown>();
  readonly steps = new Chains(() => this.features.kernel?.features.rank() ?? this.features.list.length);
  readonly engines: Engine[] = [];
  readonly scrolled = new Set<Element>();
  readonly popStateListeners: Boot['popStateListeners'] = [];
  readonly #controller = new AbortController();
  readonly signal = this.#controller.signal;
  readonly #parts: Parts;

  constructor(parts: Parts) {
    const { config, catalog } = parts;
    this.#parts = parts;
    this.config = config;
    this.hooks = parts.hooks;
    this.plugins = parts.plugins;
    this.library = parts.library;
    this.policy = parts.library.policy;
    this.log = createLog(config.logLevel);
    this.directives = new parts.Directives(config.schema, this.log);
    this.first = new LoadedPage(parts.hasRun);
    const ready = this.#whenReady(() => this.first.takeStock(config, this.directives));
    const ended = new Promise<void>((resolve) => onAbort(this.signal, resolve));
    this.features = new Loader(this, catalog, Promise.race([ready, ended]));
    this.session = createSession(this);
    this.extendPage(this.first.page);
    try {
      for (const feature of catalog.features) this.early.set(feature.name, feature.begin?.(this, config));
    } catch (error) {
      this.disconnect();
      throw error;
    }
    this.#listen();
    this.connected = this.#whenReady(() => this.#connect()).then(() => this.session);
  }

  get page(): Page {
    return this.features.kernel?.shown.page ?? this.first.page;
  }

  extendPage(page: Page): Page {
    this.#parts.extendPage?.(page, this);
    return page;
  }

  disconnect(): void {
    this.#controller.abort();
  }

  #whenReady(work: () => unknown): Promise<unknown> {
    return new Promise((resolve) => whenReady(this.signal, () => resolve(work())));
  }

  #listen(): void {
    const { features, signal } = this;
    const noteScroll = ({ target }: Event): void => {
      if (target instanceof Element) this.scrolled.add(target);
    };
    listen('scroll', noteScroll, signal);
    listen('popstate', (event) => this.#onPopState(event), signal);
    holdEarlyEvents(this);
    loadOnIntent(features, signal);
  }

  async #connect(): Promise<void> {
    const { features, hooks, signal } = this;
    if (DEVELOPMENT) warnOfClasses(this);
    const hasPlugins = this.plugins.length > 0;
    // A page that was come back to has its fields and scroll position to restore.
    const loading = (hasPlugins || this.first.isReturn) && features.ensure();
    if (!loading) loadWhenIdle(features, signal);
    // Plugins need the kernel, and start before `connect`.
    if (hasPlugins) await loading;
    if (signal.aborted) return;
    hooks.emit('connect', { page: this.page });
    hooks.emit('page-load', { page: this.page });
  }

  #onPopState(event: PopStateEvent): void {
    for (const listener of this.popStateListeners) listener(event);
    // After a reload, Back may lead to an entry that a visit made. Without the kernel only the browser can show it.
    if (!this.features.kernel && event.state?.spx && keyOf(location) !== this.page.key) location.reload();
  }
}

/** `fragments` takes ids, so `.name` stands for an id that starts with a dot. */
function warnOfClasses({ config, log }: Boot): void {
  const mistaken = config.fragments.find((each) => each.startsWith('#\\.') && !document.querySelector(each));
  if (mistaken) log.warn(`option "fragments" takes ids: put "${mistaken.slice(2)}" in "targets"`);
}
