import { referrerPolicyOf } from '../../shared/dom';
import { isLikelyToAct } from '../../shared/hazards';
import { asksForReset } from '../../shared/headers';
import { keyOf } from '../../shared/url';
import { wantedFragments } from '../fragments';
import type { Kernel } from '../kernel';
import { isFresh, type Copy } from '../network/cache';
import { fetchPage, offerToCache, type Asking } from '../network/pages';
import type { Loaded, Reply, Visit } from '../types';

/** Step 1 of a visit: its reply, from the cache or the network. */
export async function load(kernel: Kernel, visit: Visit): Promise<Loaded> {
  const askServer = (): Promise<Reply | undefined> => kernel.run('fetch', visit, () => fromNetwork(kernel, visit));
  const reply = await kernel.run(
    'find',
    visit,
    () => fromEntry(kernel, visit) ?? fromCache(kernel, visit) ?? askServer(),
  );
  visit.isReset = reply && asksForReset(reply) && !reply.shown;
  if (visit.isReset) kernel.forgetVisitor();
  return reply ?? 'cancelled';
}

/** The copy that could serve the visit, however old it is. */
export function copyFor(kernel: Kernel, visit: Visit): Copy | undefined {
  if (wantsNews(visit) || visit.options.headers) return undefined;
  const copy = kernel.cache.use(visit.page.key, wantedFragments(kernel, visit));
  if (copy) copy.reply.redirected = false;
  return copy;
}

/** How to ask the server for the visit's page. */
export function askingFor(kernel: Kernel, visit: Visit): Asking {
  return {
    method: visit.method,
    body: visit.options.body,
    init: { referrerPolicy: referrerPolicyOf(visit.element) },
    fragments: visit.kind.needsWholeReply ? [] : wantedFragments(kernel, visit),
  };
}

/** Back shows the reply to a POST that its entry has kept. */
function fromEntry({ history }: Kernel, { isTraversal, url }: Visit): Reply | undefined {
  const { post } = history.current.view;
  return isTraversal && post ? { ...post, url, headers: new Headers(post.headers), shown: true } : undefined;
}

function fromCache(kernel: Kernel, visit: Visit): Reply | undefined {
  const copy = copyFor(kernel, visit);
  return copy && (visit.kind.reads === 'any' || isFresh(copy)) ? copy.reply : undefined;
}

async function fromNetwork(kernel: Kernel, visit: Visit): Promise<Reply | undefined> {
  const { cache } = kernel;
  const { page, options, element, signal } = visit;
  const asking = askingFor(kernel, visit);
  Object.assign(asking.init, { signal, cache: cacheModeOf(visit) });

  let { writes } = cache;
  signal.throwIfAborted();
  let reply = await fetchPage(kernel, page, asking, element);
  // A reply that crossed an unsafe request may show the state from before it. That is better than acting twice.
  if (reply && writes !== cache.writes && !isLikelyToAct(visit.url)) {
    writes = cache.writes;
    reply = await fetchPage(kernel, page, asking, element);
  }
  const mayBeCached = visit.kind.cachesReply && options.cache !== false && !options.headers;
  if (reply && mayBeCached && writes === cache.writes) offerToCache(kernel, page, reply);
  return reply;
}

/** How the browser's own cache is to be used. */
function cacheModeOf(visit: Visit): RequestCache | undefined {
  const { cache } = visit.options;
  if (visit.kind.reads === 'any') return 'force-cache';
  return wantsNews(visit) || cache === false || cache === 'reset' ? 'no-cache' : undefined;
}

/** No copy will do for an update, nor for a link to the page that is shown. */
function wantsNews({ kind, page }: Visit): boolean {
  return kind.reads === 'none' || (kind.reads === 'fresh' && page.key === keyOf(location));
}
