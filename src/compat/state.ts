// The ways in which SPX shows its state: `spx.$`, `spx.store` and `spx.history`.
import { keyOf, resolveAddress, type Address } from '../shared/url';
import type { Methods, Page, SpxHistory, State, Store } from './types';

export function readState(spx: Methods): State {
  const { config, page, components } = spx.session();
  const snaps = Object.fromEntries(Object.entries(spx.cache()).map(([key, { html }]) => [key, html]));
  return { config, page: page as Page, pages: pagesOf(spx), snaps, components };
}

/** A function that reads a page and merges state into it. */
export function createStore(spx: Methods): Store {
  const store = (url?: Address, state?: object): Page | Record<string, Page> | undefined => {
    if (url === undefined) return pagesOf(spx);
    const key = keyOf(resolveAddress(url));
    // The page that is shown and its cached copy each have a record.
    for (const page of [spx.session().page, spx.cache(url)?.page]) {
      if (page?.key === key) Object.assign(page, state);
    }
    return pagesOf(spx)[key];
  };
  return store as Store;
}

export function createHistory(spx: Methods): SpxHistory {
  const change = (mode: 'push' | 'replace', target: Address | Pick<Page, 'key' | 'title'>): void => {
    if (typeof target === 'string' || target instanceof URL) spx[mode](target);
    else spx[mode](target.key, target.title);
  };
  return {
    get api() {
      return history;
    },
    get state() {
      return spx.session().page as Page;
    },
    push: (target) => change('push', target),
    replace: (target) => change('replace', target),
  };
}

/** The cached pages and the one that is shown, by key. */
function pagesOf(spx: Methods): Record<string, Page> {
  const pages = [...Object.values(spx.cache()).map(({ page }) => page), spx.session().page];
  return Object.fromEntries(pages.map((page) => [page.key, page as Page]));
}
