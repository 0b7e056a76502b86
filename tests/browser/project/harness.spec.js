// The harness must see what it claims to see, in every engine. These tests run without the library.
import { expect, gate, layout, redirect, spacer, test } from '../../support/index.js';

const links = ['b', 'slow', 'moved', 'empty', 'held'].map((name) => `<a id="${name}" href="/${name}">${name}</a>`);
const form = '<form method="post" action="/b"><input id="note" name="note"></form>';
const second = layout({ title: 'B', main: 'Bee' });

test.beforeEach(async ({ site, tab }) => {
  site.boot(false).serve({
    '/a': layout({ title: 'A', menu: links.join(' '), main: form + spacer() }),
    '/b': second,
    '/slow': { delay: 200, body: second },
    '/moved': redirect('/b'),
    '/empty': { status: 204 },
  });
  await tab.open('/a');
});

test('waits for a slow page and counts its full load', async ({ tab }) => {
  expect(tab).toHaveStayed();
  await tab.click('#slow');
  expect(await tab.view()).toEqual({ url: '/slow', title: 'B', text: 'Bee', scroll: 0 });
  expect(tab).not.toHaveStayed();
});

test('goes back, forward and reloads', async ({ site, tab }) => {
  await tab.scroll(500);
  await tab.click('#moved');
  await tab.back();
  expect(await tab.view()).toMatchObject({ url: '/a', scroll: 500 });
  await tab.forward();
  await tab.reload();
  expect(await tab.view()).toMatchObject({ url: '/b' });
  expect(tab.fullLoads).toBe(3);
  expect(site.log.slice(0, 3)).toEqual(['GET /a', 'GET /moved', 'GET /b']);
});

test('stays on a reply with no content', async ({ site, tab }) => {
  await tab.click('#empty');
  expect(site.hits('/empty')).toHaveLength(1);
  expect(tab).toHaveStayed();
});

test('types, presses keys and logs the body', async ({ site, tab }) => {
  await tab.type('#note', 'Hi');
  await tab.type('#note', ' you');
  expect(await tab.fields()).toEqual({ note: 'Hi you' });
  await tab.press('Enter');
  expect(site.hits('POST /b').map(({ body }) => body)).toEqual(['note=Hi+you']);
});

test('holds a reply until its gate opens', async ({ site, tab }) => {
  const hold = gate();
  site.serve({ '/held': { gate: hold, body: 'Late' } });
  await tab.run(() => void fetch('/held').then(async (reply) => (window.answer = await reply.text())));
  await hold.reached;
  expect(await tab.evaluate(() => window.answer)).toBeUndefined();
  hold.open();
  expect(await tab.until(() => window.answer)).toBe('Late');
});

// WebKitGTK takes a truncated reply for a whole one.
test('drops and truncates replies @not-webkit', async ({ site, tab }) => {
  site.serve({ '/flaky': [{ truncate: 2, body: 'Whole' }, 'Whole'], '/gone': { drop: true } });
  const read = (path) =>
    fetch(path)
      .then((reply) => reply.text())
      .catch(() => 'failed');
  expect(await tab.evaluate(read, '/gone')).toBe('failed');
  expect(await tab.evaluate(read, '/flaky')).toBe('failed');
  expect(await tab.evaluate(read, '/flaky')).toBe('Whole');
});

test('sees errors, warnings and dialogs under a strict policy', async ({ site, tab }) => {
  const script = `<script nonce="n">console.warn('Careful'); alert('Hello'); throw new Error('Broken')</script>`;
  const policy = "default-src 'self'; script-src 'nonce-n'; require-trusted-types-for 'script'";
  site.serve({ '/b': { headers: { 'content-security-policy': policy }, body: layout({ main: script }) } });
  await tab.click('#b');
  await expect.poll(() => tab.unexpectedErrors).toEqual([expect.stringContaining('Broken')]);
  expect([tab.warnings, tab.dialogs]).toEqual([['Careful'], ['Hello']]);
  tab.allowErrors(/Broken/);
});

test('two clicks on one spot are two single clicks, unless a double click is asked for', async ({ site, tab }) => {
  const main = '<button id="press" onclick="counts.push(event.detail)">Press</button>';
  site.boot(false).serve({ '/a': layout({ main }) });
  await tab.open('/a');
  await tab.evaluate(() => void (window.counts = []));
  for (const count of [1, 1, 2]) await tab.click('#press', { count });
  expect(await tab.evaluate(() => window.counts)).toEqual([1, 1, 1, 2]);
});
