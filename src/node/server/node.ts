import type { Head } from './head';
import type { RequestHead } from './request';

/** The parts of Node's request and response that the middleware uses, so that it needs no types of Node or Express. */
export interface NodeRequest {
  method?: string;
  url?: string;
  originalUrl?: string;
  headers: Record<string, string | string[] | undefined>;
}

export interface NodeResponse {
  statusCode: number;
  statusMessage: string;
  destroyed?: boolean;
  getHeader(name: string): unknown;
  getHeaders(): Record<string, unknown>;
  setHeader(name: string, value: string | string[]): unknown;
  removeHeader(name: string): void;
  flushHeaders(): void;
  addTrailers?(trailers: never): void;
  once(event: 'finish', listener: () => void): unknown;
  writeHead(status: number, ...rest: unknown[]): unknown;
  write(...args: unknown[]): boolean;
  end(...args: unknown[]): unknown;
}

export type Middleware<Response = NodeResponse> = (request: NodeRequest, response: Response, next: () => void) => void;

export function requestHeadOf(request: NodeRequest): RequestHead {
  return {
    method: request.method ?? 'GET',
    path: request.originalUrl ?? request.url ?? '/',
    header: (name) => request.headers[name.toLowerCase()]?.toString() ?? null,
  };
}

/** A live view: changes go straight to the response. */
export function headOf(response: NodeResponse): Head {
  return {
    get status() {
      return response.statusCode;
    },
    set status(status) {
      response.statusCode = status;
      response.statusMessage = '';
    },
    headers: {
      get: (name) => response.getHeader(name)?.toString() ?? null,
      keys: () => Object.keys(response.getHeaders()),
      set(name, value) {
        response.setHeader(name, value);
      },
      delete(name) {
        // Removing a header also tells Node never to add it by itself.
        if (response.getHeader(name) !== undefined) response.removeHeader(name);
      },
    },
  };
}

/**
 * The head as it stood when it was due to go out. Node refuses changes after that, but cannot while the head is held
 * back, so a handler that replies twice would otherwise spoil its first reply.
 */
export class HeldHead implements Head {
  status: number;
  readonly headers: Head['headers'] = {
    get: (name) => this.#values.get(name.toLowerCase())?.toString() ?? null,
    keys: () => this.#values.keys(),
    set: (name, value) => this.#values.set(name.toLowerCase(), value),
    delete: (name) => this.#values.delete(name.toLowerCase()),
  };
  readonly #values: Map<string, unknown>;
  readonly #original: Pick<NodeResponse, 'statusCode' | 'statusMessage'>;

  constructor(response: NodeResponse) {
    const { statusCode, statusMessage } = response;
    this.status = statusCode;
    this.#original = { statusCode, statusMessage };
    this.#values = new Map(Object.entries(response.getHeaders()));
  }

  writeTo(response: NodeResponse): void {
    response.statusCode = this.status;
    response.statusMessage = this.status === this.#original.statusCode ? this.#original.statusMessage : '';
    for (const name of Object.keys(response.getHeaders())) {
      if (!this.#values.has(name)) response.removeHeader(name);
    }
    for (const [name, value] of this.#values) {
      if (response.getHeader(name) !== value) response.setHeader(name, value as string | string[]);
    }
  }
}

/** Calls `listener` when the head is complete and about to go out. It returns false to hold the head back. */
export function beforeHead(response: NodeResponse, listener: () => boolean): void {
  const { writeHead } = response;
  response.writeHead = (status, ...rest) => {
    response.statusCode = status;
    if (typeof rest[0] === 'string') response.statusMessage = rest[0];
    const headers = rest.find((argument) => argument && typeof argument === 'object');
    if (headers) setHeaders(response, headers);
    const mayGoOut = listener();
    return mayGoOut ? writeHead.call(response, response.statusCode) : response;
  };
}

/** `writeHead` takes an object, a list of pairs or a flat list, in which a name may repeat. */
function setHeaders(response: NodeResponse, headers: object): void {
  const list = Array.isArray(headers) ? headers : Object.entries(headers);
  const flat: string[] = Array.isArray(list[0]) ? list.flat() : list;
  const seen = new Set<string>();
  for (let index = 0; index < flat.length; index += 2) {
    const [name, value] = flat.slice(index, index + 2) as [string, string];
    const repeats = seen.has(name.toLowerCase());
    response.setHeader(name, repeats ? [response.getHeader(name) as string, value].flat() : value);
    seen.add(name.toLowerCase());
  }
}
