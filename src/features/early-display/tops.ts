import { keepsScroll, type Kernel, type PageRequest, type Reply, type Visit } from '../../session';
import { keyOf } from '../../shared/url';
import { Download } from './download';
import { isPart, Stream } from './stream';

/** Has a request that a visit waits for answer early, with the top of its page. That may be a prefetch. */
export function answerEarly(kernel: Kernel): void {
  const downloads = new Set<Download>();
  const waiting = new Set<Visit>();

  const topOrWhole = async (request: PageRequest, download: Download): Promise<Reply> => {
    const key = keyOf(request.url);
    const { headers, isAhead } = request;
    const waitsForIt = ({ page, signal }: Visit): boolean =>
      !signal.aborted && (page.headers === headers || (!!isAhead && page.key === key));
    while (await download.more()) {
      const visit = [...waiting].find(waitsForIt);
      const top = visit && download.pace(() => new Stream(kernel, visit, download).top());
      if (!top) continue;
      // The page goes on arriving after a click that leads nowhere.
      download.detach();
      visit.ended.addEventListener('abort', () => download.abort());
      return top;
    }
    return download.whole;
  };

  kernel.use('request', (request, next) => {
    const isPlain = request.method === 'GET' && !request.read && request.init.cache !== 'only-if-cached';
    if (!isPlain) return next();
    const download = new Download(kernel, request, next);
    downloads.add(download);
    return topOrWhole(request, download).finally(() => downloads.delete(download));
  });
  kernel.use('find', async (visit, next) => {
    if (mayStream(kernel, visit)) {
      waiting.add(visit);
      for (const download of downloads) download.wake();
    }
    const reply = await next().finally(() => waiting.delete(visit));
    // A prefetch may hold the top that was meant for an earlier visit.
    return isPart(reply) && reply.stream.visit !== visit ? next() : reply;
  });
}

/** Whether the visit opens a new page at its top or its hash. Any other needs all of the page to find its place. */
function mayStream(kernel: Kernel, visit: Visit): boolean {
  const { options, url, from, kind } = visit;
  if (!kind.addsEntry || !visit.history || visit.isUnsafe || visit.edit) return false;
  // The field that is being typed in stays, and the swap must find it in the reply.
  const isSearch = kind.name === 'submit' && url.pathname === from.location.pathname;
  const hasOwnPlace = !!options.position || options.scroll !== undefined || keepsScroll(kernel, visit, '');
  return !isSearch && !hasOwnPlace && options.targetRedirect === undefined;
}
