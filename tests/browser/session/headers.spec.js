/* global spx */
import { expect, layout, redirect, test, twin } from '../../support/index.js';

const menu = [...'abc'].map((name) => `<a id="${name}" href="/${name}">${name}</a>`).join(' ');
const page = (main = '', headers = {}, parts = {}) => ({ headers, body: layout({ menu, main, ...parts }) });
const form = '<form method="post" action="/save" spx-form><button id="send">Send</button></form>';
const text = (tab) => tab.text('#main');
const quiet = { fragments: ['main'], hover: false };
const french = { 'set-cookie': 'lang=fr; Path=/; HttpOnly' };
const greeting =
  (more) =>
  ({ headers }) =>
    page(headers.cookie?.includes('lang=fr') ? 'Bonjour' : 'Hello', { vary: 'Accept-Encoding,COOKIE', ...more });

test.describe('Vary', () => {
  for (const [how, reply] of Object.entries({
    redirect: { status: 302, headers: { location: '/c', ...french } },
    page: page('Switched', french),
  })) {
    test(
      `neither Back nor a link shows a copy from before a ${how} set a hidden cookie @chromium`,
      twin(
        async ({ site, tab }) => {
          const varying = greeting({ 'cache-control': 'max-age=600' });
          site.serve({ '/': page(), '/a': varying, '/a?2': varying, '/b': reply, '/c': page('<a href="/a?2">2</a>') });
          await tab.open('/');
          for (const link of ['#c', 'main a', '#a', '#b']) await tab.click(link);
          await tab.back();
          const back = await text(tab);
          await tab.click('#c');
          await tab.click('main a');
          return [back, await text(tab)];
        },
        { expected: ['Bonjour', 'Bonjour'] },
      ),
    );
  }

  test('while the cookies are the same, a prefetch and a captured copy are used', async ({ site, tab }) => {
    site.boot(quiet).serve({ '*': greeting() });
    await tab.open('/');
    await tab.run(() => spx.prefetch('/a').then(() => {}));
    await tab.click('#a');
    await tab.run(() => {
      document.querySelector('main').append('!');
      spx.capture();
    });
    await tab.click('#b');
    await tab.back();
    expect([await text(tab), site.log]).toEqual(['Hello!', ['GET /', 'GET /a', 'GET /b']]);
  });

  for (const control of ['no-cache', 'no-store']) {
    test(`a prefetch with ${control} is not used once a script has changed a cookie`, async ({ site, tab }) => {
      site.boot(quiet).serve({ '/': page(), '/a': greeting({ 'cache-control': control }) });
      await tab.open('/');
      await tab.run(() => spx.prefetch('/a').then(() => void (document.cookie = 'lang=fr')));
      await tab.click('#a');
      expect(await text(tab)).toBe('Bonjour');
      await tab.run(() => void (document.cookie = 'lang=; Max-Age=0'));
    });
  }

  test('no copy is used that varies by *, by Purpose, or by a header that has changed', async ({ site, tab }) => {
    site.boot((spx) => spx({ fragments: ['main'], hover: false, headers: () => ({ 'X-Team': window.team ?? 'red' }) }));
    const counted = (vary) => (request) => page(site.hits(request.path).length, { vary });
    site.serve({ '/': page(), '/a': counted('*'), '/b': counted('Purpose'), '/c': counted('x-team') });
    await tab.open('/');
    for (const name of 'abc') {
      await tab.run((path) => spx.prefetch(path).then(() => void (window.team = path)), `/${name}`);
      await tab.click(`#${name}`);
      expect(await text(tab), name).toBe('2');
    }
  });

  for (const [vary, more] of [['Accept'], ['X-SPX-Request, X-SPX-Fragments'], ['Cookie', french]]) {
    // WebKit's cache is never asked.
    test(`the first page's source is found under Vary: ${vary} @not-webkit`, async ({ site, tab }) => {
      const head = `<script>document.head.append(Object.assign(document.createElement('style'), { textContent: 'main { order: 7 }' }))</script>`;
      site.serve({ '*': page('', { vary, ...more }, { head }) });
      await tab.open('/');
      await tab.click('#a');
      expect(await tab.evaluate(() => getComputedStyle(document.querySelector('main')).order)).toBe('7');
      expect(site.log).toEqual(['GET /', 'GET /a']);
    });
  }
});

