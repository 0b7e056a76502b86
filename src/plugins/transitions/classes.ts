import { onAbort } from '../../shared/timing';

/** Gives `<html>` these `spx-` classes until the signal aborts, or the returned function is called. */
export function addClasses(names: string[], signal: AbortSignal): () => void {
  const root = document.documentElement;
  const classes = names.map((name) => `spx-${name}`);
  const remove = (): void => {
    stopWatching();
    root.classList.remove(...classes);
    if (!root.className) root.removeAttribute('class');
  };
  const stopWatching = onAbort(signal, remove);
  if (classes.length) root.classList.add(...classes);
  return remove;
}
