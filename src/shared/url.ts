import type { UrlRule } from './config';

/** An address as links resolve it, without failing on one that is malformed. */
export function toUrl(address: string | URL, base: string | URL = document.baseURI): URL | undefined {
  try {
    return new URL(address, base);
  } catch {
    return undefined;
  }
}

/** Path and query: what the cache knows a page by. */
export function keyOf({ pathname, search }: URL | Location): string {
  return pathname + search;
}

/** The hash with its `#`. Unlike `url.hash`, it tells a bare `#` from none. */
export function hashOf({ href }: URL | Location): string {
  return /#.*/.exec(href)?.[0] ?? '';
}

export function withoutHash({ href }: URL | Location): string {
  return href.replace(/#.*/, '');
}

/** `blob:` addresses share our origin, so the scheme counts too. */
export function isLocal(url: URL): boolean {
  return url.origin === location.origin && (url.protocol === 'https:' || url.protocol === 'http:');
}

/** Whether following `url` only moves within the current page. */
export function isAnchor(url: URL): boolean {
  return !!hashOf(url) && withoutHash(url) === withoutHash(location);
}

/** Where an HTML or SVG link leads. */
export function urlOf(link: Element): URL | undefined {
  const { href } = link as HTMLAnchorElement | SVGAElement;
  return toUrl(typeof href === 'string' ? href : href.baseVal);
}

/** Decodes percent-escapes as a URL parser does: a malformed one stays as it is. */
export function decodeEscapes(text: string): string {
  const value = text.replace(/[+&]/g, encodeURIComponent);
  return new URLSearchParams(`=${value}`).get('') ?? '';
}

/** A string that starts with `/` is a prefix of the path. Any other may stand anywhere in the address. */
export function matchesUrl(rule: UrlRule, url: URL): boolean {
  if (typeof rule === 'function') return rule(url);
  if (typeof rule === 'string') return rule.startsWith('/') ? keyOf(url).startsWith(rule) : url.href.includes(rule);
  return [url.pathname, keyOf(url), url.href].some((text) => text.search(rule) >= 0);
}