test.describe('Clear-Site-Data', () => {
  const everything = { 'clear-site-data': '"cache", "cookies", "storage"' };
  for (const [how, control, reply] of [
    ['on a page', 'no-cache', page('Goodbye', everything)],
    ['on a redirect @chromium', 'no-cache', { status: 302, headers: { location: '/c', ...everything } }],
    ['for the cache alone', 'private', page('Goodbye', { 'clear-site-data': '"cache"' })],
  ]) {
    test(`Back does not show the account after it came ${how}`, async ({ site, tab }) => {
      const account = () => page(site.hits('/b').length ? 'Sign in' : 'Balance', { 'cache-control': control });
      site.boot(quiet).serve({ '*': page(), '/a': account, '/b': reply });
      await tab.open('/');
      await tab.click('#a');
      await tab.click('#b');
      await tab.back();
      expect(await text(tab)).toBe('Sign in');
    });
  }

  test('what was typed is forgotten', async ({ site, tab }) => {
    site.boot(quiet).serve({ '*': page('<input id="note">'), '/b': page('', everything) });
    await tab.open('/');
    await tab.type('#note', 'secret');
    await tab.click('#b');
    await tab.back();
    expect(await tab.fields()).toEqual({ note: '' });
  });
});

test.describe('in a frame @chromium', () => {
  /** Clicks in a frame that `host` holds, and says whether the frame then shows the account. */
  async function showsAccount({ site, tab }, host, selector, headers) {
    site.serve({ '/embed': page(form), '/a': page('Account', headers), '/save': page('Account', headers) });
    host.serve({ '/host': { boot: false, body: layout({ main: `<iframe src="${site.url('/embed')}"></iframe>` }) } });
    await tab.page.goto(host.url('/host'));
    const before = site.hits('/a').length + site.hits('/save').length;
    await tab.page.frameLocator('iframe').locator(selector).click();
    await expect.poll(() => site.hits('/a').length + site.hits('/save').length).toBeGreaterThan(before);
    await tab.settle();
    const read = () => (document.querySelector('[spx-loading]') ? 'loading' : document.body.innerText);
    const shown = () => tab.page.frames()[1].evaluate(read);
    await expect.poll(() => shown().catch(() => 'loading')).not.toBe('loading');
    await tab.settle();
    return (await shown()).includes('Account');
  }

  test('X-Frame-Options and frame-ancestors decide what a link or a POST may show', async ({ site, other, tab }) => {
    const options = (value) => ({ 'x-frame-options': value });
    for (const [host, selector, headers, isShown] of [
      [other, '#a', {}, true],
      [other, '#a', options('sameorigin'), false],
      [site, '#a', options('SAMEORIGIN'), true],
      [site, '#a', options('DENY'), false],
      [other, '#send', options('DENY'), false],
      [other, '#send', { 'content-security-policy': "frame-ancestors 'self'" }, false],
      [other, '#send', { 'content-security-policy': 'frame-ancestors *', ...options('DENY') }, true],
    ]) {
      expect(await showsAccount({ site, tab }, host, selector, headers), JSON.stringify(headers)).toBe(isShown);
    }
  });

  test('a sandbox without an origin leaves forms to the browser', async ({ site, other, tab }) => {
    const open = { 'access-control-allow-origin': '*' };
    const library = await (await fetch(site.url('/_spx/index.js'))).text();
    const head = `<script type="module">import spx from '/open.js'; spx({ forms: 'all' })(() => (document.title = 'On'))</script>`;
    site.boot(false).serve({ '/open.js': { headers: open, body: library }, '/embed': page(form, {}, { head }) });
    const frame = `<iframe sandbox="allow-scripts allow-forms" src="${site.url('/embed')}"></iframe>`;
    other.serve({ '/': { boot: false, body: layout({ main: frame }) } });
    await tab.page.goto(other.url('/'));
    await expect.poll(() => tab.page.frames()[1].title()).toBe('On');
    await tab.page.frameLocator('iframe').locator('#send').click();
    await expect.poll(() => site.hits('POST /save').length).toBe(1);
  });
});

