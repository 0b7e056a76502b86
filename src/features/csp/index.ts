import { addressOf } from '../../morph/resources';
import { nameOf } from '../../morph/scripts';
import type { Feature } from '../../session/feature';
import type { Kernel } from '../../session/kernel';
import type { Incoming, Visit } from '../../session/types';
import { messagesOf } from '../contract';
import { hasPolicyHeader, liveNonce, Policy } from './policy';
import { carryStyleNonces } from './style-nonces';

/** Keeps each reply's Content Security Policy, though the document has only that of its first page. */
export const csp: Feature = {
  name: 'csp',
  start(kernel) {
    kernel.tap('ready', () => enforcePolicies(kernel));
  },
};

function enforcePolicies(kernel: Kernel): void {
  const nonce = liveNonce('script');
  /** The rules of the document's own policy. Undefined where it has one that we cannot read. */
  let enforced = hasPolicyHeader() ? undefined : new Policy(undefined, document).rules;

  carryStyleNonces(kernel, liveNonce('style,link') || nonce);
  kernel.tap('source', (source, { headers }) => {
    enforced = new Policy(headers, source).rules;
  });
  kernel.tap('check', (_visit, incoming) => {
    const { rules } = policyOf(incoming);
    const differs = enforced === undefined ? !rules : rules !== enforced;
    if (incoming.followsHead && differs) incoming.needFullLoad('the security policy differs');
  });
  kernel.tap('prepare', (visit, incoming, plan) => {
    plan.nonce = nonce;
    plan.scripts = allowedScripts(plan.scripts, visit, incoming, enforced);
  });
  messagesOf(kernel).on('vetScripts', (job) => {
    const nonces = [nonce, ...new Policy(job.headers).nonces('script')];
    const strangers = new Set(job.scripts.filter((script) => !script.nonce || !nonces.includes(script.nonce)));
    for (const script of strangers) script.removeAttribute('nonce');
    // Under `strict-dynamic` the browser would trust any script that we insert.
    const mayTrustAll = enforced === undefined || /'strict-dynamic'/i.test(enforced);
    if (mayTrustAll) job.scripts = job.scripts.filter((script) => !strangers.has(script));
    job.nonce = nonce;
  });
}

function policyOf({ reply, document: next }: Incoming): Policy {
  return new Policy(reply.headers, next);
}

/** The scripts that their own reply would have let run. */
function allowedScripts(
  scripts: HTMLScriptElement[],
  visit: Visit,
  incoming: Incoming,
  enforced?: string,
): HTMLScriptElement[] {
  const policy = policyOf(incoming);
  const nonces = policy.nonces('script');
  const allowed: HTMLScriptElement[] = [];
  for (const script of scripts) {
    const verdict = policy.allows(script, addressOf(script, incoming.base), enforced);
    if (verdict === undefined && !visit.inPlace) {
      incoming.needFullLoad(`only the browser can tell if ${nameOf(script)} may run`);
    }
    // A script that its own nonce does not vouch for must not borrow ours.
    if (!nonces.includes(script.nonce ?? '')) script.removeAttribute('nonce');
    if (verdict) allowed.push(script);
  }
  return allowed;
}
