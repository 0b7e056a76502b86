import { defineFeature, type Kernel } from '../../../session';
import { isLikelyToAct } from '../../../shared/hazards';
import { provenanceOf } from '../../contract';
import { Changes } from './changes';
import { keepDrafts } from './drafts';
import { keepHiddenFields } from './hidden-fields';
import { manifest } from './manifest';
import { changeSince } from './marks';
import { expirePrivateCopies } from './sent';

/** Carries writes and resets to the pages that the cache does not hold: in history, in the browser and in other tabs. */
export const outdated = /* @__PURE__ */ defineFeature(manifest, (kernel, _config, marksAtBoot) => {
  kernel.history.entries.inputKeys.push('draft');
  keepHiddenFields(kernel);
  keepDrafts(kernel);
  expirePrivateCopies(kernel);
  spareActingAddresses(kernel);
  new Changes(kernel).follow(marksAtBoot);
});

/** Back to `/?add-to-cart=7` takes the browser's copy even after a write, as the browser itself would. */
function spareActingAddresses(kernel: Kernel): void {
  const { history } = kernel;
  kernel.use('request', (request, next) => {
    const isReturn = kernel.traffic.visits.some(({ isTraversal }) => isTraversal) && request.method === 'GET';
    if (isReturn && isLikelyToAct(request.url) && changeSince(provenanceOf(history.current).since) !== 'reset') {
      request.init.cache = 'force-cache';
    }
    return next();
  });
}
