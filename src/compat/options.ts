import { resolveOptions } from '../boot/options';
import type { Config } from '../shared/config';
import { toList } from '../shared/lists';
import { createLog } from '../shared/log';
import type { OptionSet } from '../shared/options';
import { isSelector } from '../shared/selectors';

type Given = Record<string, unknown>;

const YEAR_SECONDS = 365 * 24 * 60 * 60;

/** SPX's defaults, where they are not ours. */
const DEFAULTS: Given = { maxAge: YEAR_SECONDS, forms: false };
const HOVER = { threshold: 250 };
const EVAL = { script: [':not([src])'], link: ['[rel~=stylesheet i]', '[rel*=preload i]'], meta: false };

/** Fills in SPX's defaults. An option that is unknown or wrong is reported and left out, and the site starts. */
export function resolveSpxOptions(given: object, features: OptionSet<object>[]): Config {
  const problems: string[] = [];
  const faultOf = (options: Given): string | undefined => {
    try {
      resolveOptions(options, features);
      return undefined;
    } catch (error) {
      return (error as Error).message.replace(/^spx: /, '');
    }
  };
  const { method, ...others } = given as Given;
  const options = keepValid(others, faultOf, problems);
  const isReplaced = method === 'replace' || method === 'assign';
  const config = resolveOptions(
    {
      ...DEFAULTS,
      reuse: !isReplaced,
      ...options,
      ...sortFragments(options, problems),
      hover: options.hover === false ? false : { ...HOVER, vouch: !!options.hover, ...(options.hover as object) },
      eval: typeof options.eval === 'boolean' ? options.eval : { ...EVAL, ...(options.eval as object) },
      manual: options.manual ?? options.observe === true,
      observe: true,
    },
    features,
  );
  const log = createLog(config.logLevel);
  for (const problem of problems) log.warn(problem);
  return config;
}

/** The options that have no fault. Of a group, the keys that have none. `null` asks for the default. */
function keepValid(given: Given, faultOf: (options: Given) => string | undefined, problems: string[]): Given {
  const valid: Given = {};
  for (const [name, value] of Object.entries(given)) {
    const fault = faultOf({ [name]: value });
    if (value === undefined || (fault && value === null)) continue;
    if (!fault) {
      valid[name] = value;
    } else if (isPlainObject(value) && !faultOf({ [name]: {} })) {
      valid[name] = keepValid(value, (keys) => faultOf({ [name]: keys }), problems);
    } else {
      problems.push(`this is left out: ${fault}`);
    }
  }
  return valid;
}

/** Moves the selectors among the fragments to `targets`, and reports them. */
function sortFragments({ fragments, targets = [] }: Given, problems: string[]): Given {
  const names = toList(fragments as string | string[] | undefined);
  const selectors = names.filter((name) => !isId(name) && isSelector(name));
  for (const selector of selectors) problems.push(`option "fragments" takes ids: put "${selector}" in "targets"`);
  return { fragments: names.filter((name) => !selectors.includes(name)), targets: [targets, selectors].flat() };
}

function isId(name: string): boolean {
  return /^#?[^\s#.[>,]+$/.test(name) || document.getElementById(name.replace(/^#/, '')) !== null;
}

function isPlainObject(value: unknown): value is Given {
  return value?.constructor === Object;
}
