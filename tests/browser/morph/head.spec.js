import { expect, layout, test, twin } from '../../support/index.js';

const menu = ['a', 'b', 'c'].map((name) => `<a id="${name}" href="/${name}">${name}</a>`).join(' ');
const page = (parts) => layout({ menu, ...parts });

const metadata = (tab) =>
  tab.evaluate(() => {
    const attributes = (element) => [...element.attributes].map(({ name, value }) => `${name}=${value}`).sort();
    const elements = [...document.head.querySelectorAll('meta, link, title, script[type*=json]')];
    return {
      title: document.title,
      head: elements.map((element) => [element.localName, ...attributes(element), element.textContent].join(' ')),
      html: attributes(document.documentElement),
      body: attributes(document.body),
    };
  });

/** The metadata of /b, /c, and of /a on the way back. */
async function tour({ site, tab }, routes) {
  site.serve(routes);
  await tab.open('/a');
  const seen = [];
  for (const step of [() => tab.click('#b'), () => tab.click('#c'), () => tab.go(-2)]) {
    await step();
    seen.push(await metadata(tab));
  }
  return seen;
}

test(
  'title, meta, canonical, alternate and icon links and JSON-LD follow the page',
  twin((stage) => {
    const head = (name, images) => `
      <meta name="description" content="About ${name}"><link rel="canonical" href="/${name}">
      ${images.map((image) => `<meta property="og:image" content="${image}">`).join('')}
      <link rel="alternate" hreflang="de" href="/de/${name}"><link rel="icon" href="data:,${name}">
      <meta name="theme-color" media="(prefers-color-scheme: dark)" content="${name}"><meta itemprop="${name}" content="1">
      <script type="application/ld+json">{"name":"${name}"}</script>`;
    return tour(stage, {
      '/a': page({ title: 'A', head: head('a', [1, 2]) }),
      '/b': page({ title: 'B &amp; <b>', head: `<meta name="robots" content="noindex">${head('b', [2, 3, 1])}` }),
      '/c': page({ title: 'C' }),
    });
  }),
);

test(
  'the attributes of <html> and <body> follow the page',
  twin((stage) =>
    tour(stage, {
      '/a': page({ html: 'lang="en" class="a both"', body: 'class="home" data-page="a"' }),
      '/b': page({ html: 'lang="ar" dir="rtl" class="b both"', body: 'id="top" style="color: red;" data-page="b"' }),
      '/c': page({}),
    }),
  ),
);

test(
  "a page with no title, or with only an SVG's, has none",
  twin((stage) => {
    const untitled = (main) => page({ main }).replace('<title>Page</title>', '');
    return tour(stage, {
      '/a': untitled(''),
      '/b': page({ title: 'B' }),
      '/c': untitled('<svg><title>Icon</title></svg>'),
    });
  }),
);

test('what scripts added to the head, <html> and <body> stays, even from before the start', async ({
  site,
  tab,
  engineName,
}) => {
  const code = `
    document.documentElement.classList.add('dark');
    document.documentElement.dataset.theme = 'night';
    document.head.append(Object.assign(document.createElement('style'), { textContent: 'main { order: 7 }' }));
  `;
  // WebKit does not give the first page's source, so only later additions can be told from it. See docs/limits.md.
  const early = engineName === 'webkit' ? '' : `<script>${code}</script>`;
  site.serve({
    '/a': page({ head: early, html: 'class="a"', body: 'class="a"' }),
    '/b': page({ title: 'B', head: early, html: 'class="b"', body: 'class="b"' }),
  });
  await tab.open('/a');
  if (!early) await tab.evaluate(`() => { ${code} }`);
  await tab.evaluate(() => {
    document.title = '(1) New message';
    document.body.classList.add('consented');
    document.body.style.setProperty('--gap', '3px');
    document.head.appendChild(document.createElement('style')).sheet.insertRule('main { z-index: 8 }');
    document.head.append(Object.assign(document.createElement('meta'), { name: 'added' }));
  });
  await tab.click('#b');
  const found = await tab.evaluate(() => {
    const { order, zIndex } = getComputedStyle(document.querySelector('main'));
    const { documentElement: html, body, title } = document;
    const classes = [html, body].map(({ classList }) => [...classList].sort().join(' '));
    const added = [html.dataset.theme, body.style.getPropertyValue('--gap'), !!document.querySelector('[name=added]')];
    return { title, classes, added, styles: [order, zIndex] };
  });
  expect(found).toEqual({
    title: 'B',
    classes: ['b dark', 'b consented'],
    added: ['night', '3px', true],
    styles: ['7', '8'],
  });
  expect(tab).toHaveStayed();
});

