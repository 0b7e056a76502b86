import fc from 'fast-check';
import { expect, gate, layout, redirect, spacer, test, twin as plainTwin } from '../../../support/index.js';

const OPTIONS = { fragments: ['main'], stream: true };
const NOW = { wait: false };
const LINKS = '<a id="go" href="/b">B</a> <a id="late" href="/b#end">End</a> <a id="c" href="/c">C</a>';
const page = (main, rest) => layout({ title: 'B', menu: LINKS, main, ...rest });

/** In WebKit these steps time out without the library, so there it is held to `expected` alone. */
const twin = (steps, { expected = {} } = {}) => plainTwin(steps, { expected, oddIn: ['webkit'] });

/** A route whose first reply goes out as the test says. Later ones are whole. */
function byHand(site, reply) {
  const { promise: reached, resolve } = deferred();
  let sent;
  const route = (request, response) => {
    if (sent !== undefined) return reply;
    sent = 0;
    const end = response.end.bind(response);
    response.end = (body) => {
      site.open.delete(request);
      resolve({ response, body, end });
    };
    return reply;
  };
  return {
    route,
    reached,
    /** Sends on to the end of this text, less some bytes, or to this share of the page. */
    async upTo(place, less = 0) {
      const { response, body } = await reached;
      const isShare = typeof place === 'number';
      if (!isShare) expect(body.indexOf(place, sent), place).not.toBe(-1);
      const end = isShare ? Math.floor(body.length * place) : body.indexOf(place, sent) + Buffer.byteLength(place);
      response.write(body.subarray(sent, end - less));
      sent = end - less;
    },
    finish: () => reached.then(({ body, end }) => end(body.subarray(sent))),
    breakOff: () => reached.then(({ response }) => response.destroy()),
  };
}

function deferred() {
  const result = {};
  result.promise = new Promise((resolve) => (result.resolve = resolve));
  return result;
}

/** Opens /a, and returns the hand that sends /b. */
async function start({ site, tab }, reply, { options, first, routes } = {}) {
  const hand = byHand(site, reply);
  site.boot({ ...OPTIONS, ...options });
  site.serve({ '/a': first ?? page('Ay', { title: 'A' }), '/b': hand.route, '/c': page('Sea'), ...routes });
  await tab.open('/a');
  return hand;
}

const shows = (tab, selector) => tab.until((target) => !!document.querySelector(target), selector);
const has = (tab, selector) => tab.evaluate((target) => !!document.querySelector(target), selector);
const markup = (tab) => tab.evaluate(() => document.querySelector('#main').outerHTML);

/** Follows a link to /b, and waits until the page shows as far as this text, which ends with `#top` or more. */
async function showTop(tab, hand, text, link = '#go') {
  await tab.click(link, NOW);
  await hand.upTo(text);
  await shows(tab, '#top');
}

async function finish(tab, hand) {
  await hand.finish();
  await tab.settle();
}

const TOP = '<h1 id="top">Top</h1>';

test(
  'the top shows while the rest arrives, and what is typed meanwhile stays',
  twin(
    async ({ site, tab }) => {
      const main = `${TOP}<form><input id="name"><p id="more">Grüße</p><input name="id" type="hidden" value="7"></form>End`;
      const hand = await start({ site, tab }, page(main));
      await showTop(tab, hand, '<input id="name">');
      const early = await tab.view();
      await tab.type('#name', 'Ann', NOW);
      await hand.upTo('Grü', 1);
      await shows(tab, '#more');
      const split = await tab.text('#more');
      await finish(tab, hand);
      const typed = await tab.evaluate(() => document.activeElement.value);
      return { early, split, typed, html: await markup(tab), log: site.hits('/b').length };
    },
    { expected: { early: { url: '/b', title: 'B', text: 'Top' }, split: 'Gr', typed: 'Ann', log: 1 } },
  ),
);

