// What Back and other tabs show after a write or a reset.
import { serveUnedited } from '../../../support/dropin.js';
import { expect, gate, layout, redirect, test } from '../../../support/index.js';

const links = ['pay', 'cart', 'account', 'about'].map((name) => `<a id="${name}" href="/${name}">${name}</a>`);
const post = (id, more = '') => `<form method="post" action="/${id}" ${more}><button id="${id}">${id}</button></form>`;
const menu = links.join(' ') + post('more', 'spx-hydrate="#badge"') + post('out') + post('book');

/** A small shop. Each write changes its total and its token, and the form at /pay posts to another address. */
function serveShop(site, { headers = { 'cache-control': 'private, no-cache' }, refusal = 422, form = '' } = {}) {
  const state = { total: 1, isIn: true };
  const page = (title, main, reply) => ({
    headers,
    body: layout({ title, menu, main, after: `<p id="badge">${state.total}</p>` }),
    ...reply,
  });
  const checkout = (street = '', isWrong = false) => `<b>${state.total}</b>
    <form method="post" action="/orders" ${form}><input type="hidden" name="token" value="${state.total}">
    <input id="street" name="street" value="${street}"><input id="city" name="city" aria-invalid="${isWrong}">
    <button id="send">Pay</button></form>`;
  site.boot({ fragments: ['main'], forms: 'all', hover: false, reverse: false }).serve({
    '/pay': () => page('Pay', checkout()),
    'POST /orders'({ body }) {
      const { token, street, city } = Object.fromEntries(new URLSearchParams(body));
      if (Number(token) !== state.total) return page('Expired', '', { status: 403 });
      return city ? page('Placed', `${street}, ${city}`) : page('Wrong', checkout(street, true), { status: refusal });
    },
    '/cart': () => page('Cart', `<b>${state.total}</b><input id="note">`),
    '/about': () => page('About', 'About'),
    '/account': () => (state.isIn ? page('Account', 'Anna <input id="note">') : redirect('/sign-in')),
    '/sign-in': () => page('Sign in', 'Sign in <input id="note">', { headers: { 'x-spx-reset': '1' } }),
    'POST /book': () => page('Receipt', `<b>${state.total}</b>`),
    'POST /more'() {
      state.total++;
      return redirect('/cart', 303);
    },
    'POST /out'() {
      state.isIn = false;
      return redirect('/sign-in', 303);
    },
  });
  return state;
}

/** Waits out a reload, during which the page cannot be read. */
const shows = (tab, selector, text) =>
  tab.until((target, wanted) => document.querySelector(target).textContent === wanted, selector, text);

async function hasHeard(tab) {
  await tab.until(() => sessionStorage['spx:seen'] && sessionStorage['spx:seen'] === localStorage['spx:changes']);
  await tab.settle();
}

async function clickAll(tab, ...targets) {
  for (const target of targets) await tab.click(target);
}

async function submitWithMistake(tab) {
  await tab.open('/pay');
  await tab.type('#street', 'Kiln Lane');
  await tab.click('#send');
}

test('the back/forward cache is in use in its project, and in no other', async ({ site, tab, backForwardCache }) => {
  serveShop(site);
  await tab.open('/cart');
  await tab.evaluate(() => void (window.isKept = true));
  await tab.open('/about');
  await tab.back();
  expect(await tab.evaluate(() => [document.title, window.isKept ?? false])).toEqual(['Cart', backForwardCache]);
  expect(site.hits('/cart'), 'nothing has changed').toHaveLength(1);
});

for (const [what, options, isLoadedInFull] of [
  ['status 422', {}],
  ['status 200', { refusal: 200 }],
  ['an update in place', { form: 'spx-hydrate' }],
  ['a full load since', {}, true],
  ['a POST by the browser', { form: 'spx-disable' }],
]) {
  test(`Back to errors after a write shows the new total and token, and the input: ${what}`, async ({ site, tab }) => {
    serveShop(site, options);
    await submitWithMistake(tab);
    await tab.type('#city', 'Leeds');
    await (isLoadedInFull ? tab.open('/cart') : tab.click('#cart'));
    await tab.click('#more');
    await tab.back();
    await shows(tab, 'b', '2');
    expect(await tab.fields()).toEqual({ token: '2', street: 'Kiln Lane', city: 'Leeds' });
    expect((await tab.view()).url).toBe('/pay');
    expect(site.hits('POST /orders')).toHaveLength(1);
    await tab.click('#send');
    expect((await tab.view()).text).toBe('Kiln Lane, Leeds');
  });
}

