/* global spx */
import { serveUnedited } from '../../../support/dropin.js';
import { expect, layout, redirect, test, twin } from '../../../support/index.js';

const svg = '<svg xmlns="http://www.w3.org/2000/svg" width="300" height="200"/>';
const kept = { 'cache-control': 'max-age=3600' };
const picture = { type: 'image/svg+xml', headers: kept, body: svg };
const home = (parts) => layout({ main: '<a id="go" href="/shop/b">B</a>', ...parts });
const files = ({ path }) => (path.endsWith('.css') ? { headers: kept, body: 'h1 { color: rgb(0, 128, 0) }' } : picture);

const it = test.extend({
  /** Prefetches a page with these parts by a hover. Returns what else was asked for. */
  ahead: ({ site, tab }, use) =>
    use(async (parts, { options, first, headers } = {}) => {
      site.serve({ '/': { headers, body: home(first) }, '/shop/b': { headers, body: layout(parts) }, '*': files });
      site.boot({ fragments: ['main'], hover: { threshold: 0 }, ...options });
      await tab.open('/');
      const before = site.requests.length;
      await tab.hover('#go');
      await tab.until(() => spx.prefetch('/shop/b').then(Boolean));
      // A request of our own marks the end of those that the prefetch began.
      await tab.run(() => Object.assign(new Image(), { src: '/last.svg' }).decode());
      const asked = site.requests.slice(before).map(({ url }) => url);
      return asked.filter((url) => url !== '/shop/b' && url !== '/last.svg').sort();
    }),
});

