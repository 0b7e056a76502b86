import { toSelector } from '../morph/fragments';
import { camelCase, kebabCase, numberOrFalse, oneOf, type Directives } from '../shared/directives';
import { parseList, parsePairs } from '../shared/lists';
import { parseTyped } from '../shared/loose-json';
import { checkName, expect, toList } from './options';
import type { Addition, VisitOptions } from './types';

const LIST = 'array|string';
const ACCEPTS: Record<keyof VisitOptions, string> = {
  target: LIST,
  targetRedirect: LIST,
  replace: `${LIST}|boolean`,
  append: LIST,
  prepend: LIST,
  hydrate: LIST,
  history: '"push"|"replace"|boolean',
  scroll: 'number|false',
  position: 'object',
  progress: 'number|false',
  cache: '"reset"|"clear"|"update"|"restore"|false',
  data: 'object',
  method: 'string',
  body: 'string|object',
  headers: 'object',
};

export function checkVisitOptions(options: VisitOptions): VisitOptions {
  for (const [name, value] of Object.entries(options)) {
    checkName(name, Object.keys(ACCEPTS));
    if (value !== undefined) expect(name, value, ACCEPTS[name as keyof VisitOptions]);
  }
  return options;
}

/** The options that the directives of these elements give. A later element outranks an earlier one. */
export function readOptions(directives: Directives, ...elements: (Element | undefined)[]): VisitOptions {
  const options: VisitOptions = { data: {} };
  const check = (names: string[]): string[] => names.filter((name) => toSelector(name, directives));
  const list = (value: string): string[] => check(parseList(value));
  const pairs = (value: string): [string, string][] => parsePairs(value).filter(check);
  const orFalse = <T extends string>(word: T | 'false'): T | false => word !== 'false' && word;
  const parsers: { [Name in keyof VisitOptions]: (value: string) => VisitOptions[Name] } = {
    target: list,
    targetRedirect: list,
    replace: list,
    append: pairs,
    prepend: pairs,
    hydrate: list,
    history: (value) => orFalse(oneOf('push', 'replace', 'false')(value)),
    scroll: numberOrFalse,
    position: parsePosition,
    progress: numberOrFalse,
    cache: (value) => orFalse(oneOf('reset', 'clear', 'update', 'restore', 'false')(value)),
  };
  const dataPrefix = directives.name('data:');
  for (const element of elements) {
    if (!element || directives.ignores(element)) continue;
    for (const [name, parse] of Object.entries(parsers)) {
      const value = directives.read<unknown>(element, kebabCase(name), parse);
      if (value !== undefined) Object.assign(options, { [name]: value });
    }
    for (const name of element.getAttributeNames().filter((each) => each.startsWith(dataPrefix))) {
      options.data = {
        ...options.data,
        [camelCase(name.slice(dataPrefix.length))]: parseTyped(element.getAttribute(name)!),
      };
    }
  }
  return options;
}

function parsePosition(value: string): VisitOptions['position'] {
  const parts = [...value.toLowerCase().matchAll(/([xy])['"]?\s*[:=]\s*(\d+)/g)];
  if (!parts.length) throw new SyntaxError('must look like "y:1000 x:0"');
  return Object.fromEntries(parts.map(([, axis, amount]) => [axis, Number(amount)]));
}

export function toSelectors(names: string | string[] | undefined, directives: Directives): string[] {
  return toList(names).map((name) => toSelector(name, directives));
}

/** What the options ask to add to the page, if anything. */
export function additionsOf(options: VisitOptions, directives: Directives): Pick<Addition, 'side' | 'pairs'>[] {
  return (['append', 'prepend'] as const).flatMap((side) => {
    const given = options[side] ?? [];
    const pairs = (typeof given === 'string' ? parsePairs(given) : given).map(
      (pair) => toSelectors(typeof pair === 'string' ? [pair, pair] : pair, directives) as [string, string],
    );
    return pairs.length ? { side, pairs } : [];
  });
}
