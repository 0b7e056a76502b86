import type { Feature, Visit } from '../../../session';
import { sparedSelector } from '../../../shared/selectors';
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
    kernel.use('scripts', ({ visit, committed }, next) => {
      const folds = foldsByVisit.get(visit);
      if (!committed.isAtTop || !folds?.length) return next();
      return paintAboveFolds(folds, sparedSelector(kernel.directives), kernel.shown.signal).then(next);
    });
  },
};