test('errors stay until a write, and a receipt stays after it', async ({ site, tab }) => {
  serveShop(site);
  await submitWithMistake(tab);
  await tab.click('#cart');
  await tab.back();
  expect(await tab.view()).toMatchObject({ url: '/orders', title: 'Wrong' });
  await clickAll(tab, '#book', '#cart', '#more');
  await tab.back();
  expect(await tab.view()).toMatchObject({ title: 'Receipt', text: '1' });
  expect(site.hits('/book')).toHaveLength(1);
});

test('a receipt that the browser loaded stays after a write @chromium', async ({ site, tab }) => {
  serveShop(site, { headers: {} });
  site.boot({ fragments: ['main'], reverse: false });
  await tab.open('/about');
  await tab.click('#book');
  const second = await tab.openBeside('/cart');
  await second.click('#more');
  await hasHeard(tab);
  expect(await tab.view()).toMatchObject({ title: 'Receipt', text: '1' });
  expect(site.hits('/book')).toHaveLength(1);
});

test('Back from a link shows a receipt that the browser loaded', async ({ site, tab }) => {
  serveShop(site, { headers: {} });
  site.boot({ fragments: ['main'], reverse: false });
  await tab.open('/about');
  await clickAll(tab, '#book', '#cart');
  await tab.back();
  expect(await tab.view()).toMatchObject({ title: 'Receipt', text: '1' });
  expect(site.hits('/book')).toHaveLength(1);
});

test.describe('Back to an outdated page under the drop-in', () => {
  async function returnAfterWrite(site, tab, typed) {
    let rows = 1;
    const list = () =>
      layout({
        head: '<script src="/_spx/dropin.js"></script>',
        main: `<h1>Rows</h1><b>${rows}</b><p id="out"></p><input id="note">${'<i>row</i>'.repeat(rows)}${post('add')}`,
        after: `<script>var token = ${rows}; document.addEventListener('click', ({ target }) => target.matches('h1') && out.append('!'))</script>
          <script>document.querySelectorAll('i').forEach((row) => (row.className = 'ready'))</script>`,
      });
    serveUnedited(site, {}, { '/list': list, 'POST /add': () => rows++ && redirect('/b', 303) });
    await tab.open('/list');
    if (typed) await tab.type('#note', typed);
    await tab.click('#add');
    await tab.back();
    await shows(tab, 'b', '2');
    await tab.settle();
    await tab.click('h1');
  }

  test('has its scripts set up the new rows', async ({ site, tab }) => {
    await returnAfterWrite(site, tab);
    expect([await tab.text('#out'), await tab.evaluate(() => document.querySelectorAll('.ready').length)]).toEqual([
      '!',
      2,
    ]);
  });

  test('keeps what was typed, and no listener acts twice', async ({ site, tab }) => {
    await returnAfterWrite(site, tab, 'mine');
    expect([await tab.text('#out'), await tab.fields()]).toEqual(['!', { note: 'mine' }]);
  });
});

for (const [what, boot] of Object.entries({
  'the library': (spx) => spx({ fragments: ['main'] }),
  'the browser': (spx) => spx({ fragments: ['main'], formSelector: '#none', ignore: ['/more'] }),
})) {
  test(`Back across a full load shows the lines and the badge after a POST by ${what}`, async ({ site, tab }) => {
    serveShop(site);
    site.boot(boot);
    await tab.open('/cart');
    await tab.type('#note', 'mine');
    await tab.open('/about');
    await tab.click('#more');
    await tab.go((await tab.view()).url === '/about' ? -1 : -2);
    await shows(tab, 'b', '2');
    expect([await tab.text('#badge'), await tab.fields()]).toEqual(['2', { note: 'mine' }]);
    expect(site.hits('POST /more')).toHaveLength(1);
  });
}

