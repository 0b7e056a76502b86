import { STYLESHEETS } from '../../../morph/resources';
import { onAbort, settled } from '../../../shared/timing';
import { addressesOf, copyAttributes, isHarmless, loadedLinks, type Asset } from './asset';
import { loadLinkedPicture } from './pictures';

const SHEETS = `${STYLESHEETS}:not([disabled],[rel~=alternate i])`;
const PRELOADS = 'link[rel~=preload i]:is([as=font i],[as=style i],[as=image i])';
/** A later request uses a preloaded file only where these are the same. */
const ATTRIBUTES = 'as type href crossorigin integrity referrerpolicy nonce'.split(' ');

/** The stylesheets that would hold up the page, and the fonts, styles and pictures that it preloads. */
export function* linkedAssets(links: Element[], base: string): Generator<Asset> {
  const loaded = new Set(loadedLinks().map((link) => addressesOf(link, document.baseURI).join()));
  for (const link of links) {
    if (!link.matches(`${SHEETS},${PRELOADS}`)) continue;
    const addresses = addressesOf(link, base);
    const key = addresses.join();
    if (!key || loaded.has(key) || !addresses.every(isHarmless)) continue;
    if (!matchMedia(link.getAttribute('media') ?? '').matches) continue;
    const isPicture = link.matches('[as=image i]');
    yield {
      key,
      isPicture,
      load: (signal) => (isPicture ? loadLinkedPicture(link, base) : preload(link, base, signal)),
    };
  }
}

function preload(link: Element, base: string, signal: AbortSignal): Element {
  const copy = document.createElement('link');
  copyAttributes(link, copy, ATTRIBUTES, base);
  copy.rel = 'preload';
  if (link.matches(SHEETS)) copy.as = 'style';
  // The head must end as the server sent it.
  const stopWatching = onAbort(signal, () => copy.remove());
  void settled(copy).then(() => {
    stopWatching();
    copy.remove();
  });
  document.head.append(copy);
  return copy;
}
