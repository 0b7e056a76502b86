// A table row that starts with code defines a name, such as an option. It gets an id, so that the search can lead to it.
import Slugger from 'github-slugger';

/** Gives each such row an id, and notes the names in its first cell in the token's `meta`. */
export function nameRows(tokens) {
  const slugger = new Slugger();
  let firstLabel;
  tokens.forEach((token, i) => {
    if (token.type !== 'tr_open') return;
    const [cell, { content, children }] = tokens.slice(i + 1, i + 3);
    if (cell.type === 'th_open') firstLabel = content;
    if (cell.type !== 'td_open' || !content.startsWith('`')) return;

    const names = children.filter(({ type }) => type === 'code_inline').map((code) => code.content.split(/[(= ]/)[0]);
    token.attrSet('id', slugger.slug(`row-${names[0].replace(/\W+/g, '-')}`));
    if (firstLabel === 'Event') names.push(`spx:${names[0]}`);
    token.meta = { names };
  });
}
