import { Policy } from '../../../morph/policy';
import { addressOf } from '../../../morph/resources';
import { nameOf } from '../../../morph/scripts';
import { defineFeature, type Incoming, type Visit } from '../../../session';
import { deepWithin } from '../../../shared/dom';
import type { Services } from '../../contract';
import { hasOnlyOwnAncestors, refuseFraming, refuseSandbox } from './confinement';
import { LivePolicy } from './live-policy';
import { manifest } from './manifest';
import { carryStyleNonces } from './style-nonces';

/** Keeps each reply's Content Security Policy, though the document has only that of its first page. */
export const csp = /* @__PURE__ */ defineFeature(manifest, (kernel) => {
  const live = new LivePolicy();
  carryStyleNonces(kernel, () => live.styleNonce);
  kernel.tap('source', (source, { headers }) => live.adopt(new Policy(headers, source)));
  kernel.tap('check', (visit, incoming) => checkPolicy(live, visit, incoming));
  kernel.tap('prepare', (visit, incoming, plan) => {
    plan.nonce = live.scriptNonce;
    plan.scripts = allowedScripts(plan.scripts, visit, incoming, live.rules);
  });
  const service: Services['csp'] = {
    allowsSubmit: () => allowsSubmit(live),
    nonceForInline: () => (live.allowsInlineScript ? live.scriptNonce : undefined),
    fits: (candidate) => !live.differsFrom(policyOf(candidate)),
    vet: (scripts, headers) => ({ scripts: allowedInPatch(live, scripts, headers), nonce: live.scriptNonce }),
  };
  return { service };
});

function allowsSubmit({ policy, rules }: LivePolicy): boolean {
  // A `fetch` would escape `form-action`, and would fail under a `connect-src` that does not bind a form.
  const isBound = !policy.allowsOwnOrigin('form-action') || !policy.allowsOwnOrigin('connect-src', 'default-src');
  // In a frame of another site, only the browser can tell whether the reply may be shown.
  return !isBound && (rules !== undefined || hasOnlyOwnAncestors());
}

function allowedInPatch(live: LivePolicy, scripts: HTMLScriptElement[], headers?: Headers): HTMLScriptElement[] {
  const nonces = [live.scriptNonce, ...new Policy(headers).nonces('script')];
  const strangers = new Set(scripts.filter((script) => !script.nonce || !nonces.includes(script.nonce)));
  for (const script of strangers) script.removeAttribute('nonce');
  // Under `strict-dynamic` the browser would trust any script that we insert.
  const mayTrustAll = live.rules === undefined || /'strict-dynamic'/i.test(live.rules);
  return mayTrustAll ? scripts.filter((script) => !strangers.has(script)) : scripts;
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
