import { childrenOf, gather, muteAutofocus } from '../../../morph/arrange';
import { loadMedia, MEDIA } from '../../../morph/media';
import { keepTiesApart } from '../../../morph/stray-fields';
import { claimChildren, claimElement } from '../../../morph/update';
import { offerToCache, replay, type Entry, type Kernel, type Reply, type View } from '../../../session';
import { all, idOf, isElement, remove, within } from '../../../shared/dom';
import { atMost } from '../../../shared/timing';
import type { Placement } from './options';

/** Items that were added to a page, as Back needs to know them. */
export interface Addition extends Placement {
  url: string;
  /** The id of the link that leads to the items after these. */
  link?: string;
}

export function additionsIn(entry: Entry): Addition[] {
  const view: View & { additions?: Addition[] } = entry.view;
  // It may come from storage that is damaged.
  if (!Array.isArray(view.additions)) view.additions = [];
  return view.additions;
}

/** Puts nodes at one end of a list. */
export type Insert = (list: Element, side: Placement['side'], nodes: Node[]) => void;

/** Moves the reply's items into `target`. Returns the elements that took them. */
export function addItems(target: Document, next: Document, { side, pairs }: Placement, insert: Insert): Element[] {
  const lists: Element[] = [];
  for (const [from, to] of pairs) {
    const sources = all(next, from);
    for (const [i, list] of all(target, to).entries()) {
      const source = sources[i];
      if (!source) break;
      insert(list, side, childrenOf(source));
      lists.push(list);
    }
  }
  return lists;
}

/** Leaves out the items that the list has already, as when a new one has pushed them onto the next page. */
export function unseenIn(list: Element, items: Node[]): Node[] {
  // The link to the next page keeps its id and its text, and only its address tells it from the last one.
  const contentOf = (item: Element): string =>
    `${item.textContent.trim()} ${within(item, '[href]').map((link) => link.getAttribute('href'))}`;
  const isShown = (item: Element): boolean => {
    const namesake = list.ownerDocument.getElementById(idOf(item));
    if (!namesake || !list.contains(namesake) || !item.textContent.trim()) return false;
    return contentOf(namesake) === contentOf(item);
  };
  return items.filter((item) => !isElement(item) || !isShown(item));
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
  additions.splice(0, Infinity, ...additions.filter((addition) => !inside.includes(addition)));
  return inside;
}

/** Makes the items added to these fragments count as the server's, so that its next version replaces them. */
export function yieldAdditions(kernel: Kernel, fragments: string[]): void {
  for (const { pairs, link } of forgetAdditions(kernel, fragments)) {
    for (const list of pairs.flatMap(([, to]) => all(document, to))) claimChildren(kernel, list);
    if (link) claimElement(kernel, link);
  }
}

/** Adds to `target` the items that had been added to the current history entry. Gives a promise only where there are any. */
export function replayAdditions(kernel: Kernel, target: Document, signal: AbortSignal): Promise<void> | undefined {
  const additions = additionsIn(kernel.history.current);
  return additions.length ? addAgain(kernel, additions, target, signal) : undefined;
}

/** A batch that fails ends the list. */
async function addAgain(kernel: Kernel, additions: Addition[], target: Document, signal: AbortSignal): Promise<void> {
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
    addItems(target, next, addition, insertAgain);
    loadMedia(media);
    keepTiesApart();
    if (link) advanceLink(link, next);
  }
}

function insertAgain(list: Element, side: Placement['side'], items: Node[]): void {
  items.filter(isElement).forEach(muteAutofocus);
  list[side](gather(unseenIn(list, items)));
}

async function fetchBatch(kernel: Kernel, { url }: Addition, signal: AbortSignal): Promise<Reply | undefined> {
  const page = kernel.shown.createPage(new URL(url), 'append', ['body']);
  const reply = await replay(kernel, page, signal);
  if (!reply || reply === kernel.cache.peek(page.key)?.reply) return reply;
  reply.shown = true;
  offerToCache(kernel, page, reply);
  return reply;
}
