import { decode, type Decoded } from '../../morph/decode';
import type { Parser } from '../../morph/parse';
import type { Kernel, Reply, Visit } from '../../session';
import { checkWhole } from '../../shared/bytes';
import { MEGABYTE } from '../../shared/config';
import { isAttachment, mediaTypeOf } from '../../shared/headers';
import { isRedirectedAway } from '../../shared/page';
import { xhtmlToHtml } from './xhtml';

const HTML = 'text/html';
const XHTML = 'application/xhtml+xml';
/** The types that a browser shows as text. */
const TEXT = /^(text\/(plain|css|vtt)|(text|application)\/(javascript|xml|(.+\+)?json))$/;

// How the MIME Sniffing standard tells what a reply without a type is, by its first bytes.
const SNIFFED_BYTES = 1445;
const HTML_START = /^\s*<(!doctype html|html|head|script|iframe|h1|div|font|table|a|style|title|b|body|br|p|!--)[ >]/i;
// eslint-disable-next-line no-control-regex
const BINARY = /^%PDF-|[\0-\x08\x0b\x0e-\x1a\x1c-\x1f]/;

/** Reads the reply to an unsafe request. There is no asking again, so whatever came is kept, up to `maxDownload`. */
export async function readAnything(
  { config, parser }: Kernel,
  visit: Visit,
  response: Response,
  maxDownload: number,
): Promise<Partial<Reply>> {
  const { headers } = response;
  // What a redirect led to can be asked for again, by the browser, which streams it.
  const canHandOver = isRedirectedAway(visit, response);
  const limit = canHandOver ? Math.min(config.maxReply, maxDownload) : maxDownload;
  const file = await readBlob(response, limit * MEGABYTE);
  if (!file) return { unread: `the reply is larger than ${limit} MB. Raise maxDownload, or mark the form spx-disable` };
  checkWhole(response, file.size);
  if (isAttachment(headers)) return { file };
  const type = mediaTypeOf(headers) || (await sniff(file, headers));
  if (type !== HTML && type !== XHTML && !TEXT.test(type)) return { file };
  const { html, encoding } = decodeAs(type, new Uint8Array(await file.arrayBuffer()), headers, parser);
  return { encoding, html: pageOf(type, html, parser) };
}

/** Streams the body into a `Blob`, which the browser may keep on disk. It stops at the limit, with nothing. */
async function readBlob({ body, headers }: Response, limit: number): Promise<Blob | undefined> {
  const announced = Number(headers.get('content-length'));
  let size = 0;
  const isTooLarge = (): boolean => Math.max(size, announced) > limit;
  const meter = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, controller): void {
      size += chunk.length;
      if (isTooLarge()) controller.terminate();
      else controller.enqueue(chunk);
    },
  });
  const file = await new Response(body?.pipeThrough(meter), { headers }).blob();
  return isTooLarge() ? undefined : file;
}

async function sniff(file: Blob, headers: Headers): Promise<string> {
  const start = await file.slice(0, SNIFFED_BYTES).text();
  const maySniff = !/^nosniff/i.test(headers.get('x-content-type-options') ?? '');
  if (!start || (maySniff && HTML_START.test(start))) return HTML;
  return BINARY.test(start) ? '' : 'text/plain';
}

/** XML may name its encoding in its declaration, which yields to the header. */
function decodeAs(type: string, bytes: Uint8Array, headers: Headers, parser: Parser): Decoded {
  const start = type.endsWith('xml') ? String.fromCharCode(...bytes.subarray(0, 100)) : '';
  const declared = /^<\?xml[^>]*encoding\s*=\s*["']([\w-]+)/.exec(start)?.[1] ?? '';
  const decoded = decode(bytes, `${headers.get('content-type')};charset=${declared}`, parser);
  // This reply cannot be handed over. If it names no encoding and is not UTF-8, it gets the browsers' default.
  const isReadable = decoded.encoding || !decoded.html.includes('\ufffd');
  return isReadable ? decoded : { html: new TextDecoder('windows-1252').decode(bytes) };
}

function pageOf(type: string, text: string, parser: Parser): string {
  if (type === HTML) return text;
  if (type === XHTML) return xhtmlToHtml(text, parser);
  return `<!doctype html><pre>\n${text.replaceAll('&', '&amp;').replaceAll('<', '&lt;')}</pre>`;
}
