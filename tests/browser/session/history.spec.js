import { expect, gate, layout, redirect, spacer, test, twin } from '../../support/index.js';

const menu = ['a', 'b', 'c'].map((name) => `<a id="${name}" href="/${name}">${name}</a>`).join(' ');
const page = (title, main = '', rest = {}) => layout({ title, menu, main: `${title} ${main}${spacer()}`, ...rest });
const pages = (main) => ({ '/a': page('A', main), '/b': page('B', main), '/c': page('C', main) });
const picture = '<svg xmlns="http://www.w3.org/2000/svg" width="10" height="3000"/>';
const follow = (tab, href) =>
  tab.run((to) => document.body.appendChild(Object.assign(document.createElement('a'), { href: to })).click(), href);

/** Takes each step, and returns what the visitor saw after each. */
async function trail(tab, steps, read = () => tab.view()) {
  const seen = [];
  for (const step of steps) {
    await step();
    seen.push(await read());
  }
  return seen;
}

// Each of these holds with the Navigation API, and in a browser that lacks it.
for (const [suffix, hidesNavigation] of [
  ['', false],
  [' (no Navigation API)', true],
]) {
  const serve = (site, routes, options = {}) =>
    site.serve(routes).boot(
      (spx, hides, more) => {
        if (hides) window.navigation = undefined;
        spx({ fragments: ['main'], ...more });
      },
      hidesNavigation,
      options,
    );

  test(
    `Back and Forward restore content, scroll and text per entry, also for the same URL${suffix}`,
    twin(
      async ({ site, tab }) => {
        serve(site, pages('<input id="note">'));
        await tab.open('/a');
        for (const [i, next] of ['#b', '#a', '#c'].entries()) {
          await tab.type('#note', `note ${i}`);
          await tab.scroll(300 * (i + 1));
          await tab.click(next);
        }
        const steps = [-1, -2, 1, 2].map((delta) => () => tab.go(delta));
        return trail(tab, steps, async () => ({ ...(await tab.view()), ...(await tab.fields()) }));
      },
      {
        expected: [
          { url: '/a', scroll: 900, note: 'note 2' },
          { url: '/a', scroll: 300, note: 'note 0' },
          { url: '/b', scroll: 600, note: 'note 1' },
          { url: '/c', scroll: 0, note: '' },
        ],
      },
    ),
  );

  test(
    `entries keep their state through a reload and a stay on another site${suffix}`,
    twin(
      async ({ site, other, tab }) => {
        serve(site, pages('<input id="note">'));
        other.serve({ '/away': layout({ title: 'Away' }) });
        await tab.open('/a');
        await tab.type('#note', 'first');
        await tab.scroll(400);
        await tab.click('#b');
        await tab.scroll(700);
        await tab.reload();
        const reloaded = await tab.view();
        await tab.type('#note', 'second');
        await tab.scroll(800);
        await follow(tab, other.url('/away'));
        const steps = [() => tab.back(), () => tab.back(), () => tab.forward()];
        return [
          reloaded,
          ...(await trail(tab, steps, async () => ({ ...(await tab.view()), ...(await tab.fields()) }))),
        ];
      },
      {
        expected: [{ scroll: 700 }, { scroll: 800, note: 'second' }, { scroll: 400, note: 'first' }, { scroll: 800 }],
        handsOver: true,
      },
    ),
  );

  test(
    `moving to the entry from which the site was left keeps the scroll of the one before${suffix}`,
    twin(
      async ({ site, other, tab }) => {
        serve(site, pages());
        other.serve({ '/away': layout({ title: 'Away' }) });
        await tab.open('/a');
        await tab.scroll(400);
        await tab.click('#b');
        await tab.scroll(100);
        await follow(tab, other.url('/away'));
        return trail(
          tab,
          [-2, 1, -1].map((delta) => () => tab.go(delta)),
        );
      },
      { expected: [{ scroll: 400 }, { scroll: 100 }, { scroll: 400 }], handsOver: true },
    ),
  );

  test(
    `hash entries and visits mix, each with its own scroll${suffix}`,
    twin(
      async ({ site, tab }) => {
        serve(site, pages(`${spacer(1000)}<p id="part">Part</p>`));
        await tab.open('/a');
        await tab.scroll(200);
        await follow(tab, '#part');
        await tab.scroll(1500);
        await tab.click('#b');
        await tab.scroll(100);
        await follow(tab, '#part');
        return trail(
          tab,
          [-2, -1, 2, 1, -3, 1].map((delta) => () => tab.go(delta)),
        );
      },
      {
        expected: [
          { url: '/a#part', title: 'A', scroll: 1500 },
          { url: '/a', title: 'A', scroll: 200 },
          { url: '/b', title: 'B', scroll: 100 },
          { url: '/b#part', title: 'B', scroll: expect.closeTo(1040, -2) },
          { url: '/a', title: 'A', scroll: 200 },
          { url: '/a#part', title: 'A', scroll: 1500 },
        ],
        // Plain Firefox gives /b the scroll of /b#part, and that one none. Plain WebKit goes back to the anchor.
        oddIn: ['firefox', 'webkit'],
      },
    ),
  );

  test(`an entry that a script pushes has a scroll position of its own${suffix}`, async ({ site, tab }) => {
    serve(site, pages());
    await tab.open('/a');
    await tab.scroll(900);
    await tab.run(() => history.pushState({ tab: 2 }, '', '?tab=2'));
    await tab.scroll(100);
    const seen = await trail(tab, [() => tab.back(), () => tab.forward()]);
    expect(seen).toMatchObject([{ scroll: 900 }, { scroll: 100 }]);
  });

  test(
    `entries and state that other scripts write keep working${suffix}`,
    twin(
      async ({ site, tab }) => {
        serve(site, pages());
        await tab.open('/a');
        await tab.run(() => history.replaceState({ tab: 1 }, ''));
        await tab.run(() => history.pushState({ tab: 2 }, '', '?tab=2'));
        await tab.run(() => history.pushState('three', '', '?tab=3'));
        await tab.click('#b');
        await tab.run(() => history.replaceState([4], '', '?sorted'));
        await tab.click('#c');
        const read = () =>
          tab.evaluate(() => [location.search, document.title, history.state?.tab ?? history.state].join(' '));
        return trail(
          tab,
          [-1, -1, -1, -1, 3].map((delta) => () => tab.go(delta)),
          read,
        );
      },
      { expected: ['?sorted B 4', '?tab=3 A three', '?tab=2 A 2', ' A 1', '?sorted B 4'] },
    ),
  );

  test(`moving among a script's own entries is left to that script${suffix}`, async ({ site, tab }) => {
    serve(site, pages());
    await tab.open('/a');
    await tab.click('#b');
    await tab.run(() => {
      window.states = [];
      addEventListener('popstate', ({ state }) => window.states.push(state?.step ?? 0));
      history.pushState({ step: 1 }, '', '/b/step/1');
      history.pushState({ step: 2 }, '', '/b/step/2');
      document.querySelector('#main').append('drawn');
    });
    await tab.back();
    await tab.back();
    await tab.forward();
    expect(await tab.view()).toMatchObject({ url: '/b/step/1', text: 'B drawn' });
    expect(await tab.evaluate(() => window.states)).toEqual([1, 0, 1]);
    expect(site.log).toEqual(['GET /a', 'GET /b']);
  });

  test(`Back undoes an spx-target visit and nothing else${suffix}`, async ({ site, tab }) => {
    const link = '<a id="open" href="/photo" spx-target="#modal">open</a> <input id="note">';
    serve(site, {
      '/a': page('A', link, { after: '<div id="modal"></div>' }),
      '/photo': page('Photo', '', { after: '<div id="modal">A photo</div>' }),
      '/b': page('B', '', { after: '<div id="modal"></div>' }),
    });
    await tab.open('/a');
    await tab.type('#note', 'typed');
    await tab.evaluate(() => document.querySelector('#main').append('drawn'));
    await tab.click('#open');
    const read = async () => [(await tab.view()).url, (await tab.view()).text, await tab.text('#modal')];
    expect(await read()).toEqual(['/photo', 'A open drawn', 'A photo']);
    await tab.back();
    expect(await read()).toEqual(['/a', 'A open drawn', '']);
    await tab.forward();
    expect(await read()).toEqual(['/photo', 'A open drawn', 'A photo']);
    expect(await tab.fields()).toEqual({ note: 'typed' });
    await tab.click('#b');
    await tab.go(-2);
    expect(await read()).toEqual(['/a', 'A open', '']);
    expect(tab).toHaveStayed();
  });
}

