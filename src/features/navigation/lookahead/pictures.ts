import { all, parentElementOf } from '../../../shared/dom';
import { isLocal } from '../../../shared/url';
import { addressesOf, copyAttributes, isHarmless, type Asset } from './asset';

/** Further down, a picture is not likely to be on the first screen. */
const LOOKED_AT = 12;
/** In CSS pixels. Anything smaller is an icon, a badge or a tracking pixel. */
const MIN_SIZE = 48;
const HIDING = '[hidden],dialog:not([open]),details:not([open]),[popover]';
const HIDING_STYLE = /display\s*:\s*none|visibility\s*:\s*hidden/i;
// Not `gif`, the format of most pixels.
const PICTURE_FILE = /\.(avif|jpe?g|jxl|png|svg|webp)$/i;
const CAPTCHA = /[ck]aptcha/i;
// `src` comes last, as some browsers act on it at once.
const ATTRIBUTES = 'crossorigin referrerpolicy media type sizes srcset src'.split(' ');

/** The first eager pictures of these fragments that are surely there to be looked at, most important first. */
export function* pictureAssets(fragments: Element[], base: string): Generator<Asset> {
  const eager = fragments.flatMap((root) => all(root, 'img:not([loading=lazy i])').slice(0, LOOKED_AT));
  if (!eager.length) return;
  const shown = new Set([...document.images].map((image) => image.currentSrc));
  for (const image of [...eager.filter(isImportant), ...eager]) {
    const parts = partsOf(image);
    const addresses = parts.flatMap((part) => addressesOf(part, base));
    if (!addresses.length || !addresses.every(isHarmless)) continue;
    if (addresses.some((url) => shown.has(url.href)) || !isContent(image, addresses)) continue;
    yield { key: addresses.join(), isPicture: true, load: () => loadPicture(parts, base) };
  }
}

/** The image, after the sources that its `<picture>` offers first. */
function partsOf(image: Element): Element[] {
  const parent = image.parentElement;
  const siblings = parent?.localName === 'picture' ? [...parent.children] : [image];
  return [...siblings.slice(0, siblings.indexOf(image)).filter((each) => each.localName === 'source'), image];
}

/** A request for a picture can count as a view, or draw a new captcha. So there must be a sign that this one does not. */
function isContent(image: Element, addresses: URL[]): boolean {
  const sizes = statedSizes(image);
  if (CAPTCHA.test(image.outerHTML) || isHidden(image) || sizes.some((size) => size < MIN_SIZE)) return false;
  if (isImportant(image) || partsOf(image).some((part) => part.hasAttribute('srcset'))) return true;
  const isOwnFile = addresses.every((url) => isLocal(url) && PICTURE_FILE.test(url.pathname));
  // A counter may have an `alt` text too, but its query names the page.
  const isDescribed = !!image.getAttribute('alt')?.trim() && addresses.every((url) => !url.search);
  return isOwnFile && (sizes.length > 0 || isDescribed);
}

function isImportant(image: Element): boolean {
  return image.matches('[fetchpriority=high i]');
}

function isHidden(image: Element): boolean {
  const styled = image.closest('[style]');
  if (image.closest(HIDING) || HIDING_STYLE.test(styled?.getAttribute('style') ?? '')) return true;
  const parent = parentElementOf(styled);
  return !!parent && isHidden(parent);
}

/** The width and height in pixels, as far as the markup gives them. */
function statedSizes(image: Element): number[] {
  const style = image.getAttribute('style') ?? '';
  const styled = [...style.matchAll(/(?:^|;)\s*(?:width|height)\s*:([^;!]+)/gi)].map(([, length]) => length);
  return [image.getAttribute('width'), image.getAttribute('height'), ...styled]
    .filter((length) => /^\s*[\d.]+\s*(px)?\s*$/i.test(length ?? ''))
    .map((length) => parseFloat(length ?? ''));
}

/** The picture that `<link rel="preload" as="image">` asks for. */
export function loadLinkedPicture(link: Element, base: string): Element {
  const image = link.ownerDocument.createElement('img');
  const sources = {
    crossorigin: 'crossorigin',
    referrerpolicy: 'referrerpolicy',
    sizes: 'imagesizes',
    srcset: 'imagesrcset',
    src: 'href',
  };
  for (const [name, source] of Object.entries(sources)) {
    const value = link.getAttribute(source);
    if (value !== null) image.setAttribute(name, value);
  }
  return loadPicture([image], base);
}

/** Outside the page too, the browser picks the source that it would pick within. */
function loadPicture(parts: Element[], base: string): Element {
  const picture = document.createElement('picture');
  for (const part of parts) {
    // WebKit would load the `src` of an image that is not yet beside its sources.
    const copy = picture.appendChild(document.createElement(part.localName));
    copyAttributes(part, copy, ATTRIBUTES, base);
  }
  return picture.lastElementChild as Element;
}
