// Shared by all cases. Eleventy runs in the folder of one.
export default function (config) {
  config.addGlobalData('layout', 'page.njk');
  config.addPassthroughCopy('site/assets');
  config.addPassthroughCopy({ '../../../dist/browser': '.' });
  return { dir: { input: 'site' }, htmlTemplateEngine: 'njk', markdownTemplateEngine: 'njk' };
}
