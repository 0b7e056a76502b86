import { once } from 'node:events';
import express from 'express5';
import { expect, layout, redirect, test } from '../support/index.js';
import { forwardTo } from './support/forward.js';
import { codeUnder } from './support/recipe.js';

const code = (heading) => codeUnder('forms', heading);

/** Serves the code under a heading with Express, behind the test's site. Pages are rendered as their name. */
async function withExpress(site, heading, names, steps) {
  const app = express();
  app.use((req, res, next) => {
    req.session = { destroy: (done) => done() };
    res.render = (name) => res.send(layout({ main: name }));
    next();
  });
  new Function('app', ...Object.keys(names), code(heading)[0])(app, ...Object.values(names));
  const server = app.listen(0, '127.0.0.1');
  await once(server, 'listening');
  site.serve({ '*': (request) => forwardTo(server.address().port, request) });
  await steps().finally(() => server.close());
}

test('errors are shown, with the focus on the invalid field', async ({ site, tab, page }) => {
  site.serve({
    '/': layout({ main: '<form method="post" action="/signup" spx-form><button>Sign up</button></form>' }),
    'POST /signup': [{ status: 422, body: layout({ main: code('Show errors')[0] }) }, redirect('/welcome', 303)],
    '/welcome': layout({ main: 'Welcome' }),
  });
  await tab.open('/');
  await tab.click('button');
  await expect(page.locator('[name=email]')).toBeFocused();
  await tab.type('[name=email]', 'example.test');
  await tab.click('button');
  expect(await tab.view()).toMatchObject({ url: '/welcome', text: 'Welcome' });
  expect(site.hits('POST /signup').map(({ body }) => body)).toEqual(['', 'email=ada%40example.test']);
  expect(tab).toHaveStayed();
});

test('adding to the cart changes only the cart', async ({ site, tab }) => {
  site.serve({
    '/': layout({ menu: '<b id="cart">0</b>', main: code('Add to a cart')[0] }),
    'POST /cart/add': redirect('/cart', 303),
    '/cart': layout({ menu: '<b id="cart">1</b>', main: 'Your cart' }),
  });
  await tab.open('/');
  await tab.click('button');
  expect(await tab.text('#cart')).toBe('1');
  expect(await tab.view()).toMatchObject({ url: '/', text: 'Add to cart' });
  expect(site.hits('POST /cart/add').map(({ body }) => body)).toEqual(['product=7']);
  expect(tab).toHaveStayed();
});

test('a live search follows its field', async ({ site, tab }) => {
  const [filter] = codeUnder('../guide/parts', 'A live search');
  site.serve({ '/teas': ({ query }) => layout({ main: filter.replace('</ul>', `<li>${query}</li></ul>`) }) });
  await tab.open('/teas');
  await tab.type('[name=q]', 'tea');
  await expect.poll(() => tab.view('#results')).toMatchObject({ url: '/teas?q=tea', text: 'q=tea' });
  expect(tab).toHaveStayed();
});

test('a panel keeps its errors, and empties on success', async ({ site, tab }) => {
  const [link, panel] = code('Edit in a panel');
  const profile = (name) => layout({ main: name, after: link });
  const editor = (label) => layout({ main: 'Editor', after: panel.replace('…', `<button>${label}</button>`) });
  site.serve({
    '/profile': profile('Ada'),
    '/profile/edit': editor('Save'),
    'POST /profile/edit': [{ status: 422, body: editor('Try again') }, redirect('/profile', 303)],
  });
  const seen = async () => [await tab.text('#main'), await tab.text('#panel')];
  await tab.open('/profile');
  await tab.click('a');
  expect(await seen()).toEqual(['Ada', 'Save']);
  await tab.click('button');
  expect(await seen()).toEqual(['Ada', 'Try again']);
  site.serve({ '/profile': profile('Grace') });
  await tab.click('button');
  expect(await seen()).toEqual(['Grace', '']);
  expect(tab).toHaveStayed();
});

test('a checkout reaches another origin, and is sent once', async ({ site, other, tab, page }) => {
  other.serve({ '/pay': layout({ title: 'Pay' }) });
  site.serve({ '/': layout({ main: '<form method="post" action="/checkout" spx-form><button>Buy</button></form>' }) });
  await withExpress(site, 'Go to another origin', { paymentUrl: other.url('/pay') }, async () => {
    await tab.open('/');
    await tab.click('button');
    await expect(page).toHaveTitle('Pay');
  });
  expect(site.hits('POST /checkout').map(({ headers }) => 'x-spx-request' in headers)).toEqual([true]);
});

test('signing out forgets what was typed', async ({ site, tab }) => {
  const main = '<input name="draft"><form method="post" action="/logout" spx-form><button>Sign out</button></form>';
  site.serve({ '/': layout({ main }) });
  await withExpress(site, 'Sign out', {}, async () => {
    await tab.open('/');
    await tab.type('input', 'Private');
    await tab.click('button');
    expect(await tab.view()).toMatchObject({ url: '/goodbye', text: 'goodbye' });
    await tab.back();
    expect(await tab.fields()).toEqual({ draft: '' });
  });
  expect(tab).toHaveStayed();
});

test('unsaved changes are asked about, before a visit and before a full page load', async ({ site, tab }) => {
  site.boot(`spx({ fragments: ['main'] }); const hasChanges = () => true; ${code('Warn of unsaved changes')[0]}`);
  site.serve({ '*': layout({ menu: '<a id="visit" href="/b">B</a> <a id="load" href="/c" spx-disable>C</a>' }) });
  await tab.open('/a');
  await tab.click('#visit');
  await tab.click('#load');
  // The browser's own question has no text that a test can read.
  expect(tab.dialogs).toEqual(['Discard your changes?', '']);
});
