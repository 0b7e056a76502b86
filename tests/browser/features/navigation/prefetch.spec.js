/* global spx */
import { advanceClock, CLOCK_SCRIPT } from '../../../support/clock.js';
import { expect, gate, layout, redirect, spacer, test } from '../../../support/index.js';

const link = (id, attributes = '', href = `/${id}`) => `<a id="${id}" href="${href}" ${attributes}>link ${id}</a> `;
const AWAY = { x: 900, y: 600 };

const it = test.extend({
  /** Opens `/`, which holds `main`. Every other path is a page that shows its name. */
  start: ({ site, tab }, use) =>
    use(async (main, options = {}, routes = {}) => {
      const head = CLOCK_SCRIPT;
      site.serve({
        '/': layout({ head, main }),
        '*': ({ path }) => layout({ head, title: path, main: path }),
        ...routes,
      });
      site.boot({ fragments: ['main'], hover: true, ...options });
      await tab.open('/');
    }),
  /** What the server saw after the first page, once the page's timers up to `ms` have run. */
  asked: ({ site, tab }, use) =>
    use(async (ms = 0) => {
      await advanceClock(tab, ms);
      await tab.settle();
      return site.requests.slice(1).map(({ url }) => url);
    }),
});

/** Moves the page's clock ahead. */
const skip = (seconds) => {
  for (const clock of [Date, performance]) {
    const now = clock.now.bind(clock);
    clock.now = () => now() + seconds * 1000;
  }
};

it('a hover prefetches at low priority, runs nothing, and serves one click', async ({ start, asked, site, tab }) => {
  const body = layout({
    title: 'B',
    head: '<script src="/b.js"></script>',
    main: '<script>window.ran = true</script><img src="/b.png">',
  });
  await start(link('b'), {}, { '/b': body, '/b.js': '', '/b.png': '' });
  await tab.evaluate(() => {
    const send = fetch;
    window.fetch = (url, init) => ((window.priority = init.priority), send(url, init));
  });
  await tab.hover('#b');
  expect(await asked(150)).toEqual(['/b']);
  expect(site.hits('/b')[0].headers.purpose).toBe('prefetch');
  expect(await tab.evaluate(() => [window.priority, !!window.ran, location.pathname])).toEqual(['low', false, '/']);
  await tab.click('#b');
  expect([(await tab.view()).title, site.hits('/b').length]).toEqual(['B', 1]);
  await tab.back();
  await tab.run(() => spx.visit('/b'));
  expect(site.hits('/b').map(({ headers }) => headers.purpose)).toEqual(['prefetch', undefined]);
});

it('a hover waits for its threshold, focus counts as hover, and a press fetches at once', async ({
  start,
  asked,
  site,
  tab,
}) => {
  const main =
    link('slow') +
    link('quick', 'spx-threshold="10"') +
    link('focus', 'spx-threshold=" 10ms "') +
    link('passed', 'spx-threshold="30"');
  await start(main, { hover: { threshold: 60_000 } });
  await tab.evaluate(() => ['passed', 'slow'].forEach((id) => document.getElementById(id).focus()));
  await tab.hover('#slow');
  expect(await asked(150)).toEqual([]);
  await tab.hover('#quick');
  expect(await asked(20)).toEqual(['/quick']);
  await tab.focus('#focus');
  expect(await asked(20)).toEqual(['/quick', '/focus']);
  await tab.click('#slow');
  expect(site.hits('/slow').map(({ headers }) => headers.purpose)).toEqual(['prefetch']);
});

for (const [hover, expected] of [
  [{ threshold: 0 }, ['/plain', '/own', '/inner']],
  [{ threshold: 0, trigger: 'attribute' }, ['/own', '/inner']],
  [false, []],
]) {
  it(`spx-hover on links and containers, with hover: ${JSON.stringify(hover)}`, async ({ start, asked, tab }) => {
    const main = `${link('plain')}${link('own', 'spx-hover')}<p spx-hover>${link('inner')}${link('off', 'spx-hover="FALSE"')}</p>
      <p spx-hover="false">${link('within')}</p><p spx-disable>${link('disabled', 'spx-hover')}</p>`;
    await start(main, { hover });
    for (const id of ['plain', 'own', 'inner', 'off', 'within', 'disabled']) await tab.hover(`#${id}`);
    expect(await asked(hover ? 10 : 150)).toEqual(expected);
  });
}

it('a prefetch is fresh for 10 seconds after a hover, and for 5 minutes otherwise', async ({ start, asked, tab }) => {
  await start(link('h1') + link('h2') + link('seen', 'spx-intersect'), { hover: { threshold: 0 }, preload: ['/pre'] });
  await tab.hover('#h1');
  await tab.hover('#h2');
  await tab.hover(AWAY);
  await tab.run(() => Promise.all([spx.prefetch('/p1'), spx.prefetch('/p2')]));
  await expect.poll(asked).toHaveLength(6);
  for (const [seconds, paths] of [
    [3, ['/h1']],
    [8, ['/h2']],
    [260, ['/p1', '/seen', '/pre']],
    [30, ['/p2']],
  ]) {
    await tab.evaluate(skip, seconds);
    for (const path of paths) await tab.run((to) => spx.visit(to), path);
  }
  expect((await asked()).slice(6)).toEqual(['/h2', '/p2']);
});

