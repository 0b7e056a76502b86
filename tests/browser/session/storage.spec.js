import { expect, layout, spacer, test } from '../../support/index.js';

const menu = '<a id="a" href="/a">A</a> <a id="b" href="/b" spx-cache="restore">B</a>';
const fields = '<input id="note"><textarea id="long"></textarea>';
const page = (title, main = fields) => layout({ title, menu, main: main + spacer() });
const pages = { '/a': page('A'), '/b': page('B'), '/blank': { body: layout(), boot: false } };
const stored = (tab) => tab.evaluate(() => ({ ...sessionStorage }));
const everything = (tab) =>
  tab.evaluate(() => JSON.stringify([{ ...sessionStorage }, { ...localStorage }, history.state]));

/** Leaves a page with text and scroll, and expects Back to bring both back. */
async function expectBackToWork(tab) {
  await tab.type('#note', 'typed');
  await tab.scroll(500);
  await tab.click('#b');
  expect(await tab.view()).toMatchObject({ url: '/b', title: 'B', scroll: 0 });
  await tab.back();
  expect(await tab.view()).toMatchObject({ url: '/a', title: 'A', scroll: 500 });
  expect(await tab.fields()).toMatchObject({ note: 'typed' });
  expect(tab).toHaveStayed();
}

test('what is stored has a prefix and a version', async ({ site, tab }) => {
  site.serve(pages);
  await tab.open('/a');
  await expectBackToWork(tab);
  expect(await tab.evaluate(() => history.state)).toEqual({ spx: expect.objectContaining({ version: 1 }) });
  await tab.open('/blank');
  const records = Object.entries(await stored(tab)).map(([name, text]) => [name, JSON.parse(text).version]);
  expect(Object.fromEntries(records)).toEqual({ 'spx:history': 1, 'spx:pages': 1 });
  expect(await tab.evaluate(() => localStorage.length)).toBe(0);
});

test('a record stays within its limit, and what is too large costs no other entry its state', async ({ site, tab }) => {
  site.serve({ ...pages, '/b': page('B', `${fields}<!--${'x'.repeat(1_100_000)}-->`) });
  await tab.open('/a');
  await tab.type('#note', 'small');
  await tab.click('#b');
  await tab.evaluate(() => {
    Object.assign(document.querySelector('#long'), { hidden: true, value: 'y'.repeat(1_100_000) });
  });
  await tab.click('#a');
  expect(await tab.evaluate(() => JSON.stringify(history.state).length)).toBeLessThan(1000);
  await tab.reload();
  const sizes = Object.values(await stored(tab)).map((text) => text.length);
  expect(sizes.length).toBeGreaterThan(0);
  expect(Math.max(...sizes)).toBeLessThanOrEqual(1_000_000);
  await tab.go(-2);
  expect(await tab.fields()).toMatchObject({ note: 'small' });
});

test('records that are damaged or of another version are ignored', async ({ site, tab }) => {
  const entry = { key: 'k', url: 7, view: { additions: [null] }, fragments: [] };
  const records = [
    '{"version":1,"entr',
    'null',
    JSON.stringify({ version: 1, entries: 'many', pages: 3 }),
    JSON.stringify({ version: 1, entries: [null, 4, entry], pages: [null, { url: 'nowhere' }] }),
    JSON.stringify({ version: 99, pages: [{ url: site.url('/b'), html: page('Future'), status: 200, headers: [] }] }),
  ];
  site.boot({ fragments: ['main'], cache: 'stale' }).serve(pages);
  for (const record of records) {
    await tab.open('/blank');
    await tab.evaluate(
      (text) => void Object.assign(sessionStorage, { 'spx:history': text, 'spx:pages': text }),
      record,
    );
    await tab.open('/a');
    expect(await tab.evaluate(() => !!window.spx.cache('/b')), record).toBe(false);
    await tab.click('#b');
    expect(await tab.view(), record).toMatchObject({ url: '/b', title: 'B' });
  }
  expect(tab).toHaveStayed();
});

test('damage inside the record of a known entry costs only what it remembered', async ({ site, tab }) => {
  site.serve(pages);
  await tab.open('/a');
  await tab.click('#b');
  await tab.open('/blank');
  await tab.evaluate(() => {
    const record = JSON.parse(sessionStorage['spx:history']);
    for (const entry of record.entries)
      Object.assign(entry, { url: 'nowhere', scroll: 'far', scrollers: 1, fields: 'x' });
    sessionStorage['spx:history'] = JSON.stringify(record);
  });
  await tab.back();
  await tab.back();
  expect(await tab.view()).toMatchObject({ url: '/a', title: 'A' });
});