test.describe('the first screen', () => {
  it('is fetched with the page, and not again after the click', async ({ ahead, site, tab }) => {
    const head = `<link rel="stylesheet" href="b.css"><link rel="stylesheet" href="print.css" media="print">
      <link REL="Preload" as="font" href="/b.woff2" crossorigin><script src="/b.js" type="text/plain"></script>`;
    const main = '<h1>B</h1><img src="hero.jpg" alt="A teapot"><img src="late.jpg" alt="A cup" loading="LAZY">';
    expect(await ahead({ head, main })).toEqual(['/b.woff2', '/shop/b.css', '/shop/hero.jpg']);
    expect(await tab.evaluate(() => document.querySelectorAll('link[rel=preload]').length)).toBe(0);
    await tab.click('#go');
    expect(await tab.evaluate(() => getComputedStyle(document.querySelector('h1')).color)).toBe('rgb(0, 128, 0)');
    expect([site.hits('/shop/b.css').length, site.hits('/shop/hero.jpg').length]).toEqual([1, 1]);
    expect(tab).toHaveStayed();
  });

  it('has the sources that the browser then chooses', async ({ ahead, tab }) => {
    const main = `<img src="a.jpg" srcset="a,1.jpg 100w,a,2.jpg 400w , a,3.jpg 4000w" sizes="300px">
      <picture><source media="(max-width: 10px)" srcset="narrow.jpg"><source type="image/none" srcset="odd.jpg">
      <source srcset="wide.jpg, wide2.jpg 2x"><img src="fallback.jpg"></picture>`;
    const asked = await ahead({ head: '<base href="/media/">', main });
    expect(asked).toEqual(['/media/a,2.jpg', '/media/wide.jpg']);
    await tab.click('#go');
    expect(await tab.evaluate(() => [...document.images].map((each) => new URL(each.currentSrc).pathname))).toEqual(
      asked,
    );
  });

  it('keeps to three pictures, the important one first, and skips what is shown', async ({ ahead }) => {
    const image = (name, more = '') => `<img src="/${name}.png" width="300" ${more}>`;
    const main = ['logo', 'a', 'a', 'b', 'c'].map((name) => image(name)).join('') + image('d', 'fetchpriority="high"');
    const asked = await ahead({ menu: image('menu'), main }, { first: { menu: image('logo') } });
    expect(asked).toEqual(['/a.png', '/b.png', '/d.png']);
  });

  for (const [name, markup] of Object.entries({
    pixels: () => `<img src="/a.png" width="1" height="1" alt="a"><img src="/b.png" alt="b" style="WIDTH: 1px">
      <img src="/c.png"><img src="/d.gif" alt="d"><img src="/pixel/e.png" width="300"><img src="/hit.php" width="300">`,
    'captchas and counters by other names': () => `<img src="/kaptcha.jpg" alt="a"><img src="/getCaptcha.png" alt="b">
      <img src="/code.png" alt="CAPTCHA"><img src="/hit.png?page=7" alt="d"><img src="/trackView.png" alt="e">
      <img src="/index.php?do=captcha" fetchpriority="high"><img src="/sso/logout.png" alt="g">`,
    'links to such files': () => `<link rel="preload" as="image" href="/captcha.png">
      <link rel="stylesheet" href="/track.css?page=7">`,
    'hidden pictures': () => `<img src="/a.png" alt="a" hidden><div style="display : none"><p style="color: red">
      <img src="/b.png" alt="b"></p></div><noscript><img src="/c.png" alt="c"></noscript>
      <dialog><img src="/d.png" alt="d"></dialog><template><img src="/e.png" alt="e"></template>`,
    'frames, media and scripts': () => `<iframe src="/a.html"></iframe><video src="/b.mp4" poster="/b.png"></video>
      <script src="/c.js"></script><link rel="preload" as="fetch" href="/d.json">`,
    'files of a new origin': (other) => `<img srcset="${other.url('/a.png')} 1x" width="300" alt="a">
      <link rel="stylesheet" href="${other.url('/b.css')}"><iframe src="${other.url('/c')}"></iframe>`,
  })) {
    it(`leaves out ${name}`, async ({ ahead, other }) => {
      expect(await ahead({ main: `${markup(other)}<img src="/real.png" alt="Real">` })).toEqual(['/real.png']);
      expect(other.log).toEqual([]);
    });
  }

  it('comes from an origin that the page uses, where it has a srcset', async ({ ahead, other }) => {
    other.serve({ '*': picture });
    const main = `<img srcset="${other.url('/a.png')} 1x"><img src="${other.url('/ad.png')}" width="300" alt="Ad">`;
    await ahead({ main }, { first: { menu: `<img src="${other.url('/logo.png')}">` } });
    await expect.poll(() => other.log).toEqual(['GET /logo.png', 'GET /a.png']);
  });

  for (const [name, parts] of Object.entries({
    picture: { main: '<img src="/me.svg" alt="Me">' },
    srcset: { main: '<img srcset="/me.svg 1x">' },
    preload: { head: '<link rel="preload" as="image" href="/me.svg">', main: '<img src="/me.svg">' },
    stylesheet: { head: '<link rel="stylesheet" href="/me.css">', main: '<img src="/other.svg">' },
  })) {
    it(`never shows a no-store file from before the click: ${name} @chromium`, async ({ ahead, site, tab }) => {
      let width = 100;
      const headers = { 'cache-control': 'no-store' };
      site.serve({
        '/me.svg': () => ({ headers, body: svg.replace('300', width) }),
        '/me.css': () => ({ headers, body: `img { width: ${width}px }` }),
      });
      expect(await ahead(parts)).toHaveLength(1);
      await tab.settle();
      width = 200;
      await tab.click('#go');
      await expect.poll(() => tab.evaluate(() => document.querySelector('img').width)).toBe(200);
    });
  }

  it('is left alone under prefetchAssets: false', async ({ ahead }) => {
    expect(await ahead({ main: '<img src="/a.png" alt="a">' }, { options: { prefetchAssets: false } })).toEqual([]);
  });

  it('is fetched for two of the pages that nobody aims at, and for none under Save-Data', async ({ site, tab }) => {
    const page = ({ path }) => (path.endsWith('.png') ? picture : layout({ main: `<img src="${path}.png" alt="a">` }));
    site.serve({ '/': home(), '*': page });
    await tab.open('/');
    await tab.run(async () => {
      Object.defineProperty(navigator, 'connection', { value: { saveData: true } });
      await spx.prefetch('/saved');
      navigator.connection.saveData = false;
      for (const path of ['/a', '/b', '/c']) await spx.prefetch(path);
    });
    await expect.poll(() => site.log.filter((line) => line.endsWith('png'))).toEqual(['GET /a.png', 'GET /b.png']);
  });

  test(
    'passes a policy with nonces',
    twin(
      async ({ site, tab, library }) => {
        const reply = (nonce, parts) => ({
          headers: { 'content-security-policy': `style-src ${site.url('/_test/')} 'nonce-${nonce}'` },
          body: layout(parts),
        });
        const head = '<link rel="stylesheet" href="/b.css" nonce="two">';
        const first = { head: '<style nonce="one"></style>', main: '<a id="go" href="/b">B</a>' };
        site.serve({ '/': reply('one', first), '/b': reply('two', { head, main: '<h1>B</h1>' }), '*': files });
        await tab.open('/');
        await tab.hover('#go');
        if (library) await expect.poll(() => site.hits('/b.css').length).toBe(1);
        await tab.click('#go');
        return { color: await tab.evaluate(() => getComputedStyle(document.querySelector('h1')).color) };
      },
      { expected: { color: 'rgb(0, 128, 0)' } },
    ),
  );
});

