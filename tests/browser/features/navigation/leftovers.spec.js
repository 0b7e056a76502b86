// What one page must not leave behind in the next.
/* global held, seen */
import { expect, gate, layout, spacer, test, twin } from '../../../support/index.js';

const menu = '<a id="to-a" href="/a">A</a> <a id="to-b" href="/b">B</a>';
const pageOf = (main, rest) => layout({ menu, main, ...rest });
const pair = (a, b, rest) => ({ '/a': pageOf(`<h1>A</h1>${a}`, rest), '/b': pageOf(`<h1>B</h1>${b}`, rest) });
const texts = (selector) => [...document.querySelectorAll(selector)].map((each) => each.textContent);

/** A head that defines custom elements, each by the body of its `connectedCallback`. */
const defining = (elements) => ({
  head: `<script type="module">window.seen = []; ${Object.entries(elements)
    .map(
      ([name, code]) =>
        `customElements.define('${name}', class extends HTMLElement { connectedCallback() { ${code} } });`,
    )
    .join('')}</script>`,
});

/** Opens `/a`, takes the steps of `prepare`, follows `link` and reads the page. */
const arrival =
  (routes, read, { options, prepare, link = '#to-b' } = {}) =>
  async ({ site, tab }) => {
    if (options) site.boot(options);
    site.serve(routes);
    await tab.open('/a');
    await prepare?.(tab);
    await tab.click(link);
    await tab.until(() => document.querySelector('h1').textContent === 'B');
    return tab.evaluate(...[read].flat());
  };

for (const reuse of [true, false]) {
  test.describe(`with reuse: ${reuse}, a custom element`, () => {
    const options = { fragments: ['menu', 'main'], reuse };

    test(
      'may remove or move itself',
      twin(
        arrival(
          pair(
            '<p>End</p>',
            '<x-gone></x-gone><p>1</p><x-last>Last</x-last><p>2</p><p>End</p>',
            defining({ 'x-gone': 'this.remove()', 'x-last': 'if (this.nextSibling) this.parentNode.append(this)' }),
          ),
          [texts, '#main > *'],
          { options },
        ),
        { expected: ['B', '1', '2', 'End', 'Last'] },
      ),
    );

    test(
      'sees all of the new page and none of the old, and connects in order',
      twin(
        (stage) => {
          const look = `seen.push(this.id + ':' + [...document.querySelectorAll('h2')].map((h) => h.textContent))`;
          const page = (title, word) =>
            layout({
              ...defining({ 'x-look': look }),
              menu: `${menu}<x-look id="one"></x-look>`,
              main: `<h1>${title}</h1><x-look id="two"></x-look><div class="${word}"><div id="story"><h2>${word} 1</h2></div>
                <x-look id="three"><h2>${word} 2</h2></x-look></div>`,
            });
          const prepare = (tab) => tab.evaluate(() => void seen.splice(0));
          return arrival({ '/a': page('A', 'Old'), '/b': page('B', 'New') }, () => seen, { options, prepare })(stage);
        },
        { expected: ['one:New 1,New 2', 'two:New 1,New 2', 'three:New 1,New 2'] },
      ),
    );

    test(
      'sees a long list of others, and all of those connect however they are scattered',
      twin(
        (stage) => {
          const times = (row) => Array.from({ length: 100 }, (_, i) => row(i)).join('\n');
          const main = (
            word,
          ) => `<x-count></x-count><ul id="list">${times(() => `<li><x-row>${word}</x-row></li>`)}</ul>
            ${times((i) => `<p id="p${i}"><x-row></x-row></p>`)}`;
          const head = defining({
            'x-count': `this.textContent = document.querySelectorAll('li x-row').length`,
            'x-row': `this.className = 'on'`,
          });
          const read = () => [document.querySelector('x-count').textContent, document.querySelectorAll('.on').length];
          return arrival(pair(main('old'), main('new'), head), read, { options })(stage);
        },
        { expected: ['100', 200] },
      ),
    );

    test('connects with the preserved element that it holds', async ({ site, tab }) => {
      const main = (word) => `<x-box><p id="kept" spx-morph="preserve">${word}</p></x-box>`;
      const routes = pair(main('First'), main('Second'), defining({ 'x-box': 'seen.push(this.textContent)' }));
      const read = () => [seen, document.querySelectorAll('x-box').length];
      expect(await arrival(routes, read, { options })({ site, tab })).toEqual([['First', 'First'], 1]);
    });
  });
}

