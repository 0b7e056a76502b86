// Builds with fewer features: `createSpx`, and a feature of one's own.
import { readFileSync } from 'node:fs';
import { expect, layout, test } from '../../support/index.js';

const menu = '<a id="to-a" href="/a">A</a> <a id="to-b" href="/b">B</a>';
const pages = (a = 'Ay', b = 'Bee') => ({
  '/a': layout({ title: 'A', menu, main: a }),
  '/b': layout({ title: 'B', menu, main: b }),
});

/** Starts a build of its own. `features` is code that may use `core`. */
const bootWith = (features, options = {}, before = '') => `import * as core from '/_spx/core.js';
  ${before}
  core.createSpx([${features}])(${JSON.stringify({ fragments: ['main'], ...options })});`;

test('the kernel alone follows links and Back, and runs scripts', async ({ site, tab }) => {
  site.serve(pages('Ay', 'Bee<script>window.ran = true</script>')).boot(bootWith(''));
  await tab.open('/a');
  await tab.click('#to-b');
  expect(await tab.view()).toMatchObject({ url: '/b', title: 'B', text: 'Bee' });
  expect(await tab.evaluate(() => window.ran)).toBe(true);
  await tab.back();
  expect(await tab.view()).toMatchObject({ url: '/a', text: 'Ay' });
  expect(tab).toHaveStayed();
  expect(tab.warnings).toEqual([]);
});

test('an option or a directive of a missing feature gets one message that names the import', async ({ site, tab }) => {
  const more = '<a href="/b" spx-append="#main">More</a> <a href="/b" spx-prepend="#main">Less</a>';
  site.serve(pages(more, more)).boot(bootWith('core.prefetch', { forms: 'all', progress: false, cache: 'stale' }));
  await tab.open('/a');
  await tab.click('#to-b');
  expect(tab.warnings).toEqual([
    expect.stringMatching(/option "forms" .* import \{ forms \} from 'spx-runtime\/core'/),
    expect.stringMatching(/'stale'.* import \{ update \}/),
    expect.stringMatching(/spx-append .* import \{ append \}/),
  ]);
  expect(tab).toHaveStayed();
});

test('a method or a visit option of a missing feature throws, and sends nothing', async ({ site, tab }) => {
  site.serve(pages()).boot(bootWith(''));
  await tab.open('/a');
  await expect(tab.evaluate(() => window.spx.reload())).rejects.toThrow(/spx\.reload .* \{ update \}/);
  await expect(tab.evaluate(() => window.spx.visit('/b', { method: 'POST' }))).rejects.toThrow(/"method".*\{ forms \}/);
  await expect(tab.evaluate(() => window.spx.Component({}))).rejects.toThrow(/\{ components \}/);
  expect(site.log.filter((line) => line.endsWith('/b'))).toEqual([]);
});

test('without csp, a page that has a policy is left to the browser', async ({ site, tab }) => {
  const body = layout({ title: 'B', main: 'Bee<script>window.ran = true</script>' });
  const headers = { 'content-security-policy': "script-src 'self'" };
  site.serve({ ...pages(), '/b': { headers, body } }).boot(bootWith(''));
  await tab.open('/a');
  await tab.click('#to-b');
  expect(tab.fullLoads).toBe(1);
  expect(await tab.evaluate(() => window.ran ?? false)).toBe(false);
});

test('a build with a few features prefetches, mounts components, and leaves forms to the browser', async ({
  site,
  tab,
}) => {
  const b = '<p spx-component="hello"></p><form method="post" action="/a"><button>Go</button></form>';
  site.serve(pages('Ay', b)).boot(`import { components, createSpx, prefetch } from '/_spx/core.js';
    const lite = createSpx([components, prefetch]);
    class Hello extends lite.Component({ name: 'hello' }) { onmount() { this.view.textContent = 'Hi'; } }
    lite({ fragments: ['main'], hover: true, components: [Hello] });`);
  await tab.open('/a');
  await tab.hover('#to-b');
  await expect.poll(() => site.hits('GET /b').length).toBe(1);
  await tab.click('#to-b');
  expect([await tab.text('p'), site.hits('GET /b').length]).toEqual(['Hi', 1]);
  expect(tab).toHaveStayed();
  await tab.click('button');
  expect([tab.fullLoads, site.hits('POST /a').length]).toEqual([1, 1]);
});

test('the feature that the architecture page shows works as written', async ({ site, tab }) => {
  const manual = readFileSync(new URL('../../../docs/architecture.md', import.meta.url), 'utf8');
  const [, example] = /```js\n(export const openDetails[^]+?)```/.exec(manual);
  const details = ['one', 'two'].map((id) => `<details id="${id}" class="faq"><summary>${id}</summary></details>`);
  site.serve(pages(details.join(''))).boot(bootWith('openDetails', { detailsSelector: '.faq' }, example));
  await tab.open('/a');
  await tab.click('#two summary');
  await tab.click('#to-b');
  await tab.back();
  expect(await tab.evaluate(() => [...document.querySelectorAll('[open]')].map(({ id }) => id))).toEqual(['two']);
  expect(tab).toHaveStayed();
});
