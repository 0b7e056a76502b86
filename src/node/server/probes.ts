// parse5 can report source locations, but then takes four times as long. So it gets a copy of the page with a probe
// after each `>`: a comment that holds the offset. Between tags, the probe comes back as a comment node. Anywhere else
// (in a script, a comment or a quoted value) it is plain text, and leaves the tokenizer in the state it was in.

import { readInlineRun, type InlineRun } from './inline-runs';
import { Unsure } from './unsure';

/** No page that is cut has an escape character, so none can forge a probe. */
const ESCAPE = '\x1b';
const COMMENT_START = `?${ESCAPE}`;
const PROBE_START = `<${COMMENT_START}`;
const PROBES = new RegExp(`<\\?${ESCAPE}\\w+>`, 'g');
const TEXT_BEFORE_TAG = /[^<>]*(?=<)/y;
const RADIX = 36;
/** As in `<p>`. */
const SHORTEST_TAG = 3;

/** What the parser gets in place of the page. */
export interface Probed {
  text: string;
  /** The runs that were left out, by the offset of the probe that precedes each. */
  runs: Map<number, InlineRun>;
}

/** Leaves out the inline runs in which `clues` finds nothing. Without `clues`, it leaves out none. */
export function withProbes(source: string, clues?: RegExp): Probed {
  const runs = new Map<number, InlineRun>();
  let text = '';
  let count = 0;
  let start = 0;
  /** The end of the last run that had to stay. */
  let staysUntil = 0;
  for (let end = source.indexOf('>') + 1; end > 0; end = source.indexOf('>', start) + 1) {
    count++;
    if (count * SHORTEST_TAG > source.length) throw new Unsure('more probes than there can be tags');
    text += source.slice(start, end) + probeFor(end);
    start = end;

    const run = clues && start >= staysUntil ? readInlineRun(source, start) : undefined;
    if (!run) continue;
    if (clues?.test(source.slice(start, run.end))) {
      staysUntil = run.end;
    } else {
      runs.set(start, run);
      start = skipText(source, run.end);
    }
  }
  return { text: text + source.slice(start), runs };
}

/** Where a run has no effect on the tree of elements, the text after it has none either. */
function skipText(source: string, offset: number): number {
  TEXT_BEFORE_TAG.lastIndex = offset;
  return TEXT_BEFORE_TAG.test(source) ? TEXT_BEFORE_TAG.lastIndex : offset;
}

function probeFor(offset: number): string {
  return `${PROBE_START}${offset.toString(RADIX)}>`;
}

/** The offsets of the probes that a comment or raw text has swallowed. */
export function offsetsIn(text: string): number[] {
  const probes = text.includes(ESCAPE) ? text.match(PROBES) : null;
  return probes?.flatMap((probe) => offsetOfText(probe) ?? []) ?? [];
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
