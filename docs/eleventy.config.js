// The manual as an Eleventy site. Its pages are plain Markdown, and all the rest is in _theme/.
import { fileURLToPath } from 'node:url';
import spx from 'spx-runtime/eleventy';
import { outlineOf, renderPage } from './_theme/markdown.js';
import { navigationOf } from './_theme/navigation.js';

export default function (config) {
  config.addPlugin(spx, { script: '/assets/manual.js', folder: '/dist/' });
  config.setLibrary('md', { render: (source, { page }) => renderPage(source, page.inputPath) });
  config.addGlobalData('layout', 'page.njk');
  config.addFilter('outline', ({ rawInput, inputPath }) => outlineOf(rawInput, inputPath));
  config.addCollection('navigation', (pages) => navigationOf(pages.getFilteredByGlob('**/*.md')));
  config.addPassthroughCopy({
    '_theme/assets': 'assets',
    [fileURLToPath(import.meta.resolve('minisearch'))]: 'assets/minisearch.js',
  });
  for (const folder of ['', '[!_]*/']) config.addPassthroughCopy(`${folder}*.{svg,png,jpg,webp}`);
  return {
    dir: { layouts: '_theme/layouts' },
    templateFormats: ['md', 'njk', '11ty.js'],
    markdownTemplateEngine: false,
  };
}
