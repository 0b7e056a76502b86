import { isSafe } from '../../shared/forms';
import type { Page } from '../../shared/page';
import { after, atMost } from '../../shared/timing';
import { keyOf } from '../../shared/url';
import { isFresh, says } from '../network/cache';
import { toSelectors } from '../intent';
import { configuredHeaders, referrerPolicyOf, send } from '../network/request';
import type { Session } from '../session';
import type { Loaded, PageRequest, Reply, Visit } from '../types';

/** Asks the server for a page. Resolves to nothing where a `fetch` listener cancels. */
export async function fetchPage(
  session: Session,
  page: Page,
  {
    method,
    body,
    init,
    fragments = page.fragments,
  }: Pick<PageRequest, 'method' | 'body' | 'init'> & { fragments?: string[] },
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

/** Step 1 of a visit: its reply, from the history entry, the cache, a prefetch or the network. */
export async function load(session: Session, visit: Visit): Promise<Loaded> {
  const { cache, config } = session;
  const { page, options, method, element, signal, type } = visit;
  const init: RequestInit = { referrerPolicy: referrerPolicyOf(element) };
  const fragments = [...page.fragments, ...toSelectors(options.targetRedirect, session.directives)];
  // The link of an infinite scroll is looked for in the whole reply.
  const request = { method, body: options.body, init, fragments: type === 'append' ? [] : fragments };
  if (!isSafe(method)) {
    const reply = await fetchPage(session, page, request, element);
    // The page that a submit redirects to is kept for Back, but is never fresh: a 307 would have made it a POST's reply.
    if (reply?.redirected && !visit.inPlace && keep(session, page, reply)) cache.peek(keyOf(reply.url))!.expires = 0;
    return reply ?? 'cancelled';
  }

  const post = type === 'popstate' && session.history.current.view.post;
  if (post) return { ...post, url: visit.url, headers: new Headers(post.headers), shown: true };

  const isUpdate = type === 'reload' || type === 'hydrate';
  const isRepeat = type !== 'popstate' && page.key === keyOf(location);
  const copy = isUpdate || isRepeat || options.headers ? undefined : cache.use({ ...page, fragments });
  if (copy) copy.reply.redirected = false;
  if (copy && (type === 'popstate' || isFresh(copy))) return copy.reply;
  if (copy && config.cache === 'stale' && !visit.inPlace && !says(copy.reply, 'no-cache|must-revalidate')) {
    visit.isStale = true;
    return copy.reply;
  }

  init.signal = signal;
  if (type === 'popstate') init.cache = 'force-cache';
  else if (isUpdate || isRepeat || options.cache === false || options.cache === 'reset') init.cache = 'no-cache';
  let { writes } = cache;
  const prefetch = options.headers ? undefined : session.prefetcher.adopt({ ...page, fragments });
  let reply = prefetch && (await atMost(Infinity, signal, prefetch));
  signal.throwIfAborted();
  const isAdopted = !!reply;
  reply ??= await fetchPage(session, page, request, element);
  // A reply that crossed an unsafe request may show the state from before it.
  if (reply && writes !== cache.writes) {
    ({ writes } = cache);
    reply = await fetchPage(session, page, request, element);
  }
  const isPrivate = options.cache === false || options.headers || type === 'hydrate';
  if (reply && !isAdopted && !isPrivate && writes === cache.writes) keep(session, page, reply);
  return reply ?? 'cancelled';
}
