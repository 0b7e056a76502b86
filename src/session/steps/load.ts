import { isSafe } from '../../shared/forms';
import { atMost } from '../../shared/timing';
import { keyOf } from '../../shared/url';
import { toSelectors } from '../intent';
import { isFresh, says } from '../network/cache';
import { fetchPage, keep, type Asking } from '../network/pages';
import { referrerPolicyOf } from '../network/request';
import type { Session } from '../session';
import type { Loaded, Reply, Visit } from '../types';

/** Step 1 of a visit: its reply, from the history entry, the cache, a prefetch or the network. */
export async function load(session: Session, visit: Visit): Promise<Loaded> {
  const { page, options, method, element, type } = visit;
  const fragments = [...page.fragments, ...toSelectors(options.targetRedirect, session.directives)];
  const asking: Asking = {
    method,
    body: options.body,
    init: { referrerPolicy: referrerPolicyOf(element) },
    // The link of an infinite scroll is looked for in the whole reply.
    fragments: type === 'append' ? [] : fragments,
  };
  const reply = isSafe(method)
    ? (fromEntry(session, visit) ??
      fromCache(session, visit, fragments) ??
      (await fromNetwork(session, visit, fragments, asking)))
    : await submit(session, visit, asking);
  return reply ?? 'cancelled';
}

async function submit(session: Session, { page, element, inPlace }: Visit, asking: Asking): Promise<Reply | undefined> {
  const reply = await fetchPage(session, page, asking, element);
  // The page that a submit redirects to is kept for Back, but is never fresh: a 307 would have made it a POST's reply.
  if (reply?.redirected && !inPlace && keep(session, page, reply)) session.cache.peek(keyOf(reply.url))!.expires = 0;
  return reply;
}

function fromEntry({ history }: Session, { type, url }: Visit): Reply | undefined {
  const { post } = history.current.view;
  if (type === 'popstate' && post) return { ...post, url, headers: new Headers(post.headers), shown: true };
}

function fromCache({ cache, config }: Session, visit: Visit, fragments: string[]): Reply | undefined {
  const copy = wantsNews(visit) || visit.options.headers ? undefined : cache.use({ ...visit.page, fragments });
  if (!copy) return;
  copy.reply.redirected = false;
  if (visit.type === 'popstate' || isFresh(copy)) return copy.reply;
  visit.isStale = config.cache === 'stale' && !visit.inPlace && !says(copy.reply, 'no-cache|must-revalidate');
  if (visit.isStale) return copy.reply;
}

async function fromNetwork(
  session: Session,
  visit: Visit,
  fragments: string[],
  asking: Asking,
): Promise<Reply | undefined> {
  const { cache } = session;
  const { page, options, element, signal, type } = visit;
  const init: RequestInit = { ...asking.init, signal };
  if (type === 'popstate') init.cache = 'force-cache';
  else if (wantsNews(visit) || options.cache === false || options.cache === 'reset') init.cache = 'no-cache';
  const ask = (): Promise<Reply | undefined> => fetchPage(session, page, { ...asking, init }, element);

  let { writes } = cache;
  const prefetch = options.headers ? undefined : session.prefetcher.adopt({ ...page, fragments });
  const adopted = prefetch && (await atMost(Infinity, signal, prefetch));
  signal.throwIfAborted();
  let reply = adopted ?? (await ask());
  // A reply that crossed an unsafe request may show the state from before it.
  if (reply && writes !== cache.writes) {
    ({ writes } = cache);
    reply = await ask();
  }
  const isPrivate = options.cache === false || options.headers || type === 'hydrate';
  if (reply && !adopted && !isPrivate && writes === cache.writes) keep(session, page, reply);
  return reply;
}

/** Whether the visit is an update, or leads to the page that is shown: no copy will do for either. */
function wantsNews({ type, page }: Visit): boolean {
  return type === 'reload' || type === 'hydrate' || (type !== 'popstate' && page.key === keyOf(location));
}
