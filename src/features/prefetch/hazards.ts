import { decodeEscapes } from '../../shared/url';

/** Words that mean an action wherever they stand in an address. */
const ACTS =
  /(^|[^a-z])((log|sign)[-_ ]?(out|off)|delete|destroy|remove|unsubscribe|revoke|add[-_ ]?to[-_ ]?(cart|basket|bag|wishlist)|(cart|basket)\/(add|change|clear|update)|(empty|clear)[-_ ]?(cart|basket)|apply[-_ ]?(coupon|discount))([^a-z]|$)/i;
/** Shopify's discounts, cart permalinks and checkouts, Magento's form key, and Cloudflare's endpoints. */
const ACTING_PATHS = /^(\/[a-z]{2}(-\w+)?)?\/(discount\/|cart\/(\d+:\d|c\/)|checkouts\/|cdn-cgi\/)|\/form_key\//i;
/** The names of parameters that guard an action or apply a discount. Joomla's token is itself the name. */
const ACTING_NAMES =
  /(nonce|token|signature|[cx]srf|hmac|sesskey|sectok|form[-_]?key)([^a-z]|$)|(^|[^a-z])(sig|hash|otp|jwt)$|^(discount|coupon)([-_]?code)?$|^[\da-f]{32}$/i;
/** The values of `action` that need no further word. */
const ACTIONS = /^(un|de)?(trash|spam|approve|activate|publish|watch|follow|like|vote)/i;

/** Whether a GET of this address is likely to change something on the server. */
export function isLikelyToAct({ pathname, search }: URL): boolean {
  if (ACTS.test(inWords(decodeEscapes(pathname + search))) || ACTING_PATHS.test(decodeEscapes(pathname))) return true;
  // Older software parts its parameters with semicolons.
  return [...new URLSearchParams(search.replaceAll(';', '&'))].some(
    ([name, value]) =>
      ACTING_NAMES.test(name) || ACTING_NAMES.test(inWords(name)) || (name === 'action' && ACTIONS.test(value)),
  );
}

/** Parts `camelCase` with hyphens. */
function inWords(text: string): string {
  return text.replace(/[a-z](?=[A-Z])/g, '$&-');
}