for (const fragments of [['main'], ['body']]) {
  test(
    `a custom element that moved from ${fragments} to the end of the body goes with its page`,
    twin(
      async ({ site, tab }) => {
        const head = defining({ 'x-modal': 'if (this.parentNode !== document.body) document.body.append(this)' });
        site.boot({ fragments }).serve(pair('<x-modal>A</x-modal>', '<x-modal>B</x-modal>', head));
        await tab.open('/a');
        const found = [];
        for (const link of ['#to-b', '#to-a']) {
          await tab.click(link);
          found.push(await tab.evaluate(texts, 'x-modal'));
        }
        return found;
      },
      { expected: [['B'], ['A']] },
    ),
  );
}

test.describe('an animation of a reused element', () => {
  const style = (rule) => ({ head: `<style>${rule} @keyframes away { to { opacity: 0 } }</style>` });
  const running = () => document.getAnimations().map((each) => each.playState);
  const finish = (tab) => tab.run(() => document.getAnimations().forEach((each) => each.finish()));
  const notices = ['<p id="note">Old</p>', '<p id="note">New</p>'];

  for (const [kind, rule] of Object.entries({
    'holds its last frame': '#note { animation: away 1ms 60s forwards }',
    'leaves no trace': '#note { animation: away 60s }',
    'is on a pseudo-element': '#note::before { content: "!"; animation: away 60s }',
    'is on the fragment': '#main { animation: away 60s }',
  })) {
    test(
      `starts afresh where it ${kind}`,
      twin(arrival(pair(...notices, style(rule)), running, { prepare: finish }), { expected: ['running'] }),
    );
  }

  test(
    'does not come back once its class has gone',
    twin(
      arrival(pair('<p id="note" class="new">Old</p>', notices[1], style('.new { animation: away 60s }')), running, {
        prepare: finish,
      }),
      { expected: [] },
    ),
  );

  test(
    'ends where a script started it',
    twin(
      arrival(pair(...notices), () => getComputedStyle(document.querySelector('#note')).opacity, {
        prepare: (tab) =>
          tab.run(() => void document.querySelector('#note').animate({ opacity: 0 }, { fill: 'forwards' })),
      }),
      { expected: '1' },
    ),
  );

  test(
    'starts afresh in SVG',
    twin(
      (stage) => {
        const svg = '<svg><rect><animate attributeName="width" to="9" dur="600s" fill="freeze"/></rect></svg>';
        return arrival(pair(svg, svg), () => document.querySelector('svg').getCurrentTime() < 500, {
          prepare: (tab) => tab.run(() => document.querySelector('svg').setCurrentTime(500)),
        })(stage);
      },
      { expected: true },
    ),
  );

  test('goes on outside the fragments and in what is preserved', async ({ site, tab }) => {
    const kept = '<p id="note" spx-morph="preserve">Kept</p>';
    const routes = pair(kept, kept, style('#note, #to-a { animation: away 1ms 60s forwards }'));
    expect(await arrival(routes, running, { prepare: finish })({ site, tab })).toEqual(['finished', 'finished']);
  });
});

