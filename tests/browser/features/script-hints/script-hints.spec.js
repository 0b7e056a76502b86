import { expect, layout, test } from '../../../support/index.js';

const menu = '<a id="to-b" href="/b">B</a> <a id="to-c" href="/c">C</a>';
const READY = `document.addEventListener('DOMContentLoaded', () => {});`;

/** The warnings after two visits, on a site whose pages are made of `parts(name)`. */
async function warningsOf({ site, tab }, parts, code = '') {
  site.serve({ '/app.js': code, '*': ({ path }) => layout({ menu, ...parts(path) }) });
  await tab.open('/a');
  await tab.click('#to-b');
  await tab.click('#to-c');
  expect(tab).toHaveStayed();
  return tab.warnings;
}

const warned = [
  [
    'an inline ready handler',
    () => ({ main: `<script>${READY}</script>` }),
    /Listen for spx:page-load, or use the drop-in/,
  ],
  [
    'a ready handler in a file @not-webkit',
    () => ({ head: '<script src="/app.js"></script>' }),
    /app\.js.*spx:page-load/,
  ],
  ['a new script outside the fragments', (path) => ({ after: `<script>'${path}'</script>` }), /Mark it spx-track/],
  [
    'an embed that ran before',
    (path) => ({ main: `<script src="/embed.js" data-id="${path}"></script>` }),
    /Mark it spx-eval/,
  ],
];
// WebKit cannot be asked for a file from its cache alone.
for (const [what, parts, message] of warned) {
  test(`warns once of ${what}`, async ({ site, tab }) => {
    site.serve({ '/embed.js': '' });
    await warningsOf({ site, tab }, parts, READY);
    await expect.poll(() => tab.warnings).toEqual([expect.stringMatching(message)]);
  });
}

test('says nothing of scripts that work, or that are marked to run once', async ({ site, tab }) => {
  const parts = () => ({
    head: '<script src="/app.js" spx-eval="false"></script>',
    main: `<script>if (document.readyState === 'loading') { ${READY} } new Image().addEventListener('load', () => {})</script>`,
    after: '<script>0</script>',
  });
  expect(await warningsOf({ site, tab }, parts, READY)).toEqual([]);
});
