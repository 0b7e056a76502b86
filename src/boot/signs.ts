// When navigation is asked for: once the page has painted and is idle, or at the first sign of intent.
import { isElement, listen } from '../shared/dom';
import { whenIdle } from '../shared/timing';
import type { Loader } from './loader';

/** A page that is never idle gets its navigation all the same. */
const IDLE_PATIENCE_MS = 1000;

export function loadOnIntent(loader: Loader, signal: AbortSignal): void {
  const onIntent = ({ target }: Event): void => {
    if (!loader.kernel && isElement(target) && target.closest('a,area,form,button')) void loader.ensure();
  };
  for (const type of ['pointerover', 'pointerdown', 'focusin'] as const) listen(type, onIntent, signal);
}

export function loadWhenIdle(loader: Loader, signal: AbortSignal): void {
  const load = (): void => whenIdle(signal, () => void loader.ensure(), IDLE_PATIENCE_MS);
  // A hidden tab paints nothing, yet must hear of a sign-out in another.
  if (document.hidden) load();
  else requestAnimationFrame(load);
}
