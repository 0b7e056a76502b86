import type { Page, Session } from '../index';
import { navigationTiming } from '../shared/timing';

/** Calls back when the page comes from a cache, as on Back. It lacks whatever was pushed since it was left. */
export function watchOldCopies(session: Session, callback: () => void): void {
  const old = new WeakSet<Page>();
  session.use('load', async (visit, next) => {
    const loaded = await next();
    if (!visit.inPlace && !visit.isStale && typeof loaded === 'object' && 'shown' in loaded && loaded.shown) {
      old.add(visit.page);
    }
    return loaded;
  });
  session.on('load', (page) => {
    if (old.has(page)) callback();
  });
  if (navigationTiming()?.type === 'back_forward') callback();
}
