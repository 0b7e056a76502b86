// Serves messages as server-sent events. Who gets which message is the application's business, or its broker's.
import { optionError, rulesLike, withDefaults } from '../../shared/options';
import { markupOf, type Message } from './messages';
import type { NodeRequest, NodeResponse } from './node';
import { checkServerOptions, OWNER } from './options';

export interface StreamOptions {
  /** Milliseconds between the comments that keep proxies from closing a quiet stream. */
  heartbeat?: number;
  /** A client that is this many bytes behind is disconnected. It reconnects and catches up. */
  maxBuffer?: number;
}

/** One browser's stream. */
export interface Stream {
  /** The id of the last message that the browser has. Send those after it, or else `message.refresh()`. */
  readonly lastEventId: string | undefined;
  /** Aborts when the stream has closed, for whatever reason. */
  readonly signal: AbortSignal;
  /** Give an `id` only if you replay. After the stream has closed it does nothing. */
  send(message: Message, id?: string | number): void;
  close(): void;
}

/** Called for each browser that connects. */
export type Subscribe<R> = (stream: Stream, request: R) => unknown;

interface StreamingResponse extends Pick<NodeResponse, 'writeHead' | 'write' | 'end' | 'destroyed'> {
  writableLength: number;
  once(event: 'close', listener: () => void): unknown;
  destroy(): unknown;
}

/** Where the events go. */
interface Sink {
  write(text: string): void;
  /** How many bytes have been written and not yet taken. */
  backlog(): number;
  end(): void;
  /** Ends at once, without what is still waiting. */
  drop(): void;
}

const DEFAULTS = { heartbeat: 15_000, maxBuffer: 4_000_000 };
const HEADERS = {
  'Content-Type': 'text/event-stream; charset=utf-8',
  // Compressing middleware and nginx would hold the events back.
  'Cache-Control': 'no-store, no-transform',
  'X-Accel-Buffering': 'no',
};
const COMMENT = ':\n\n';

/** An Express or plain Node handler that keeps the reply open for messages. */
export function expressStream<R extends NodeRequest>(
  subscribe: Subscribe<R>,
  options: StreamOptions = {},
): (request: R, response: StreamingResponse) => void {
  const settings = streamSettings(subscribe, options);
  return (request, response) => {
    response.writeHead(200, HEADERS);
    if (request.method === 'HEAD' || response.destroyed) {
      response.end();
      return;
    }
    const sink: Sink = {
      write: (text) => response.write(text),
      backlog: () => response.writableLength,
      end: () => response.end(),
      drop: () => response.destroy(),
    };
    const { stream, serve } = openStream(sink, request.headers['last-event-id']?.toString(), settings);
    response.once('close', stream.close);
    void serve(() => subscribe(stream, request));
  };
}

/** A Fetch API handler that keeps the reply open for messages. */
export function fetchStream<R extends Request>(
  subscribe: Subscribe<R>,
  options: StreamOptions = {},
): (request: R) => Response {
  const settings = streamSettings(subscribe, options);
  return (request) => {
    if (request.method === 'HEAD' || request.signal.aborted) return new Response(null, { headers: HEADERS });
    let stream: Stream | undefined;
    let isCancelled = false;
    const source: UnderlyingDefaultSource<Uint8Array> = {
      start(controller) {
        const encoder = new TextEncoder();
        const sink: Sink = {
          write: (text) => controller.enqueue(encoder.encode(text)),
          backlog: () => -(controller.desiredSize ?? 0),
          end: () => isCancelled || controller.close(),
          drop: () => controller.error(new Error(`${OWNER}: the client of a stream fell too far behind`)),
        };
        const { stream: opened, serve } = openStream(sink, request.headers.get('last-event-id') ?? undefined, settings);
        stream = opened;
        request.signal.addEventListener('abort', opened.close);
        void serve(() => subscribe(opened, request));
      },
      cancel() {
        isCancelled = true;
        stream?.close();
      },
    };
    const body = new ReadableStream(source, new ByteLengthQueuingStrategy({ highWaterMark: 0 }));
    return new Response(body, { headers: HEADERS });
  };
}

function streamSettings(subscribe: unknown, options: StreamOptions): typeof DEFAULTS {
  if (typeof subscribe !== 'function')
    throw new TypeError(`${OWNER}: a stream needs a function to call for each client`);
  checkServerOptions(options, rulesLike(DEFAULTS));
  const settings = withDefaults(DEFAULTS, options);
  if (!settings.heartbeat || settings.heartbeat >= 2 ** 31) throw optionError('heartbeat', 'a time above 0', OWNER);
  return settings;
}

interface Opened {
  stream: Stream;
  /** Runs the subscriber. What that sends is a replay, which may be longer than `maxBuffer`. */
  serve(subscribe: () => unknown): Promise<void>;
}

function openStream(sink: Sink, lastIdHeader: string | undefined, settings: typeof DEFAULTS): Opened {
  const closed = new AbortController();
  /** How much of the replay may still be waiting. It has no bound while the subscriber runs. */
  let replay = Infinity;
  let lastBacklog = Infinity;
  const finish = (how: 'end' | 'drop'): void => {
    if (closed.signal.aborted) return;
    clearInterval(timer);
    closed.abort();
    sink[how]();
  };
  const write = (text: string): void => {
    if (closed.signal.aborted) return;
    if (replay < Infinity) replay = Math.min(replay, sink.backlog());
    if (sink.backlog() > settings.maxBuffer + replay) finish('drop');
    else sink.write(text);
  };
  const beat = (): void => {
    // A subscriber may never return, and its client may have stopped reading.
    const isStuck = replay === Infinity && sink.backlog() > Math.max(lastBacklog, settings.maxBuffer);
    lastBacklog = sink.backlog();
    if (isStuck) finish('drop');
    else write(COMMENT);
  };
  const timer = setInterval(beat, settings.heartbeat);
  // The head goes out with the first bytes.
  write(COMMENT);
  const stream: Stream = {
    lastEventId: lastIdHeader ? fromUtf8Bytes(lastIdHeader) : undefined,
    signal: closed.signal,
    send: (message, id) => write(eventOf(markupOf(message), id)),
    close: () => finish('end'),
  };
  const serve = async (subscribe: () => unknown): Promise<void> => {
    try {
      await subscribe();
      replay = sink.backlog();
    } catch (error) {
      // The head has gone out, so an error can only be logged.
      stream.close();
      console.error(error);
    }
  };
  return { stream, serve };
}

function eventOf(markup: string, id?: string | number): string {
  if (/[\r\n\0]/.test(`${id}`)) throw new TypeError(`${OWNER}: the id of a message must be one line`);
  const data = `data: ${markup.replace(/\r\n?|\n/g, '\ndata: ')}\n\n`;
  return id === undefined ? data : `id: ${id}\n${data}`;
}

/** A header carries bytes, one to a character. */
function fromUtf8Bytes(bytes: string): string {
  return new TextDecoder().decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
}