for (const [name, rest] of Object.entries({
  'misnested tags': '<b>Bold<p>Text<i id="cut"></i></b>more</p>',
  'content out of order @chromium': '<?start name="x">Wait<?end><i id="cut"></i><template for="x">Here</template>',
})) {
  test(
    `what is typed stays where the parser goes back on its work: ${name}`,
    twin(
      async ({ site, tab }) => {
        const hand = await start({ site, tab }, page(`<input id="name">${TOP}${rest}`));
        await showTop(tab, hand, '<i id="cut"></i>');
        await shows(tab, '#cut');
        await tab.type('#name', 'Ann', NOW);
        await finish(tab, hand);
        return { typed: await tab.evaluate(() => document.activeElement.value), html: await markup(tab) };
      },
      { expected: { typed: 'Ann' } },
    ),
  );
}

test('without the option, the page waits for all of its reply', async ({ site, tab }) => {
  const hand = await start({ site, tab }, page(`${TOP}End`), { options: { stream: undefined } });
  await tab.click('#go', NOW);
  await hand.upTo(TOP);
  await frames(tab, 10);
  expect((await tab.view()).url).toBe('/a');
  await finish(tab, hand);
  expect((await tab.view()).url).toBe('/b');
});

const frames = (tab, count) =>
  tab.evaluate(async (left) => {
    while (left--) await new Promise(requestAnimationFrame);
  }, count);

test('a click takes over a prefetch whose top has come, and the whole page is cached', async ({ site, tab }) => {
  const hand = await start({ site, tab }, page(`${TOP}<p>End</p>`), { options: { hover: true } });
  await tab.hover('#go', NOW);
  await hand.upTo(TOP);
  await frames(tab, 5);
  expect((await tab.view()).url).toBe('/a');
  await tab.click('#go', NOW);
  await shows(tab, '#top');
  expect(await tab.evaluate(() => '/b' in window.spx.store)).toBe(false);
  await finish(tab, hand);
  await tab.click('#c');
  await tab.back();
  expect(await tab.text('#main')).toBe('TopEnd');
  expect(site.hits('/b').map(({ headers }) => headers.purpose)).toEqual(['prefetch']);
  expect(tab).toHaveStayed();
});

test(
  'scripts run once and in order, and nothing enters the page in part',
  twin(
    async ({ site, tab }) => {
      const say = (text) => `<script>(window.said ??= []).push(${text})</script>`;
      const main = `${TOP}${say(1)}<script defer src="/late.js"></script><i id="one"></i>${say('"<b>two</b>"')}${say(1)}
        <i id="two"></i><template><p>In</p><p>side</p></template><i id="three" title="a > b"></i><textarea>a <b> c</textarea>`;
      const routes = { '/late.js': 'said.push("deferred")' };
      const hand = await start({ site, tab }, page(main, { head: say('"head"') }), { routes });
      await showTop(tab, hand, '"<b>two</b>');
      await hand.upTo('<p>In</p>');
      await shows(tab, '#two');
      await hand.upTo('a > ');
      await shows(tab, 'template');
      const hasHalfTag = await has(tab, '#three');
      await finish(tab, hand);
      return { hasHalfTag, said: await tab.evaluate(() => window.said), html: await markup(tab) };
    },
    { expected: { hasHalfTag: false, said: ['head', 1, '<b>two</b>', 1, 'deferred'] } },
  ),
);

test('a select, a text area and a custom element wait until they are whole', async ({ site, tab }) => {
  const main = `${TOP}<select><option>A<option selected>B</select><i id="one"></i><textarea>Some text</textarea>
    <i id="two"></i><x-list><b>1</b><b>2</b></x-list>`;
  const hand = await start({ site, tab }, page(main));
  await tab.evaluate(() => {
    window.seen = [];
    class List extends HTMLElement {
      connectedCallback() {
        window.seen.push(this.textContent);
      }
    }
    customElements.define('x-list', List);
  });
  await showTop(tab, hand, '<option>A');
  expect(await has(tab, 'select')).toBe(false);
  await hand.upTo('Some');
  await shows(tab, '#one');
  expect(await has(tab, 'textarea')).toBe(false);
  await hand.upTo('<b>1</b>');
  await shows(tab, '#two');
  await finish(tab, hand);
  const values = await tab.evaluate(() => [...document.querySelectorAll('select,textarea')].map(({ value }) => value));
  expect(values).toEqual(['B', 'Some text']);
  expect(await tab.evaluate(() => window.seen)).toEqual(['12']);
});

