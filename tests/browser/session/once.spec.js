import { expect, gate, layout, redirect, spacer, test, twin } from '../../support/index.js';

const linkTo = (path) => layout({ main: `<a id="go" href="${path}">Go</a>` });
const used = { status: 410, body: layout({ main: 'Used' }) };

test.describe('a GET is sent once', () => {
  const FILES = {
    'an attachment': { type: 'application/pdf', headers: { 'content-disposition': 'attachment; filename=a.pdf' } },
    'an archive': { type: 'application/zip' },
  };
  for (const [what, file] of Object.entries(FILES)) {
    test(
      `for ${what} @chromium`,
      twin(
        async ({ site, tab }) => {
          site.serve({ '/': linkTo('/get'), '/get': redirect('/a.zip'), '/a.zip': [{ ...file, body: 'PK' }, used] });
          await tab.open('/');
          const [download] = await Promise.all([tab.page.waitForEvent('download'), tab.click('#go')]);
          const content = `${Buffer.concat(await (await download.createReadStream()).toArray())}`;
          return { name: download.suggestedFilename(), content, hits: site.hits('/get').length, ...(await tab.view()) };
        },
        { expected: { content: 'PK', hits: 1, url: '/' } },
      ),
    );
  }

  for (const [what, end] of Object.entries({
    'a page without the fragments': '<!doctype html><title>End</title>End',
    'a text': { type: 'text/plain', body: 'End' },
  })) {
    test(
      `where it redirects to ${what}`,
      twin(
        async ({ site, tab }) => {
          site.serve({ '/': linkTo('/once#part'), '/once': [redirect('/end'), used], '/end': end });
          await tab.open('/');
          await tab.click('#go');
          const { url, text } = await tab.view();
          return { url, text };
        },
        { expected: { url: '/end#part', text: 'End' }, handsOver: true },
      ),
    );
  }
});

test.describe('the second click of a double click @chromium', () => {
  const box = 'style="position:fixed;inset:100px auto auto 100px;width:100px;height:50px"';
  const shop = {
    '/': layout({ main: `<a id="go" href="/checkout" ${box}>Check out</a>` }),
    '/checkout': layout({
      main: `<form method="post" action="/order"><button id="order" ${box}>Order</button></form>`,
    }),
    'POST /order': layout({ main: 'Thanks' }),
  };

  test('does not land on the next page, and a later click does', async ({ site, tab, page }) => {
    site.serve(shop);
    await tab.open('/');
    await tab.click('#go');
    await page.mouse.down({ clickCount: 2 });
    await page.mouse.up({ clickCount: 2 });
    await tab.settle();
    expect(site.hits('POST /order')).toHaveLength(0);
    await tab.click('#order');
    expect(site.hits('POST /order')).toHaveLength(1);
  });

  test.describe('by touch', () => {
    test.use({ contextOptions: { hasTouch: true } });

    test('is known by its time and place', async ({ site, tab, page }) => {
      const tapAt = async (seconds) => {
        await tab.evaluate((now) => {
          Object.defineProperty(UIEvent.prototype, 'timeStamp', { value: now, configurable: true });
          // Some touch screens count every tap as the first.
          Object.defineProperty(UIEvent.prototype, 'detail', { value: 1, configurable: true });
        }, seconds * 1000);
        await page.touchscreen.tap(150, 125);
        await tab.settle();
      };
      site.serve(shop);
      await tab.open('/');
      await tapAt(0);
      await tab.until(() => location.pathname === '/checkout');
      await tapAt(0.45);
      expect(site.hits('POST /order')).toHaveLength(0);
      await tapAt(2);
      await expect.poll(() => site.hits('POST /order')).toHaveLength(1);
    });
  });
});

test('history sees only the addresses of the site, and a pinned :target ends with its page', async ({ site, tab }) => {
  const menu = '<a id="jump" href="#pinned">Jump</a> <a id="go" href="/b">B</a> <b id="pinned">Pinned</b>';
  const target = () => tab.evaluate(() => document.querySelector(':target')?.id ?? null);
  site.serve({ '*': layout({ menu, main: spacer() }) });
  await tab.open('/a');
  await tab.evaluate(() => {
    window.seen = [];
    for (const name of ['pushState', 'replaceState']) {
      const original = History.prototype[name];
      History.prototype[name] = function (...args) {
        original.apply(this, args);
        window.seen.push(location.pathname + location.hash);
      };
    }
  });
  await tab.click('#jump');
  await tab.click('#go');
  const targets = [await target()];
  for (const step of [-1, 1]) {
    await tab.go(step);
    targets.push(await target());
  }
  expect(targets).toEqual([null, 'pinned', null]);
  expect(await tab.evaluate(() => window.seen.filter((url) => !['/a', '/a#pinned', '/b'].includes(url)))).toEqual([]);
});

for (const [what, reply] of Object.entries({
  'an error page': { status: 503, body: layout({ main: 'Down' }) },
  "a proxy's text": { status: 502, type: 'text/plain', body: 'Bad gateway' },
  'a refusal without the fragments': { status: 403, body: '<!doctype html><title>No</title>Forbidden' },
})) {
  test(`a reload that gets ${what} leaves the page and its input`, async ({ site, tab }) => {
    site.serve({ '/': [layout({ main: 'Note <input id="v">' }), reply] });
    await tab.open('/');
    await tab.type('#v', 'Draft');
    const outcome = await tab.run(() => window.spx.reload().then((page) => page.outcome));
    expect([outcome, (await tab.view()).text, await tab.fields()]).toEqual(['failed', 'Note', { v: 'Draft' }]);
    expect(tab).toHaveStayed();
  });
}

test('text that is typed while a submit is under way outlasts its error page', async ({ site, tab }) => {
  const hold = gate();
  const form = (title, note = '') =>
    layout({
      title,
      main: `<h1>${title}</h1><form method="post" action="/notes" spx-form><input name="name" value="${note}">
        <textarea name="note">${note}</textarea><button>Save</button></form>`,
    });
  site.serve({ '/new': form('New note'), '/notes': { gate: hold, status: 422, body: form('1 error', 'Sent') } });
  await tab.open('/new');
  await tab.type('textarea', 'Sent');
  await tab.click('button', { wait: false });
  await hold.reached;
  await tab.type('textarea', ' and more', { wait: false });
  hold.open();
  await tab.settle();
  expect([await tab.text('h1'), await tab.fields()]).toEqual(['1 error', { name: 'Sent', note: 'Sent and more' }]);
});
