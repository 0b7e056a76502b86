import type { Chain } from '../../shared/chain';
import { isSafe } from '../../shared/forms';
import { isLocal } from '../../shared/url';
import { DEFAULTS, checkName, expect } from '../options';
import { configuredHeaders } from './request';
import type { Session } from '../session';

export interface HttpOptions {
  method?: string;
  /** Added to the path's own query. A list repeats its name; `null` and `undefined` are left out. */
  query?: Record<string, unknown> | URLSearchParams | string;
  /** A plain object or an array is sent as JSON. */
  body?: BodyInit | object;
  headers?: HeadersInit;
  /** How the reply is read. An empty reply gives `null` for `json`. */
  response?: 'json' | 'text' | 'blob' | 'arrayBuffer' | 'document';
  timeout?: number;
  signal?: AbortSignal;
}

/** What `http` rejects with where the server answers with an error. */
export interface HttpError extends Error {
  status: number;
  headers: Headers;
  body: unknown;
}

export interface HttpParts {
  session?: Session;
  middleware: Chain<Request, Response>;
  parse(html: string): Document;
}

export async function http(
  path: string | URL,
  options: HttpOptions,
  { session, middleware, parse }: HttpParts,
): Promise<unknown> {
  for (const name in options) checkName(name, ['method', 'query', 'body', 'headers', 'response', 'timeout', 'signal']);
  const { body, response: type = 'json', timeout = (session?.config ?? DEFAULTS).timeout } = options;
  expect('response', type, '"json"|"text"|"blob"|"arrayBuffer"|"document"');
  const method = options.method?.toUpperCase() ?? (body === undefined ? 'GET' : 'POST');
  const url = withQuery(new URL(path, document.baseURI), options.query);

  // Configured headers may hold secrets, which other origins must not see.
  const headers = new Headers(session && isLocal(url) ? configuredHeaders(session.config) : {});
  const isJson = Array.isArray(body) || body?.constructor === Object;
  if (isJson) headers.set('Content-Type', 'application/json');
  if (type === 'json') headers.set('Accept', 'application/json');
  new Headers(options.headers).forEach((value, name) => headers.set(name, value));
  const signal = AbortSignal.any([options.signal ?? [], timeout ? AbortSignal.timeout(timeout) : []].flat());
  const request = new Request(url, {
    method,
    headers,
    signal,
    body: isJson ? JSON.stringify(body) : (body as BodyInit),
  });

  // A copy is sent, so that middleware can try again.
  const send = (): Promise<Response> => middleware.run(request, () => fetch(request.clone()));
  const response = await (session && !isSafe(method) ? session.unsafely(send) : send());
  if (response.headers.has('X-SPX-Reset')) session?.forgetVisitor();
  if (response.ok && (type === 'blob' || type === 'arrayBuffer')) return response[type]();
  const text = await response.text();
  if (response.ok && type !== 'json') return type === 'text' ? text : parse(text);

  const fail = (problem: string, content: unknown): HttpError =>
    Object.assign(new Error(`spx: ${method} ${url.pathname} ${problem}`), {
      status: response.status,
      headers: response.headers,
      body: content,
    });
  let content: unknown = text;
  try {
    if (type === 'json') content = JSON.parse(text || 'null');
  } catch {
    if (response.ok) throw fail('did not answer with JSON', text);
  }
  if (!response.ok) throw fail(`answered ${response.status}`, content);
  return content;
}

function withQuery(url: URL, query: HttpOptions['query'] = ''): URL {
  const entries =
    typeof query === 'string' || query instanceof URLSearchParams ? new URLSearchParams(query) : Object.entries(query);
  for (const [name, values] of entries) {
    for (const value of [values].flat()) if (value != null) url.searchParams.append(name, String(value));
  }
  return url;
}
