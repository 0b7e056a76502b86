import type { Item } from './protocol';

/** What is likely to be the same on each load, even of an element with a random id. */
export function kindOf({ tag, attributes }: Item): string {
  return [tag, attributes.class?.split(' ')[0], attributes.rel, attributes.property].join(' ');
}

/** Ways to know an element again, the surest first. */
const SIGNS: ((item: Item) => string | undefined)[] = [
  ({ tag, attributes }) => attributes.id && `${tag} ${attributes.id}`,
  ({ tag, attributes, excerpt }) => JSON.stringify([tag, attributes, excerpt]),
  ({ tag, attributes: { name, href, src }, excerpt }) => JSON.stringify([tag, name, href, src, excerpt]),
  ({ tag, attributes }) =>
    JSON.stringify([tag, attributes.name, attributes.class, attributes.rel, attributes.property]),
  (item) => (item.tag === 'meta' ? undefined : kindOf(item)),
  ({ tag }) => (tag === 'meta' || tag === 'link' ? undefined : tag),
];

/** For each of the expected elements that has a counterpart among the actual ones, that counterpart. */
export function pairUp(expected: Item[], actual: Item[]): Map<Item, Item> {
  const pairs = new Map<Item, Item>();
  const free = new Set(actual);
  for (const signOf of SIGNS) {
    if (free.size === 0) break;
    const bySign = new Map<string | undefined, Item[]>();
    for (const item of [...free].reverse()) {
      const sign = signOf(item);
      const alike = bySign.get(sign) ?? [];
      alike.push(item);
      if (sign) bySign.set(sign, alike);
    }
    for (const item of expected.filter((each) => !pairs.has(each))) {
      const match = bySign.get(signOf(item))?.pop();
      if (!match) continue;
      pairs.set(item, match);
      free.delete(match);
    }
  }
  return pairs;
}
