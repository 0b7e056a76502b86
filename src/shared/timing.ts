/** A longer delay overflows, and its timer would fire at once. */
const LONGEST_DELAY_MS = 2 ** 31 - 1;

/** Calls `callback` once the signal aborts. Returns a function that calls it off. */
export function onAbort(signal: AbortSignal, callback: () => void): () => void {
  signal.addEventListener('abort', callback);
  return () => signal.removeEventListener('abort', callback);
}

/** A timer that dies with the signal. Returns a function that cancels it. */
export function after(ms: number, signal: AbortSignal, callback: () => void): () => void {
  const cancel = (): void => {
    clearTimeout(timer);
    stopWatching();
  };
  const stopWatching = onAbort(signal, cancel);
  const fire = (): void => {
    cancel();
    if (!signal.aborted) callback();
  };
  const timer = setTimeout(fire, Math.min(ms, LONGEST_DELAY_MS));
  return cancel;
}

/** The result of `work`, or undefined once the signal has aborted or `ms` have passed. */
export function atMost<T>(ms: number, signal: AbortSignal, work: Promise<T>): Promise<T | undefined> {
  return new Promise((resolve, reject) => {
    const end = (): void => {
      clearTimeout(timer);
      stopWatching();
      resolve(undefined);
    };
    const timer = setTimeout(end, Math.min(ms, LONGEST_DELAY_MS));
    const stopWatching = onAbort(signal, end);
    if (signal.aborted) end();
    work.then(resolve, reject).finally(end);
  });
}

/** Resolves when the element's resource has loaded or failed. */
export function settled(element: Element): Promise<unknown> {
  return new Promise((resolve) => {
    element.addEventListener('load', resolve);
    element.addEventListener('error', resolve);
  });
}

export function whenIdle(signal: AbortSignal, callback: () => void, timeout?: number): void {
  // Safari has no idle callbacks.
  if (!window.requestIdleCallback) {
    after(200, signal, callback);
    return;
  }
  const handle = requestIdleCallback(
    () => {
      stopWatching();
      callback();
    },
    { timeout },
  );
  const stopWatching = onAbort(signal, () => cancelIdleCallback(handle));
}

/** Calls back after the next frame, or soon where the tab is hidden and paints none. */
export function afterPaint(signal: AbortSignal, callback: () => void): void {
  const proceed = (): unknown => after(0, signal, callback);
  if (document.hidden) proceed();
  else requestAnimationFrame(proceed);
}

/** How the browser loaded this document. */
export function navigationTiming(): (PerformanceNavigationTiming & { responseStatus?: number }) | undefined {
  return performance.getEntriesByType('navigation')[0] as PerformanceNavigationTiming | undefined;
}

/** Calls back once the page is parsed and its deferred scripts have run, and never within this call. */
export function whenReady(signal: AbortSignal, callback: () => void): void {
  const isPending =
    document.readyState === 'loading' ||
    (document.readyState === 'interactive' && navigationTiming()?.domContentLoadedEventStart === 0);
  if (isPending) {
    document.addEventListener('DOMContentLoaded', callback, { signal, once: true });
    return;
  }
  queueMicrotask(() => {
    if (!signal.aborted) callback();
  });
}
