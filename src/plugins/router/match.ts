import { parse } from 'regexparam';
import { decodeEscapes } from '../../shared/url';
import type { Params, Pattern, RouterOptions } from './types';

/** Gives the parameters where the path, or one of the link's classes, matches. */
export type Matcher = (path: string, classes?: string[]) => Params | undefined;

type Span = [start: number, end: number];

/** One character of a path, with all the escapes that it takes. */
const CHARACTER = /%[c-f][\da-f](?:%[89ab][\da-f])+|%[\da-f]{2}|[^]/gi;
/** A segment of a pattern that is neither a parameter nor a wildcard. */
const FIXED_SEGMENT = /\/[^:*/][^/]*/g;
const REGEX_SYNTAX = /[$()*+.?[\\\]^{|}]/g;

/** Lets `/café` match however it was escaped. An escaped slash or percent sign has to wait for the split. */
function readable(path: string): string {
  return path.replace(/(%(?!2f|25)[\da-f]{2})+/gi, decodeEscapes);
}

export function compile(pattern: Pattern, options: RouterOptions): Matcher {
  if (pattern instanceof RegExp) {
    // A regex with `g` or `y` would remember where it last matched.
    const flags = pattern.flags.replace(/[gy]/g, '');
    return regexMatcher(new RegExp(pattern, flags), options);
  }
  const first = typeof pattern === 'string' ? pattern[0] : undefined;
  if (first === '.') return classMatcher(pattern.slice(1));
  if (first === '/' || first === '*') return pathMatcher(pattern, options);
  throw new TypeError(`router: "${pattern}" is no pattern. Give a /path, a .class or a regex.`);
}

function classMatcher(name: string): Matcher {
  return (_, classes) => (classes?.includes(name) ? {} : undefined);
}

function pathMatcher(pattern: string, options: RouterOptions): Matcher {
  const { strict, caseSensitive } = options;
  // regexparam would read the fixed segments as regexes.
  const escaped = readable(pattern).replace(FIXED_SEGMENT, (fixed) => fixed.replace(REGEX_SYNTAX, '\\$&'));
  const parsed = parse(escaped);
  const match = regexMatcher(new RegExp(parsed.pattern, caseSensitive ? '' : 'i'), options, parsed.keys);
  if (!strict || parsed.keys.includes('*')) return match;
  return (path) => {
    const endsAlike = path === '/' || path.endsWith('/') === pattern.endsWith('/');
    return endsAlike ? match(path) : undefined;
  };
}

function regexMatcher(pattern: RegExp, { decode = true }: RouterOptions, keys: string[] = []): Matcher {
  const regex = pattern.hasIndices ? pattern : new RegExp(pattern, `${pattern.flags}d`);
  return (path) => {
    const pieces = path.match(CHARACTER) ?? [];
    const text = pieces.map(readable).join('');
    const spans = regex.exec(text)?.indices;
    if (!spans) return;
    const read = (span: Span): string => (decode ? decodeEscapes(text.slice(...span)) : asWritten(pieces, span));
    const positional = spans.slice(1).map((span, index) => [keys[index] ?? index + 1, span] as const);
    const entries = [...positional, ...Object.entries(spans.groups ?? {})];
    return Object.fromEntries(entries.map(([name, span]) => [name, span && read(span)]));
  };
}

/** The pieces of a path that make up this span of its readable form. */
function asWritten(pieces: string[], [start, end]: Span): string {
  let written = '';
  let offset = 0;
  for (const piece of pieces) {
    if (offset >= start && offset < end) written += piece;
    offset += readable(piece).length;
  }
  return written;
}
