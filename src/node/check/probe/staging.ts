/** By then the library has asked for its navigation, also on a page that is never idle. */
const IDLE_PATIENCE_MS = 1500;
/** A file that is lost never comes. */
const LOAD_PATIENCE_MS = 10_000;

/** Returns a function that says whether the library has connected, but would still leave a link to the browser. */
export function watchStaging(): () => boolean {
  // The page, or the drop-in, may replace these.
  const nextFrame = requestAnimationFrame.bind(window);
  const whenIdle = requestIdleCallback.bind(window);
  const seen = { connectedAt: 0, hasIdled: false };
  const noteIdle = (): void => {
    seen.hasIdled = true;
  };
  const onConnect = (): void => {
    seen.connectedAt = Date.now();
    nextFrame(() => whenIdle(noteIdle, { timeout: IDLE_PATIENCE_MS }));
  };
  addEventListener('spx:connect', onConnect, { capture: true, once: true });
  return () => Date.now() - seen.connectedAt < LOAD_PATIENCE_MS && (!seen.hasIdled || lacksNavigation());
}

/** Where the site keeps `spx` to itself, the open request for the file is the only sign. */
function lacksNavigation(): boolean {
  try {
    return !Reflect.get(window, 'spx').session().parse;
  } catch {
    return false;
  }
}
