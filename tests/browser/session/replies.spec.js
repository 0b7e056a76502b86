import { advanceClock, installClock } from '../../support/clock.js';
import { expect, gate, layout, redirect, spacer, test, twin } from '../../support/index.js';

const picture = '<svg xmlns="http://www.w3.org/2000/svg" width="60" height="60"/>';
const linksTo = (paths) => paths.map((path, i) => `<a id="l${i}" href="${path}">${i}</a>`).join(' ');
const start = (path = '/b') => layout({ title: 'A', menu: linksTo([path]), main: 'Start' });
const markup = (tab) => tab.evaluate(() => [document.title, document.querySelector('#main')?.innerHTML ?? null]);

/** Follows a link to each route in turn. Every page has the same `menu` of links, so one can go on from it. */
async function tour({ site, tab }, routesFor, read = () => tab.view()) {
  const paths = Object.keys(routesFor(''));
  const menu = linksTo(paths);
  site.serve({ '/a': layout({ title: 'A', menu, main: 'Start' }), ...routesFor(menu) });
  await tab.open('/a');
  const seen = {};
  for (const [i, path] of paths.entries()) {
    await tab.click(`#l${i}`);
    seen[path] = await read(tab);
  }
  return seen;
}

/** Follows a link to each route from a fresh start, and says where that ended and how often the browser loaded. */
async function tryEach({ site, tab }, routes) {
  const paths = Object.keys(routes);
  site.serve({ '/a': layout({ title: 'A', menu: linksTo(paths), main: 'Start' }), ...routes });
  const seen = {};
  for (const [i, path] of paths.entries()) {
    await tab.open(`/a?${i}`);
    const before = tab.fullLoads;
    await tab.click(`#l${i}`);
    const shown = await tab.evaluate(() =>
      // The browser's own error page is not ours to compare.
      location.protocol === 'http:' && document.documentURI.startsWith('http')
        ? `${location.href} ${document.body.innerText.trim().slice(0, 40)}`
        : 'error page',
    );
    seen[path] = { shown, loads: tab.fullLoads - before };
  }
  return seen;
}

test(
  'the URL is the one after redirects, with the hash of the link, in one entry',
  twin(
    async ({ site, tab }) => {
      const statuses = [301, 302, 303, 307, 308];
      const menu = linksTo([...statuses.map((status) => `/r?${status}`), '/chain#part']);
      site.serve({
        '/r': ({ url }) => redirect(`/deep/b?${url.slice(3)}`, Number(url.slice(3))),
        '/chain': redirect('/r?302'),
        '*': layout({ menu, main: `${spacer(900)}<p id="part">Part</p>${spacer()}` }),
      });
      await tab.open('/a');
      const seen = [];
      for (let i = 0; i < 6; i++) {
        await tab.click(`#l${i}`);
        seen.push(await tab.view());
      }
      await tab.back();
      return { last: seen.at(-1), back: (await tab.view()).url, seen };
    },
    { expected: { last: { url: '/deep/b?302#part' }, back: '/deep/b?308' } },
  ),
);

test(
  'HTML of any status is rendered, however its type is written',
  twin((stage) =>
    tour(stage, (menu) => ({
      ...Object.fromEntries(
        [201, 403, 404, 422, 500, 503].map((status) => [
          `/${status}`,
          { status, body: layout({ title: `Status ${status}`, menu, main: status }) },
        ]),
      ),
      '/case': { type: 'TEXT/html ;Charset="UTF-8"', body: layout({ menu, main: 'é' }) },
      '/inline': {
        headers: { 'content-disposition': 'inline; filename="a.html"' },
        body: layout({ menu, main: 'in' }),
      },
    })),
  ),
);

test(
  'other types, other origins, a missing fragment and an empty reply hand over',
  twin(
    (stage) => {
      stage.other.serve({ '/there': layout({ main: 'There' }) });
      return tryEach(stage, {
        '/text': { type: 'text/plain', body: layout({ main: 'Not a page' }) },
        '/untyped': { type: '', body: 'Just words' },
        '/away': redirect(stage.other.url('/there')),
        '/bare': '<!doctype html><title>Bare</title><p>No fragment',
        '/empty': '',
      });
    },
    { expected: { '/away': { shown: expect.stringContaining('http://other/there'), loads: 1 } }, handsOver: true },
  ),
);

