import {
  askingFor,
  createRequest,
  offerToCache,
  sendRequest,
  type Asking,
  type Kernel,
  type Reply,
  type Visit,
} from '../../session';
import { hasCacheDirective } from '../../shared/headers';
import { isRedirectedAway } from '../../shared/page';
import { Queue } from './queue';
import { readAnything } from './read';

/** Sends each unsafe request exactly once, and keeps its reply with its history entry, for Back to show. */
export function sendUnsafeRequests(kernel: Kernel, maxDownload: number): void {
  const queue = new Queue(kernel);
  kernel.use('find', async (visit, next) => {
    if (!visit.isUnsafe) return next();
    const read: Asking['read'] = (response) => readAnything(kernel, visit, response, maxDownload);
    const request = createRequest(kernel, visit.page, { ...askingFor(kernel, visit), read }, visit.element);
    if (!request) return undefined;
    const reply = await kernel.write(() => queue.add(visit, () => sendRequest(kernel, request)));
    if (isRedirectedAway(visit, reply)) cacheForBack(kernel, visit, reply);
    return reply;
  });
  kernel.tap('afterMorph', ({ isUnsafe, inPlace, history }, { incoming }) => {
    if (!incoming || !isUnsafe || inPlace || !history || incoming.reply.redirected) return;
    const { html, reply } = incoming;
    const { status, headers, encoding } = reply;
    // The browser would not show it again either.
    if (hasCacheDirective(reply, 'no-store')) return;
    kernel.history.shown.view.post = { html, status, headers: [...headers], encoding };
  });
}

/** The page that a submit redirects to is never fresh: a 307 would have made it a POST's reply. */
function cacheForBack(kernel: Kernel, { page }: Visit, reply: Reply): void {
  const copy = offerToCache(kernel, page, reply);
  if (copy) copy.expires = 0;
}
