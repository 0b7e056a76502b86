import { parse } from 'content-disposition';
import type { Reply } from '../types';
import { create } from '../../shared/dom';
import { decodeBytes } from '../../shared/headers';

/** The encoding of mail headers, which servers use for names and browsers accept. */
const ENCODED_WORD = /=\?([\w-]+)\?(?:b\?([\w+/]*)=*|q\?([^?]*))\?=(?:\s+(?==\?))?/gi;

/** Saves a reply that is a file, which may not be there if asked for again. */
export function download(file: Blob, { headers, url }: Reply): void {
  const name = fileNameIn(headers.get('content-disposition') ?? '') || decodeName(url.pathname.split('/').pop() ?? '');
  const href = URL.createObjectURL(file);
  create('a', { href, download: name || 'download' }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** The name that a `Content-Disposition` header gives. The browser makes it safe for the file system. */
export function fileNameIn(disposition: string): string {
  // Browsers take a header that has no type, hence the semicolon, and more encodings than the library does.
  const { filename = '', 'filename*': tagged = '' } = parse(`;${disposition}`, { extended: false }).parameters;
  const [, encoding, name] = /^([\w-]+)'[^']*'(.+)/.exec(tagged) ?? [];
  return name ? decodeName(name, encoding) : decodeName(filename).replace(ENCODED_WORD, decodeWord);
}

function decodeName(name: string, encoding?: string): string {
  return decodeBytes(unescapeBytes(name, /%([\da-f]{2})/gi), encoding);
}

function decodeWord(word: string, encoding: string, base64?: string, quoted = ''): string {
  try {
    const bytes = base64 ? atob(base64) : unescapeBytes(quoted.replaceAll('_', ' '), /=([\da-f]{2})/gi);
    return decodeBytes(bytes, encoding);
  } catch {
    return word;
  }
}

function unescapeBytes(text: string, escapes: RegExp): string {
  return text.replace(escapes, (_escape, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}