test('each event fires once, and components mount on the whole page', async ({ site, tab }) => {
  const main = `<ul spx-component="list"><li id="top">1</li><li id="two">2</li><li>3</li></ul>`;
  const hand = await start({ site, tab }, page(main), { options: { hover: false } });
  await tab.evaluate(() => {
    window.events = [];
    for (const name of ['visit', 'fetch', 'before-swap', 'render', 'after-swap', 'cache', 'load', 'page-load', 'end']) {
      window.spx.on(name, () => void window.events.push(name));
    }
    window.spx.register({
      list: class extends window.spx.Component {
        onmount() {
          window.events.push(`mount ${this.view.textContent}`);
        }
      },
    });
  });
  await showTop(tab, hand, '1</li>');
  await hand.upTo('2</li>');
  await shows(tab, '#two');
  await finish(tab, hand);
  expect((await tab.evaluate(() => window.events)).join()).toBe(
    'visit,fetch,before-swap,render,after-swap,cache,mount 123,load,page-load,end',
  );
});

const LONG = page(`${TOP}${spacer(3000)}<hr><p id="end">End</p><input id="field" autofocus>${spacer(3000)}`);

test(
  'a target that arrives late is scrolled to',
  twin(async ({ site, tab }) => {
    const hand = await start({ site, tab }, LONG);
    await showTop(tab, hand, '<hr>', '#late');
    await finish(tab, hand);
    const view = await tab.view();
    expect(view.scroll).toBeGreaterThan(3000);
    return { view, isTarget: await has(tab, '#end:target') };
  }),
);

test('a target that arrives late goes ahead of an earlier autofocus', async ({ site, tab }) => {
  const hand = await start({ site, tab }, page(`<input autofocus>${TOP}<input id="end">`));
  await showTop(tab, hand, TOP, '#late');
  await frames(tab, 2);
  await finish(tab, hand);
  expect(await tab.focused()).toBe('end');
});

for (const [name, link] of Object.entries({ target: '#late', autofocus: '#go' })) {
  test(`a late ${name} leaves a visitor where they have scrolled to`, async ({ site, tab }) => {
    const hand = await start({ site, tab }, LONG);
    await showTop(tab, hand, '<hr>', link);
    await tab.scroll(300, NOW);
    await frames(tab, 2);
    await finish(tab, hand);
    expect((await tab.view()).scroll).toBe(300);
    expect(await has(tab, '#end:target, #field:focus')).toBe(true);
  });
}

for (const place of ['top', 'rest']) {
  test(
    `autofocus in the ${place} of the page`,
    twin(
      async ({ site, tab }) => {
        const field = '<input id="field" autofocus>';
        const hand = await start({ site, tab }, page(place === 'top' ? `${field}${TOP}End` : `${TOP}${field}`));
        await showTop(tab, hand, TOP);
        if (place === 'top') await tab.until(() => document.activeElement.id === 'field');
        await finish(tab, hand);
        return tab.focused();
      },
      { expected: 'field' },
    ),
  );
}

test(
  'a fragment that has not begun is empty, and then arrives',
  twin(
    async ({ site, tab }) => {
      const first = page('Ay', { after: '<aside id="side" class="a">Old</aside>' });
      const reply = page(TOP, { after: '<div id="side" class="b">New<script>window.ran = 1</script></div>' });
      const hand = await start({ site, tab }, reply, { first, options: { fragments: ['main', 'side'] } });
      await showTop(tab, hand, TOP);
      const early = (await tab.text('#side')) ?? '';
      await finish(tab, hand);
      return tab.evaluate((text) => [text, document.querySelector('#side').outerHTML, window.ran], early);
    },
    { expected: ['', '<div id="side" class="b">New<script>window.ran = 1</script></div>', 1] },
  ),
);

