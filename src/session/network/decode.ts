/** Browsers go on looking for a `<meta charset>` past the 1,024 bytes that the standard requires. */
const PRESCAN_BYTES = 8192;
const CHARSET = /(?<![\w-])charset\s*=\s*["']?\s*([^\s"';>/]+)/i;
const BYTE_ORDER_MARKS: [mark: string, encoding: string][] = [
  ['\xef\xbb\xbf', 'utf-8'],
  ['\xff\xfe', 'utf-16le'],
  ['\xfe\xff', 'utf-16be'],
];

/**
 * Decodes a page as the browser would: by its byte order mark, its header, then its `<meta>`.
 * The encoding is undefined where none of them names one and the browser would have to guess.
 */
export function decode(bytes: Uint8Array, contentType: string): { html: string; encoding?: string } {
  const start = String.fromCharCode(...bytes.subarray(0, PRESCAN_BYTES));
  const marked = BYTE_ORDER_MARKS.find(([mark]) => start.startsWith(mark))?.[1];
  const encoding = marked ?? known(CHARSET.exec(contentType)?.[1]) ?? prescan(start);
  const html = new TextDecoder(encoding).decode(bytes);
  // Without a label, bytes that are not UTF-8 are most likely in the browsers' own fallback.
  return { html: encoding || !html.includes('\ufffd') ? html : new TextDecoder('latin1').decode(bytes), encoding };
}

function prescan(start: string): string | undefined {
  for (const [tag] of start.matchAll(
    /<!--[^]*?(?:-->|$)|<(script|style|title)[^]*?(?:<\/\1|$)|<[a-z](?:=\s*"[^"]*"|=\s*'[^']*'|[^>])*/gi,
  )) {
    // Inside `content`, a charset counts only where the tag stands for the Content-Type header.
    const declaration = /http-equiv\s*=\s*["']?content-type/i.test(tag)
      ? tag
      : tag.replace(/content\s*=\s*("[^"]*"|'[^']*')/i, '');
    const encoding = /^<meta[\s/]/i.test(tag) && known(CHARSET.exec(declaration)?.[1]);
    // A page that could be read this far is not UTF-16, whatever it says.
    if (encoding) return encoding.startsWith('utf-16') ? 'utf-8' : encoding;
  }
}

function known(label?: string): string | undefined {
  try {
    return label && new TextDecoder(label).encoding;
  } catch {
    return undefined;
  }
}
