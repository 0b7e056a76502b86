const MAX_LENGTH = 10_000;
const CLOSERS: Record<string, string> = { '(': ')', '[': ']', '"': '"', "'": "'" };

/**
 * Reads a list of selectors or ids: `#a, #b`, `['a', 'b']` or `a b`.
 * Spaces separate only ids, so `.cart .count` and `#cart span` are one selector each.
 */
export function parseList(text: string): string[] {
  return splitAtCommas(unwrap(unwrap(text, /^\(.*\)$/s))).flatMap((item) => {
    if (/^['"]/.test(item)) return item.split(/^['"]|['"]\s+['"]|['"]$/).flatMap((each) => each.trim() || []);
    const words = item.split(/\s+/);
    const areIds = [/^!?#[\w\u0080-\uffff-]+$/, /^(!#?)?[\w\u0080-\uffff-]+$/].some((id) =>
      words.every((word) => id.test(word)),
    );
    return areIds ? words : item;
  });
}

/** Reads `(['from', 'to'], ...)`. A selector by itself stands for both. */
export function parsePairs(text: string): [from: string, to: string][] {
  const groups = splitAtCommas(unwrap(text, /^\(.*\)$|^\[\s*\[.*\]$/s));
  return groups.flatMap((group): [string, string][] => {
    const list = parseList(group);
    const [from, to = from, third] = list;
    if (!from || unwrap(group) === group) return list.map((both) => [both, both]);
    if (third) throw new SyntaxError('must have two selectors in each pair');
    return [[from, to!]];
  });
}

/** Takes the brackets off a list, but not off an attribute selector such as `[data-cart]`. */
function unwrap(text: string, wrapped = /^\(.*\)$|^\[\s*(['"#.!].*|[\w\s-]*,.*)?\]$/s): string {
  if (text.length > MAX_LENGTH) throw new SyntaxError(`is longer than ${MAX_LENGTH} characters`);
  const trimmed = text.trim();
  return wrapped.test(trimmed) ? trimmed.slice(1, -1) : trimmed;
}

/** Commas inside quotes and brackets belong to their item. Semicolons count as commas. */
export function splitAtCommas(text: string): string[] {
  const items: string[] = [];
  const open: string[] = [];
  let item = '';
  for (const [character] of text.matchAll(/\\?./gs)) {
    const closer = open.at(-1);
    if (character === closer) open.pop();
    else if (closer !== '"' && closer !== "'" && CLOSERS[character]) open.push(CLOSERS[character]);
    else if (!closer && ',;'.includes(character)) {
      items.push(item);
      item = '';
      continue;
    }
    item += character;
  }
  if (open.length) throw new SyntaxError(`lacks a closing ${open.pop()}`);
  return [...items, item].map((each) => each.trim()).filter(Boolean);
}
