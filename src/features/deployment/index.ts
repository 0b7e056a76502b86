import type { Feature } from '../../session/feature';
import { messagesOf } from '../contract';
import { Deployment } from './deployment';
import { findMisfit } from './misfit';

/** Hands a visit over where its page needs another document: after a new deployment, or for another doctype. */
export const deployment: Feature = {
  name: 'deployment',
  start(kernel) {
    kernel.tap('ready', () => {
      const current = new Deployment(kernel.directives, kernel.log);
      kernel.tap('source', (source, { headers }) => current.adopt(source, headers));
      messagesOf(kernel).on('answered', (headers) => {
        kernel.live.needsFullLoad ??= current.findConflictIn(headers);
      });
      kernel.tap('check', (_visit, incoming) => {
        if (!incoming.followsHead) return;
        const reason = current.findConflict(incoming) ?? findMisfit(incoming);
        if (reason) incoming.needFullLoad(reason);
      });
    });
  },
};
