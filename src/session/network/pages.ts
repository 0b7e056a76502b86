import { configuredHeaders } from '../../shared/config';
import type { Page } from '../../shared/page';
import { after } from '../../shared/timing';
import { keyOf } from '../../shared/url';
import type { Kernel } from '../kernel';
import type { PageRequest, Reply } from '../types';
import { expiryOf, isCacheable, type Copy } from './cache';
import { send } from './request';

/** How to ask for a page. By default that is with a GET, for the page's own fragments. */
export type Asking = Pick<PageRequest, 'init'> &
  Partial<Pick<PageRequest, 'method' | 'body' | 'fragments' | 'read' | 'isAhead'>>;

/** Fires `fetch`. Returns the request, unless a listener cancels. */
export function createRequest(kernel: Kernel, page: Page, asking: Asking, source?: Element): PageRequest | undefined {
  page.headers = { ...configuredHeaders(kernel.config), ...page.headers };
  if (!kernel.hooks.emit('fetch', { page }, source)) return undefined;
  return { url: page.location, method: 'GET', headers: page.headers, fragments: page.fragments, ...asking };
}

export function sendRequest(kernel: Kernel, request: PageRequest): Promise<Reply> {
  return kernel.run('request', request, () => send(request, kernel));
}

/** Asks the server for a page with a safe request. Resolves to nothing where a `fetch` listener cancels. */
export async function fetchPage(
  kernel: Kernel,
  page: Page,
  asking: Asking,
  source?: Element,
): Promise<Reply | undefined> {
  const request = createRequest(kernel, page, asking, source);
  if (!request) return undefined;
  const stalled = new AbortController();
  const signal = AbortSignal.any([stalled.signal, kernel.signal, asking.init.signal ?? kernel.signal]);
  request.init = { ...asking.init, signal };
  // What the browser has cached is as outdated by a purge as what we had.
  if (kernel.history.entries.purged) request.init.cache = 'no-cache';
  const giveUp = (): void => stalled.abort(new Error('the request timed out'));
  const cancel = after(kernel.config.timeout || Infinity, signal, giveUp);
  return sendRequest(kernel, request).finally(cancel);
}

/** The reply that Back would show: any cached copy, or else the server's. */
export async function replay(kernel: Kernel, page: Page, signal: AbortSignal): Promise<Reply | undefined> {
  const copy = kernel.cache.use(page.key, page.fragments);
  return copy?.reply ?? fetchPage(kernel, page, { init: { signal, cache: 'force-cache' } });
}

/** Returns the copy where the cache took the reply. `freshUntil` lets a click use it until then, once. */
export function offerToCache(kernel: Kernel, page: Page, reply: Reply, freshUntil = 0): Copy | undefined {
  const { cache, config } = kernel;
  const mayBeCached = isCacheable(reply, config);
  // A redirect is asked for again, and an older copy must not outlive a reply that may not be kept.
  if (cache.peek(page.key) && (reply.redirected || !mayBeCached)) cache.clear([page.key]);
  if (!mayBeCached) return undefined;
  const parsed = kernel.documents.peek(reply);
  const cached = { ...page, key: keyOf(reply.url), location: reply.url, status: reply.status, title: parsed.title };
  if (!kernel.hooks.emit('cache', { page: cached, document: parsed })) return undefined;
  cache.add({ page: cached, reply, freshUntil, expires: expiryOf(reply, config) });
  return cache.peek(cached.key);
}
