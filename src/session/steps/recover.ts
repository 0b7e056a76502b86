import { create } from '../../shared/dom';
import { isSafe } from '../../shared/forms';
import type { Outcome } from '../../shared/page';
import { withoutHash } from '../../shared/url';
import { HandOver } from './outcome';
import { referrerPolicyOf } from '../network/request';
import type { Session } from '../session';
import type { Visit } from '../types';

const UNSURE =
  'The submit got no readable reply, but it may have succeeded. If the server redirects to another origin, ' +
  'mark the form spx-disable or reply with an X-SPX-Location header.';

/** Ends a visit that threw. Wherever that is safe, the browser takes over, so that the visitor still arrives. */
export function recover(session: Session, visit: Visit, thrown: unknown): Outcome {
  const { page, signal, element, inPlace, method } = visit;
  const isUnsafe = !isSafe(method);
  const isUnanswered = isUnsafe && !page.status;
  if (signal.aborted && !isUnanswered) return 'aborted';
  const cause = thrown instanceof Error ? thrown : new Error(String(thrown));
  const target = cause instanceof HandOver ? (cause.location ?? (isUnsafe ? undefined : visit.url)) : undefined;

  if (!target) {
    const error = isUnanswered ? new Error(UNSURE, { cause }) : cause;
    const isHandled = !session.hooks.emit('error', { page, error }, element) || session.hooks.has('error');
    if (!isHandled) session.log.error(`${method} ${page.key} failed`, error);
    if (!isHandled && isUnsafe) alert('This may not have been sent. Please check before you try again.');
    if (isUnsafe || inPlace) return 'failed';
  }
  page.reason = cause.message;
  session.log.info(`${page.key} is handed over to the browser: ${page.reason}`);
  if (visit.type === 'popstate') session.history.current.traversed = true;
  handOver(visit, target);
  return 'handed-over';
}

/** Lets the browser do the navigation. It only ever causes a GET. */
function handOver(visit: Visit, url = visit.url): void {
  const isHere = withoutHash(url) === withoutHash(location);
  // During a traversal the address is already the new one.
  if (isHere && (visit.type === 'popstate' || visit.type === 'reload' || url.hash)) location.reload();
  else if (visit.history === 'replace' || visit.type === 'popstate') location.replace(url);
  // Unlike `location`, a link carries a referrer policy.
  else create('a', { href: url.href, target: '_self', referrerPolicy: referrerPolicyOf(visit.element) }).click();
}
