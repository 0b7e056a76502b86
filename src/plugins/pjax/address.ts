import type { Reply } from '../../entries';
import { addressIn } from '../../shared/url';

/** The address with `_pjax` in its query. `searchParams` would rewrite the rest of the query. */
export function withParam(url: URL, container: string): URL {
  const marked = new URL(url);
  const pair = `_pjax=${encodeURIComponent(container)}`;
  marked.search = url.search ? `${url.search}&${pair}` : pair;
  return marked;
}

/** The reply under the address to show: the one that it names, or else its own, and never with `_pjax`. */
export function withAnnouncedUrl(reply: Reply): Reply {
  const actual = withoutParam(reply.url);
  const url = withoutParam(announcedUrl(reply) ?? actual);
  return { ...reply, url, redirected: reply.redirected || url.href !== actual.href };
}

function announcedUrl({ headers, url }: Reply): URL | undefined {
  const announced = addressIn(headers, 'X-PJAX-URL', url);
  return announced?.origin === url.origin ? announced : undefined;
}

function withoutParam(url: URL): URL {
  const clean = new URL(url);
  const pairs = url.search.slice(1).split('&');
  if (url.search) clean.search = pairs.filter((pair) => !pair.startsWith('_pjax=')).join('&');
  clean.hash = '';
  return clean;
}
