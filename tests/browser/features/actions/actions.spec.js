import { advanceClock, CLOCK_SCRIPT } from '../../../support/clock.js';
import { expect, gate, layout, redirect, test } from '../../../support/index.js';

const now = { wait: false };
const page = (main, more) => layout({ head: CLOCK_SCRIPT, menu: '<a id="away" href="/away">away</a>', main, ...more });
const param = (request, name) => new URL(request.url, 'http://site').searchParams.get(name) ?? '';
const queries = (site, path) => site.hits(path).map(({ url }) => url.split('?')[1] ?? '');
const bodies = (site, route) => site.hits(route).map(({ body }) => body);
const showing = (tab, selector, text) =>
  tab.until((target, wanted) => document.querySelector(target).textContent === wanted, selector, text);
/** Edits a field with no time in between, however busy the machine is. */
const edit = (tab, selector, ...values) =>
  tab.evaluate(
    (target, all) => {
      const field = document.querySelector(target);
      for (const value of all) Object.assign(field, { value }).dispatchEvent(new Event('input', { bubbles: true }));
    },
    selector,
    values,
  );

/** `list` is code. */
function setUp(site, routes, list = '', core = {}) {
  site.serve({ '/away': page('Away'), ...routes });
  site.boot(`
    import actions from '/_spx/actions.js';
    spx({ fragments: ['main'], hover: false, ...${JSON.stringify(core)}, plugins: [actions(${list})] });`);
}

