/* global spx */
import { expect, layout, redirect, spacer, test } from '../../support/index.js';

const link = (id, attributes = '', href = '/b') => `<a id="${id}" href="${href}" ${attributes}>${id}</a> `;
/** The same four parts on every page, each showing the page's label. */
const parts = (label) => ({
  main: `<span id="one">${label}</span> <span class="cart"><b class="count">${label}</b></span>`,
  after: `<p id="side">${label}</p><p id="foot">${label}</p>`,
});
const labels = () =>
  ['#one', '.count', '#side', '#foot'].map((each) => document.querySelector(each).textContent).join('');

const it = test.extend({
  /** Opens `/a`. It and `/b` have the given menu. */
  start: ({ site, tab }, use) =>
    use(async (menu, options = {}, routes = {}) => {
      site.serve({
        '/a': layout({ title: 'A', menu, ...parts('a') }),
        '/b': layout({ title: 'B', menu, ...parts('b') }),
        ...routes,
      });
      site.boot({ fragments: ['main'], hover: false, ...options });
      await tab.open('/a');
    }),
});

it('spx-target and spx-replace choose the fragments however they are written, and Back undoes them', async ({
  start,
  tab,
}) => {
  const cases = {
    'spx-target="#side, #foot"': 'aabb',
    [`spx-target="['side', 'foot']"`]: 'aabb',
    [`SPX-TARGET=' [ "#side" ,"#foot", ] '`]: 'aabb',
    'spx-target="side\n foot"': 'aabb',
    'spx-target="#side #foot"': 'aabb',
    'spx-target=".cart .count"': 'abaa',
    'spx-replace="#side"': 'bbba',
    [`spx-replace="(['#side', '#foot'])"`]: 'bbbb',
  };
  await start(
    Object.keys(cases)
      .map((each, i) => link(`l${i}`, each))
      .join(''),
  );
  for (const [i, [directive, expected]] of Object.entries(cases).entries()) {
    await tab.click(`#l${i}`);
    expect.soft([directive, await tab.evaluate(labels), (await tab.view()).url]).toEqual([directive, expected, '/b']);
    await tab.back();
    expect.soft(await tab.evaluate(labels), directive).toBe('aaaa');
  }
  expect(tab.warnings).toEqual([]);
  expect(tab).toHaveStayed();
});

it('a malformed directive gives one warning with the element, and the link still works', async ({ start, tab }) => {
  const wrong = [
    `spx-target="['side'"`,
    'spx-target="a >> b"',
    `spx-replace="${'x'.repeat(20_000)}"`,
    `spx-append="(['a', 'b', 'c'])"`,
    'spx-hydrate="(#one"',
    'spx-history="psuh"',
    'spx-scroll="far"',
    'spx-position="down"',
    'spx-progress="soon"',
    'spx-cache="forever"',
    'spx-threshold="long"',
    'spx-intersect="apend"',
  ];
  await start(wrong.map((each, i) => link(`l${i}`, each)).join(''), { hover: true });
  for (const [i, directive] of wrong.entries()) {
    const name = directive.split('=')[0];
    await tab.click(`#l${i}`);
    expect.soft(await tab.evaluate(labels), name).toBe('bbaa');
    await tab.run(() => spx.visit('/a'));
    expect
      .soft(
        tab.warnings.filter((text) => text.includes(`<a#l${i}>`)),
        name,
      )
      .toEqual([expect.stringContaining(name)]);
  }
  expect(tab.warnings).toHaveLength(wrong.length);
  expect(tab).toHaveStayed();
});

it('spx-target-redirect keeps errors in the modal, and leaves it on success', async ({ start, tab }) => {
  const form =
    '<form method="post" action="/save" spx-target="#side" spx-target-redirect="#main, #foot"><button>Save</button></form>';
  await start(form, {}, { 'POST /save': [{ status: 422, body: layout(parts('e')) }, redirect('/b', 303)] });
  await tab.click('button');
  expect(await tab.evaluate(labels)).toBe('aaea');
  await tab.click('button');
  expect([await tab.evaluate(labels), (await tab.view()).url]).toEqual(['bbeb', '/b']);
  expect(tab).toHaveStayed();
});

