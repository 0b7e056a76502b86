import { Exchange } from './exchange';
import { beforeHead, headOf, HeldHead, requestHeadOf, type Middleware, type NodeResponse } from './node';
import { fragmentsSettings, type FragmentsOptions } from './options';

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

/** Express middleware that cuts pages down to the fragments that were asked for. */
export function expressFragments(options: FragmentsOptions = {}): Middleware {
  const settings = fragmentsSettings(options);
  return (request, response, next) => {
    const exchange = new Exchange(requestHeadOf(request), settings);
    if (exchange.refusal) {
      response.writeHead(exchange.refusal.status, exchange.refusal.headers);
      response.end(exchange.refusal.text);
    } else {
      new HeldReply(response, exchange, settings.maxSize).intercept();
      next();
    }
  };
}

/** Collects a page that is to be cut. Any other reply passes through as it is written. */
class HeldReply {
  readonly #response: NodeResponse;
  readonly #original: Pick<NodeResponse, 'writeHead' | 'write' | 'end' | 'flushHeaders'>;
  readonly #exchange: Exchange;
  readonly #maxSize: number;
  #isDecided = false;
  #held: Held | undefined;

  constructor(response: NodeResponse, exchange: Exchange, maxSize: number) {
    this.#response = response;
    const { writeHead, write, end, flushHeaders } = response;
    this.#original = { writeHead, write, end, flushHeaders };
    this.#exchange = exchange;
    this.#maxSize = maxSize;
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
    response.flushHeaders = () => {
      const held = this.#decide();
      if (!held) flushHeaders.call(response);
    };
  }

  /** Settles whether the reply is held, and gives what is held of it. */
  #decide(): Held | undefined {
    const response = this.#response;
    // As Node would at this point: later middleware sets its headers in `writeHead`.
    if (!this.#isDecided && this.#exchange.shouldHold(headOf(response))) response.writeHead(response.statusCode);
    this.#isDecided = true;
    return this.#held;
  }

  /** Gives whether the head may go out. */
  #onHead(): boolean {
    const head = headOf(this.#response);
    this.#exchange.vary(head);
    if (!this.#isDecided && this.#exchange.shouldHold(head)) this.#hold();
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
    if (this.#canCut(held)) return true;
    this.#release(held);
    return this.#original.write.call(this.#response, Buffer.concat(held.chunks));
  }

  /** Sends before it returns, as Node does: Express closes the connection where a handler throws afterwards. */
  #end(held: Held, args: unknown[]): NodeResponse {
    const response = this.#response;
    const callback = collect(held, args);
    const whole = Buffer.concat(held.chunks);
    const cut = this.#canCut(held) ? this.#exchange.rewriteSync(held.head, whole) : undefined;
    if (callback) response.once('finish', callback);
    this.#release(held);
    // Earlier middleware may expect a `Buffer`, which a plain `Uint8Array` is not.
    this.#original.end.call(response, cut ? Buffer.from(cut) : whole);
    return response;
  }

  #canCut({ size }: Held): boolean {
    return size <= this.#maxSize && !this.#response.destroyed;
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
