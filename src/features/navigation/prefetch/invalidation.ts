import { linkOf } from '../../../observers/eligible';
import type { Kernel } from '../../../session';
import { isElement, listen, matches } from '../../../shared/dom';
import { keyOf } from '../../../shared/url';
import { Writes } from './writes';

const BUTTONS = 'button,input,[role=button]';

/**
 * Calls `drop` whenever the page may have written to the server, for the prefetches that would stay fresh for at most
 * `ms` more. It returns the keys of their pages.
 */
export function watchForWrites(kernel: Kernel, briefMs: number, drop: (ms: number) => string[]): Writes {
  const { signal } = kernel;
  /** Pages that the browser's own cache may hold from before a write. */
  const outdated = new Set<string>();
  const dropWithin = (ms: number): void => drop(ms).forEach((key) => outdated.add(key));
  const writes = new Writes(signal, () => dropWithin(Infinity));

  const exemptSourceSearch = (): unknown =>
    writes.exempt({ url: kernel.shown.page.location }, () => kernel.live.sourceSearch, 0);
  // The browser's cache is asked for the first page up to twice.
  exemptSourceSearch();
  exemptSourceSearch();
  kernel.tap('begin', () => writes.flush());
  kernel.use('request', async (request, next) => {
    const key = keyOf(request.url);
    const isOutdated = outdated.has(key) && !request.init.cache;
    if (isOutdated) request.init.cache = 'no-cache';
    const reply = await writes.exempt(request, next);
    if (isOutdated && !request.init.signal?.aborted) outdated.delete(key);
    return reply;
  });

  // A write is only reported once it is answered. What a hover fetched is cheap to fetch again, so a hint will do.
  const onClick = (event: Event): void => {
    const isButton = event.composedPath().some((target) => isElement(target) && matches(target, BUTTONS));
    if (isButton && !linkOf(event)) dropWithin(briefMs);
  };
  listen('click', onClick, signal);
  listen('input', () => dropWithin(briefMs), signal);
  return writes;
}
