import type { RequestHead } from './request';

/** The status and headers of a reply that has not gone out yet. */
export interface Head {
  status: number;
  /** `keys` gives the names in lower case. */
  headers: Pick<Headers, 'get' | 'set' | 'delete'> & { keys(): Iterable<string> };
}

/** Headers that describe the whole page. `Last-Modified` would let a cache confirm a stored part as the whole. */
const OF_THE_WHOLE = [
  'Last-Modified',
  'Accept-Ranges',
  'Content-Location',
  'Content-Digest',
  'Repr-Digest',
  'Unencoded-Digest',
  'Digest',
  'Content-MD5',
  'Signature',
  'Signature-Input',
];
/** Headers that make one shared cache or another store a reply, whatever `Cache-Control` says. */
const FOR_SHARED_CACHES = ['Surrogate-Control', 'Edge-Control', 'X-Accel-Expires', 'X-Reverse-Proxy-TTL', 'Expires'];
/** How the name of a field for one kind of cache ends, as in `CDN-Cache-Control`. Each CDN has its own. */
const TARGETED_SUFFIX = '-cache-control';
/** The directives of `Cache-Control` that say who may store a reply. */
const SHARING_DIRECTIVES = ['public', 'private', 's-maxage'];

/** Whether the reply is HTML that a browser would show. */
export function isPage({ status, headers }: Head): boolean {
  const hasContent = status >= 400 || (status >= 200 && status <= 203);
  const isAttachment = /^\s*attachment/i.test(headers.get('Content-Disposition') ?? '');
  return hasContent && !isAttachment && isHtml(headers);
}

/** Adds to `Vary` on HTML, whole or not, and on a 304, whose headers replace those of a stored page. */
export function vary({ status, headers }: Head, names: string[]): void {
  const isRedirect = status >= 300 && status < 400 && status !== 304;
  const mayBeHtml = isHtml(headers) || (status === 304 && !headers.get('Content-Type'));
  if (isRedirect || !mayBeHtml) return;
  const present = listOf(headers.get('Vary'));
  if (present.includes('*')) return;
  // Compressors pass over a 304. A `Vary` without their header would make a cache send gzip to any client.
  const needed = status === 304 ? [...names, 'Accept-Encoding'] : names;
  const missing = needed.filter((name) => !present.some((other) => other.toLowerCase() === name.toLowerCase()));
  headers.set('Vary', [...present, ...missing].join(', '));
}

/** Makes sure that no cache can take this part of a page for the whole, or for another part. */
export function markPartial({ headers }: Head, variant: string, sharedCache: boolean): void {
  const tag = partialTag(headers, variant);
  if (tag) headers.set('ETag', tag);
  for (const name of OF_THE_WHOLE) headers.delete(name);
  if (!sharedCache) markPrivate(headers);
}

/** Makes sure that no cache gives this visitor's version of a file to another, or confirms it once it is out of date. */
export function markPersonal({ headers }: Head): void {
  for (const name of ['ETag', ...OF_THE_WHOLE]) headers.delete(name);
  markPrivate(headers);
}

/** Several CDNs ignore `Vary`, and would hand the part to the next visitor. */
function markPrivate(headers: Head['headers']): void {
  const targeted = [...headers.keys()].filter((name) => name.endsWith(TARGETED_SUFFIX));
  for (const name of [...targeted, ...FOR_SHARED_CACHES]) headers.delete(name);
  const directives = listOf(headers.get('Cache-Control'));
  const others = directives.filter((directive) => !SHARING_DIRECTIVES.includes(nameOf(directive)));
  headers.set('Cache-Control', ['private', ...others].join(', '));
}

function nameOf(directive: string): string {
  const [name = ''] = directive.split('=');
  return name.trim().toLowerCase();
}

/** Whether the client holds this part of this version of the page. Asked before `markPartial`. */
export function isUnchanged(request: RequestHead, { status, headers }: Head, variant: string): boolean {
  const tag = partialTag(headers, variant);
  if (!tag || status !== 200 || !['GET', 'HEAD'].includes(request.method)) return false;
  return request.header('If-None-Match')?.includes(tag.slice('W/'.length)) ?? false;
}

export function markNotModified(head: Head): void {
  head.status = 304;
  for (const name of ['Content-Type', 'Content-Length', 'Content-Encoding', 'Transfer-Encoding', 'Trailer']) {
    head.headers.delete(name);
  }
  vary(head, []);
}

/** jquery-pjax cannot see where a redirect led unless the reply says so. */
export function announceUrl({ path }: RequestHead, { headers }: Head): void {
  if (headers.get('X-PJAX-URL')) return;
  // A path that starts with two slashes would name a host.
  headers.set('X-PJAX-URL', /^\/[/\\]/.test(path) ? `/.${path}` : path);
}

function isHtml(headers: Head['headers']): boolean {
  return /^\s*text\/html\s*(;|$)/i.test(headers.get('Content-Type') ?? '');
}

/** A browser offers the tag of whichever variant it has stored, so each needs its own. */
function partialTag(headers: Head['headers'], variant: string): string | undefined {
  const tag = headers.get('ETag');
  return tag ? `W/"${tag.replace(/^W\/|"/g, '')}-spx-${hash(variant)}"` : undefined;
}

/** FNV-1a. */
function hash(text: string): string {
  let value = 0x811c9dc5;
  for (let index = 0; index < text.length; index++) {
    value = Math.imul(value ^ text.charCodeAt(index), 0x01000193);
  }
  return (value >>> 0).toString(36);
}

/** Commas in quotes belong to their item, as in `private="a, b"`. */
function listOf(value: string | null): string[] {
  return (value?.match(/(?:[^,"]|"[^"]*")+/g) ?? []).map((item) => item.trim()).filter(Boolean);
}