test('a history.state of another version is not misread', async ({ site, tab }) => {
  site.serve(pages).boot((spx) => {
    window.navigation = undefined;
    spx({ fragments: ['main'] });
  });
  await tab.open('/a');
  await tab.evaluate(() => history.replaceState({ spx: { version: 99, key: {}, scroll: [0, 900] } }, ''));
  await tab.reload();
  expect((await tab.view()).scroll).toBe(0);
  await expectBackToWork(tab);
});

test('full storage costs nothing but what a reload would restore, and others keep their data', async ({
  site,
  tab,
}) => {
  site.serve(pages);
  await tab.open('/blank');
  const filled = await tab.evaluate(() => {
    let text = '';
    for (let size = 2 ** 23; size >= 1; size /= 2) {
      try {
        sessionStorage.filler = text + 'x'.repeat(size);
        text = sessionStorage.filler;
      } catch {
        continue;
      }
    }
    return text.length;
  });
  await tab.open('/a');
  await expectBackToWork(tab);
  await tab.reload();
  await tab.forward();
  expect(await tab.view()).toMatchObject({ url: '/b', title: 'B' });
  expect(await tab.evaluate(() => sessionStorage.filler.length)).toBe(filled);
});

test('blocked storage costs nothing but what a reload would restore', async ({ site, tab }) => {
  site.serve(pages).boot((spx) => {
    Object.defineProperty(window, 'sessionStorage', {
      get() {
        throw new DOMException('Access is denied for this document.', 'SecurityError');
      },
    });
    spx({ fragments: ['main'] });
  });
  await tab.open('/a');
  await expectBackToWork(tab);
  await tab.forward();
  await tab.reload();
  await tab.back();
  expect(await tab.view()).toMatchObject({ url: '/a', title: 'A', scroll: 500 });
});

test('passwords, also revealed ones, files, card numbers and no-store replies are never kept', async ({
  site,
  tab,
}) => {
  const form = `<form method="post" action="/b" spx-form>${fields}<input id="pass" type="password">
    <input id="shown" type="password"><input id="card" autocomplete="cc-number"><input id="off" autocomplete="off">
    <input id="file" type="file"><button id="send">Send</button></form>`;
  site.serve({
    ...pages,
    '/a': page('A', form),
    'POST /b': { headers: { 'cache-control': 'no-store' }, body: page('B', 'secret-reply') },
  });
  await tab.open('/a');
  await tab.type('#note', 'harmless');
  for (const id of ['pass', 'shown', 'card', 'off']) await tab.type(`#${id}`, `secret-${id}`);
  await tab.evaluate(() => {
    document.querySelector('#shown').type = 'text';
    const chosen = new DataTransfer();
    chosen.items.add(new File([''], 'secret-file'));
    document.querySelector('#file').files = chosen.files;
  });
  await tab.click('#send');
  await tab.back();
  expect(await tab.fields()).toEqual({ note: 'harmless', long: '', pass: '', shown: '', card: '', off: '', file: '' });
  await tab.forward();
  await tab.open('/blank');
  const text = await everything(tab);
  expect(text).toContain('harmless');
  expect(text.match(/secret-\w+/g)).toBeNull();
});

test('X-SPX-Reset drops stored fields and pages', async ({ site, tab }) => {
  site.serve({
    ...pages,
    '/b': page(
      'B',
      `private-page ${fields}<form method="post" action="/out" spx-form><button id="out">Out</button></form>`,
    ),
    'POST /out': { headers: { 'x-spx-reset': '1' }, body: page('Out') },
  });
  await tab.open('/a');
  await tab.type('#note', 'private-one');
  await tab.click('#b');
  await tab.reload();
  expect((await everything(tab)).match(/private-\w+/g).sort()).toEqual(['private-one', 'private-page']);
  await tab.type('#note', 'private-two');
  await tab.click('#out');
  expect(await everything(tab)).not.toContain('private-');
  await tab.go(-2);
  expect(await tab.fields()).toMatchObject({ note: '' });
});
