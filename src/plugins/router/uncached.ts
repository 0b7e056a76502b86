import type { Session } from '../../entries';
import { locate } from './address';
import type { Table } from './table';
import type { RouterOptions } from './types';

/** Does for the pages of `noCache` what `spx-cache="false"` does for a link, however they are reached. */
export function keepOutOfCache(session: Session, table: Table, options: RouterOptions): void {
  const isUncached = (url: URL, link?: Element): boolean => {
    const address = table.isStopped || options.hash ? undefined : locate(url, options);
    const classes = link && [...link.classList];
    return !!address && [...table.uncached].some((match) => match(address.path, classes));
  };

  session.on('prefetch', (page, link) => !isUncached(page.location, link));
  session.on('cache', (page) => !isUncached(page.location));
  session.use('load', (visit, next) => {
    if (!isUncached(visit.url, visit.element)) return next();
    visit.options.cache = false;
    session.clear(visit.page.key);
    return next();
  });
  // Back would take the page from the browser's own cache.
  session.use('request', (request, next) => {
    if (isUncached(request.url)) request.init.cache = 'no-cache';
    return next();
  });
}
