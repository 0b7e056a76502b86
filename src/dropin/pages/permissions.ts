import type { Policy } from '../../morph/policy';

/** What a page's security policy lets us do with its scripts. The browser cannot judge a file that we run from its text. */
export class Permissions {
  /** The nonce with which an inline script of our own passes, which may be empty. Undefined where none would. */
  readonly ownNonce: string | undefined;
  readonly #policy: Policy;

  constructor(policy: Policy, ownNonce: string | undefined) {
    this.#policy = policy;
    this.ownNonce = ownNonce;
  }

  get hasPolicy(): boolean {
    return !!this.#policy.rules;
  }

  mayInline(script: HTMLScriptElement, address: string | undefined): boolean {
    return !!this.#policy.allows(script, undefined) && !!this.#policy.allows(script, address);
  }

  /** Whether the script, or what it imports from this address, may run from a blob. */
  mayBlob(script: HTMLScriptElement, address: string | undefined): boolean {
    const allowsBlobs = (sources: string[]): boolean =>
      sources.includes(`'nonce-${script.nonce}'`) ||
      (sources.includes('blob:') && !sources.includes("'strict-dynamic'"));
    const policies = this.#policy.sources('script-src-elem', 'script-src', 'default-src');
    return policies.every(allowsBlobs) && !!this.#policy.allows(script, address);
  }
}
