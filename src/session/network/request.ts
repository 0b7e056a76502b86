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
  const { url, method, body, fragments, init } = request;
  const headers = new Headers({ Accept: 'text/html,application/xhtml+xml,*/*;q=0.8', 'X-SPX-Request': 'true' });
  if (fragments.length && !fragments.includes('body'))
    headers.set(FRAGMENTS_HEADER, fragments.map(encodeURIComponent).join());
  for (const [name, value] of Object.entries(request.headers)) headers.set(name, value);

  const response = await fetch(url, { mode: 'same-origin', method, body, headers, ...init });
  const { status, redirected } = response;
  const reply: Reply = {
    url: new URL(redirected ? response.url : withoutHash(url)),
    status,
    redirected,
    headers: response.headers,
  };
  const type = response.headers.get('content-type') ?? '';
  // Whoever asks for JSON reads it themselves.
  if (/json/.test(type) && /json/.test(headers.get('accept')!)) return { ...reply, file: await response.blob() };
  const isAttachment = /^\s*(?!inline\b)[\w-]+\s*(;|$)/i.test(response.headers.get('content-disposition') ?? '');
  const isPage = !isAttachment && /^\s*text\/html\s*(;|$)/i.test(type);

  if (!isSafe(method)) {
    // There is no asking again, so whatever came must be kept.
    const file = await response.blob();
    checkWhole(response, file.size);
    const isText = !isAttachment && /^\s*(text\/plain|application\/(.+\+)?json)/i.test(type);
    if (isAttachment || !(isPage || isText || !type)) return { ...reply, file };
    const { html, encoding } = decode(new Uint8Array(await file.arrayBuffer()), type);
    return { ...reply, encoding, html: isText ? textPage(html) : html };
  }
  const bytes = await readAtMost(response, isPage ? maxReply * MEGABYTE : -1);
  return bytes ? { ...reply, ...decode(bytes, type), size: bytes.length } : reply;
}

async function readAtMost(response: Response, limit: number): Promise<Uint8Array | undefined> {
  const reader = response.body?.getReader();
  const chunks: Uint8Array[] = [];
  let size = 0;
  while (reader) {
    if (Math.max(size, Number(response.headers.get('content-length'))) > limit)
      return void reader.cancel().catch(() => {});
    const { value } = await reader.read();
    if (!value) break;
    chunks.push(value);
    size += value.length;
  }
  checkWhole(response, size);
  const bytes = new Uint8Array(size);
  chunks.reduce((offset, chunk) => (bytes.set(chunk, offset), offset + chunk.length), 0);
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
