import { Parser } from '../../morph/parse';
import type { Boot, Kernel, Library } from '../../session';
import type { Chain } from '../../shared/chain';
import { configuredHeaders, DEFAULT_TIMEOUT_MS } from '../../shared/config';
import { isSafe } from '../../shared/forms';
import { checkOptions, type Rules } from '../../shared/options';
import { isLocal, withoutHash } from '../../shared/url';
import { serviceOf, type HttpError, type HttpOptions } from '../contract';

/** An empty rule leaves the value for `fetch` to check. */
const RULES: Rules = {
  method: '',
  query: '',
  body: '',
  headers: '',
  response: '"json"|"text"|"blob"|"arrayBuffer"|"document"',
  timeout: '',
  signal: '',
};

export async function request(
  { boot, policy }: Library,
  middleware: Chain<Request, Response>,
  path: string | URL,
  options: HttpOptions,
): Promise<unknown> {
  checkOptions(options, RULES);
  await boot?.features.ensure('http');
  const { kernel }: { kernel?: Kernel } = boot?.features.get('http') ?? {};
  const asked = createRequest(path, options, boot);
  // A copy is sent, so that middleware can try again.
  const send = (): Promise<Response> => middleware.run(asked, () => fetch(asked.clone()));
  const response = await (kernel && !isSafe(asked.method) ? kernel.write(send) : send());
  if (response.headers.has('X-SPX-Reset')) kernel?.forgetVisitor();
  if (kernel && isLocal(new URL(response.url || asked.url)))
    serviceOf(kernel, 'deployment')?.noteAnswer(response.headers);
  return readResponse(asked, response, options.response ?? 'json', new Parser(policy));
}

function createRequest(path: string | URL, options: HttpOptions, boot?: Boot): Request {
  const { body, response: type = 'json', timeout = boot?.config.timeout ?? DEFAULT_TIMEOUT_MS } = options;
  const method = options.method?.toUpperCase() ?? (body === undefined ? 'GET' : 'POST');
  const url = withQuery(new URL(path, withoutHash(new URL(document.baseURI))), options.query);
  const isJson = Array.isArray(body) || body?.constructor === Object;

  // Configured headers may hold secrets, which other origins must not see.
  const headers = new Headers(boot && isLocal(url) ? configuredHeaders(boot.config) : {});
  if (isJson) headers.set('Content-Type', 'application/json');
  if (type === 'json') headers.set('Accept', 'application/json');
  new Headers(options.headers).forEach((value, name) => headers.set(name, value));

  const signals = options.signal ? [options.signal] : [];
  if (timeout) signals.push(AbortSignal.timeout(timeout));
  const content = isJson ? JSON.stringify(body) : (body as BodyInit);
  return new Request(url, { method, headers, body: content, signal: AbortSignal.any(signals) });
}

async function readResponse(
  asked: Request,
  response: Response,
  type: HttpOptions['response'],
  parser: Parser,
): Promise<unknown> {
  const { ok, status, headers } = response;
  const errorFor = (problem: string, body: unknown): HttpError =>
    Object.assign(new Error(`spx: ${asked.method} ${new URL(asked.url).pathname} ${problem}`), {
      status,
      headers,
      body,
    });

  if (ok && (type === 'blob' || type === 'arrayBuffer')) return response[type]();
  const text = await response.text();
  if (ok && type === 'document') return parser.document(text);
  let content: unknown = text;
  try {
    if (type === 'json') content = JSON.parse(text || 'null');
  } catch {
    if (ok) throw errorFor('did not answer with JSON', text);
  }
  if (!ok) throw errorFor(`answered ${status}`, content);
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
