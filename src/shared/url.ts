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

/** It leaves out a name and password too: links inherit them from the document, while `location` hides them. */
export function withoutHash({ href }: URL | Location): string {
  return href.replace(/#.*/, '').replace(/^(\w+:\/\/)[^/]*@/, '$1');
}

/** The address with the name and password that the document was opened with. History accepts no others. */
export function withOwnCredentials(url: URL): URL {
  const { username, password } = new URL(document.URL);
  return Object.assign(new URL(url), { username, password });
}

/** The address that a header names. Its value comes as one character for each byte. */
export function addressIn(headers: Headers, name: string, base: URL): URL | undefined {
  const value = headers
    .get(name)
    ?.replace(/[\x80-\xff]/g, (byte) => `%${byte.charCodeAt(0).toString(16).toUpperCase()}`);
  return value ? toUrl(value, base) : undefined;
}

/** `blob:` addresses share our origin, so the scheme counts too. */
export function isLocal(url: URL): boolean {
  return url.origin === location.origin && (url.protocol === 'https:' || url.protocol === 'http:');
}

/** Whether following `url` only moves within the current page. */
export function isAnchor(url: URL): boolean {
  return !!hashOf(url) && withoutHash(url) === withoutHash(location);
}

/** Whether the address bar shows this very address. */
export function isCurrent(url: URL): boolean {
  return withoutHash(url) === withoutHash(location) && hashOf(url) === hashOf(location);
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

export type Address = string | URL;

export function resolveAddress(address: Address): URL {
  const url = typeof address === 'string' || address instanceof URL ? toUrl(address) : undefined;
  if (!url || url.protocol === 'javascript:') throw new TypeError(`spx: "${address}" is not the address of a page`);
  return url;
}

export function requireLocal(url: URL): void {
  if (!isLocal(url)) throw new TypeError(`spx: ${url.href} is on another origin`);
}
