import { childrenOf } from '../../../morph/arrange';
import { pairUp } from '../../../morph/fragments';
import { copyWithShadowRoots, serialize, shadowHostsIn } from '../../../morph/serialize';
import { fragmentsFor, isCacheable, type Kernel, type Reply } from '../../../session';
import { all, remove } from '../../../shared/dom';
import { keyOf } from '../../../shared/url';
import { serviceOf } from '../../contract';

/** Saves the live DOM of these elements, or of the fragments, into the current page's cached copy. */
export function capturePage(kernel: Kernel, selectors = fragmentsFor(kernel)): void {
  const { cache } = kernel;
  const { page } = kernel.shown;
  const cached = cache.peek(page.key);
  const reply = cached?.reply ?? rebuildReply(kernel);
  if (!reply || keyOf(reply.url) !== page.key || !isCacheable(reply, kernel.config)) {
    kernel.log.info(`${page.key} is not cached, so it cannot be captured`);
    return;
  }
  const source = kernel.documents.consume(reply, true);
  // A custom element that made its own shadow root will make it again.
  const declared = new Set(shadowHostsIn(source).map((host) => host.localName));
  const isDeclared = ({ localName }: Element): boolean => !localName.includes('-') || declared.has(localName);
  for (const [live, sent] of pairUp(selectors, document, source)) {
    sent.replaceWith(withoutForeign(kernel, live, copyWithShadowRoots(live, source, isDeclared)));
  }
  serviceOf(kernel, 'append')?.forgetAdditions(selectors);
  cache.add({ page, expires: 0, freshUntil: 0, ...cached, reply: { ...reply, html: serialize(source), shown: true } });
}

/** A hydrate empties the cache, but the page that it leaves is known. Not so its shadow roots, if it was the first. */
function rebuildReply({ shown: { reply }, live }: Kernel): Reply | undefined {
  if (!reply) return undefined;
  const isKnown = reply.html || !all(document, '*').some((each) => each.shadowRoot);
  return isKnown ? { ...reply, html: serialize(live.base.document) } : undefined;
}

function withoutForeign({ live: { base } }: Kernel, element: Element, copy: Element): Element {
  if (element !== document.body) return copy;
  // What scripts added to the body stays in the page by itself.
  const isForeign = childrenOf(element).map((child) => base.isForeign(child));
  for (const [i, child] of childrenOf(copy).entries()) if (isForeign[i]) remove(child);
  return copy;
}
