import { concat } from './bytes';
import { Exchange } from './exchange';
import { askedOf, beforeHead, headOf, HeldHead, type Middleware, type NodeResponse } from './node';
import { fragmentsSettings, type FragmentsOptions } from './options';

declare const Buffer: { from(chunk: unknown, encoding?: string): Uint8Array };

/** Express middleware that cuts pages down to the fragments that were asked for. */
export function expressFragments(options: FragmentsOptions = {}): Middleware {
  const settings = fragmentsSettings(options);
  return (request, response, next) => {
    const exchange = new Exchange(askedOf(request), settings);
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
  readonly #chunks: Uint8Array[] = [];
  #size = 0;
  #head: HeldHead | undefined;
  #state: 'undecided' | 'holding' | 'cutting' | 'passing' = 'undecided';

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
    response.write = (...args) => (this.#passes() ? write.apply(response, args) : this.#write(args));
    response.end = (...args) => (this.#passes() ? end.apply(response, args) : this.#end(args));
    response.flushHeaders = () => void (this.#passes() && flushHeaders.call(response));
  }

  #passes(): boolean {
    const response = this.#response;
    if (this.#state === 'undecided') {
      // As Node would at this point: later middleware sets its headers in `writeHead`.
      if (this.#exchange.wants(headOf(response))) response.writeHead(response.statusCode);
      else this.#state = 'passing';
    }
    return this.#state === 'passing';
  }

  #onHead(): boolean {
    const head = headOf(this.#response);
    this.#exchange.vary(head);
    if (this.#state === 'undecided') {
      if (this.#exchange.wants(head)) this.#hold();
      else this.#state = 'passing';
    }
    return this.#state === 'passing';
  }

  #hold(): void {
    this.#state = 'holding';
    this.#head = new HeldHead(this.#response);
    // An error handler must not take a page that has begun for one that it can still replace.
    Object.defineProperty(this.#response, 'headersSent', { value: true, configurable: true });
  }

  #write(args: unknown[]): boolean {
    if (this.#state === 'cutting') return false;
    const callback = this.#collect(args);
    if (callback) queueMicrotask(callback);
    if (this.#size <= this.#maxSize) return true;
    this.#release();
    return this.#original.write.call(this.#response, this.#takeBody());
  }

  #end(args: unknown[]): NodeResponse {
    const response = this.#response;
    if (this.#state === 'cutting') return response;
    const callback = this.#collect(args);
    const whole = this.#takeBody();
    const send = (part?: Uint8Array): void => {
      this.#release();
      this.#original.end.call(response, part ?? whole);
    };
    if (callback) response.once('finish', callback);
    this.#state = 'cutting';
    const rewritten = this.#size > this.#maxSize ? undefined : this.#exchange.rewrite(this.#head!, whole);
    Promise.resolve(rewritten)
      .then(send)
      .catch((error: Error) => response.destroy(error));
    return response;
  }

  /** Takes `(chunk?, encoding?, callback?)` and gives the callback. */
  #collect(args: unknown[]): (() => void) | undefined {
    const [chunk, encoding] = args.filter((argument) => typeof argument !== 'function');
    if (chunk) {
      const bytes = Buffer.from(chunk, encoding as string | undefined);
      this.#chunks.push(bytes);
      this.#size += bytes.length;
    }
    return args.find((argument): argument is () => void => typeof argument === 'function');
  }

  #takeBody(): Uint8Array {
    return concat(this.#chunks.splice(0));
  }

  #release(): void {
    this.#state = 'passing';
    Reflect.deleteProperty(this.#response, 'headersSent');
    this.#head!.writeTo(this.#response);
    // Later middleware has seen the head already, and must not add to it twice.
    this.#response.writeHead = this.#original.writeHead;
  }
}