it('spx-append and spx-prepend add the fetched children', async ({ start, tab }) => {
  await start(
    link('same', 'spx-append="#side"') + link('pairs', `spx-prepend="(['#one', '#side'], ['.count', 'foot'])"`),
  );
  await tab.click('#same');
  expect(await tab.evaluate(labels)).toBe('aaaba');
  await tab.click('#pairs');
  expect(await tab.evaluate(labels)).toBe('aababba');
  expect(await tab.view()).toMatchObject({ url: '/a', title: 'A' });
  expect(tab).toHaveStayed();
});

it('spx-hydrate on a link, a button, a form and an input writes no history entry', async ({ start, site, tab }) => {
  const menu = `${link('link', 'spx-hydrate="#one, #foot"')}<button id="button" spx-hydrate="['side']">x</button>
    <form action="/b" spx-hydrate=".count"><button id="submit">x</button></form><input id="input" name="q" spx-hydrate="#main, !.cart">`;
  await start(menu);
  site.serve({ '/a': ({ query }) => layout(parts(query.get('q') ?? 'n')) });
  const length = await tab.evaluate(() => history.length);
  for (const [id, expected] of [
    ['link', 'baab'],
    ['button', 'banb'],
    ['submit', 'bbnb'],
  ]) {
    await tab.click(`#${id}`);
    expect(await tab.evaluate(labels)).toBe(expected);
  }
  await tab.type('#input', 'xy');
  expect([await tab.evaluate(labels), await tab.focused()]).toEqual(['xybnb', 'input']);
  expect(await tab.view()).toMatchObject({ url: '/a', title: 'A' });
  expect(await tab.evaluate(() => history.length)).toBe(length);
  expect(tab).toHaveStayed();
});

it('spx-hydrate morphs all matches, by id where they have one', async ({ start, tab }) => {
  const prices = (...items) =>
    layout({
      menu: link('go', 'spx-hydrate=".price"'),
      main: items.map(([id, n]) => `<p class="price" id="${id}">${n}</p>`).join(''),
    });
  await start('', {}, { '/a': prices(['x', 1], ['y', 2], ['z', 3]), '/b': prices(['y', 20], ['x', 10]) });
  await tab.click('#go');
  expect((await tab.view()).text).toBe('10 20 3');
});

it('spx-history pushes, replaces or leaves the entry', async ({ start, tab }) => {
  await start(
    link('none', 'spx-history="false"') +
      link('replace', 'spx-history=" Replace"', '/b?r') +
      link('push', `spx-history="'push'"`, '/a'),
  );
  const length = await tab.evaluate(() => history.length);
  for (const [id, ...expected] of [
    ['none', '/a', 'b b', 0],
    ['replace', '/b?r', 'b b', 0],
    ['push', '/a', 'a a', 1],
  ]) {
    await tab.click(`#${id}`);
    const { url, text } = await tab.view();
    expect([url, text, (await tab.evaluate(() => history.length)) - length]).toEqual(expected);
  }
});

it('spx-scroll and spx-position say where the page ends up; spx-scroll-keep is restored on Back', async ({
  start,
  tab,
}) => {
  const menu =
    link('y', 'spx-scroll="400"') +
    link('stay', 'spx-scroll="False"', '/a') +
    link('xy', 'spx-position="Y: 1000, x:30"');
  const page = layout({
    menu,
    main: `<div id="pane" spx-scroll-keep style="height:50px;width:3000px;overflow:auto">${spacer(500)}</div>${spacer()}`,
  });
  await start('', {}, { '/a': page, '/b': page });
  const place = () => tab.evaluate(() => [scrollX, scrollY, document.querySelector('#pane').scrollTop]);
  await tab.scroll(77, { within: '#pane' });
  for (const [id, ...expected] of [
    ['y', 0, 400, 0],
    ['stay', 0, 400, 0],
    ['xy', 30, 1000, 0],
  ]) {
    await tab.click(`#${id}`);
    expect(await place()).toEqual(expected);
  }
  await tab.go(-3);
  expect(await place()).toEqual([0, 0, 77]);
});

it('spx-data gives typed values to page.data, for that visit only', async ({ start, tab }) => {
  const data = `spx-data:some-key="12.5" spx-data:on="true" spx-data:zip="007" spx-data:text="a b" spx-data:list="['a', 2]" spx-data:user="{ name: 'Ann' }"`;
  await start(link('data', data) + link('plain'));
  await tab.click('#data');
  expect(await tab.evaluate(() => spx.session().page.data)).toEqual({
    someKey: 12.5,
    on: true,
    zip: '007',
    text: 'a b',
    list: ['a', 2],
    user: { name: 'Ann' },
  });
  await tab.click('#plain');
  expect(await tab.evaluate(() => spx.session().page.data)).toEqual({});
});

