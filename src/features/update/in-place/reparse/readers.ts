// A site may keep the nodes of a reply, or bind listeners to them. No observer would tell, so it never gets them twice.
import { policyFactory } from '../../../../morph/trust';
import type { Kernel } from '../../../../session';

/** The events that give out a reply's nodes, each with the key of its `detail` that does. */
const GIVING = [
  ['cache', 'document'],
  ['before-swap', 'newDocument'],
  ['render', 'new'],
] as const;

/** Whether the site's code is given every reply. A Trusted Types policy of its own must also see each one whole. */
export function readsAllReplies({ boot, config, hooks }: Kernel): boolean {
  const hasPolicy = typeof config.trustedTypes === 'object' || !!policyFactory()?.defaultPolicy;
  return hasPolicy || boot.plugins.length > 0 || GIVING.some(([name]) => hooks.isHeardBySite(name));
}

/** Calls back when a listener of a DOM event takes a reply's document, or one of its elements. */
export function onTaken({ signal }: Kernel, callback: (taken: Document) => void): void {
  for (const [name, key] of GIVING) {
    const watch = (event: Event): void => {
      const { detail } = event as CustomEvent;
      const node: Node = detail[key];
      const get = (): Node => {
        callback(node.ownerDocument ?? (node as Document));
        return node;
      };
      Object.defineProperty(detail, key, { get });
    };
    addEventListener(`spx:${name}`, watch, { signal, capture: true });
  }
}
