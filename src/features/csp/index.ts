import { Policy } from '../../morph/policy';
import { addressOf } from '../../morph/resources';
import { nameOf } from '../../morph/scripts';
import type { Feature } from '../../session/feature';
import type { Kernel } from '../../session/kernel';
import type { Incoming, Visit } from '../../session/types';
import { deepWithin } from '../../shared/dom';
import { messagesOf } from '../contract';
import { hasOnlyOwnAncestors, refuseFraming, refuseSandbox } from './confinement';
import { LivePolicy } from './live-policy';
import { carryStyleNonces } from './style-nonces';

/** Keeps each reply's Content Security Policy, though the document has only that of its first page. */
export const csp: Feature = {
  name: 'csp',
  start(kernel) {
    const live = (): LivePolicy => kernel.singletons.get(createLivePolicy);
    kernel.tap('ready', () => enforcePolicies(kernel, live()));
    // Tapped at once, so that it comes before any feature that reads the plan's scripts.
    kernel.tap('prepare', (visit, incoming, plan) => {
      plan.nonce = live().scriptNonce;
      plan.scripts = allowedScripts(plan.scripts, visit, incoming, live().rules);
    });
  },
};

function createLivePolicy(): LivePolicy {
  return new LivePolicy();
}

function enforcePolicies(kernel: Kernel, live: LivePolicy): void {
  const messages = messagesOf(kernel);

  carryStyleNonces(kernel, () => live.styleNonce);
  kernel.tap('source', (source, { headers }) => live.adopt(new Policy(headers, source)));
  kernel.tap('check', (visit, incoming) => checkPolicy(live, visit, incoming));
  messages.on('vetScripts', (job) => {
    const nonces = [live.scriptNonce, ...new Policy(job.headers).nonces('script')];
    const strangers = new Set(job.scripts.filter((script) => !script.nonce || !nonces.includes(script.nonce)));
    for (const script of strangers) script.removeAttribute('nonce');
    // Under `strict-dynamic` the browser would trust any script that we insert.
    const mayTrustAll = live.rules === undefined || /'strict-dynamic'/i.test(live.rules);
    if (mayTrustAll) job.scripts = job.scripts.filter((script) => !strangers.has(script));
    job.nonce = live.scriptNonce;
  });
  messages.on('forecast', (forecast) => {
    forecast.fits &&= !live.differsFrom(policyOf(forecast));
  });
  messages.on('vetInline', (inline) => {
    inline.nonce = live.scriptNonce;
    inline.isAllowed = live.allowsInlineScript;
  });
  messages.on('claimForm', (claim) => {
    const { policy, rules } = live;
    // A `fetch` would escape `form-action`, and would fail under a `connect-src` that does not bind a form.
    claim.isAllowed &&= policy.allowsOwnOrigin('form-action') && policy.allowsOwnOrigin('connect-src', 'default-src');
    // In a frame of another site, only the browser can tell whether the reply may be shown.
    claim.isAllowed &&= rules !== undefined || hasOnlyOwnAncestors();
  });
}

function checkPolicy(live: LivePolicy, visit: Visit, incoming: Incoming): void {
  const policy = policyOf(incoming);
  const isEnforced = policy.rules === live.rules;
  if (visit.kind.followsHead) {
    if (!isEnforced) refuseSandbox(visit, incoming, policy);
    refuseFraming(visit, incoming, policy, isEnforced);
  }
  if (!live.differsFrom(policy)) {
    if (incoming.followsHead) live.policy = policy;
    return;
  }
  if (incoming.followsHead) incoming.needFullLoad('the security policy differs');
  // The reply is shown all the same, and the browser will not hold it to its own policy.
  if (!policy.allowsHandlers) removeHandlers(incoming.document);
}

function removeHandlers(source: Document): void {
  for (const element of deepWithin(source.documentElement, '*', true)) {
    for (const name of element.getAttributeNames()) if (/^on[a-z]{3,}$/.test(name)) element.removeAttribute(name);
  }
}

function policyOf({ reply, document: next }: Pick<Incoming, 'reply' | 'document'>): Policy {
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
