import { isFirefox } from '../../shared/engine';
import { holdScroll, scrollToPlace, type Point } from '../../shared/scroll';
import { navigationTiming } from '../../shared/timing';
import type { Kernel } from '../kernel';
import { runVisit } from '../visit';

const SLIGHTLY_OFF_PX = 100;

/** After a reload or a return to the site, puts back what the entry remembers. */
export async function resumeFirstPage(kernel: Kernel): Promise<void> {
  const { history, moments } = kernel;
  const { signal } = kernel.shown;
  const entry = history.current;
  const { scroll } = entry;
  const restore = kernel.memories.restorerFor(entry);
  const isBack = navigationTiming()?.type === 'back_forward';
  const loadedBy = isBack || entry.traversed ? 'traversal' : 'reload';
  entry.traversed = undefined;
  // The browser has asked for this entry with a GET. Back is owed the POST's reply; a reload is not.
  if (isBack && entry.view.post) {
    void runVisit(kernel, { url: new URL(location.href), type: 'popstate', options: {} }, { delta: 0 });
    return;
  }
  entry.view.post = undefined;

  const rebuilding = moments.emitAndWait('rebuild', document, signal);
  if (rebuilding) await rebuilding;
  if (signal.aborted) return;
  restore({ roots: [document.body], loadedBy });
  if (scroll && (rebuilding || !hasBeenScrolled(kernel, scroll))) {
    holdScroll(() => scrollToPlace(scroll), AbortSignal.abort(), signal);
  }
}

/** The browser's own restoring may be a little off. A page that is far from any such place has been scrolled since. */
function hasBeenScrolled({ history }: Kernel, saved: Point): boolean {
  // Firefox remembers the scroll per document rather than per entry.
  const places = isFirefox() ? history.entries.all.map((each) => each.scroll) : [saved];
  return scrollY !== 0 && !places.some((place) => place && Math.abs(scrollY - place[1]) < SLIGHTLY_OFF_PX);
}
