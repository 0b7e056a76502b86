import { oneCharacterPerByte } from './bytes';
import { findCoding, findSyncCoding } from './codings';
import { cutPage, cutToContent } from './cut';
import { announceUrl, isPage, isUnchanged, markNotModified, markPartial, vary, type Head } from './head';
import type { Settings } from './options';
import {
  CONTAINER,
  FRAGMENTS,
  PJAX,
  Refusal,
  readRequestedPart,
  type RequestedPart,
  type RequestHead,
} from './request';

/** As far as a browser looks for `<meta charset>`. */
const PRESCAN_LENGTH = 1024;

/** One request and its reply: every decision that does not depend on the kind of server. */
export class Exchange {
  /** Set where the request must not reach the application. */
  readonly refusal?: Refusal;
  /** Set where the request asks for less than the whole page. */
  readonly part?: RequestedPart;
  readonly #request: RequestHead;
  readonly #settings: Settings;

  constructor(request: RequestHead, settings: Settings) {
    this.#request = request;
    this.#settings = settings;
    const requested = readRequestedPart(request, settings.pjax);
    if (requested instanceof Refusal) this.refusal = requested;
    else this.part = requested;
  }

  vary(head: Head): void {
    vary(head, this.#settings.pjax ? [FRAGMENTS, PJAX, CONTAINER] : [FRAGMENTS]);
  }

  /** Whether the reply should be held back until its body is complete. */
  shouldHold(head: Head): boolean {
    const { headers } = head;
    if (!this.part || !isPage(head)) return false;
    if (Number(headers.get('Content-Length')) > this.#settings.maxSize) return false;
    // A reply that names another container needs more than was asked for.
    if (headers.get(CONTAINER)) return false;
    // Trailers may describe the whole body, and cannot follow one whose length is given.
    if (headers.get('Trailer')) return false;
    return !/\bno-transform\b/i.test(headers.get('Cache-Control') ?? '');
  }

  /** The body to send, with `head` changed to fit. Where it gives undefined, the body goes out as it came. */
  async rewrite(head: Head, body: Uint8Array): Promise<Uint8Array | undefined> {
    if (this.#answerWithHead(head, body)) return new Uint8Array();
    const coding = findCoding(codingOf(head, body));
    if (!coding) return;
    try {
      const page = await coding.decode(body, this.#settings.maxSize);
      const cut = this.#cut(head, page);
      return cut && this.#describe(head, await coding.encode(cut));
    } catch {
      // The body is too large once decoded, or is not in the coding that it claims.
      return undefined;
    }
  }

  /** The same, for a caller that cannot wait. */
  rewriteSync(head: Head, body: Uint8Array): Uint8Array | undefined {
    if (this.#answerWithHead(head, body)) return new Uint8Array();
    const coding = findSyncCoding(codingOf(head, body));
    if (!coding) return;
    try {
      const page = coding.decode(body, this.#settings.maxSize);
      const cut = this.#cut(head, page);
      return cut && this.#describe(head, coding.encode(cut));
    } catch {
      return undefined;
    }
  }

  /** All that the cut depends on, besides the page. */
  get #variant(): string {
    return JSON.stringify([this.part, this.#settings.schema, this.#settings.keep]);
  }

  /** Makes the head the whole answer where no body is needed, and says whether it did. */
  #answerWithHead(head: Head, body: Uint8Array): boolean {
    const { sharedCache } = this.#settings;
    if (isUnchanged(this.#request, head, this.#variant)) {
      markPartial(head, this.#variant, sharedCache);
      markNotModified(head);
      return true;
    }
    if (this.#request.method !== 'HEAD' || body.length) return false;
    // Without the body there is no telling whether a GET would be cut.
    head.headers.delete('Content-Length');
    head.headers.delete('ETag');
    markPartial(head, this.#variant, sharedCache);
    return true;
  }

  #cut(head: Head, page: Uint8Array): Uint8Array | undefined {
    if (!this.part) return;
    const { selectors, classic } = this.part;
    if (!classic) return cutPage(page, selectors, this.#settings);
    const content = cutToContent(page, selectors.join());
    if (content) {
      announceUrl(this.#request, head);
      declareCharset(head, page);
    }
    return content;
  }

  /** Makes the head that of a cut body, and hands the body on. */
  #describe(head: Head, body: Uint8Array): Uint8Array {
    markPartial(head, this.#variant, this.#settings.sharedCache);
    head.headers.delete('Transfer-Encoding');
    head.headers.set('Content-Length', String(body.length));
    return body;
  }
}

function codingOf({ headers }: Head, body: Uint8Array): string {
  const name = headers.get('Content-Encoding')?.trim().toLowerCase();
  // Workers keep the header on a body that they have decoded, and encode it again on the way out.
  if (!name || /^\s*<(!doctype|html)/i.test(startOf(body))) return 'identity';
  return name;
}

/** Bare content has lost the page's `<meta charset>`. */
function declareCharset({ headers }: Head, page: Uint8Array): void {
  if (/charset=/i.test(headers.get('Content-Type') ?? '')) return;
  const charset = /<meta[^<>]+charset\s*=\s*["']?([\w-]+)/i.exec(startOf(page))?.[1];
  if (charset) headers.set('Content-Type', `text/html; charset=${charset}`);
}

function startOf(body: Uint8Array): string {
  return oneCharacterPerByte(body.subarray(0, PRESCAN_LENGTH));
}