test.describe('mappings', () => {
  test('replace, append, prepend and attributes, from one reply', async ({ site, tab }) => {
    const map = `same; #total -> #count, APPEND #items, prepend #news->.log, #go@href, #pic@data-big -> #pic@title, #buy@*`;
    setUp(site, {
      '/a': page(`<a id="go" href="/b" spx-map="${map}">go</a><p id="same">old <input id="note"></p>
        <b id="count" class="own">0</b><ul id="items"><li>1</li></ul><p class="log">a</p><i id="pic"></i><button id="buy">Buy</button>`),
      '/b': page(
        `<a id="go" href="/c">other</a><p id="same">new <input id="note"></p><span id="total">7</span>
        <ul id="items"><li>2<script>window.ran = true</script></li></ul><p id="news">z</p><u id="pic" data-big="big"></u><button id="buy" disabled>No</button>`,
        { title: 'Other' },
      ),
    });
    await tab.open('/a');
    await tab.type('#note', 'mine');
    await tab.click('#go');
    expect(await tab.view()).toMatchObject({ url: '/a', title: 'Page', text: 'go new 7 1 2 za Buy' });
    const tags = await tab.evaluate(() => ['go', 'count', 'pic', 'buy'].map((id) => window[id].cloneNode().outerHTML));
    expect(tags).toEqual([
      expect.stringContaining('href="/c"'),
      '<b id="count" class="own"></b>',
      '<i id="pic" title="big"></i>',
      '<button id="buy" disabled=""></button>',
    ]);
    expect(await tab.fields()).toEqual({ note: 'mine' });
    expect(await tab.evaluate(() => window.ran)).toBe(true);
    expect(site.hits('/b')).toHaveLength(1);
    expect(tab).toHaveStayed();
  });

  test('live search is debounced, the newest reply wins, and the cache stays', async ({ site, tab }) => {
    const slow = gate();
    setUp(site, {
      '/a': page(
        '<input id="q" name="q" spx-trigger="Input 40ms" spx-fetch="/find" spx-map="#hits -> #out" spx-history="replace"><p id="out"></p>',
      ),
      '/find': (request) => ({
        gate: param(request, 'q') === 'te' ? slow : undefined,
        body: `<div id="hits">${param(request, 'q')}</div>`,
      }),
    });
    await tab.open('/a');
    await tab.run(() => window.spx.prefetch('/away').then(Boolean));
    await edit(tab, '#q', 't', 'te');
    await slow.reached;
    await edit(tab, '#q', 'tea');
    await showing(tab, '#out', 'tea');
    slow.open();
    await tab.settle();
    expect(await tab.view()).toMatchObject({ url: '/find?q=tea', text: 'tea' });
    expect(queries(site, '/find')).toEqual(['q=te', 'q=tea']);
    await edit(tab, '#q', '');
    await showing(tab, '#out', '');
    expect(await tab.evaluate(() => !!window.spx.cache('/away'))).toBe(true);
  });

  test('custom events, other elements and forms trigger, in markup and in code', async ({ site, tab }) => {
    const ids = ['own', 'far', 'code', 'any', 'form', 'post'];
    const parts = (text) => ids.map((id) => `<p id="${id}">${text}</p>`).join('');
    setUp(
      site,
      {
        '/a': page(`${parts('-')}<i id="slot"></i><i spx-trigger="click from .far" spx-fetch="/b" spx-map="far"></i>
          <button class="far">far</button><select class="size"><option>s<option>m</select>
          <form action="/b" spx-map="#form"><input name="x" value="1"><button id="get" name="y" value="2">get</button></form>
          <form action="/b" method="post" spx-map="#post"><button id="send" name="z" value="3">post</button></form>`),
        '/b': page(parts('+')),
      },
      `[{ on: 'change', selector: '.size', url: (field) => '/b?size=' + field.value, map: [{ from: '#code' }] },
        { on: 'cart:changed', url: '/b?any', map: '#any' }, { on: 'cart:changed', url: () => {}, map: '#own' },
        { on: 'cart:changed', url: '/b?absent', map: '#absent' }]`,
    );
    await tab.open('/a');
    await tab.run(() => {
      document.querySelector('#slot').innerHTML = '<b spx-trigger="myEvent" spx-fetch="/b" spx-map="#own"></b>';
    });
    await tab.run(() => document.querySelector('#slot b').dispatchEvent(new Event('myEvent')));
    await tab.click('.far');
    await tab.select('.size', 'm');
    await tab.run(() => dispatchEvent(new Event('cart:changed')));
    await tab.click('#get');
    await tab.click('#send');
    expect(await tab.view()).toMatchObject({ url: '/a', text: expect.stringContaining('+ + + + + +') });
    expect(queries(site, 'GET /b')).toEqual(['', '', 'size=m', 'any', 'x=1&y=2']);
    expect(bodies(site, 'POST /b')).toEqual(['z=3']);
  });

  test('polling waits for each reply, and ends with its element or the session', async ({ site, tab }) => {
    let count = 0;
    const hold = gate();
    const clock = () => page(`<p id="n" spx-trigger="every 20" spx-fetch="/tick" spx-map="#n">${count}</p>`);
    setUp(site, { '/a': clock, '/tick': () => ({ gate: ++count === 3 ? hold : undefined, body: clock() }) });
    await tab.open('/a', now);
    await hold.reached;
    await advanceClock(tab, 80);
    expect([count, await tab.text('#n')]).toEqual([3, '2']);
    await tab.click('#away');
    hold.open();
    await advanceClock(tab, 80);
    expect([count, await tab.text('#main')]).toEqual([3, 'Away']);
    await tab.back(now);
    await expect.poll(() => count).toBeGreaterThan(4);
    await tab.run(() => window.spx.disconnect());
    const last = count;
    await advanceClock(tab, 80);
    expect(count).toBe(last);
  });

  test('events come before and after each change, and the first can cancel it', async ({ site, tab }) => {
    const parts = (text) => `<p id="x">${text}</p><p id="y">${text}</p><p id="z">${text}</p><p id="w">${text}</p>`;
    setUp(site, {
      '/a': page(`<button spx-fetch="/b" spx-map="#x, #y, append #z, append #w">go</button>${parts('a')}`),
      '/b': page(parts('b')),
    });
    await tab.open('/a');
    await tab.evaluate(() => {
      window.log = [];
      const note = (event) => {
        window.log.push(`${event.target.id} ${event.type} ${event.target.textContent} ${event.detail.page.key}`);
        if (/[yw]/.test(event.target.id)) event.preventDefault();
      };
      for (const type of ['spx:before-change', 'spx:after-change']) document.addEventListener(type, note);
    });
    await tab.click('button');
    expect((await tab.view()).text).toBe('go b a ab a');
    expect(await tab.evaluate(() => window.log.sort())).toEqual([
      'w spx:before-change a /b',
      'x spx:after-change b /b',
      'x spx:before-change a /b',
      'y spx:before-change a /b',
      'z spx:after-change ab /b',
      'z spx:before-change a /b',
    ]);
  });

  test('the newest reply wins among actions that share only one target', async ({ site, tab }) => {
    const slow = gate();
    setUp(site, {
      '/a': page(`<button id="one" spx-fetch="/one" spx-map="#total -> #count">1</button>
        <button id="two" spx-fetch="/two" spx-map="#count, #more">2</button><b id="count">0</b><b id="more"></b>`),
      '/one': { gate: slow, body: '<p id="total">old</p>' },
      '/two': '<b id="count">new</b>',
    });
    await tab.open('/a');
    await tab.click('#one', now);
    await slow.reached;
    await tab.click('#two', now);
    await showing(tab, '#count', 'new');
    slow.open();
    await tab.until(() => !document.documentElement.hasAttribute('spx-loading'));
    expect(await tab.text('#count')).toBe('new');
  });

  test('one part of the reply may go to several places', async ({ site, tab }) => {
    setUp(site, {
      '/a': page(`<button spx-fetch="/b" spx-map="#last, prepend #last -> #log, append #last -> #all">go</button>
        <p id="last">a</p><p id="log">a</p><p id="all">a</p>`),
      '/b': page('<p id="last">b</p>'),
    });
    await tab.open('/a');
    await tab.click('button');
    expect((await tab.view()).text).toBe('go b ba ab');
  });

  test('a "more" link ends where the reply has none, and @* takes attributes away too', async ({ site, tab }) => {
    setUp(site, {
      '/a': page(`<p id="posts">1</p><a id="more" href="/b" spx-map="append #posts, #more@href, #buy@*">More</a>
        <button id="buy" disabled></button>`),
      '/b': page('<p id="posts">2</p><button id="buy" title="Buy"></button>'),
    });
    await tab.open('/a');
    await tab.click('#more');
    await tab.click('#more');
    expect([await tab.text('#posts'), await tab.attribute('#more', 'href')]).toEqual(['12', null]);
    expect(await tab.evaluate(() => window.buy.outerHTML)).toBe('<button id="buy" title="Buy"></button>');
  });

  test('a button takes the place of its form’s submit, and a submitter has its say', async ({ site, tab }) => {
    setUp(site, {
      '/a': page(`<p id="out"></p><form method="post" action="/order">
          <button id="check" spx-fetch="/b?check" spx-map="#out" spx-confirm="Check?">check</button>
          <input id="plain" type="button" value="plain" spx-fetch="/b?plain" spx-map="#out"></form>
        <form action="/order" spx-map="#out"><input name="x" value="1">
          <button id="get" formaction="/b">get</button><button id="post" formaction="/b" formmethod="post">post</button></form>`),
      '/b': page('<p id="out">b</p>'),
    });
    await tab.open('/a');
    await tab.evaluate(() => void (window.confirm = (question) => (window.asked = question)));
    for (const id of ['check', 'plain', 'get', 'post']) await tab.click(`#${id}`);
    expect(site.log).toEqual(['GET /a', 'GET /b?check', 'GET /b?plain', 'GET /b?x=1', 'POST /b']);
    expect(await tab.evaluate(() => window.asked)).toBe('Check?');
  });

  test('a form that listens in on another sends its own fields', async ({ site, tab }) => {
    setUp(site, {
      '/a': page(`<form id="add" onsubmit="return false"><button name="add" value="1">add</button></form><p id="out"></p>
        <form action="/b" spx-trigger="submit from #add" spx-map="#out"><input name="x" value="1"></form>`),
      '/b': page('<p id="out">b</p>'),
    });
    await tab.open('/a');
    await tab.click('button');
    expect([queries(site, '/b'), await tab.text('#out')]).toEqual([['x=1'], 'b']);
  });

  test('a field sends every value that is chosen under its name', async ({ site, tab }) => {
    const action = 'spx-fetch="/b" spx-map="#out"';
    setUp(site, {
      '/a': page(`<p id="out"></p><select name="size" multiple ${action}><option selected>s<option selected>m</select>
        ${['x', 'y'].map((id) => `<input id="${id}" type="checkbox" name="tag" value="${id}" ${action}>`)}`),
      '/b': page('<p id="out">b</p>'),
    });
    await tab.open('/a');
    await tab.run(() => document.querySelector('select').dispatchEvent(new Event('input')));
    for (const id of ['x', 'y', 'x', 'y']) await tab.click(`#${id}`);
    expect(queries(site, '/b')).toEqual(['size=s&size=m', 'tag=x', 'tag=x&tag=y', 'tag=y', '']);
  });

  test('spx-submit and spx-method send the request whose reply is mapped', async ({ site, tab }) => {
    const parts = (text) => `<p id="hits">${text}</p><p id="likes">${text}</p><p id="rest">${text}</p>`;
    setUp(site, {
      '/a': page(`<form action="/b" spx-submit="input" spx-map="#hits"><input id="q" name="q"></form>
        <a id="like" href="/b" spx-method="post" spx-map="#likes">like</a>${parts('a')}`),
      '/b': page(parts('b')),
    });
    await tab.open('/a');
    await tab.type('#q', 't');
    await tab.click('#like');
    expect(site.log).toEqual(['GET /a', 'GET /b?q=t', 'POST /b']);
    expect(await tab.view()).toMatchObject({ url: '/b?q=t', text: 'like b b a' });
  });

  test('mistakes and failures are told and change nothing; the schema and spx-ignore hold', async ({ site, tab }) => {
    const button = (id, url, map = '#out', on = 'click') =>
      `<button id="${id}" data-spx-trigger="${on}" data-spx-fetch="${url}" data-spx-map="${map}">.</button>`;
    const buttons = {
      trigger: ['/b', '#out', 'click soon'],
      selector: ['/b', '#out >'],
      target: ['/b', '#none'],
      source: ['/away'],
      network: ['/drop'],
    };
    setUp(
      site,
      {
        '/a': page(`<p id="out">a</p>${Object.entries(buttons).map(([id, rest]) => button(id, ...rest))}
          <div data-spx-ignore>${button('ignored', '/b')}</div><button id="throws">.</button>${button('good', '/b')}`),
        '/b': page('<p id="out">b</p>'),
        '/drop': { drop: true },
      },
      `[{ on: 'click', selector: '#throws', url() { throw new Error('no'); }, map: '#out' }]`,
      { schema: 'data-spx' },
    );
    await tab.open('/a');
    for (const id of [...Object.keys(buttons), 'ignored', 'throws']) await tab.click(`#${id}`);
    expect(await tab.text('#out')).toBe('a');
    const told = ['#trigger', '#selector', 'has no target', 'GET /away failed', 'GET /drop failed', 'an action failed'];
    for (const text of told) expect(tab.warnings.filter((line) => line.includes(text))).toHaveLength(1);
    await tab.click('#good');
    expect(await tab.text('#out')).toBe('b');
    expect(tab).toHaveStayed();
  });
});

