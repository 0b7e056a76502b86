import { parse } from 'regexparam';
import { decodeEscapes } from '../shared/url';
import type { Params, Pattern, RouterOptions } from './types';

/** Gives the parameters where the path, or one of the link's classes, matches. */
export type Matcher = (path: string, classes?: string[]) => Params | undefined;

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
    return regexMatcher(new RegExp(pattern, flags));
  }
  const first = typeof pattern === 'string' ? pattern[0] : undefined;
  if (first === '.') return classMatcher(pattern.slice(1));
  if (first === '/' || first === '*') return pathMatcher(pattern, options);
  throw new TypeError(`router: "${pattern}" is no pattern. Give a /path, a .class or a regex.`);
}

function classMatcher(name: string): Matcher {
  return (_, classes) => (classes?.includes(name) ? {} : undefined);
}

function pathMatcher(pattern: string, { strict, caseSensitive }: RouterOptions): Matcher {
  // regexparam would read the fixed segments as regexes.
  const escaped = readable(pattern).replace(FIXED_SEGMENT, (fixed) => fixed.replace(REGEX_SYNTAX, '\\$&'));
  const parsed = parse(escaped);
  const match = regexMatcher(new RegExp(parsed.pattern, caseSensitive ? '' : 'i'), parsed.keys);
  if (!strict || parsed.keys.includes('*')) return match;
  return (path) => {
    const endsAlike = path === '/' || path.endsWith('/') === pattern.endsWith('/');
    return endsAlike ? match(path) : undefined;
  };
}

function regexMatcher(regex: RegExp, keys: string[] = []): Matcher {
  return (path) => {
    const found = regex.exec(readable(path));
    if (!found) return;
    const positional = found.slice(1).map((value, index) => [keys[index] ?? index + 1, value] as const);
    const entries = [...positional, ...Object.entries(found.groups ?? {})];
    return Object.fromEntries(entries.map(([name, value]) => [name, value && decodeEscapes(value)]));
  };
}
