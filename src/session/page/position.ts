import { hashOf } from '../../shared/url';
import { isPartial } from '../fragments';
import type { Entry, Point } from '../history/entries';
import { restoreScrollers } from '../history/restore';
import { anchorOf, holdScroll, prefersReducedMotion, scrollToPlace } from './scroll';
import type { Session } from '../session';
import type { Visit } from '../types';

/**
 * Scrolls to where the visit ends: where `saved` was left, where the link says, the hash or the top.
 * Returns whether it jumped to the top of a new page, which takes no layout.
 */
export function position(session: Session, visit: Visit, saved: Entry | undefined, scriptsRan: Promise<void>): boolean {
  const { config, history, directives } = session;
  const { page, from, options } = visit;
  const hash = hashOf(page.location);
  const point = saved?.scroll ?? pointOf(visit);
  const isSamePath = page.location.pathname === from.location.pathname;
  const isPreserved = config.scroll === 'preserve' || (config.scroll === 'auto' && isSamePath);
  const stays = !point && (options.scroll === false || (isPreserved && !anchorOf(hash)));
  const isSmooth = config.smoothScroll && !saved && !prefersReducedMotion();

  if ((visit.history || saved) && (hash || document.querySelector(':target'))) {
    const before: Point = [scrollX, scrollY];
    history.retarget();
    if (stays || isSmooth) scrollToPlace(before);
  }
  if (stays) return false;
  // In some layouts an element around the content scrolls in place of the window.
  const wrapsContent = (pane: Element): boolean => pane === document.body || !!pane.querySelector('main');
  session.scrolled.reset((pane) => wrapsContent(pane) && !isPartial(session, visit));
  const scroll = (): void => {
    // The anchor is looked for each time, as a script may be the one to add it.
    scrollToPlace(point ?? anchorOf(hash) ?? [0, 0], isSmooth ? 'smooth' : 'instant');
    if (saved) restoreScrollers(saved, directives);
  };
  // The top stays the top whatever loads later.
  const isTop = !point && !hash;
  if (isSmooth || isTop) scroll();
  else holdScroll(scroll, scriptsRan, session.viewSignal);
  return isTop && !isSmooth && !saved;
}

function pointOf({ options: { position, scroll } }: Visit): Point | undefined {
  if (position) return [position.x ?? 0, position.y ?? 0];
  if (typeof scroll === 'number') return [0, scroll];
}
