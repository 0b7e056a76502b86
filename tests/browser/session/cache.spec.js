/* global spx */
import { expect, gate, layout, redirect, test, twin } from '../../support/index.js';

const menu = [...'abcd'].map((name) => `<a id="${name}" href="/${name}">${name}</a>`).join(' ');
const cart = '<form method="post" action="/cart" spx-form><button id="buy">Buy</button></form>';

const it = test.extend({
  /** Opens `/`. Each page shows how often it was asked for; `replies` adds to its reply, or is the route itself. */
  start: ({ site, tab }, use) =>
    use(async (options = {}, replies = {}) => {
      const counted = ({ path }) => {
        const { main = '', ...reply } = replies[path] ?? {};
        return {
          ...reply,
          body: layout({ menu: menu + cart, main: `<h1>${path} ${site.hits(path).length}</h1>${main}` }),
        };
      };
      site.serve({ '*': counted, 'POST /cart': { status: 204 } });
      site.boot({ fragments: ['main'], hover: false, reverse: false, ...options });
      await tab.open('/');
    }),
  /** Clicks the links with these ids. Returns the heading after each. */
  tour: ({ tab }, use) =>
    use(async (ids) => {
      const headings = [];
      for (const id of ids) {
        await tab.click(`#${id}`);
        headings.push(await tab.text('h1'));
      }
      expect(tab).toHaveStayed();
      return headings;
    }),
});

const control = (value, more) => ({ headers: { 'cache-control': value, ...more } });
const cached = () => Object.keys(spx.cache()).sort();
/** Moves the page's clock ahead. */
const skip = (seconds) => {
  for (const clock of [Date, performance]) {
    const now = clock.now.bind(clock);
    clock.now = () => now() + seconds * 1000;
  }
};

it("Back and Forward use any copy, which is the server's HTML; a click asks again", async ({
  start,
  tour,
  site,
  tab,
}) => {
  await start({}, { '/a': control('no-cache') });
  await tour('a');
  await tab.evaluate(() => document.querySelector('h1').append(' edited'));
  await tour('b');
  await tab.back();
  expect(await tab.text('h1')).toBe('/a 1');
  await tab.back();
  await tab.go(2);
  expect(site.log).toEqual(['GET /', 'GET /a', 'GET /b']);
  expect(await tour('ab')).toEqual(['/a 2', '/b 2']);
});

it('a click uses a copy within max-age, less its Age', async ({ start, tour, site, tab }) => {
  await start(
    {},
    { '/a': control('Max-Age=60'), '/b': control('max-age=60', { age: '60' }), '/c': control('s-maxage=60') },
  );
  expect(await tour('abcabc')).toEqual(['/a 1', '/b 1', '/c 1', '/a 1', '/b 2', '/c 2']);
  // The browser's own cache has its own clock, so only the library's request can be seen.
  await tab.evaluate(() => spx.on('fetch', (page) => void (page.headers['Cache-Control'] = 'no-cache')));
  await tab.evaluate(skip, 61);
  expect(await tour('a')).toEqual(['/a 2']);
  expect(site.hits('/a')).toHaveLength(2);
});

it('maxAge makes a copy fresh for that many seconds, but not one that says no-cache or no-store', async ({
  start,
  tour,
  tab,
}) => {
  await start({ maxAge: 60 }, { '/b': control('no-cache'), '/c': control('no-store') });
  expect(await tour('abcabc')).toEqual(['/a 1', '/b 1', '/c 1', '/a 1', '/b 2', '/c 2']);
  await tab.evaluate(skip, 61);
  expect(await tour('a')).toEqual(['/a 2']);
});

it('errors and no-store are not kept, and no-store is asked for again on Back', async ({ start, tour, tab }) => {
  await start({ maxAge: 60 }, { '/a': { status: 500 }, '/b': { status: 404 }, '/c': control('private, no-store') });
  expect(await tour('abcabcd')).toEqual(['/a 1', '/b 1', '/c 1', '/a 2', '/b 2', '/c 2', '/d 1']);
  expect(await tab.evaluate(cached)).toEqual(['/', '/d']);
  await tab.back();
  expect(await tab.text('h1')).toBe('/c 3');
});

test(
  'Back to an error page asks the server as often as the browser would',
  twin(async ({ site, tab }) => {
    site.serve({ '*': layout({ menu }), '/a': { status: 500, body: layout({ menu }) } });
    await tab.open('/');
    await tab.run(() => document.querySelector('#a').click());
    await tab.run(() => document.querySelector('#b').click());
    await tab.back();
    return site.log;
  }),
);

it('a redirect is asked for again', async ({ start, tour, site }) => {
  await start({ maxAge: 60 });
  site.serve({ '/a': [redirect('/c'), redirect('/d')] });
  expect(await tour('aba')).toEqual(['/c 1', '/b 1', '/d 1']);
  expect(site.hits('/a')).toHaveLength(2);
});

