import type { Parser } from '../../morph/parse';
import { checkWhole, concatenate } from '../../shared/bytes';
import { MEGABYTE, type Config } from '../../shared/config';
import { isAttachment, mediaTypeOf } from '../../shared/headers';
import { MESSAGE_TYPE } from '../../shared/messages';
import { withoutHash } from '../../shared/url';
import type { PageRequest, Reply } from '../types';
import { decode } from '../../morph/decode';

export const FRAGMENTS_HEADER = 'X-SPX-Fragments';

/** The most that is read of a download which nobody has asked for yet. */
const MAX_FILE_AHEAD = 5 * MEGABYTE;
/** The types that every browser saves rather than shows. */
const SAVED_TYPE = /^application\/(octet-stream|g?zip|x-(tar|gzip|7z)|msword|vnd\.(ms-|openxml|oasis))|^text\/csv$/;

type Reader = { config: Config; parser: Parser };
type OnChunk = (chunk: Uint8Array) => void;

/** Fetches a page. It rejects where the network fails or a redirect leaves the origin. */
export async function send(request: PageRequest, kernel: Reader, headers = headersFor(request)): Promise<Reply> {
  const { method, body, init } = request;
  // `fetch` refuses a name and password. The browser sends those that it has learned by itself.
  const url = new URL(withoutHash(request.url));
  const response = await (request.fetch ?? fetch)(url, { mode: 'same-origin', method, body, headers, ...init });
  const { status, redirected } = response;
  const reply: Reply = { url: new URL(redirected ? response.url : url), status, redirected, headers: response.headers };

  // A message, or JSON that was asked for, is read by others.
  const type = mediaTypeOf(reply.headers);
  const isData = type === MESSAGE_TYPE || (type.includes('json') && headers.get('accept')?.includes('json'));
  if (isData) return { ...reply, file: await response.blob() };
  // Its link may work only once, so the browser must not have to ask again.
  if (method === 'GET' && isDownload(reply)) {
    const limit = init.priority === 'low' ? MAX_FILE_AHEAD : kernel.config.maxReply * MEGABYTE;
    return { ...reply, file: await readFile(response, limit) };
  }
  const content = await (request.read?.(response) ?? readPage(response, kernel));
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

/** Whether the browser would save this reply to a link, and stay on the page. */
export function isDownload({ status, headers }: Reply): boolean {
  return status === 200 && (isAttachment(headers) || SAVED_TYPE.test(mediaTypeOf(headers)));
}

async function readFile(response: Response, limit: number): Promise<Blob | undefined> {
  const bytes = await readAtMost(response, limit);
  return bytes && new Blob([bytes as BlobPart], { type: mediaTypeOf(response.headers) });
}

/** Reads the reply to a safe request. What is no page, or is too large, is left unread for the browser to ask for. */
export async function readPage(
  response: Response,
  { config, parser }: Reader,
  onChunk?: OnChunk,
): Promise<Partial<Reply>> {
  const { headers } = response;
  const isPage = mediaTypeOf(headers) === 'text/html' && !isAttachment(headers);
  const bytes = await readAtMost(response, isPage ? config.maxReply * MEGABYTE : -1, onChunk);
  return bytes ? { ...decode(bytes, headers.get('content-type') ?? '', parser), size: bytes.length } : {};
}

async function readAtMost(response: Response, limit: number, onChunk?: OnChunk): Promise<Uint8Array | undefined> {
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
    onChunk?.(value);
  }
  checkWhole(response, size);
  return concatenate(chunks, size);
}
