import type { Feature } from '../../session/feature';
import { sparedSelector } from '../../session/steps/enter';
import type { Visit } from '../../session/types';
import { findFolds, paintAboveFolds } from './fold';

/** Paints the first frame of a large page without what lies far below the fold. */
export const fold: Feature = {
  name: 'fold',
  start(kernel) {
    const foldsByVisit = new WeakMap<Visit, Element[]>();
    kernel.tap('prepare', (visit, { fragments, html }) => {
      if (!visit.inPlace) foldsByVisit.set(visit, findFolds(fragments, html));
    });
    // Scripts and components wait for that frame, so that none of them measures a page that is cut short.
    kernel.tap('beforeScripts', (visit, { isAtTop }) => {
      const folds = foldsByVisit.get(visit);
      if (!isAtTop || !folds?.length) return undefined;
      return paintAboveFolds(folds, sparedSelector(kernel.directives), kernel.shown.signal);
    });
  },
};
