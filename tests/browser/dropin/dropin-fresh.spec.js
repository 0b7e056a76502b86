/* global spx */
import { APP, inBody, MODULE, ready, SELF, serveUnedited, walk, walks, write } from '../../support/dropin.js';
import { expect, test, twin } from '../../support/index.js';

const script = (code) => `<script>${code}</script>`;
const ONCE = ['a1', 'b1', 'c1', 'b1'];

test.describe('nothing of an earlier page is read', () => {
  walks("code that is made from text gets this page's const", {
    parts: (name) => ({ main: script(`const product = '${name}'`), after: APP }),
    files: {
      '/app.js': `var AsyncFunction = (async () => {}).constructor, text = 'return pro' + 'duct';
        new AsyncFunction(text)().then((late) => ${write('Function(text)() + late')})`,
    },
    expected: ['aa', 'bb', 'cc', 'bb'],
  });

  walks('a let of the first page is gone, and makes way for a property of the window', {
    parts: (name) => ({
      main: script({ a: 'let order = 1', b: '', c: 'window.order = "text"' }[name]) + script(write('typeof order')),
    }),
    expected: ['number', 'undefined', 'string', 'undefined'],
  });

  walks('a const with the name of a built-in is seen by the next script', {
    parts: (name) => ({
      main:
        name === 'a' ? script(write()) : script(`const status = '${name}'`) + script(write('status + window.status')),
    }),
  });

  test('a script of another origin gets a full load where it could read an earlier const', async ({
    site,
    other,
    tab,
  }) => {
    other.serve({ '/embed.js': write('product') });
    serveUnedited(site, (name) => ({
      main: `${script(`const product = '${name}'`)}<script src="${other.url('/embed.js')}"></script>`,
    }));
    expect(await walk(tab)).toEqual(['a', 'b', 'c', 'b']);
  });

  walks('a script that is added on a click may have a const', {
    parts: { after: APP },
    files: {
      '/app.js': `document.querySelector('h1').onclick = () => out.textContent || document.head.append(Object.assign(document.createElement('script'), {
        src: '/added.js', onload: () => ${write('heading')} }))`,
      '/added.js': { headers: { 'cache-control': 'max-age=600' }, body: 'const heading = document.title' },
    },
    click: 'h1',
  });

  walks(
    'read-only globals end with their page',
    inBody(`Object.defineProperty(window, 'ONE', { value: document.title });
      Object.defineProperties(window, { TWO: { get: () => '' } });
      ${write('ONE + TWO')}`),
  );

  // In WebKit a symbol that was deleted from the window is back a moment later.
  walks(
    'so does a guard under a symbol @not-webkit',
    inBody(`const guard = Symbol.for('guard'); if (!window[guard]) ${write()}; window[guard] = true;`),
  );

  walks('patches to built-ins do not pile up', {
    ...inBody(`var holders = [[Array.prototype, 'at'], [Element.prototype, 'closest'], [JSON, 'parse'], [window, 'WebSocket']];
      for (const [holder, name] of holders) {
        const inner = holder[name];
        holder[name] = Object.assign(function (...args) { return inner.apply(this, args); }, { depth: (inner.depth ?? 0) + 1 });
      }
      ${write('document.title + Math.max(...holders.map(([holder, name]) => holder[name].depth))')}`),
    expected: ONCE,
  });

  walks('nor does one to a rare prototype', {
    parts: (name) => ({ after: name === 'a' ? script(write('document.title + 1')) : APP }),
    files: {
      '/app.js': `DOMRect.prototype.depth = (DOMRect.prototype.depth ?? 0) + 1; ${write('document.title + new DOMRect().depth')}`,
    },
    expected: ONCE,
  });

  test('a script that no cache may reuse is asked for once for each page', async ({ site, tab }) => {
    let items = 0;
    const generated = () => ({ headers: { 'cache-control': 'no-store' }, body: `const cart = ${items};` });
    serveUnedited(site, { head: APP, main: script(write('cart')) }, { '/app.js': generated });
    await tab.open('/a');
    await tab.click('#to-b');
    const before = site.hits('/app.js').length;
    items = 3;
    await tab.click('#to-c');
    expect([await tab.text('#out'), site.hits('/app.js').length - before]).toEqual(['3', 1]);
    expect(tab).toHaveStayed();
  });
});

test('a microphone, a watch on the position and an AudioContext end with their page @chromium', async ({
  site,
  tab,
}) => {
  // These stand in for the devices, which a test machine does not have.
  await tab.page.addInitScript(() => {
    MediaDevices.prototype.getUserMedia = async () => new AudioContext().createMediaStreamDestination().stream;
    Geolocation.prototype.watchPosition = () => 7;
    Geolocation.prototype.clearWatch = (id) => (sessionStorage.cleared = id);
  });
  const code = `navigator.geolocation.watchPosition(() => {});
    navigator.mediaDevices.getUserMedia({ audio: true }).then((stream) => (screen.left = [stream.getTracks()[0], new AudioContext()]));`;
  serveUnedited(site, (name) => ({ after: name === 'a' ? APP : '' }), { '/app.js': code });
  await tab.open('/a');
  const states = () =>
    tab.evaluate(() => [screen.left[0].readyState, screen.left[1].state === 'closed', sessionStorage.cleared]);
  expect((await states()).slice(0, 2)).toEqual(['live', false]);
  await tab.click('#to-b');
  await expect.poll(states).toEqual(['ended', true, '7']);
});

