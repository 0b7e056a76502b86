/* global spx */
import { readFile } from 'node:fs/promises';
import { expect, gate, layout, redirect, test, twin } from '../../../support/index.js';

const form = (id, action = `/${id}`) =>
  `<form method="post" action="${action}"><button id="${id}">${id}</button></form>`;
const start = (parts) => layout({ menu: '<a id="go" href="/next">Next</a>', main: form('save'), ...parts });
const all = { fragments: ['main'], forms: 'all', hover: false };
/** Node writes one byte for each character of a header. */
const asBytes = (text) => Buffer.from(text).toString('latin1');
const attachment = (body, value = 'attachment') => ({
  type: 'text/csv',
  headers: { 'content-disposition': value },
  body,
});

async function downloadOf(tab, selector) {
  const [download] = await Promise.all([tab.page.waitForEvent('download'), tab.click(selector)]);
  return download;
}

test('a POST that hangs neither holds back a form nor leaves the next page busy', async ({ site, tab }) => {
  const hold = gate();
  site.boot(all).serve({
    '/': start({ main: form('report') + form('save') }),
    '/report': { gate: hold },
    '/save': [{ status: 204 }, layout({ main: 'Saved' })],
    '/next': start({ title: 'Next' }),
  });
  await tab.open('/');
  await tab.click('#report', { wait: false });
  await hold.reached;
  await tab.click('#save', { wait: false });
  await expect.poll(() => site.hits('/save').length, { timeout: 15_000 }).toBe(1);
  await tab.click('#go');
  expect(await tab.evaluate(() => document.querySelector('[aria-busy],[spx-loading]'))).toBeNull();
  await tab.click('#save');
  expect([await tab.text('#main'), site.hits('/report').map(({ aborted }) => aborted)]).toEqual(['Saved', [false]]);
});

for (const [why, options, head] of [
  ['an ignored address', { ignore: '/account' }, ''],
  ['a new deployment', {}, '<meta name="spx-version" content="2">'],
]) {
  test(`a form that redirects to ${why} is handed over, unless that loses a flashed message`, async ({ site, tab }) => {
    const flashes = [];
    const account = () => {
      const token = `<input type="hidden" value="${site.requests.length}">`;
      return start({ head, main: `${flashes.pop() ?? 'Account'}${token}` });
    };
    site.boot({ ...all, ...options }).serve({
      '*': start({ head: '<meta name="spx-version" content="1">' }),
      '/save': redirect('/account', 303),
      '/account': account,
    });
    await tab.open('/');
    await tab.click('#save');
    expect([await tab.text('#main'), tab.fullLoads]).toEqual(['Account', 1]);
    flashes.push('Wrong password');
    await tab.open('/');
    await tab.click('#save');
    expect([await tab.view(), tab.fullLoads]).toMatchObject([{ url: '/account', text: 'Wrong password' }, 1]);
    await tab.click('#go');
    expect([tab.fullLoads, site.hits('/save').length]).toEqual([2, 2]);
  });
}

test(
  'XHTML, text and a reply without a type are shown as the browser shows them',
  twin(
    async ({ site, tab }) => {
      const xhtml = `<?xml version="1.0" encoding="windows-1251"?><html xmlns="http://www.w3.org/1999/xhtml">
        <head><title>Done</title><script/></head>
        <body><p id="main"><b/>\xcc\xe8\xf0 <![CDATA[<b><i>]]></p></body></html>`;
      const replies = [
        { type: 'application/xhtml+xml', body: Buffer.from(xhtml, 'latin1'), boot: false },
        { type: 'text/css', body: 'p {}' },
        { type: '', body: '<p>Markup' },
        { type: '', body: 'Words <b>only</b>' },
        { type: '', body: '<p>Markup', headers: { 'x-content-type-options': 'nosniff' } },
      ];
      site.boot(all).serve({ '/': start(), '/save': replies });
      const seen = [];
      for (const i of replies.keys()) {
        await tab.open(`/?${i}`);
        await tab.click('#save');
        seen.push((await tab.view()).text);
      }
      return seen;
    },
    { expected: ['Мир <b><i>', 'p {}', 'Markup', 'Words <b>only</b>', '<p>Markup'], oddIn: ['firefox', 'webkit'] },
  ),
);

