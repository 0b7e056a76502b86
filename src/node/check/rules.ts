// Which requests may leave the browser.
import { isFile, isLikelyToAct } from '../../shared/hazards';
import { matchesUrl } from '../../shared/url';
import type { Options } from './options';

export type Rules = Pick<Options, 'url' | 'allow' | 'exclude' | 'robots'>;

const SAFE_METHODS = ['GET', 'HEAD', 'OPTIONS'];
/** What a page needs for its looks and scripts. Such addresses often have a `hash` or a `token`. */
const ASSETS = ['Script', 'Stylesheet', 'Font', 'Media'];

const isIn = (rules: string[], url: URL): boolean => rules.some((rule) => matchesUrl(rule, url));

/** Why the check must not go to this address, if it must not. */
export function objectionToPage(url: URL, rules: Rules): string | undefined {
  const objection = objectionToAddress(url, rules);
  if (objection || isIn(rules.allow, url) || !rules.robots?.refuses(url)) return objection;
  return 'robots.txt disallows it, and there is no --ignore-robots';
}

/** robots.txt is for the pages that the check opens, and not for what those ask for by themselves. */
function objectionToAddress(url: URL, rules: Rules): string | undefined {
  if (url.origin !== rules.url.origin || url.protocol !== rules.url.protocol) return 'it is on another origin';
  if (isIn(rules.exclude, url)) return '--exclude names it';
  if (isLikelyToAct(url) && !isIn(rules.allow, url)) return 'it looks like an action, and --allow does not name it';
  return undefined;
}

export function mayFollow(url: URL, rules: Rules): boolean {
  return (!isFile(url) || isIn(rules.allow, url)) && !objectionToPage(url, rules);
}

/** Why the request must not be sent, if it must not. `type` is the browser's name for what is requested. */
export function objectionToRequest(method: string, url: URL, type: string, rules: Rules): string | undefined {
  if (!SAFE_METHODS.includes(method)) return 'its method may change something';
  if (type === 'Document') return objectionToPage(url, rules);
  if (isIn(rules.exclude, url)) return '--exclude names it';
  const isHarmless = ASSETS.includes(type) || isFile(url) || url.origin !== rules.url.origin;
  return isHarmless ? undefined : objectionToAddress(url, rules);
}
