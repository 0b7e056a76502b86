import type { Kernel } from '../../session/kernel';
import { referrerPolicyOf } from '../../session/network/request';
import { after, onAbort } from '../../shared/timing';
import { withoutHash } from '../../shared/url';
import { messagesOf, type Prefetch } from '../contract';

/** As long as a click may use what a hover has fetched. */
const LIFETIME_MS = 10_000;

/** Has the browser prefetch a page that it will load itself. It holds one rule, for the link last aimed at. */
export class Speculation {
  readonly #kernel: Kernel;
  #rule?: { address: string; withdraw: AbortController };

  constructor(kernel: Kernel) {
    const withdraw = (): void => this.#withdraw();
    this.#kernel = kernel;
    kernel.tap('purge', withdraw);
    kernel.tap('beforeMorph', withdraw);
    messagesOf(kernel).on('prefetchesOutdated', withdraw);
    onAbort(kernel.signal, withdraw);
  }

  /** Returns whether the browser now has a rule for the page. */
  add({ page, link, isAimedAt }: Prefetch): boolean {
    const address = withoutHash(page.location);
    if (this.#rule?.address === address) return true;
    const inline = { isAllowed: true, nonce: '' };
    messagesOf(this.#kernel).emit('vetInline', inline);
    if (!isAimedAt || !inline.isAllowed || !HTMLScriptElement.supports('speculationrules')) return false;

    this.#withdraw();
    const rule = { source: 'list', urls: [address], referrer_policy: referrerPolicyOf(link) };
    const script = this.#createScript(JSON.stringify({ prefetch: [rule] }));
    if (inline.nonce) script.nonce = inline.nonce;
    document.head.append(script);
    const withdraw = new AbortController();
    this.#rule = { address, withdraw };
    // Removing a rule discards what it has fetched.
    onAbort(withdraw.signal, () => script.remove());
    after(LIFETIME_MS, withdraw.signal, () => this.#withdraw());
    return true;
  }

  #createScript(text: string): HTMLScriptElement {
    const inert = document.implementation.createHTMLDocument().createElement('script');
    inert.type = 'speculationrules';
    // Trusted Types would refuse `textContent`. The parser passes the text through the policy.
    inert.append(text);
    return this.#kernel.parser.runnable(inert);
  }

  #withdraw(): void {
    this.#rule?.withdraw.abort();
    this.#rule = undefined;
  }
}
