import { editedFields, hasEditorText } from '../../morph/fields';
import type { Kernel, Reply, Visit } from '../../session';
import { idOf } from '../../shared/dom';
import { asksForFullLoad } from '../../shared/headers';
import type { Page } from '../../shared/page';
import { hasNoContent } from '../../shared/status';

export interface Verdict {
  /**
   * `show` it in the frame, `pass` it to the kernel, `leave` for it as a page, `ask-again` for it as a whole page,
   * `fail` with an error, or `drop` it unseen.
   */
  action: 'show' | 'pass' | 'leave' | 'ask-again' | 'fail' | 'drop';
  /** The frame in a reply that is to be shown. */
  next?: Element;
}

const FRAME_HEADER = 'Turbo-Frame';

/** Tells the server which frame the page is wanted for, as Turbo does. */
export function nameFrame(page: Page, frame: Element): void {
  page.headers[FRAME_HEADER] = idOf(frame).replace(/[^ -~]+/g, encodeURIComponent);
}

/** Rails answers that header without its layout and without a `Vary`. Such a reply must not be taken for the page. */
export function markCutReplies(kernel: Kernel): void {
  kernel.use('request', async (request, next) => {
    const reply = await next();
    const isWhole = /<!doctype/i.test(reply.html ?? '') && !/turbo-frame/i.test(reply.headers.get('vary') ?? '');
    if (!request.headers[FRAME_HEADER] || !reply.html || isWhole) return reply;
    return { ...reply, headers: new Headers([...reply.headers, ['Vary', 'X-SPX-Fragments']]) };
  });
}

export function mayBeCut({ headers }: Reply): boolean {
  return /x-spx-fragments/i.test(headers.get('vary') ?? '');
}

/** What to do with the reply to a frame's visit. */
export function judge({ parser }: Kernel, visit: Visit, frame: Element, reply: Reply): Verdict {
  const { html, headers, status, redirected } = reply;
  const isUnasked = isUnaskedFor(visit, frame);
  if (asksForFullLoad(reply)) return { action: visit.quiet && isUnasked ? 'drop' : 'pass' };
  if (status >= 400 && visit.options.targetError === false) return { action: 'pass' };
  if (!html) {
    if (hasNoContent(status) && isUnasked && !visit.quiet) return { action: 'fail' };
    const isFile = html === undefined && !visit.isUnsafe && !hasNoContent(status);
    return { action: isFile && !isUnasked ? 'leave' : 'pass' };
  }
  if (redirected && visit.options.targetRedirect !== undefined) return { action: 'leave' };

  const next = parser.document(html).getElementById(idOf(frame));
  const breaksOut = headers.get('X-SPX-Frame')?.toLowerCase() === 'false';
  if (next && !breaksOut) return { action: 'show', next };
  if (isUnasked && visit.quiet) return { action: 'drop' };
  // A panel that is broken must not take the page with it, nor any panel what the visitor has typed.
  const isBroken = status >= 400 && status !== 401 && status !== 403;
  if (isUnasked && (isBroken || editedFields().length || hasEditorText(document))) return { action: 'fail' };
  return next ? asPage(visit, reply) : { action: 'leave' };
}

/** For a reply that has the frame, and is to be shown as a page all the same. */
export function asPage({ isUnsafe }: Visit, reply: Reply): Verdict {
  return { action: mayBeCut(reply) && (reply.redirected || !isUnsafe) ? 'ask-again' : 'leave' };
}

/** Whether a link failed only because it leads to another origin, which `fetch` reports as a lost connection. */
export async function leadsToOtherOrigin(visit: Visit, frame: Element): Promise<boolean> {
  const { url, isUnsafe, signal } = visit;
  if (isUnsafe || isUnaskedFor(visit, frame) || !navigator.onLine) return false;
  const probe = await fetch(url, { method: 'HEAD', redirect: 'manual', signal }).catch(() => undefined);
  return probe?.type === 'opaqueredirect';
}

/** Whether the frame is loading by itself, rather than for a link, a form or a script. */
export function isUnaskedFor({ element, form, event }: Visit, frame: Element): boolean {
  return element === frame && !form && !event;
}

/** Whether no GET would give this reply again. */
export function isPostReply({ isUnsafe }: Visit, { redirected }: Reply): boolean {
  return isUnsafe && !redirected;
}