test(
  'on Back, pagehide sees its own address, and a tracker counts one view',
  twin(
    async ({ site, tab }) => {
      const code = `var note = (what) => (sessionStorage.log = (sessionStorage.log ?? '') + what + location.pathname + ' ');
        var last = location.pathname, look = () => location.pathname === last || note('again', (last = location.pathname));
        for (const name of ['pushState', 'replaceState']) {
          const inner = history[name];
          history[name] = (...args) => (inner.apply(history, args), look());
        }
        addEventListener('popstate', look);
        window.navigation?.addEventListener('currententrychange', look);
        setInterval(look, 1);
        addEventListener('pagehide', () => note('hide'));
        note('view');`;
      serveUnedited(site, { head: APP }, { '/app.js': code });
      await tab.open('/a');
      await tab.click('#to-b');
      await tab.back();
      return tab.evaluate(() => sessionStorage.log + location.pathname);
    },
    { expected: 'view/a hide/a view/b hide/b view/a /a' },
  ),
);

test(
  "a stylesheet that stays gets the new page's relative address",
  twin(
    async ({ site, tab }) => {
      const head = (root) => `<link id="dark" rel="stylesheet" href="${root}dark.css">`;
      const deeper = (name) => ({
        head: head(name === 'a' ? '' : '../'),
        main: '<a id="deeper" href="/guide/b">B</a>',
      });
      serveUnedited(site, deeper, { '/dark.css': 'h1 { color: red }' }, { paths: { b: '/guide/b' } });
      await tab.open('/a');
      await tab.click('#deeper');
      return tab.attribute('#dark', 'href');
    },
    { expected: '../dark.css' },
  ),
);

test.describe('a site that ends in full loads', () => {
  const modes = (site, path) => site.hits(path).map(({ headers }) => headers['sec-fetch-mode']);

  for (const [cause, parts, files, settings] of [
    ['a file', { head: MODULE }, { '/app.js': write() }, SELF],
    ['inline code', (name) => ({ main: script(`document.write('<div title="${name}">')`) })],
  ]) {
    test(`is found out once, by ${cause}, and then costs one request for a click`, async ({ site, tab }) => {
      serveUnedited(site, parts, files, settings);
      await tab.open('/a');
      await tab.click('#to-b');
      await expect.poll(() => tab.fullLoads).toBe(1);
      await tab.settle();
      await tab.click('#to-c');
      expect(modes(site, '/c')).toEqual(['navigate']);
    });
  }

  test('has the browser prefetch a link @chromium', async ({ site, tab }) => {
    serveUnedited(
      site,
      { after: APP },
      { '/app.js': write() },
      { options: `hover: true, reloadScripts: '[src*=app]'` },
    );
    await tab.open('/a');
    await tab.click('#to-b');
    await tab.hover('#to-c');
    await tab.until(() => document.querySelector('script[type=speculationrules]')?.text.includes('/c"'));
    expect(modes(site, '/c').filter((mode) => mode !== 'navigate')).toEqual([]);
  });

  test('is not one whose script fails without us too', async ({ site, tab }) => {
    tab.allowErrors(/Only on b/);
    serveUnedited(site, { after: APP }, { '/app.js': `if (document.title === 'b') throw new Error('Only on b')` });
    await tab.open('/a');
    await tab.click('#to-b');
    await expect.poll(() => tab.fullLoads).toBe(1);
    await tab.settle();
    await tab.click('#to-c');
    expect(tab.fullLoads).toBe(1);
  });
});

test.describe('the later files', () => {
  test('mount the components that the boot has taken', async ({ site, tab }) => {
    const code = `spx.register(class Title extends spx.Component({ nodes: ['out'] }) { onmount() { this.outNode.append(document.title) } })`;
    serveUnedited(
      site,
      { head: APP, main: '<p spx-component="title"><b spx-node="title.out"></b></p>' },
      { '/app.js': code },
    );
    const titles = await walk(tab, async () => {
      await tab.until(() => spx.component('title'));
      return tab.text('b');
    });
    expect(titles).toEqual(['a', 'b', 'c', 'b']);
    expect(tab).toHaveStayed();
  });

  for (const lost of ['pages', 'modules', 'elements']) {
    test(`leave the site as it was where that of ${lost} is lost @chromium`, async ({ site, tab }) => {
      await tab.page.route(`**/spx-${lost}-*.js`, (route) => route.abort());
      const code = `customElements.define('x-title', class extends HTMLElement { connectedCallback() { ${write()} } }); ${ready(write())}`;
      serveUnedited(site, { head: MODULE, main: '<x-title></x-title>' }, { '/app.js': code });
      expect(await walk(tab)).toEqual(['aa', 'bb', 'cc', 'bb']);
      expect(tab.warnings.join()).toMatch(new RegExp(`spx-${lost}-\\w+.js could not be loaded`));
    });
  }
});
