import { expect, layout, redirect, test } from '../support/index.js';
import { bundled, codeUnder } from './support/recipe.js';
import { testVersion } from './support/version.js';

const [start] = codeUnder('alpine', 'Start the library');
const [counters] = codeUnder('alpine', 'Keep state between pages');
const [sizeForm, nameField] = codeUnder('alpine', 'Forms');

const head = '<script type="module" src="/main.js"></script>';
const menu = '<a id="b" href="/b">B</a> <a id="forms" href="/forms">Forms</a>';
const counterPage = (title) => `<!doctype html><title>${title}</title>${head}<nav>${menu}</nav>${counters}`;
const cancelled = '<form method="post" x-data @submit.prevent="$el.id = \'heard\'"><button id="go">Go</button></form>';

testVersion('alpine', 'Alpine', 'alpinejs');

test.beforeEach(async ({ site, tab }) => {
  site.boot(false).serve({
    '/main.js': await bundled(start),
    '/a': counterPage('A'),
    '/b': counterPage('B'),
    '/forms': layout({ head, main: sizeForm + nameField + cancelled }),
    'POST /size': redirect('/b', 303),
  });
  await tab.open('/a');
});

test.afterEach(({ tab }) => expect(tab).toHaveStayed());

test('a component starts afresh inside a fragment, and keeps its state outside', async ({ tab, page }) => {
  const counts = page.locator('#kept, #fresh');
  await tab.click('#kept');
  await tab.click('#fresh');
  await expect(counts).toHaveText(['1', '1']);
  await tab.click('#b');
  await expect(counts).toHaveText(['1', '0']);
  await tab.click('#fresh');
  await expect(counts).toHaveText(['1', '1']);
  await tab.back();
  await expect(counts).toHaveText(['1', '0']);
});

test('requestSubmit sends a form once, and @submit.prevent sends none', async ({ site, tab, page }) => {
  await tab.click('#forms');
  await tab.click('#go');
  await expect(page.locator('#heard')).toHaveCount(1);
  await tab.select('[name=size]', 'L');
  await expect(page).toHaveTitle('B');
  expect(site.requests.filter(({ method }) => method === 'POST').map(({ body }) => body)).toEqual(['size=L']);
});

test('Back restores a field with x-model, and its state', async ({ tab, page }) => {
  await tab.click('#forms');
  await tab.type('[name=name]', 'Ada');
  await tab.click('#b');
  await tab.back();
  await expect(page.locator('[name=name]')).toHaveValue('Ada');
  await expect(page.locator('output')).toHaveText('Ada');
});
