import { findAll, pairUp } from '../../morph/fragments';
import type { HeadChange } from '../../morph/head';
import { mediaIn } from '../../morph/media';
import { baseOf, resourceKey } from '../../morph/resources';
import { scriptsIn } from '../../morph/scripts';
import { idOf } from '../../shared/dom';
import { declaresShadowRoots, isWholePage } from '../../shared/html';
import { isRedirectedAway } from '../../shared/page';
import { onAbort } from '../../shared/timing';
import { chooseFragments, fragmentsFor, isPartial } from '../fragments';
import type { Kernel } from '../kernel';
import type { Incoming, Plan, Reply, Visit } from '../types';
import { HandOver } from './outcome';

export function emptyPlan(): Plan {
  return { tracked: [], scripts: [], media: [] };
}

/** Step 3 of a visit: parses the reply, checks that it can be shown here, and starts its stylesheets loading. */
export async function prepare(kernel: Kernel, visit: Visit, reply: Reply): Promise<Plan> {
  const { live, moments } = kernel;
  const { signal, isTraversal } = visit;
  await live.whenSourceKnown(signal);
  const next = kernel.documents.consume(reply, reply.shown || isTraversal);
  visit.document = next;
  if (isTraversal) await kernel.features.requireForMarkup(next);
  if (isTraversal) await moments.emitAndWait('rebuild', next, signal);
  signal.throwIfAborted();

  const plan = emptyPlan();
  const incoming = settleIncoming(kernel, visit, reply, next, plan);
  plan.incoming = incoming;
  moments.emit('check', visit, incoming);

  if (incoming.followsHead && kernel.config.head && visit.options.head !== false) {
    const isInDoubt = !visit.inPlace && live.head.isInDoubt(next, incoming.base);
    if (isInDoubt) incoming.needFullLoad('a script may have switched a stylesheet');
    plan.head = prepareHead(kernel, visit, incoming);
    onAbort(visit.ended, plan.head.cleanUp);
  }
  return planContent(kernel, visit, incoming, plan);
}

/** Lists in the plan the tracked elements, media and scripts that the reply brings. */
export function planContent(kernel: Kernel, visit: Visit, incoming: Incoming, plan = emptyPlan()): Plan {
  const { live, moments } = kernel;
  plan.tracked = findUntracked(kernel, incoming);
  const roots = [...(plan.head?.added ?? []), ...incoming.fragments, ...plan.tracked];
  const hasShadowRoots = declaresShadowRoots(incoming.html);
  plan.media = mediaIn(incoming.document.body, hasShadowRoots);
  plan.scripts = scriptsIn(roots, hasShadowRoots).filter((script) => live.scripts.isDue(script, incoming.base));
  moments.emit('prepare', visit, incoming, plan);
  return plan;
}

/** Lets the caller and the listeners edit the reply, and settles which parts of it are shown. */
function settleIncoming(kernel: Kernel, visit: Visit, reply: Reply, next: Document, plan: Plan): Incoming {
  const { page } = visit;
  const { html = '' } = reply;
  const needFullLoad = (reason: string): void => {
    if (!visit.isUnsafe) throw new HandOver(reason);
    if (isRedirectedAway(visit, reply) && !reply.isUnrepeatable) throw new HandOver(reason, page.location);
    plan.needsFullLoad = reason;
  };

  applyEdit(kernel, visit, next);
  chooseFragments(kernel, visit, next, reply.redirected);
  if (!isSwapAllowed(kernel, visit, next)) needFullLoad('a before-swap listener asked for it');
  page.title = next.title;
  plan.needsFullLoad ??= fallBackToBody(visit, next);
  visit.pairs = pairUp(page.fragments, document, next, visit.kind.pairsById);
  return {
    reply,
    html,
    document: next,
    base: baseOf(next, page.location),
    fragments: page.fragments.flatMap((selector) => findAll(next, selector)),
    followsHead: visit.kind.followsHead && (isWholePage(html) || page.fragments.includes('body')),
    needFullLoad,
  };
}

/** Runs the callback of `spx.render`, and takes on the options that it gives. */
function applyEdit(kernel: Kernel, visit: Visit, next: Document): void {
  const edited = visit.edit?.(document, next);
  if (!edited) return;
  kernel.visitOptions.check(edited);
  Object.assign(visit.options, edited);
  Object.assign(visit.page.data, edited.data);
  visit.page.fragments = fragmentsFor(kernel, visit.options);
  const history = edited.history ?? (edited.replace === true ? 'replace' : true);
  if (history !== true) visit.history = history;
}

/** Fires `before-swap`. Returns false where a listener asks for a full load. */
function isSwapAllowed({ hooks }: Kernel, { page, direction, element }: Visit, newDocument: Document): boolean {
  let isAllowed = true;
  const reload = (): void => {
    isAllowed = false;
  };
  hooks.emit('before-swap', { url: page.location, direction, newDocument, reload }, element);
  return isAllowed;
}

/** Where a fragment is missing, a GET ends here, and the reply to a POST is shown whole. Returns why. */
function fallBackToBody(visit: Visit, next: Document): string | undefined {
  const { kind, page } = visit;
  const missing = kind.findMissing(page.fragments, next);
  if (!missing) return undefined;
  const reason = `"${missing}" is missing from one of the pages`;
  if (!visit.isUnsafe) throw kind.onFailure === 'stay' ? new Error(reason) : new HandOver(reason);
  visit.becomeNavigation();
  visit.history ||= 'push';
  page.fragments = ['body'];
  return reason;
}

function prepareHead(kernel: Kernel, visit: Visit, { document: next, base, fragments }: Incoming): HeadChange {
  const { page, element } = visit;
  return kernel.live.head.prepare({
    next,
    base,
    fragments: visit.inPlace ? [] : fragments,
    keepStyles: visit.direction !== 'back' && isPartial(kernel, visit),
    allows: (node) => kernel.hooks.emit('resource', { page, node }, element),
  });
}

/** The reply's `spx-track` elements that neither the page nor the incoming fragments have. */
function findUntracked({ directives }: Kernel, { document: next, base, fragments }: Incoming): Element[] {
  const known = directives.all(document, 'track').map((each) => idOf(each) || resourceKey(each, document.baseURI));
  return directives
    .all(next.body, 'track')
    .filter((each) => !known.includes(idOf(each) || resourceKey(each, base)))
    .filter((each) => !fragments.some((root) => root.contains(each)));
}
