import { discard, readAll } from './bytes';
import { Exchange } from './exchange';
import { fragmentsSettings, type FragmentsOptions, type Settings } from './options';

/** The part of Hono's context that the middleware uses. */
export interface HonoContext {
  req: { raw: Request };
  get res(): Response;
  set res(response: Response | undefined);
}

/** The status that logs commonly show for a client that left before the reply. */
const CLIENT_CLOSED_REQUEST = 499;

/** The status and headers of a reply that is being rebuilt. */
interface FetchHead {
  status: number;
  headers: Headers;
}

/** Wraps a Fetch API handler, so that its pages are cut down to the fragments that were asked for. */
export function withFragments<R extends Request, Rest extends unknown[]>(
  handler: (request: R, ...rest: Rest) => Response | Promise<Response>,
  options: FragmentsOptions = {},
): (request: R, ...rest: Rest) => Promise<Response> {
  const settings = fragmentsSettings(options);
  return (request, ...rest) => answer(request, () => handler(request, ...rest), settings);
}

/** Hono middleware that cuts pages down to the fragments that were asked for. */
export function honoFragments(
  options: FragmentsOptions = {},
): (context: HonoContext, next: () => Promise<void>) => Promise<void> {
  const settings = fragmentsSettings(options);
  return async (context, next) => {
    const response = await answer(context.req.raw, () => next().then(() => context.res), settings);
    // Hono copies the headers of the reply it holds onto the next one.
    context.res = undefined;
    context.res = response;
  };
}

async function answer(
  request: Request,
  respond: () => Response | Promise<Response>,
  settings: Settings,
): Promise<Response> {
  const { pathname, search } = new URL(request.url);
  const header = (name: string): string | null => request.headers.get(name);
  const exchange = new Exchange({ method: request.method, path: pathname + search, header }, settings);
  if (exchange.refusal) return new Response(exchange.refusal.text, exchange.refusal);

  // Some servers make the signal on first use, and would miss a client that had left before.
  const signal = exchange.part && request.signal;
  const response = await respond();
  const head: FetchHead = { status: response.status, headers: new Headers(response.headers) };
  exchange.vary(head);
  if (!exchange.shouldHold(head)) {
    const isUntouched = head.headers.get('Vary') === response.headers.get('Vary');
    return isUntouched ? response : rebuild(response, response.body, head);
  }

  // The spare branch goes out where the body turns out too large, or breaks off.
  const [body, spare] = response.body?.tee() ?? [];
  const whole = body ? await readAll(body, settings.maxSize, signal).catch(() => undefined) : new Uint8Array();
  if (signal?.aborted) {
    if (spare) discard(spare);
    return new Response(null, { status: CLIENT_CLOSED_REQUEST, headers: { 'Cache-Control': 'no-store' } });
  }
  const cut = whole && (await exchange.rewrite(head, whole));
  if (!cut) return rebuild(response, spare ?? null, head);
  // An empty array is still a body, and a server would state its length.
  return rebuild(response, cut.length ? (cut as BodyInit) : null, head);
}

function rebuild(original: Response, body: BodyInit | null, head: FetchHead): Response {
  if (head.status === 304) return new Response(null, head);
  return new Response(body, { ...head, statusText: original.statusText });
}
