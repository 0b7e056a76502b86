import { attributeOf, matches, parentElementOf, parentOf } from './dom';
import { splitAtCommas } from './lists';
import type { Log } from './log';
import { optionError } from './options';

/** Directives whose bare names HTML already uses. */
const HTML_NAMES = ['target', 'form', 'link', 'method'];

const unquoted = (text: string): string => text.replace(/^['"]|['"]$/g, '');

/** Reads `spx-*` attributes under the configured schema. Nothing inside `spx-ignore` is read. */
export class DirectiveReader {
  /** What stands before a directive's name: `spx-`, `data-spx-` or nothing. */
  readonly prefix: string;

  constructor(schema: string | null) {
    this.prefix = schema ? `${schema.toLowerCase().replace(/-$/, '')}-` : '';
  }

  /** The attribute's full name. */
  name(directive: string): string {
    return this.prefix + directive;
  }

  selector(directive: string): string {
    return `[${this.name(directive)}]`;
  }

  /** Whether the element lies inside `spx-ignore`. */
  ignores(element: Element): boolean {
    return matches(element, `${this.selector('ignore')} *`);
  }

  /** The trimmed value, or undefined where the element lacks the directive. */
  get(element: Element | null | undefined, directive: string): string | undefined {
    if (!element) return undefined;
    // A form may have a field named `getAttribute`.
    const value = attributeOf(element, this.name(directive));
    return value === null || this.ignores(element) ? undefined : value.trim();
  }
}

/** Adds the ways of reading that only navigation needs, which a build of components alone leaves out. */
export class Directives extends DirectiveReader {
  readonly #log: Log;

  constructor(schema: string | null, log: Log) {
    super(schema);
    this.#log = log;
  }

  /** Without a schema, names that HTML already uses keep `spx-`. */
  override name(directive: string): string {
    return !this.prefix && HTML_NAMES.includes(directive) ? `spx-${directive}` : super.name(directive);
  }

  override selector(directive: string, value?: string): string {
    return value ? `[${this.name(directive)}="${CSS.escape(value)}" i]` : super.selector(directive);
  }

  /** The parsed value. Where `parse` throws, one warning names the element and the cause. */
  read<T>(element: Element | null | undefined, directive: string, parse: (value: string) => T): T | undefined {
    const value = this.get(element, directive);
    if (!element || value === undefined) return undefined;
    try {
      return parse(value);
    } catch (error) {
      this.#log.warn(`${this.name(directive)}="${value.slice(0, 80)}" ${(error as Error).message}`, element);
    }
  }

  /** A selector that was written with `spx-`, in the configured schema. */
  rewrite(selector: string): string {
    return selector.replace(/\[spx-([\w-]+)/g, (_, directive: string) => `[${this.name(directive)}`);
  }

  /** The value as a keyword: lower case and without quotes. */
  word(element: Element | null | undefined, directive: string): string | undefined {
    const value = this.get(element, directive);
    return value && unquoted(value.toLowerCase());
  }

  /** Whether the directive is there and does not say `false`. */
  isOn(element: Element | null | undefined, directive: string): boolean {
    return (this.word(element, directive) ?? 'false') !== 'false';
  }

  /** The items of a value, split at commas and semicolons outside brackets, without their quotes. It throws on none. */
  items(value: string): string[] {
    const items = splitAtCommas(value).map(unquoted).filter(Boolean);
    if (!items.length) throw new SyntaxError('is empty');
    return items;
  }

  /** The nearest element with the directive, starting at `element` and looking past shadow roots. */
  closest(element: Element, directive: string): Element | undefined {
    for (let at: Element | undefined = element; at; at = parentElementOf(at) ?? (parentOf(at) as ShadowRoot)?.host) {
      if (this.get(at, directive) !== undefined) return at;
    }
  }

  /** The elements under `root` that have the directive, in document order. */
  all(root: ParentNode, directive: string, value?: string): Element[] {
    return [...root.querySelectorAll(this.selector(directive, value))].filter((element) => !this.ignores(element));
  }
}

/** Throws where the `schema` option cannot start an attribute's name. */
export function checkSchema(schema?: string | null): void {
  if (schema && !/^[a-z][\w-]*$/i.test(schema)) throw optionError('schema', 'a name for attributes');
}

/** A parser for `read` that takes one of the given keywords. */
export function oneOf<const T extends string>(...keywords: T[]): (value: string) => T {
  return (value) => {
    const word = value.toLowerCase().replace(/['"]/g, '') as T;
    if (keywords.includes(word)) return word;
    throw new SyntaxError(`must be one of: ${keywords.filter(Boolean).join(', ')}`);
  };
}

/** A parser for `read`: a number with an optional unit, `false`, or nothing where it is only switched on. */
export function numberOrFalse(value: string): number | false | undefined {
  const word = unquoted(value.toLowerCase());
  if (word === 'false') return false;
  if (word === 'true') return undefined;
  const amount = /^([\d.]*)\s*(?:px|ms)?$/.exec(word)?.[1];
  if (amount === '') return undefined;
  const number = Number(amount);
  if (Number.isNaN(number)) throw new SyntaxError('must be a number or false');
  return number;
}

/** A parser for `read`: `y:1000 x:0`. */
export function parsePosition(value: string): { x?: number; y?: number } {
  const parts = [...value.toLowerCase().matchAll(/([xy])['"]?\s*[:=]\s*(\d+)/g)];
  if (!parts.length) throw new SyntaxError('must look like "y:1000 x:0"');
  return Object.fromEntries(parts.map(([, axis, amount]) => [axis, Number(amount)]));
}

/** `some-key`, `some_key` and `SomeKey` all give `someKey`. */
export function camelCase(name: string): string {
  const joined = name.replace(/[-_\s]+(.)/g, (_, letter: string) => letter.toUpperCase());
  return joined.replace(/^./, (letter) => letter.toLowerCase());
}

export function kebabCase(name: string): string {
  return name.replace(/([a-z\d])([A-Z])/g, '$1-$2').toLowerCase();
}

/** How a link that is followed as it comes into view changes its targets, if it is one. */
export function followMode(link: Element, directives: Directives): 'append' | 'prepend' | 'replace' | undefined {
  const mode = directives.read(link, 'intersect', oneOf('', 'true', 'false', 'append', 'prepend', 'replace'));
  return mode === 'append' || mode === 'prepend' || mode === 'replace' ? mode : undefined;
}