test('a theme class set before the start stays where the first page is no-store', async ({ site, tab }) => {
  const head = `<script>document.documentElement.classList.add('dark')</script>`;
  site.serve({ '*': { headers: { 'cache-control': 'no-store' }, body: page({ head }) } });
  await tab.open('/a');
  await tab.click('#b');
  expect(await tab.attribute('html', 'class')).toBe('dark');
});

test('head: false changes only the title', async ({ site, tab }) => {
  const named = (title) => page({ title, head: `<meta name="description" content="${title}">` });
  site.boot({ fragments: ['main'], head: false }).serve({ '/a': named('A'), '/b': named('B') });
  await tab.open('/a');
  await tab.click('#b');
  expect([(await tab.view()).title, await tab.attribute('[name=description]', 'content')]).toEqual(['B', 'A']);
});

for (const [what, reply] of Object.entries({
  'a tracked asset': (n) => page({ head: `<script src="/app.js?v=${n}" spx-track="reload"></script>` }),
  'the version meta': (n) => page({ head: `<meta name="spx-version" content="${n}">` }),
  'the version header': (n) => ({ headers: { 'x-spx-version': n }, body: page({}) }),
})) {
  test(`a change of ${what} makes the visit a full load`, async ({ site, tab, engineName }) => {
    site.serve({ '/a': reply(1), '/b': reply(1), '/c': reply(2), '/app.js': '' });
    await tab.open('/a');
    await tab.click('#b');
    expect(tab).toHaveStayed();
    await tab.click('#c');
    expect([(await tab.view()).url, tab.fullLoads]).toEqual(['/c', 1]);
    // WebKit does not give the first page's headers.
    if (engineName === 'webkit' && what === 'the version header') return;
    await tab.open('/a');
    await tab.click('#c');
    expect([(await tab.view()).url, tab.fullLoads], 'on the first visit').toEqual(['/c', 2]);
  });
}

test('a tracked asset counts though the first page lacked it', async ({ site, tab }) => {
  const tracking = (n) => page({ head: `<script src="/app.js?v=${n}" spx-track="reload"></script>` });
  site.serve({ '/a': page({}), '/b': tracking(1), '/c': tracking(2), '/app.js': '' });
  await tab.open('/a');
  await tab.click('#b');
  expect(tab).toHaveStayed();
  await tab.click('#c');
  expect([(await tab.view()).url, tab.fullLoads]).toEqual(['/c', 1]);
});

test(
  'a page with another doctype is laid out in its own mode',
  twin(
    async ({ site, tab }) => {
      site.serve({ '/a': page({}), '/b': page({}).replace('<!doctype html>', '') });
      await tab.open('/a');
      await tab.click('#b');
      return tab.evaluate(() => document.compatMode);
    },
    { expected: 'BackCompat', handsOver: true },
  ),
);

for (const headers of [
  { 'permissions-policy': 'geolocation=()' },
  { 'cross-origin-opener-policy': 'same-origin', 'cross-origin-embedder-policy': 'require-corp' },
]) {
  test(`only a change of ${Object.keys(headers).join(' or ')} makes the visit a full load`, async ({ site, tab }) => {
    site.serve({ '/a': { body: page({}), headers }, '/b': { body: page({}), headers }, '/c': page({ title: 'C' }) });
    await tab.open('/a');
    await tab.click('#b');
    expect(tab).toHaveStayed();
    await tab.click('#c');
    expect([(await tab.view()).title, tab.fullLoads]).toEqual(['C', 1]);
  });
}
