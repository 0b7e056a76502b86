import { childrenOf, muteAutofocus } from '../../morph/arrange';
import { idSelector, pairUp } from '../../morph/fragments';
import { loadMedia, MEDIA } from '../../morph/media';
import { keepTiesApart } from '../../morph/stray-fields';
import { all, remove } from '../../shared/dom';
import { atMost } from '../../shared/timing';
import { fetchPage, keep } from '../network/pages';
import type { Session } from '../session';
import type { Addition, Reply } from '../types';

/** Moves the reply's items into `target`. Returns the elements that took them. */
export function addItems(
  target: Document,
  next: Document,
  { side, pairs }: Pick<Addition, 'side' | 'pairs'>,
): Element[] {
  return pairs.flatMap(([from, to]) => {
    const sources = all(next, from);
    sources.forEach(muteAutofocus);
    return all(target, to).filter((container, i) => {
      const items = new DocumentFragment();
      for (const item of sources[i] ? childrenOf(sources[i]) : []) items.append(item);
      container[side](items);
      return sources[i];
    });
  });
}

/** Gives the link of an infinite scroll its successor, or removes it where the reply has none. */
export function advanceLink(link: Element | null | undefined, next: Document): void {
  // A successor that came in among the items is no longer in the reply.
  const successor = link?.id && next.getElementById(link.id);
  if (successor) link.replaceWith(successor);
  else if (link) remove(link);
}

/** Forgets the additions that lie within these fragments, and returns them. */
export function takeAdditions({ history }: Session, fragments: string[]): Addition[] {
  const { view } = history.shown;
  const taken = view.additions.filter(({ pairs }) =>
    pairs.every(([, to]) => document.querySelector(to)?.closest(`${fragments}`)),
  );
  view.additions = view.additions.filter((addition) => !taken.includes(addition));
  return taken;
}

/** Makes the items added to these fragments count as the server's, so that its next version replaces them. */
export function yieldAdditions(session: Session, fragments: string[]): void {
  for (const { pairs, link } of takeAdditions(session, fragments)) {
    const base = session.base.document;
    const selectors = [...pairs.map(([, to]) => to), ...(link ? [idSelector(link)] : [])];
    for (const [live, was] of pairUp(selectors, document, base)) was.replaceWith(base.importNode(live, true));
  }
}

/** Adds to `target` the items that had been added to the current history entry. A batch that fails ends the list. */
export async function replayAdditions(session: Session, target: Document, signal: AbortSignal): Promise<void> {
  const { additions } = session.history.current.view;
  const fetchBatch = async ({ url }: Addition): Promise<Reply | undefined> => {
    const page = session.createPage(new URL(url), 'append', ['body']);
    const cached = session.cache.use(page)?.reply;
    const reply = cached ?? (await fetchPage(session, page, { method: 'GET', init: { signal, cache: 'force-cache' } }));
    if (reply && !cached) keep(session, page, Object.assign(reply, { shown: true }));
    return reply;
  };
  const batches = additions.map((addition) => fetchBatch(addition).catch(() => undefined));
  for (const [i, batch] of batches.entries()) {
    const reply = await atMost(Infinity, signal, batch);
    if (signal.aborted) return;
    if (!reply?.html || reply.status >= 400) return void additions.splice(i);
    const next = session.documents.take(reply, true);
    const link = target.getElementById(additions[i]!.link ?? '');
    const media = all<HTMLMediaElement>(next, MEDIA);
    addItems(target, next, additions[i]!);
    loadMedia(media);
    keepTiesApart();
    advanceLink(link, next);
  }
}