test(
  'Back restores every kind of field, but no password and nothing marked autocomplete="off" @loads-anew',
  twin(
    async ({ site, tab }) => {
      const form = `<form>
        <input name="text" value="old"><textarea name="long"></textarea><input name="secret" type="password">
        <input name="off" autocomplete="OFF"><input id="on" type="checkbox"><input id="was" type="checkbox" checked>
        <input name="r" value="1" type="radio" checked><input id="r2" name="r" value="2" type="radio">
        <select name="one"><option>x<option>y</select><select name="many" multiple><option>x<option>y</select>
        <input name="twice" class="first"><input name="twice" id="second">
      </form><form autocomplete="off"><input name="inherits"></form>`;
      site.serve({ ...pages(), '/a': page('A', form) });
      await tab.open('/a');
      for (const name of ['text', 'long', 'secret', 'off', 'inherits']) await tab.type(`[name=${name}]`, '!');
      await tab.type('#second', '2');
      for (const id of ['#on', '#was', '#r2']) await tab.click(id);
      for (const name of ['one', 'many']) await tab.select(`[name=${name}]`, 'y');
      await tab.click('#b');
      await tab.back();
      const restored = await tab.fields();
      await tab.click('#a');
      return { restored, anew: await tab.fields() };
    },
    { expected: { restored: { text: 'old!', secret: '', off: '', inherits: '', was: false, r2: true, many: ['y'] } } },
  ),
);

