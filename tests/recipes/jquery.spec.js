import { expect, layout, redirect, test } from '../support/index.js';
import { builtAt, codeUnder, installed } from './support/recipe.js';
import { testVersion } from './support/version.js';

const code = (heading) => codeUnder('jquery', heading);
const [head, start] = code('Start the library');
const sections = ['Run code on each page', 'Submit a form from code', 'Ajax requests that change data'];

const main = `
  <button class="question">Why?</button><p class="answer" style="display: none">Because.</p>
  <p class="notice"><a class="dismiss" href="/dismissed">Dismiss</a></p>
  <form method="post" action="/size"><select class="auto-submit" name="size"><option>S<option>L</select></form>`;
const pageWith = (title) => layout({ title, head, main, menu: '<a id="b" href="/b">B</a>' });

testVersion('jquery', 'jQuery', 'jquery');

test.beforeEach(async ({ site, tab }) => {
  site.boot(false).serve({
    '/jquery.min.js': installed('jquery/dist/jquery.min.js'),
    ...builtAt('/spx'),
    '/site.js': [start, ...sections.flatMap(code)].join('\n'),
    '/a': pageWith('A'),
    '/b': pageWith('B'),
    'POST /size': redirect('/a', 303),
    'POST /rename': { status: 204 },
  });
  await tab.open('/a');
});

test.afterEach(({ tab }) => expect(tab).toHaveStayed());

test('a handler is bound once on the first page, on the next, and after Back', async ({ tab, page }) => {
  for (const arrive of [() => {}, () => tab.click('#b'), () => tab.back()]) {
    await arrive();
    await expect(page.locator('.answer')).toBeHidden();
    await tab.click('.question');
    await expect(page.locator('.answer')).toBeVisible();
  }
});

test('a delegated handler that returns false keeps its link from being followed', async ({ tab }) => {
  await tab.click('#b');
  await tab.click('.dismiss');
  expect(await tab.text('.notice')).toBeNull();
  expect(await tab.view()).toMatchObject({ url: '/b', title: 'B' });
});

test('requestSubmit sends a form once', async ({ site, tab }) => {
  await tab.click('#b');
  await tab.select('[name=size]', 'L');
  expect(await tab.view()).toMatchObject({ url: '/a' });
  expect(site.hits('POST /size').map(({ body }) => body)).toEqual(['size=L']);
});

test('after $.post, Back shows the changed page', async ({ site, tab }) => {
  await tab.click('#b');
  site.serve({ '/a': pageWith('Renamed') });
  await tab.run(() => window.$.post('/rename'));
  await tab.back();
  expect(await tab.view()).toMatchObject({ url: '/a', title: 'Renamed' });
});
