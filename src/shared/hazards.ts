import { decodeEscapes } from './url';

/** Words that mean an action wherever they stand in an address. */
const ACTS =
  /(^|[^a-z])((log|sign)[-_ ]?(out|off)|delete|destroy|remove|unsubscribe|revoke|add[-_ ]?to[-_ ]?(cart|basket|bag|wishlist)|(cart|basket)\/(add|change|clear|update)|(empty|clear)[-_ ]?(cart|basket)|(cart|basket)\/?\?add|mark[-_ ]?(all[-_ ]?)?(as[-_ ]?)?read|apply[-_ ]?(coupon|discount))([^a-z]|$)/i;
/** Shopify's discounts, cart permalinks and checkouts, Magento's form key, and Cloudflare's endpoints. */
const ACTING_PATHS = /^(\/[a-z]{2}(-\w+)?)?\/(discount\/|cart\/(\d+:\d|c\/)|checkouts\/|cdn-cgi\/)|\/form_key\//i;
/** The names of parameters that guard an action or apply a discount. Joomla's token is itself the name. */
const ACTING_NAMES =
  /(nonce|token|signature|[cx]srf|hmac|sesskey|sectok|form[-_]?key)([^a-z]|$)|(^|[^a-z])(sig|hash|otp|jwt)$|^(discount|coupon)([-_]?code)?$|^[\da-f]{32}$/i;
/** Words that also name pages, and so mean an action only beside a record's number or as the value of a command. */
const VERBS =
  '(un|de|up|down)?(del|trash|spam|approve|reject|cancel|toggle|activate|publish|purge|rollback|watch|follow|like|vote)';
const ON_RECORD = new RegExp(`/\\d+/${VERBS}/?$|/${VERBS}(/up|/down)?/\\d+/?$|/${VERBS}\\.\\w+\\?(\\w*id)=`, 'i');
const COMMANDS = ['action', 'act', 'do', 'op', 'cmd', 'task'];
const COMMANDED = new RegExp(`^(?!deliver)${VERBS}`, 'i');

// An extension starts with a letter or is `7z`, so `/v1.2` is still a page.
const EXTENSION = /\.([a-z][a-z\d]{0,4}|7z)$/i;
const PAGE_EXTENSION = /\.([sxp]?html?|php\d?|aspx?|jspx?|cfm|cgi|do)$/i;
const UNSAFE_LINKS = '[rel~=nofollow i],[download],[onclick*=confirm i],[target]:not([target=""],[target=_self i])';
/** The marks of WordPress, instant.page and InstantClick, on a link or around it. */
const OPTED_OUT = ':is(.no-prefetch,.no-prerender,[data-no-instant])';

/** A selector of the links whose markup says that only a visitor should follow them. */
export function unsafeLinks(prefix: string): string {
  const marks = ['data-', 'data-turbo-', 'hx-', 'spx-', prefix].map((each) => `[${each}method],[${each}confirm]`);
  return `${UNSAFE_LINKS},${OPTED_OUT},${OPTED_OUT} *,${marks}`;
}

/** Whether the address is likely to be that of a file rather than a page. */
export function isFile({ pathname }: URL): boolean {
  return EXTENSION.test(pathname) && !PAGE_EXTENSION.test(pathname);
}

/** Whether a GET of this address is likely to change something on the server. */
export function isLikelyToAct({ pathname, search }: URL): boolean {
  if (ACTS.test(inWords(decodeEscapes(pathname + search))) || ACTING_PATHS.test(decodeEscapes(pathname))) return true;
  if (ON_RECORD.test(pathname) || ON_RECORD.test(pathname + search)) return true;
  // Older software parts its parameters with semicolons.
  return [...new URLSearchParams(search.replaceAll(';', '&'))].some(
    ([name, value]) =>
      ACTING_NAMES.test(name) || ACTING_NAMES.test(inWords(name)) || (COMMANDS.includes(name) && COMMANDED.test(value)),
  );
}

/** Parts `camelCase` with hyphens. */
function inWords(text: string): string {
  return text.replace(/[a-z](?=[A-Z])/g, '$&-');
}
