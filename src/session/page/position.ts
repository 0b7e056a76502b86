import { prefersReducedMotion } from '../../shared/dom';
import { anchorOf, holdScroll, scrollToPlace, type Point } from '../../shared/scroll';
import { onAbort } from '../../shared/timing';
import { hashOf } from '../../shared/url';
import { isPartial } from '../fragments';
import type { Kernel } from '../kernel';
import type { Visit } from '../types';
import { clearTarget } from './target';

interface Placing {
  /** Where the history entry was left. */
  savedScroll?: Point;
  /** Puts back what else the entry remembers. */
  restore(): void;
  /** Aborts once the page's scripts have run. */
  scriptsRan: AbortSignal;
}

/**
 * Scrolls to where the visit ends: where its entry was left, where the link says, the hash or the top.
 * Returns whether it jumped to the top of the page, which takes no layout.
 */
export function position(kernel: Kernel, visit: Visit, { savedScroll, restore, scriptsRan }: Placing): boolean {
  const { isTraversal } = visit;
  const hash = hashOf(visit.page.location);
  const point = savedScroll ?? pointOf(visit);
  const stays = !point && keepsScroll(kernel, visit, hash);
  const isSmooth = kernel.config.smoothScroll && !isTraversal && !prefersReducedMotion();

  if (isTraversal && !hash) clearTarget(kernel.history);
  if ((visit.history || isTraversal) && hash) {
    const before: Point = [scrollX, scrollY];
    kernel.history.retarget();
    if (stays || isSmooth) scrollToPlace(before);
  }
  // Only now, as a jump to the hash takes the focus.
  restore();
  if (stays) return false;
  // In some layouts an element around the content scrolls in place of the window.
  const wrapsContent = (pane: Element): boolean => pane === document.body || !!pane.querySelector('main');
  kernel.scrolled.reset((pane) => wrapsContent(pane) && !isPartial(kernel, visit));
  const scroll = (): void => {
    // The anchor is looked for each time, as a script may be the one to add it.
    scrollToPlace(point ?? anchorOf(hash) ?? [0, 0], isSmooth ? 'smooth' : 'instant');
    restore();
  };
  // The top stays the top whatever loads later.
  const isTop = !hash && (!point || (isTraversal && !point.some(Boolean) && !hasPanes(kernel)));
  if (isSmooth || isTop) scroll();
  else holdScroll(scroll, scriptsRan, kernel.shown.signal);
  // What the entry remembers may be added late, as pictures load.
  if (isTop && isTraversal) onAbort(scriptsRan, () => holdScroll(restore, scriptsRan, kernel.shown.signal));
  return isTop && !isSmooth;
}

export function keepsScroll({ config }: Kernel, { page, from, options }: Visit, hash: string): boolean {
  const isSamePath = page.location.pathname === from.location.pathname;
  const isPreserved = config.scroll === 'preserve' || (config.scroll === 'auto' && isSamePath);
  return options.scroll === false || (isPreserved && !anchorOf(hash));
}

/** Back scrolls these too, which takes layout. */
function hasPanes({ directives }: Kernel): boolean {
  return directives.all(document, 'scroll-keep').length > 0;
}

function pointOf({ options: { position, scroll } }: Visit): Point | undefined {
  if (position) return [position.x ?? 0, position.y ?? 0];
  return typeof scroll === 'number' ? [0, scroll] : undefined;
}
