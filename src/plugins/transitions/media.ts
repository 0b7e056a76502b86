import { all, within } from '../../shared/dom';
import { onAbort } from '../../shared/timing';
import { toUrl } from '../../shared/url';
import type { ImageProgress } from './types';

/** In a `srcset`: an address, and what follows it up to the next. */
const CANDIDATE = /([^\s,]\S*[^\s,])(,|[^,]*)/g;

/** Loads the images of fragments that are not in the page yet. A broken image counts as complete. */
export async function loadImages(
  roots: Element[],
  base: URL,
  onProgress: (progress: ImageProgress) => void,
): Promise<void> {
  const images = roots.flatMap((root) => all(root, 'img:is([src],[srcset]):not([loading=lazy i])'));
  const total = images.length;
  let complete = 0;
  onProgress({ total, complete });
  const loads = images.map(async (image) => {
    await loadCopy(image, base);
    complete++;
    onProgress({ total, complete });
  });
  await Promise.all(loads);
}

export function loadCopy(image: Element, base: URL): Promise<unknown> {
  const copy = (image.closest('picture') ?? image).cloneNode(true) as Element;
  // The address bar still shows the old page.
  for (const element of within(copy, '*')) resolveSources(element, base);
  for (const lazy of within(copy, '[loading]')) lazy.removeAttribute('loading');
  document.adoptNode(copy);
  const loader = copy.querySelector('img') ?? (copy as HTMLImageElement);
  return whenLoaded(loader);
}

/** Setting the properties also keeps inline handlers from running twice. */
export function whenLoaded(element: HTMLElement): Promise<unknown> {
  return new Promise((resolve) => {
    element.onload = resolve;
    element.onerror = resolve;
  });
}

function resolveSources(element: Element, base: URL): void {
  const src = element.getAttributeNode('src');
  const srcset = element.getAttributeNode('srcset');
  if (src) src.value = String(toUrl(src.value, base));
  if (srcset) srcset.value = srcset.value.replace(CANDIDATE, (_, url, rest) => toUrl(url, base) + rest);
}

/** Withholds the addresses of lazy iframes and media until the signal aborts. */
export function holdLazyMedia(root: Element, signal: AbortSignal): void {
  for (const media of all<HTMLMediaElement>(root, ':is(iframe,video,audio)[loading=lazy i]')) {
    for (const element of within(media, '*')) {
      const source = element.getAttributeNode('src');
      if (!source) continue;
      element.removeAttributeNode(source);
      onAbort(signal, () => element.setAttributeNode(source));
    }
    onAbort(signal, () => media.load?.());
  }
}
