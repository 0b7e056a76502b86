import { isSafe } from '../../shared/forms';
import type { Page } from '../../shared/page';
import { after } from '../../shared/timing';
import { keyOf } from '../../shared/url';
import type { Session } from '../session';
import type { PageRequest, Reply } from '../types';
import { configuredHeaders, send } from './request';

/** How to ask for a page. Without `fragments`, it is asked for its own. */
export type Asking = Pick<PageRequest, 'method' | 'body' | 'init'> & { fragments?: string[] };

/** Asks the server for a page. Resolves to nothing where a `fetch` listener cancels. */
export async function fetchPage(
  session: Session,
  page: Page,
  { method, body, init, fragments = page.fragments }: Asking,
  source?: Element,
): Promise<Reply | undefined> {
  const { config } = session;
  page.headers = { ...configuredHeaders(config), ...page.headers };
  if (!session.hooks.emit('fetch', { page }, source)) return;
  const request: PageRequest = { url: page.location, method, body, headers: page.headers, fragments, init };
  const run = (): Promise<Reply> => session.steps.request.run(request, () => send(request, config));

  if (!isSafe(method)) return session.unsafely(() => session.traffic.inOrder(run));
  const stalled = new AbortController();
  const signal = AbortSignal.any([stalled.signal, session.signal, init.signal ?? session.signal]);
  // What the browser has cached is as outdated by a purge as what we had.
  request.init = { ...init, signal, ...(session.history.entries.purged && { cache: 'no-cache' }) };
  const cancel = after(config.timeout || Infinity, signal, () => stalled.abort(new Error('the request timed out')));
  return run().finally(cancel);
}

/** Offers a reply to the cache. `awaited` is until when a prefetch counts as fresh. Returns whether it was kept. */
export function keep(session: Session, page: Page, reply: Reply, awaited = 0): boolean {
  const { cache } = session;
  // A redirect is asked for again, and an older copy must not outlive a reply that may not be kept.
  if (cache.peek(page.key) && (reply.redirected || !cache.accepts(reply))) cache.clear([page.key]);
  if (!cache.accepts(reply)) return false;
  const parsed = session.documents.peek(reply);
  const kept = { ...page, key: keyOf(reply.url), location: reply.url, status: reply.status, title: parsed.title };
  if (!session.hooks.emit('cache', { page: kept, document: parsed })) return false;
  cache.add({ page: kept, reply, awaited, expires: cache.expiryOf(reply) });
  return !!cache.peek(kept.key);
}