test('an attachment is downloaded, and the page goes on working @chromium', async ({ site, tab, page }) => {
  site.serve({
    '/a': layout({ title: 'A', menu: linksTo(['/report', '/b']) }),
    '/report': { headers: { 'content-disposition': 'attachment; filename="r.html"' }, body: layout({ title: 'R' }) },
    '/b': layout({ title: 'B' }),
  });
  await tab.open('/a');
  const [download] = await Promise.all([page.waitForEvent('download'), tab.click('#l0')]);
  expect(download.suggestedFilename()).toBe('r.html');
  expect(await tab.view()).toMatchObject({ url: '/a', title: 'A' });
  await tab.click('#l1');
  expect(await tab.view()).toMatchObject({ url: '/b', title: 'B' });
  expect(tab).toHaveStayed();
});

test(
  '204 and 205 stay on the page',
  twin(
    (stage) =>
      tour(
        stage,
        () => ({ '/204': { status: 204 }, '/205': { status: 205 }, '/moved': redirect('/204') }),
        (tab) => tab.evaluate(() => [location.pathname, history.length, document.querySelector('[aria-busy]')]),
      ),
    { expected: { '/moved': ['/a', expect.any(Number), null] } },
  ),
);

test(
  'a dropped connection and a redirect loop end as in the browser',
  twin(
    (stage) =>
      tryEach(stage, {
        '/drop': { drop: true },
        '/loop': redirect('/loop'),
      }),
    { expected: { '/drop': { shown: 'error page' }, '/loop': { shown: 'error page' } }, handsOver: true },
  ),
);

test('a reply that drops, breaks off or stalls is handed over, and never shown in part', async ({ site, tab }) => {
  const body = layout({ title: 'Whole', main: `First half ${'.'.repeat(2000)} second half` });
  const faults = [{ drop: true }, { truncate: 600, body }, { stall: true }, { stall: 600, body }];
  site.boot({ fragments: ['main'], hover: false, timeout: 400 });
  for (const [i, fault] of faults.entries()) {
    // Every fetch meets the fault, as Firefox repeats a dropped one by itself.
    const reply = ({ headers }) => (headers['sec-fetch-mode'] === 'navigate' ? body : fault);
    site.serve({ '/a': start(`/b${i}`), [`/b${i}`]: reply });
    await tab.open(`/a?${i}`);
    await tab.click('#l0');
    await tab.until(() => document.title === 'Whole');
    await tab.settle();
    expect(await tab.text('#main')).toMatch(/second half$/);
    expect(tab.fullLoads).toBe(i + 1);
  }
  await tab.back();
  expect(await tab.view()).toMatchObject({ url: '/a?3', text: 'Start' });
});

test('a reply past the size limit hands over, with or without a length', async ({ site, tab }) => {
  const body = layout({ title: 'Large', main: `<!--${'x'.repeat(1_200_000)}-->` });
  const chunked = (request, response) => {
    response.writeHead(200, { 'content-type': 'text/html' }).write(body);
    response.end();
  };
  site.boot({ fragments: ['main'], maxReply: 1 });
  const seen = await tryEach({ site, tab }, { '/sized': body, '/chunked': chunked, '/small': layout() });
  expect(Object.values(seen).map(({ loads }) => loads)).toEqual([1, 1, 0]);
});

test(
  'bytes are decoded by the byte order mark, the header, then the meta',
  twin(
    (stage) =>
      tour(
        stage,
        (menu) => {
          const page = (head, text) =>
            `<!doctype html><html><head>${head}<title>${text}</title></head><body>${menu}<main id="main">${text}</main>`;
          const bytes = (type, head, text) => ({ type, body: Buffer.from(page(head, text), 'latin1') });
          const utf16 = Buffer.from(`\ufeff${page('', 'né 日本')}`, 'utf16le');
          return {
            '/header': bytes('text/html; charset=ISO-8859-1', '<meta charset="utf-8">', 'n\xe9 \x80'),
            '/meta': bytes('text/html', "<META CharSet = 'windows-1251'>", '\xcc\xe8\xf0'),
            '/equiv': bytes(
              'text/html',
              '<meta http-equiv="Content-Type" content="text/html; charset=Shift_JIS">',
              '\x93\xfa\x96\x7b',
            ),
            '/unknown': bytes(
              'text/html; charset=nonsense',
              '<!-- <meta charset=utf-8> --><meta charset=koi8-r>',
              '\xed\xc9\xd2',
            ),
            '/invalid': bytes('text/html; charset=utf-8', '', 'a\xff\xc3b'),
            '/bom': { type: 'text/html; charset=iso-8859-1', body: `\ufeff${page('', 'né')}` },
            '/utf16le': { type: 'text/html', body: utf16 },
            '/utf16be': { type: 'text/html', body: Buffer.from(utf16).swap16() },
          };
        },
        markup,
      ),
    { expected: { '/header': ['né €', 'né €'], '/meta': ['Мир', 'Мир'], '/utf16be': ['né 日本', 'né 日本'] } },
  ),
);