it('two run at a time, a click adopts one in flight, and one that waits does not hold a click up', async ({
  start,
  asked,
  tab,
}) => {
  const holds = Object.fromEntries([...'abcde'].map((name) => [`/${name}`, gate()]));
  await start('', {}, { '*': ({ path }) => ({ gate: holds[path], body: layout({ title: path }) }) });
  await tab.evaluate((paths) => paths.forEach((path) => spx.prefetch(path)), Object.keys(holds));
  await expect.poll(async () => (await asked(30)).sort()).toEqual(['/a', '/b']);
  holds['/c'].open();
  await tab.run(() => spx.visit('/c'));
  await tab.evaluate(() => void spx.visit('/a'));
  holds['/a'].open();
  await tab.until(() => document.title === '/a');
  await expect.poll(asked).toHaveLength(4);
  for (const hold of Object.values(holds)) hold.open();
  await expect.poll(async () => (await asked()).sort()).toEqual(Object.keys(holds));
});

it('a no-store reply serves only the click that it was prefetched for', async ({ start, site, tab }) => {
  const secret = { headers: { 'cache-control': 'no-store' }, body: layout({ main: 'Secret' }) };
  await start(link('b'), { hover: { threshold: 0 }, maxAge: 60 }, { '/b': secret });
  await tab.hover('#b');
  await tab.click('#b');
  expect([site.hits('/b').length, await tab.evaluate(() => spx.cache('/b'))]).toEqual([1, undefined]);
  await tab.hover(AWAY);
  await tab.back();
  await tab.forward();
  expect(site.hits('/b')).toHaveLength(2);
});

it('a prefetch that fails or redirects never navigates or shows an error, and the click asks again', async ({
  start,
  asked,
  other,
  tab,
}) => {
  const fine = layout({ main: 'Fine' });
  const routes = {
    '/error': [{ status: 503, body: layout({ main: 'Busy' }) }, fine],
    '/drop': [{ drop: true }, fine],
    '/far': [redirect(other.url('/')), fine],
    '/moved': { headers: { 'x-spx-location': '/elsewhere' }, body: fine },
    '/refresh': { headers: { refresh: '0; url=/elsewhere' }, body: fine },
    '/file': { headers: { 'content-disposition': 'attachment' }, body: 'x' },
  };
  await start('Home', {}, routes);
  await tab.run(async (paths) => {
    spx.on('error', () => console.warn('error event'));
    for (const path of paths) await spx.prefetch(path);
  }, Object.keys(routes));
  expect(await asked(30)).toEqual(Object.keys(routes));
  expect([(await tab.view()).text, tab.warnings, tab.dialogs, other.log]).toEqual(['Home', [], [], []]);
  for (const path of ['/error', '/drop', '/far']) {
    await tab.run((to) => spx.visit(to), path);
    expect(await tab.view()).toMatchObject({ url: path, text: 'Fine' });
  }
  expect(await asked()).toHaveLength(9);
  expect(tab).toHaveStayed();
});

it('links that act, download or are not pages are never prefetched', async ({ start, asked, other }) => {
  const marks = ['data-', 'data-turbo-', 'spx-'].flatMap((prefix) => [
    `${prefix}method="delete"`,
    `${prefix}confirm="Sure?"`,
  ]);
  const attributes = ['rel="noopener NoFollow"', 'download', 'target="_blank"', 'target="frame"', ...marks];
  const risky = [
    '/logout',
    '/users/sign_out',
    '/Log-Out/',
    '/posts/1/delete',
    '/deleteAccount',
    '/?add-to-cart=5',
    '/cart/add?id=1',
    '/addToCart',
    '/?action=logout',
  ];
  const files = ['/a.pdf', '/a.ZIP', '/a.tar.gz', '/a.mp4?x=1', '/a.7z', '/a.json', '/#part', '/', other.url('/page')];
  const pages = ['/a.html', '/a.php?x=1', '/blog/outdoors', '/cart', '/v1.2'];
  const links = [
    ...attributes.map((each, i) => link(`m${i}`, each)),
    ...[...risky, ...files, ...pages].map((href, i) => link(`p${i}`, '', href)),
  ];
  await start(`<p spx-intersect>${links.join('')}</p>`);
  await expect.poll(asked).toEqual(expect.arrayContaining(pages));
  expect([(await asked(30)).sort(), other.log]).toEqual([pages, []]);
});

it('nothing is prefetched under Save-Data or 2G', async ({ start, asked, tab }) => {
  await start(link('hover'), { hover: { threshold: 0 } });
  const connections = {
    '/4g': { effectiveType: '4g' },
    '/2g': { effectiveType: '2g' },
    '/slow': { effectiveType: 'slow-2g' },
    '/save': { saveData: true },
  };
  await tab.run(async (cases) => {
    for (const [path, value] of Object.entries(cases)) {
      Object.defineProperty(navigator, 'connection', { value, configurable: true });
      await spx.prefetch(path);
    }
  }, connections);
  await tab.hover('#hover');
  expect(await asked(10)).toEqual(['/4g']);
});

