import { isChromium, isWebKit } from '../../shared/engine';
import { navigationTiming } from '../../shared/timing';
import type { Kernel } from '../kernel';
import { isCacheable } from '../network/cache';
import { send } from '../network/request';
import type { Reply } from '../types';

/** Finds out whether the page that the browser loaded can be left by a visit, and looks for its HTML. */
export function adoptFirstPage(kernel: Kernel): void {
  const { live, shown } = kernel;
  if (window.origin === 'null') {
    // A sandbox has taken the document's origin, so it can fetch nothing of its own site.
    kernel.setPaused(true);
  } else if (!canParse(kernel)) {
    kernel.log.warn('this page requires Trusted Types: set the trustedTypes option. Until then the browser navigates');
    kernel.setPaused(true);
  } else if (isWebKit()) {
    // Without a disk cache WebKit would ask the network, so the reply is known only in outline.
    const encoding = document.characterSet.toLowerCase();
    shown.reply = { url: shown.page.location, status: 200, headers: new Headers(), encoding };
  } else {
    live.sourceSearch = adoptSource(kernel);
  }
}

function canParse({ parser }: Kernel): boolean {
  try {
    parser.fragment('');
    return true;
  } catch {
    return false;
  }
}

async function adoptSource(kernel: Kernel): Promise<void> {
  const { live, shown, cache, config } = kernel;
  const { page } = shown;
  const accept = await navigationAccept();
  // The page may vary by a cookie that it has set itself.
  const reply = (await findSource(kernel, accept, 'same-origin')) ?? (await findSource(kernel, accept, 'omit'));
  if (!reply || !live.base.isUntouched) return;
  const source = kernel.documents.consume(reply);
  reply.shown = true;
  live.adoptSource(source, reply.headers);
  kernel.moments.emit('source', source, reply, accept);
  if (cache.writes) return;
  shown.reply = reply;
  if (isCacheable(reply, config)) cache.add({ page: { ...page }, reply, expires: 0, freshUntil: 0 });
}

/** The HTML that the server sent for this page, where the browser's cache has it. The network is never asked. */
async function findSource(
  { shown, config, parser, signal }: Kernel,
  accept: string,
  credentials: RequestCredentials,
): Promise<Reply | undefined> {
  const init: RequestInit = { cache: 'only-if-cached', credentials, signal };
  const request = { url: shown.page.location, method: 'GET', headers: {}, fragments: [], init };
  // To match under `Vary`, it has the headers of a navigation and none of ours.
  const reply = await send(request, { config, parser }, new Headers({ accept })).catch(() => undefined);
  // The page may be the reply to a POST, or the cache may hold a newer one by now.
  const size = navigationTiming()?.decodedBodySize;
  return reply?.html && !reply.redirected && (!size || size === reply.size) ? reply : undefined;
}

/** The `Accept` header that the browser sends when it navigates. No API tells it. */
async function navigationAccept(): Promise<string> {
  const pages = 'text/html,application/xhtml+xml,application/xml;q=0.9,';
  if (!isChromium()) return `${pages}*/*;q=0.8`;
  const jxl = (await globalThis.ImageDecoder?.isTypeSupported('image/jxl')) ? 'image/jxl,' : '';
  return `${pages}${jxl}image/avif,image/webp,image/apng,*/*;q=0.8,application/signed-exchange;v=b3;q=0.7`;
}
