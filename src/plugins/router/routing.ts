import type { Loaded, Page, Session, Visit } from '../../entries';
import { atMost } from '../../shared/timing';
import { isAnchor, keyOf } from '../../shared/url';
import { hrefOf, locate, type Address } from './address';
import { Dispatch, once, type Decision } from './dispatch';
import { mayLeave } from './guards';
import { layersFor, type Route, type Table } from './table';
import { Trail, type Entry } from './trail';
import type { Move, RouterOptions, RouteVisitOptions } from './types';

/** As many as browsers follow. */
const MAX_REDIRECTS = 20;

/** One pass through the routes. */
interface Attempt {
  move: Move;
  /** The history entry that the move leads to. */
  entry: Entry;
  /** How many of the routes' redirects led here. */
  redirects: number;
}

/** A router at work in one session. */
export class Routing {
  readonly #session: Session;
  readonly #table: Table;
  readonly #options: RouterOptions;
  readonly #trail: Trail;
  readonly #timeout: number;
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
    this.#timeout = session.config.timeout || Infinity;

    session.use('load', (visit, next) => (visit.inPlace ? this.#loadInPlace(visit, next) : this.#load(visit, next)));
    session.on('prefetch', (page, link) => !this.#has(['view', 'controller'], page.location, link));
    session.on('after-swap', (page) => this.#afterSwap(page));
    session.on('page-load', (page) => this.#onPageLoad(page));
    // Unlike `hashchange`, this comes at once, and so once for each entry.
    if (options.hash) addEventListener('popstate', () => this.#onHashMove(), { signal: session.signal });
  }

  async visit(to: string | URL, { state = {}, replace }: RouteVisitOptions, redirects = 0): Promise<void> {
    const url = new URL(hrefOf(to, this.#options), document.baseURI);
    const data = { ...state };
    this.#redirects.set(data, redirects);
    if (!this.#options.hash || !isAnchor(url)) {
      await this.#session.visit(url, { data, replace });
      return;
    }
    if (replace || url.href === location.href) {
      this.#session.replace(url);
    } else {
      this.#session.push(url);
      this.#trail.index++;
    }
    await this.arrive('visit', { index: this.#trail.index, state: data }, redirects);
  }

  back(fallback: string | URL): void {
    const { navigation } = window as { navigation?: { canGoBack: boolean } };
    const canGoBack = navigation?.canGoBack ?? this.#trail.index !== 0;
    if (canGoBack) history.back();
    else void this.visit(fallback, { replace: true });
  }

  /**
   * Runs the routes of an address that is in the address bar already: on the first load, after a server's
   * redirect, and in hash mode.
   */
  async arrive(type: Move['type'], entry = this.#trail.shown, redirects = 0): Promise<void> {
    this.#arrival?.abort();
    this.#arrival = new AbortController();
    const signal = AbortSignal.any([this.#arrival.signal, this.#session.signal]);
    const move: Move = { url: new URL(location.href), type, method: 'GET', signal };
    try {
      await this.#routeArrival({ move, entry, redirects });
    } catch (error) {
      this.#session.log.error(`a route of ${move.url} failed`, error);
      if (!signal.aborted) this.#trail.show(entry);
    }
  }

  async #routeArrival(attempt: Attempt): Promise<void> {
    const { move, entry, redirects } = attempt;
    const trail = this.#trail;
    const isLeaving = entry !== trail.shown;
    const asksGuards = isLeaving && !redirects;
    const mayGo = !asksGuards || (await this.#mayLeave(trail.url, move));
    const decision = mayGo ? await this.#decide(attempt) : 'cancelled';
    if (move.signal.aborted) return;

    if (decision === 'cancelled' && isLeaving) {
      trail.undo();
    } else if (typeof decision === 'object' && 'redirect' in decision && decision.redirect) {
      await this.visit(decision.redirect, { state: entry.state, replace: true }, redirects + 1);
    } else {
      trail.show(entry);
      if (typeof decision === 'object' && 'render' in decision) await decision.render();
    }
  }

  #afterSwap(page: Page): void {
    const entry = this.#coming.get(page);
    if (!entry) return;
    // The routes of the link's classes have had their turn.
    this.#trail.show(this.#isRedirected(page) ? { ...entry, classes: [] } : entry);
  }

  #onPageLoad(page: Page): void {
    const needsRouting = this.#options.hash || page.type === 'initial' || this.#isRedirected(page);
    if (needsRouting) void this.arrive(page.type, this.#trail.shown, this.#redirects.get(page.data));
  }

  #isRedirected(page: Page): boolean {
    const asked = this.#asked.get(page);
    return asked !== undefined && asked !== page.key;
  }

  /** An update in place runs no routes, except that a reload draws a view again. */
  async #loadInPlace(visit: Visit, next: () => Promise<Loaded>): Promise<Loaded> {
    const { page } = visit;
    // The core writes the entry afresh.
    if (visit.history) this.#coming.set(page, { ...this.#trail.shown, index: this.#indexAfter(visit) });
    if (page.type !== 'reload' || !this.#has(['view'], visit.url)) return next();
    await this.arrive('reload');
    return 'stayed';
  }

  /** The router's part in a navigation. */
  async #load(visit: Visit, next: () => Promise<Loaded>): Promise<Loaded> {
    const { page, method, element, url, signal } = visit;
    const move: Move = { url, type: page.type, method, element, signal };
    const entry = this.#entryFor(visit);
    const redirects = this.#redirects.get(page.data) ?? 0;
    this.#coming.set(page, entry);
    this.#asked.set(page, page.key);
    const load = once(() => {
      // Neither a cached copy nor a prefetch was asked for with a handler's headers.
      if (Object.keys(page.headers).length) visit.options.headers = page.headers;
      return next();
    });

    try {
      const decision = await this.#routeVisit(visit, { move, entry, redirects }, load);
      // The browser cannot take over a submit that has a body.
      const mustSend = decision === 'handed-over' && method !== 'GET';
      return decision && !mustSend ? decision : load();
    } catch (error) {
      // The core hands a GET over. A submit is sent all the same, once.
      if (method === 'GET') throw error;
      this.#session.log.error(`a route of ${url} failed`, error);
      return load();
    }
  }

  /** Gives nothing where the routes leave the visit alone. */
  async #routeVisit(visit: Visit, attempt: Attempt, load: () => Promise<Loaded>): Promise<Loaded | undefined> {
    const { move, entry, redirects } = attempt;
    const { signal } = move;
    const { hash } = this.#options;
    const replace = visit.history !== 'push';
    const from = hash ? this.#trail.url : visit.from.location;
    const mayGo = redirects > 0 || (await this.#mayLeave(from, move));
    if (!mayGo) return 'cancelled';

    this.#arrival?.abort();
    const decision = hash ? undefined : await this.#decide(attempt, visit.page.headers, load);
    if (move.method === 'GET') signal.throwIfAborted();
    if (typeof decision !== 'object' || 'status' in decision) return decision;
    if ('render' in decision) {
      return { render: () => atMost(this.#timeout, signal, Promise.resolve(decision.render())) };
    }
    if (!signal.aborted) await this.visit(decision.redirect, { state: entry.state, replace }, redirects + 1);
    return 'cancelled';
  }

  #entryFor(visit: Visit): Entry {
    const { page, element } = visit;
    const stored = page.type === 'popstate' ? this.#trail.read() : undefined;
    return stored ?? { index: this.#indexAfter(visit), state: { ...page.data }, classes: classesOf(element) };
  }

  #indexAfter(visit: Visit): number {
    return visit.history === 'push' ? this.#trail.index + 1 : this.#trail.index;
  }

  async #mayLeave(url: URL, move: Move): Promise<boolean> {
    const from = this.#locate(url);
    if (!from) return true;
    return mayLeave(this.#table.exits, { ...from, state: this.#trail.shown.state }, move, this.#timeout);
  }

  async #decide(attempt: Attempt, headers = {}, load?: () => Promise<Loaded>): Promise<Decision | undefined> {
    const { move, entry, redirects } = attempt;
    const address = this.#locate(move.url);
    if (!address) return;
    if (redirects > MAX_REDIRECTS) {
      // Handing over would only start the loop again.
      this.#session.log.error(`the routes of ${move.url} redirect in a loop`);
      return;
    }
    const matching = layersFor(this.#table, address.path, entry.classes);
    // A controller needs a request to control.
    const layers = load ? matching : matching.filter(({ kind }) => kind !== 'controller');
    // A submit that changes something takes effect even where a newer visit has taken over.
    const signal = move.method === 'GET' ? move.signal : this.#session.signal;
    const facts = { ...move, ...address, state: entry.state, headers, signal };
    return new Dispatch(layers, facts, load).run(this.#timeout);
  }

  #locate(url: URL): Address | undefined {
    return this.#table.isStopped ? undefined : locate(url, this.#options);
  }

  /** Whether a route of one of these kinds takes the place of the usual request. */
  #has(kinds: Route['kind'][], url: URL, link?: Element): boolean {
    const address = this.#options.hash ? undefined : this.#locate(url);
    if (!address) return false;
    return layersFor(this.#table, address.path, classesOf(link)).some(({ kind }) => kinds.includes(kind));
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

function classesOf(element?: Element): string[] {
  return element ? [...element.classList] : [];
}