it('spx-intersect prefetches what comes into view, once, also on a later page', async ({ start, asked, tab }) => {
  const main = `${link('top', 'spx-intersect')}${link('plain')}${spacer()}<p spx-intersect>${link('low')}${link('off', 'spx-intersect="false"')}</p>`;
  await start(main, {}, { '/top': layout({ main: link('later', 'spx-intersect') }) });
  expect(await asked(30)).toEqual(['/top']);
  for (const y of [3000, 0, 3000]) await tab.scroll(y);
  expect(await asked(30)).toEqual(['/top', '/low']);
  await tab.run(() => spx.visit('/top'));
  await expect.poll(asked).toEqual(['/top', '/low', '/later']);
});

it('intersect: trigger, rootMargin, limit, dwell, threshold and false', async ({ start, asked, site, tab }) => {
  const half = '<a href="/half" style="position:absolute;top:calc(100vh - 20px);height:100px">half</a>';
  const main = `${link('a', 'spx-intersect')}${link('b')}${half}${spacer(1200)}${link('low')}`;
  for (const [intersect, expected] of [
    [{ trigger: 'href', rootMargin: '1000px' }, ['/a', '/b', '/half', '/low']],
    [{ trigger: 'href', threshold: 0.5 }, ['/a', '/b']],
    [{ trigger: 'href', limit: 2 }, ['/a', '/b']],
    [{ dwell: 60_000 }, []],
    [{ threshold: 60_000 }, []],
    [{ dwell: 20 }, ['/a']],
    [false, []],
  ]) {
    site.requests.length = 0;
    await start(main, { intersect });
    await tab.settle();
    expect.soft((await asked(50)).sort(), JSON.stringify(intersect)).toEqual(expected);
  }
});

it('proximity prefetches marked links that the pointer is near', async ({ start, asked, tab }) => {
  const at = (top) => `style="position:absolute;left:0;top:${top}px;width:100px;height:20px"`;
  const main = `${link('plain', at(70))}${link('near', `${at(100)} spx-proximity`)}
    <div spx-proximity="300px">${link('wide', at(600))}${link('off', `${at(620)} spx-proximity="false"`)}</div>`;
  await start(main, { proximity: { distance: 50, throttle: 10, threshold: 10 } });
  await tab.hover({ x: 170, y: 110 });
  expect(await asked(50)).toEqual([]);
  await tab.hover({ x: 130, y: 100 });
  await expect.poll(asked).toEqual(['/near']);
  await tab.hover({ x: 350, y: 610 });
  await expect.poll(() => asked(50)).toEqual(['/near', '/wide']);
});

it('under manual nothing is prefetched until observe()', async ({ start, asked, tab }) => {
  await start(link('seen', 'spx-intersect') + link('hover'), { manual: true, hover: { threshold: 0 } });
  await tab.hover('#hover');
  await tab.hover(AWAY);
  expect(await asked(30)).toEqual([]);
  await tab.run(() => spx.observe());
  await expect.poll(asked).toEqual(['/seen']);
  await tab.hover('#hover');
  await expect.poll(asked).toEqual(['/seen', '/hover']);
});

it('preload takes a map from a path to what follows it', async ({ start, asked, tab }) => {
  await start('', { preload: { '/': ['/a'], '/a': ['/b'], '/never': ['/c'] } });
  await expect.poll(asked).toEqual(['/a']);
  await tab.run(() => spx.visit('/a'));
  await expect.poll(asked).toEqual(['/a', '/b']);
});

for (const reverse of [true, false]) {
  it(`reverse: ${reverse} ${reverse ? 'fetches' : 'leaves'} the previous entry after a reload`, async ({
    start,
    asked,
    site,
    tab,
  }) => {
    await start('Home', { reverse });
    await tab.run(() => spx.visit('/a').then(() => spx.visit('/b')));
    await tab.reload();
    await expect.poll(() => asked(300)).toEqual(['/a', '/b', '/b', ...(reverse ? ['/a'] : [])]);
    if (!reverse) return;
    await tab.back();
    expect([(await tab.view()).text, site.hits('/a').length]).toEqual(['/a', 2]);
  });
}

test('a pointer that comes back to where it last clicked prefetches the link that is there now', async ({
  site,
  tab,
}) => {
  const pinned = (href) => `<a id="next" href="${href}" style="position:fixed;left:0;top:0;padding:40px">Next</a>`;
  site.serve({ '/a': layout({ main: pinned('/b') }), '/b': layout({ main: pinned('/c') }), '/c': layout() });
  await tab.open('/a');
  await tab.click('#next');
  await tab.hover({ x: 400, y: 400 });
  await tab.hover('#next');
  await expect.poll(() => site.hits('/c').length).toBe(1);
});
