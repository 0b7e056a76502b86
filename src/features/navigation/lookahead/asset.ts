import { all } from '../../../shared/dom';
import { isLikelyToAct } from '../../../shared/hazards';
import { isLocal, toUrl } from '../../../shared/url';

/** A file that a page needs, and that the shown page has not loaded. */
export interface Asset {
  /** Its addresses, which are the same for the same file. */
  key: string;
  /** Whether `load` gives an `<img>`. Any other file has only one address. */
  isPicture: boolean;
  /** Starts the request, and returns the element that makes it. */
  load(signal: AbortSignal): Element;
}

/** A URL, and the descriptors or the commas that end it. */
const CANDIDATE = /([^\s,]\S*?)(,+(?=\s|$)|(?=\s|$)[^,]*)/g;
const COUNTS_VIEWS = /pixel|beacon|track|counter|impression|[ck]aptcha/i;
const ADDRESSES = ['src', 'href'];
const ADDRESS_LISTS = ['srcset', 'imagesrcset'];

/** Copies these attributes of a parsed element, so that addresses still mean what they did under `base`. */
export function copyAttributes(source: Element, copy: Element, names: string[], base: string): void {
  for (const name of names) {
    const value = source.getAttribute(name);
    if (value !== null) copy.setAttribute(name, resolve(name, value, base));
  }
}

function resolve(name: string, value: string, base: string): string {
  const absolute = (address: string): string => toUrl(address, base)?.href ?? address;
  if (ADDRESSES.includes(name)) return absolute(value);
  if (!ADDRESS_LISTS.includes(name)) return value;
  return value.replace(CANDIDATE, (_, address: string, rest: string) => absolute(address) + rest);
}

/** Every address from which the element may load its file. One that is malformed is `undefined`. */
export function addressesOf(element: Element, base: string): (URL | undefined)[] {
  const single = ADDRESSES.flatMap((name) => element.getAttribute(name)?.trim() || []);
  const lists = ADDRESS_LISTS.flatMap((name) => element.getAttribute(name) ?? []);
  const listed = lists.flatMap((list) => [...list.matchAll(CANDIDATE)].flatMap(([, address]) => address ?? []));
  return [...single, ...listed].map((address) => toUrl(address, base));
}

/** Whether nothing in the address suggests that a request would count as a view, act, or tell anyone new of the visitor. */
export function isHarmless(url?: URL): url is URL {
  if (!url?.protocol.startsWith('http')) return false;
  return !COUNTS_VIEWS.test(url.pathname + url.search) && !isLikelyToAct(url) && isKnownOrigin(url);
}

function isKnownOrigin(url: URL): boolean {
  const isFrom = (address: string): boolean => address.startsWith(`${url.origin}/`);
  return (
    isLocal(url) ||
    [...document.images].some((image) => isFrom(image.currentSrc)) ||
    loadedLinks().some((link) => isFrom(link.href))
  );
}

export function loadedLinks(): HTMLLinkElement[] {
  return all(document, 'link:is([rel~=stylesheet i],[rel~=preload i],[rel~=preconnect i])');
}
