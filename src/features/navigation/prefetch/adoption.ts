import { covers, Kernel, wantedFragments } from '../../../session';
import { listen } from '../../../shared/dom';
import { atMost } from '../../../shared/timing';
import { keyOf } from '../../../shared/url';
import { isPress, Jobs } from './jobs';

/** Hands a visit the prefetch that has been sent for its page. */
export function adoptPrefetches(kernel: Kernel, jobs: Jobs): void {
  /** From before the page's listeners heard of the last click. */
  let cookieAtClick = '';
  const noteCookie = (): void => {
    if (jobs.all.length) cookieAtClick = document.cookie;
  };
  listen('click', noteCookie, kernel.signal);

  kernel.use('fetch', async (visit, next) => {
    const { key } = visit.page;
    const job = jobs.get(key);
    if (!job || visit.options.headers) return next();
    if (job.release) {
      jobs.abort([key]);
      return next();
    }
    jobs.forget(job);
    const { writes } = kernel.cache;
    // <a href="/" onclick="document.cookie = 'lang=de'"> asks for something else than its press did.
    const isOwnClick = isPress(job.cause) && job.link === visit.element && cookieAtClick === document.cookie;
    const reply = await atMost(Infinity, visit.signal, job.reply.catch(unlessStopped));
    if (reply) reply.isForClick = isOwnClick;
    const fits = reply && covers(reply, job.page.fragments, wantedFragments(kernel, visit));
    return fits && writes === kernel.cache.writes ? reply : next();
  });
  kernel.tap('end', ({ url }) => {
    // The click may have found the reply in the cache.
    const job = jobs.get(keyOf(url));
    if (job && isPress(job.cause)) jobs.forget(job);
  });
}

/** Stopping a full load that the browser had begun also ends each request of the page. */
function unlessStopped(error: Error): undefined {
  if (error.name !== 'AbortError') throw error;
}