test('without the update feature, an outdated page is swapped', async ({ site, tab }) => {
  serveShop(site);
  site.boot(async () => {
    const { createSpx, forms, outdated, restore } = await import('/_spx/core.js');
    createSpx([forms, outdated, restore])({ fragments: ['main'], forms: 'all' });
  });
  await tab.open('/cart');
  await tab.type('#note', 'mine');
  await tab.open('/about');
  await tab.click('#more');
  await tab.go(-2);
  await shows(tab, 'b', '2');
  expect(await tab.fields()).toEqual({ note: 'mine' });
});

test("a page that is still fresh in the browser's cache is refreshed after a write", async ({ site, tab }) => {
  const state = serveShop(site, { headers: { 'cache-control': 'max-age=600' } });
  await tab.open('/pay');
  await tab.open('/about');
  await tab.click('#more');
  await tab.open('/pay');
  await shows(tab, 'b', String(state.total));
  expect(state.total).toBe(2);
});

test('Back across a full load hides the account at once after a reset', async ({ site, tab }) => {
  serveShop(site);
  // No script can be run in a page that waits for its reload, so the page itself says what it showed last.
  site.boot((spx) => {
    spx({ fragments: ['main'], forms: 'all' });
    addEventListener('pagehide', () => (localStorage.shown = document.body.innerText));
  });
  await tab.open('/account');
  await tab.type('#note', 'private');
  await tab.open('/about');
  await tab.click('#out');
  await tab.go(-2);
  await shows(tab, 'title', 'Sign in');
  await tab.settle();
  expect([await tab.fields(), await tab.evaluate(() => localStorage.shown.trim())]).toEqual([{ note: '' }, '']);
  expect(await tab.evaluate(() => JSON.stringify({ ...sessionStorage }))).not.toContain('private');
});

test('a page that came while a write was under way is refreshed after it', async ({ site, tab }) => {
  const hold = gate();
  const state = serveShop(site);
  site.serve({
    async 'POST /more'() {
      hold.reach();
      await hold.opened;
      state.total++;
      return { status: 204 };
    },
  });
  await tab.open('/about');
  await tab.click('#more', { wait: false });
  await hold.reached;
  await tab.click('#cart', { wait: false });
  await shows(tab, 'b', '1');
  hold.open();
  await shows(tab, 'b', '2');
  expect(tab).toHaveStayed();
});

for (const status of [429, 503]) {
  test(`a refresh that fails with ${status} leaves the page as it is, and is tried again`, async ({ site, tab }) => {
    const hold = gate();
    const page = (n) => ({
      headers: { 'cache-control': 'no-cache' },
      body: layout({ main: `<b>${n}</b><input id="note">` }),
    });
    serveShop(site);
    site.serve({ '/own': [page(1), { status, body: layout({ main: 'Down' }) }, { ...page(2), gate: hold }] });
    await tab.open('/own');
    await tab.type('#note', 'mine');
    await tab.open('/about');
    await tab.click('#more');
    await tab.back({ wait: false });
    await hold.reached;
    expect([await tab.text('b'), await tab.fields()]).toEqual(['1', { note: 'mine' }]);
    hold.open();
    await shows(tab, 'b', '2');
  });
}

for (const how of ['a visit', 'a full load']) {
  test(`Back after ${how} and a write keeps the version that an edit began on`, async ({ site, tab }) => {
    const state = serveShop(site);
    const form = () => `<b>${state.total}</b><form method="post" action="/save"><input id="note" name="note">
      <input type="hidden" name="version" value="${state.total}"><input type="hidden" name="_csrf" value="${state.total}"></form>`;
    site.serve({
      '/edit': () => ({
        headers: { 'cache-control': 'no-cache' },
        body: layout({ menu, main: form(), after: '<p id="badge"></p>' }),
      }),
    });
    await tab.open('/edit');
    await tab.type('#note', 'mine');
    await (how === 'a visit' ? tab.click('#about') : tab.open('/about'));
    await tab.click('#more');
    await tab.back();
    await shows(tab, 'b', '2');
    expect(await tab.fields()).toEqual({ note: 'mine', version: '1', _csrf: '2' });
  });
}

test('Back after a write does not ask again for an address that acts', async ({ site, tab }) => {
  serveShop(site);
  site.serve({ '/add-to-cart': layout({ menu, main: 'Added' }) });
  await tab.open('/about');
  await tab.run(() => window.spx.visit('/add-to-cart').then(Boolean));
  await clickAll(tab, '#cart', '#more');
  await tab.back();
  expect([await tab.text('main'), site.hits('/add-to-cart').length]).toEqual(['Added', 1]);
});