test('an element marked spx-scroll-keep gets its scroll back, and starts at the top elsewhere', async ({
  site,
  tab,
}) => {
  site.serve(pages(`<div id="pane" spx-scroll-keep style="height: 99px; overflow: auto">${spacer()}</div>`));
  const top = () => tab.evaluate(() => document.querySelector('#pane').scrollTop);
  await tab.open('/a');
  await tab.scroll(250, { within: '#pane' });
  await tab.click('#b');
  expect(await top()).toBe(0);
  await tab.scroll(70, { within: '#pane' });
  const steps = [() => tab.back(), () => tab.forward(), () => tab.reload(), () => tab.back()];
  expect(await trail(tab, steps, top)).toEqual([250, 70, 70, 250]);
});

test('appended items and the scroll among them come back, also after a reload', async ({ site, tab }) => {
  const list = (n) => `<ul id="list"><li>item ${n}${spacer(1000)}</li></ul>
    <a id="more" href="/a?page=${n + 1}" spx-append="#list">more</a>`;
  site.serve({ ...pages(), '/a': ({ query }) => layout({ menu, main: list(Number(query.get('page') ?? 1)) }) });
  await tab.open('/a');
  await tab.click('#more');
  await tab.scroll(1300);
  const before = await tab.view('#list');
  expect(before).toMatchObject({ url: '/a', text: 'item 1 item 2', scroll: 1300 });
  await tab.click('#b');
  await tab.back();
  expect(await tab.view('#list')).toEqual(before);
  await tab.reload();
  await expect.poll(() => tab.view('#list')).toEqual(before);
  await tab.click('#b');
  await tab.click('#a');
  expect((await tab.view('#list')).text).toBe('item 1');
});

test('scrolling does not write to history', async ({ site, tab }) => {
  site.serve(pages());
  await tab.open('/a');
  await tab.click('#b');
  await tab.evaluate(() => {
    const { replaceState } = history;
    window.writes = 0;
    history.replaceState = (...args) => (window.writes++, replaceState.apply(history, args));
  });
  for (let y = 100; y <= 1000; y += 100) await tab.scroll(y);
  expect(await tab.evaluate(() => window.writes)).toBeLessThan(2);
});

