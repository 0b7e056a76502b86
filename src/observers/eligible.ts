import { numberOrFalse } from '../shared/directives';
import { all, isElement, matches } from '../shared/dom';
import { isAnchor, urlOf } from '../shared/url';
import type { ObserverHost } from './host';

// `*|href` takes in SVG's `xlink:href`.
const LINKS = 'a[*|href],area[href]';

export function linkOf(event: Event): Element | undefined {
  return event.composedPath().find((target): target is Element => isElement(target) && matches(target, LINKS));
}

export function linksIn(root: Element): Element[] {
  return matches(root, LINKS) ? [root] : all(root, LINKS);
}

/** Where the link leads, if following it is for us and not for the browser. */
export function destinationOf(link: Element, host: ObserverHost): URL | undefined {
  const { config, directives } = host;
  const url = urlOf(link);
  const isEditable = (link.closest('svg')?.parentElement ?? (link as HTMLElement)).isContentEditable;
  const isChosen = directives.isOn(link, 'link') || (!config.annotate && link.matches(config.links));
  const isPlain = !link.matches('[download],[ping]') && !isEditable && isForThisWindow(link.getAttribute('target'));
  if (!url || !isChosen || !isPlain || isDisabled(link, host)) return undefined;
  return !isAnchor(url) && host.intercepts(url) ? url : undefined;
}

export function isDisabled(element: Element, { directives }: ObserverHost): boolean {
  return directives.isOn(directives.closest(element, 'disable'), 'disable');
}

export function isForThisWindow(target: string | null): boolean {
  const name = target || document.querySelector('base[target]')?.getAttribute('target');
  return !name || name === window.name || (window === top ? /^_(self|top|parent)$/i : /^_self$/i).test(name);
}

export function isPlainClick({ button, ctrlKey, metaKey, shiftKey, altKey }: MouseEvent): boolean {
  return !(button || ctrlKey || metaKey || shiftKey || altKey);
}

/** Whether a prefetch observer covers the link. The nearest directive decides, and `byDefault` where there is none. */
export function isMarked(link: Element, directive: string, byDefault: boolean, { directives }: ObserverHost): boolean {
  const marked = directives.closest(link, directive);
  return marked ? directives.isOn(marked, directive) : byDefault;
}

/** The number that the link, or the nearest container, gives this directive. */
export function numberFor(link: Element, directive: string, { directives }: ObserverHost): number | undefined {
  const value = directives.read(directives.closest(link, directive), directive, numberOrFalse);
  return value === false ? undefined : value;
}
