import spx from 'spx-runtime';

const wordsOf = (text) => text.match(/\w+(-\w+)*/g) ?? [];

/** Resolves to a function that gives the records for a query, the best first. */
export async function loadIndex() {
  const [{ default: MiniSearch }, records] = await Promise.all([import('./minisearch.js'), spx.http('/search.json')]);
  const index = new MiniSearch({
    fields: ['heading', 'place', 'text'],
    storeFields: ['heading', 'place', 'text'],
    // `spx-target` is found whole, and by either half.
    tokenize: (text) => wordsOf(text).flatMap((word) => [...new Set([word, ...word.split('-')])]),
    searchOptions: {
      tokenize: wordsOf,
      prefix: true,
      fuzzy: 0.1,
      combineWith: 'AND',
      boost: { heading: 4 },
      // A row is short, so without this it would outrank the section that explains the subject.
      boostDocument: (id) => (id.startsWith('/moving/') ? 0.5 : 1) * (id.includes('#row-') ? 0.4 : 1),
    },
  });
  index.addAll(records);

  return (query) => {
    const named = rowsNamed(query, records);
    const others = index.search(query).filter(({ id }) => !named.some((row) => row.id === id));
    return [...named, ...others];
  };
}

/** The rows that define this name, and then those whose name ends in it, as `spx.visit` ends in `visit`. */
function rowsNamed(query, records) {
  const wanted = query.toLowerCase().split(/[(=]/)[0].trim();
  if (!wanted) return [];
  const rowsWith = (matches) => records.filter(({ names }) => names?.some((name) => matches(name.toLowerCase())));
  return [...new Set([...rowsWith((name) => name === wanted), ...rowsWith((name) => name.endsWith(`.${wanted}`))])];
}
