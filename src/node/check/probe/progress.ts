import type { EventDetails } from '../../../shared/hooks';
import { PROBE, type Message, type State } from '../protocol';
import { watchStaging } from './staging';

/** Follows full loads and visits. Returns a function that says how far the page is. */
export function watchProgress(): () => State {
  // The page, or the drop-in, may replace these.
  const { debug } = console;
  const nextFrame = requestAnimationFrame.bind(window);
  const navigation = Reflect.get(window, 'navigation') as { currentEntry: { index: number } | null };
  const tell = (message: Message): void => debug(PROBE + JSON.stringify(message));
  const seen = { shownAt: 0, changedAt: 0, isDue: true, hasLibrary: false };
  const on = (type: string, listener: (event: Event) => unknown): void => addEventListener(type, listener, true);

  const noteShown = (): void => {
    if (!seen.isDue) return;
    seen.isDue = false;
    nextFrame(() => Object.assign(seen, { shownAt: Date.now() }));
  };
  on('DOMContentLoaded', noteShown);
  on('spx:connect', () => Object.assign(seen, { hasLibrary: true }));
  on('spx:visit', () => tell({ type: 'visit' }));
  on('spx:popstate', () => tell({ type: 'visit' }));
  on('spx:after-swap', () => Object.assign(seen, { isDue: true }));
  on('spx:end', (event) => {
    const { page, outcome } = (event as CustomEvent<EventDetails['end']>).detail;
    if (outcome === 'handed-over') tell({ type: 'full-load', reason: page.reason ?? '' });
    if (outcome === 'rendered') noteShown();
  });
  const changes = new MutationObserver(() => Object.assign(seen, { changedAt: Date.now() }));
  changes.observe(document, { subtree: true, childList: true, attributes: true, characterData: true });

  const isStaging = watchStaging();
  const library = (): State['library'] => (Object.hasOwn(document, 'currentScript') ? 'drop-in' : 'spx');
  return () => ({
    url: location.href,
    now: Date.now(),
    documentId: performance.timeOrigin,
    historyIndex: navigation.currentEntry?.index ?? -1,
    shownAt: seen.shownAt,
    changedAt: seen.changedAt,
    isLoading: document.readyState !== 'complete' || isStaging() || !!document.querySelector('html[spx-loading]'),
    library: seen.hasLibrary ? library() : undefined,
  });
}
