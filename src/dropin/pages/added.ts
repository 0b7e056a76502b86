import { all } from '../../shared/dom';
import { onAbort } from '../../shared/timing';

/**
 * Tells of each script that the page makes and inserts, before the browser has run it unless it is a classic inline
 * one. A script that comes by `innerHTML` never runs, and looks the same, so only its making tells.
 */
export function watchAddedScripts(signal: AbortSignal, onAdded: (script: HTMLScriptElement) => void): void {
  const made = new Set<HTMLScriptElement>();
  const observer = new MutationObserver((records) => {
    // jQuery removes a script as soon as it has inserted it.
    const inserted = new Set(records.flatMap(({ addedNodes }) => [...addedNodes]));
    for (const script of made) {
      if (!script.isConnected && !inserted.has(script)) continue;
      made.delete(script);
      onAdded(script);
    }
    if (!made.size) observer.disconnect();
  });
  const note = (script: HTMLScriptElement): void => {
    if (!made.size && !signal.aborted) observer.observe(document, { childList: true, subtree: true });
    made.add(script);
  };
  onAbort(signal, () => observer.disconnect());

  // Both patches end with the page, like any other.
  const createElement = function (this: Document, ...args: [string]): Element {
    const element = Document.prototype.createElement.apply(this, args);
    if (element.localName === 'script') note(element as HTMLScriptElement);
    return element;
  };
  Object.defineProperty(document, 'createElement', { value: createElement, configurable: true, writable: true });
  const { createContextualFragment } = Range.prototype;
  Range.prototype.createContextualFragment = function (html) {
    const fragment = createContextualFragment.call(this, html);
    all<HTMLScriptElement>(fragment, 'script').forEach(note);
    return fragment;
  };
}