it('spx-fragment marks a fragment by id or by its value, alone or beside the option', async ({ start, tab }) => {
  const page = (label) =>
    layout({
      menu: link('go'),
      ...parts(label),
      after: `<p id="side" spx-fragment>${label}</p><div spx-fragment="end"><p id="foot">${label}</p></div>`,
    });
  for (const [fragments, expected] of [
    [undefined, 'aabb'],
    [['one'], 'babb'],
  ]) {
    await start('', { fragments }, { '/a': page('a'), '/b': page('b') });
    await tab.click('#go');
    expect(await tab.evaluate(labels)).toBe(expected);
  }
  expect(tab).toHaveStayed();
});

it('spx-sync follows each fresh reply that is shown, and no prefetch or old copy', async ({ start, tab }) => {
  const page = (n) =>
    layout({ main: n, after: `<b id="badge" spx-sync>${n}</b><input type="hidden" id="token" value="${n}" spx-sync>` });
  await start('', {}, { '/a': page('1'), '/b': page('2'), '/c': page('3'), '/none': layout() });
  const synced = async () => (await tab.text('#badge')) + (await tab.fields()).token;
  await tab.run(() => spx.prefetch('/b'));
  expect(await synced()).toBe('11');
  await tab.run(() => spx.visit('/b'));
  expect(await synced()).toBe('22');
  await tab.back();
  await tab.run(() => spx.visit('/none'));
  expect(await synced()).toBe('22');
  await tab.run(() => spx.hydrate('/c'));
  expect(await synced()).toBe('33');
});

it('spx-track adds an element outside the fragments once', async ({ start, tab }) => {
  const after =
    '<svg id="icons" spx-track></svg><script spx-track>window.runs = (window.runs ?? 0) + 1</script><p class="untracked"></p>';
  await start('', {}, { '/b': layout({ after }) });
  await tab.run(async () => {
    for (const path of ['/b', '/a', '/b']) await spx.visit(path);
  });
  expect(await tab.evaluate(() => [document.querySelectorAll('#icons, .untracked').length, window.runs])).toEqual([
    1, 1,
  ]);
  expect(tab).toHaveStayed();
});

it('spx-eval on a script and a style: each visit, or once', async ({ start, site, tab }) => {
  const head = '<script spx-eval src="/each.js"></script><style spx-eval="false">#main { order: 7 }</style>';
  const main = `<script spx-eval=" False ">(window.runs ??= []).push('once')</script>`;
  await start('', {}, { '/b': layout({ head, main }), '/each.js': `(window.runs ??= []).push('each')` });
  await tab.run(async () => {
    for (const path of ['/b', '/a', '/b', '/a']) await spx.visit(path);
  });
  expect(await tab.evaluate(() => [window.runs, getComputedStyle(document.querySelector('#main')).order])).toEqual([
    ['each', 'once', 'each'],
    '7',
  ]);
  expect(site.hits('/b')).toHaveLength(2);
});

it('no directive inside spx-ignore is read', async ({ start, site, tab }) => {
  const comment = `<div spx-ignore>${link('trap', 'spx-target="#side" spx-history="false" spx-data:x="1" spx-scroll="bad"')}
    ${link('seen', 'spx-intersect="append"', '/more')}<button spx-hydrate="#foot">x</button><i id="mine" spx-fragment></i></div>`;
  await start(comment);
  await tab.click('button');
  await tab.click('#trap');
  expect([await tab.evaluate(labels), (await tab.view()).url]).toEqual(['bbaa', '/b']);
  expect(await tab.evaluate(() => spx.session().page)).toMatchObject({ data: {}, fragments: ['#main'] });
  expect([site.log, tab.warnings]).toEqual([['GET /a', 'GET /b'], []]);
});

