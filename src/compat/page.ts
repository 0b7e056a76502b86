import type { Kernel } from '../session/kernel';
import type { Visit } from '../session/types';
import { listen } from '../shared/dom';
import type { Page as PlainPage } from '../shared/page';
import { keyOf } from '../shared/url';
import type { Page } from './types';

/** Gives each page `rev`, `snap`, `ts`, `scrollY`, `cache` and `target`. */
export function extendPages(kernel: Kernel): void {
  const { shown, history, config } = kernel;
  const previous = history.entries.get(history.current.previous);
  const isCached = config.cache !== false;
  extend(shown.page, previous ? keyOf(new URL(previous.url)) : shown.page.key, isCached);
  kernel.tap('page', (page) => extend(page, shown.page.key, isCached));
  kernel.tap('begin', (visit) => noteVisit(kernel, visit));
  kernel.tap('ready', () => noteScroll(kernel));
  kernel.tap('leave', () => noteScroll(kernel));
  listen('scroll', () => noteScroll(kernel), kernel.signal);
}

function extend(page: PlainPage, rev: string, cache: boolean): void {
  Object.assign(page, { rev, ts: Date.now(), scrollY: 0, cache });
  // Both change during a visit: on a redirect, and by a listener's edit.
  Object.defineProperties(page, { snap: follower(page, 'key'), target: follower(page, 'fragments') });
}

/** A property that reads as another, until it is given a value of its own. */
function follower(page: PlainPage, followed: keyof PlainPage): PropertyDescriptor {
  let own: unknown;
  const set = (value: unknown): void => {
    own = value;
  };
  return { get: () => own ?? page[followed], set, enumerable: true };
}

function noteVisit({ history }: Kernel, { page, options, isTraversal, inPlace, from }: Visit): void {
  const record = page as Page;
  record.cache = options.cache ?? record.cache;
  if (isTraversal) record.scrollY = history.current.scroll?.[1] ?? 0;
  else if (inPlace) record.scrollY = (from as Page).scrollY;
  else record.scrollY = options.position?.y ?? (options.scroll || 0);
}

function noteScroll({ shown: { page }, cache }: Kernel): void {
  for (const each of [page, cache.peek(page.key)?.page]) {
    if (each) (each as Page).scrollY = scrollY;
  }
}
