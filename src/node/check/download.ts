// Playwright's own requests hold and unpack a reply of any size.
import { get as getHttp, type IncomingMessage } from 'node:http';
import { get as getHttps } from 'node:https';
import { gunzipSync } from 'node:zlib';

const TIMEOUT_MS = 30_000;

/** Resolves once the headers have come. Follows no redirect. */
export function request(url: string, headers: Record<string, string>, insecure: boolean): Promise<IncomingMessage> {
  const get = url.startsWith('https:') ? getHttps : getHttp;
  const settings = { headers, rejectUnauthorized: !insecure, signal: AbortSignal.timeout(TIMEOUT_MS) };
  return new Promise((resolve, reject) => {
    get(url, settings, resolve).on('error', (error) => reject(settings.signal.aborted ? new Error('Timeout') : error));
  });
}

/** The body of a reply, unpacked if it is gzip. Rejects as soon as it is larger than the limit. */
export async function readBytes(reply: AsyncIterable<Buffer>, maxBytes: number): Promise<Buffer> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of reply) {
    size += chunk.length;
    if (size > maxBytes) throw new RangeError('The reply is too large.');
    chunks.push(chunk);
  }
  // A server may pack a file that is packed already.
  return unpack(unpack(Buffer.concat(chunks), maxBytes), maxBytes);
}

function unpack(bytes: Buffer, maxOutputLength: number): Buffer {
  const isZipped = bytes[0] === 0x1f && bytes[1] === 0x8b;
  return isZipped ? gunzipSync(bytes, { maxOutputLength }) : bytes;
}
