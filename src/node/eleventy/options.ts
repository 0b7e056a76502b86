import { checkSchema } from '../../shared/directives';
import { FIXED_OPTIONS } from '../../shared/dropin';
import { checkOptions, optionError, withDefaults, type Rules } from '../../shared/options';

export interface EleventyOptions {
  /** The address of your module that imports `spx-runtime` and starts it. Without one, each page gets the drop-in. */
  script?: string;
  /** The drop-in's options. */
  options?: Record<string, unknown>;
  /** Where on the site the browser's files go. */
  folder?: string;
  /** The prefix of directives, as in `spx({ schema })`. */
  schema?: string | null;
  /** Your own directives, without the prefix, so that they do not count as mistakes. */
  directives?: string[];
}

type Settings = Required<EleventyOptions>;

const OWNER = 'spx-runtime/eleventy';
const DEFAULTS: Settings = { script: '', options: {}, folder: '/spx/', schema: 'spx', directives: [] };
const RULES: Rules = {
  script: 'string',
  options: 'object',
  folder: 'string',
  schema: 'string|null',
  directives: { accepts: 'array', items: 'string' },
};

export function readOptions(given: EleventyOptions): Settings {
  checkOptions(given, RULES, OWNER);
  if (given.script && given.options) throw optionError('options', 'left out with "script", which calls spx()', OWNER);
  const defaults = { ...DEFAULTS, ...(given.options?.schema !== undefined && { schema: given.options.schema }) };
  const { script, options, folder, schema, directives } = withDefaults(defaults as Settings, given);
  checkSchema(schema);
  checkDropInOptions(options);
  return {
    script: script && (URL.canParse(script) ? script : fromRoot(script)),
    options: schema === DEFAULTS.schema ? options : { ...options, schema },
    folder: fromRoot(folder).replace(/\/?$/, '/'),
    schema,
    directives,
  };
}

/** Every page has the same tag, so `main.js` and `./main.js` can only mean `/main.js`. */
function fromRoot(path: string): string {
  return path.trim().replace(/^(\.?\/)?/, '/');
}

function checkDropInOptions(options: object): void {
  const fixed = FIXED_OPTIONS.find((name) => name in options);
  if (fixed) throw optionError(`options.${fixed}`, 'left out in the drop-in. Give it to spx() in a "script"', OWNER);
  JSON.stringify(options, (_, value: unknown) => {
    if (typeof value !== 'function' && !(value instanceof RegExp)) return value;
    throw optionError('options', 'plain JSON. Give a function or a regex to spx() in a "script"', OWNER);
  });
}
