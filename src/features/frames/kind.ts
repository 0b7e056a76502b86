import { missingFragment, pairUp } from '../../morph/fragments';
import { swapFragments, writeEntryInPlace, type Committed, type Kernel, type Plan, type Visit } from '../../session';
import { toSelectors } from '../../shared/selectors';

/** Lets one element go to another address while the page stays. */
export function defineFrameVisits(kernel: Kernel): void {
  kernel.kinds.define({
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
}

function commitFrame(kernel: Kernel, visit: Visit, plan: Plan): Committed {
  const { incoming } = plan;
  const update = kernel.kinds.of({}, 'reload');
  if (visit.options.keep && update.inPlace) return update.commit(visit, plan);
  writeEntryInPlace(kernel, visit);
  if (!incoming) return { roots: [] };
  const pairs = pairUp(visit.page.fragments, document, incoming.document);
  kernel.scrolled.reset((pane) => pairs.some(([live]) => live.contains(pane)));
  return { roots: swapFragments(kernel, visit, { plan, incoming, pairs }), isSwap: true };
}
