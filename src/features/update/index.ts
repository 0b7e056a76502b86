import { missingFragment, pairUp } from '../../morph/fragments';
import { insertNodes, removeElement, updateElements, writeAttribute } from '../../morph/update';
import { noteRequest, prepareUpdate, type Request } from '../../morph/update';
import type { Feature } from '../../session/feature';
import { targetsOf } from '../../session/fragments';
import type { Kernel } from '../../session/kernel';
import { startVisit } from '../../session/methods';
import { toList } from '../../session/options';
import type { Kind, Visit } from '../../session/types';
import { parseSelectors } from '../../session/visit-options';
import { after } from '../../shared/timing';
import type { FeatureMethods, Writer } from '../contract';
import { refresh } from '../refresh';
import { commitUpdate, syncOutside } from './commit';
import { showStaleCopies } from './stale';

/** Updates the page in place: `spx.reload`, `spx-hydrate`, `spx-sync` and `cache: 'stale'`. */
export const update: Feature<object, Pick<FeatureMethods, 'reload' | 'hydrate'> & { writer: Writer }> = {
  name: 'update',
  needs: [refresh],
  methods: ['reload', 'hydrate'],
  start(kernel) {
    kernel.visitOptions.define('hydrate', 'array|string', (value) => parseSelectors(value, kernel.directives));
    defineKinds(kernel);
    kernel.tap('begin', ({ kind, options }) => {
      if (kind.name === 'hydrate' && options.cache !== false) kernel.purge();
    });
    kernel.tap('afterMorph', (_visit, { incoming }, { roots }) => {
      if (incoming && !incoming.reply.shown) syncOutside(kernel, incoming.document, roots);
    });
    if (kernel.config.cache === 'stale') showStaleCopies(kernel);
    return {
      reload: () => startVisit(kernel, location.href, {}, { type: 'reload' }),
      hydrate: (url, selectors = [], history) => startVisit(kernel, url, { hydrate: selectors, history }),
      writer: {
        update: (pairs, options) => updateElements(kernel, pairs, options),
        insert: (target, side, nodes) => insertNodes(kernel, target, side, nodes),
        remove: (element) => removeElement(kernel, element),
        attribute: (element, source, name) => writeAttribute(kernel, element, source, name),
      },
    };
  },
};

/** Notes, for each update, what the page holds as its request is made. */
function watchRequests(kernel: Kernel): WeakMap<Visit, Request> {
  const requests = new WeakMap<Visit, Request>();
  kernel.tap('begin', async (visit, waiting) => {
    const { element, kind, isUnsafe } = visit;
    if (kind.givesWayTo !== 'same-fragments') return;
    requests.set(visit, noteRequest(element instanceof HTMLFormElement ? element : undefined, isUnsafe));
    await kernel.ready;
    await kernel.live.sourceSearch;
    after(0, waiting, () => prepareUpdate(kernel));
  });
  return requests;
}

function defineKinds(kernel: Kernel): void {
  const requests = watchRequests(kernel);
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
    commit: (visit, plan) => commitUpdate(kernel, visit, plan, requests.get(visit)),
  };
  kernel.define(reload);
  kernel.define({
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