test.describe('spx-submit', () => {
  const search = (query, trigger = 'input 40') =>
    page(
      `<form spx-submit="${trigger}"><input id="q" name="q" value="${query}"><input id="other"></form><p id="out">${query}</p>`,
      { title: `Find ${query}` },
    );

  test('keeps the address in step, and what is typed meanwhile', async ({ site, tab }) => {
    const hold = gate();
    setUp(site, {
      '/a': (request) => ({ gate: param(request, 'q') ? hold : undefined, body: search(param(request, 'q')) }),
    });
    await tab.open('/a');
    const entries = await tab.evaluate(() => history.length);
    await tab.focus('#q');
    await edit(tab, '#q', 't', 'te');
    await hold.reached;
    await tab.evaluate(() => Object.assign(window.q, { value: 'tea' }) && Object.assign(window.other, { value: 'x' }));
    hold.open();
    await showing(tab, '#out', 'te');
    await tab.settle();
    expect(await tab.view()).toMatchObject({ url: '/a?q=te', title: 'Find te' });
    expect(await tab.fields()).toEqual({ q: 'tea', other: 'x' });
    expect(await tab.focused()).toBe('q');
    expect(await tab.evaluate(() => history.length)).toBe(entries);
    expect(queries(site, '/a')).toEqual(['', 'q=te']);
  });

  test('gives way to Enter and to a link, and a bare change is a plain submit', async ({ site, tab }) => {
    setUp(site, {
      '/a': (request) => search(param(request, 'q'), 'input 100'),
      '/sort': page('<form spx-submit><select name="by"><option>a<option>b</select></form>'),
    });
    await tab.open('/a');
    for (const [value, selector, method] of [
      ['one', 'form', 'requestSubmit'],
      ['two', '#away', 'click'],
    ]) {
      await tab.run(
        (text, target, act) => {
          Object.assign(window.q, { value: text }).dispatchEvent(new Event('input', { bubbles: true }));
          document.querySelector(target)[act]();
        },
        value,
        selector,
        method,
      );
      await advanceClock(tab, 150);
    }
    expect(queries(site, '/a')).toEqual(['', 'q=one']);
    expect((await tab.view()).url).toBe('/away');
    await tab.open('/sort');
    await tab.select('select', 'b');
    expect((await tab.view()).url).toBe('/sort?by=b');
    await tab.back();
    expect((await tab.view()).url).toBe('/sort');
  });

  test('posts each valid edit once and in order, also when the visitor leaves', async ({ site, tab }) => {
    const hold = gate();
    const draft = (saved, delay = 30) =>
      page(
        `<form method="post" spx-submit="input ${delay}"><input id="q" name="q" required></form><p id="out">${saved}</p>`,
      );
    setUp(site, {
      'GET /a': draft(''),
      'POST /a': [{ gate: hold, body: draft('1') }, draft('2', 60000), draft('3')],
    });
    await tab.open('/a');
    for (const value of ['', 'one', 'two']) {
      await edit(tab, '#q', value);
      await advanceClock(tab, 60);
    }
    hold.open();
    await showing(tab, '#out', '2');
    expect(await tab.fields()).toEqual({ q: 'two' });
    await edit(tab, '#q', 'three');
    await tab.click('#away');
    expect(bodies(site, 'POST /a')).toEqual(['q=one', 'q=two', 'q=three']);
    expect(await tab.view()).toMatchObject({ url: '/away', text: 'Away' });
  });
});

