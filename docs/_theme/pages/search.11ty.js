// What the search reads: one record for each section of each page, and one for each row that defines a name.
import { KEYWORDS } from '../keywords.js';
import { outlineOf } from '../markdown.js';

export const data = { permalink: '/search.json', layout: false, eleventyExcludeFromCollections: true };

export function render({ collections }) {
  const groups = new Map(collections.navigation.flatMap(({ title, pages }) => pages.map(({ url }) => [url, title])));
  // Rows of the same name are listed in the order of their records: the reference first, as the menu has it.
  const reference = [...groups.keys()].filter((url) => url.startsWith('/reference/'));
  const rank = ({ url }) => [...reference, url].indexOf(url);
  const pages = collections.all.toSorted((a, b) => rank(a) - rank(b));
  const records = pages.flatMap((page) => recordsOf(page, groups.get(page.url)));
  return JSON.stringify(records.map((record) => ({ ...record, keywords: KEYWORDS[record.id] })));
}

function recordsOf({ url, rawInput, inputPath }, group) {
  const { title, sections } = outlineOf(rawInput, inputPath);
  const trail = (...steps) => steps.filter(Boolean).join(' › ');
  return sections.flatMap(({ id, heading, text, rows }) => [
    { id: id ? `${url}#${id}` : url, place: trail(group, id && title), heading, text },
    ...rows.map((row) => ({ ...row, id: `${url}#${row.id}`, place: trail(group, title, id && heading) })),
  ]);
}
