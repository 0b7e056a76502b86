// parse5 can report source locations, but then takes four times as long. So it gets a copy of the page with a probe
// after each `>`: a comment that holds the offset. Between tags, the probe comes back as a comment node. Anywhere else
// (in a script, a comment or a quoted value) it is plain text, and leaves the tokenizer in the state it was in.

import { Unsure } from './unsure';

/** No page that is cut has an escape character, so none can forge a probe. */
const ESCAPE = '\x1b';
const COMMENT_START = `?${ESCAPE}`;
const PROBE_START = `<${COMMENT_START}`;
const PROBES = new RegExp(`<\\?${ESCAPE}\\w+>`, 'g');
const RADIX = 36;
/** As in `<p>`. */
const SHORTEST_TAG = 3;

export function withProbes(source: string): string {
  let probed = '';
  let count = 0;
  let start = 0;
  for (let end = source.indexOf('>') + 1; end > 0; end = source.indexOf('>', end) + 1) {
    count++;
    if (count * SHORTEST_TAG > source.length) throw new Unsure('more probes than there can be tags');
    probed += `${source.slice(start, end)}${PROBE_START}${end.toString(RADIX)}>`;
    start = end;
  }
  return probed + source.slice(start);
}

export function withoutProbes(text: string): string {
  return text.includes(ESCAPE) ? text.replace(PROBES, '') : text;
}

/** The offset that a comment holds, where it is a probe. */
export function offsetInComment(data: string): number | undefined {
  return offsetAfter(COMMENT_START, data);
}

/** The offset at which a text starts, where it starts with a probe, as that of a `<title>` does. */
export function offsetOfText(text: string): number | undefined {
  return offsetAfter(PROBE_START, text);
}

function offsetAfter(prefix: string, text: string): number | undefined {
  return text.startsWith(prefix) ? parseInt(text.slice(prefix.length), RADIX) : undefined;
}
