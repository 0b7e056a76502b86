const INTERACTIONS = ['pointerdown', 'focusin', 'keydown', 'input', 'click'];

/** Calls `wake` at the moment that `spx-mount` names. Gives the function that stops waiting. */
export function defer(view: Element, until: string, wake: (atOnce?: boolean) => void): () => void {
  if (until === 'visible') {
    const observer = new IntersectionObserver((entries) => entries.some((entry) => entry.isIntersecting) && wake());
    observer.observe(view);
    return () => observer.disconnect();
  }
  if (until === 'idle') {
    // Not `whenIdle`, which makes Safari and happy-dom wait 200 ms: a component is due sooner than a prefetch.
    const canIdle = !!window.requestIdleCallback;
    const id = (canIdle ? requestIdleCallback : setTimeout)(() => wake());
    return () => (canIdle ? cancelIdleCallback : clearTimeout)(id);
  }
  // Mounting in the capture phase lets listeners that `onmount` adds see the same event.
  const listener = (): void => wake(true);
  for (const type of INTERACTIONS) view.addEventListener(type, listener, true);
  return () => INTERACTIONS.forEach((type) => view.removeEventListener(type, listener, true));
}
