import { isReply, isRedirectedAway, type Outcome, type Page } from '../shared/page';
import { atMost } from '../shared/timing';
import { hashOf, keyOf, withoutHash } from '../shared/url';
import type { Traversal } from './history/history';
import type { Kernel } from './kernel';
import { download } from './network/download';
import { activate } from './steps/activate';
import { createVisit, isAllowed } from './steps/begin';
import { commit } from './steps/commit';
import { load } from './steps/load';
import { decide, HandOver } from './steps/outcome';
import { emptyPlan, prepare } from './steps/prepare';
import { recover } from './steps/recover';
import type { Intent, Plan, Reply, Visit } from './types';

/** How long a stylesheet may hold up a visit. */
const STYLE_PATIENCE_MS = 4000;

const LEFT_TO_BROWSER = 'the address is left to the browser';

/** The one pipeline: links, forms, Back and `spx.visit` all come through here. It never rejects. */
export async function runVisit(kernel: Kernel, intent: Intent, traversal?: Traversal): Promise<Page> {
  const controller = new AbortController();
  const ended = new AbortController();
  const visit = createVisit(kernel, intent, { signal: controller.signal, ended: ended.signal }, traversal);
  let outcome: Outcome = 'cancelled';
  try {
    if (isAllowed(kernel, visit)) {
      const waiting = kernel.traffic.enter(visit, controller);
      kernel.moments.emit('begin', visit, waiting);
      outcome = await travel(kernel, visit);
    }
  } catch (error) {
    outcome = recover(kernel, visit, error);
  }
  ended.abort();
  finish(kernel, visit, outcome, traversal);
  return visit.page;
}

async function travel(kernel: Kernel, visit: Visit): Promise<Outcome> {
  const { signal, isUnsafe } = visit;
  // Only the browser can scroll to a text fragment.
  const isOurs = kernel.intercepts(visit.url) && !visit.url.hash.includes(':~:');
  const obstacle = isOurs ? (kernel.live.needsFullLoad ?? kernel.features.failure?.message) : LEFT_TO_BROWSER;
  if (obstacle && !isUnsafe && !visit.inPlace) throw new HandOver(obstacle);

  // 1. Load. An unsafe request is waited for whatever comes, as its failure must be told.
  const loading = kernel.run('load', visit, () => load(kernel, visit));
  const loaded = await (isUnsafe ? loading : atMost(Infinity, signal, loading));
  if (isUnsafe) kernel.edits.noteAnswer(visit, loaded);
  else signal.throwIfAborted();
  if (loaded === 'handed-over') throw new HandOver('a plugin left it to the browser');
  if (!loaded || typeof loaded === 'string') return loaded ?? 'cancelled';

  // 2. Decide, and 3. Prepare. Nothing visible changes yet.
  const plan = isReply(loaded)
    ? await kernel.run('plan', { visit, reply: loaded }, () => planFor(kernel, visit, loaded))
    : { ...emptyPlan(), render: () => loaded.render() };
  if (!plan) return 'stayed';
  if (plan.head) await stylesLoaded(kernel, signal, plan.head.loaded);

  // 4. Commit, and 5. Activate.
  return render(kernel, visit, plan);
}

/** Waits for stylesheets, for as long as they may hold up a page. */
export function stylesLoaded({ config }: Kernel, signal: AbortSignal, loading: Promise<unknown>): Promise<unknown> {
  return atMost(Math.min(config.timeout || Infinity, STYLE_PATIENCE_MS), signal, loading);
}

async function planFor(kernel: Kernel, visit: Visit, reply: Reply): Promise<Plan | undefined> {
  if (!accept(kernel, visit, reply)) return undefined;
  visit.signal.throwIfAborted();
  return prepare(kernel, visit, reply);
}

/** Acts on the reply's status and headers. Returns whether there is a page to show. */
function accept(kernel: Kernel, visit: Visit, reply: Reply): boolean {
  const { page } = visit;
  const decision = decide(visit, reply);
  page.status = reply.status;
  // `fetch` drops the hash.
  page.location = new URL(withoutHash(reply.url) + (hashOf(reply.url) || hashOf(visit.url)));
  page.key = keyOf(page.location);
  if (decision.action === 'hand-over') throw new HandOver(decision.reason, decision.location);
  if (decision.action === 'fail') throw new Error(decision.reason);
  if (decision.action === 'download') download(decision.file, reply);
  if (decision.action !== 'render') return false;
  const hasLeft = isRedirectedAway(visit, reply) && !kernel.intercepts(reply.url);
  if (hasLeft && !reply.isUnrepeatable) throw new HandOver(LEFT_TO_BROWSER, page.location);
  return true;
}

/** Commits, inside the middleware of that step, then activates. */
async function render(kernel: Kernel, visit: Visit, plan: Plan): Promise<Outcome> {
  const { signal } = visit;
  let activation: Promise<void> | undefined;
  // A commit that throws must not be tried again, so it fails the activation instead.
  const commitAndActivate = async (): Promise<void> => activate(kernel, visit, plan, commit(kernel, visit, plan));
  const apply = (): void => {
    if (activation || signal.aborted) return;
    activation = commitAndActivate();
    activation.catch(() => {});
  };
  signal.throwIfAborted();
  // Middleware that throws, hangs or forgets to go on does not strand the visitor.
  try {
    await atMost(kernel.config.timeout || Infinity, signal, kernel.run('commit', visit, apply));
  } catch (error) {
    kernel.log.error('a plugin failed while the page changed', error);
  }
  apply();
  await activation;
  return activation ? 'rendered' : 'aborted';
}

/** Step 6: `end`, exactly once. */
function finish(kernel: Kernel, visit: Visit, outcome: Outcome, traversal?: Traversal): void {
  const { history, traffic } = kernel;
  const { page } = visit;
  traffic.leave(visit);
  page.outcome = outcome;
  kernel.hooks.emit('end', { page, outcome }, visit.element);
  kernel.moments.emit('end', visit);

  // The address must not be left on one page and the content on another.
  const isOutOfStep = history.current !== history.shown && !traffic.isLeaving;
  if (!isOutOfStep || outcome === 'handed-over' || outcome === 'aborted') return;
  const back = traversal ?? history.traversal();
  if (back.delta) history.undo(back);
  else location.reload();
}
