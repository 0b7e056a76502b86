import type { Rules } from '../../shared/options';
import { oneCharacterPerByte } from './bytes';
import { findSyncCoding } from './codings';
import type { State } from './conditions';
import { dropElements, hasConditions } from './drop';
import { markPersonal, type Head } from './head';
import { HeldReply, type Rewriter } from './held-reply';
import { headOf, type Middleware, type NodeRequest, type NodeResponse } from './node';
import { checkServerOptions, OWNER } from './options';

declare const Buffer: { from(bytes: Uint8Array): Uint8Array };

export interface DropOptions<Request = NodeRequest> {
  /** The state of the page that is being sent. Default: `res.locals`. */
  state?(request: Request, response: SendingResponse): State;
}

export interface SendingResponse extends NodeResponse {
  locals: State;
  send(body?: unknown): unknown;
}

const RULES: Rules = { state: 'function' };
const DROPPER = Symbol('dropper');

/** Express middleware that applies `dropElements` to all HTML that later handlers send. */
export function expressDrop<Request extends NodeRequest>(
  options: DropOptions<Request> = {},
): Middleware<SendingResponse> {
  checkServerOptions(options, RULES);
  return (request, response, next) => {
    const dropper = new Dropper(request, () => options.state?.(request as Request, response) ?? response.locals);
    // Here the page has no `ETag` yet, and an error still reaches the handler.
    const { send } = response;
    response.send = (body) => send.call(response, dropper.beforeSend(headOf(response), body));
    new HeldReply(response, dropper).intercept();
    Object.assign(response, { [DROPPER]: dropper });
    next();
  };
}

/** What drops elements from this response, where `expressDrop` has run. */
export function dropperOf(response: NodeResponse): Dropper | undefined {
  return (response as { [DROPPER]?: Dropper })[DROPPER];
}

/** Drops the elements of one reply: in `res.send`, or else as the reply is written. */
class Dropper implements Rewriter {
  isDone = false;
  readonly #request: NodeRequest;
  readonly #state: () => State;

  constructor(request: NodeRequest, state: () => State) {
    this.#request = request;
    this.#state = state;
  }

  beforeSend(head: Head, body: unknown): unknown {
    if (!mayBeHtml(head) || head.headers.get('Content-Encoding')) return body;
    if (typeof body === 'string') {
      const html = dropElements(body, this.#state());
      this.isDone = true;
      return html;
    }
    if (!ArrayBuffer.isView(body)) return body;
    const bytes = new Uint8Array(body.buffer, body.byteOffset, body.byteLength);
    const kept = this.#drop(head, bytes);
    this.isDone = true;
    return kept ? Buffer.from(kept) : body;
  }

  shouldHold(head: Head): boolean {
    return !this.isDone && mayBeHtml(head) && head.status !== 204 && head.status !== 304;
  }

  /** A stream that has no type is let go, unless a browser would take it for HTML. */
  keepsHolding({ headers }: Head, chunks: Uint8Array[]): boolean {
    if (headers.get('Content-Type') || headers.get('Content-Encoding')) return true;
    return startsLikeMarkup(chunks.find((chunk) => startOf(chunk)) ?? new Uint8Array());
  }

  /** No handler can catch an error from here, as a stream may be the caller. So the reply becomes one. */
  rewrite(head: Head, body: Uint8Array): Uint8Array | undefined {
    // A range may begin in the middle of an element.
    if (head.status === 206 && head.headers.get('Content-Type')) return refuse(head, 416, 'Range Not Satisfiable');
    try {
      return this.#rewrite(head, body);
    } catch (error) {
      console.error(`${OWNER}: ${this.#request.originalUrl ?? this.#request.url} was not sent`, error);
      return refuse(head, 500, 'Internal Server Error');
    }
  }

  #rewrite(head: Head, body: Uint8Array): Uint8Array | undefined {
    const { headers } = head;
    if (headers.get('Content-Type')) headers.delete('Accept-Ranges');
    if (!body.length) {
      // Without the body there is no telling what a GET would leave out.
      if (this.#request.method === 'HEAD') headers.delete('Content-Length');
      return undefined;
    }
    const name = headers.get('Content-Encoding')?.trim().toLowerCase() ?? 'identity';
    const coding = findSyncCoding(name);
    if (!coding) throw new Error(`${OWNER}: cannot look for spx-if in "${name}". Compress before expressDrop`);
    const kept = this.#drop(head, coding.decode(body, Infinity));
    if (!kept) return undefined;
    markPersonal(head);
    return describe(head, coding.encode(kept));
  }

  /** Undefined where the bytes hold no condition. */
  #drop({ headers }: Head, bytes: Uint8Array): Uint8Array | undefined {
    // In UTF-16, every second byte of the name is zero.
    if (!hasConditions(oneCharacterPerByte(bytes).replaceAll('\0', ''))) return undefined;
    const html = utf8In(bytes);
    if (html !== undefined) return new TextEncoder().encode(dropElements(html, this.#state()));
    if (!headers.get('Content-Type') && !startsLikeMarkup(bytes)) return undefined;
    throw new Error(`${OWNER}: a page with spx-if must be UTF-8, or be sent as a string`);
  }
}

function mayBeHtml({ headers }: Head): boolean {
  return /html/i.test(headers.get('Content-Type') ?? 'html');
}

function startsLikeMarkup(bytes: Uint8Array): boolean {
  return /^(<|$)/.test(startOf(bytes));
}

/** The first characters, without a byte order mark and white space. */
function startOf(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes.subarray(0, 512)).trimStart();
}

function utf8In(bytes: Uint8Array): string | undefined {
  try {
    const text = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true }).decode(bytes);
    // UTF-16 can pass for UTF-8.
    return hasConditions(text) ? text : undefined;
  } catch {
    return undefined;
  }
}

function refuse(head: Head, status: number, text: string): Uint8Array {
  head.status = status;
  markPersonal(head);
  for (const name of ['Content-Encoding', 'Content-Range', 'Content-Disposition']) head.headers.delete(name);
  head.headers.set('Cache-Control', 'no-store');
  head.headers.set('Content-Type', 'text/plain; charset=utf-8');
  return describe(head, new TextEncoder().encode(text));
}

function describe({ headers }: Head, body: Uint8Array): Uint8Array {
  // Node refuses to announce trailers beside a length.
  for (const name of ['Transfer-Encoding', 'Trailer']) headers.delete(name);
  headers.set('Content-Length', String(body.length));
  return body;
}
