import { isFirefox } from '../../shared/engine';
import { whenIdle } from '../../shared/timing';
import { keyOf } from '../../shared/url';
import { replayAdditions } from '../history/additions';
import { resetRestoredFields, restoreFields, restoreScrollers } from '../history/restore';
import { holdScroll, scrollToPlace } from './scroll';
import type { Session } from '../session';
import { runVisit } from '../visit';

const SLIGHTLY_OFF_PX = 100;

/** How the browser loaded this document. */
export function navigationTiming(): (PerformanceNavigationTiming & { responseStatus?: number }) | undefined {
  return performance.getEntriesByType('navigation')[0] as PerformanceNavigationTiming | undefined;
}

/** Calls back once the page is parsed and its deferred scripts have run, and never within this call. */
export function whenReady(signal: AbortSignal, callback: () => void): void {
  const isPending =
    document.readyState === 'loading' ||
    (document.readyState === 'interactive' && navigationTiming()?.domContentLoadedEventStart === 0);
  if (isPending) document.addEventListener('DOMContentLoaded', callback, { signal, once: true });
  else queueMicrotask(() => signal.aborted || callback());
}

/** After a reload or a return to the site, puts back what the entry remembers. */
export async function restoreFirstPage(session: Session): Promise<void> {
  const { history, directives, viewSignal, config } = session;
  const entry = history.current;
  const saved = { ...entry };
  const isBack = navigationTiming()?.type === 'back_forward';
  const isTraversal = isBack || entry.traversed;
  entry.traversed = undefined;
  // The browser has asked for this entry with a GET. Back is owed the POST's reply; a reload is not.
  if (isBack && entry.view.post) {
    return void runVisit(session, { url: new URL(location.href), type: 'popstate', options: {} }, { delta: 0 });
  }
  entry.view.post = undefined;

  const previous = history.entries.get(entry.previous);
  if (config.reverse && previous && !previous.view.post && keyOf(new URL(previous.url)) !== session.page.key) {
    whenIdle(session.signal, () => void session.prefetcher.prefetch(new URL(previous.url), 'reverse'));
  }
  const hasAdditions = entry.view.additions.length;
  if (hasAdditions) await replayAdditions(session, document, viewSignal);
  if (viewSignal.aborted) return;
  // Firefox fills fields in on a reload too. It remembers them, and the scroll, per document rather than per entry.
  const isRefilled = isFirefox() && saved.fields && resetRestoredFields();
  if (isTraversal || isRefilled) restoreFields({ ...saved.fields }, [document.body]);
  restoreScrollers(saved, directives);
  const { scroll } = saved;
  // The browser's own restoring may be a little off. A page that is far from any such place has been scrolled since.
  const places = isFirefox() ? history.entries.all.map((each) => each.scroll) : [scroll];
  const isUntouched = !scrollY || places.some((place) => place && Math.abs(scrollY - place[1]) < SLIGHTLY_OFF_PX);
  if (scroll && (hasAdditions || isUntouched)) holdScroll(() => scrollToPlace(scroll), Promise.resolve(), viewSignal);
}
