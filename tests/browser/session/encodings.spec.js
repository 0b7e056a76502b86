/* global spx */
import { expect, layout, test, twin } from '../../support/index.js';

const MENU = '<a id="go" href="/b">B</a><form method="post" action="/b"><button id="send">Send</button></form>';
const KOI8 = '\xed\xc9\xd2';
const start = layout({ menu: MENU, main: 'Start' });

/** A page whose header names no charset. Each character of it is one byte. */
function unlabelled(head, text) {
  const html = `<!doctype html><html><head>${head}</head><body><nav id="menu">${MENU}</nav><main id="main">${text}`;
  return { type: 'text/html', body: Buffer.from(html, 'latin1') };
}

test(
  'a page that names its charset only in a meta needs no full load',
  twin(
    async ({ site, tab }) => {
      // Firefox logs its notes on odd declarations as errors.
      tab.allowErrors(/character encoding/);
      const koi8 = '<meta charset="koi8-r">';
      const pages = [
        '<META\r\nCHARSET = KOI8-R>',
        "<meta/charset='koi8-r'/>",
        '<meta content="text/html; charset=koi8-r" http-equiv=Content-Type>',
        `<meta charset="nonsense">${koi8}<meta charset="utf-8">`,
        `<!-- <meta charset="utf-8"> -->${koi8}`,
        `<meta name="description" content="charset=utf-8">${koi8}`,
        `<meta name="x" data-charset="utf-8">${koi8}`,
        `<link title="<meta charset=utf-8>">${koi8}`,
        `<script type="text/plain" charset="utf-8"></script>${koi8}`,
      ].map((head) => unlabelled(head, KOI8));
      pages.push(unlabelled('<meta charset="utf-16">', Buffer.from('Мир').toString('latin1')));
      const menu = pages.map((_, i) => `<a id="l${i}" href="/${i}">${i}</a>`).join(' ');
      site.serve({ '/a': layout({ menu }), ...Object.fromEntries(pages.map((page, i) => [`/${i}`, page])) });
      const seen = new Set();
      for (const i of pages.keys()) {
        await tab.open(`/a?${i}`);
        await tab.click(`#l${i}`);
        seen.add(await tab.text('#main'));
      }
      return [...seen].join();
    },
    { expected: 'Мир' },
  ),
);

test('the answer to a POST that names no charset is readable, and is sent once', async ({ site, tab }) => {
  const answers = ['caf\xe9', 'caf\xc3\xa9'].map((text) => unlabelled('', text));
  site.boot({ fragments: ['main'], forms: 'all' }).serve({ '/a': start, 'POST /b': answers });
  for (const i of answers.keys()) {
    await tab.open(`/a?${i}`);
    await tab.click('#send');
    expect([await tab.text('#main'), site.hits('/b').length]).toEqual(['café', i + 1]);
  }
  expect(tab).toHaveStayed();
});

test('a reload whose encoding is in doubt is left to the browser', async ({ site, tab }) => {
  site.serve({ '/a': [start, unlabelled('', 'un caf\xe9 tr\xe8s chaud')] });
  await tab.open('/a');
  await tab.run(() => void spx.reload());
  await tab.until(() => document.body.textContent.includes('chaud'));
  await tab.settle();
  expect(tab.fullLoads).toBe(1);
  expect(await tab.text('#main')).toMatch(/^un caf[^\ufffd] /);
});
