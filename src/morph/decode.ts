import type { Parser } from './parse';

export interface Decoded {
  html: string;
  /** Undefined where the page names none, so that the browser would have to guess. */
  encoding?: string;
}

/** Browsers go on looking for a `<meta charset>` past the 1,024 bytes that the standard requires. */
const PRESCAN_BYTES = 8192;
const CHARSET = /(?<![\w-])charset\s*=\s*["']?\s*([^\s"';]+)/i;
const BYTE_ORDER_MARKS: Record<string, number[]> = {
  'utf-8': [0xef, 0xbb, 0xbf],
  'utf-16le': [0xff, 0xfe],
  'utf-16be': [0xfe, 0xff],
};

/** Decodes a page in the encoding that it names: by its byte order mark, its header, then its `<meta>`. */
export function decode(bytes: Uint8Array, contentType: string, parser: Parser): Decoded {
  const encoding = markedIn(bytes) ?? encodingFor(charsetIn(contentType)) ?? declaredIn(bytes, parser);
  return { html: new TextDecoder(encoding).decode(bytes), encoding };
}

function markedIn(bytes: Uint8Array): string | undefined {
  return Object.entries(BYTE_ORDER_MARKS).find(([, mark]) => mark.every((byte, index) => bytes[index] === byte))?.[0];
}

/** Has the browser's parser find the `<meta>`. It gets the page only as far as the last tag that could be one. */
function declaredIn(bytes: Uint8Array, parser: Parser): string | undefined {
  const start = new TextDecoder().decode(bytes.subarray(0, PRESCAN_BYTES));
  const markup = /^.*charset[^>]*>/is.exec(start)?.[0];
  if (!markup) return undefined;
  const metas = parser.fragment(markup).querySelectorAll('meta[charset],meta[http-equiv="content-type" i]');
  const labels = [...metas].map((meta) => meta.getAttribute('charset') ?? charsetIn(meta.getAttribute('content')));
  const encoding = labels.map(encodingFor).find(Boolean);
  // A page that could be read this far is not UTF-16, whatever it says.
  return encoding?.startsWith('utf-16') ? 'utf-8' : encoding;
}

function charsetIn(contentType: string | null): string | undefined {
  return CHARSET.exec(contentType ?? '')?.[1];
}

function encodingFor(label = ''): string | undefined {
  try {
    return label ? new TextDecoder(label).encoding : undefined;
  } catch {
    return undefined;
  }
}
