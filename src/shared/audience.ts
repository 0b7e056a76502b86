import { listIn } from './headers';

export type Audience = 'public' | 'private' | 'unstated';

const PRIVATE = /^(private|no-store)\b/;
const PUBLIC = /^(public$|s-maxage\s*=|max-age\s*=\s*"?0*[1-9])/;

/** Who a page is for, going by its response headers. */
export function audienceOf(headers: Headers): Audience {
  const directives = (headers.get('cache-control') ?? '').toLowerCase().split(',');
  const has = (pattern: RegExp): boolean => directives.some((directive) => pattern.test(directive.trim()));
  const variesByCookie = listIn(headers, 'vary').some((name) => name === 'cookie' || name === '*');
  if (has(PRIVATE) || variesByCookie) return 'private';
  return has(PUBLIC) || headers.has('last-modified') ? 'public' : 'unstated';
}
