import { unsafeLinks } from '../../../shared/hazards';
import type { Link } from '../protocol';

const PLACE_DEPTH = 3;

function allLinks(): HTMLAnchorElement[] {
  return [...document.querySelectorAll('a[href]')].filter((link) => link instanceof HTMLAnchorElement);
}

function isUnsafe(link: Element): boolean {
  return link.matches(unsafeLinks('spx-'));
}

function placeOf(element: Element | null, depth = PLACE_DEPTH): string {
  if (!element || depth === 0) return '';
  return `${placeOf(element.parentElement, depth - 1)} ${element.localName}.${element.classList[0] ?? ''}`;
}

export function listLinks(): Link[] {
  return allLinks().map((link) => ({ url: link.href, place: placeOf(link), isUnsafe: isUnsafe(link) }));
}

/** Acts on the page's link to the address. A page of the sitemap may have none, and gets one for that moment. */
function withLink(url: string, act: (link: HTMLAnchorElement) => void): void {
  const own = allLinks().find((link) => link.href === url && !isUnsafe(link));
  const link = own ?? Object.assign(document.createElement('a'), { href: url, target: '_self' });
  if (!own) document.body.append(link);
  act(link);
  if (!own) link.remove();
}

export function point(url: string): void {
  const event = new PointerEvent('pointerover', { bubbles: true, composed: true, pointerType: 'mouse' });
  withLink(url, (link) => link.dispatchEvent(event));
}

export function click(url: string, isPlain: boolean): number {
  let clickedAt = 0;
  withLink(url, (link) => {
    // Where the site has the library, it leaves a link with `ping` to the browser. An empty one sends nothing.
    if (isPlain) link.ping = '';
    clickedAt = Date.now();
    link.click();
  });
  return clickedAt;
}
