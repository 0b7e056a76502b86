// The one way to check options, for the browser entries and the server alike.

/** What one option may be. */
export interface Rule {
  /** Types, or literal values, between bars: `'"get"|"all"|false'`, `'array|string'`. Numbers are never negative. */
  accepts: string;
  /** The same, for the items where it is an array. */
  items?: string;
  /** Rules for its keys, where it is an object. */
  keys?: Rules;
  /** How an error describes what is accepted. Default: the list of `accepts`. */
  wanted?: string;
}

/** A string stands for a rule that has only `accepts`. */
export type Rules = Record<string, Rule | string>;

/**
 * Throws a `TypeError` that names the first option which is unknown or breaks its rule. `undefined` counts as left out.
 * `owner` starts the message, and `path` the option's name.
 */
export function checkOptions(given: unknown, rules: Rules, owner = 'spx', path = ''): void {
  checkValue(path || 'options', given, 'object', owner);
  for (const [key, value] of Object.entries(given as object)) {
    checkName(key, Object.keys(rules), owner, path);
    const rule = rules[key];
    if (value !== undefined && rule) checkValue(path + key, value, rule, owner);
  }
}

/** Throws where `name` is not among the known options, naming the nearest that is. `fault` words the error. */
export function checkName(name: string, known: string[], owner = 'spx', path = '', fault = 'unknown option'): void {
  if (known.includes(name)) return;
  const [nearest] = [...known].sort((a, b) => editDistance(name, a) - editDistance(name, b));
  throw new TypeError(`${owner}: ${fault} "${path}${name}". Did you mean "${path}${nearest}"?`);
}

export function checkValue(name: string, value: unknown, rule: Rule | string, owner = 'spx'): void {
  const { accepts, items, keys, wanted }: Rule = typeof rule === 'string' ? { accepts: rule } : rule;
  const accepted = accepts.split('|');
  const type = typeOf(value);
  const literal = literalOf(value);
  const isNegative = typeof value === 'number' && !(value >= 0);
  if (isNegative || !(accepted.includes(type) || accepted.includes(literal))) {
    throw optionError(name, `${wanted ?? accepted.join(' or ')}, not ${literal || type}`, owner);
  }
  if (items && Array.isArray(value)) value.forEach((item, i) => checkValue(`${name}[${i}]`, item, items, owner));
  if (keys && type === 'object') checkOptions(value, keys, owner, `${name}.`);
}

/** The error for an option that is not what it must be. */
export function optionError(name: string, wanted: string, owner = 'spx'): TypeError {
  return new TypeError(`${owner}: option "${name}" must be ${wanted}`);
}

/** For options that accept the type of their default. */
export function rulesLike(defaults: object): Rules {
  return Object.fromEntries(Object.entries(defaults).map(([name, value]) => [name, typeOf(value)]));
}

/** The defaults, with the options that were given in their place. */
export function withDefaults<T extends object>(defaults: T, given: object): T {
  const entries = Object.entries(given).filter(([name, value]) => value !== undefined && name in defaults);
  return { ...defaults, ...Object.fromEntries(entries) };
}

/** For an option that is `false`, `true` for the defaults, or an object that changes some of them. */
export function switchable<T extends object>(defaults: T, given: boolean | Partial<T> = true): T | false {
  if (typeof given === 'object') return withDefaults(defaults, given);
  return given && { ...defaults };
}

function typeOf(value: unknown): string {
  if (value === null) return 'null';
  if (Array.isArray(value)) return 'array';
  return value instanceof RegExp ? 'regexp' : typeof value;
}

function literalOf(value: unknown): string {
  if (typeof value === 'string') return `"${value}"`;
  return typeof value === 'object' ? '' : String(value);
}

/** The number of edits between two names, ignoring case. */
export function editDistance(from: string, to: string): number {
  const letters = [...to.toLowerCase()];
  let row = letters.map((_, i) => i + 1);
  let distance = letters.length;
  [...from.toLowerCase()].forEach((letter, i) => {
    let diagonal = i;
    distance = i + 1;
    row = row.map((above, j) => {
      distance = Math.min(distance + 1, above + 1, diagonal + (letter === letters[j] ? 0 : 1));
      diagonal = above;
      return distance;
    });
  });
  return distance;
}

/** The options of the kernel or of one feature. */
export interface OptionSet<Resolved extends object> {
  /** A default that is an object with keys makes a group, which takes `false`, `true` or some of those keys. */
  defaults?: Resolved;
  /** What an option accepts, where that is more than the type of its default. */
  rules?: Rules;
  /** Checks what rules cannot, and brings the values into the form in which they are used. */
  normalize?(config: Resolved, given: Record<string, unknown>): Resolved;
}

/** The rule for an option that takes one rule for addresses, or a list. */
export const URL_RULES: Rule = { accepts: 'array|string|regexp|function', items: 'string|regexp|function' };

/** The rule for a group whose keys accept the type of their defaults, unless `keys` says otherwise. */
export function groupRule(defaults: object, keys?: Rules): Rule {
  return { accepts: 'boolean|object', keys: { ...rulesLike(defaults), ...keys } };
}
