/* global spx, seen */
import { expect, gate, layout, redirect, spacer, test } from '../../support/index.js';

const link = (id, attributes = '', href = `/${id}`) => `<a id="${id}" href="${href}" ${attributes}>${id}</a> `;

const it = test.extend({
  /** Opens `/a`. Every page has the menu, and shows its address in and outside `#main`. */
  start: ({ site, tab }, use) =>
    use(async (boot, menu = link('b'), routes = {}) => {
      const after = (url) => `<p class="box">${url}</p><p class="box">${url}!</p><footer>${url}</footer>${spacer()}`;
      site.serve({ '*': ({ url }) => layout({ title: url, menu, main: url, after: after(url) }), ...routes });
      site.boot(typeof boot === 'object' ? { fragments: ['main'], hover: false, ...boot } : boot);
      await tab.open('/a');
    }),
  /** Clicks each element from `/a`. Returns the ids of those that needed no full load. */
  taken: ({ tab }, use) =>
    use(async (...ids) => {
      const stayed = [];
      for (const id of ids) {
        const { fullLoads } = tab;
        await tab.click(`#${id}`);
        if (tab.fullLoads === fullLoads) stayed.push(id);
      }
      return stayed;
    }),
});

const texts = () => [...document.querySelectorAll('#main, .box, footer')].map((each) => each.textContent).join(' ');

it('fragments and targets say what changes, and the body is the default', async ({ start, tab }) => {
  for (const [options, expected] of [
    [{ fragments: undefined }, '/b /b /b! /b'],
    [{ fragments: ['body'] }, '/b /b /b! /b'],
    [{ fragments: ['#main'] }, '/b /a /a! /a'],
    [{ fragments: undefined, targets: ['.box', 'footer'] }, '/a /b /b! /b'],
  ]) {
    await start(options);
    await tab.click('#b');
    expect(await tab.evaluate(texts)).toBe(expected);
  }
  expect(tab).toHaveStayed();
});

it('the start callback gets the session; a refused or a second call changes nothing', async ({ start, tab }) => {
  await start(async (spx) => {
    window.seen = [typeof window.spx];
    try {
      spx({ fragmnets: [] });
    } catch (error) {
      seen.push(error.message);
    }
    await spx.connect({ targets: ['main'], globalThis: false })(({ page }) =>
      seen.push(page.key, page.title, document.readyState !== 'loading'),
    );
    spx({ targets: ['footer'] });
    seen.push(typeof window.spx);
  });
  expect(await tab.evaluate(() => seen)).toEqual([
    'undefined',
    expect.stringMatching(/"fragmnets".*"fragments"/),
    '/a',
    '/a',
    true,
    'undefined',
  ]);
  await tab.click('#b');
  expect(await tab.evaluate(texts)).toBe('/b /a /a! /a');
});

it('a second call runs no callback, so that a boot script that runs again binds nothing twice', async ({
  start,
  tab,
}) => {
  await start(async (spx) => {
    window.seen = [];
    await Promise.all(['first', 'second'].map((name) => spx()(() => seen.push(name))));
  });
  expect(await tab.evaluate(() => seen)).toEqual(['first']);
});

it('links, annotate, spx-link and spx-disable narrow which links are taken', async ({ start, taken }) => {
  const menu = `${link('plain')}${link('fast', 'class="fast"')}${link('marked', 'class="fast" spx-link')}<span spx-disable>${link('off', 'class="fast" spx-link')}</span>`;
  await start({ links: '.fast' }, menu);
  expect(await taken('plain', 'fast', 'marked', 'off')).toEqual(['fast', 'marked']);
  await start({ annotate: true }, menu);
  expect(await taken('fast', 'marked')).toEqual(['marked']);
});

it('forms, formSelector and spx-form narrow which forms are taken', async ({ start, taken }) => {
  const forms = { get: '', post: 'method="post" class="ours"', opted: 'method="post" spx-form' };
  const menu = Object.entries(forms).map(
    ([id, attributes]) => `<form action="/${id}" ${attributes}><button id="${id}">x</button></form>`,
  );
  for (const [options, expected] of [
    [{}, ['get', 'opted']],
    [{ forms: 'all', formSelector: '.ours' }, ['post', 'opted']],
    [{ forms: false }, ['opted']],
  ]) {
    await start(options, menu.join(''));
    expect(await taken('get', 'post', 'opted')).toEqual(expected);
  }
});

