import { defineFeature, reloadCommitted, type Kernel, type Plan, type Visit } from '../../session';
import { atMost, onAbort } from '../../shared/timing';
import type { Services } from '../contract';
import { markIn } from './cut';
import { Growth } from './growth';
import { manifest } from './manifest';
import { isPart } from './stream';
import { answerEarly } from './tops';

/** A visit whose page is being shown before it is whole. */
interface Showing {
  visit: Visit;
  plan: Plan;
  growth?: Growth;
  /** Aborts once no more will be added to the page. */
  grown: AbortController;
}

/** `stream: true` shows the top of a page while the rest arrives. */
export const earlyDisplay = /* @__PURE__ */ defineFeature(manifest, (kernel, { stream }) => {
  if (!stream) return;
  kernel.tap('parsed', (parsed, reply) => {
    if (isPart(reply)) reply.stream.shape(parsed, reply);
  });
  answerEarly(kernel);
  return { service: showTheRest(kernel) };
});

/** The visit commits the top as it would any reply. The rest comes between that and the scripts. */
function showTheRest(kernel: Kernel): Services['earlyDisplay'] {
  let showing: Showing | undefined;

  kernel.tap('beforeMorph', (visit, plan) => {
    if (!isPart(plan.incoming?.reply)) return;
    const grown = new AbortController();
    showing = { visit, plan, grown };
    onAbort(visit.ended, () => grown.abort());
    plan.tracked = [];
    // A script that binds to the elements of an unfinished fragment may yet come.
    plan.startsAfresh = (fragment) => !!markIn(fragment);
  });
  kernel.tap('beforeSwap', (visit) => {
    const top = showing?.plan.incoming;
    if (showing?.visit !== visit || !top || !isPart(top.reply)) return;
    const { stream } = top.reply;
    showing.growth = new Growth(kernel, stream, showing.plan, top);
  });
  kernel.use('scripts', async ({ visit, plan, committed }, next) => {
    const { growth, grown } = showing?.visit === visit ? showing : {};
    if (!growth) return next();
    try {
      await growth.run(committed);
    } catch (error) {
      return giveUp(kernel, visit, plan, error);
    }
    grown?.abort();
    return next();
  });
  kernel.tap('end', (visit) => {
    if (showing?.visit === visit) showing = undefined;
  });
  // Whatever would leave some of the unfinished page in view waits for all of it.
  kernel.use('plan', async ({ visit }, next) => {
    if (showing && !replaces(visit, showing.visit)) {
      await atMost(Infinity, visit.signal, whenAborted(showing.grown.signal));
    }
    return next();
  });
  return {
    moreFor(elements) {
      const isWhole = elements.every((element) => element && !markIn(element));
      return !showing || showing.grown.signal.aborted || isWhole ? undefined : nextChange(showing.grown.signal);
    },
  };
}

/** Resolves once the page has gained something, or will gain no more. */
async function nextChange(grown: AbortSignal): Promise<void> {
  let observer: MutationObserver | undefined;
  const changed = new Promise((resolve) => {
    observer = new MutationObserver(resolve);
    observer.observe(document, { childList: true, subtree: true });
  });
  await atMost(Infinity, grown, changed);
  observer?.disconnect();
}

function replaces({ inPlace, page: { fragments } }: Visit, shown: Visit): boolean {
  return !inPlace && (fragments.includes('body') || shown.page.fragments.every((each) => fragments.includes(each)));
}

function whenAborted(signal: AbortSignal): Promise<void> {
  return signal.aborted ? Promise.resolve() : new Promise((resolve) => onAbort(signal, resolve));
}

/** Has the browser load the page after all, unless the visitor is leaving it. */
function giveUp(kernel: Kernel, visit: Visit, plan: Plan, error: unknown): true {
  const { shown, traffic, live, history, log } = kernel;
  const { page } = visit;
  if (shown.page !== page || shown.signal.aborted) return true;
  page.reason = error instanceof Error ? error.message : String(error);
  log.info(`${page.key} is handed over to the browser: ${page.reason}`);
  if (traffic.visits.some((other) => other !== visit && !other.inPlace && !other.signal.aborted)) {
    live.needsFullLoad ??= page.reason;
    return true;
  }
  // As after Back, the entry then gives back what has been typed.
  history.current.traversed = true;
  reloadCommitted(kernel, visit, plan);
  return true;
}
