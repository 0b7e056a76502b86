import type { Feature } from '../../session/feature';
import type { Entry } from '../../session/history/entries';
import type { Kernel } from '../../session/kernel';
import type { PageReply } from '../../session/network/cache';
import { whenIdle } from '../../shared/timing';
import { keyOf } from '../../shared/url';

/** In characters of HTML, for all pages together. */
const BUDGET = 1_000_000;

/** Keeps the pages that Back and Forward lead to parsed, so that going there only has to show them. */
export const standby: Feature = {
  name: 'standby',
  start(kernel) {
    const { onStandby } = kernel.documents;
    const dropUnwanted = (): void => {
      const wanted = neighbouringReplies(kernel);
      for (const reply of onStandby.keys()) if (!wanted.some((each) => each === reply)) onStandby.delete(reply);
    };
    // One page at a time, as each may take the browser a while.
    const parseNext = (): void => {
      const reply = neighbouringReplies(kernel).find((each) => !onStandby.has(each));
      if (!reply || kernel.traffic.visits.length) return;
      onStandby.set(reply, kernel.documents.parse(reply));
      whenIdle(kernel.shown.signal, parseNext);
    };

    kernel.tap('cacheChange', () => onStandby.size && dropUnwanted());
    kernel.tap('activated', () => {
      dropUnwanted();
      whenIdle(kernel.shown.signal, parseNext);
    });
  },
};

/** The cached replies of the two entries before this one and the one after, as far as they fit the budget. */
function neighbouringReplies({ history: { entries, shown }, cache }: Kernel): PageReply[] {
  const previous = entries.get(shown.previous);
  const next = entries.all.findLast((entry) => entry.previous === shown.key);
  const replyOf = (entry?: Entry): PageReply | undefined =>
    entry && entry.view.id !== shown.view.id ? cache.peek(keyOf(new URL(entry.url)))?.reply : undefined;
  const replies: PageReply[] = [];
  let room = BUDGET;
  for (const reply of new Set([previous, next, entries.get(previous?.previous)].map(replyOf))) {
    if (!reply || reply.html.length > room) continue;
    room -= reply.html.length;
    replies.push(reply);
  }
  return replies;
}
