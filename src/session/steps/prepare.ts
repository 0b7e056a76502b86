import { findFolds } from '../../morph/fold';
import { findAll, pairUp } from '../../morph/fragments';
import type { HeadChange } from '../../morph/head';
import { MEDIA } from '../../morph/media';
import { Policy } from '../../morph/policy';
import { addressOf, baseOf, resourceKey } from '../../morph/resources';
import { nameOf, scriptsIn } from '../../morph/scripts';
import { deepWithin, idOf } from '../../shared/dom';
import { isSafe } from '../../shared/forms';
import { atMost, onAbort } from '../../shared/timing';
import { replayAdditions } from '../history/additions';
import { chooseFragments, findMissing, isPartial } from '../fragments';
import { HandOver } from './outcome';
import type { Session } from '../session';
import type { Reply, Visit } from '../types';

/** Everything that the commit will put into the page. */
export interface Plan {
  /** Missing where a plugin draws the page by itself, with `render`. */
  reply?: Reply;
  render?(): unknown;
  head?: HeadChange;
  /** Elements marked `spx-track` that the page does not have yet. */
  tracked?: Element[];
  /** The scripts that are to run, if the morph inserts them. */
  scripts?: HTMLScriptElement[];
  /** The reply's audio and video. */
  media?: HTMLMediaElement[];
  /** Where the first frame may stop laying out. */
  folds?: Element[];
  /** Why the visit after this one must be a full load, if so. */
  needsFullLoad?: string;
}

/** A classic pjax reply, and any other bare piece of HTML, says nothing about the head. */
const WHOLE_PAGE = /<(!doctype|html|head)[\s>]/i;
/** How long a visit waits for the browser's own copy of the first page. */
const FIRST_PAGE_PATIENCE_MS = 1000;

/** Step 3 of a visit: parses the reply, checks that it can be shown here, and starts its stylesheets loading. */
export async function prepare(session: Session, visit: Visit, reply: Reply, ended: AbortSignal): Promise<Plan> {
  const { page, signal, element } = visit;
  const plan: Plan = { reply };
  await atMost(FIRST_PAGE_PATIENCE_MS, signal, session.prepared);
  const next = (visit.document = session.documents.take(reply, reply.shown || visit.type === 'popstate'));
  if (visit.type === 'popstate') await replayAdditions(session, next, signal);
  signal.throwIfAborted();

  /** A POST is never sent again, so its reply is shown as well as it can be, and the next visit makes up for it. */
  const needFullLoad = (reason?: string): void => {
    if (!reason) return;
    if (isSafe(visit.method)) throw new HandOver(reason);
    if (reply.redirected && !visit.inPlace) throw new HandOver(reason, page.location);
    plan.needsFullLoad = reason;
  };

  chooseFragments(session, visit, reply, next);
  needFullLoad(askListeners(session, visit, next));
  page.title = next.title;
  plan.needsFullLoad ??= fallBackToBody(visit, next);
  visit.pairs = pairUp(page.fragments, document, next, visit.type === 'hydrate');

  const base = baseOf(next, page.location);
  const policy = new Policy(reply.headers, next);
  const isWhole = WHOLE_PAGE.test(reply.html!) || page.fragments.includes('body');
  const followsHead = isWhole && (!visit.inPlace || visit.type === 'reload');
  if (followsHead) needFullLoad(session.deployment.conflict(next, base, reply, policy));

  const incoming = page.fragments.flatMap((selector) => findAll(next, selector));
  plan.tracked = untracked(session, next, base).filter((each) => !incoming.some((root) => root.contains(each)));
  if (followsHead && session.config.head) {
    plan.head = session.head.prepare({
      next,
      base,
      fragments: visit.inPlace ? [] : incoming,
      keepStyles: visit.direction !== 'back' && isPartial(session, visit),
      allows: (node) => session.hooks.emit('resource', { page, node }, element),
    });
    onAbort(ended, plan.head.cleanUp);
  }

  const roots = [...(plan.head?.added ?? []), ...incoming, ...plan.tracked];
  const hasShadowRoots = /shadowrootmode/i.test(reply.html!);
  plan.media = deepWithin(next.body, MEDIA, hasShadowRoots);
  plan.scripts = scriptsIn(roots, hasShadowRoots).filter((script) => {
    if (!session.scripts.isDue(script, base)) return false;
    const isAllowed = policy.allows(script, addressOf(script, base), session.deployment.policyRules);
    if (isAllowed === undefined && !visit.inPlace)
      needFullLoad(`only the browser can tell if ${nameOf(script)} may run`);
    // A script that its own nonce does not vouch for must not borrow ours.
    if (!policy.nonces('script').includes(script.nonce!)) script.removeAttribute('nonce');
    return isAllowed;
  });
  if (!visit.inPlace) plan.folds = findFolds(incoming, reply.html!);
  return plan;
}

/** Fires `before-swap`. Returns a reason where a listener asks for a full load. */
function askListeners(
  { hooks }: Session,
  { page, direction, element }: Visit,
  newDocument: Document,
): string | undefined {
  let reason: string | undefined;
  const reload = (): void => void (reason = 'a before-swap listener asked for it');
  hooks.emit('before-swap', { url: page.location, direction, newDocument, reload }, element);
  return reason;
}

/** Where a fragment is missing, a GET ends here, and the reply to a POST is shown whole. Returns why. */
function fallBackToBody(visit: Visit, next: Document): string | undefined {
  const missing = findMissing(visit, next);
  if (!missing) return;
  const reason = `"${missing}" is missing from one of the pages`;
  if (isSafe(visit.method)) throw visit.inPlace && visit.type !== 'reload' ? new Error(reason) : new HandOver(reason);
  visit.inPlace = false;
  visit.history ||= 'push';
  visit.page.fragments = ['body'];
  return reason;
}

/** The reply's `spx-track` elements that the page does not have. */
function untracked({ directives }: Session, next: Document, base: string): Element[] {
  const known = directives.all(document, 'track').map((each) => idOf(each) || resourceKey(each, document.baseURI));
  return directives.all(next.body, 'track').filter((each) => !known.includes(idOf(each) || resourceKey(each, base)));
}