test(
  'a page that names no encoding, and the links of a page in another one, read as in the browser',
  twin(
    async ({ site, tab }) => {
      const latin = layout({ main: '<a id="go" href="/unnamed?q=\xe9">go</a>' });
      site.boot({ fragments: ['main'], hover: false }).serve({
        '/a': start(),
        '/b': { type: 'text/html; charset=windows-1252', body: Buffer.from(latin, 'latin1') },
        '/unnamed': { type: 'text/html', body: layout({ main: 'café' }).replace('<meta charset="utf-8">', '') },
      });
      await tab.open('/a');
      await tab.click('#l0');
      await tab.click('#go');
      return tab.view();
    },
    { expected: { url: '/unnamed?q=%E9' }, handsOver: true },
  ),
);

test(
  'other line ends, upper-case tags and malformed HTML give the tree that the browser builds',
  twin((stage) =>
    tour(
      stage,
      (menu) => {
        const page = (main) => layout({ menu, main });
        return {
          '/crlf': page('<pre>\r\none\r\ntwo\rthree</pre><textarea>\r\na\r\nb</textarea><p title="a\r\nb">\0'),
          '/upper': `<!DOCTYPE HTML><HTML><HEAD><TITLE> Up \n per </TITLE></HEAD><BODY>${menu}<MAIN ID=main><P CLASS=A>Up</MAIN>`,
          '/soup': page(
            '<b><p>one</b>two</i><table>lost<tr><td><form><td>x</table></div><a><a>&notit; &#x80;<p a=1 a=2>',
          ),
          '/names': page(
            '<p id="same" @click="a" :b.c="d" "=x 1=y [e]=f>odd</p><svg viewbox="0 0 1 1"><a xlink:href="#x"/></svg>',
          ),
          '/renamed': page('<p id="same" @click="b" #slot (g)=h =i>odder</p><math><mi>x</mi></math>'),
          '/implied': `<!doctype html><title>Implied</title>${menu}<main id=main>No html, head or body`,
          '/ends-in-tag': `<!doctype html><title>Cut</title>${menu}<main id=main><p>Text<a href="/unfini`,
          '/ends-in-comment': `<!doctype html><title>Cut</title>${menu}<main id=main>Text<!-- <noscript>never`,
          '/ends-in-noscript': `<!doctype html><title>Cut</title>${menu}<main id=main>Text<noscript><p>never`,
          '/after-the-end': `${page('Inside')}<p>Stray</p>`,
        };
      },
      markup,
    ),
  ),
);

test(
  'duplicate ids, and ids that are no selectors or that shadow properties, change nothing',
  twin((stage) =>
    tour(
      stage,
      (menu) => ({
        '/1': layout({
          menu,
          main: '<p id="x">1</p><div id="x"><p id="x">2</p></div><p id="1:a.b">3</p><p id="">4</p>',
        }),
        '/2': layout({
          menu,
          main: `<div id="x"><p id="1:a.b">5</p></div><p id='a"]b'>6</p><p id="x">7</p><p id="x">8</p>`,
        }),
        '/3': layout({
          menu,
          main: `<p id="x"><b id="__proto__">9</b></p><p id='a"]b'>10</p><i id="constructor"></i>`,
        }),
        '/4': layout({ menu, main: '<div id="outer"><div id="inner">11</div></div>' }),
        '/5': layout({ menu, main: '<div id="inner"><div id="outer">12</div></div>' }),
        '/6': layout({ menu, main: 'First', after: '<div id="main">Second of that id</div>' }),
      }),
      markup,
    ),
  ),
);

test('a fragment may have an id that is no selector', async ({ site, tab }) => {
  const ids = ['1st', 'a.b', 'x:y', 'p[0]', 'é/ü'];
  const page = (word) => layout({ menu: linksTo(['/b']), main: ids.map((id) => `<p id="${id}">${word}</p>`).join('') });
  site.boot({ fragments: ids }).serve({ '/a': page('old'), '/b': page('new') });
  await tab.open('/a');
  await tab.click('#l0');
  expect((await tab.view()).text).toBe('new new new new new');
  expect(tab).toHaveStayed();
});

