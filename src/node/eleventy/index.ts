// The entry `spx-runtime/eleventy`.
import { fileURLToPath } from 'node:url';
import { parse } from 'parse5';
import { MarkupRules } from '../../mistakes/rules';
import { isBarePiece } from '../../shared/html';
import type { EleventyConfig } from './config';
import { allowEvents, isMarkdownIt } from './markdown';
import { mistakesIn } from './mistakes';
import { readOptions, type EleventyOptions } from './options';
import { errorFor } from './report';
import { withDropIn, withModule } from './tag';

export type { EleventyOptions };

/** The development folder also has the files for bundlers. */
const BROWSER_FILES = ['spx*.js', '*.min.js', '*.css', 'LICENSES.txt'];

/** Copies the browser's files, adds the tag to each page, and fails the build on a mistake in a directive. */
export default function spx(config: EleventyConfig, given: EleventyOptions = {}): void {
  const { script, options, folder, schema, directives } = readOptions(given);
  const rules = new MarkupRules(schema, directives);
  const isServing = process.env.ELEVENTY_RUN_MODE === 'serve';
  const files = fileURLToPath(new URL(isServing ? 'development' : 'browser', import.meta.url));
  const withPathPrefix = (address: string): string => config.getFilter('url')(address);

  config.addPassthroughCopy({ [files]: folder }, { filter: BROWSER_FILES });
  config.amendLibrary('md', (library) => isMarkdownIt(library) && allowEvents(library, schema));
  config.addTransform('spx-runtime', function (html) {
    const { inputPath, outputPath } = this.page;
    if (!outputPath || !/\.html?$/i.test(outputPath)) return html;
    const text = String(html);
    const tree = parse(text, { sourceCodeLocationInfo: true });
    const mistakes = mistakesIn(tree, text, rules);
    if (mistakes.length) throw errorFor(mistakes, { inputPath, outputPath }, config.directories);
    // A piece for a frame or a message goes into a page that has the tag.
    if (isBarePiece(text)) return html;
    const page = { text, tree, folder: withPathPrefix(folder) };
    return script ? withModule(page, withPathPrefix(script)) : withDropIn(page, options);
  });
}
