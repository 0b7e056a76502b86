import { expect, layout, test } from '../support/index.js';
import { codeUnder } from './support/recipe.js';

async function visitAndReturn(site, tab, head) {
  const pageWith = (title) => layout({ title, head, menu: '<a href="/b">B</a>' });
  site.serve({ '/a': pageWith('A'), '/b': pageWith('B'), 'POST /views': { status: 204 } });
  await tab.open('/a');
  await tab.click('a');
  await tab.run(() => window.spx.hydrate(location.href, '#main').then(() => {}));
  await tab.back();
  expect(tab).toHaveStayed();
}

test('each page is counted once, with its referrer', async ({ site, tab }) => {
  await visitAndReturn(site, tab, codeUnder('analytics', 'Analytics')[0]);
  const [a, b] = [site.url('/a'), site.url('/b')];
  await expect
    .poll(() => site.hits('POST /views').map(({ body }) => JSON.parse(body)))
    .toEqual([
      { url: a, title: 'A', referrer: '' },
      { url: b, title: 'B', referrer: a },
      { url: a, title: 'A', referrer: b },
    ]);
});

test('the data layer gets one event for each page', async ({ site, tab }) => {
  await visitAndReturn(
    site,
    tab,
    `<script>dataLayer = []; ${codeUnder('analytics', 'With a hosted tracker')[0]}</script>`,
  );
  expect(await tab.evaluate(() => window.dataLayer)).toEqual(Array(3).fill({ event: 'spx_page_view' }));
});
