import { onAbort } from '../shared/timing';

export const MOMENTS = /^['"]?(visible|idle|interaction)['"]?$/i;
const INTERACTIONS = ['pointerdown', 'focusin', 'keydown', 'input', 'click'];

/** Calls `wake` at the moment that `spx-mount` names. Gives the function that stops waiting. */
export function defer(view: Element, until: string, wake: (atOnce?: boolean) => void): () => void {
  const waiting = new AbortController();
  const { signal } = waiting;
  if (until === 'visible') {
    const observer = new IntersectionObserver((entries) => entries.some((entry) => entry.isIntersecting) && wake());
    observer.observe(view);
    onAbort(signal, () => observer.disconnect());
  } else if (until === 'idle') {
    // Not `whenIdle`, which makes Safari and happy-dom wait 200 ms: a component is due sooner than a prefetch.
    (window.requestIdleCallback ?? setTimeout)(() => signal.aborted || wake());
  } else {
    // Mounting in the capture phase lets listeners that `onmount` adds see the same event.
    for (const type of INTERACTIONS) view.addEventListener(type, () => wake(true), { capture: true, signal });
  }
  return () => waiting.abort();
}
