// Most tags of a page are links and spans within its text, and the parser's time goes by the tag. A run of them that
// is plainly written, and in which every one is closed in order, leaves the parser as it was almost anywhere.

const NAMES = 'span a code em strong b i small sub sup abbr cite kbd samp var'.split(' ');
/** Text, then an end tag, or an inline start tag in lower case with double quotes and nothing to decode. */
const PLAIN_TAG = new RegExp(`[^<>]*<(?:/([a-z]+)|(${NAMES.join('|')})(?: [a-z-]+="[^"<>&]*"){0,20})>`, 'y');
/** A run that turns out unclosed is read again from within, so this also bounds how often. */
const MAX_DEPTH = 6;

/** Thrown where a run was left out at a place where it does have an effect. The page must then be read in full. */
export class MisreadRun extends Error {}

export interface InlineRun {
  end: number;
  hasLink: boolean;
}

/** The longest run that starts at this offset, if any does. */
export function readInlineRun(source: string, start: number): InlineRun | undefined {
  const open: string[] = [];
  let run: InlineRun | undefined;
  let hasLink = false;
  PLAIN_TAG.lastIndex = start;
  for (let tag = PLAIN_TAG.exec(source); tag; tag = PLAIN_TAG.exec(source)) {
    const [, endName, startName] = tag;
    if (startName) {
      // The parser has rules of its own for a link within a link, and for formatting that repeats.
      const repeats = startName !== 'span' && open.includes(startName);
      if (repeats || open.length === MAX_DEPTH) break;
      open.push(startName);
      hasLink ||= startName === 'a';
    } else {
      const innermost = open.pop();
      if (innermost !== endName) break;
      if (!open.length) run = { end: PLAIN_TAG.lastIndex, hasLink };
    }
  }
  return run;
}

/** Whether an element of this name may be in a run. */
export function isInline(name: string): boolean {
  return NAMES.includes(name);
}
