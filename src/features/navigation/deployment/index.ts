import { defineFeature } from '../../../session';
import type { Services } from '../../contract';
import { Deployment, NEW_IMPORT_MAP } from './deployment';
import { manifest } from './manifest';
import { findMisfit } from './misfit';

const IMPORT_MAP_ADVICE = 'a new <script type="importmap"> needs a full load. Use the same one on every page';

/** Hands a visit over where its page needs another document: after a new deployment, or for another doctype. */
export const deployment = /* @__PURE__ */ defineFeature(manifest, (kernel) => {
  const current = new Deployment(kernel.directives);
  kernel.tap('source', (source, { headers }) => current.adopt(source, headers));
  kernel.tap('check', (_visit, incoming) => {
    if (!incoming.followsHead) return;
    const reason = current.findConflict(incoming) ?? findMisfit(incoming);
    if (reason === NEW_IMPORT_MAP) kernel.log.warn(IMPORT_MAP_ADVICE);
    if (reason) incoming.needFullLoad(reason);
    else current.admit(incoming);
  });
  const service: Services['deployment'] = {
    fits: (candidate) => !current.findConflict(candidate) && !findMisfit(candidate),
    noteAnswer(headers) {
      kernel.live.needsFullLoad ??= current.findConflictIn(headers);
    },
  };
  return { service };
});