test('an edit that still waits is posted to its own page on Back', async ({ site, tab }) => {
  setUp(site, {
    'GET /a': page('<form method="post" spx-submit="input 60s"><input id="q" name="q"></form>'),
    'POST /a': page('Saved'),
  });
  await tab.open('/away');
  await tab.run(() => void window.spx.visit('/a'));
  await edit(tab, '#q', 'draft');
  await tab.back();
  expect(site.requests.filter(({ method }) => method === 'POST')).toMatchObject([{ url: '/a', body: 'q=draft' }]);
  expect(await tab.view()).toMatchObject({ url: '/away', text: 'Away' });
  expect(tab).toHaveStayed();
});

test('a change is posted although the one before is still in flight', async ({ site, tab }) => {
  const hold = gate();
  const boxes = ['x', 'y'].map((id) => `<input id="${id}" name="${id}" type="checkbox">`).join('');
  const settings = (saved) =>
    page(`<form method="post" spx-submit spx-hydrate="#out">${boxes}</form><p id="out">${saved}</p>`);
  setUp(site, { 'GET /a': settings(''), 'POST /a': [{ gate: hold, body: settings('1') }, settings('2')] });
  await tab.open('/a');
  await tab.click('#x', now);
  await hold.reached;
  await tab.click('#y', now);
  hold.open();
  await tab.settle();
  expect(bodies(site, 'POST /a')).toEqual(['x=on', 'x=on&y=on']);
  expect(await tab.text('#out')).toBe('2');
});

