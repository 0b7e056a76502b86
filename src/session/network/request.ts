import type { Config } from '../../shared/config';
import { isSafe } from '../../shared/forms';
import { withoutHash } from '../../shared/url';
import { decode } from './decode';
import type { PageRequest, Reply } from '../types';

export const MEGABYTE = 1024 * 1024;
export const FRAGMENTS_HEADER = 'X-SPX-Fragments';

export function configuredHeaders({ headers }: Pick<Config, 'headers'>): Record<string, string> {
  return { ...(typeof headers === 'function' ? headers() : headers) };
}

/** The referrer policy that the browser would apply to this link or form. */
export function referrerPolicyOf(element?: Element): ReferrerPolicy {
  if (/\bnoreferrer\b/i.test(element?.getAttribute('rel') ?? '')) return 'no-referrer';
  return element instanceof HTMLFormElement ? '' : ((element as HTMLAnchorElement)?.referrerPolicy as ReferrerPolicy);
}

/** Fetches a page. It rejects where the network fails or a redirect leaves the origin. */
export async function send(request: PageRequest, { maxReply }: Config): Promise<Reply> {
  const { url, method, body, init } = request;
  const headers = headersFor(request);
  const response = await (request.fetch ?? fetch)(url, { mode: 'same-origin', method, body, headers, ...init });
  const { status, redirected } = response;
  const address = new URL(redirected ? response.url : withoutHash(url));
  const reply: Reply = { url: address, status, redirected, headers: response.headers };

  // Whoever asks for JSON or a stream message reads it themselves.
  const isAskedFor = (type: string): boolean =>
    !!headers.get('accept')?.includes(type) && typeOf(response).includes(type);
  if (['json', 'turbo-stream'].some(isAskedFor)) return { ...reply, file: await response.blob() };
  const content = isSafe(method) ? await readPage(response, maxReply * MEGABYTE) : await readAnything(response);
  return { ...reply, ...content };
}

function headersFor({ fragments, headers: given }: PageRequest): Headers {
  const headers = new Headers({ Accept: 'text/html,application/xhtml+xml,*/*;q=0.8', 'X-SPX-Request': 'true' });
  if (fragments.length && !fragments.includes('body')) {
    headers.set(FRAGMENTS_HEADER, fragments.map(encodeURIComponent).join());
  }
  for (const [name, value] of Object.entries(given)) headers.set(name, value);
  return headers;
}

function typeOf({ headers }: Response): string {
  return headers.get('content-type') ?? '';
}

function isAttachment({ headers }: Response): boolean {
  return /^\s*(?!inline\b)[\w-]+\s*(;|$)/i.test(headers.get('content-disposition') ?? '');
}

function isHtml(response: Response): boolean {
  return /^\s*text\/html\s*(;|$)/i.test(typeOf(response));
}

/** Reads the reply to a safe request. What is no page, or is too large, is left unread for the browser to ask for. */
async function readPage(response: Response, limit: number): Promise<Partial<Reply>> {
  const isPage = isHtml(response) && !isAttachment(response);
  const bytes = await readAtMost(response, isPage ? limit : -1);
  return bytes ? { ...decode(bytes, typeOf(response)), size: bytes.length } : {};
}

/** Reads the reply to an unsafe request. There is no asking again, so whatever came must be kept. */
async function readAnything(response: Response): Promise<Partial<Reply>> {
  const type = typeOf(response);
  const file = await response.blob();
  checkWhole(response, file.size);
  const isText = /^\s*(text\/plain|application\/(.+\+)?json)/i.test(type);
  const canBeShown = isHtml(response) || isText || !type;
  if (isAttachment(response) || !canBeShown) return { file };
  const { html, encoding } = decode(new Uint8Array(await file.arrayBuffer()), type);
  return { encoding, html: isText ? textPage(html) : html };
}

async function readAtMost(response: Response, limit: number): Promise<Uint8Array | undefined> {
  const reader = response.body?.getReader();
  const announced = Number(response.headers.get('content-length'));
  const chunks: Uint8Array[] = [];
  let size = 0;
  while (reader) {
    if (Math.max(size, announced) > limit) {
      reader.cancel().catch(() => {});
      return undefined;
    }
    const { value } = await reader.read();
    if (!value) break;
    chunks.push(value);
    size += value.length;
  }
  checkWhole(response, size);
  return concatenate(chunks, size);
}

/** A `Blob` could do this too, but reading it back would cost a task. */
function concatenate(chunks: Uint8Array[], size: number): Uint8Array {
  const bytes = new Uint8Array(size);
  let offset = 0;
  for (const chunk of chunks) {
    bytes.set(chunk, offset);
    offset += chunk.length;
  }
  return bytes;
}

/** WebKit ends a body that breaks off as if it were whole. */
function checkWhole({ headers }: Response, size: number): void {
  if (size && !headers.has('content-encoding') && size < Number(headers.get('content-length'))) {
    throw new TypeError('the reply broke off');
  }
}

/** Text, as the browser shows it. */
function textPage(text: string): string {
  return `<!doctype html><pre>\n${text.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</pre>`;
}
