import { pairUp } from '../../../../morph/fragments';
import { serialize } from '../../../../morph/serialize';
import { fragmentsFor, isCacheable, type Kernel } from '../../../../session';
import { declaresShadowRoots } from '../../../../shared/html';
import type { Page } from '../../../../shared/page';
import { keyOf } from '../../../../shared/url';

/**
 * A patch is news that no cached page has. Returns a function that empties the cache.
 * The patched page is cached again as it is left, so that Back finds it as it was.
 */
export function keepForBack(kernel: Kernel): () => void {
  let patched: Page | undefined;
  kernel.tap('leave', () => {
    if (patched === kernel.shown.page) cacheServersCopy(kernel);
  });
  return () => {
    patched = kernel.shown.page;
    kernel.purge();
  };
}

function cacheServersCopy(kernel: Kernel): void {
  const { cache, live, documents, config } = kernel;
  const { page, reply } = kernel.shown;
  if (!reply || keyOf(reply.url) !== page.key || cache.peek(page.key) || !isCacheable(reply, config)) return;
  // A clone lacks its shadow roots. Without a copy, Back asks the server.
  if (declaresShadowRoots(reply.html)) return;
  const source = documents.consume(reply, true);
  for (const [copy, sent] of pairUp(fragmentsFor(kernel), live.base.document, source)) {
    sent.replaceWith(source.importNode(copy, true));
  }
  cache.add({ page, expires: 0, freshUntil: 0, reply: { ...reply, html: serialize(source), shown: true } });
}