test.describe('a page that needs a full load @chromium', () => {
  const purposes = (site) =>
    site.hits('/shop/b').map(({ headers }) => headers['sec-purpose'] ?? headers['sec-fetch-mode']);
  const rules = (tab) => tab.evaluate(() => document.querySelectorAll('script[type=speculationrules]').length);
  const misfit = { body: '<!doctype html><title>B</title><h1>B</h1><img src="/a.png" alt="a">', boot: false };

  const aim = async ({ site, tab }, { next = misfit, headers, first, options } = {}) => {
    site.serve({ '/': { headers, body: home(first) }, '/shop/b': next, '*': files });
    site.boot({ fragments: ['main'], hover: true, ...options });
    await tab.open('/');
    await tab.hover('#go');
  };

  for (const [name, setting] of Object.entries({
    'a missing fragment': {},
    'another policy': { next: { headers: { 'content-security-policy': 'img-src *' }, body: layout({ title: 'B' }) } },
    'a page that refreshes itself': {
      first: { head: '<meta http-equiv="refresh" content="600">' },
      next: layout({ title: 'B' }),
    },
    'a new deployment': {
      first: { head: '<meta name="spx-version" content="1">' },
      next: layout({ title: 'B', head: '<meta name="spx-version" content="2">' }),
    },
    'a missing fragment, under nonces and Trusted Types': {
      headers: { 'content-security-policy': "script-src 'self' 'nonce-one'; require-trusted-types-for 'script'" },
      options: { trustedTypes: 'spx' },
    },
  })) {
    test(`for ${name} is prefetched by the browser`, async ({ site, tab }) => {
      await aim({ site, tab }, setting);
      await expect.poll(() => purposes(site)).toEqual(['same-origin', 'prefetch']);
      expect(site.hits('/a.png')).toEqual([]);
      await tab.click('#go');
      await tab.until(() => document.title === 'B');
      expect([tab.fullLoads, purposes(site)]).toEqual([1, ['same-origin', 'prefetch']]);
    });
  }

  test('is asked for again after a write', async ({ site, tab }) => {
    await aim({ site, tab });
    await expect.poll(() => purposes(site)).toEqual(['same-origin', 'prefetch']);
    await tab.run(() => fetch('/cart', { method: 'POST' }).then((response) => response.text()));
    await expect.poll(() => rules(tab)).toBe(0);
    await tab.run(() => document.querySelector('#go').click());
    await expect.poll(() => purposes(site).at(-1)).toBe('navigate');
  });

  test('is not followed to another origin', async ({ site, other, tab }) => {
    other.serve({ '*': misfit });
    const first = { head: '<meta http-equiv="refresh" content="600">' };
    await aim({ site, tab }, { first, next: redirect(other.url('/offer')) });
    await expect.poll(() => purposes(site)).toEqual(['same-origin']);
    await tab.click('#go');
    await tab.until(() => document.title === 'B');
    expect(other.hits('/offer').map(({ headers }) => headers['sec-purpose'])).toEqual([undefined]);
  });

  for (const [name, link] of Object.entries({
    'a link that sets a cookie': `<a id="act" href="/shop/b" onclick="document.cookie = 'user=none'">Go</a>`,
    'a link that signs out': '<a id="act" href="/logout">Go</a>',
    "a link of the browser's that signs out": '<a id="act" href="/logout" spx-disable>Go</a>',
  })) {
    test(`is asked for again after ${name}`, async ({ site, tab }) => {
      const next = ({ headers }) => ({ ...misfit, body: `<!doctype html><title>${headers.cookie ?? 'Ann'}</title>` });
      await aim({ site, tab }, { next, first: { menu: link } });
      site.serve({ '/logout': { status: 302, headers: { location: '/shop/b', 'set-cookie': 'user=none' } } });
      await expect.poll(() => purposes(site)).toEqual(['same-origin', 'prefetch']);
      await tab.click('#act');
      await tab.until(() => location.pathname === '/shop/b');
      expect(await tab.evaluate(() => document.title)).toBe('user=none');
    });
  }

  for (const [name, setting] of Object.entries({
    'speculate: false': { options: { speculate: false } },
    'a policy against inline scripts': { headers: { 'content-security-policy': "script-src 'self'" } },
  })) {
    test(`gets no rule under ${name}`, async ({ site, tab }) => {
      await aim({ site, tab }, setting);
      await expect.poll(() => purposes(site)).toEqual(['same-origin']);
      await tab.run(() => spx.prefetch('/shop/b'));
      expect(await rules(tab)).toBe(0);
    });
  }
});

