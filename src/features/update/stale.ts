import type { Kernel } from '../../session/kernel';
import { hasCacheDirective, isFresh } from '../../session/network/cache';
import { copyFor } from '../../session/steps/load';
import { refresherOf } from '../refresh/refresher';

/** Has a link show an outdated copy at once, and then updates the page in place. */
export function showStaleCopies(kernel: Kernel): void {
  kernel.use('find', (visit, next) => {
    const copy = visit.kind.addsEntry && !visit.isUnsafe ? copyFor(kernel, visit) : undefined;
    if (!copy || isFresh(copy) || hasCacheDirective(copy.reply, 'no-cache', 'must-revalidate')) return next();
    visit.isStale = true;
    return copy.reply;
  });
  kernel.tap('end', ({ isStale, page }) => {
    if (!isStale || page.outcome !== 'rendered' || kernel.shown.page !== page) return;
    void refresherOf(kernel).refresh({ options: { target: page.fragments }, quiet: true });
  });
}
