import { LOCATION_HEADER } from '../../shared/headers';
import { isRedirectedAway } from '../../shared/page';
import { hasNoContent } from '../../shared/status';
import { addressIn } from '../../shared/url';
import { isDownload } from '../network/request';
import type { Kind, Reply, Visit } from '../types';

export type Decision =
  | { action: 'render' | 'stay' }
  | { action: 'download'; file: Blob }
  | { action: 'hand-over' | 'fail'; reason: string; location?: URL };

/** What to do with a reply, going by its status and headers. */
export function decide({ kind, isUnsafe }: Pick<Visit, 'kind' | 'isUnsafe'>, reply: Reply): Decision {
  const location = addressIn(reply.headers, LOCATION_HEADER, reply.url);
  if (location && location.protocol !== 'javascript:') {
    return { action: 'hand-over', reason: `the server sent ${LOCATION_HEADER}`, location };
  }
  if (hasNoContent(reply.status)) return { action: 'stay' };
  return isUnsafe ? decideOnUnsafe(kind, reply) : decideOnSafe(kind, reply);
}

/** The request cannot be sent again, so whatever came must do. */
function decideOnUnsafe(kind: Kind, reply: Reply): Decision {
  if (reply.unread) {
    const action = isRedirectedAway(kind, reply) ? 'hand-over' : 'fail';
    return { action, reason: reply.unread, location: reply.url };
  }
  if (reply.file) return { action: 'download', file: reply.file };
  const isEmptySuccess = !reply.html && reply.status < 400;
  return { action: kind.inPlace && isEmptySuccess ? 'stay' : 'render' };
}

function decideOnSafe(kind: Kind, reply: Reply): Decision {
  if (reply.file && kind.addsEntry && isDownload(reply)) return { action: 'download', file: reply.file };
  const action = kind.onFailure === 'stay' ? 'fail' : 'hand-over';
  if (!reply.html) return { action, reason: `the reply (${reply.status}) is not a page, or is too large` };
  // With no charset, a new page is read by the browser's guess. A part of this page need only be valid UTF-8.
  const doubtful = kind.inPlace ? /\ufffd/ : /[^\0-\x7f]/;
  const isGuessed = !reply.encoding && doubtful.test(reply.html);
  return isGuessed ? { action, reason: 'the reply names no charset' } : { action: 'render' };
}

/** Thrown by any step that finds that only the browser can finish the visit. */
export class HandOver extends Error {
  readonly location: URL | undefined;

  constructor(reason: string, location?: URL) {
    super(reason);
    this.location = location;
  }
}

/** Thrown by a step that finds that the visit has failed, and that the page must stay as it is. */
export class Failure extends Error {}
