import type { Loaded, Page, Session, Visit } from '../index';
import { atMost } from '../shared/timing';
import { isAnchor, keyOf } from '../shared/url';
import { hrefOf, locate } from './address';
import { dispatch, once, type Decision } from './dispatch';
import { mayLeave } from './guards';
import { layersFor, type Route, type Table } from './table';
import { Trail, type Entry } from './trail';
import type { Move, RouterOptions, RouteVisitOptions } from './types';

/** As many as browsers follow. */
const MAX_REDIRECTS = 20;

/** A router at work in one session. */
export class Routing {
  readonly #session: Session;
  readonly #table: Table;
  readonly #options: RouterOptions;
  readonly #trail: Trail;
  readonly #patience: number;
  /** The entries that visits under way will write. */
  readonly #coming = new WeakMap<Page, Entry>();
  /** The key that each visit asked for, which a server's redirect may change. */
  readonly #asked = new WeakMap<Page, string>();
  /** How many redirects have carried a state along. */
  readonly #redirects = new WeakMap<object, number>();
  #arrival?: AbortController;

  constructor(session: Session, table: Table, options: RouterOptions) {
    this.#session = session;
    this.#table = table;
    this.#options = options;
    this.#trail = new Trail(session);
    this.#patience = session.config.timeout || Infinity;

    const isRedirected = (page: Page): boolean => (this.#asked.get(page) ?? page.key) !== page.key;

    session.use('load', (visit, next) => this.#load(visit, next));
    session.on('prefetch', (page, link) => !this.#has(['view', 'controller'], page.location, link));
    session.on('after-swap', (page) => {
      const entry = this.#coming.get(page);
      // The routes of the link's classes have had their turn.
      if (entry) this.#trail.show(isRedirected(page) ? { ...entry, classes: [] } : entry);
    });
    session.on('page-load', (page) => {
      if (options.hash || page.type === 'initial' || isRedirected(page))
        void this.arrive(page.type, this.#trail.shown, this.#redirects.get(page.data));
    });
    // Unlike `hashchange`, this comes at once, and so once for each entry.
    if (options.hash) addEventListener('popstate', () => this.#onHashMove(), { signal: session.signal });
  }

  async visit(to: string | URL, { state = {}, replace }: RouteVisitOptions, redirects = 0): Promise<void> {
    const url = new URL(hrefOf(to, this.#options), document.baseURI);
    const data = { ...state };
    this.#redirects.set(data, redirects);
    if (!this.#options.hash || !isAnchor(url)) return void (await this.#session.visit(url, { data, replace }));
    const isPush = !replace && url.href !== location.href;
    this.#session[isPush ? 'push' : 'replace'](url);
    if (isPush) this.#trail.index++;
    await this.arrive('visit', { index: this.#trail.index, state: data }, redirects);
  }

  back(fallback: string | URL): void {
    const { navigation } = window as { navigation?: { canGoBack: boolean } };
    if (navigation?.canGoBack ?? this.#trail.index) history.back();
    else void this.visit(fallback, { replace: true });
  }

  /**
   * Runs the routes of an address that is in the address bar already: on the first load, after a server's
   * redirect, and in hash mode.
   */
  async arrive(type: Move['type'], entry = this.#trail.shown, redirects = 0): Promise<void> {
    const trail = this.#trail;
    const isLeaving = entry !== trail.shown;
    this.#arrival?.abort();
    this.#arrival = new AbortController();
    const signal = AbortSignal.any([this.#arrival.signal, this.#session.signal]);
    const move: Move = { url: new URL(location.href), type, method: 'GET', signal };
    try {
      const mayGo = !isLeaving || redirects || (await this.#mayLeave(trail.url, move));
      const decision = mayGo ? await this.#decide(move, entry, redirects) : 'cancelled';
      if (signal.aborted) return;
      if (decision === 'cancelled' && isLeaving) return trail.undo();
      const { redirect, render } = Object(decision) as { redirect?: string | URL; render?(): unknown };
      if (redirect) return await this.visit(redirect, { state: entry.state, replace: true }, redirects + 1);
      trail.show(entry);
      await render?.();
    } catch (error) {
      this.#session.log.error(`a route of ${move.url} failed`, error);
      if (!signal.aborted) trail.show(entry);
    }
  }

  /** The router's part in a visit. */
  async #load(visit: Visit, next: () => Promise<Loaded>): Promise<Loaded> {
    const { page, method, element, url, signal } = visit;
    const { type } = page;
    const isPush = visit.history === 'push';
    const index = this.#trail.index + Number(isPush);
    if (visit.inPlace) {
      // The core writes the entry afresh.
      if (visit.history) this.#coming.set(page, { ...this.#trail.shown, index });
      if (type !== 'reload' || !this.#has(['view'], url)) return next();
      await this.arrive(type);
      return 'stayed';
    }
    const move: Move = { url, type, method, element, signal };
    const isGet = method === 'GET';
    const redirects = this.#redirects.get(page.data) ?? 0;
    const entry = (type === 'popstate' && this.#trail.read()) || {
      index,
      state: { ...page.data },
      classes: [...(element?.classList ?? [])],
    };
    this.#coming.set(page, entry);
    this.#asked.set(page, page.key);
    const load = once(() => {
      // Neither a cached copy nor a prefetch was asked for with a handler's headers.
      if (Object.keys(page.headers).length) visit.options.headers = page.headers;
      return next();
    });

    try {
      if (!redirects && !(await this.#mayLeave(this.#options.hash ? this.#trail.url : visit.from.location, move)))
        return 'cancelled';
      this.#arrival?.abort();
      const decision = this.#options.hash ? undefined : await this.#decide(move, entry, redirects, page.headers, load);
      if (isGet) signal.throwIfAborted();
      // The browser cannot take over a submit that has a body.
      if (!decision || (decision === 'handed-over' && !isGet)) return load();
      if (typeof decision === 'string' || 'status' in decision) return decision;
      if ('render' in decision) {
        return { render: () => atMost(this.#patience, signal, Promise.resolve(decision.render())) };
      }
      if (!signal.aborted) await this.visit(decision.redirect, { state: entry.state, replace: !isPush }, redirects + 1);
      return 'cancelled';
    } catch (error) {
      // The core hands a GET over. A submit is sent all the same, once.
      if (isGet) throw error;
      this.#session.log.error(`a route of ${url} failed`, error);
      return load();
    }
  }

  async #mayLeave(url: URL, move: Move): Promise<boolean> {
    const from = this.#locate(url);
    return !from || mayLeave(this.#table.exits, { ...from, state: this.#trail.shown.state }, move, this.#patience);
  }

  async #decide(
    move: Move,
    { state, classes }: Entry,
    redirects: number,
    headers = {},
    load?: () => Promise<Loaded>,
  ): Promise<Decision | undefined> {
    const address = this.#locate(move.url);
    if (!address) return;
    // Handing over would only start the loop again.
    if (redirects > MAX_REDIRECTS) return void this.#session.log.error(`the routes of ${move.url} redirect in a loop`);
    const layers = layersFor(this.#table, address.path, classes).filter(({ kind }) => load || kind !== 'controller');
    // A submit that changes something takes effect even where a newer visit has taken over.
    const signal = move.method === 'GET' ? move.signal : this.#session.signal;
    return dispatch(layers, { ...move, ...address, state, headers, signal }, this.#patience, load);
  }

  #locate(url: URL): ReturnType<typeof locate> {
    if (!this.#table.isStopped) return locate(url, this.#options);
  }

  /** Whether a route of one of these kinds takes the place of the usual request. */
  #has(kinds: Route['kind'][], url: URL, link?: Element): boolean {
    const address = !this.#options.hash && this.#locate(url);
    const layers = address ? layersFor(this.#table, address.path, [...(link?.classList ?? [])]) : [];
    return layers.some(({ kind }) => kinds.includes(kind));
  }

  #onHashMove(): void {
    const trail = this.#trail;
    // A move to another page comes through `#load`.
    if (keyOf(location) !== this.#session.page.key) return;
    const known = trail.read();
    const isShown = location.href === trail.url.href;
    const entry = known ?? (isShown ? trail.shown : { index: trail.index + 1, state: {} });
    trail.write(entry);
    if (isShown) this.#arrival?.abort();
    // A plain anchor is a place within the view, which stays.
    else if (this.#locate(new URL(location.href))) void this.arrive(known ? 'popstate' : 'visit', entry);
  }
}