const LATE_FULL_LOADS = {
  'a fragment that never comes': {
    first: page('Ay', { after: '<p id="side"></p>' }),
    options: { fragments: ['main', 'side'] },
  },
  'a late <base>': { rest: '<base href="/other/">' },
  'a late import map': { rest: '<script type="importmap">{"imports":{"a":"/a.js"}}</script>' },
  'a reply past maxReply': { rest: `<!--${'x'.repeat(20_000)}-->`, options: { maxReply: 0.01 }, isChunked: true },
};
for (const [name, { rest = '', isChunked, ...setup }] of Object.entries(LATE_FULL_LOADS)) {
  test(`${name} ends in a full load, with what was typed`, async ({ site, tab }) => {
    const hand = await start({ site, tab }, page(`<input id="name">${TOP}${rest}End`), setup);
    if (isChunked) site.serve({ '/b': withoutLength(hand.route) });
    await showTop(tab, hand, TOP);
    await tab.type('#name', 'Ann', NOW);
    await hand.finish();
    await expect.poll(() => site.hits('/b').length).toBe(2);
    await tab.until(() => performance.getEntriesByType('navigation')[0].name.endsWith('/b'));
    await tab.until(() => document.querySelector('#name').value === 'Ann');
    await tab.back();
    expect((await tab.view()).text).toBe('Ay');
  });
}

function withoutLength(route) {
  return (request, response) => {
    const writeHead = response.writeHead.bind(response);
    response.writeHead = (status) => {
      response.removeHeader('content-length');
      return writeHead(status);
    };
    return route(request, response);
  };
}

test(
  'a reply that breaks off leaves what has come, and is asked for again on Back',
  twin(
    async ({ site, tab }) => {
      const main = `<script>window.ran = [1]</script>${TOP}<script>ran.push(2); ran.push(3)</script><p>End</p>`;
      const hand = await start({ site, tab }, { body: page(main), headers: { 'cache-control': 'no-cache' } });
      await showTop(tab, hand, 'ran.push(2);');
      await hand.breakOff();
      await tab.until(() => window.ran);
      const broken = await tab.evaluate(() => [document.querySelector('#main').innerText.trim(), window.ran]);
      await tab.click('#c');
      await tab.back();
      return { broken, back: await tab.evaluate(() => window.ran) };
    },
    { expected: { broken: ['Top', [1]], back: [1, 2, 3] } },
  ),
);

for (const [name, leave] of Object.entries({
  'a click': (tab) => tab.click('#c', NOW),
  Back: (tab) => tab.back(NOW),
})) {
  test(
    `${name} in mid-stream ends the request, and the page is whole on return`,
    twin(async ({ site, tab }) => {
      const hand = await start({ site, tab }, page(`${TOP}<p>End</p>`));
      await showTop(tab, hand, TOP);
      await leave(tab);
      await tab.until(() => location.pathname !== '/b');
      await tab.settle();
      const left = await tab.view();
      await expect.poll(() => site.hits('/b')[0].aborted).toBe(true);
      await tab.go(name === 'Back' ? 1 : -1);
      expect(await tab.text('#main')).toBe('TopEnd');
      return { left, html: await markup(tab) };
    }),
  );
}

test('the page goes on arriving after a click that leads nowhere', async ({ site, tab }) => {
  const routes = { '/c': { status: 204 } };
  const hand = await start({ site, tab }, page(`${TOP}End`), { routes });
  await tab.evaluate(() => window.spx.on('end', ({ outcome }) => void (window.outcome ??= outcome ?? true)));
  await showTop(tab, hand, TOP);
  await tab.click('#c', NOW);
  await tab.until(() => window.outcome);
  await finish(tab, hand);
  expect(await tab.text('#main')).toBe('TopEnd');
  expect(tab).toHaveStayed();
});

test('the timeout ends with the first frame @chromium', async ({ site, tab }) => {
  await tab.page.clock.install();
  const hand = await start({ site, tab }, page(`${TOP}End`));
  await showTop(tab, hand, TOP);
  await tab.page.clock.fastForward(60_000);
  await finish(tab, hand);
  expect(await tab.text('#main')).toBe('TopEnd');
  expect(tab).toHaveStayed();
});