for (const [title, meanwhile, end] of [
  ['scroll is restored once a slow image gives the page its height', undefined, 2000],
  ['a visitor who scrolls before a slow image comes is left there', 50, 50],
]) {
  test(title, async ({ site, tab }) => {
    const hold = gate();
    const image = { headers: { 'cache-control': 'no-store' }, body: picture };
    let served = 0;
    site.serve({
      ...pages(),
      // A new address each time, as the browser keeps a document's images in memory.
      '/a': () => ({ ...image, body: layout({ menu, main: `${spacer(1000)}<img src="/tall.svg?${served++}">` }) }),
      '/tall.svg': [image, { ...image, gate: hold }],
    });
    await tab.open('/a');
    await tab.scroll(2000);
    await tab.click('#b');
    site.serve({ '/a': layout({ menu, main: `${spacer(1000)}<img src="/tall.svg?late">` }) });
    await tab.evaluate(() => window.spx.clear());
    await tab.back();
    await hold.reached;
    if (meanwhile) await tab.scroll(meanwhile);
    hold.open();
    await tab.until(() => document.images[0].complete);
    await tab.settle();
    await tab.settle();
    expect((await tab.view()).scroll).toBe(end);
  });
}

test('the reply to a POST belongs to its entry, and is never posted again or served by URL', async ({ site, tab }) => {
  site.boot({ fragments: ['main'], forms: 'all', maxAge: 60 }).serve({
    ...pages('<form method="post" action="/c"><button id="send">Send</button></form>'),
    'POST /c': page('Receipt'),
  });
  await tab.open('/a');
  await tab.click('#send');
  const steps = [
    () => tab.click('#b'),
    () => tab.back(),
    () => tab.forward(),
    () => tab.click('#c'),
    () => tab.go(-2),
    () => tab.forward(),
    () => tab.reload(),
    () => tab.back(),
  ];
  const titles = await trail(tab, steps, async () => (await tab.view()).title);
  expect(titles).toEqual(['B', 'Receipt', 'B', 'C', 'Receipt', 'B', 'B', 'Receipt']);
  expect(site.hits('POST /c')).toHaveLength(1);
  expect(tab).toHaveStayed();
});

test(
  'a new page starts at the top or at its hash: an id, a name, percent-encoded, or not there',
  twin(async ({ site, tab }) => {
    const targets = ['<p id="plain">', '<a name="named">n</a>', '<p id="é ü">', '<p id="50%">', '<p id="1.a:b">'];
    targets.push(
      '<p id="margin" style="scroll-margin-top: 80px">',
      '<details><summary>s</summary><p id="in">x</details>',
    );
    site.serve({ '*': page('Page', targets.map((tag) => `${spacer(500)}${tag}.</p>`).join('')) });
    await tab.open('/a');
    await tab.scroll(900);
    const hashes = [
      '',
      '#plain',
      '#named',
      '#%C3%A9%20%C3%BC',
      '#50%',
      '#1.a:b',
      '#margin',
      '#in',
      '#missing',
      '#top',
      '#',
    ];
    return trail(
      tab,
      hashes.map((hash, i) => () => follow(tab, `/p${i}${hash}`)),
    );
  }),
);

test('a visit and Back jump at once, though the page asks for smooth scrolling', async ({ site, tab }) => {
  const rest = { html: 'style="scroll-behavior: smooth"' };
  site.serve({ '*': page('Page', `${spacer(1000)}<p id="part" style="margin: 0">Part</p>`, rest) });
  await tab.open('/a');
  await tab.scroll(2000);
  await tab.evaluate(() => {
    window.arrivals = [];
    window.spx.on('load', () => void window.arrivals.push(Math.round(scrollY)));
  });
  await tab.click('#b');
  await follow(tab, '/c#part');
  await tab.go(-2);
  const part = await tab.evaluate(() => document.querySelector('#part').offsetTop);
  expect(await tab.evaluate(() => window.arrivals)).toEqual([0, part, 2000]);
});

test('quick traversals end on the last entry, and keep the state of those passed', async ({ site, tab }) => {
  const hold = gate();
  const live = (body, more) => ({ headers: { 'cache-control': 'no-store' }, body, ...more });
  site.serve({ ...pages(), '/b': live(page('B', '<input id="note">')) });
  await tab.open('/a');
  await tab.scroll(100);
  await tab.click('#b');
  await tab.type('#note', 'kept');
  await tab.scroll(200);
  await tab.click('#c');
  await tab.scroll(300);
  site.serve({ '/b': live(page('B', '<input id="note">'), { gate: hold }) });
  await tab.back({ wait: false });
  await hold.reached;
  await tab.back();
  hold.open();
  await tab.settle();
  expect(await tab.view()).toMatchObject({ url: '/a', title: 'A', scroll: 100 });
  await tab.forward();
  expect([await tab.view(), await tab.fields()]).toMatchObject([{ title: 'B', scroll: 200 }, { note: 'kept' }]);
  await tab.forward();
  expect(await tab.view()).toMatchObject({ title: 'C', scroll: 300 });
  expect(tab).toHaveStayed();
});

