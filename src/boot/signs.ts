// When later code is asked for: once the page has painted, at the first sign of intent, and when its markup appears.
import { isElement, listen } from '../shared/dom';
import { afterPaint, onAbort, whenIdle } from '../shared/timing';
import type { Loader } from './loader';

/** A page that is never idle gets its navigation all the same. */
const IDLE_PATIENCE_MS = 1000;

export function loadOnIntent(loader: Loader, signal: AbortSignal): void {
  const onIntent = ({ target }: Event): void => {
    if (!loader.kernel && isElement(target) && target.closest('a,area,form,button')) void loader.require();
  };
  for (const type of ['pointerover', 'pointerdown', 'focusin'] as const) listen(type, onIntent, signal);
}

export function loadWhenIdle(loader: Loader, signal: AbortSignal): void {
  const load = (): void => whenIdle(signal, () => void loader.require(), IDLE_PATIENCE_MS);
  // A hidden tab paints nothing, yet must hear of a sign-out in another.
  if (document.hidden) load();
  else requestAnimationFrame(load);
}

/** Looks at each element that a visit, a patch or a script adds, once that has been painted. */
export function loadForNewMarkup(loader: Loader, signal: AbortSignal): void {
  const added = new Set<Element>();
  const look = (): void => {
    for (const element of added) if (element.isConnected) void loader.requireForMarkup(element);
    added.clear();
  };
  const observer = new MutationObserver((records) => {
    if (!added.size) afterPaint(signal, look);
    // Looking at the parent costs one search, however many children it has gained.
    for (const { target, addedNodes } of records) if (addedNodes.length && isElement(target)) added.add(target);
  });
  observer.observe(document, { childList: true, subtree: true });
  onAbort(signal, () => observer.disconnect());
  void loader.requireForMarkup(document);
}