test('Back does not show a no-store answer to a POST', async ({ site, tab }) => {
  serveShop(site, { headers: { 'cache-control': 'no-store' } });
  site.serve({ 'GET /book': layout({ title: 'Book' }) });
  await tab.open('/about');
  await clickAll(tab, '#book', '#cart');
  await tab.back();
  expect([(await tab.view()).title, site.hits('POST /book').length]).toEqual(['Book', 1]);
});

test("Back does not show the answer to the browser's POST after what may be a sign-out", async ({ site, tab }) => {
  serveShop(site, { headers: { 'cache-control': 'no-store' } });
  site.boot({ fragments: ['main'], reverse: false });
  site.serve({ 'GET /book': layout({ title: 'Book' }), '/logout': layout({ main: 'Bye' }) });
  await tab.open('/about');
  await tab.click('#book');
  await tab.run(() => window.spx.visit('/logout').then(Boolean));
  await tab.back();
  expect((await tab.view()).title).toBe('Book');
});

for (const [what, disturb] of Object.entries({
  'the clock was set back': () => {
    const { now } = Date;
    Date.now = () => now() - 3_600_000;
  },
  'a script empties localStorage': () => document.addEventListener('spx:load', () => localStorage.clear()),
})) {
  test(`Back across a full load shows no account after a reset, though ${what}`, async ({ site, tab }) => {
    serveShop(site);
    await tab.open('/about');
    await tab.click('#more');
    await tab.open('/account');
    await tab.open('/about');
    await tab.evaluate(disturb);
    await tab.click('#out');
    await tab.go(-2);
    await shows(tab, 'title', 'Sign in');
  });
}

