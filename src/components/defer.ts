const INTERACTIONS = ['pointerdown', 'focusin', 'keydown', 'input', 'click'];

type Stop = () => void;

/** Calls `wake` at the moment that `spx-mount` names. Gives the function that stops waiting. */
export function defer(
  view: Element,
  until: 'visible' | 'idle' | 'interaction',
  wake: (atOnce?: boolean) => void,
): Stop {
  if (until === 'visible') return onVisible(view, () => wake());
  if (until === 'idle') return onIdle(() => wake());
  return onInteraction(view, () => wake(true));
}

function onVisible(view: Element, callback: () => void): Stop {
  const observer = new IntersectionObserver((entries) => {
    if (entries.some((entry) => entry.isIntersecting)) callback();
  });
  observer.observe(view);
  return () => observer.disconnect();
}

/** Not `whenIdle`, which makes Safari and happy-dom wait 200 ms: a component is due sooner than a prefetch. */
function onIdle(callback: () => void): Stop {
  if (!window.requestIdleCallback) {
    const timer = setTimeout(callback);
    return () => clearTimeout(timer);
  }
  const handle = requestIdleCallback(callback);
  return () => cancelIdleCallback(handle);
}

/** Mounting in the capture phase lets listeners that `onmount` adds see the same event. */
function onInteraction(view: Element, callback: () => void): Stop {
  for (const type of INTERACTIONS) view.addEventListener(type, callback, true);
  return () => {
    for (const type of INTERACTIONS) view.removeEventListener(type, callback, true);
  };
}