it('schema sets the prefix of directives; with none, native attributes keep their meaning', async ({ start, tab }) => {
  for (const [schema, directive, ignored, expected] of [
    ['data-spx', 'data-spx-replace="#side" data-spx-data:n="1"', 'spx-disable', 'bbba'],
    [null, 'replace="#foot" data:n="1"', 'target="_self" spx-disable', 'bbab'],
  ]) {
    await start(link('go', `${directive} ${ignored}`), { schema });
    await tab.click('#go');
    expect([await tab.evaluate(labels), await tab.evaluate(() => spx.session().page.data)]).toEqual([
      expected,
      { n: 1 },
    ]);
  }
  expect(tab).toHaveStayed();
});

it.describe('infinite scroll', () => {
  const feed =
    (mode, { isInside = false, height = 1500 } = {}) =>
    ({ query }) => {
      const n = Number(query.get('page') ?? 1);
      const more = n < 3 ? link('more', `spx-intersect="${mode}" spx-target="#list"`, `/a?page=${n + 1}`) : '';
      const list = `<div id="list"><div class="item">${n}${spacer(height)}</div>${isInside ? more : ''}</div>`;
      return layout({
        title: `Page ${n}`,
        menu: `${link('leave')}<input id="note">`,
        main: `<h1>${n}</h1>${list}${isInside ? '' : more}`,
        after: spacer(500),
      });
    };
  const items = () => [...document.querySelectorAll('.item')].map((item) => item.textContent).join('');
  const more = () => [...document.querySelectorAll('#more')].map((each) => each.search);

  it('works on a second visit, though spx.off has removed all listeners', async ({ start, tab }) => {
    await start('', {}, { '/a': feed('append', { height: 10 }) });
    await tab.evaluate(() => ['load', 'visit'].forEach((name) => spx.off(name)));
    await expect.poll(() => tab.evaluate(items)).toBe('123');
    await tab.click('#leave');
    await tab.run(() => spx.visit('/a'));
    await expect.poll(() => tab.evaluate(items)).toBe('123');
    expect(tab).toHaveStayed();
  });

  for (const isInside of [false, true]) {
    it(`is restored on Back and after a reload, with its link ${isInside ? 'inside' : 'after'} the list`, async ({
      start,
      site,
      tab,
    }) => {
      await start('', {}, { '/a': feed('append', { isInside }) });
      await tab.focus('#note');
      await tab.scroll(1100);
      await expect.poll(() => tab.evaluate(items)).toBe('12');
      expect([await tab.view('h1'), await tab.focused()]).toEqual([
        { url: '/a', title: 'Page 1', text: '1', scroll: 1100 },
        'note',
      ]);
      await tab.scroll(2000);
      const state = async () => [await tab.evaluate(items), await tab.evaluate(more), (await tab.view()).scroll];
      await tab.click('#leave');
      await tab.back();
      await expect.poll(state).toEqual(['12', ['?page=3'], 2000]);
      expect(site.hits('/a?page=2')).toHaveLength(1);
      await tab.reload();
      await expect.poll(state).toEqual(['12', ['?page=3'], 2000]);
      await tab.scroll(2700);
      await expect.poll(state).toEqual(['123', [], 2700]);
      await tab.click('#leave');
      await tab.back();
      await expect.poll(state).toEqual(['123', [], 2700]);
      expect(tab).toHaveStayed();
    });
  }

  it('goes on while the link stays in view, in each mode', async ({ start, site, tab }) => {
    for (const [mode, expected] of [
      ['append', '123'],
      [' Prepend ', '321'],
      ['replace', '3'],
    ]) {
      site.requests.length = 0;
      await start('', {}, { '/a': feed(mode, { height: 10 }) });
      await expect.poll(() => tab.evaluate(items)).toBe(expected);
      expect([await tab.evaluate(more), await tab.text('h1'), site.log.length]).toEqual([[], '1', 3]);
    }
  });

  it('keeps its items through spx.reload, and its link where a batch fails', async ({ start, site, tab }) => {
    await start('', {}, { '/a': feed('append'), '/a?page=3': { status: 500, body: layout({ main: 'Oops' }) } });
    await tab.scroll(1100);
    await expect.poll(() => tab.evaluate(items)).toBe('12');
    await tab.run(() => spx.reload());
    await tab.scroll(2700);
    await expect.poll(() => site.hits('/a?page=3')).toHaveLength(1);
    await tab.settle();
    expect([await tab.evaluate(items), await tab.evaluate(more)]).toEqual(['12', ['?page=3']]);
    expect(tab).toHaveStayed();
  });
});
