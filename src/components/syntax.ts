import { normalize } from './names';

const MAX_LENGTH = 10_000;
const OPTION =
  /^(once|passive|capture|prevent|stop|self|outside)(?::(true|false))?$|^(debounce|throttle):(\d+)(?:ms)?$/;
/** A model must not write to a prototype. */
const BINDING = /^(!?)([^.{}!]+)((?:\.(?!__proto__|constructor\b)[\p{L}\d$_-]+)+)$/u;
/** Other names may hold dots, as `shown.bs.modal` does. */
const FILTERED = /^key(down|up|press)\b|^(\w*click|mouse\w+|pointer\w+)([.+](ctrl|alt|shift|meta|mod))+$/i;
const COMPONENT = /^(?!as$)([^.:={}]+)(?:=([^=]+))?$/i;
const REFERENCE = /^([^{}]+)\.([^.:{}]+)$/;
const ACTION = /^(?:(window|document):)?(.+):([^:]+)$/i;

const WANTED = {
  name: '"name" or "name as alias"',
  reference: '"component.name"',
  event: '"event:component.method"',
  options: 'options among once, passive, capture, prevent, stop, self, outside, debounce: ms, throttle: ms',
  length: 'at most 10,000 characters',
  target: 'another target, as state never becomes code',
  model: 'no "!", as it also writes',
};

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

/** `!cart.user.name`: the member is a state key or a getter, and the path leads on from there. */
export interface Binding extends Reference {
  path: string[];
  isNegated: boolean;
  /** As written. */
  text: string;
}

type Option = 'once' | 'passive' | 'capture' | 'prevent' | 'stop' | 'self' | 'outside';
type Delay = 'debounce' | 'throttle';
type Options = Partial<Record<Option, boolean> & Record<Delay, number>>;

export interface Action extends Reference {
  type: string;
  global?: 'window' | 'document';
  /** The filter: `['ctrl', 'k']`. */
  keys: string[];
  options: Options;
}

/** Reads `a, b as alias`. */
export function parseComponents(text: string): ComponentName[] {
  return words(tidy(text).replace(/ as /gi, '=')).map((word) => {
    const [, name, alias] = COMPONENT.exec(word) ?? [];
    if (!name) throw expected('name');
    return { ...reference(name, name), alias };
  });
}

/** Reads `a.member b.member`. */
export function parseReferences(text: string): Reference[] {
  return words(tidy(text)).map(parseReference);
}

/** Reads `a.key.path` or `!a.key.path`. */
export function parseBindings(written: string): Binding[] {
  return words(tidy(written).replace(/! /g, '!')).map((text) => {
    const [, not, owner, steps = ''] = BINDING.exec(text) ?? [];
    const [, member, ...path] = steps.split('.');
    if (!owner || !member) throw expected('reference');
    return { ...reference(owner, member), path, isNegated: !!not, text };
  });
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
  const colon = attribute.lastIndexOf(':');
  if (colon <= prefix.length || !attribute.startsWith(prefix)) return undefined;
  return reference(attribute.slice(prefix.length, colon), attribute.slice(colon + 1));
}

function parseOptions(text = ''): Options {
  const options: Options = {};
  for (const word of text.toLowerCase().match(/\S+/g) ?? []) {
    const [, name, value, delay, ms] = OPTION.exec(word) ?? [];
    if (name) options[name as Option] = value !== 'false';
    else if (delay) options[delay as Delay] = Number(ms);
    else throw expected('options');
  }
  return options;
}

function parseAction(word: string, options: Options): Action {
  const [, target, event, method] = ACTION.exec(word) ?? [];
  if (!event || !method) throw expected('event');
  const [type = event, ...keys] = FILTERED.test(event) ? event.toLowerCase().split(/[.+]/) : [];
  const global = target?.toLowerCase() as Action['global'];
  return { ...parseReference(method), type, global, keys, options };
}

function parseReference(word: string): Reference {
  const [, owner, member] = REFERENCE.exec(word) ?? [];
  if (!owner || !member) throw expected('reference');
  return reference(owner, member);
}

function reference(owner: string, member: string): Reference {
  return { owner: normalize(owner), member, key: normalize(member) };
}

/** Leaves one space for any run of separators, quotes and brackets, and none around a dot or colon. */
function tidy(text: string): string {
  if (text.length > MAX_LENGTH) throw expected('length');
  return text.replace(/[\s,;|'"[\]]+/g, ' ').replace(/ ?([.:]) ?/g, '$1');
}

/** An empty text gives one empty word, which every parser refuses. */
function words(text: string): string[] {
  return text.trim().split(' ');
}

/** The message is only a key, which `complaintAbout` turns into words. */
export function expected(what: keyof typeof WANTED): SyntaxError {
  return new SyntaxError(what);
}

/** For the log, from what a parser has thrown. */
export function complaintAbout(attribute: string, text: string, { message }: Error): string {
  return `${attribute}="${text.slice(0, 80)}" must have ${WANTED[message as keyof typeof WANTED]}`;
}