test.describe('outside the fragments', () => {
  const hit = '<a id="hit" href="/b">Result</a>';
  const open = () => [...document.querySelectorAll('dialog[open], :popover-open')].map(({ id }) => id);
  const opening = (code) => ({ link: '#hit', prepare: (tab) => tab.run(`() => { window.box.${code} }`) });

  for (const [kind, after, code] of [
    ['a modal dialog', `<dialog id="box">${hit}</dialog>`, 'showModal()'],
    ['a dialog', `<dialog id="box">${hit}</dialog>`, 'show()'],
    ['a popover', `<div id="box" popover>${hit}</div>`, 'showPopover()'],
    ['a manual popover', `<div id="box" popover="manual">${hit}</div>`, 'showPopover()'],
  ]) {
    test(`${kind} closes`, twin(arrival(pair('', '', { after }), open, opening(code)), { expected: [] }));
  }

  test(
    'a dialog in a shadow root closes',
    twin(
      arrival(
        pair('', '', {
          after: `<div id="box"><template shadowrootmode="open"><dialog><slot></slot></dialog></template>${hit}</div>`,
        }),
        () => window.box.shadowRoot.firstChild.open,
        opening('shadowRoot.firstChild.showModal()'),
      ),
      { expected: false },
    ),
  );

  test(
    'a dialog that the server sends open stays open',
    twin(arrival(pair('', '', { after: '<dialog id="box" open>Cookies?</dialog>' }), open), { expected: ['box'] }),
  );

  test('what a script added, what is preserved and what holds the target stay open', async ({ site, tab }) => {
    const after = (word) => `<dialog id="player" spx-morph="preserve"></dialog>
      <dialog id="box"><div id="panel">${word} <a id="hit" href="/b" spx-target="#panel">Next</a></div></dialog>`;
    site.serve({ '/a': pageOf('', { after: after('One') }), '/b': pageOf('', { after: after('Two') }) });
    await tab.open('/a');
    await tab.run(() => {
      document.body.insertAdjacentHTML('beforeend', '<div id="chat" popover="manual"></div>');
      window.player.show();
      window.box.showModal();
      window.chat.showPopover();
      window.hit.click();
    });
    expect([await tab.text('#panel'), await tab.evaluate(open)]).toEqual(['Two Next', ['player', 'box', 'chat']]);
  });
});

test.describe('a stylesheet that a script switched is there once', () => {
  const sheets = { '/light.css': 'h1 { color: black; background: white }', '/dark.css': 'h1 { color: white }' };
  const read = () => {
    const { color, backgroundColor } = getComputedStyle(document.querySelector('h1'));
    return [document.querySelectorAll('.theme').length, color, backgroundColor];
  };
  const expected = [1, 'rgb(255, 255, 255)', 'rgba(0, 0, 0, 0)'];
  const themed = (attributes, code, headers) => {
    const head = `<link ${attributes} class="theme" rel="stylesheet" href="/light.css">
      <script>{ const link = document.querySelector('.theme'); ${code} }</script>`;
    const pages = Object.entries(pair('', '', { head })).map(([path, body]) => [path, { body, headers }]);
    return { ...sheets, ...Object.fromEntries(pages) };
  };
  const point = `link.href = '/dark.css'`;
  const replace = `link.replaceWith(Object.assign(link.cloneNode(), { href: '/dark.css' }))`;

  test('by its address', twin(arrival(themed('id="theme"', point), read), { expected }));
  test('for another element', twin(arrival(themed('id="theme"', replace), read), { expected }));
  test(
    'on a first page that is not in the cache',
    twin(arrival(themed('id="theme"', point, { 'cache-control': 'no-store' }), read), { expected }),
  );
  test(
    'on such a page, without the timing of its files',
    twin(
      arrival(
        themed(
          'id="theme"',
          `performance.clearResourceTimings(); performance.setResourceTimingBufferSize(0); ${point}`,
          { 'cache-control': 'no-store' },
        ),
        read,
      ),
      { expected, handsOver: true },
    ),
  );
  // In WebKit the first page's own HTML is never known, so only an id tells which link it was.
  test('without an id @not-webkit', twin(arrival(themed('', point), read), { expected }));

  test(
    'and one that the server switches still changes',
    twin(
      arrival(
        {
          ...sheets,
          '/a': pageOf('<h1>A</h1>', { head: '<link id="theme" class="theme" rel="stylesheet" href="/light.css">' }),
          '/b': pageOf('<h1>B</h1>', { head: '<link id="theme" class="theme" rel="stylesheet" href="/dark.css">' }),
        },
        read,
      ),
      { expected },
    ),
  );
});

