import { keepingFocus, withAncestors } from '../../morph/arrange';
import type { Kernel } from '../../session';
import { isElement } from '../../shared/dom';
import { anchorOf, holdScroll, scrollToPlace } from '../../shared/scroll';
import { hashOf } from '../../shared/url';

/**
 * Runs `grow`. Where that brings the element that the hash names, it becomes the `:target`, and is scrolled to
 * unless the visitor has scrolled. `finished` aborts once the page's scripts have run.
 */
export function watchingAnchor({ history, shown }: Kernel, finished: AbortSignal, grow: () => void): void {
  const hash = hashOf(location);
  const wasThere = anchorOf(hash);
  grow();
  const anchor = anchorOf(hash);
  if (wasThere || !anchor) return;
  const panes = [...withAncestors([anchor])].filter(isElement);
  const places = panes.map((pane) => ({ pane, left: pane.scrollLeft, top: pane.scrollTop }));
  keepingFocus(() => history.retarget());
  if (!places.some(({ top }) => top)) holdScroll(() => scrollToPlace(anchor), finished, shown.signal);
  else for (const { pane, left, top } of places) pane.scrollTo({ left, top, behavior: 'instant' });
}
