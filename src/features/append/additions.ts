import { childrenOf, muteAutofocus } from '../../morph/arrange';
import { idSelector, pairUp } from '../../morph/fragments';
import { loadMedia, MEDIA } from '../../morph/media';
import { keepTiesApart } from '../../morph/stray-fields';
import type { Entry } from '../../session/history/entries';
import type { Kernel } from '../../session/kernel';
import { fetchPage, offerToCache } from '../../session/network/pages';
import type { Reply } from '../../session/types';
import { all, remove } from '../../shared/dom';
import { atMost } from '../../shared/timing';
import type { Placement } from './options';

/** Items that were added to a page, as Back needs to know them. */
export interface Addition extends Placement {
  url: string;
  /** The id of the link that leads to the items after these. */
  link?: string;
}

export function additionsIn({ view }: Entry): Addition[] {
  return view.additions as Addition[];
}

/** Moves the reply's items into `target`. Returns the elements that took them. */
export function addItems(target: Document, next: Document, { side, pairs }: Placement): Element[] {
  const containers: Element[] = [];
  for (const [from, to] of pairs) {
    const sources = all(next, from);
    for (const [i, container] of all(target, to).entries()) {
      const source = sources[i];
      if (!source) break;
      muteAutofocus(source);
      const items = new DocumentFragment();
      for (const item of childrenOf(source)) items.append(item);
      container[side](items);
      containers.push(container);
    }
  }
  return containers;
}

/** Gives the link of an infinite scroll its successor, or removes it where the reply has none. */
export function advanceLink(link: Element, next: Document): void {
  // A successor that came in among the items is no longer in the reply.
  const successor = link.id && next.getElementById(link.id);
  if (successor) link.replaceWith(successor);
  else remove(link);
}

/** Forgets the additions that lie within these fragments, and returns them. */
export function forgetAdditions({ history }: Kernel, fragments: string[]): Addition[] {
  const additions = additionsIn(history.shown);
  const inside = additions.filter(({ pairs }) =>
    pairs.every(([, to]) => document.querySelector(to)?.closest(fragments.join())),
  );
  history.shown.view.additions = additions.filter((addition) => !inside.includes(addition));
  return inside;
}

/** Makes the items added to these fragments count as the server's, so that its next version replaces them. */
export function yieldAdditions(kernel: Kernel, fragments: string[]): void {
  for (const { pairs, link } of forgetAdditions(kernel, fragments)) {
    const base = kernel.live.base.document;
    const selectors = [...pairs.map(([, to]) => to), ...(link ? [idSelector(link)] : [])];
    for (const [live, was] of pairUp(selectors, document, base)) was.replaceWith(base.importNode(live, true));
  }
}

/** Adds to `target` the items that had been added to the current history entry. Gives a promise only where there are any. */
export function replayAdditions(kernel: Kernel, target: Document, signal: AbortSignal): Promise<void> | undefined {
  const additions = additionsIn(kernel.history.current);
  return additions.length ? replay(kernel, additions, target, signal) : undefined;
}

/** A batch that fails ends the list. */
async function replay(kernel: Kernel, additions: Addition[], target: Document, signal: AbortSignal): Promise<void> {
  const batches = additions.map((addition) => ({
    addition,
    loading: fetchBatch(kernel, addition, signal).catch(() => undefined),
  }));
  for (const [i, { addition, loading }] of batches.entries()) {
    const reply = await atMost(Infinity, signal, loading);
    if (signal.aborted) return;
    if (!reply?.html || reply.status >= 400) {
      additions.splice(i);
      return;
    }
    const next = kernel.documents.consume(reply, true);
    const link = target.getElementById(addition.link ?? '');
    const media = all<HTMLMediaElement>(next, MEDIA);
    addItems(target, next, addition);
    loadMedia(media);
    keepTiesApart();
    if (link) advanceLink(link, next);
  }
}

async function fetchBatch(kernel: Kernel, { url }: Addition, signal: AbortSignal): Promise<Reply | undefined> {
  const page = kernel.shown.createPage(new URL(url), 'append', ['body']);
  const cached = kernel.cache.use(page.key, page.fragments);
  if (cached) return cached.reply;
  const reply = await fetchPage(kernel, page, { init: { signal, cache: 'force-cache' } });
  if (!reply) return undefined;
  reply.shown = true;
  offerToCache(kernel, page, reply);
  return reply;
}
