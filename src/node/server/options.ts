import { checkOptions, optionError, rulesLike, withDefaults, type Rules } from '../../shared/options';
import type { CutOptions } from './cut';
import { Matcher } from './selectors';

export interface FragmentsOptions extends CutOptions {
  /** Also answer `X-PJAX` requests, with a title and the content of their container. */
  pjax?: boolean;
  /** Let shared caches store partial replies. Only for caches that obey `Vary`. */
  sharedCache?: boolean;
  /** Pages of more bytes than this go out whole. */
  maxSize?: number;
}

export type Settings = Required<FragmentsOptions>;

export const OWNER = 'spx-runtime/server';

const DEFAULTS: Settings = { schema: 'spx', keep: [], pjax: false, sharedCache: false, maxSize: 5_000_000 };
const RULES: Rules = {
  ...rulesLike(DEFAULTS),
  schema: 'string|null',
  keep: { accepts: 'array', items: 'string', wanted: 'of type array' },
};

export function fragmentsSettings(options: FragmentsOptions): Settings {
  checkServerOptions(options, RULES);
  const settings = withDefaults(DEFAULTS, options);
  if (settings.maxSize === 0) throw optionError('maxSize', 'a number of bytes above 0', OWNER);
  try {
    new Matcher(settings.keep);
  } catch (cause) {
    const problem = `has ${(cause as Error).message}: use tags, ids, classes and attributes`;
    throw new TypeError(`${OWNER}: option "keep" ${problem}`, { cause });
  }
  return settings;
}

/** The shared check, with the words that this entry has always had for an unknown option. */
export function checkServerOptions(options: object, rules: Rules): void {
  try {
    checkOptions(options, rules, OWNER);
  } catch (error) {
    if (error instanceof Error)
      error.message = error.message.replace(/unknown option ("[^"]*")/, 'option $1 is unknown');
    throw error;
  }
}
