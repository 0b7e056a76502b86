import { expect, layout, redirect, test } from '../support/index.js';
import { builtAt, codeUnder, installed } from './support/recipe.js';
import { testVersion } from './support/version.js';

const code = (heading) => codeUnder('bootstrap', heading);
const [head, start] = code('Start the library');
const script = [start, ...['Close modals', 'Tooltips and popovers', 'Carousels'].flatMap(code)].join('\n');

const widgets = `
  <div class="dropdown">
    <button id="drop" data-bs-toggle="dropdown">Menu</button>
    <div class="dropdown-menu"><a id="item" class="dropdown-item" href="/b">B</a></div>
  </div>
  <button id="open-modal" data-bs-toggle="modal" data-bs-target="#modal">Modal</button>
  <button id="open-offcanvas" data-bs-toggle="offcanvas" data-bs-target="#offcanvas">Offcanvas</button>
  <a id="tip" href="/a" data-bs-toggle="tooltip" title="A tip">A</a>
  <button id="pop" data-bs-toggle="popover" data-bs-content="More">Popover</button>
  <div id="modal" class="modal fade" tabindex="-1"><div class="modal-dialog"><div class="modal-content">
    <form method="post" action="/save"><button id="save">Save</button></form>
  </div></div></div>
  <div id="offcanvas" class="offcanvas offcanvas-start" tabindex="-1"><a id="aside" href="/b">B</a></div>`;

const carousel = `<div class="carousel" data-bs-ride="carousel" data-bs-interval="100" data-bs-wrap="false" data-bs-pause="false">
  <div class="carousel-item active">One</div><div class="carousel-item">Two</div></div>`;

const pageWith = (title, main) =>
  layout({ title, head, main, menu: '<a id="b" href="/b">B</a> <a id="slides" href="/slides">Slides</a>' });

testVersion('bootstrap', 'Bootstrap', 'bootstrap');

test.beforeEach(async ({ site, tab }) => {
  site.boot(false).serve({
    '/bootstrap.min.css': installed('bootstrap/dist/css/bootstrap.min.css'),
    '/bootstrap.bundle.min.js': installed('bootstrap/dist/js/bootstrap.bundle.min.js'),
    ...builtAt('/spx'),
    '/site.js': script,
    '/a': pageWith('A', widgets),
    '/b': pageWith('B', widgets),
    '/slides': pageWith('Slides', carousel),
    'POST /save': redirect('/b', 303),
  });
  await tab.open('/a');
});

test.afterEach(({ tab }) => expect(tab).toHaveStayed());

async function expectUnblocked(page, title) {
  await expect(page).toHaveTitle(title);
  await expect(page.locator('.modal-backdrop, .offcanvas-backdrop, .modal-open, .show')).toHaveCount(0);
  await expect(page.locator('body')).toHaveCSS('overflow', 'visible');
  await expect(page.locator('#modal')).toHaveCount(1);
}

test('a dropdown is closed on the next page, and opens there', async ({ tab, page }) => {
  await tab.click('#drop');
  await tab.click('#item');
  await expectUnblocked(page, 'B');
  await tab.click('#drop');
  await expect(page.locator('#item')).toBeVisible();
});

test('a form in a modal is sent once, and the modal closes and opens again', async ({ site, page }) => {
  await page.click('#open-modal');
  await page.click('#save');
  await expectUnblocked(page, 'B');
  expect(site.hits('POST /save')).toHaveLength(1);
  await page.click('#open-modal');
  await expect(page.locator('#modal')).toBeFocused();
});

test('Back closes a modal', async ({ tab, page }) => {
  await tab.click('#b');
  await page.click('#open-modal');
  await expect(page.locator('#modal')).toBeFocused();
  await tab.back();
  await expectUnblocked(page, 'A');
});

test('Back closes a modal that is still opening', async ({ tab, page }) => {
  await tab.click('#b');
  await tab.run(() => {
    const modal = document.querySelector('#modal');
    modal.addEventListener('hidden.bs.modal', () => (window.hasClosed = true));
    document.querySelector('#open-modal').click();
    history.back();
  });
  await tab.until(() => window.hasClosed);
  await expectUnblocked(page, 'A');
});

test('a link closes the offcanvas that it is in', async ({ page }) => {
  await page.click('#open-offcanvas');
  await page.click('#aside');
  await expectUnblocked(page, 'B');
});

test('tooltips and popovers work on a later page, and go with it', async ({ tab, page }) => {
  await tab.click('#b');
  await tab.click('#pop');
  await tab.hover('#tip');
  await expect(page.locator('.popover')).toHaveText('More');
  await expect(page.locator('.tooltip')).toHaveText('A tip');
  await tab.run(() => window.spx.visit('/slides').then(() => {}));
  await expect(page.locator('.popover, .tooltip')).toHaveCount(0);
});

test('a carousel plays on a later page', async ({ tab, page }) => {
  await tab.click('#slides');
  await expect(page.locator('.carousel-item.active')).toHaveText('Two');
});
