// Back and Forward find each frame as it was left.
import { isPartial, type Kernel, type Loaded, type Reply, type Visit } from '../../session';
import { audienceOf } from '../../shared/audience';
import { listIn } from '../../shared/headers';
import { isWholePage } from '../../shared/html';
import { isReply, type Page } from '../../shared/page';
import { atMost, navigationTiming } from '../../shared/timing';
import { toUrl, withoutHash } from '../../shared/url';
import { sessionOf } from '../contract';
import { inheritDirectives, inheritLooks, isMarkedAsFrame, resolveAddresses } from './markup';
import type { Place, Places } from './places';
import { reloadFrame } from './surroundings';

/** How long a frame whose request keeps failing may hold up the others. */
const FRAME_PATIENCE_MS = 10_000;

/** What a history entry keeps of a frame. No content is stored. */
type Saved = Pick<Place, 'id' | 'url' | 'src'> & { purges?: number };

/** A page's frames, as far as they are in its reply already, and the ones that must be visited afterwards. */
interface Rebuilt {
  shown: Place[];
  due: Saved[];
}

/** `onRestored` is called once the frames that were left to their own visits have had them. */
export function restoreOnReturn(kernel: Kernel, places: Places, onRestored: () => void): void {
  const session = sessionOf(kernel);
  const rebuilds = new WeakMap<Page, Rebuilt>();
  /** Each POST outdates the reply to the one before it. */
  let lastPost: Place['post'];

  const save = (): Saved[] | undefined => {
    const moved = places
      .within(document)
      .filter(([frame, { url, post }]) => (url || post) && frame.localName !== 'dialog');
    lastPost = moved.find(([, { post }]) => post?.purges === session.purges)?.[1].post ?? lastPost;
    if (listIn(lastPost?.reply.headers ?? new Headers(), 'cache-control').includes('no-store')) lastPost = undefined;
    return moved.length
      ? moved.map(([, { id, url, src, post }]) => ({ id, url, src, purges: post?.purges }))
      : undefined;
  };
  const revisit = (due: Saved[]): Promise<void> => visitInTurn(kernel, places, due).then(onRestored);
  const recall = session.remember('frames', save, (saved) => {
    return navigationTiming()?.type === 'back_forward' && Array.isArray(saved) && revisit(saved);
  });

  kernel.use('load', async (visit, next): Promise<Loaded> => {
    const saved = visit.type === 'popstate' && recall();
    if (!Array.isArray(saved)) return next();
    const post = lastPost?.purges === session.purges ? lastPost : undefined;
    const wanted = saved.filter(({ id }) => isAffected(visit, id));
    const [loaded, ...replies] = await Promise.all([
      next(),
      ...wanted.map((each) => replyFor(kernel, visit, each, post)),
    ]);
    if (!isReply(loaded) || !loaded.html || loaded.redirected) return loaded;
    const source = kernel.parser.document(loaded.html);
    const rebuilt = graftAll(kernel, source, wanted, replies, post);
    rebuilds.set(visit.page, rebuilt);
    if (!rebuilt.shown.length) return loaded;
    const html = isWholePage(loaded.html) ? session.serialize(source) : source.body.innerHTML;
    return { ...loaded, html, headers: headersWith(loaded, replies) };
  });
  kernel.tap('beforeMorph', (visit) => inheritOnReturn(kernel, places, visit));
  kernel.tap('afterMorph', ({ page }) => {
    const { shown = [], due = [] } = rebuilds.get(page) ?? {};
    for (const place of shown) places.set({ ...place, src: sourceOf(kernel, place.id) });
    if (due.length) void revisit(due);
  });
}

function inheritOnReturn(kernel: Kernel, places: Places, visit: Visit): void {
  for (const [root, next] of visit.isTraversal ? (visit.pairs ?? []) : []) {
    if (!isMarkedAsFrame(kernel, root)) continue;
    inheritDirectives(kernel, root, next);
    if (isPartial(kernel, visit)) inheritLooks(places.of(root)?.given ?? root, next);
  }
}

/** With a private frame in it, a public page is no longer one whose links may be fetched ahead. */
function headersWith(page: Reply, frames: (Reply | undefined)[]): Headers {
  const isPublic = frames.every((frame) => !frame || audienceOf(frame.headers) === 'public');
  return isPublic ? page.headers : new Headers([...page.headers, ['Cache-Control', 'private']]);
}

function sourceOf({ directives }: Kernel, id: string): string | undefined {
  return directives.get(document.getElementById(id), 'src');
}

/** A frame outside the fragments stays as it is, like all else there. */
function isAffected({ page }: Visit, id: string): boolean {
  const frame = document.getElementById(id);
  return !frame || page.fragments.some((selector) => frame.closest(selector));
}

async function replyFor(kernel: Kernel, visit: Visit, saved: Saved, post: Place['post']): Promise<Reply | undefined> {
  if (post && saved.purges === post.purges) return post.reply;
  const url = saved.url ? toUrl(saved.url) : undefined;
  return (
    url &&
    sessionOf(kernel)
      .replay(url, [`#${CSS.escape(saved.id)}`], visit.signal)
      .catch(() => undefined)
  );
}

/** Puts the frames into the page's reply, so that they arrive with it: before its scripts, fields and scroll. */
function graftAll(
  kernel: Kernel,
  source: Document,
  wanted: Saved[],
  replies: (Reply | undefined)[],
  post: Place['post'],
): Rebuilt {
  const rebuilt: Rebuilt = { shown: [], due: [] };
  for (const [i, saved] of wanted.entries()) {
    const { id, url } = saved;
    const reply = replies[i];
    const frame = source.getElementById(id);
    const next = reply?.html ? kernel.parser.document(reply.html).getElementById(id) : undefined;
    if (!reply || !next) continue;
    // Only its own visit judges a frame's scripts by their own policy.
    if (!frame || (next.querySelector('script') && reply.headers.has('Content-Security-Policy'))) {
      rebuilt.due.push(saved);
      continue;
    }
    inheritDirectives(kernel, frame, next);
    inheritLooks(frame, next);
    resolveAddresses(kernel, next, reply.url);
    frame.replaceWith(next);
    const given = frame.cloneNode() as Element;
    rebuilt.shown.push({ id, url, served: frame.innerHTML, given, post: reply === post?.reply ? post : undefined });
  }
  return rebuilt;
}

/** An outer frame brings the inner ones, so each waits for those before it. */
async function visitInTurn(kernel: Kernel, places: Places, due: Saved[]): Promise<void> {
  const { page } = kernel.shown;
  // Until then none of them asks for its `spx-src`.
  for (const { id, url, src } of due) if (url && url !== withoutHash(location)) places.set({ id, src });
  for (const { id, url } of due) {
    const frame = document.getElementById(id);
    if (kernel.shown.page !== page) return;
    if (!frame || !url || url === withoutHash(location)) continue;
    const isShown = await atMost(FRAME_PATIENCE_MS, kernel.signal, reloadFrame(kernel, places, frame, url));
    if (!isShown && kernel.shown.page === page && !places.of(frame)?.url) places.forget(frame);
  }
}
