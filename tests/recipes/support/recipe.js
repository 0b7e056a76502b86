// Reads the code out of a page of docs/recipes, so that the tests run what the reader sees.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import MarkdownIt from 'markdown-it';
import { root } from '../../../scripts/install.js';

const NOT_RUN = 'has not been run';

export const textOf = (page) => readFileSync(join(root, 'docs/recipes', `${page}.md`), 'utf8');

/** The files of dist/browser, by their paths in a copy at `folder`. */
export function builtAt(folder) {
  const from = join(root, 'dist/browser');
  return Object.fromEntries(readdirSync(from).map((name) => [`${folder}/${name}`, readFileSync(join(from, name))]));
}

export const installed = (path) => readFileSync(join(root, 'node_modules', path));

function sectionsOf(page) {
  const sections = [];
  const tokens = new MarkdownIt().parse(textOf(page), {});
  for (const [index, { type, content }] of tokens.entries()) {
    if (type === 'heading_open') sections.push({ heading: tokens[index + 1].content, prose: '', blocks: [] });
    if (type === 'inline') sections.at(-1).prose += ` ${content.replaceAll('\n', ' ')}`;
    if (type === 'fence') sections.at(-1).blocks.push(content);
  }
  return sections;
}

/** The code blocks under a heading, in order. */
export function codeUnder(page, heading) {
  const blocks = sectionsOf(page).find((section) => section.heading === heading)?.blocks;
  if (!blocks?.length) throw new Error(`${page}.md has no code under "${heading}".`);
  return blocks;
}

/** The page's code by path. Each block names its file in its first line, unless its section says that it is untried. */
export function filesOf(page) {
  const blocks = sectionsOf(page).flatMap(({ prose, blocks }) => (prose.includes(NOT_RUN) ? [] : blocks));
  return Object.fromEntries(
    blocks.map((code) => {
      const path = /^(?:<\?php )?(?:\/\/|#|<%#|\{#|<!--) ([\w/.-]+\.\w+)\s/.exec(code)?.[1];
      if (!path) throw new Error(`A block of ${page}.md names no file, and does not say that it ${NOT_RUN}:\n${code}`);
      return [path, code];
    }),
  );
}

/** What a bundler makes of a module that imports this package and those that it has installed. */
export async function bundled(contents) {
  const options = { bundle: true, write: false, logLevel: 'error' };
  const { outputFiles } = await build({ ...options, stdin: { contents, resolveDir: root } });
  return outputFiles[0].text;
}
