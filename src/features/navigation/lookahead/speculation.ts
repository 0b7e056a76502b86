import type { Kernel } from '../../../session';
import { referrerPolicyOf } from '../../../shared/dom';
import { onNavigate } from '../../../shared/navigation';
import { after, onAbort } from '../../../shared/timing';
import { withoutHash } from '../../../shared/url';
import { serviceOf, type Prefetch } from '../../contract';

/** As long as a click may use what a hover has fetched. */
const LIFETIME_MS = 10_000;

/** Has the browser prefetch a page that it will load itself. It holds one rule, for the link last aimed at. */
export class Speculation {
  readonly #kernel: Kernel;
  #rule?: { address: string; cookie: string; withdraw: AbortController };

  constructor(kernel: Kernel) {
    const withdraw = (): void => this.withdraw();
    this.#kernel = kernel;
    kernel.tap('purge', withdraw);
    kernel.tap('beforeMorph', withdraw);
    kernel.tap('begin', ({ url }) => this.#keepOnlyFor(url));
    onNavigate(
      ({ destination }) => destination.sameDocument || this.#keepOnlyFor(new URL(destination.url)),
      kernel.signal,
    );
    onAbort(kernel.signal, withdraw);
  }

  /** Unlike our request, the browser's follows a redirect to another origin. So ours comes first, where it is of any use. */
  add({ page, link, isAimedAt }: Prefetch): void {
    const address = withoutHash(page.location);
    if (this.#rule?.address === address) return;
    const policy = serviceOf(this.#kernel, 'csp');
    const nonce = policy ? policy.nonceForInline() : '';
    if (!isAimedAt || nonce === undefined || !HTMLScriptElement.supports('speculationrules')) return;

    this.withdraw();
    const rule = { source: 'list', urls: [address], referrer_policy: referrerPolicyOf(link) };
    const script = this.#createScript(JSON.stringify({ prefetch: [rule] }));
    if (nonce) script.nonce = nonce;
    document.head.append(script);
    const withdraw = new AbortController();
    this.#rule = { address, cookie: document.cookie, withdraw };
    // Removing a rule discards what it has fetched.
    onAbort(withdraw.signal, () => script.remove());
    after(LIFETIME_MS, withdraw.signal, () => this.withdraw());
  }

  #createScript(text: string): HTMLScriptElement {
    const inert = document.implementation.createHTMLDocument().createElement('script');
    inert.type = 'speculationrules';
    // Trusted Types would refuse `textContent`. The parser passes the text through the policy.
    inert.append(text);
    return this.#kernel.parser.runnable(inert);
  }

  /** The browser would use its copy whatever the cookies are by then, and also after a redirect from a sign-out. */
  #keepOnlyFor(destination: URL): void {
    const rule = this.#rule;
    if (rule && (rule.address !== withoutHash(destination) || rule.cookie !== document.cookie)) this.withdraw();
  }

  withdraw(): void {
    this.#rule?.withdraw.abort();
    this.#rule = undefined;
  }
}
