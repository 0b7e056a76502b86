const MAX_LENGTH = 10_000;
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '"': '"', "'": "'" };

const IN_PARENTHESES = /^\(.*\)$/s;
/** A list in brackets, unlike an attribute selector such as `[data-cart]`. */
const LIST = /^\(.*\)$|^\[\s*(['"#.!].*|[\w\s-]*,.*)?\]$/s;
const LIST_OF_LISTS = /^\(.*\)$|^\[\s*\[.*\]$/s;
const ID_WITH_HASH = /^!?#[\w\u0080-\uffff-]+$/;
const BARE_ID = /^(!#?)?[\w\u0080-\uffff-]+$/;

/**
 * Reads a list of selectors or ids: `#a, #b`, `['a', 'b']` or `a b`.
 * Spaces separate only ids, so `.cart .count` and `#cart span` are one selector each.
 */
export function parseList(text: string): string[] {
  const inner = unwrap(unwrap(text, IN_PARENTHESES), LIST);
  return splitAtCommas(inner).flatMap(splitAtSpaces);
}

/** Reads `(['from', 'to'], ...)`. A selector by itself stands for both. */
export function parsePairs(text: string): [from: string, to: string][] {
  const groups = splitAtCommas(unwrap(text, LIST_OF_LISTS));
  return groups.flatMap((group): [string, string][] => {
    const list = parseList(group);
    const [from, to, third] = list;
    if (!from || !LIST.test(group)) return list.map((both) => [both, both]);
    if (third) throw new SyntaxError('must have two selectors in each pair');
    return [[from, to ?? from]];
  });
}

/** Commas inside quotes and brackets belong to their item. Semicolons count as commas. */
export function splitAtCommas(text: string): string[] {
  const items: string[] = [];
  const closers: string[] = [];
  let item = '';
  // A backslash and what it escapes count as one character.
  for (const [character] of text.matchAll(/\\?./gs)) {
    const awaited = closers.at(-1);
    if (!awaited && (character === ',' || character === ';')) {
      items.push(item);
      item = '';
      continue;
    }
    const closer = CLOSERS[character];
    if (character === awaited) closers.pop();
    else if (closer && !isQuote(awaited)) closers.push(closer);
    item += character;
  }
  if (closers.length) throw new SyntaxError(`lacks a closing ${closers.at(-1)}`);
  return withoutBlanks([...items, item]);
}

function splitAtSpaces(item: string): string[] {
  if (isQuote(item[0])) return withoutBlanks(item.split(/^['"]|['"]\s+['"]|['"]$/));
  const words = item.split(/\s+/);
  const areIds = words.every((word) => ID_WITH_HASH.test(word)) || words.every((word) => BARE_ID.test(word));
  return areIds ? words : [item];
}

/** Takes the outer brackets off a text that has the given shape. */
function unwrap(text: string, shape: RegExp): string {
  if (text.length > MAX_LENGTH) throw new SyntaxError(`is longer than ${MAX_LENGTH} characters`);
  const trimmed = text.trim();
  return shape.test(trimmed) ? trimmed.slice(1, -1) : trimmed;
}

function isQuote(character?: string): boolean {
  return character === '"' || character === "'";
}

function withoutBlanks(items: string[]): string[] {
  return items.map((item) => item.trim()).filter(Boolean);
}

export function toList(value: string | string[] = []): string[] {
  return typeof value === 'string' ? parseList(value) : value.map((item) => item.trim());
}