test(
  'a download has the name that the browser gives it @chromium',
  twin(
    async ({ site, tab }) => {
      const values = [
        asBytes('filename="Übersicht 日本.csv"'),
        "filename*=iso-8859-1'de'M%E4rz.csv",
        "filename*=UTF-8''100%2541.csv; filename=other.csv",
        'filename="=?UTF-8?B?TcOkcnouY3N2?="',
        'filename="=?ISO-8859-1?Q?M=E4rz_1.csv?="',
        'note="filename=wrong.csv"; FileName = right.csv',
        '',
      ];
      site.boot(all).serve({ '/': start(), '/save': values.map((value) => attachment('a', `attachment; ${value}`)) });
      await tab.open('/');
      const names = [];
      while (names.length < values.length) names.push((await downloadOf(tab, '#save')).suggestedFilename());
      return names.join();
    },
    { expected: expect.stringMatching(/^Übersicht 日本.csv,.*,right.csv,save.csv$/) },
  ),
);

test('a download past maxDownload is refused, whether or not it says its length', async ({ site, tab }) => {
  const endless = (request, response) => {
    response.writeHead(200, { 'content-type': 'application/zip' });
    const timer = setInterval(() => response.write(Buffer.alloc(200_000)), 5);
    response.on('close', () => clearInterval(timer));
  };
  site.boot({ ...all, maxDownload: 1 }).serve({ '/': start(), '/save': [attachment(Buffer.alloc(2e6)), endless] });
  await tab.open('/');
  await tab.run(() => spx.on('error', (page, error) => void (window.errors ??= []).push(error.message)));
  await tab.click('#save');
  await tab.click('#save');
  const refusal = expect.stringMatching(/larger than 1 MB.*maxDownload/);
  expect(await tab.evaluate(() => window.errors)).toEqual([refusal, refusal]);
});

test('the browser streams a large file that a POST redirects to @chromium', async ({ site, tab }) => {
  site.boot({ ...all, maxReply: 1 });
  site.serve({ '/': start(), '/save': redirect('/file', 303), '/file': attachment(Buffer.alloc(2e6)) });
  await tab.open('/');
  const download = await downloadOf(tab, '#save');
  expect([download.url(), (await readFile(await download.path())).length]).toEqual([site.url('/file'), 2e6]);
  expect(site.hits('/save')).toHaveLength(1);
});

test('a picture that a POST redirects to is shown, or saved where it comes only once @chromium', async ({
  site,
  tab,
}) => {
  const picture = { type: 'image/svg+xml', body: '<svg xmlns="http://www.w3.org/2000/svg"/>' };
  site.boot(all).serve({
    '/': start(),
    '/save': [redirect('/once', 303), redirect('/always', 303)],
    '/once': [picture, { status: 410 }],
    '/always': picture,
  });
  await tab.open('/');
  expect((await downloadOf(tab, '#save')).suggestedFilename()).toBe('once.svg');
  await tab.click('#save', { wait: false });
  await tab.until(() => location.pathname === '/always');
});

test('X-SPX-Location and the headers of pjax may hold UTF-8', async ({ site, tab }) => {
  const headers = { 'x-pjax-url': asBytes('/über'), 'x-pjax-container': asBytes('#größe') };
  site.serve({
    '/': start({ main: `${form('save')}<p id="größe">Old</p>` }),
    '/next': { headers, body: '<b>New</b>' },
    '/save': { headers: { 'x-spx-location': asBytes('/märz?q=日本') } },
  });
  site.boot(async (spx, options) => spx({ ...options, plugins: [(await import('/_spx/pjax.js')).pjax()] }), all);
  await tab.open('/');
  await tab.click('#go');
  expect([(await tab.view()).url, await tab.text('#größe')]).toEqual([encodeURI('/über'), 'New']);
  await tab.click('#save');
  expect((await tab.view()).url).toBe(encodeURI('/märz?q=日本'));
});
