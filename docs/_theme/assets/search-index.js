import spx from 'spx-runtime';

const FILLER = new Set(['a', 'an', 'can', 'do', 'does', 'how', 'i', 'is', 'it', 'my', 'the', 'to']);

const wordsOf = (text) => text.match(/\w+(-\w+)*/g) ?? [];
/** `spx-target` and `logLevel` are found whole, and by either half. */
const withParts = (word) => [...new Set([word, ...word.split(/-|(?<=[a-z])(?=[A-Z])/)])];
const stemOf = (word) => word.replace(/(?<=\w{4})(ation|ing|ed|(?<!s)s)$/, '');

const TYPOS = { fuzzy: 0.3, maxFuzzy: 2, prefix: false, processTerm: (word) => word };

/** Resolves to a function that gives the records for a query, the best first. */
export async function loadIndex() {
  const [{ default: MiniSearch }, records] = await Promise.all([import('./minisearch.js'), spx.http('/search.json')]);
  const index = new MiniSearch({
    fields: ['heading', 'keywords', 'place', 'text'],
    storeFields: ['heading', 'place', 'text'],
    tokenize: (text) => wordsOf(text).flatMap(withParts),
    searchOptions: {
      tokenize: (query) => wordsOf(query.toLowerCase()).filter((word) => !FILLER.has(word)),
      processTerm: stemOf,
      prefix: true,
      combineWith: 'AND',
      boost: { heading: 4, keywords: 6 },
      boostDocument: weightOf,
    },
  });
  index.addAll(records);

  return (typed) => {
    const query = typed.replace(/\w+/g, (word) => corrected(word, index));
    const named = rowsNamed(query, records);
    const withAll = index.search(query);
    const found = withAll.length ? withAll : index.search(query, { combineWith: 'OR' });
    return [...named, ...found.filter(({ id }) => !named.some((row) => row.id === id))];
  };
}

/** A word that the manual lacks gives way to the most common one that is spelt nearly so. */
function corrected(word, index) {
  if (index.search(word).length) return word;
  const near = index.search(word, TYPOS).flatMap(({ terms }) => terms);
  const countOf = (term) => near.filter((each) => each === term).length;
  return [...new Set(near)].sort((a, b) => countOf(b) - countOf(a))[0] ?? word;
}

function weightOf(id) {
  const isAside = /^\/(moving|benchmarks|architecture|reference\/compat)\//.test(id);
  // A row is short, so it would outrank the section that explains the subject.
  const ofPart = id.includes('#row-') ? 0.4 : 1;
  return (isAside ? 0.5 : 1) * (id.includes('#') ? ofPart : 1.5);
}

/** The rows that define this name, and then those whose name ends in it, as `spx.visit` ends in `visit`. */
function rowsNamed(query, records) {
  const wanted = query.toLowerCase().split(/[(=]/)[0].replaceAll(' ', '');
  if (!wanted) return [];
  const rowsWith = (matches) => records.filter(({ names }) => names?.some((name) => matches(name.toLowerCase())));
  return [...new Set([...rowsWith((name) => name === wanted), ...rowsWith((name) => name.endsWith(`.${wanted}`))])];
}
