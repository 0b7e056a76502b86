import { OWNER } from './options';

export type State = Record<string, unknown>;

/** `name` or `name=value`, with a `!` before the name or the `=`. */
const CONDITION = /^(!?)\s*([\w$-]+)\s*(?:(!?)=\s*([^=].*))?$/s;

/** Whether the value of an `spx-if` is true in this state. */
export function holds(condition: string, state: State): boolean {
  const [, not, name, notEqual, wanted] = CONDITION.exec(condition.trim()) ?? [];
  if (!name) throw new SyntaxError(`${OWNER}: spx-if="${condition}" must look like "name", "!name" or "name=value"`);
  const value = Object.hasOwn(state, name) ? state[name] : undefined;
  const isMet = wanted === undefined ? !!value : value != null && String(value) === unquote(wanted);
  const isNegated = Boolean(not) !== Boolean(notEqual);
  return isMet !== isNegated;
}

function unquote(text: string): string {
  return text.replace(/^(['"])(.*)\1$/s, '$2');
}
