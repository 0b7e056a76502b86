import { linkOf } from '../../../observers/eligible';
import type { Kernel } from '../../../session';
import { isElement, listen, matches } from '../../../shared/dom';
import { keyOf } from '../../../shared/url';
import { serviceOf } from '../../contract';
import { Jobs, LIFETIMES, NEAR_MS, type Job } from './jobs';
import { Writes } from './writes';

const BUTTONS = 'button,input,[role=button]';

/** Drops what has been fetched ahead whenever the page may have written to the server. */
export function watchForWrites(kernel: Kernel, jobs: Jobs): Writes {
  const { signal } = kernel;
  /** Pages that the browser's own cache may hold from before a write. */
  const outdated = new Set<string>();
  const dropWithin = (ms: number): void => outdate(kernel, jobs, ms).forEach((key) => outdated.add(key));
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
    if (isButton && !linkOf(event)) dropWithin(NEAR_MS);
  };
  listen('click', onClick, signal);
  listen('input', () => dropWithin(NEAR_MS), signal);
  return writes;
}

/** Keeps clicks from using what has been fetched ahead and stays fresh for at most `ms`. Returns the keys. */
function outdate(kernel: Kernel, jobs: Jobs, ms: number): string[] {
  const sent = jobs.all.filter((job) => !job.release && job.cause !== 'reverse');
  // A poll or a beacon that ends while the button is down is no reason to send a click's request twice.
  const isBeingClicked = ({ cause, link }: Job): boolean => cause === 'click' && !!link?.matches(':active');
  const keys = sent.filter((job) => LIFETIMES[job.cause] <= ms && !isBeingClicked(job)).map((job) => job.page.key);
  jobs.abort(keys);
  serviceOf(kernel, 'lookahead')?.withdraw();
  for (const copy of kernel.cache.copies) {
    if (copy.reply.shown || !copy.freshUntil || copy.freshUntil > Date.now() + ms) continue;
    copy.freshUntil = 0;
    copy.expires = 0;
    keys.push(copy.page.key);
  }
  return keys;
}