const FORM = `<form action="/c"><input name="a" value="1"><button id="top">Send</button>
  <select name="b"><option>2<option selected>3</select><hr><input name="c" value="4"></form>`;

test(
  'half a form is sent with the fields that have arrived',
  twin(
    async ({ site, tab }) => {
      const hand = await start({ site, tab }, page(FORM));
      await showTop(tab, hand, '<hr>');
      await tab.click('#top', NOW);
      await tab.until(() => location.pathname === '/c');
      return site.hits('/c')[0].url;
    },
    { expected: '/c?a=1&b=3' },
  ),
);

test('a submit waits for a field that is still arriving', async ({ site, tab }) => {
  const hand = await start({ site, tab }, page(FORM));
  await showTop(tab, hand, '<option>2');
  await tab.click('#top', NOW);
  await hand.upTo('<hr>');
  await expect.poll(() => site.hits('/c').map(({ url }) => url)).toEqual(['/c?a=1&b=3']);
  await tab.until(() => location.pathname === '/c' && document.readyState === 'complete');
});

test('an update in place waits for the whole page, and knows what the server sent', async ({ site, tab }) => {
  const version = (count) => page(`${TOP}<p id="one">One</p><p id="two">${count}</p>`);
  const hand = await start({ site, tab }, version(1));
  await showTop(tab, hand, TOP);
  site.serve({ '/news': version(2), '/b': version(3) });
  await tab.evaluate(() => void window.spx.hydrate('/news'));
  await expect.poll(() => site.hits('/news').length).toBe(1);
  await hand.upTo('One</p>');
  await shows(tab, '#one');
  await tab.evaluate(() => document.querySelector('#one').append(' by a script'));
  await finish(tab, hand);
  expect(await tab.text('#main')).toBe('TopOne by a script2');
  await tab.run(async () => void (await window.spx.reload()));
  expect(await tab.text('#main')).toBe('TopOne by a script3');
});

test('a preserved element is waited for, and a tracked one arrives', async ({ site, tab }) => {
  const player = '<p id="player" spx-morph="preserve">Song</p>';
  const after = '<p id="extra" spx-track>Ex<b>tra</b></p>';
  const hand = await start({ site, tab }, page(`${TOP}${player}<hr>`, { after }), { first: page(player) });
  await tab.evaluate(() => document.querySelector('#player').append(' playing'));
  await tab.click('#go', NOW);
  await hand.upTo(TOP);
  await frames(tab, 10);
  await hand.upTo('>Ex');
  await shows(tab, '#top');
  await finish(tab, hand);
  expect([await tab.text('#player'), await tab.text('#extra')]).toEqual(['Song playing', 'Extra']);
});

test('a fragment is waited for where an element in it is morphed in part', async ({ site, tab }) => {
  const note = (text) => `<p id="note" spx-morph="attrs" title="${text}">${text}</p>`;
  const hand = await start({ site, tab }, page(`${note('New')}${TOP}End`), { first: page(note('Old')) });
  await tab.click('#go', NOW);
  await hand.upTo(TOP);
  await frames(tab, 10);
  await finish(tab, hand);
  expect([await tab.attribute('#note', 'title'), await tab.text('#note')]).toEqual(['New', 'Old']);
});

test('a page that is to outlive a reload is stored whole', async ({ site, tab }) => {
  const first = page('<a id="keep" href="/b" spx-cache="restore">B</a>');
  const hand = await start({ site, tab }, page(`${TOP}The end`), { first });
  await showTop(tab, hand, TOP, '#keep');
  await finish(tab, hand);
  expect(await tab.evaluate(() => sessionStorage['spx:pages'])).toContain('The end');
});

