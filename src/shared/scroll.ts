import { all, listen } from './dom';
import { after } from './timing';
import { decodeEscapes } from './url';

export type Point = [x: number, y: number];

/** How long a scroll position is defended against content that is still arriving. */
const PATIENCE_MS = 10_000;

/** The element that a hash names: by id or `a[name]`, as written or percent-decoded. */
export function anchorOf(hash: string): Element | undefined {
  for (const name of hash ? [hash.slice(1), decodeEscapes(hash.slice(1))] : []) {
    const found = document.getElementById(name) ?? document.querySelector(`a[name="${CSS.escape(name)}"]`);
    if (found) return found;
  }
}

export function scrollToPlace(place: Point | Element, behavior: ScrollBehavior = 'instant'): void {
  if (Array.isArray(place)) scrollTo({ left: place[0], top: place[1], behavior });
  else place.scrollIntoView({ behavior });
}

/**
 * Scrolls now, and again whenever the page's height changes while scripts, images and
 * fonts are still loading. It stops as soon as anyone else scrolls.
 * `scriptsRan` aborts once the page's scripts have run.
 */
export function holdScroll(scroll: () => void, scriptsRan: AbortSignal, signal: AbortSignal): void {
  const done = new AbortController();
  const holding = AbortSignal.any([signal, done.signal]);
  const stop = (): void => done.abort();
  let height: number | undefined;
  let position: string;

  const check = (): void => {
    if (holding.aborted) return stop();
    const { scrollHeight } = document.documentElement;
    if (scrollHeight !== height) scroll();
    else if (position !== `${[scrollX, scrollY]}`) return stop();
    height = scrollHeight;
    position = `${[scrollX, scrollY]}`;
    const isLoading =
      document.readyState !== 'complete' ||
      document.fonts.status === 'loading' ||
      all<HTMLImageElement>(document, 'img').some((image) => !image.complete && image.loading !== 'lazy');
    if (scriptsRan.aborted && !isLoading) stop();
    else requestAnimationFrame(check);
  };

  for (const type of ['wheel', 'touchmove', 'keydown', 'pointerdown'] as const) listen(type, stop, holding);
  after(PATIENCE_MS, holding, stop);
  check();
}
