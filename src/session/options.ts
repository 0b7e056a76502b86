import { idSelector, isSelector } from '../morph/fragments';
import type { Config, EvalRules, UrlRule } from '../shared/config';
import { checkSchema } from '../shared/directives';
import { parseList } from '../shared/lists';
import { checkOptions, optionError, rulesLike, switchable, type Rule, type Rules } from '../shared/options';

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

/** The kernel's options, as they are given. */
export type Settings = Partial<Omit<Config, 'fragments' | 'eval' | 'ignore'>> & {
  /** Ids of the elements that change. */
  fragments?: string | string[];
  /** The same, as CSS selectors. */
  targets?: string | string[];
  ignore?: UrlRule | UrlRule[];
  eval?: boolean | Partial<EvalRules>;
  /** The same as `globalThis`. */
  global?: boolean;
};

export const DEFAULT_TIMEOUT_MS = 30_000;

const LIST: Rule = { accepts: 'array|string', items: 'string' };
const EVAL_RULE: Rule = { accepts: 'boolean|array', items: 'string' };

export const KERNEL_OPTIONS: OptionSet<Config & { targets: string[]; global: boolean; plugins: unknown[] }> = {
  defaults: {
    fragments: [],
    targets: [],
    links: '*',
    annotate: false,
    ignore: [],
    headers: {},
    timeout: DEFAULT_TIMEOUT_MS,
    maxReply: 50,
    logLevel: 1,
    schema: 'spx',
    globalThis: true,
    global: true,
    cache: true,
    maxCache: 100,
    maxAge: 0,
    head: true,
    reuse: true,
    eval: { script: true, style: true, link: true, meta: true },
    scroll: 'top',
    smoothScroll: false,
    history: true,
    trustedTypes: '',
    plugins: [],
  },
  rules: {
    fragments: LIST,
    targets: LIST,
    ignore: URL_RULES,
    headers: 'object|function',
    schema: 'string|null',
    cache: 'boolean|"stale"',
    eval: {
      accepts: 'boolean|object',
      keys: { script: EVAL_RULE, style: EVAL_RULE, link: EVAL_RULE, meta: EVAL_RULE },
    },
    scroll: '"top"|"preserve"|"auto"',
    trustedTypes: 'string|object',
    plugins: { accepts: 'array', items: 'function' },
  },
  normalize(config) {
    const targets = [config.targets].flat();
    const evalRules = config.eval || { script: false, style: false, link: false, meta: false };
    checkSelectors({ targets, links: config.links, ...evalRules });
    checkSchema(config.schema);
    return {
      ...config,
      eval: evalRules,
      fragments: [...parseIds(config.fragments).map(idSelector), ...targets],
      ignore: [config.ignore].flat(),
      globalThis: config.globalThis && config.global,
    };
  },
};

/** Checks the options and fills in the defaults. A mistake throws an error that names the option. */
export function resolveOptions(given: object, features: OptionSet<object>[]): Config {
  const sets: OptionSet<object>[] = [KERNEL_OPTIONS, ...features];
  checkOptions(given, Object.assign({}, ...sets.flatMap((set) => [rulesLike(set.defaults ?? {}), set.rules])));
  return Object.assign({}, ...sets.map((set) => resolveSet(set, given as Record<string, unknown>)));
}

/** The rule for a group whose keys accept the type of their defaults, unless `keys` says otherwise. */
export function groupRule(defaults: object, keys?: Rules): Rule {
  return { accepts: 'boolean|object', keys: { ...rulesLike(defaults), ...keys } };
}

/** Throws where a text among these options is no selector. */
export function checkSelectors(options: Record<string, string | string[] | boolean>): void {
  for (const [name, value] of Object.entries(options)) {
    const wrong = [value].flat().find((each) => typeof each === 'string' && !isSelector(each.replace(/^!/, '')));
    if (wrong !== undefined) throw optionError(name, `a selector, not "${wrong}"`);
  }
}

export function toList(value: string | string[] = []): string[] {
  return typeof value === 'string' ? parseList(value) : value.map((item) => item.trim());
}

function resolveSet(set: OptionSet<object>, given: Record<string, unknown>): object {
  const config: Record<string, unknown> = {};
  for (const [name, usual] of Object.entries(set.defaults ?? {})) {
    const value = given[name] === undefined ? usual : given[name];
    const isGroup = usual?.constructor === Object && Object.keys(usual).length > 0;
    config[name] = isGroup ? switchable(usual, value) : value;
  }
  return set.normalize?.(config, given) ?? config;
}

function parseIds(value: string | string[]): string[] {
  try {
    return toList(value);
  } catch (error) {
    throw new TypeError(`spx: option "fragments" ${(error as Error).message}`, { cause: error });
  }
}
