import { missingFragment, pairUp } from '../../../morph/fragments';
import { noteRequest, prepareUpdate, type Request } from '../../../morph/update';
import { defineFeature, startVisit, targetsOf, type Kernel, type Kind, type Visit } from '../../../session';
import { oneOf } from '../../../shared/directives';
import { toList } from '../../../shared/lists';
import { parseSelectors } from '../../../shared/selectors';
import { after } from '../../../shared/timing';
import type { FeatureMethods, Services } from '../../contract';
import { Batch } from './editor';
import { commitUpdate, syncOutside } from './commit';
import { keepPageOnFailure } from './failures';
import { manifest } from './manifest';
import { reuseLastParse } from './reparse';
import { showStaleCopies } from './stale';
import { Writes } from './writes';

/** Updates the page in place: `spx.reload`, `spx-hydrate`, `spx-sync` and `cache: 'stale'`. */
export const update = /* @__PURE__ */ defineFeature(manifest, (kernel) => {
  kernel.visitOptions.readWith('hydrate', (value) => parseSelectors(value, kernel.directives));
  kernel.visitOptions.readWith('overwrite', (value) => oneOf('', 'true', 'false')(value) !== 'false');
  defineKinds(kernel);
  keepPageOnFailure(kernel);
  reuseLastParse(kernel);
  kernel.tap('begin', ({ kind, options }) => {
    if (kind.name === 'hydrate' && options.cache !== false) kernel.purge();
  });
  kernel.tap('afterMorph', (_visit, { incoming }, { roots }) => {
    if (incoming && !incoming.reply.shown) syncOutside(kernel, incoming.document, roots);
  });
  if (kernel.config.cache === 'stale') showStaleCopies(kernel);
  const methods: Pick<FeatureMethods, 'reload' | 'hydrate'> = {
    reload: () => startVisit(kernel, location.href, {}, { type: 'reload' }),
    hydrate: (url, selectors = [], history) => startVisit(kernel, url, { hydrate: selectors, history }),
  };
  const service: Services['update'] = {
    edit: (work, answer) => new Batch(kernel, answer).run(work),
  };
  return { ...methods, service };
});

/** Notes, for each update, what the page holds as its request is made. */
function watchRequests(kernel: Kernel): WeakMap<Visit, Request> {
  const requests = new WeakMap<Visit, Request>();
  kernel.tap('begin', async (visit, waiting) => {
    const { element, kind, isUnsafe } = visit;
    if (kind.givesWayTo !== 'same-fragments') return;
    requests.set(visit, noteRequest(element instanceof HTMLFormElement ? element : undefined, isUnsafe));
    await kernel.live.sourceSearch;
    after(0, waiting, () => prepareUpdate(kernel));
  });
  return requests;
}

function defineKinds(kernel: Kernel): void {
  const requests = watchRequests(kernel);
  const writes = new Writes(kernel);
  const reload: Kind = {
    name: 'reload',
    inPlace: true,
    givesWayTo: 'same-fragments',
    reads: 'none',
    cachesReply: true,
    addsEntry: false,
    followsHead: true,
    onFailure: 'hand-over',
    findMissing: missingFragment,
    commit: (visit, plan) => commitUpdate(kernel, visit, plan, { request: requests.get(visit), writes }),
  };
  kernel.kinds.define(reload);
  kernel.kinds.define({
    ...reload,
    name: 'hydrate',
    isAskedFor: (options) => options.hydrate !== undefined,
    cachesReply: false,
    followsHead: false,
    // Handing over would cost the visitor what they have typed.
    onFailure: 'stay',
    pairsById: true,
    fragmentsFor: ({ hydrate, target, replace }) =>
      targetsOf(kernel, { target: [...toList(hydrate), ...toList(target)], replace }),
    // It makes do with the fragments that there are.
    findMissing: (fragments, next) => (pairUp(fragments, document, next, true).length ? undefined : fragments.join()),
  });
}
