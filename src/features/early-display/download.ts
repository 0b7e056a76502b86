import { decode } from '../../morph/decode';
import type { Parser } from '../../morph/parse';
import { readPage, type Kernel, type PageRequest, type Reply } from '../../session';
import { concatenate } from '../../shared/bytes';
import { atMost, onAbort } from '../../shared/timing';
import { withoutHash } from '../../shared/url';

/** A reply that is whole this soon after its first bytes is shown in one go. */
const GRACE_MS = 25;
/** Work on an unfinished page earns this many times its length in rest, so it takes a tenth of the wait at most. */
const REST_PER_WORK = 9;

/** A request for a page, whose bytes can be looked at while they arrive. */
export class Download {
  readonly whole: Promise<Reply>;
  /** How many unsafe requests the cache had counted when it was sent. */
  readonly writes: number;
  /** Whether anything has happened since `more` last resolved. */
  hasNews = false;
  /** Lets it go on when whoever sent it gives up. Only `abort` ends it then. */
  readonly detach: () => void;
  readonly #url: URL;
  readonly #parser: Parser;
  readonly #controller = new AbortController();
  readonly #chunks: Uint8Array[] = [];
  readonly #ended: Promise<void>;
  #size = 0;
  #response: Response | undefined;
  #isOver = false;
  #restUntil = 0;
  #onNews: (() => void) | undefined;

  constructor({ config, parser, cache, signal: session }: Kernel, request: PageRequest, send: () => Promise<Reply>) {
    const signal = request.init.signal ?? session;
    const follow = (): void => this.#controller.abort(signal.reason);
    const end = (): void => {
      this.#isOver = true;
      this.detach();
      this.wake();
    };
    if (signal.aborted) follow();
    this.detach = onAbort(signal, follow);
    this.writes = cache.writes;
    this.#parser = parser;
    this.#url = new URL(withoutHash(request.url));
    request.init.signal = this.#controller.signal;
    request.read = (response) => readPage(response, { config, parser }, (chunk) => this.#add(response, chunk));
    this.whole = send();
    this.#ended = this.whole.then(end, end);
  }

  abort(): void {
    this.#controller.abort();
  }

  /** Has `more` resolve, though nothing may have come. */
  wake(): void {
    this.hasNews = true;
    this.#onNews?.();
  }

  /** Waits until it is time to look again. Resolves to false once the request is over, however it ended. */
  async more(): Promise<boolean> {
    if (!this.hasNews) {
      await new Promise<void>((resolve) => {
        this.#onNews = resolve;
      });
    }
    const { signal } = this.#controller;
    const rest = this.#restUntil - performance.now();
    if (rest > 0) await atMost(rest, signal, this.#ended);
    this.hasNews = this.#isOver;
    return !this.#isOver && !signal.aborted;
  }

  /** Does work whose cost grows with the page, and puts off the next look accordingly. */
  pace<T>(work: () => T): T {
    const start = performance.now();
    const result = work();
    const end = performance.now();
    this.#restUntil = Math.max(this.#restUntil, end) + REST_PER_WORK * (end - start);
    return result;
  }

  /** The reply as far as it has come. */
  soFar(): Reply | undefined {
    if (!this.#response) return undefined;
    const { status, headers, redirected, url } = this.#response;
    const bytes = concatenate(this.#chunks, this.#size);
    const { html, encoding } = decode(bytes, headers.get('content-type') ?? '', this.#parser);
    // The last character may lack some of its bytes.
    const text = html.replace(/\ufffd$/, '');
    return { url: redirected ? new URL(url) : this.#url, status, headers, redirected, encoding, html: text };
  }

  #add(response: Response, chunk: Uint8Array): void {
    if (!this.#response) this.#restUntil = performance.now() + GRACE_MS;
    this.#response = response;
    this.#chunks.push(chunk);
    this.#size += chunk.length;
    this.wake();
  }
}