it('past maxCache the least recently used goes', async ({ start, tour, tab }) => {
  const heavy = { main: `<!--${'x'.repeat(40_000)}-->` };
  await start(
    { maxAge: 60, maxCache: 0.1 },
    { '/a': heavy, '/b': heavy, '/c': heavy, '/d': { main: heavy.main.repeat(3) } },
  );
  expect(await tour('abacd')).toEqual(['/a 1', '/b 1', '/a 1', '/c 1', '/d 1']);
  expect(await tab.evaluate(cached)).toEqual(['/a', '/c']);
  expect(await tour('abd')).toEqual(['/a 1', '/b 2', '/d 2']);
});

it('cache: false keeps nothing', async ({ start, tour, tab }) => {
  await start({ cache: false, maxAge: 60 });
  expect(await tour('aba')).toEqual(['/a 1', '/b 1', '/a 2']);
  expect(await tab.evaluate(cached)).toEqual([]);
});

it("cache: 'stale' shows the copy at once and revalidates it without disturbing", async ({
  start,
  tour,
  site,
  tab,
}) => {
  const replies = { '/a': { main: '<input id="note">' } };
  await start({ cache: 'stale' }, replies);
  await tour('ab');
  const hold = (replies['/a'].gate = gate());
  await tab.evaluate(() => spx.on('load', () => void (window.loads = (window.loads ?? 0) + 1)));
  expect(await tour('a')).toEqual(['/a 1']);
  await hold.reached;
  await tab.type('#note', 'mine');
  hold.open();
  await expect.poll(() => tab.text('h1')).toBe('/a 2');
  expect([await tab.fields(), await tab.focused(), await tab.evaluate(() => window.loads)]).toEqual([
    { note: 'mine' },
    'note',
    1,
  ]);
  expect(await tab.evaluate(() => spx.cache('/a').html)).toContain('/a 2');
  expect(site.hits('/a')).toHaveLength(2);
});

it("cache: 'stale' shows no copy that said no-cache or must-revalidate", async ({ start, tour, site, tab }) => {
  await start({ cache: 'stale' }, { '/a': control('no-cache'), '/b': control('max-age=0, must-revalidate') });
  await tour('ab');
  await tab.evaluate(() => {
    window.shown = [];
    spx.on('after-swap', () => void window.shown.push(document.querySelector('h1').textContent));
  });
  await tour('ab');
  expect(await tab.evaluate(() => window.shown)).toEqual(['/a 2', '/b 2']);
  expect(site.log).toHaveLength(5);
});

it("cache: 'stale' leaves the visitor on the copy where its revalidation fails", async ({ start, tour, site, tab }) => {
  await start({ cache: 'stale' }, { '/a': { main: '<input id="note">' } });
  await tour('ab');
  const hold = gate();
  site.serve({ '/a': { gate: hold, drop: true } });
  await tour('a');
  await hold.reached;
  await tab.type('#note', 'mine');
  hold.open();
  await expect.poll(() => site.hits('/a')[1].aborted).toBe(true);
  await tab.settle();
  expect(await tab.fields()).toEqual({ note: 'mine' });
  expect(tab).toHaveStayed();
});

it("an unsafe submit purges the cache, the stored copies and the browser's", async ({ start, tour, tab }) => {
  await start({ maxAge: 60 }, { '/a': control('max-age=600') });
  await tab.run(() => spx.visit('/a', { cache: 'restore' }));
  await tour('b');
  const isStored = () => JSON.stringify({ ...sessionStorage }).includes('/a 1');
  expect(await tab.evaluate(isStored)).toBe(true);
  await tab.click('#buy');
  expect([await tab.evaluate(cached), await tab.evaluate(isStored)]).toEqual([[], false]);
  await tab.back();
  expect(await tab.text('h1')).toBe('/a 2');
  expect(await tour('b')).toEqual(['/b 2']);
});

it('a submit that the browser sends purges the stored copies too', async ({ start, tour, site, tab }) => {
  await start(
    { maxAge: 60 },
    { '/a': { main: '<form method="post" action="/out"><button id="out">Out</button></form>' } },
  );
  await tab.run(() => spx.visit('/a', { cache: 'restore' }));
  await tab.click('#out');
  expect(await tab.evaluate(() => JSON.stringify({ ...sessionStorage }))).not.toContain('/a 1');
  tab.fullLoads = 0;
  expect(await tour('a')).toEqual(['/a 2']);
  expect(site.hits('POST /out')).toHaveLength(1);
});

it('replies in flight during an unsafe request are dropped', async ({ start, tour, site, tab }) => {
  const hold = gate();
  await start({ maxAge: 60 }, { '/a': { gate: hold }, '/b': { gate: hold } });
  await tab.evaluate(() => void (spx.prefetch('/a'), spx.visit('/b')));
  await expect.poll(() => site.log).toHaveLength(3);
  await tab.evaluate(() => spx.http('/cart', { method: 'POST' }));
  hold.open();
  await tab.settle();
  expect(await tab.text('h1')).toBe('/b 2');
  expect(await tour('a')).toEqual(['/a 2']);
});

