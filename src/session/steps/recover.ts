import { create, referrerPolicyOf } from '../../shared/dom';
import type { Outcome } from '../../shared/page';
import { withoutHash } from '../../shared/url';
import type { Kernel } from '../kernel';
import type { Visit } from '../types';
import { Failure, HandOver } from './outcome';

const UNSURE =
  'The submit got no readable reply, but it may have succeeded. If the server redirects to another origin, ' +
  'mark the form spx-disable or reply with an X-SPX-Location header.';

/** Ends a visit that threw. Wherever that is safe, the browser takes over, so that the visitor still arrives. */
export function recover(kernel: Kernel, visit: Visit, thrown: unknown): Outcome {
  const { page, isUnsafe } = visit;
  const isUnanswered = isUnsafe && !page.status;
  if (visit.signal.aborted && !isUnanswered) return 'aborted';
  const cause = thrown instanceof Error ? thrown : new Error(String(thrown));
  const target = handOverTarget(visit, cause);

  if (!target) {
    report(kernel, visit, isUnanswered ? new Error(UNSURE, { cause }) : cause);
    if (isUnsafe || visit.inPlace || cause instanceof Failure) return 'failed';
  }
  page.reason = cause.message;
  kernel.log.info(`${page.key} is handed over to the browser: ${page.reason}`);
  // The entry then gives back what has been typed.
  if (visit.isTraversal || visit.inPlace) kernel.history.current.traversed = true;
  handOver(visit, target ?? page.location);
  return 'handed-over';
}

/** Where a step asked the browser to go. Neither an unsafe request nor one that has redirected is sent again. */
function handOverTarget({ page, isUnsafe }: Visit, cause: Error): URL | undefined {
  if (!(cause instanceof HandOver)) return undefined;
  return cause.location ?? (isUnsafe ? undefined : page.location);
}

function report({ hooks, log }: Kernel, { page, element, method, isUnsafe }: Visit, error: Error): void {
  const isCancelled = !hooks.emit('error', { page, error }, element);
  if (isCancelled || hooks.has('error')) return;
  log.error(`${method} ${page.key} failed`, error);
  if (isUnsafe) alert('This may not have been sent. Please check before you try again.');
}

/** Lets the browser do the navigation. It only ever causes a GET. */
function handOver({ isTraversal, history, kind, element }: Visit, url: URL): void {
  const isHere = withoutHash(url) === withoutHash(location);
  // During a traversal the address is already the new one.
  const isReload = isTraversal || (kind.inPlace && kind.onFailure === 'hand-over');
  if (isHere && (isReload || url.hash)) location.reload();
  else if (history === 'replace' || isTraversal) location.replace(url);
  // Unlike `location`, a link carries a referrer policy.
  else create('a', { href: url.href, target: '_self', referrerPolicy: referrerPolicyOf(element) }).click();
}
