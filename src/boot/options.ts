import { DEFAULT_TIMEOUT_MS, type Config, type EvalRules, type UrlRule } from '../shared/config';
import { checkSchema } from '../shared/directives';
import {
  checkOptions,
  optionError,
  rulesLike,
  switchable,
  URL_RULES,
  type OptionSet,
  type Rule,
} from '../shared/options';
import { checkSelectors, idSelector } from '../shared/selectors';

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

function resolveSet(set: OptionSet<object>, given: Record<string, unknown>): object {
  const config: Record<string, unknown> = {};
  for (const [name, usual] of Object.entries(set.defaults ?? {})) {
    const value = given[name] === undefined ? usual : given[name];
    const isGroup = usual?.constructor === Object && Object.keys(usual).length > 0;
    config[name] = isGroup ? switchable(usual, value) : value;
  }
  return set.normalize?.(config, given) ?? config;
}

/** Takes a list, or a text such as `menu, #main` or `['menu', 'main']`. */
function parseIds(value: string | string[]): string[] {
  if (Array.isArray(value)) return value.map((id) => id.trim());
  if (/^\s*[[(]/.test(value) !== /[\])]\s*$/.test(value)) throw optionError('fragments', 'a list of ids');
  return value.match(/[^\s,;'"[\]()]+/g) ?? [];
}
