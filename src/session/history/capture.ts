import { childrenOf } from '../../morph/arrange';
import { pairUp } from '../../morph/fragments';
import { serialize } from '../../morph/parse';
import { all, remove } from '../../shared/dom';
import { keyOf } from '../../shared/url';
import { takeAdditions } from './additions';
import { fragmentsFor } from '../fragments';
import type { Session } from '../session';

/** Saves the live DOM of these elements, or of the fragments, into the current page's cached copy. */
export function capture(session: Session, selectors = fragmentsFor(session)): void {
  const { page, cache } = session;
  const cached = cache.peek(page.key);
  // A hydrate empties the cache, but the page that it leaves is known. Not so its shadow roots, if it was the first.
  const isKnown =
    !cached && session.reply && (session.reply.html || !all(document, '*').some((each) => each.shadowRoot));
  const reply = isKnown ? { ...session.reply!, html: serialize(session.base.document) } : cached?.reply;
  if (!reply || keyOf(reply.url) !== page.key || !cache.accepts(reply)) {
    return session.log.info(`${page.key} is not cached, so it cannot be captured`);
  }
  const source = session.documents.take(reply, true);
  for (const [live, sent] of pairUp(selectors, document, source)) {
    const clone = source.importNode(live, true);
    // What scripts added to the body stays in the page by itself.
    const originals = live === document.body ? childrenOf(live) : [];
    childrenOf(clone)
      .filter((_, i) => session.base.isForeign(originals[i]!))
      .forEach(remove);
    sent.replaceWith(clone);
  }
  // Added items are in the copy from now on, and must not be added again.
  takeAdditions(session, selectors);
  cache.add({ page, expires: 0, awaited: 0, ...cached, reply: { ...reply, html: serialize(source), shown: true } });
}