test('the page’s own listeners may cancel a request, but not by merely stopping the event', async ({ site, tab }) => {
  const controls = (name) => `<div id="${name}"><a class="action" href="/b?${name}" spx-map="#out">action</a>
    <a class="method" href="/b?${name}" spx-method="post" spx-hydrate="#out">method</a>
    <form method="post" action="/b?${name}" spx-map="#out"><button>form</button></form></div>`;
  setUp(site, {
    '/a': page(`${controls('cancels')}${controls('stops')}<p id="out"></p>`),
    '/b': page('<p id="out">b</p>'),
  });
  await tab.open('/a');
  await tab.evaluate(() => {
    window.stops.onclick = window.stops.onsubmit = (event) => event.stopPropagation();
    window.cancels.onclick = ({ target }) => !target.matches('a');
    window.cancels.onsubmit = () => false;
  });
  for (const name of ['cancels', 'stops']) {
    for (const control of ['.action', '.method', 'button']) await tab.click(`#${name} ${control}`);
  }
  expect(site.log).toEqual(['GET /a', 'GET /b?stops', 'POST /b?stops', 'POST /b?stops']);
  expect((await tab.view()).url).toBe('/a');
});

test('spx-confirm asks once, and a refusal sends nothing', async ({ site, tab }) => {
  setUp(site, {
    '/a': page(`<a id="link" href="/b" spx-method="post" spx-confirm="Link?"><b>link</b></a>
      <button id="action" spx-fetch="/b" spx-map="main" spx-confirm="Action?">action</button>
      <form method="post" action="/b" spx-form spx-confirm="Form?"><button id="plain">a</button>
        <button id="own" spx-confirm="Button?">b</button></form>`),
    '/b': page('B'),
  });
  await tab.open('/a');
  await tab.evaluate(() => {
    window.asked = [];
    window.confirm = (question) => window.asked.push(question) > 4;
  });
  for (const target of ['#link b', '#action', '#plain', '#own']) await tab.click(target);
  expect(site.hits('/b')).toEqual([]);
  await tab.click('#link');
  expect(await tab.evaluate(() => window.asked)).toEqual(['Link?', 'Action?', 'Form?', 'Button?', 'Link?']);
  expect(site.hits('POST /b')).toHaveLength(1);
});

