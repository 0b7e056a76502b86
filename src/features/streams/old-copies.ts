import type { Kernel, Visit } from '../../session';
import { navigationTiming } from '../../shared/timing';
import type { Inbox } from './inbox';

/** Calls back when a page may lack messages: it comes from a cache, as on Back, or some came while it was loading. */
export function watchOldCopies(kernel: Kernel, inbox: Inbox, callback: () => void): void {
  const old = new WeakSet<Visit>();
  const receivedBefore = new WeakMap<Visit, number>();
  kernel.tap('begin', (visit) => receivedBefore.set(visit, inbox.received));
  kernel.tap('beforeMorph', (visit, { incoming }) => {
    const hasMissed = inbox.received > (receivedBefore.get(visit) ?? Infinity);
    if (!visit.inPlace && !visit.isStale && (incoming?.reply.shown || hasMissed)) old.add(visit);
  });
  kernel.tap('activated', (visit) => {
    if (old.has(visit)) callback();
  });
  if (kernel.shown.page === kernel.boot.first.page && navigationTiming()?.type === 'back_forward') callback();
}