test('a page is not shown before it has named its charset', async ({ site, tab }) => {
  const html = page(`${TOP}Grüße<meta charset="latin1"><hr>End`).replace(/<meta charset="?utf-8"?>/i, '');
  const hand = await start({ site, tab }, { type: 'text/html', body: Buffer.from(html, 'latin1') });
  await tab.click('#go', NOW);
  await hand.upTo('<meta charset="lat');
  await frames(tab, 10);
  expect((await tab.view()).url).toBe('/a');
  await hand.upTo('<hr>');
  await shows(tab, '#top');
  await finish(tab, hand);
  expect(await tab.text('#main')).toBe('TopGrüßeEnd');
});

test('the reply to a POST is shown whole, and sent once', async ({ site, tab }) => {
  const first = page('<form method="post" action="/b" spx-form><button id="send">Send</button></form>');
  const hand = await start({ site, tab }, page(`${TOP}End`), { first });
  await tab.click('#send', NOW);
  await hand.upTo(TOP);
  await frames(tab, 10);
  expect(await has(tab, '#top')).toBe(false);
  await finish(tab, hand);
  expect([await tab.text('#main'), site.hits('/b').length]).toEqual(['TopEnd', 1]);
});

test('what follows a late stylesheet waits for it', async ({ site, tab }) => {
  const hold = gate();
  const routes = { '/late.css': { gate: hold, body: '#end{color:rgb(1,2,3)}' } };
  const hand = await start({ site, tab }, page(`${TOP}<link rel="stylesheet" href="/late.css"><p id="end">`), {
    routes,
  });
  await showTop(tab, hand, TOP);
  await hand.finish();
  await hold.reached;
  expect(await has(tab, '#end')).toBe(false);
  hold.open();
  await tab.settle();
  expect(await tab.evaluate(() => getComputedStyle(document.querySelector('#end')).color)).toBe('rgb(1, 2, 3)');
});

test(
  'a page in another encoding streams, also after a redirect',
  twin(
    async ({ site, tab }) => {
      const html = page(`${TOP}<p>Grüße</p>`).replace(/charset="?utf-8"?/i, 'charset="latin1"');
      const first = page('<a id="old" href="/old">Old</a>');
      const reply = { type: 'text/html', body: Buffer.from(html, 'latin1') };
      const hand = await start({ site, tab }, reply, { first, routes: { '/old': redirect('/b') } });
      await showTop(tab, hand, TOP, '#old');
      await finish(tab, hand);
      return [(await tab.view()).url, await tab.text('#main')];
    },
    { expected: ['/b', 'TopGrüße'] },
  ),
);

test(
  'a page is held to its policy, under Trusted Types',
  twin(
    async ({ site, tab }) => {
      const guarded = (nonce, main) => ({
        headers: {
          'content-security-policy': `script-src 'self' 'nonce-${nonce}'; require-trusted-types-for 'script'`,
        },
        body: page(main),
      });
      tab.allowErrors(/Content-Security-Policy/);
      const say = (text, nonce) => `<script nonce="${nonce}">(window.said ??= []).push(${text})</script>`;
      const reply = guarded('two', `${say(1, 'two')}${say(2, 'one')}${TOP}${say(3, 'one')}${say(4, 'two')}`);
      const hand = await start({ site, tab }, reply, { first: guarded('one', 'Ay'), options: { trustedTypes: 'spx' } });
      await showTop(tab, hand, TOP);
      await finish(tab, hand);
      return tab.evaluate(() => window.said);
    },
    { expected: [1, 4] },
  ),
);

test('a transition plays on the top, and the rest follows', async ({ site, tab }) => {
  const hand = byHand(site, page(`${TOP}End`));
  site.boot(async (spx, options) => {
    const { transitions } = await import('/_spx/transitions.js');
    spx({ ...options, plugins: [transitions({ default: 'fade' })] });
  }, OPTIONS);
  site.serve({ '/a': page('Ay'), '/b': hand.route });
  await tab.open('/a');
  await showTop(tab, hand, TOP);
  await finish(tab, hand);
  expect(await tab.text('#main')).toBe('TopEnd');
  expect(tab).toHaveStayed();
});

