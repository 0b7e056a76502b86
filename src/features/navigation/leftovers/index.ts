import { pairUp } from '../../../morph/fragments';
import type { Feature, Kernel, Visit } from '../../../session';
import { sparedSelector } from '../../../shared/selectors';
import type { Services } from '../../contract';
import { Animations } from './animations';
import { enableSearchButtons } from './buttons';
import { mayKeepFocus, releaseFocus } from './focus';
import { closeOverlays } from './overlays';
import { scopeOf } from './scope';
import { Strays } from './strays';

/** Ends what a full load would have ended and a swap does not: animations, overlays, strays, focus and a disabled button. */
export const leftovers: Feature = {
  name: 'leftovers',
  start: (kernel) => ({ service: clearOnLeaving(kernel) }),
};

function clearOnLeaving(kernel: Kernel): Services['leftovers'] {
  const animations = new Animations(kernel.signal);
  const strays = new Strays();
  const outdatedFocus = new WeakMap<Visit, Element>();
  enableSearchButtons(kernel);

  const noteServed = (fragments: string[], served: Document): void => strays.note(pairUp(fragments, document, served));

  kernel.tap('source', (source) => noteServed(kernel.shown.page.fragments, source));
  kernel.tap('leave', (visit, pairs) => {
    if (!visit.document) return;
    const scope = scopeOf(pairs, sparedSelector(kernel.directives), kernel.live.base);
    animations.restart(scope);
    strays.clear(pairs, scope);
    closeOverlays(visit.document, scope);
    const focused = document.activeElement;
    if (!focused || focused === document.body || scope.isSpared(focused)) return;
    if (!mayKeepFocus(kernel, visit, focused)) outdatedFocus.set(visit, focused);
  });
  kernel.tap('afterScripts', (visit) => {
    const focused = outdatedFocus.get(visit);
    if (focused) releaseFocus(focused, visit.page.fragments);
  });
  return { noteServed };
}