test('the drop-in takes neither a preload nor a rule for part of the page @chromium', async ({ site, tab }) => {
  const script = `<script>document.querySelector('#out').append(document.querySelectorAll('[rel=preload],[type=speculationrules]').length)</script>`;
  const parts = (name) => ({
    head: `<link rel="stylesheet" href="/${name}.css">`,
    main: `<a id="go" href="/other">Other</a><img src="/${name}.png" alt="${name}">${script}`,
  });
  const policy = { 'content-security-policy': 'img-src *' };
  serveUnedited(
    site,
    parts,
    { '/other': { headers: policy, body: layout({ title: 'Other' }) }, '*': files },
    { options: 'hover: true' },
  );
  await tab.open('/a');
  await tab.hover('#to-b');
  await expect.poll(() => site.log).toEqual(expect.arrayContaining(['GET /b.css', 'GET /b.png']));
  await tab.hover('#go');
  await expect.poll(() => site.hits('/other').length).toBe(2);
  await tab.click('#to-b');
  expect([await tab.text('h1'), await tab.text('#out')]).toEqual(['b', '0']);
  expect([site.hits('/b.css').length, site.hits('/b.png').length]).toEqual([1, 1]);
  expect(tab).toHaveStayed();
});

test('Back finds its page parsed, whatever was fetched ahead since', async ({ site, tab }) => {
  const menu = '<a id="b" href="/b">B</a> <a id="c" href="/c">C</a>';
  site.serve(Object.fromEntries(['a', 'b', 'c', 'd'].map((name) => [`/${name}`, layout({ menu, main: name })])));
  await tab.open('/a');
  await tab.click('#b');
  await tab.click('#c');
  await tab.run(() => window.spx.prefetch('/d'));
  await tab.evaluate(() => {
    window.parses = 0;
    const { parseFromString } = DOMParser.prototype;
    DOMParser.prototype.parseFromString = function (html, type) {
      if (html.includes('>b</main>')) window.parses++;
      return parseFromString.call(this, html, type);
    };
  });
  await tab.back();
  expect([(await tab.view()).text, await tab.evaluate(() => window.parses)]).toEqual(['b', 0]);
});

test('an open <details> fires toggle once, however early its page was parsed', async ({ site, tab }) => {
  const menu = '<a id="b" href="/b">B</a> <a id="c" href="/c">C</a>';
  const main = '<details open ontoggle="(window.toggles ??= []).push(event.newState)"></details>';
  site.serve({ '/a': layout({ menu }), '/b': layout({ menu, main }), '/c': layout({ menu }) });
  const toggles = () => tab.evaluate(() => window.toggles);
  await tab.open('/a');
  await tab.run(() => window.spx.prefetch('/b'));
  await tab.click('#b');
  expect(await toggles()).toEqual(['open']);
  await tab.click('#c');
  await tab.back();
  expect(await toggles()).toEqual(['open', 'open']);
});
