import { decodeEscapes, keyOf } from '../../shared/url';
import type { Place, RouterOptions } from './types';

export type Address = Pick<Place, 'url' | 'path' | 'query' | 'hash'>;

/** A route as it stands in a hash: its path, query and own hash. */
const HASH_ROUTE = /^#!\/?([^?#]*)(\?[^#]*)?#?(.*)/;

/** Reads a URL. Gives nothing where it lies outside `base`, or is a plain anchor in hash mode. */
export function locate(url: URL, options: RouterOptions): Address | undefined {
  const below = pathBelowBase(url, options);
  if (below === undefined) return;

  const route = options.hash ? url.hash || '#!' : `#!/${below}${url.search}${url.hash}`;
  const parts = HASH_ROUTE.exec(route);
  if (!parts) return;
  const [, path, query, hash = ''] = parts;
  return { url, path: `/${path}`, query: new URLSearchParams(query), hash: decodeEscapes(hash) };
}

/** The address of one of the router's paths. Anything that does not start with a slash is an address already. */
export function hrefOf(to: string | URL, { base, hash }: RouterOptions): string {
  if (typeof to !== 'string' || !to.startsWith('/')) return String(to);
  if (hash) return `${keyOf(location)}#!${to}`;
  return ['', ...segmentsOf(base)].join('/') + to;
}

/** Without its first slash. */
function pathBelowBase(url: URL, { base, caseSensitive }: RouterOptions): string | undefined {
  const normalize = (segment = ''): string => {
    const decoded = decodeEscapes(segment);
    return caseSensitive ? decoded : decoded.toLowerCase();
  };
  const prefix = segmentsOf(base);
  const segments = url.pathname.split('/').slice(1);
  const isBelow = prefix.every((segment, index) => normalize(segment) === normalize(segments[index]));
  return isBelow ? segments.slice(prefix.length).join('/') : undefined;
}

function segmentsOf(path = ''): string[] {
  return path.split('/').filter(Boolean);
}
