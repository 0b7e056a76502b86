import type { Page } from '../../shared/page';
import { navigationTiming } from '../../shared/timing';
import type { Session } from '../contract';
import type { Inbox } from './inbox';

/** Calls back when a page may lack messages: it comes from a cache, as on Back, or some came while it was loading. */
export function watchOldCopies(session: Session, inbox: Inbox, callback: () => void): void {
  const old = new WeakSet<Page>();
  const receivedBefore = new WeakMap<Page, number>();
  session.use('load', async (visit, next) => {
    const { received } = inbox;
    const loaded = await next();
    if (visit.inPlace || visit.isStale || typeof loaded !== 'object') return loaded;
    if ('shown' in loaded && loaded.shown) old.add(visit.page);
    receivedBefore.set(visit.page, received);
    return loaded;
  });
  session.on('after-swap', (page) => {
    if (inbox.received > (receivedBefore.get(page) ?? Infinity)) old.add(page);
  });
  session.on('load', (page) => {
    if (old.has(page)) callback();
  });
  if (navigationTiming()?.type === 'back_forward') callback();
}