test(
  'Back to a page that now redirects, or has lost its fragments, ends as in the browser @loads-anew',
  twin(
    async ({ site, tab }) => {
      const live = (body) => ({ headers: { 'cache-control': 'no-store' }, body });
      site.serve({ '/a': live(page('A')), '/b': live(page('B')), '/c': page('C'), '/login': page('Login') });
      await tab.open('/a');
      await tab.click('#b');
      await tab.click('#c');
      site.serve({ '/b': redirect('/login'), '/a': '<!doctype html><title>Gone</title>Gone' });
      return trail(
        tab,
        [-1, -1, 2].map((delta) => () => tab.go(delta)),
      );
    },
    { expected: [{ url: '/login' }, { url: '/a', title: 'Gone' }, { title: 'C' }], handsOver: true },
  ),
);

/** Goes Back from /b, and returns the gate that holds the reply for /a. */
async function beginSlowBack({ site, tab }, main) {
  const hold = gate();
  const live = { headers: { 'cache-control': 'no-store' }, body: page('A') };
  site.boot({ fragments: ['main'], forms: 'all', hover: false, reverse: false });
  site.serve({ '/a': live, '/b': page('B', main), '/nothing': { status: 204 } });
  await tab.open('/a');
  await tab.click('#b');
  site.serve({ '/a': { ...live, gate: hold } });
  await tab.back({ wait: false });
  await hold.reached;
  return hold;
}

test('during a slow Back, a form without an action posts to its own page, not to the address to come', async ({
  site,
  tab,
}) => {
  const hold = await beginSlowBack({ site, tab }, '<form method="post"><button id="send">Send</button></form>');
  await tab.click('#send', { wait: false });
  hold.open();
  await tab.settle();
  expect(site.log.filter((line) => line.startsWith('POST'))).toEqual(['POST /b']);
  expect(await tab.view()).toMatchObject({ url: '/b', title: 'B' });
});

test('during a slow Back, a form still resolves its action against the <base> of its page', async ({ site, tab }) => {
  const form = '<base href="/app/"><form method="post" action="save"><button id="send">Send</button></form>';
  const hold = await beginSlowBack({ site, tab }, form);
  await tab.click('#send', { wait: false });
  hold.open();
  await tab.settle();
  expect(site.log.filter((line) => line.startsWith('POST'))).toEqual(['POST /app/save']);
});

test('during a slow Back, a full load that comes to nothing leaves address and content in step', async ({
  site,
  tab,
}) => {
  const hold = await beginSlowBack({ site, tab }, '<a id="nothing" href="/nothing" spx-disable>Nothing</a>');
  await tab.click('#nothing', { wait: false });
  await expect.poll(() => site.hits('/nothing')).toHaveLength(1);
  hold.open();
  await tab.settle();
  const { url, title } = await tab.view();
  expect(['/a A', '/b B']).toContain(`${url} ${title}`);
});

test(
  'Back keeps what was typed where a script sets an initial value @loads-anew',
  twin(
    async ({ site, tab }) => {
      const script = `<script>{
        const field = document.querySelector('#name');
        const show = () => (document.querySelector('output').textContent = field.value);
        field.value = 'Nobody';
        field.addEventListener('input', show);
        show();
      }</script>`;
      const main = `<input id="name" name="name"><output></output><a id="go" href="/b">B</a>${script}`;
      site.serve({ '/a': layout({ main }), '/b': layout({ main: 'Bee' }) });
      await tab.open('/a');
      await tab.evaluate(() => (document.querySelector('#name').value = ''));
      await tab.type('#name', 'Ada');
      await tab.click('#go');
      await tab.back();
      await tab.until(() => document.querySelector('#name').value === 'Ada');
      return {
        output: await tab.text('output'),
        value: await tab.evaluate(() => document.querySelector('#name').value),
      };
    },
    { expected: { value: 'Ada', output: 'Nobody' }, oddIn: ['firefox', 'webkit'] },
  ),
);
