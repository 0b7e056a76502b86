import type { Parser } from '../../morph/parse';
import { liveNonce, Policy } from '../../morph/policy';
import type { Directives } from '../../shared/directives';
import { all, remove } from '../../shared/dom';
import type { Reply } from '../types';

/** Parses replies, keeping the latest result so that a prefetched page is ready before the click. */
export class Documents {
  /** The nonces that the live page accepts. */
  readonly nonces = { script: liveNonce('script'), style: liveNonce('style,link') || liveNonce('script') };
  readonly #parser: Parser;
  readonly #directives: Directives;
  #latest?: { reply: Reply; parsed: Document };

  constructor(parser: Parser, directives: Directives) {
    this.#parser = parser;
    this.#directives = directives;
  }

  /** The reply's document, to look at. */
  peek(reply: Reply): Document {
    if (this.#latest?.reply !== reply) this.#latest = { reply, parsed: this.#parse(reply) };
    return this.#latest.parsed;
  }

  /** The reply's document, to take apart. What may be shown only once is gone from a reply that has been. */
  take(reply: Reply, wasShown = reply.shown): Document {
    const parsed = this.#latest?.reply === reply ? this.#latest.parsed : this.#parse(reply);
    if (parsed === this.#latest?.parsed) this.#latest = undefined;
    if (wasShown) this.#directives.all(parsed, 'temporary').forEach(remove);
    return parsed;
  }

  #parse({ html = '', headers }: Reply): Document {
    const live = this.nonces.style;
    // A nonce is carried over only where its own response accepts it, so ours counts for nothing in a later one.
    const [nonce] = new Policy(headers).nonces('style');
    const renonce = (tag: string): string => tag.replaceAll(live, 'outdated').replace(nonce!, live);
    const isRenonced = live && nonce && nonce !== live;
    const parsed = this.#parser.document(html, isRenonced ? renonce : undefined);
    const accepted = live ? new Policy(headers, parsed).nonces('style') : [];
    for (const element of accepted.length ? all<HTMLElement>(parsed, 'style,link') : []) {
      if (accepted.includes(element.nonce!)) element.setAttribute('nonce', live);
      else if (!isRenonced || element.localName === 'link') element.removeAttribute('nonce');
    }
    return parsed;
  }
}
