import { hasPolicyHeader, liveNonce, Policy } from '../../../morph/policy';
import { create } from '../../../shared/dom';

/** The policy that the browser enforces in this document, as far as it is known. */
export class LivePolicy {
  policy = new Policy(undefined, document);
  /** Undefined where the document has a header that we cannot read. */
  rules = hasPolicyHeader() ? undefined : this.policy.rules;
  scriptNonce = liveNonce('script');
  #styleNonce = liveNonce('style,link');

  get styleNonce(): string {
    return this.#styleNonce || this.scriptNonce;
  }

  /** Whether an inline script with `scriptNonce` would surely pass. */
  get allowsInlineScript(): boolean {
    if (this.rules === undefined) return !!this.scriptNonce;
    const script = create('script', { nonce: this.scriptNonce });
    return (
      this.policy.allows(script, undefined) === true && (!!this.scriptNonce || !this.rules.includes('report-only'))
    );
  }

  /** Learns the first page's own reply, whose policy may name a nonce that no element has. */
  adopt(policy: Policy): void {
    this.policy = policy;
    this.rules = policy.rules;
    this.scriptNonce ||= policy.nonces('script')[0] ?? '';
    this.#styleNonce ||= policy.nonces('style')[0] ?? '';
  }

  /** Where the rules are unknown, any policy is taken to be the same. */
  differsFrom({ rules }: Policy): boolean {
    return this.rules === undefined ? !rules : rules !== this.rules;
  }
}