test.describe('Tab starts at the top', () => {
  const next = '<a id="next" href="/b">Next</a> <a id="last" href="/a">Index</a>';
  const form = '<form action="/b"><input id="next"></form><a id="last" href="/a">Index</a>';
  for (const [where, main, after] of [
    ['a reused link at the foot of the page', spacer() + next, ''],
    ['a reused link on a short page', next, ''],
    ['a link in the footer, outside the fragments', spacer(), next],
    ['a form at the foot of the page', spacer() + form, ''],
  ]) {
    test(
      `after ${where}`,
      twin(
        async ({ site, tab }) => {
          site.serve(pair(main, main, { after }));
          await tab.open('/a');
          await tab.focus('#next');
          await tab.press('Enter');
          await tab.until(() => document.querySelector('h1').textContent === 'B');
          await tab.settle();
          await tab.press('Tab');
          return [await tab.focused(), (await tab.view()).scroll];
        },
        { expected: ['to-a', 0] },
      ),
    );
  }

  test(
    'after a link in a dialog, whose button gets the focus back',
    twin(
      async ({ site, tab }) => {
        const after = `<button id="opener" onclick="this.nextSibling.showModal()">Open</button><dialog>${next}</dialog>`;
        site.serve(pair('', '', { after }));
        await tab.open('/a');
        await tab.click('#opener');
        await tab.click('#next');
        await tab.press('Tab');
        return tab.focused();
      },
      { expected: 'to-a' },
    ),
  );

  test('but not after a link that keeps the scroll position', async ({ site, tab }) => {
    const main = '<a id="next" href="/b" spx-scroll="false">Next</a>';
    site.serve(pair(main, main));
    await tab.open('/a');
    await tab.focus('#next');
    await tab.press('Enter');
    expect([await tab.text('h1'), await tab.focused()]).toEqual(['B', 'next']);
  });
});

test.describe('reuse: false', () => {
  const content = `<p id="named">Same</p><p class="plain">Same</p><p id="limited" spx-morph="attrs">Same</p>
    <div><p id="kept" spx-morph="preserve"><b>Same</b></p></div>`;
  const hold = () => void (window.held = [...document.querySelectorAll('body *')]);
  const survivors = () => held.filter((each) => each.isConnected).map((each) => each.id || each.localName);

  for (const fragments of [['menu', 'main'], ['body']]) {
    test(`gives ${fragments.join(' and ')} new elements, but for what is preserved`, async ({ site, tab }) => {
      const options = { fragments, reuse: false };
      const steps = arrival(pair(content, content), survivors, { options, prepare: () => tab.evaluate(hold) });
      expect(await steps({ site, tab })).toEqual(['kept', 'b']);
      await tab.evaluate(hold);
      await tab.back();
      expect([await tab.text('h1'), await tab.evaluate(survivors)]).toEqual(['A', ['kept', 'b']]);
      expect(tab).toHaveStayed();
    });
  }

  test('leaves a preserved fragment alone, and an update in place still keeps elements', async ({ site, tab }) => {
    const page = pageOf('<p id="named">Same</p>').replace('<nav', '<nav spx-morph="preserve"');
    site.boot({ fragments: ['menu', 'main'], reuse: false }).serve({ '*': page });
    await tab.open('/a');
    await tab.evaluate(hold);
    await tab.run(() => window.spx.reload());
    expect(await tab.evaluate(survivors)).toEqual(['menu', 'to-a', 'to-b', 'main', 'named']);
    await tab.click('#to-b');
    expect(await tab.evaluate(survivors)).toEqual(['menu', 'to-a', 'to-b']);
  });

  test('lets a listener that is added on each page act once, also on a fragment and a search form', async ({
    site,
    tab,
  }) => {
    site.serve({ '*': pageOf('<form><input id="q" name="q"></form>') }).boot((spx) => {
      window.seen = [];
      spx.on('page-load', () => {
        for (const id of ['main', 'q']) document.getElementById(id).addEventListener('click', () => seen.push(id));
      });
      spx({ fragments: ['main'], reuse: false });
    });
    await tab.open('/a');
    await tab.click('#to-b');
    await tab.type('#q', 'tea');
    await tab.press('Enter');
    await tab.evaluate(() => void seen.splice(0));
    await tab.click('#q');
    expect([(await tab.view()).url, await tab.evaluate(() => seen)]).toEqual(['/b?q=tea', ['q', 'main']]);
    expect(tab).toHaveStayed();
  });
});