test('spx-method posts once, with the token, and only to this origin', async ({ site, other, tab }) => {
  const hold = gate();
  const head = '<meta name="csrf-token" content="t0k"><meta name="csrf-param" content="authenticity_token">';
  setUp(site, {
    '/a': page(
      `<a id="far" href="${other.url('/x')}" spx-method="post">far</a> <a id="go" href="/posts/7" spx-method=" Delete ">go</a>`,
      { head },
    ),
    'POST /posts/7': { gate: hold, ...redirect('/b') },
    '/b': page(`<div spx-ignore><input type="hidden" name="_token" value="fake"></div>
      <input type="hidden" name="csrfmiddlewaretoken" value="dj"><a id="like" href="/like" spx-method="post" spx-hydrate="#n">like</a> <p id="n">0</p>`),
    'POST /like': page('<p id="n">1</p>'),
  });
  await tab.open('/a');
  await tab.click('#far');
  expect(other.requests).toEqual([]);
  await tab.click('#go', { count: 2, ...now });
  await hold.reached;
  hold.open();
  await tab.settle();
  expect(site.hits('/posts/7')).toMatchObject([
    { method: 'POST', body: 'authenticity_token=t0k&_method=DELETE', headers: { 'x-csrf-token': 't0k' } },
  ]);
  await tab.click('#like');
  expect(bodies(site, '/like')).toEqual(['csrfmiddlewaretoken=dj']);
  expect(await tab.view()).toMatchObject({ url: '/b', text: 'like 1' });
  expect(tab).toHaveStayed();
});

