import { all, create, remove } from '../../shared/dom';
import { listIn } from '../../shared/headers';
import { after } from '../../shared/timing';
import { toUrl, withoutHash } from '../../shared/url';

const REFERRER_POLICY =
  /^(no-referrer(-when-downgrade)?|(strict-)?origin(-when-cross-origin)?|same-origin|unsafe-url)$/;

/** The page's `Refresh` header or meta, if it has one. The meta is taken out, lest it start the browser's timer. */
export function extractRefresh(source: Document, headers?: Headers): string | undefined {
  const metas = all<HTMLMetaElement>(source, 'meta[http-equiv=refresh i]');
  metas.forEach(remove);
  return headers?.get('refresh') ?? metas[0]?.content;
}

/** Acts on a refresh unless the page is left first, which the browser's own timer would not notice. */
export function scheduleRefresh(refresh: string, signal: AbortSignal, isLeaving: () => boolean): void {
  const [, seconds, , quoted, bare] =
    /^\s*(?=[\d.])(\d*)[\d.]*(?:\s*[;,\s]\s*(?:url\s*=\s*)?(?:(['"])(.*?)(?:\2.*)?|(.*)))?$/is.exec(refresh) ?? [];
  const url = toUrl((quoted ?? bare) || location.href);
  if (seconds === undefined || !url?.protocol.startsWith('http')) return;
  after(Number(seconds) * 1000, signal, () => {
    if (isLeaving()) return;
    if (withoutHash(url) === withoutHash(location) && !(quoted ?? bare)?.includes('#')) location.reload();
    // As in Chromium, only a page that was there for a while keeps its history entry.
    else if (Number(seconds) > 1) location.assign(url);
    else location.replace(url);
  });
}

export function referrerRuleOf(source: Document, headers?: Headers): string {
  const meta = all<HTMLMetaElement>(source, 'meta[name=referrer i]').pop();
  // The header may end in a policy that the browser does not know, with a fallback before it.
  const named = headers && listIn(headers, 'referrer-policy').findLast((policy) => REFERRER_POLICY.test(policy));
  return meta?.content.trim() || named || 'strict-origin-when-cross-origin';
}

/** A meta sets the document's referrer policy on entering it, and removing it does not undo that. */
export function applyReferrerRule(content: string): void {
  document.head.appendChild(create('meta', { name: 'referrer', content })).remove();
}