test(
  'a Refresh header or meta works',
  twin(
    async ({ site, tab }) => {
      site.serve({
        '/a': layout({ menu: linksTo(['/dir/header', '/dir/meta']) }),
        '/dir/header': { headers: { refresh: '0; url=end?header' }, body: layout() },
        '/dir/meta': layout({ head: `<META HTTP-EQUIV="Refresh" content=" 0.5 , URL = 'end?meta'">` }),
        '/dir/end': layout({ title: 'End' }),
      });
      const seen = [];
      for (const i of [0, 1]) {
        await tab.open(`/a?${i}`);
        await tab.click(`#l${i}`);
        await tab.until(() => document.title === 'End');
        await tab.settle();
        seen.push((await tab.view()).url);
        await tab.back();
        seen.push((await tab.view()).url);
      }
      return seen;
    },
    { expected: ['/dir/end?header', '/a?0', '/dir/end?meta', '/a?1'], handsOver: true },
  ),
);

test('a refresh dies with its page, be it the first or a later one, in the head or the body', async ({ site, tab }) => {
  const refresh = '<meta http-equiv="refresh" content="2;url=/trap">';
  const menu = linksTo(['/head', '/body', '/header', '/end']);
  site.serve({
    '/head': layout({ menu, head: refresh }),
    '/first': layout({ menu, head: refresh }),
    '/a': layout({ menu }),
    '/body': layout({ menu, main: refresh }),
    '/header': { headers: { refresh: '2;url=/trap' }, body: layout({ menu }) },
    '/end': layout({ title: 'End', menu, head: `<noscript>${refresh}</noscript>` }),
  });
  const follow = (id) => tab.run((selector) => document.querySelector(selector).click(), id);
  await tab.open('/first');
  await follow('#l3');
  expect(tab.fullLoads, "only leaving the document stops the browser's timer").toBe(1);
  await installClock(tab);
  await tab.evaluate(() => {
    window.metas = 0;
    const count = () => (window.metas += document.querySelectorAll('meta[http-equiv=refresh]').length);
    new MutationObserver(count).observe(document, { childList: true, subtree: true });
  });
  for (const i of [0, 1, 2, 3]) await follow(`#l${i}`);
  await advanceClock(tab, 2300);
  await tab.settle();
  expect(await tab.evaluate(() => window.metas), "a meta would start the browser's timer").toBe(0);
  expect(site.hits('/trap')).toEqual([]);
  expect(await tab.view()).toMatchObject({ url: '/end' });
});

test('a refresh does not overtake a visit under way', async ({ site, tab }) => {
  const hold = gate();
  site.serve({
    '/a': start(),
    '/b': layout({ head: '<meta http-equiv="refresh" content="1;url=/trap">' }),
    '/slow': { gate: hold, body: layout({ title: 'Slow' }) },
  });
  await tab.open('/a');
  await installClock(tab);
  await tab.evaluate(async () => {
    await window.spx.visit('/b');
    window.spx.visit('/slow');
  });
  await hold.reached;
  await advanceClock(tab, 1300);
  hold.open();
  await tab.settle();
  expect([await tab.view(), site.hits('/trap')]).toMatchObject([{ url: '/slow', title: 'Slow' }, []]);
  expect(tab).toHaveStayed();
});

test('a redirect to an ignored address hands over', async ({ site, tab }) => {
  site.boot({ fragments: ['main'], ignore: '/admin' }).serve({ '/admin': layout({ main: 'Admin' }) });
  expect(await tryEach({ site, tab }, { '/b': redirect('/admin') })).toEqual({
    '/b': { shown: `${site.url('/admin')} Admin`, loads: 1 },
  });
});

test(
  '<noscript> stays inert, shadow roots attach, custom elements upgrade and templates keep their content',
  twin(
    async ({ site, tab, engineName }) => {
      const head = `<script>customElements.define('x-hi', class extends HTMLElement {
        connectedCallback() { this.dataset.seen = location.pathname + this.id; }
      });</script>`;
      const main = (word) => `
        <noscript><img src="/pixel-${word}.svg"><style>main { display: none }</style></noscript>
        <div id="host"><template shadowrootmode="open"><b>${word}</b><slot></slot></template>light</div>
        <x-hi id="hi"></x-hi><template id="row"><tr><td>${word}<img src="/unused.svg"></td></tr></template>`;
      site.serve({
        '/a': layout({ head, menu: linksTo(['/b']), main: main('old') }),
        '/b': layout({
          head: `${head}<noscript><img src="/head.svg"></noscript><meta name="last">`,
          main: main('new'),
        }),
      });
      await tab.open('/a');
      await tab.click('#l0');
      const found = await tab.evaluate(() => ({
        noscript: document.querySelector('main noscript').textContent,
        shadow: document.querySelector('#host').shadowRoot.innerHTML,
        upgraded: document.querySelector('x-hi').dataset.seen,
        template: document.querySelector('#row').innerHTML,
        last: document.querySelector('meta[name=last]').parentNode.localName,
      }));
      // On a full load, Firefox fetches a template's image ahead.
      const log = site.log.filter((line) => engineName !== 'firefox' || line !== 'GET /unused.svg');
      return { ...found, view: await tab.view(), log };
    },
    { expected: { shadow: '<b>new</b><slot></slot>', upgraded: '/bhi', log: ['GET /a', 'GET /b'] } },
  ),
);