test.describe('Content Security Policy', () => {
  const policy = (value) => ({ 'content-security-policy': value });

  for (const control of ['no-cache', 'no-store']) {
    test(`a report-only policy costs no report and no full load, with ${control}`, async ({ site, tab }) => {
      const reported = ({ path }) => {
        const nonce = `nonce${path.slice(1)}0`;
        const main = `<script nonce="${nonce}">window.ran = '${path}'</script><style nonce="${nonce}">p {}</style>`;
        const rules = `default-src 'self' 'nonce-${nonce}'`;
        return page(main, { 'content-security-policy-report-only': rules, 'cache-control': control });
      };
      site.serve({ '*': reported });
      await tab.open('/');
      await tab.run(() =>
        addEventListener('securitypolicyviolation', (event) => (window.ran = event.violatedDirective)),
      );
      await tab.click('#a');
      expect(await tab.evaluate(() => window.ran)).toBe('/a');
      expect(tab).toHaveStayed();
    });
  }

  // WebKit does not tell the first page's headers.
  test("a nonce counts that only the first page's header has @not-webkit", async ({ site, tab }) => {
    const under = (nonce) => policy(`script-src 'self' 'nonce-${nonce}'`);
    const head = '<script type="module" src="/_test/boot.js"></script>';
    site.serve({
      '/': { ...page('', under('first'), { head }), boot: false },
      '/a': { ...page('<script nonce="second">window.ran = true</script>', under('second'), { head }), boot: false },
    });
    await tab.open('/');
    await tab.click('#a');
    expect(await tab.evaluate(() => window.ran)).toBe(true);
    expect(tab).toHaveStayed();
  });

  test(
    'form-action binds a form, and connect-src does not @chromium',
    twin(
      async ({ site, tab }) => {
        const sent = [];
        for (const rules of ["form-action 'none'", "form-action 'self'", "connect-src 'none'"]) {
          const head = `<meta http-equiv="Content-Security-Policy" content="${rules}">`;
          const isMeta = rules.startsWith('connect');
          site.serve({ '*': isMeta ? page(form, {}, { head }) : page(form, policy(rules)) });
          await tab.open(`/?${sent.length}`);
          await tab.click('#send');
          sent.push(site.hits('POST /save').length);
        }
        return sent;
      },
      { expected: [0, 1, 2], handsOver: true },
    ),
  );

  test('the reply to a POST runs nothing that its own policy or sandbox forbids', async ({ site, tab }) => {
    const main = 'Saved<script>window.ran = true</script><img src="/gone" onerror="window.ran = true">';
    site.serve({ '/': page(form), '/save': [page(main, policy("script-src 'self'")), page(main, policy('sandbox'))] });
    for (const shown of [/^Saved/, /^Send/]) {
      await tab.open(`/?${site.requests.length}`);
      await tab.click('#send');
      expect(await text(tab)).toMatch(shown);
      expect(await tab.evaluate(() => window.ran)).toBeUndefined();
    }
    expect(tab.dialogs).toHaveLength(1);
  });

  test('under Trusted Types, an element that stays takes a handler that is no property', async ({ site, tab }) => {
    const headers = policy("require-trusted-types-for 'script'; trusted-types spx");
    site.boot({ fragments: ['main'], trustedTypes: 'spx' }).serve({
      '/': page('<p id="box">First</p>', headers),
      '/a': page('<p id="box" onfocusin="void 0" online="yes">Next</p>', headers),
    });
    await tab.open('/');
    await tab.click('#a');
    expect(await tab.attribute('#box', 'onfocusin')).toBe('void 0');
    expect(tab).toHaveStayed();
  });
});

// WebKit does not tell the first page's headers.
test('a header that holds for the whole document takes a full load to change @not-webkit', async ({ site, tab }) => {
  const replies = [
    [page('', { 'document-policy': 'js-profiling' }), 1],
    [page('', { 'content-language': 'fr' }), 1],
    [page('', { 'content-language': 'fr' }, { html: 'lang="fr"' }), 0],
  ];
  for (const [i, [reply, loads]] of replies.entries()) {
    site.serve({ '/': page(), '/a': reply });
    await tab.open(`/?${i}`);
    const before = tab.fullLoads;
    await tab.click('#a');
    expect(tab.fullLoads - before, `reply ${i}`).toBe(loads);
  }
});

test(
  'Expires, a repeated Content-Type and a Referrer-Policy with a fallback are read as the browser reads them',
  twin(
    async ({ site, tab }) => {
      site.boot(quiet).serve({
        '/': page(),
        '/a': page('', { expires: new Date(Date.now() + 600_000).toUTCString() }),
        '/b': page('', { 'content-type': 'text/html, text/html', 'referrer-policy': 'no-referrer, of-the-future' }),
        '/c': page(),
      });
      await tab.open('/');
      for (const name of 'abca') await tab.click(`#${name}`);
      return { log: site.log, referer: site.hits('/c')[0].headers.referer ?? 'none' };
    },
    { expected: { log: ['GET /', 'GET /a', 'GET /b', 'GET /c'], referer: 'none' }, oddIn: ['webkit'] },
  ),
);

