import type { Reply, Visit } from '../../session';
import { idOf } from '../../shared/dom';
import { isSafe } from '../../shared/forms';
import type { Session } from '../contract';
import { hasInput } from './focus';

export interface Verdict {
  /**
   * `show` it in the frame, `pass` it to the core, `leave` for it as a page, `ask-again` for it as a whole page,
   * `fail` with an error, or `drop` it unseen.
   */
  action: 'show' | 'pass' | 'leave' | 'ask-again' | 'fail' | 'drop';
  hasScripts?: boolean;
  /** The frame in a reply that is to be shown. */
  next?: Element;
}

/** What to do with the reply to a frame's visit. */
export function judge(session: Session, visit: Visit, frame: Element, reply: Reply): Verdict {
  const { html, headers, status, redirected } = reply;
  const isUnasked = isUnaskedFor(visit, frame);
  if (headers.has('X-SPX-Location')) return { action: visit.quiet && isUnasked ? 'drop' : 'pass' };
  if (status >= 400 && visit.options.targetError === false) return { action: 'pass' };
  if (!html) {
    const hasNoContent = status === 204 || status === 205;
    if (hasNoContent && isUnasked && !visit.quiet) return { action: 'fail' };
    const isFile = html === undefined && isSafe(visit.method) && !hasNoContent;
    return { action: isFile && !isUnasked ? 'leave' : 'pass' };
  }
  if (redirected && visit.options.targetRedirect !== undefined) return { action: 'leave' };

  const next = session.parse(html).getElementById(idOf(frame));
  const breaksOut = headers.get('X-SPX-Frame')?.toLowerCase() === 'false';
  if (next && !breaksOut)
    return { action: 'show', next, hasScripts: !!next.querySelector('script:not([type*=json i])') };
  if (isUnasked && visit.quiet) return { action: 'drop' };
  // A panel that is broken must not take the page with it, nor any panel what the visitor has typed.
  const isBroken = status >= 400 && status !== 401 && status !== 403;
  if (isUnasked && (isBroken || hasInput(document))) return { action: 'fail' };
  const mayBeCut = next && /x-spx-fragments/i.test(headers.get('vary') ?? '');
  return { action: mayBeCut && (redirected || isSafe(visit.method)) ? 'ask-again' : 'leave' };
}

/** Whether a link failed only because it leads to another origin, which `fetch` reports as a lost connection. */
export async function isRedirectedAway(visit: Visit, frame: Element): Promise<boolean> {
  const { url, method, signal } = visit;
  if (!isSafe(method) || isUnaskedFor(visit, frame) || !navigator.onLine) return false;
  const probe = await fetch(url, { method: 'HEAD', redirect: 'manual', signal }).catch(() => undefined);
  return probe?.type === 'opaqueredirect';
}

/** Whether the frame is loading by itself, rather than for a link, a form or a script. */
export function isUnaskedFor({ element, form, event }: Visit, frame: Element): boolean {
  return element === frame && !form && !event;
}