test.describe('in another tab @chromium', () => {
  test('a write changes nothing and asks for nothing, but Back then shows the new total', async ({ site, tab }) => {
    serveShop(site, { headers: { 'cache-control': 'max-age=600' } });
    await tab.open('/cart');
    await tab.click('#pay');
    await tab.type('#city', 'Leeds');
    const second = await tab.openBeside('/about');
    await second.click('#more');
    await hasHeard(tab);
    expect([await tab.text('b'), await tab.fields()]).toEqual(['1', { token: '1', street: '', city: 'Leeds' }]);
    expect(site.hits('/pay')).toHaveLength(1);
    await tab.back();
    expect(await tab.view()).toMatchObject({ title: 'Cart', text: '2' });
    expect(tab).toHaveStayed();
  });

  test('a page that a write has left alone is renewed on Back across a full load', async ({ site, tab }) => {
    serveShop(site);
    await tab.open('/pay');
    const second = await tab.openBeside('/about');
    await second.click('#more');
    await hasHeard(tab);
    await tab.open('/about');
    await tab.back();
    await shows(tab, 'b', '2');
  });

  test('a script that empties the storage signs nobody out', async ({ site, tab }) => {
    const hold = gate();
    serveShop(site);
    site.serve({ '/pay': { gate: hold, body: layout({ main: 'Pay' }) } });
    await tab.open('/account');
    await tab.type('#note', 'mine');
    const second = await tab.openBeside('/cart');
    await second.type('#note', 'theirs');
    await second.click('#pay', { wait: false });
    await hold.reached;
    await second.evaluate(() => [sessionStorage, localStorage].forEach((storage) => storage.clear()));
    hold.open();
    await shows(second, 'main', 'Pay');
    await second.back();
    await tab.settle();
    expect([await tab.fields(), await second.fields()]).toEqual([{ note: 'mine' }, { note: 'theirs' }]);
    expect(site.hits('/account')).toHaveLength(1);
  });

  test('an address that acts is not asked for again after a write, and gives way after a reset', async ({
    site,
    tab,
  }) => {
    serveShop(site);
    site.serve({ '/add-to-cart': layout({ main: 'Added' }), '/': layout({ title: 'Home' }) });
    await tab.open('/add-to-cart');
    const second = await tab.openBeside('/cart');
    await clickAll(second, '#more', '#out');
    await shows(tab, 'title', 'Home');
    expect(site.hits('/add-to-cart')).toHaveLength(1);
  });

  test('a sign-out hides all of the page at once, and the tabs do not go on resetting each other', async ({
    site,
    tab,
  }) => {
    serveShop(site);
    await tab.open('/account');
    await tab.type('#note', 'private');
    // No script can be run in a page that waits for its reload, so the page itself says what it showed last.
    await tab.evaluate(() => {
      const dialog = document.body.appendChild(document.createElement('dialog'));
      dialog.append('Anna');
      dialog.showModal();
      addEventListener('pagehide', () => (localStorage.shown = document.body.innerText + dialog.innerText));
    });
    const second = await tab.openBeside('/about');
    await second.click('#out');
    await shows(tab, 'title', 'Sign in');
    await tab.settle();
    expect([await tab.view(), await tab.fields()]).toMatchObject([{ url: '/sign-in', text: 'Sign in' }, { note: '' }]);
    await second.settle();
    // How many requests that took depends on how the write and the reset crossed. None may follow.
    const requests = site.requests.length;
    await second.type('#note', 'next visitor');
    await tab.settle();
    expect(await second.fields()).toEqual({ note: 'next visitor' });
    expect(site.requests).toHaveLength(requests);
    expect(await tab.evaluate(() => localStorage.shown.trim())).toBe('');
  });

  test('a sign-out leaves no account for Back, from a page on the site', async ({ site, tab }) => {
    serveShop(site);
    await tab.open('/account');
    await tab.click('#about');
    const second = await tab.openBeside('/about');
    await second.click('#out');
    // The browser drops a Back that comes just as the reload arrives.
    await tab.until(() => performance.getEntriesByType('navigation')[0].type === 'reload');
    await tab.settle();
    await tab.back();
    await shows(tab, 'title', 'Sign in');
  });

  test('a sign-out leaves no account for Back, from a page on another site', async ({ site, other, tab }) => {
    serveShop(site);
    other.serve({ '/': layout({ title: 'Away' }) });
    await tab.open('/account');
    await tab.run((to) => location.assign(to), other.url('/'));
    const second = await tab.openBeside('/about');
    await second.click('#out');
    await tab.back();
    await shows(tab, 'title', 'Sign in');
  });

  test.describe('while the reload after a sign-out is on its way', () => {
    const showsText = (text) =>
      document.body.checkVisibility({ opacityProperty: true }) &&
      document.querySelector('main').innerText.trim() === text;

    /** Signs out beside the page at /about, and has that page run `interrupt` once it waits for its reload. */
    async function interruptReload(site, tab, interrupt) {
      const [reload, cue] = [gate(), gate()];
      const second = await tab.openBeside('/cart');
      const body = layout({ title: 'About', main: 'Signed out' });
      site.serve({ '/about': [{ gate: reload, body }, body], '/cue': { gate: cue, status: 204 } });
      await tab.evaluate(`() => void fetch('/cue').then(${interrupt})`);
      await second.click('#out');
      await reload.reached;
      cue.open();
      return reload;
    }

    test.beforeEach(async ({ site, tab }) => {
      serveShop(site);
      await tab.open('/account');
      await tab.click('#about');
    });

    test('Back shows its page, which is requested once', async ({ site, tab }) => {
      await interruptReload(site, tab, () => history.back());
      await tab.until(showsText, 'Sign in');
      // The first was before the sign-out.
      expect(site.hits('/account')).toHaveLength(2);
    });

    test('Back from an anchor shows the page anew', async ({ site, tab }) => {
      await tab.run(() => location.assign('#menu'));
      await interruptReload(site, tab, () => history.back());
      await tab.until(showsText, 'Signed out');
    });

    for (const method of ['GET', 'POST']) {
      test(`a script's ${method} visit is not made, and the reload arrives`, async ({ site, tab }) => {
        const done = gate();
        site.serve({ '/done': { gate: done, status: 204 } });
        const visit = `() => window.spx.visit('/book', { method: '${method}' }).then(() => fetch('/done'))`;
        const reload = await interruptReload(site, tab, visit);
        await done.reached;
        reload.open();
        await tab.until(showsText, 'Signed out');
        expect(site.hits('/book')).toEqual([]);
      });
    }

    test('a page that is left shows anew on Back', async ({ site, tab }) => {
      await interruptReload(site, tab, () => location.assign('/cart'));
      await tab.until(showsText, '1');
      await tab.settle();
      await tab.back();
      await tab.until(showsText, 'Signed out');
    });
  });
});