test(
  'srcset, <picture>, frames and lazy images load what the browser would, from the new address',
  twin(
    async ({ site, tab }) => {
      const main = `<img src="same.svg"><img src="fallback.svg" srcset="one.svg 1x, two.svg 2x">
        <picture><source media="(min-width: 1px)" srcset="wide.svg"><img src="narrow.svg"></picture>
        <iframe src="frame.txt"></iframe>${spacer(20_000)}<img loading="lazy" src="lazy.svg" width="9" height="9">`;
      site.serve({ '/a': start('/dir/b'), '/dir/b': layout({ main }), '*': picture });
      await tab.open('/a');
      await tab.click('#l0');
      await tab.until(() => [...document.images].slice(0, 3).every((image) => image.naturalWidth));
      await tab.settle();
      const early = site.log.slice(2).sort();
      await tab.scroll(30_000);
      await tab.until(() => document.images[3].naturalWidth);
      return early;
    },
    { expected: ['frame.txt', 'one.svg', 'same.svg', 'wide.svg'].map((name) => `GET /dir/${name}`) },
  ),
);

/** A second of silence. */
function wave() {
  const header = '52494646641f000057415645666d74201000000001000100401f0000401f00000100080064617461401f0000';
  return Buffer.concat([Buffer.from(header, 'hex'), Buffer.alloc(8000, 128)]);
}

test(
  // WebKitGTK plays no sound without an audio device.
  'media marked autoplay and muted plays muted, and stops with its page @not-webkit',
  twin(
    async ({ site, tab }) => {
      const menu = linksTo(['/b', '/a']);
      site.serve({
        '/a': layout({ menu }),
        '/b': layout({ menu, main: '<video autoplay muted loop><source src="/sound.wav"></video>' }),
        '/sound.wav': { type: 'audio/wav', body: wave() },
      });
      await tab.open('/a');
      // So that the page is parsed well before it is shown.
      await tab.run(() => window.spx?.prefetch('/b').then(() => {}));
      await tab.click('#l0');
      await tab.until(() => !(window.media = document.querySelector('video')).paused);
      const muted = await tab.evaluate(() => window.media.muted);
      await tab.click('#l1');
      return { muted, stopped: await tab.until(() => window.media?.paused ?? true) };
    },
    { expected: { muted: true, stopped: true } },
  ),
);

test(
  'media and captions load as they would in a full load, on a page that was parsed ahead',
  twin(
    async ({ site, tab }) => {
      const main = `<audio src="/named.wav"></audio><audio><source src="/listed.wav"></audio>
        <audio preload="none" src="/never.wav"></audio><audio preload="none"><source src="/never.wav"></audio>
        <div><template shadowrootmode="open"><audio src="/shadowed.wav"></audio></template></div>
        <video src="/film.wav"><track default src="/captions.vtt"></video>`;
      site.serve({
        '/a': layout({ menu: linksTo(['/b']) }),
        '/b': layout({ main }),
        '/captions.vtt': { type: 'text/vtt', body: 'WEBVTT\n' },
        '*': { type: 'audio/wav', body: wave() },
      });
      await tab.open('/a');
      await tab.run(() => window.spx?.prefetch('/b').then(() => {}));
      await tab.click('#l0');
      await tab.run(() => void (document.querySelector('track').track.mode = 'showing'));
      const files = () => [...new Set(site.requests.map(({ path }) => path).filter((path) => path.includes('.')))];
      await expect.poll(files).toHaveLength(5);
      return files().sort();
    },
    { expected: ['/captions.vtt', '/film.wav', '/listed.wav', '/named.wav', '/shadowed.wav'] },
  ),
);

test('the address changes only once the reply is there', async ({ site, tab }) => {
  const hold = gate();
  site.serve({ '/a': start(), '/b': { gate: hold, body: layout({ title: 'B' }) } });
  await tab.open('/a');
  const state = () => tab.evaluate(() => [location.pathname, document.title, history.length]);
  const before = await state();
  await tab.click('#l0', { wait: false });
  await hold.reached;
  expect(await state()).toEqual(before);
  hold.open();
  await tab.settle();
  expect(await state()).toEqual(['/b', 'B', before[2] + 1]);
});
