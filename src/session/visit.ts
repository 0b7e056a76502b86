import { isSafe } from '../shared/forms';
import type { Outcome, Page } from '../shared/page';
import { atMost } from '../shared/timing';
import { hashOf, keyOf, withoutHash } from '../shared/url';
import { activate } from './steps/activate';
import { announce, createVisit, raceBrowser } from './steps/begin';
import { commit } from './steps/commit';
import { download } from './network/download';
import type { Traversal } from './history/history';
import { load } from './steps/load';
import { decide, HandOver } from './steps/outcome';
import { prepare, type Plan } from './steps/prepare';
import { recover } from './steps/recover';
import type { Session } from './session';
import type { Intent, Reply, Visit } from './types';

/** How long a stylesheet may hold up a visit. */
const STYLE_PATIENCE_MS = 4000;

const LEFT_TO_BROWSER = 'the address is left to the browser';

/** The one pipeline: links, forms, Back and `spx.visit` all come through here. It never rejects. */
export async function runVisit(session: Session, intent: Intent, traversal?: Traversal): Promise<Page> {
  const controller = new AbortController();
  const ended = new AbortController();
  const visit = createVisit(session, intent, controller.signal, traversal);
  let outcome: Outcome = 'cancelled';
  try {
    if (traversal) session.hooks.emit('popstate', { page: visit.page });
    if (traversal || announce(session, visit)) {
      session.traffic.enter(visit, controller);
      if (!traversal && !visit.inPlace) raceBrowser(session, controller, ended.signal);
      outcome = await travel(session, visit, ended.signal);
    }
  } catch (error) {
    outcome = recover(session, visit, error);
  }
  ended.abort();
  finish(session, visit, outcome, traversal);
  return visit.page;
}

async function travel(session: Session, visit: Visit, ended: AbortSignal): Promise<Outcome> {
  const { signal, method } = visit;
  const { timeout } = session.config;
  const isUnsafe = !isSafe(method);
  // Only the browser can scroll to a text fragment.
  const isOurs = session.takes(visit.url) && !visit.url.hash.includes(':~:');
  const obstacle = isOurs ? session.needsFullLoad : LEFT_TO_BROWSER;
  if (obstacle && !isUnsafe && !visit.inPlace) throw new HandOver(obstacle);

  // 1. Load. An unsafe request is waited for whatever comes, as its failure must be told.
  const loading = session.steps.load.run(visit, () => load(session, visit));
  const loaded = await (isUnsafe ? loading : atMost(Infinity, signal, loading));
  if (!isUnsafe) signal.throwIfAborted();
  if (loaded === 'handed-over') throw new HandOver('a plugin left it to the browser');
  if (!loaded || typeof loaded === 'string') return loaded ?? 'cancelled';

  // 2. Decide.
  if ('status' in loaded && !accept(session, visit, loaded)) return 'stayed';
  signal.throwIfAborted();

  // 3. Prepare. Nothing visible changes yet.
  const plan: Plan = 'status' in loaded ? await prepare(session, visit, loaded, ended) : loaded;
  if (plan.head) await atMost(Math.min(timeout || Infinity, STYLE_PATIENCE_MS), signal, plan.head.loaded);
  return render(session, visit, plan);
}

/** Steps 4 and 5: commit, inside its middleware, then activate. */
async function render(session: Session, visit: Visit, plan: Plan): Promise<Outcome> {
  const { signal } = visit;
  let activation: Promise<void> | undefined;
  const apply = (): void => {
    if (activation || signal.aborted) return;
    // A commit that throws must not be tried again, so it fails the activation instead.
    activation = (async (): Promise<void> => activate(session, visit, plan, commit(session, visit, plan)))();
    activation.catch(() => {});
  };
  signal.throwIfAborted();
  // Middleware that throws, hangs or forgets to go on does not strand the visitor.
  await atMost(session.config.timeout || Infinity, signal, session.steps.commit.run(visit, apply)).catch(
    (error: unknown) => session.log.error('a plugin failed while the page changed', error),
  );
  apply();
  await activation;
  return activation ? 'rendered' : 'aborted';
}

/** Acts on the reply's status and headers. Returns whether there is a page to show. */
function accept(session: Session, visit: Visit, reply: Reply): boolean {
  const { page } = visit;
  const decision = decide(visit, reply);
  page.status = reply.status;
  if (reply.headers.has('X-SPX-Reset') && !reply.shown) session.forgetVisitor();
  if (decision.action === 'hand-over') throw new HandOver(decision.reason, decision.location);
  if (decision.action === 'fail') throw new Error(decision.reason);
  if (decision.action === 'download') download(reply);
  // `fetch` drops the hash.
  page.location = new URL(withoutHash(reply.url) + (hashOf(reply.url) || hashOf(visit.url)));
  page.key = keyOf(page.location);
  if (decision.action !== 'render') return false;
  if (reply.redirected && !visit.inPlace && !session.takes(reply.url))
    throw new HandOver(LEFT_TO_BROWSER, page.location);
  return true;
}

/** Step 6: `end`, exactly once. */
function finish(session: Session, visit: Visit, outcome: Outcome, traversal?: Traversal): void {
  const { history, traffic } = session;
  const { page } = visit;
  traffic.leave(visit);
  page.outcome = outcome;
  session.hooks.emit('end', { page, outcome }, visit.element);

  if (visit.isStale && outcome === 'rendered' && session.page === page) {
    void runVisit(session, { url: page.location, type: 'reload', options: { target: page.fragments }, quiet: true });
  }
  // The address must not be left on one page and the content on another.
  const isAstray = history.current !== history.shown && !traffic.isLeaving;
  if (!isAstray || outcome === 'handed-over' || outcome === 'aborted') return;
  const back = traversal ?? history.traversal();
  if (back.delta) history.undo(back);
  else location.reload();
}
