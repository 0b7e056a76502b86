import { editedFields } from '../../../morph/fields';
import { Failure, type Kernel, type Reply } from '../../../session';
import { asksForFullLoad } from '../../../shared/headers';
import { hasNoContent, isErrorToIgnore } from '../../../shared/status';
import { serviceOf } from '../../contract';

/** A reload that gets no page, or only an error, leaves the page as it is. A refresh has rules of its own. */
export function keepPageOnFailure(kernel: Kernel): void {
  kernel.use('plan', ({ visit, reply }, next) => {
    const isReload = visit.type === 'reload' && !serviceOf(kernel, 'refresh')?.isUpdating(visit);
    if (!isReload || visit.isReset || !isFailure(reply, kernel.shown.page.status)) return next();
    visit.page.status = reply.status;
    throw new Failure(`the server answered with status ${reply.status} and no new version of the page`);
  });
}

function isFailure(reply: Reply, shownStatus: number): boolean {
  const { status, html } = reply;
  if (asksForFullLoad(reply) || hasNoContent(status)) return false;
  if (!html) return true;
  return status !== shownStatus && isErrorToIgnore(status, () => editedFields().length > 0);
}
