import {
  isFresh,
  sendRequest,
  type Copy,
  type Kernel,
  type PageRequest,
  type Reply,
  type Visit,
} from '../../../session';
import { configuredHeaders } from '../../../shared/config';
import { hasCacheDirective, listIn } from '../../../shared/headers';
import type { Page } from '../../../shared/page';

/** How a reply was asked for. */
interface Asked {
  request: PageRequest;
  cookie: string;
  /** The page that was shown meanwhile. */
  from: Page;
}

/**
 * Keeps a reply from a visit that the server might answer otherwise. Scripts see neither `HttpOnly` cookies nor, in
 * Chromium, `Clear-Site-Data`. The browser's cache sees both, so it is asked whether it would still give the page.
 */
export class Variants {
  readonly #kernel: Kernel;
  /** By the reply's headers, which a captured copy shares with it. */
  readonly #asked = new WeakMap<Headers, Asked>();
  /** Whether the browser's cache has been seen to work. */
  #canAskBrowser = false;

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
    kernel.tap('source', (_source, { url, headers }, accept) => {
      this.#canAskBrowser = true;
      this.#asked.set(headers, this.#note({ url, method: 'GET', headers: { accept }, fragments: [], init: {} }));
    });
    kernel.use('request', async (request, next) => {
      const asked = this.#note(request);
      const reply = await next();
      this.#asked.set(reply.headers, asked);
      return reply;
    });
    kernel.use('find', async (visit, next) => {
      const { key } = visit.page;
      const copy = kernel.cache.peek(key);
      const matches = !copy || !this.#mayShow(copy, visit) || this.#matches(copy.reply, visit);
      // A copy that needs no question is not made to wait for one.
      if (matches !== true && !(await matches)) kernel.cache.clear([key]);
      return next();
    });
    // A visit may be given the reply of a prefetch that the cache has not seen.
    kernel.use('fetch', async (visit, next) => {
      const reply = await next();
      const isPrefetched = reply && this.#asked.get(reply.headers)?.request.isAhead && !reply.isForClick;
      return isPrefetched && !(await this.#matches(reply, visit)) ? next() : reply;
    });
  }

  /** Middleware may yet edit the request. */
  #note(request: PageRequest): Asked {
    const copy = { ...request, headers: { ...request.headers }, body: undefined };
    return { request: copy, cookie: document.cookie, from: this.#kernel.shown.page };
  }

  #mayShow(copy: Copy, { kind, isUnsafe }: Visit): boolean {
    if (isUnsafe || kind.reads === 'none') return false;
    return kind.reads === 'any' || isFresh(copy) || this.#kernel.config.cache === 'stale';
  }

  #matches(reply: Reply, { isTraversal }: Visit): boolean | Promise<boolean> {
    const names = listIn(reply.headers, 'vary');
    const asked = this.#asked.get(reply.headers);
    const variesByCookie = names.includes('cookie');
    if (names.includes('*') || (!asked && variesByCookie)) return false;
    if (!asked) return true;
    if (names.length && this.#hasOtherHeaders(names, asked.request)) return false;
    const hasSameCookies = !variesByCookie || asked.cookie === document.cookie;
    // Any page since may have come with a cookie that we cannot see.
    const isRecent = !reply.shown && asked.from === this.#kernel.shown.page;
    if (isRecent) return hasSameCookies;
    const isInDoubt =
      variesByCookie || hasCacheDirective(reply, 'private') || (!isTraversal && hasCacheDirective(reply, 'max-age'));
    if (!isInDoubt) return true;
    if (this.#canAskBrowser) return this.#isInBrowserCache(reply, asked.request);
    return hasSameCookies && (isTraversal || !variesByCookie);
  }

  /** Whether one of these headers would be sent with another value now, as far as that is ours to know. */
  #hasOtherHeaders(names: string[], request: PageRequest): boolean {
    const then = new Headers(request.headers);
    const now = new Headers(configuredHeaders(this.#kernel.config));
    const isKnown = (name: string): boolean => now.has(name) || name === 'purpose' || name === 'authorization';
    return names.some((name) => isKnown(name) && then.get(name) !== now.get(name));
  }

  async #isInBrowserCache({ url }: Reply, request: PageRequest): Promise<boolean> {
    const init: RequestInit = { cache: 'only-if-cached', signal: this.#kernel.signal };
    const probe = { ...request, url, method: 'GET', headers: { ...request.headers }, init, read: undefined };
    return !!(await sendRequest(this.#kernel, probe).catch(() => undefined));
  }
}
