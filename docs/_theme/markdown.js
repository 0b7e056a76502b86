// Turns a page of plain Markdown into HTML for the site.
import { slug } from 'github-slugger';
import highlighter from 'highlight.js';
import MarkdownIt from 'markdown-it';
import anchor from 'markdown-it-anchor';
import { siteAddress } from './links.js';
import { nameRows } from './rows.js';

/** A table with a cell longer than this is prose, and shows as a list on a phone. */
const SHORT_CELL = 40;
/** Code up to this length is never broken across lines. */
const SHORT_CODE = 24;

const markdown = new MarkdownIt({ html: true }).use(anchor, {
  level: 2,
  // GitHub's slugs, so that a link to a heading works in the repository too.
  slugify: (text) => slug(text),
  permalink: anchor.permalink.headerLink(),
  tabIndex: false,
});
export const { escapeHtml } = markdown.utils;

markdown.core.ruler.before('anchor', 'site', ({ tokens, env }) => {
  const inline = tokens.flatMap(({ children }) => children ?? []);
  rewriteLinks(inline, env.inputPath);
  for (const token of inline) {
    if (token.type === 'code_inline' && token.content.length <= SHORT_CODE) token.attrSet('class', 'short');
  }
  labelCells(tokens);
  nameRows(tokens);
});

/** A fence marked `html live` or `js live` is shown, and also runs. */
markdown.renderer.rules.fence = (tokens, index) => {
  const { info, content } = tokens[index];
  const [language, mode] = info.trim().split(/\s+/);
  const code = highlighter.getLanguage(language)
    ? highlighter.highlight(content, { language }).value
    : escapeHtml(content);
  const listing = `<pre tabindex="0"><code>${code}</code></pre>\n`;
  if (mode !== 'live') return listing;
  if (language === 'html') return `<div class="live">${content}</div>\n${listing}`;
  return `${listing}<script type="module" spx-eval="false">${content}</script>\n`;
};

export function renderPage(source, inputPath) {
  return markdown.render(source, { inputPath });
}

/**
 * The page's title, and its text cut at each heading. The first section is the one under the title. A row that defines
 * a name is among its section's `rows`, and not in its `text`.
 */
export function outlineOf(source, inputPath) {
  const tokens = markdown.parse(source, { inputPath });
  if (tokens[0]?.tag !== 'h1') throw new Error(`${inputPath} must start with a "# Title".`);
  const sections = [];
  let row;
  tokens.forEach((token, i) => {
    if (token.type === 'heading_open') {
      sections.push({ id: token.attrGet('id'), tag: token.tag, heading: textOf(tokens[i + 1]), text: '', rows: [] });
    } else if (token.type === 'tr_open' && token.meta) {
      row = { id: token.attrGet('id'), names: token.meta.names, heading: textOf(tokens[i + 2]), text: '' };
      sections.at(-1).rows.push(row);
    } else if (token.type === 'tr_close') {
      row = undefined;
    } else if (token.type === 'inline' && !isHeading(tokens, i)) {
      if (row) row.text = [row.text, textOf(token)].filter(Boolean).join(' · ');
      else sections.at(-1).text += `${textOf(token)} `;
    }
  });
  return { title: sections[0].heading, sections };
}

/** Whether this text heads a section, or a row that defines a name. */
function isHeading(tokens, i) {
  return tokens[i - 1].type === 'heading_open' || Boolean(tokens[i - 2]?.meta?.names);
}

function textOf({ children }) {
  return children.map(({ type, content }) => (type === 'softbreak' ? ' ' : content)).join('');
}

function rewriteLinks(tokens, inputPath) {
  tokens.forEach((token, i) => {
    const attribute = { link_open: 'href', image: 'src' }[token.type];
    if (!attribute) return;
    const written = token.attrGet(attribute);
    const address = siteAddress(written, inputPath);
    if (address) return token.attrSet(attribute, address);
    if (token.type === 'image') throw new Error(`${inputPath} shows ${written}, which is outside docs/.`);
    // The site has no page for a file of the repository, so the link becomes its name.
    token.tag = tokens.slice(i).find(({ type }) => type === 'link_close').tag = 'span';
    token.attrs = [['title', `${written.replace(/^(\.\.\/)+/, '')} in the repository`]];
  });
}

function labelCells(tokens) {
  let table, labels, column;
  tokens.forEach((token, i) => {
    if (token.type === 'table_open') {
      [table, labels] = [token, []];
      table.attrSet('tabindex', '0');
    } else if (token.type === 'tr_open') column = 0;
    else if (token.type === 'th_open') labels.push(textOf(tokens[i + 1]));
    else if (token.type === 'td_open') {
      token.attrSet('data-label', labels[column++]);
      if (textOf(tokens[i + 1]).length > SHORT_CELL) table.attrSet('class', 'prose');
    }
  });
}