test('a link works where the server declines its prefetch with 204', async ({ site, tab }) => {
  site.serve({ '/': page(), '/a': ({ headers }) => (headers.purpose ? { status: 204 } : page('There')) });
  await tab.open('/');
  await tab.run(() => spx.prefetch('/a').then(() => {}));
  await tab.click('#a');
  expect(await text(tab)).toBe('There');
});

test(
  'on a page opened with a name and password, links, hashes, forms and Back work @chromium',
  twin(
    async ({ site, tab }) => {
      const guarded = ({ headers, path }) =>
        headers.authorization
          ? page(`${path} <a id="jump" href="#send">Jump</a>${form}`)
          : { status: 401, headers: { 'www-authenticate': 'Basic realm="Site"' } };
      site.serve({ '*': guarded, '/b': redirect('/c') });
      await tab.open(site.url('/').replace('//', '//demo:secret@'));
      const seen = [];
      for (const selector of ['#a', '#jump', '#send', '#b']) {
        await tab.click(selector);
        seen.push((await tab.view()).url);
      }
      await tab.go(-2);
      return [...seen, await tab.view()];
    },
    { expected: ['/a', '/a#send', '/save', '/c', { url: '/a#send' }] },
  ),
);

test('spx.http works on such a page, and a link with another name is left to the browser @chromium', async ({
  site,
  tab,
}) => {
  const signedIn = (name, path) => site.url(path).replace('//', `//${name}:secret@`);
  site.serve({ '*': page(`<a id="other" href="${signedIn('other', '/a')}">Other</a>`), '/data.json': '7' });
  await tab.open(signedIn('demo', '/'));
  expect(await tab.evaluate(() => spx.http('/data.json'))).toBe(7);
  await tab.click('#other');
  expect(tab.fullLoads).toBe(1);
});

test.describe('shadow roots', () => {
  const inner = '<span><template shadowrootmode="open">Deep</template></span>';
  const card = `<div id="card"><template shadowrootmode="open"><b>In</b>${inner}</template></div><template id="row"></template>`;
  const read = () => {
    const root = document.querySelector('#card').shadowRoot;
    return [root.textContent, root.lastChild.shadowRoot.textContent, document.querySelectorAll('template').length];
  };

  test('they are shown and captured without parseHTMLUnsafe and getHTML', async ({ site, tab }) => {
    site.serve({ '*': page(), '/a': page(card) });
    await tab.open('/');
    await tab.run(() => delete Document.parseHTMLUnsafe && delete Element.prototype.getHTML);
    await tab.click('#a');
    expect(await tab.evaluate(read)).toEqual(['In', 'Deep', 1]);
    await tab.run(() => {
      document.querySelector('#card').shadowRoot.firstChild.append('side');
      spx.capture();
    });
    await tab.click('#b');
    await tab.back();
    expect(await tab.evaluate(read)).toEqual(['Inside', 'Deep', 1]);
    expect(tab).toHaveStayed();
  });

  test('one that a custom element makes by itself is not captured', async ({ site, tab }) => {
    const head = `<script>customElements.define('x-own', class extends HTMLElement {
      connectedCallback() { (this.shadowRoot ?? this.attachShadow({ mode: 'open' })).append('Once'); }
    })</script>`;
    site.serve({ '*': page('', {}, { head }), '/a': page('<x-own></x-own>', {}, { head }) });
    await tab.open('/');
    await tab.click('#a');
    await tab.run(() => spx.capture());
    await tab.click('#b');
    await tab.back();
    expect(await tab.evaluate(() => document.querySelector('x-own').shadowRoot.textContent)).toBe('Once');
  });
});

test('spx.capture may follow spx() at once, also on a page that was restored', async ({ site, tab }) => {
  site.serve({ '*': page('Text') }).boot((spx) => {
    spx({ fragments: ['main'] });
    spx.capture();
  });
  await tab.open('/');
  await tab.run(() => spx.visit('/a', { cache: 'restore' }).then(() => {}));
  await tab.reload();
  expect([await text(tab), tab.errors]).toEqual(['Text', []]);
});

test("spx.dom takes text for an SVG's title and style, and none for its script", async ({ site, tab }) => {
  site.serve({ '/': page() });
  await tab.open('/');
  const built = await tab.evaluate(
    () => spx.dom`<svg><title>${'<b>'}</title><style>${'a{}'}</style></svg>`.textContent,
  );
  expect(built).toBe('<b>a{}');
  await expect(tab.evaluate(() => spx.dom`<svg><script>${'1'}</script></svg>`)).rejects.toThrow(/in a script/);
});
