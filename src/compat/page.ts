import type { Kernel, Visit } from '../session';
import { listen } from '../shared/dom';
import { keyOf } from '../shared/url';
import type { Page } from './types';

/** Keeps what SPX adds to each page up to date. */
export function followPages(kernel: Kernel): void {
  const { shown, history } = kernel;
  const previous = history.entries.get(history.current.previous);
  if (previous) (shown.page as Page).rev = keyOf(new URL(previous.url));
  kernel.tap('begin', (visit) => noteVisit(kernel, visit));
  noteScroll(kernel);
  kernel.tap('leave', () => noteScroll(kernel));
  listen('scroll', () => noteScroll(kernel), kernel.signal);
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