it('X-SPX-Reset drops copies, saved fields and component state', async ({ site, tab }) => {
  const main = '<input id="note"><p spx-component="tally" id="tally"></p>';
  site.serve({
    '/a': layout({ menu, main }),
    '/b': layout({ menu }),
    '/c': { headers: { 'x-spx-reset': '1' }, body: layout({ menu }) },
  });
  site.boot((spx) =>
    spx({
      fragments: ['main'],
      hover: false,
      components: { Tally: class extends spx.Component({ state: { n: 0 } }) {} },
    }),
  );
  const state = async () => [
    await tab.fields(),
    await tab.evaluate(() => spx.component('tally').state.n),
    site.hits('/a').length,
  ];
  await tab.open('/a');
  await tab.type('#note', 'secret');
  await tab.evaluate(() => void spx.component('tally').state.n++);
  await tab.click('#b');
  await tab.back();
  expect(await state()).toEqual([{ note: 'secret' }, 1, 1]);
  await tab.click('#c');
  expect(await tab.evaluate(() => JSON.stringify({ ...sessionStorage }))).not.toContain('secret');
  await tab.back();
  expect(await state()).toEqual([{ note: '' }, 0, 2]);
});

it('spx-cache on a link: false, reset and clear', async ({ start, tour, tab }) => {
  const links = ['false', 'Reset', "'clear'"].map(
    (value, i) => `<a id="x${i}" href="/a" spx-cache="${value}">${value}</a>`,
  );
  await start({ maxAge: 60 }, { '/b': { main: links.join(' ') } });
  expect(await tour(['a', 'b', 'x0'])).toEqual(['/a 1', '/b 1', '/a 2']);
  expect(await tab.evaluate(cached)).toEqual(['/', '/b']);
  expect(await tour(['b', 'a', 'b', 'x1', 'b', 'a'])).toEqual(['/b 1', '/a 3', '/b 1', '/a 4', '/b 1', '/a 4']);
  expect(await tour(['b', 'x2', 'b'])).toEqual(['/b 1', '/a 5', '/b 2']);
});

it('spx-cache on a link: update captures the page that is left, and restore outlives a reload', async ({
  start,
  tour,
  site,
  tab,
}) => {
  const main = '<a id="update" href="/b" spx-cache="update">U</a> <a id="restore" href="/c" spx-cache="restore">R</a>';
  await start({}, { '/a': { main }, '/c': control('no-cache') });
  await tour('a');
  await tab.evaluate(() => document.querySelector('h1').append(' edited'));
  await tour(['update']);
  await tab.back();
  expect(await tab.text('h1')).toBe('/a 1 edited');
  await tour(['restore', 'd']);
  await tab.reload();
  expect(await tab.evaluate(cached)).toEqual(['/c', '/d']);
  await tab.back();
  expect(await tab.text('h1')).toBe('/c 1');
  expect(site.log).toEqual(['GET /', 'GET /a', 'GET /b', 'GET /c', 'GET /d', 'GET /d']);
});

it('spx-cache on a button acts on the current page', async ({ start, tour, tab }) => {
  const main = ['update', 'restore', 'reset', 'false', 'clear']
    .map((value) => `<button id="${value}" spx-cache="${value}">x</button>`)
    .join('');
  await start({}, { '/a': { main } });
  await tour('a');
  await tab.evaluate(() => document.querySelector('#main').append('edited'));
  await tour(['update', 'restore']);
  expect(await tab.evaluate(() => JSON.stringify({ ...sessionStorage }))).toContain('edited');
  expect(await tour(['reset', 'false'])).toEqual(['/a 2', '/a 2']);
  expect(await tab.evaluate(cached)).toEqual(['/']);
  await tour(['clear']);
  expect(await tab.evaluate(cached)).toEqual([]);
});

it("spx-temporary does not come back from the browser's own cache", async ({ start, tour, tab }) => {
  await start({ cache: false }, { '/a': { main: '<p spx-temporary>Saved</p>' } });
  await tour('a');
  expect(await tab.text('p')).toBe('Saved');
  await tour('b');
  await tab.back();
  expect([await tab.text('h1'), await tab.text('p')]).toEqual(['/a 1', null]);
});

it('spx-temporary is shown once, also from a prefetch', async ({ start, tour, site, tab }) => {
  const flash = { main: '<p spx-temporary>Saved</p>' };
  await start({ maxAge: 60 }, { '/': flash, '/a': flash });
  await tab.run(() => spx.prefetch('/a'));
  await tour('a');
  expect(await tab.text('p')).toBe('Saved');
  await tab.back();
  expect(await tab.text('p')).toBe(null);
  await tour('a');
  expect(await tab.text('p')).toBe(null);
  expect(site.log).toEqual(['GET /', 'GET /a']);
});
