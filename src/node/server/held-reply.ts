import type { Head } from './head';
import { beforeHead, headOf, HeldHead, type NodeResponse } from './node';

declare const Buffer: {
  from(chunk: string | Uint8Array, encoding?: unknown): Uint8Array;
  concat(chunks: Uint8Array[]): Uint8Array;
};

/** A page that has begun, and has not gone out yet. */
interface Held {
  head: HeldHead;
  chunks: Uint8Array[];
  size: number;
}

/** What decides about a reply that can be held back. */
export interface Rewriter {
  /** Sees the head of every reply, held or not. */
  onHead?(head: Head): void;
  shouldHold(head: Head): boolean;
  /** Asked after each write. Otherwise the reply goes out as it is written. */
  keepsHolding(head: Head, chunks: Uint8Array[], size: number): boolean;
  /** The body to send, with `head` changed to fit. Where it gives undefined, the body goes out as it came. */
  rewrite(head: Head, body: Uint8Array): Uint8Array | undefined;
}

/** Collects a page that is to be rewritten. Any other reply passes through as it is written. */
export class HeldReply {
  readonly #response: NodeResponse;
  readonly #original: Pick<NodeResponse, 'writeHead' | 'write' | 'end' | 'flushHeaders'>;
  readonly #rewriter: Rewriter;
  #isDecided = false;
  #hasTrailers = false;
  #held: Held | undefined;

  constructor(response: NodeResponse, rewriter: Rewriter) {
    this.#response = response;
    const { writeHead, write, end, flushHeaders } = response;
    this.#original = { writeHead, write, end, flushHeaders };
    this.#rewriter = rewriter;
  }

  intercept(): void {
    const response = this.#response;
    const { write, end, flushHeaders } = this.#original;
    beforeHead(response, () => this.#onHead());
    response.write = (...args) => {
      const held = this.#decide();
      return held ? this.#write(held, args) : write.apply(response, args);
    };
    response.end = (...args) => {
      const held = this.#decide();
      return held ? this.#end(held, args) : end.apply(response, args);
    };
    const { addTrailers } = response;
    response.addTrailers = (trailers) => {
      this.#hasTrailers = true;
      addTrailers?.call(response, trailers);
    };
    response.flushHeaders = () => {
      const held = this.#decide();
      if (!held) flushHeaders.call(response);
    };
  }

  /** Settles whether the reply is held, and gives what is held of it. */
  #decide(): Held | undefined {
    const response = this.#response;
    // As Node would at this point: later middleware sets its headers in `writeHead`.
    if (!this.#isDecided && this.#rewriter.shouldHold(headOf(response))) response.writeHead(response.statusCode);
    this.#isDecided = true;
    return this.#held;
  }

  /** Gives whether the head may go out. */
  #onHead(): boolean {
    const head = headOf(this.#response);
    this.#rewriter.onHead?.(head);
    if (!this.#isDecided && this.#rewriter.shouldHold(head)) this.#hold();
    this.#isDecided = true;
    return !this.#held;
  }

  #hold(): void {
    this.#held = { head: new HeldHead(this.#response), chunks: [], size: 0 };
    // An error handler must not take a page that has begun for one that it can still replace.
    Object.defineProperty(this.#response, 'headersSent', { value: true, configurable: true });
  }

  #write(held: Held, args: unknown[]): boolean {
    const callback = collect(held, args);
    if (callback) queueMicrotask(callback);
    if (!this.#response.destroyed && this.#rewriter.keepsHolding(held.head, held.chunks, held.size)) return true;
    this.#release(held);
    return this.#original.write.call(this.#response, Buffer.concat(held.chunks));
  }

  /** Sends before it returns, as Node does: Express closes the connection where a handler throws afterwards. */
  #end(held: Held, args: unknown[]): NodeResponse {
    const response = this.#response;
    const callback = collect(held, args);
    const whole = Buffer.concat(held.chunks);
    const sendsTrailers = this.#hasTrailers && !held.head.headers.get('Content-Length');
    const rewritten = response.destroyed ? undefined : this.#rewriter.rewrite(held.head, whole);
    if (callback) response.once('finish', callback);
    // Trailers can only follow a body in chunks.
    if (sendsTrailers) held.head.headers.delete('Content-Length');
    this.#release(held);
    if (sendsTrailers) response.writeHead(response.statusCode);
    // Earlier middleware may expect a `Buffer`, which a plain `Uint8Array` is not.
    this.#original.end.call(response, rewritten ? Buffer.from(rewritten) : whole);
    return response;
  }

  #release({ head }: Held): void {
    this.#held = undefined;
    Reflect.deleteProperty(this.#response, 'headersSent');
    head.writeTo(this.#response);
    // Later middleware has seen the head already, and must not add to it twice.
    this.#response.writeHead = this.#original.writeHead;
  }
}

/** Takes the chunk of `(chunk?, encoding?, callback?)`, and gives the callback. */
function collect(held: Held, args: unknown[]): (() => void) | undefined {
  const [chunk, encoding] = args.filter((argument) => typeof argument !== 'function');
  if (chunk) {
    // A copy, as the writer may use its buffer again once the callback has run.
    const bytes = Buffer.from(chunk as string | Uint8Array, encoding);
    held.chunks.push(bytes);
    held.size += bytes.length;
  }
  return args.find((argument): argument is () => void => typeof argument === 'function');
}
