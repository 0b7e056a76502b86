// Turns results into the tables and the chart of docs/benchmarks.md.
import { readFileSync, writeFileSync } from 'node:fs';
import { format as prettify, resolveConfig } from 'prettier';

export const manualPage = new URL('../docs/benchmarks.md', import.meta.url);

export const median = (values) => values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)];

export const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value)]));

/** Puts Markdown under its name in the manual. */
export async function writeSection(name, markdown) {
  const section = new RegExp(`(<!-- ${name} -->)[^]*?(<!-- end -->)`);
  const text = readFileSync(manualPage, 'utf8').replace(
    section,
    (_, start, end) => `${start}\n\n${markdown}\n\n${end}`,
  );
  writeFileSync(manualPage, await prettify(text, { ...(await resolveConfig(manualPage)), parser: 'markdown' }));
}

/** `rows` maps a label to the value of each column. */
export function table(corner, rows, format = Math.round) {
  const columns = Object.keys(Object.values(rows)[0]);
  const lines = [
    [corner, ...columns],
    ['---', ...columns.map(() => '---:')],
    ...Object.entries(rows).map(([label, values]) => [label, ...columns.map((column) => format(values[column]))]),
  ];
  return lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n');
}

/** The median of the rounds' ratios, and their lowest and highest. */
export function spread(ours, theirs) {
  const ratios = ours.map((time, round) => time / theirs[round]);
  const [middle, lowest, highest] = [median(ratios), Math.min(...ratios), Math.max(...ratios)].map((n) => n.toFixed(2));
  return `${middle}, ${lowest}–${highest}`;
}

/** As `table`, for the time of each round. The first column is ours, and each other says what share of it ours is. */
export function comparison(corner, rows) {
  const cellsOf = (row) => {
    const [ours] = Object.values(row);
    return mapValues(
      row,
      (times) => `${Math.round(median(times))}${times === ours ? '' : ` (${spread(ours, times)})`}`,
    );
  };
  return table(corner, mapValues(rows, cellsOf), String);
}

const BAR = 18;
const LABEL_WIDTH = 114;
/** The longest bar's share of the width, which leaves room for its figure on a phone. */
const BAR_PERCENT = 38;

/** A group of bars for each row. Each group has its own scale. Only the bars shrink with the chart's width. */
export function chart(title, rows) {
  let y = 24;
  const parts = [`<text x="6" y="${y}">${title}</text>`];
  for (const [label, values] of Object.entries(rows)) {
    parts.push(`<text x="6" y="${(y += 28)}" font-weight="600">${label}</text>`);
    const scale = BAR_PERCENT / Math.max(...Object.values(values));
    for (const [name, value] of Object.entries(values)) {
      const width = `${(value * scale).toFixed(1)}%`;
      const colour = name === 'spx-runtime' ? '#0b7a66' : '#b6bec6';
      y += BAR;
      parts.push(
        `<text x="${LABEL_WIDTH - 6}" y="${y}" text-anchor="end">${name}</text>`,
        `<rect x="${LABEL_WIDTH}" y="${y - 11}" width="${width}" height="13" rx="2" fill="${colour}"/>`,
        `<text x="${width}" dx="${LABEL_WIDTH + 4}" y="${y}">${Math.round(value)} ms</text>`,
      );
    }
  }
  return `<svg xmlns="http://www.w3.org/2000/svg" width="100%" height="${y + 16}" role="img" font-family="sans-serif" font-size="12" fill="#1c2328">
<title>${title}</title><rect width="100%" height="100%" rx="8" fill="#fff"/>
${parts.join('\n')}
</svg>\n`;
}
