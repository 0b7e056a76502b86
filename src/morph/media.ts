import { all, allOfEach, deepWithin } from '../shared/dom';

export const MEDIA = 'audio,video';

export function mediaIn(root: Element, hasShadowRoots: boolean): HTMLMediaElement[] {
  return hasShadowRoots ? deepWithin(root, MEDIA, true) : allOfEach(root, MEDIA);
}

/** Starts the media that have entered the page. They had tried to load while their reply was inert, and given up. */
export function loadMedia(elements: HTMLMediaElement[]): void {
  for (const media of elements) {
    if (media.ownerDocument !== document || media.readyState) continue;
    for (const track of all(media, 'track')) track.replaceWith(track.cloneNode());
    const source = media.getAttribute('src');
    // Unlike `load()`, this respects `preload="none"`.
    if (source !== null) media.setAttribute('src', source);
    else if (media.autoplay || media.preload !== 'none') media.load();
  }
}