it('ignore leaves addresses to the browser, and they are not prefetched', async ({ start, taken, site }) => {
  const menu =
    link('text', '', '/admin/users') + link('regex', '', '/x/raw') + link('function', '', '/x?full') + link('b');
  await start(
    (spx) => spx({ hover: true, ignore: ['/admin', /\/raw$/g, (url) => url.searchParams.has('full')] }),
    menu,
  );
  expect(await taken('text', 'regex', 'function', 'b')).toEqual(['b']);
  expect(site.requests.filter(({ headers }) => headers.purpose).map(({ url }) => url)).toEqual(['/b']);
});

it('headers go with visits, prefetches and http, and a function is asked each time', async ({ start, site, tab }) => {
  for (const [boot, expected] of [
    [{ headers: { 'X-Mine': 'yes' } }, ['yes', 'yes', 'yes']],
    [`let n = 0; spx({ headers: () => ({ 'X-Mine': String(++n) }) })`, ['1', '2', '3']],
  ]) {
    await start(boot);
    await tab.run(async () => [
      await spx.visit('/b'),
      await spx.prefetch('/c'),
      await spx.http('/d', { response: 'text' }),
    ]);
    expect(site.requests.slice(-3).map(({ headers }) => headers['x-mine'])).toEqual(expected);
  }
});

it('past the timeout or maxReply a GET is handed over', async ({ start, taken, tab }) => {
  const big = layout({ title: 'Big', menu: link('slow'), main: 'x '.repeat(10_000) });
  await start({ timeout: 300, maxReply: 0.01 }, link('big'), {
    '/big': big,
    '/slow': [{ stall: true }, layout({ title: 'Slow' })],
  });
  expect(await taken('big', 'slow')).toEqual([]);
  expect((await tab.view()).title).toBe('Slow');
});

it('logLevel filters the console', async ({ start, tab }) => {
  const levels = [];
  for (const logLevel of [0, 1, 2, 3]) {
    await start({ logLevel }, link('b', 'spx-scroll="bad"'), { '/drop': { drop: true } });
    const heard = await tab.run(async () => {
      const methods = new Set();
      for (const method of ['error', 'warn', 'info', 'debug']) console[method] = () => methods.add(method);
      await spx.hydrate('/drop');
      await spx.prefetch(document.querySelector('#b'));
      spx.push('/never-cached');
      spx.capture();
      await spx.prefetch('/drop');
      return [...methods].join(' ');
    });
    levels.push(heard);
  }
  expect(levels).toEqual(['error', 'error warn', 'error warn info', 'error warn info debug']);
});

it('eval and head say which scripts, styles, links and metas follow the page', async ({ start, tab }) => {
  const script = (name) => `<script class="${name}">(window.seen ??= []).push('${name}')</script>`;
  const head = `<meta name="description" content="b"><style></style><link rel="canonical" href="/b">${script('head')}`;
  const routes = { '/b': layout({ title: 'B', head, main: script('one') + script('two') }) };
  for (const [options, scripts, tags] of [
    [{}, 'head one two', 'meta style link'],
    [{ eval: false }, '', ''],
    [{ eval: { script: ['.one'], meta: false } }, 'one', 'style link'],
    [{ eval: { script: ['!.one'], style: false, link: ['![rel=canonical]'] } }, 'head two', 'meta'],
    [{ head: false }, 'one two', ''],
  ]) {
    await start(options, link('b'), routes);
    await tab.click('#b');
    const found = await tab.evaluate(() => {
      const followed = document.head.querySelectorAll('[name=description], style, [rel=canonical]');
      return [document.title, window.seen?.join(' ') ?? '', [...followed].map((each) => each.localName).join(' ')];
    });
    expect.soft(found, JSON.stringify(options)).toEqual(['B', scripts, tags]);
  }
  expect(tab).toHaveStayed();
});