const PIECES = [
  'Grüße 😀 &amp; &notin; a < b ',
  '<p class="a>b" title=\'"\'>Text',
  '<div>',
  '</div>',
  '<b>bold<p>misnested</b>text</p>',
  '<i>open',
  '<ul><li>One<li>Two</ul>',
  '<table><tr><td>Cell</td></tr>fostered<input name="f"><tr><td>More</table>',
  '<table><form><tr><td><input name="stray"></td></tr></form></table>',
  '<form><input name="children" value="v"><textarea>\n<b>text</b></textarea></form>',
  '<select><option>A<option selected>B</select>',
  '<script>said.push("<p>" + document.currentScript.parentNode.nodeName)</script>',
  '<script>said.push("<!--<script></script>-->")</script>',
  '<style>p>b{color:red}</style>',
  '<template><p>In<template>deep</template></p></template>',
  '<span><template shadowrootmode="open"><slot></slot>shadow</template>light</span>',
  '<noscript><img src="/never.png"></noscript>',
  '<x-part><b>1</b>2</x-part>',
  '<svg><title>Icon</title><circle r="1"/></svg>',
  '<pre>\r\nline\r\n</pre>',
  '<!-- a <p> comment -->',
];

for (const fragments of [['main', 'side'], ['body']]) {
  test(`a page cut at any bytes ends as the whole reply does: ${fragments}`, async ({ site, tab }) => {
    test.slow();
    const cases = fc.record({
      pieces: fc.array(fc.constantFrom(...PIECES), { minLength: 8, maxLength: 16 }),
      cuts: fc.array(fc.noBias(fc.integer({ min: 300, max: 1000 })), { minLength: 3, maxLength: 5 }),
    });
    const build = (main) => page(main, { after: '<aside id="side">Side</aside>' });
    const outcome = () =>
      tab.evaluate(() => ({
        html: document.body.getHTML({
          shadowRoots: [...document.querySelectorAll('span')].flatMap((each) => each.shadowRoot ?? []),
        }),
        values: [...document.querySelectorAll('input,select,textarea')].map(({ value, form }) => [value, !!form]),
        said: window.said.splice(0),
      }));
    const visit = (path) => tab.evaluate((url) => void (window.visiting = window.spx.visit(url)), path);
    const ended = () => tab.evaluate(async () => (await window.visiting).outcome);
    await start({ site, tab }, '', { first: build('Ay'), options: { fragments } });
    await tab.evaluate(() => {
      window.said = [];
      class Part extends HTMLElement {
        connectedCallback() {
          window.said.push(this.textContent);
        }
      }
      customElements.define('x-part', Part);
    });
    let streamed = 0;
    const samples = fc.sample(cases, { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 12) });
    for (const [i, { pieces, cuts }] of samples.entries()) {
      const html = build(pieces.join(''));
      const hand = byHand(site, html);
      site.serve({ [`/whole${i}`]: html, [`/cut${i}`]: hand.route });
      await visit(`/whole${i}`);
      await ended();
      const whole = await outcome();
      await visit('/a');
      await ended();
      await visit(`/cut${i}`);
      for (const cut of cuts.sort((a, b) => a - b)) {
        await hand.upTo(cut / 1000);
        await frames(tab, 4);
      }
      if ((await tab.view()).url === `/cut${i}`) streamed++;
      await hand.finish();
      await ended();
      expect(await outcome(), `${pieces.join('')} cut at ${cuts}`).toEqual(whole);
      await visit('/a');
      await ended();
    }
    expect(streamed).toBeGreaterThan(0);
    expect(tab).toHaveStayed();
  });
}

test('a late custom element that moves to the body leaves with its page', async ({ site, tab }) => {
  const hand = await start({ site, tab }, page(`${TOP}<p>More</p><x-modal id="modal">Hello</x-modal>`));
  await tab.evaluate(() => {
    class Modal extends HTMLElement {
      connectedCallback() {
        if (this.parentNode !== document.body) document.body.append(this);
      }
    }
    customElements.define('x-modal', Modal);
  });
  await showTop(tab, hand, TOP);
  await finish(tab, hand);
  expect(await has(tab, 'body > #modal')).toBe(true);
  await tab.click('#c');
  expect(await has(tab, '#modal')).toBe(false);
});
