import { FIELDS, isEdited, type Field } from '../../../morph/fields';
import { Failure, type Kernel, type Reply } from '../../../session';
import { all } from '../../../shared/dom';
import { serviceOf } from '../../contract';

/** The errors that say what has become of the page, rather than that the server is in trouble. */
const FINAL_ERRORS = [401, 403, 404, 410];

/** A reload that gets no page, or only an error, leaves the page as it is. A refresh has rules of its own. */
export function keepPageOnFailure(kernel: Kernel): void {
  kernel.use('plan', ({ visit, reply }, next) => {
    const isReload = visit.type === 'reload' && !serviceOf(kernel, 'refresh')?.isUpdating(visit);
    if (!isReload || visit.isReset || !isFailure(reply, kernel.shown.page.status)) return next();
    visit.page.status = reply.status;
    throw new Failure(`the server answered with status ${reply.status} and no new version of the page`);
  });
}

function isFailure({ status, html, headers }: Reply, shownStatus: number): boolean {
  if (headers.has('X-SPX-Location') || status === 204 || status === 205) return false;
  if (!html) return true;
  if (status < 400 || status === shownStatus) return false;
  return !FINAL_ERRORS.includes(status) || all<Field>(document, FIELDS).some((field) => isEdited(field));
}