test('a modal opens with content and closes without', async ({ site, tab }) => {
  const withModal = (content) =>
    page('<a id="edit" href="/edit" spx-target="modal">edit</a>', {
      after: `<dialog id="modal" spx-modal spx-history="push">${content}</dialog>`,
    });
  const form = (note) =>
    withModal(`<form method="post" spx-target="modal">${note}<input id="name" autofocus><button>ok</button></form>`);
  setUp(site, { '/a': withModal(' '), 'GET /edit': form(''), 'POST /edit': [form('Wrong'), redirect('/a')] });
  const isOpen = () => tab.evaluate(() => window.modal.matches(':modal'));
  await tab.open('/a');
  expect(await isOpen()).toBe(false);
  await tab.click('#edit');
  expect([await isOpen(), await tab.focused()]).toEqual([true, 'name']);
  await tab.back();
  expect(await isOpen()).toBe(false);
  await tab.forward();
  expect(await isOpen()).toBe(true);

  await tab.run(() => window.modal.close());
  await expect.poll(async () => (await tab.view()).url).toBe('/a');
  await tab.run(() => void document.body.append(document.createElement('p')));
  expect(await isOpen()).toBe(false);
  await tab.click('#edit');
  await tab.evaluate(() => window.modal.addEventListener('close', () => (window.hasClosed = true)));
  await tab.click('dialog button');
  expect(await tab.text('dialog')).toContain('Wrong');
  expect([await isOpen(), await tab.evaluate(() => !!window.hasClosed)]).toEqual([true, false]);
  await tab.click('dialog button');
  expect(await isOpen()).toBe(false);
  await expect.poll(async () => (await tab.view()).url).toBe('/a');
  await tab.run(() => void window.modal.append('From a script'));
  expect(await isOpen()).toBe(true);
  expect(tab).toHaveStayed();
});

test('a modal inside a fragment stays open through an update of that fragment', async ({ site, tab }) => {
  const withModal = (text) => page(`<dialog id="modal" spx-modal>${text}</dialog>`);
  setUp(site, { '/a': ['1', '2', '3'].map(withModal) });
  const state = () => tab.evaluate(() => [window.modal.matches(':modal[open]'), window.modal.textContent]);
  await tab.open('/a');
  await tab.run(async () => void (await window.spx.hydrate('/a', 'main')));
  expect(await state()).toEqual([true, '2']);
  await tab.run(async () => void (await window.spx.reload()));
  expect(await state()).toEqual([true, '3']);
});

test('after disconnect nothing is left listening or waiting', async ({ site, tab }) => {
  setUp(site, {
    '/a': page(`<input id="q" spx-trigger="input 50" spx-fetch="/b" spx-map="main"><dialog id="modal" spx-modal></dialog>
      <a id="go" href="/away" spx-method="post" spx-confirm="Sure?">go</a>`),
  });
  await tab.open('/a');
  await tab.evaluate(() => {
    window.q.dispatchEvent(new Event('input'));
    window.spx.disconnect();
    window.q.dispatchEvent(new Event('input'));
    window.modal.append('text');
  });
  await advanceClock(tab, 100);
  await tab.click('#go');
  expect([tab.dialogs, site.hits('/b'), site.hits('POST /away')]).toEqual([[], [], []]);
  expect((await tab.view()).url).toBe('/away');
});

test('an edit that both spx-submit and spx-hydrate answer is posted once', async ({ site, tab }) => {
  const form =
    '<form method="post" action="/save" spx-submit><input id="tick" name="tick" type="checkbox" spx-hydrate></form>';
  setUp(site, { '/': page(form), '/save': { status: 204, delay: 50 } });
  await tab.open('/');
  await tab.click('#tick');
  expect(bodies(site, 'POST /save')).toEqual(['tick=on']);
});
