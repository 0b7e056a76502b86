import { normalize } from './names';

const MAX_LENGTH = 10_000;
const OPTION = /^(once|passive|capture|prevent|stop|self)(?::(true|false))?$/;
const COMPONENT = /^(?!as$)([^.:={}]+)(?:=([^=]+))?$/i;
const REFERENCE = /^([^{}]+)\.([^.:{}]+)$/;
const ACTION = /^(?:(window|document):)?(.+):([^:]+)$/i;

/** `counter.count`: a normalized name or alias, and one of that component's nodes, state keys or methods. */
export interface Reference {
  owner: string;
  member: string;
  /** The member, normalized. */
  key: string;
}

/** One name in `spx-component`. The member is the name as written. */
export interface ComponentName extends Reference {
  alias: string | undefined;
}

type Option = 'once' | 'passive' | 'capture' | 'prevent' | 'stop' | 'self';
type Options = Partial<Record<Option, boolean>>;

export interface Action extends Reference {
  type: string;
  global?: 'window' | 'document';
  /** The key filter: `['ctrl', 'k']`. */
  keys: string[];
  options: Options;
}

/** Reads `a, b as alias`. */
export function parseComponents(text: string): ComponentName[] {
  return words(tidy(text).replace(/ as /gi, '=')).map((word) => {
    const [, name, alias] = COMPONENT.exec(word) ?? [];
    if (!name) throw expected('"name" or "name as alias"');
    return { ...reference(name, name), alias };
  });
}

/** Reads `a.member b.member`. */
export function parseReferences(text: string): Reference[] {
  return words(tidy(text)).map(parseReference);
}

/** Reads `a.method { once }` for the given event, or else `click:a.method { once }`. */
export function parseActions(text: string, event?: string): Action[] {
  // Methods, and the options in the braces after them, take turns.
  const parts = tidy(text).split(/\{([^{}]*)\} ?/);
  return parts.flatMap((methods, index) => {
    const isOptions = index % 2 === 1;
    if (isOptions || (index > 0 && !methods)) return [];
    const options = parseOptions(parts[index + 1]);
    return words(methods).map((word) => parseAction(event ? `${event}:${word}` : word, options));
  });
}

/** Splits `spx-counter:some-key` into the normalized owner and the key. */
export function parseKeyed(attribute: string, prefix: string): Reference | undefined {
  if (!attribute.startsWith(prefix)) return undefined;
  const [, owner, member] = /^(.+):(.+)/.exec(attribute.slice(prefix.length)) ?? [];
  return owner && member ? reference(owner, member) : undefined;
}

function parseOptions(text = ''): Options {
  const options: Options = {};
  for (const word of text.toLowerCase().match(/\S+/g) ?? []) {
    const [, name, value] = OPTION.exec(word) ?? [];
    if (!name) throw expected('options among once, passive, capture, prevent, stop, self');
    options[name as Option] = value !== 'false';
  }
  return options;
}

function parseAction(word: string, options: Options): Action {
  const [, target, event, method] = ACTION.exec(word) ?? [];
  if (!event || !method) throw expected('"event:component.method"');
  // Only key events take filters: other names may hold dots, as `shown.bs.modal` does.
  const isKeyEvent = /^key(down|up|press)\b/i.test(event);
  const [type = event, ...keys] = isKeyEvent ? event.toLowerCase().split(/[.+]/) : [];
  const global = target?.toLowerCase() as Action['global'];
  return { ...parseReference(method), type, global, keys, options };
}

function parseReference(word: string): Reference {
  const [, owner, member] = REFERENCE.exec(word) ?? [];
  if (!owner || !member) throw expected('"component.name"');
  return reference(owner, member);
}

function reference(owner: string, member: string): Reference {
  return { owner: normalize(owner), member, key: normalize(member) };
}

/** Leaves one space for any run of separators, quotes and brackets, and none around a dot or colon. */
function tidy(text: string): string {
  if (text.length > MAX_LENGTH) throw expected(`at most ${MAX_LENGTH} characters`);
  return text.replace(/[\s,;|'"[\]]+/g, ' ').replace(/ ?([.:]) ?/g, '$1');
}

/** An empty text gives one empty word, which every parser refuses. */
function words(text: string): string[] {
  return text.trim().split(' ');
}

function expected(what: string): SyntaxError {
  return new SyntaxError(`must have ${what}`);
}