test.describe('a copy that was fetched ahead', () => {
  /** A shop whose basket, `/b`, counts the POSTs so far. */
  async function openShop({ site, tab }, { headers, reply = { status: 204 }, main = '' } = {}) {
    const basket = () => ({ headers, body: pageOf(`${site.hits('POST /b').length} items`) });
    site.serve({ '/a': pageOf(main), '/b': basket, '/c': pageOf('C'), 'POST /b': reply });
    site.boot({ fragments: ['main'], hover: { threshold: 0 } });
    await tab.open('/a');
  }
  const prefetch = (tab, path = '/b') => tab.run((address) => window.spx.prefetch(address).then(() => {}), path);
  const visit = (tab) => tab.run(() => void window.spx.visit('/b'));
  const reported = (tab, count) => tab.until((n) => performance.getEntriesByName(`${origin}/b`).length >= n, count);

  for (const [way, write] of Object.entries({
    fetch: () => void fetch('/b', { method: 'POST' }),
    XMLHttpRequest: () => {
      const request = new XMLHttpRequest();
      request.open('POST', '/b');
      request.send();
    },
  })) {
    test(`is not used after a write by ${way}, nor is the browser's`, async ({ site, tab }) => {
      await openShop({ site, tab }, { headers: { 'cache-control': 'max-age=600' } });
      await prefetch(tab);
      await tab.run(write);
      await reported(tab, 2);
      await visit(tab);
      expect(await tab.text('#main')).toBe('1 items');
      expect(tab).toHaveStayed();
    });
  }

  test('is not used after a click on a button, whose write may be unanswered yet', async ({ site, tab }) => {
    const hold = gate();
    const main = `<button onclick="fetch('/b', { method: 'POST' })">Add</button>`;
    await openShop({ site, tab }, { main, reply: { gate: hold, status: 204 } });
    await tab.hover('#to-b');
    await reported(tab, 1);
    await tab.click('button');
    await hold.reached;
    await tab.click('#to-b');
    expect(await tab.text('#main')).toBe('1 items');
  });

  test("is used after the library's own requests, a picture and an earlier write", async ({ site, tab }) => {
    await openShop({ site, tab });
    await tab.run(() => void fetch('/b', { method: 'POST' }));
    await reported(tab, 1);
    await prefetch(tab);
    await prefetch(tab, '/c');
    await tab.run(() => void (new Image().src = '/c'));
    await tab.click('#to-a');
    await visit(tab);
    expect([await tab.text('#main'), site.hits('GET /b').length]).toEqual(['1 items', 1]);
  });
});

test.describe('a link that acts', () => {
  const addresses = [
    '/trash?_wpnonce=1',
    '/discount/SPRING',
    '/list?page_token=2',
    '/abmelden',
    '/list/vote',
    '/plain',
  ];
  async function fetchedAhead({ site, tab }, options) {
    site.serve({ '*': pageOf('') }).boot({ fragments: ['main'], ...options });
    await tab.open('/a');
    await tab.run((all) => Promise.all(all.map((each) => window.spx.prefetch(each))).then(() => {}), addresses);
    return addresses.filter((address) => site.log.includes(`GET ${address}`));
  }

  test('is not fetched ahead', async ({ site, tab }) => {
    expect(await fetchedAhead({ site, tab })).toEqual(['/abmelden', '/list/vote', '/plain']);
  });

  test('is what the site says it is, where a denial outranks a permission', async ({ site, tab }) => {
    const prefetch = { allow: '/list', deny: ['/abmelden', 'vote'] };
    expect(await fetchedAhead({ site, tab }, { prefetch })).toEqual(['/list?page_token=2', '/plain']);
  });

  test('is asked for once, by the click, however long the pointer rests on it', async ({ site, tab }) => {
    site.serve({ '*': pageOf('<a id="go" href="/trash?_wpnonce=1">Trash</a>') });
    site.boot({ fragments: ['main'], hover: { threshold: 0 } });
    await tab.open('/a');
    await tab.hover('#go');
    await tab.click('#go');
    expect(site.hits('/trash').map(({ headers }) => headers.purpose)).toEqual([undefined]);
    expect(tab).toHaveStayed();
  });
});
