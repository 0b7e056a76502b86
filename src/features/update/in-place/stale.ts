import { copyFor, isFresh, type Kernel } from '../../../session';
import { isLikelyToAct } from '../../../shared/hazards';
import { hasCacheDirective } from '../../../shared/headers';
import { serviceOf } from '../../contract';

/** Has a link show an outdated copy at once, and then updates the page in place. */
export function showStaleCopies(kernel: Kernel): void {
  kernel.use('find', (visit, next) => {
    // An address that acts would never be asked for afterwards.
    const copy =
      visit.kind.addsEntry && !visit.isUnsafe && !isLikelyToAct(visit.url) ? copyFor(kernel, visit) : undefined;
    if (!copy || isFresh(copy) || hasCacheDirective(copy.reply, 'no-cache', 'must-revalidate')) return next();
    visit.isStale = true;
    return copy.reply;
  });
  kernel.tap('end', ({ isStale, page }) => {
    if (!isStale || page.outcome !== 'rendered' || kernel.shown.page !== page) return;
    void serviceOf(kernel, 'refresh')?.refresh({ options: { target: page.fragments }, quiet: true });
  });
}
