import type { EvalRules } from '../shared/config';
import type { Directives } from '../shared/directives';
import { toUrl } from '../shared/url';

export const STYLESHEETS = 'link[rel~=stylesheet i][href]';
export const STYLES = `style,${STYLESHEETS}`;

/** When a script, style or link is evaluated: on each visit, only once, or as is usual for its kind. */
export function evaluation(element: Element, directives: Directives): 'always' | 'once' | undefined {
  if (directives.get(element, 'eval') === undefined) return;
  return directives.isOn(element, 'eval') ? 'always' : 'once';
}

/** Whether the `eval` option lets the element follow the new page. Its own `spx-eval` outranks the option. */
export function isEvaluated(element: Element, rules: EvalRules, directives: Directives): boolean {
  const rule = rules[element.localName as keyof EvalRules] ?? true;
  if (evaluation(element, directives)) return true;
  if (typeof rule === 'boolean') return rule;
  const [included, excluded] = splitExcluded(rule);
  const isMatch = (selector: string): boolean => element.matches(selector);
  return (!included.length || included.some(isMatch)) && !excluded.some(isMatch);
}

/** Parts a list into its selectors and its `!selectors`. */
export function splitExcluded(selectors: string[]): [included: string[], excluded: string[]] {
  return [
    selectors.filter((selector) => selector[0] !== '!'),
    selectors.filter((selector) => selector[0] === '!').map((selector) => selector.slice(1)),
  ];
}

/** The absolute address of the file that the element loads, if any. */
export function addressOf(element: Element, base: string): string | undefined {
  const address = element.getAttribute('src') ?? element.getAttribute('href') ?? element.getAttribute('xlink:href');
  return address === null ? undefined : (toUrl(address, base)?.href ?? address);
}

/** What relative addresses in a parsed page resolve against. */
export function baseOf(source: Document, url: URL): string {
  return (toUrl(source.querySelector('base[href]')?.getAttribute('href') ?? '', url) ?? url).href;
}

/** The same for the same resource on any page, however its address is written. */
export function resourceKey(element: Element, base: string): string {
  // A preload of a sheet may have turned itself into the sheet.
  const isSheet = element.matches('link[rel=stylesheet i],link[as=style][onload]');
  const role = isSheet
    ? 'sheet'
    : ['rel', 'name', 'property', 'http-equiv', 'type'].map((name) => element.getAttribute(name));
  const content = element.localName === 'title' ? '' : (addressOf(element, base) ?? element.textContent);
  return `${element.localName} ${role} ${content}`;
}
