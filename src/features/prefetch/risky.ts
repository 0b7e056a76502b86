import type { Directives } from '../../shared/directives';
import { decodeEscapes } from '../../shared/url';

interface Connection {
  saveData?: boolean;
  effectiveType?: string;
}

const ACTS =
  /(^|[^a-z])((log|sign)[-_ ]?(out|off)|delete|destroy|remove|unsubscribe|add[-_ ]?to[-_ ]?(cart|basket|bag)|(cart|basket)\/(add|change|clear))([^a-z]|$)/i;
// An extension starts with a letter or is `7z`, so `/v1.2` is still a page.
const EXTENSION = /\.([a-z][a-z\d]{0,4}|7z)$/i;
const PAGE_EXTENSION = /\.([sxp]?html?|php\d?|aspx?|jspx?|cfm|cgi|do)$/i;
const UNSAFE_LINKS = '[rel~=nofollow i],[download],[target]:not([target=""],[target=_self i])';

/** Whether fetching this ahead is neither a waste of the visitor's data nor likely to change something. */
export function isWorthPrefetching(url: URL, link: Element | undefined, { prefix }: Directives): boolean {
  const { connection } = navigator as { connection?: Connection };
  const marks = ['data-', 'data-turbo-', 'spx-', prefix].map((each) => `[${each}method],[${each}confirm]`);
  if (connection?.saveData || connection?.effectiveType?.endsWith('2g') || link?.matches(`${UNSAFE_LINKS},${marks}`))
    return false;
  const isFile = EXTENSION.test(url.pathname) && !PAGE_EXTENSION.test(url.pathname);
  return !isFile && !ACTS.test(decodeEscapes(url.pathname + url.search).replace(/[a-z](?=[A-Z])/g, '$&-'));
}
