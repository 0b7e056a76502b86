import type { UrlRule } from '../../shared/config';
import type { Directives } from '../../shared/directives';
import { matchesUrl } from '../../shared/url';
import { isLikelyToAct } from './hazards';

/** What a site adds to our guesses. */
export interface PrefetchRules {
  /** Addresses that may be fetched ahead though they look like an action or a file. */
  allow: UrlRule | UrlRule[];
  /** Addresses that are never fetched ahead. */
  deny: UrlRule | UrlRule[];
}

interface Connection {
  saveData?: boolean;
  effectiveType?: string;
}

// An extension starts with a letter or is `7z`, so `/v1.2` is still a page.
const EXTENSION = /\.([a-z][a-z\d]{0,4}|7z)$/i;
const PAGE_EXTENSION = /\.([sxp]?html?|php\d?|aspx?|jspx?|cfm|cgi|do)$/i;
const UNSAFE_LINKS = '[rel~=nofollow i],[download],[target]:not([target=""],[target=_self i])';

/** Whether fetching this ahead is neither a waste of the visitor's data nor likely to change something. */
export function isWorthPrefetching(
  url: URL,
  link: Element | undefined,
  { prefix }: Directives,
  { allow, deny }: PrefetchRules,
): boolean {
  const { connection } = navigator as { connection?: Connection };
  if (connection?.saveData || connection?.effectiveType?.endsWith('2g')) return false;
  const marks = ['data-', 'data-turbo-', 'spx-', prefix].map((each) => `[${each}method],[${each}confirm]`);
  const isIn = (rules: UrlRule | UrlRule[]): boolean => [rules].flat().some((rule) => matchesUrl(rule, url));
  if (link?.matches(`${UNSAFE_LINKS},${marks}`) || isIn(deny)) return false;
  const isFile = EXTENSION.test(url.pathname) && !PAGE_EXTENSION.test(url.pathname);
  return isIn(allow) || !(isFile || isLikelyToAct(url));
}