it('the progress bar shows after its threshold, as styled, and goes away', async ({ start, tab }) => {
  const bar = () => {
    const element = document.querySelector('[role=progressbar]');
    return (
      element && [
        getComputedStyle(element).backgroundColor,
        element.offsetHeight,
        Math.round(element.getBoundingClientRect().width / 100),
      ]
    );
  };
  const style = { bgColor: 'red', barHeight: '7px', minimum: 0.5, trickle: false, speed: 10 };
  const shown = ['rgb(255, 0, 0)', 7, 5];
  for (const [progress, directive, expected] of [
    [{ ...style, threshold: 0 }, '', shown],
    [{ ...style, threshold: 60_000 }, '', null],
    [{ ...style, threshold: 60_000 }, 'spx-progress="0"', shown],
    [{ ...style, threshold: 0 }, 'spx-progress="false"', null],
    [false, '', null],
  ]) {
    const hold = gate();
    await start({ progress }, link('b', directive), { '/b': { gate: hold, body: layout() } });
    await tab.click('#b', { wait: false });
    await hold.reached;
    await tab.evaluate(() => new Promise((resolve) => setTimeout(resolve, 20)));
    expect(await tab.evaluate(bar)).toEqual(expected);
    hold.open();
    await tab.settle();
    await expect.poll(() => tab.evaluate(bar)).toBe(null);
  }
});

it('scroll goes to the top, stays, or stays where only the query changes', async ({ start, tab }) => {
  for (const [scroll, expected] of [
    ['top', [0, 0]],
    ['preserve', [500, 500]],
    ['auto', [500, 0]],
  ]) {
    await start({ scroll }, link('query', '', '/a?page=2') + link('b'));
    const places = [];
    for (const id of ['#query', '#b']) {
      await tab.scroll(500);
      await tab.click(id);
      places.push((await tab.view()).scroll);
    }
    expect(places, scroll).toEqual(expected);
  }
});

it('smoothScroll asks for an animated scroll, and history: false writes no entry', async ({ start, tab }) => {
  await start({ smoothScroll: true, history: false });
  await tab.scroll(500);
  const length = await tab.evaluate(() => {
    const scroll = scrollTo;
    window.scrollTo = (options) => ((window.seen = options.behavior), scroll(options));
    return history.length;
  });
  await tab.click('#b');
  await expect.poll(() => tab.view()).toMatchObject({ url: '/a', text: '/b', scroll: 0 });
  expect(await tab.evaluate(() => [seen, history.length])).toEqual(['smooth', length]);
});

it('activeClass marks the links to the current page', async ({ start, tab }) => {
  await start({ activeClass: 'on' }, link('a', 'class="nav"') + link('b') + link('old') + link('part', '', '#part'), {
    '/old': redirect('/b'),
  });
  const active = () =>
    [...document.querySelectorAll('.on, [aria-current]')].map(
      (each) => `${each.id} ${each.className} ${each.ariaCurrent}`,
    );
  expect(await tab.evaluate(active)).toEqual(['a nav on page']);
  await tab.click('#old');
  expect(await tab.evaluate(active)).toEqual(['b on page']);
  await tab.back();
  expect(await tab.evaluate(active)).toEqual(['a nav on page']);
});

it('trustedTypes takes a name or a policy', async ({ start, tab }) => {
  const headers = { 'content-security-policy': "require-trusted-types-for 'script'; trusted-types mine" };
  const page = (main) => ({ headers, body: layout({ menu: link('b'), main }) });
  const routes = { '/a': page('A'), '/b': page('B<script>window.seen = 1</script>') };
  const withPolicy = (spx) => {
    const rules = {
      createHTML: (html) => html.replace('B<script>', 'Clean<script>'),
      createScript: String,
      createScriptURL: String,
    };
    spx({ trustedTypes: window.trustedTypes?.createPolicy('mine', rules) ?? rules });
  };
  for (const [boot, text] of [
    [{ trustedTypes: 'mine' }, 'B'],
    [withPolicy, 'Clean'],
  ]) {
    await start(boot, '', routes);
    await tab.run(() => (spx.disconnect(), spx.connect()));
    await tab.click('#b');
    expect([(await tab.view()).text, await tab.evaluate(() => [window.seen, spx.dom`<p>${1}</p>`.innerHTML])]).toEqual([
      text,
      [1, '1'],
    ]);
  }
  expect(tab).toHaveStayed();
});
