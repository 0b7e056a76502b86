import { missingFragment, pairUp } from '../../morph/fragments';
import { serialize } from '../../morph/serialize';
import type { Feature } from '../../session/feature';
import { targetsOf } from '../../session/fragments';
import type { Kernel } from '../../session/kernel';
import { fetchPage } from '../../session/network/pages';
import { writeEntryInPlace } from '../../session/steps/commit';
import { swapFragments } from '../../session/steps/enter';
import type { Committed, Plan, Reply, Visit } from '../../session/types';
import { toSelectors } from '../../session/visit-options';
import { isLikelyToAct } from '../../shared/hazards';
import { keyOf } from '../../shared/url';
import type { Framing } from '../contract';
import { refresh } from '../refresh';

/** Lets one element go to another address while the page stays. The frames plugin builds on it. */
export const framing: Feature<object, Framing> = {
  name: 'framing',
  needs: [refresh],
  start(kernel) {
    kernel.visitOptions.define('frame', 'string');
    kernel.visitOptions.define('keep', 'boolean');
    kernel.define({
      name: 'frame',
      isAskedFor: (options) => !!options.frame,
      inPlace: true,
      givesWayTo: 'same-fragments',
      reads: 'fresh',
      cachesReply: true,
      addsEntry: false,
      followsHead: false,
      onFailure: 'stay',
      fragmentsFor: ({ frame }) => toSelectors(frame, kernel.directives),
      findMissing: missingFragment,
      commit: (visit, plan) => commitFrame(kernel, visit, plan),
    });
    let purges = 0;
    kernel.tap('purge', (keys) => {
      if (!keys) purges++;
    });
    return {
      get purges() {
        return purges;
      },
      serialize,
      breakOut: (visit) => breakOut(kernel, visit),
      replay: (url, fragments, signal) => replay(kernel, url, fragments, signal),
      remember<T>(key: string, save: () => T, resume: (saved: T) => unknown) {
        const recall = (): T | undefined => Reflect.get(kernel.history.current, key);
        kernel.remember(key, { save, restore() {} });
        kernel.tap('rebuild', (target) => {
          const saved = recall();
          return saved && target === document && resume(saved);
        });
        return recall;
      },
    };
  },
};

function commitFrame(kernel: Kernel, visit: Visit, plan: Plan): Committed {
  const { incoming } = plan;
  const update = kernel.kindOf({}, 'reload');
  if (visit.options.keep && update.inPlace) return update.commit(visit, plan);
  writeEntryInPlace(kernel, visit);
  if (!incoming) return { roots: [] };
  const pairs = pairUp(visit.page.fragments, document, incoming.document);
  kernel.scrolled.reset((pane) => pairs.some(([live]) => live.contains(pane)));
  return { roots: swapFragments(kernel, visit, { plan, incoming, pairs }), isSwap: true };
}

function breakOut(kernel: Kernel, visit: Visit): void {
  visit.options.frame = undefined;
  visit.kind = kernel.kindOf({}, visit.form ? 'submit' : 'visit');
  visit.type = visit.kind.name;
  visit.inPlace = false;
  Object.assign(visit.page, { type: visit.type, fragments: targetsOf(kernel, {}) });
}

async function replay(kernel: Kernel, url: URL, fragments: string[], signal: AbortSignal): Promise<Reply | undefined> {
  const page = kernel.shown.createPage(url, 'frame', fragments);
  const copy = kernel.cache.use(keyOf(url), fragments);
  if (copy || isLikelyToAct(url)) return copy?.reply;
  return fetchPage(kernel, page, { init: { signal, cache: 'force-cache' } });
}
