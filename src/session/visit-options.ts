import { camelCase, kebabCase, numberOrFalse, oneOf, parsePosition, type Directives } from '../shared/directives';
import { parseTyped } from '../shared/loose-json';
import { checkOptions, type Rules } from '../shared/options';
import { parseSelectors } from '../shared/selectors';
import type { VisitOptions } from './types';

/** The options of a visit that the kernel and its features know: as code gives them, and as directives do. */
export class VisitOptionTable {
  readonly #directives: Directives;
  readonly #rules: Rules;
  readonly #parsers = new Map<string, (value: string) => unknown>();

  /** `rules` are those of the features, which hold before their code has come. */
  constructor(directives: Directives, rules: Rules) {
    this.#directives = directives;
    this.#rules = { ...rules };
    const list = (value: string): string[] => parseSelectors(value, directives);
    this.#define('target', 'array|string', list);
    this.#define('targetRedirect', 'array|string', list);
    this.#define('replace', 'array|string|boolean', list);
    this.#define('history', '"push"|"replace"|boolean', oneOfOrFalse('push', 'replace'));
    this.#define('head', 'boolean', (value) => oneOf('', 'true', 'false')(value) !== 'false');
    this.#define('scroll', 'number|false', numberOrFalse);
    this.#define('position', 'object', parsePosition);
    this.#define(
      'cache',
      '"reset"|"clear"|"update"|"restore"|false',
      oneOfOrFalse('reset', 'clear', 'update', 'restore'),
    );
    this.#define('data', 'object');
    this.#define('headers', 'object');
  }

  /** Makes the option a directive too, of the same name in kebab case. */
  readWith(name: string, parse: (value: string) => unknown): void {
    this.#parsers.set(name, parse);
  }

  check(options: VisitOptions): void {
    checkOptions(options, this.#rules);
  }

  /** The options that the directives of these elements give. A later element outranks an earlier one. */
  read(...elements: (Element | undefined)[]): VisitOptions {
    const directives = this.#directives;
    const options: VisitOptions = { data: {} };
    for (const element of elements) {
      if (!element || directives.ignores(element)) continue;
      for (const [name, parse] of this.#parsers) {
        const value = directives.read(element, kebabCase(name), parse);
        if (value !== undefined) Object.assign(options, { [name]: value });
      }
      options.data = { ...options.data, ...readData(element, directives) };
    }
    return options;
  }

  #define(name: string, accepts: string, parse?: (value: string) => unknown): void {
    this.#rules[name] = accepts;
    if (parse) this.readWith(name, parse);
  }
}

function readData(element: Element, directives: Directives): Record<string, unknown> {
  const prefix = directives.name('data:');
  const names = element.getAttributeNames().filter((name) => name.startsWith(prefix));
  return Object.fromEntries(
    names.map((name) => [camelCase(name.slice(prefix.length)), parseTyped(element.getAttribute(name) ?? '')]),
  );
}

function oneOfOrFalse(...keywords: string[]): (value: string) => string | false {
  const parse = oneOf(...keywords, 'false');
  return (value) => {
    const word = parse(value);
    return word === 'false' ? false : word;
  };
}
