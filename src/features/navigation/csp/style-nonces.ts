import { Policy } from '../../../morph/policy';
import type { Kernel, Reply } from '../../../session';
import { all } from '../../../shared/dom';

/**
 * Gives the styles of each reply the nonce that the live page accepts. That happens only where their own
 * response accepts them, so the live nonce counts for nothing in a later one.
 */
export function carryStyleNonces(kernel: Kernel, liveNonce: () => string): void {
  /** The nonce of the reply's header, where that is not the live one. */
  const otherNonceOf = ({ headers }: Reply): string | undefined => {
    const [nonce] = new Policy(headers).nonces('style');
    return nonce === liveNonce() ? undefined : nonce;
  };

  kernel.documents.editStyleTagsWith((reply) => {
    const live = liveNonce();
    const nonce = live && otherNonceOf(reply);
    return nonce ? (tag) => tag.replaceAll(live, 'outdated').replace(nonce, live) : undefined;
  });
  kernel.tap('parsed', (parsed, reply) => {
    const live = liveNonce();
    if (!live) return;
    const accepted = new Policy(reply.headers, parsed).nonces('style');
    if (!accepted.length) return;
    const wasEdited = otherNonceOf(reply) !== undefined;
    for (const element of all<HTMLElement>(parsed, 'style,link')) {
      if (accepted.includes(element.nonce ?? '')) element.setAttribute('nonce', live);
      else if (!wasEdited || element.localName === 'link') element.removeAttribute('nonce');
    }
  });
}
