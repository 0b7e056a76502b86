import type { UrlRule } from '../../../shared/config';
import type { Directives } from '../../../shared/directives';
import { isFile, isLikelyToAct, unsafeLinks } from '../../../shared/hazards';
import { matchesUrl } from '../../../shared/url';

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

/** Whether fetching this ahead is neither a waste of the visitor's data nor likely to change something. */
export function isWorthPrefetching(
  url: URL,
  link: Element | undefined,
  { prefix }: Directives,
  { allow, deny }: PrefetchRules,
): boolean {
  const { connection } = navigator as { connection?: Connection };
  if (connection?.saveData || connection?.effectiveType?.endsWith('2g')) return false;
  const isIn = (rules: UrlRule | UrlRule[]): boolean => [rules].flat().some((rule) => matchesUrl(rule, url));
  if (link?.matches(unsafeLinks(prefix)) || isIn(deny)) return false;
  return isIn(allow) || !(isFile(url) || isLikelyToAct(url));
}
