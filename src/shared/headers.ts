/** The media type in lower case, without its parameters. Of several, the last counts. */
export function mediaTypeOf(headers: Headers): string {
  const types = (headers.get('content-type') ?? '').replace(/"[^"]*"/g, '').split(',');
  return (types.pop() ?? '').replace(/;.*/, '').trim().toLowerCase();
}

/** The items of a header that is a list, in lower case. */
export function listIn(headers: Headers, name: string): string[] {
  const value = headers.get(name) ?? '';
  return value.toLowerCase().match(/[^\s,"]+/g) ?? [];
}

/** A header's value comes as one character for each byte. This reads them in an encoding, where they are valid in it. */
export function decodeBytes(bytes: string, encoding = 'utf-8'): string {
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(Uint8Array.from(bytes, (byte) => byte.charCodeAt(0)));
  } catch {
    return bytes;
  }
}

export function isAttachment(headers: Headers): boolean {
  return /^\s*(?!inline\b)[\w-]+\s*(;|$)/i.test(headers.get('content-disposition') ?? '');
}

/** Whether the reply's `Cache-Control` has one of these directives. */
export function hasCacheDirective({ headers }: { headers: Headers }, ...directives: string[]): boolean {
  return new RegExp(`\\b(${directives.join('|')})\\b`, 'i').test(headers.get('cache-control') ?? '');
}

/** The header by which the server asks to forget the visitor, as after signing out. */
export const RESET_HEADER = 'X-SPX-Reset';

export function asksForReset({ headers }: { headers: Headers }): boolean {
  return headers.has(RESET_HEADER);
}

/** The header by which the server names an address for the browser to load. */
export const LOCATION_HEADER = 'X-SPX-Location';

export function asksForFullLoad({ headers }: { headers: Headers }): boolean {
  return headers.has(LOCATION_HEADER);
}
