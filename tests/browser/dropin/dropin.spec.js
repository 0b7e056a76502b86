/* global spx */
import { readFileSync } from 'node:fs';
import {
  APP,
  EACH_PAGE,
  inBody,
  inHead,
  MODULE,
  onHeading,
  ready,
  SELF,
  serveUnedited,
  walk,
  walks,
  write,
} from '../../support/dropin.js';
import { expect, gate, layout, spacer, test, twin } from '../../support/index.js';

const library = (path) => readFileSync(new URL(`../../../node_modules/${path}`, import.meta.url));

test.describe('what a script sees', () => {
  const note = (name) => `seen.push('${name} ' + document.readyState + ' ' + (document.currentScript?.id ?? '-'));`;
  const events = `var seen = [];
    for (const type of ['readystatechange', 'DOMContentLoaded']) document.addEventListener(type, () => seen.push(type));
    addEventListener('load', (event) => seen.push('load ' + (event.target === document) + ' ' + document.images[0].complete));
    addEventListener('pageshow', (event) => ${write('seen.join() + event.persisted')});`;
  walks('order, readyState, currentScript and events are those of a load', {
    parts: (name) => ({
      head: `${APP}<script id="d" defer src="/defer.js"></script><script type="module">${note('module')}</script>`,
      body: `onload="seen.push('attribute')"`,
      main: `<script id="i">${note('inline')}</script><img src="/slow.svg?${name}"><script id="e" src="/end.js"></script>`,
    }),
    files: {
      '/app.js': events,
      '/defer.js': note('defer'),
      '/end.js': `const end = 1; ${note('end')}`,
      '/slow.svg': { delay: 50, body: '<svg xmlns="http://www.w3.org/2000/svg"/>' },
    },
    expected: Array(4).fill(
      'inline loading i,end loading e,readystatechange,defer interactive d,module interactive -,DOMContentLoaded,' +
        'readystatechange,load true true,attributefalse',
    ),
  });

  walks('window.onload is called once', inHead(`var old = onload; onload = () => { old?.(); ${write()} };`));

  walks('a script is the last one in the page, and load waits for one that it adds', {
    parts: (name) => ({ main: `<script src="/app.js" data-name="${name}"></script><script>0</script>` }),
    files: {
      '/app.js': `var me = [...document.scripts].at(-1);
        document.head.append(Object.assign(document.createElement('script'), { src: '/added.js' }));
        addEventListener('load', () => ${write('added')});`,
      '/added.js': { delay: 50, body: 'var added = me.dataset.name' },
    },
  });

  walks('the onload and onerror of a picture find what the head has defined', {
    parts: {
      head: APP,
      main: `<img src="data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg'/>" onload="show()"><img src="data:," onerror="show()">`,
    },
    files: { '/app.js': { delay: 100, body: `function show() { ${write()} }` } },
    expected: ['aa', 'bb', 'cc', 'bb'],
  });

  walks('whole elements and scripts can be written', {
    parts: (name) => ({
      main: `<script>document.write('<b id="written">', '${name}'); document.write('</b><script src="/app.js"><\\/script>')</script>`,
    }),
    files: { '/app.js': write(`document.querySelector('#written').textContent`) },
  });

  test(
    'pagehide comes at the old address, and the next page has it as its referrer',
    twin(
      async ({ site, tab }) => {
        const code = `addEventListener('pagehide', () => (sessionStorage.left = (sessionStorage.left ?? '') + location.pathname));`;
        serveUnedited(site, { head: APP }, { '/app.js': code });
        await tab.open('/a');
        await tab.click('#to-b');
        await tab.click('#to-c');
        return tab.evaluate(() => [sessionStorage.left, document.referrer]);
      },
      { expected: ['/a/b', 'http://site/b'] },
    ),
  );

  test(
    'a page that saves a draft when it is hidden does so as it is left, and the next is visible',
    twin(
      async ({ site, tab }) => {
        const code = `document.addEventListener('visibilitychange', () => {
          if (document.hidden) sessionStorage.draft = document.visibilityState + document.querySelector('input').value;
        });`;
        serveUnedited(site, { head: APP, main: '<input>' }, { '/app.js': code });
        await tab.open('/a');
        await tab.type('input', ' note');
        await tab.click('#to-b');
        return tab.evaluate(() => [sessionStorage.draft, document.visibilityState, document.hidden]);
      },
      { expected: ['hidden note', 'visible', false] },
    ),
  );

  walks(
    'Back to another page is no popstate',
    inHead(`onpopstate = () => (sessionStorage.x = '!'); ${ready(write(`document.title + (sessionStorage.x ?? '')`))}`),
  );
});

test.describe('top-level names', () => {
  walks('a const, a class and a let start afresh', {
    parts: { main: '<button onclick="add()">Add</button>', after: APP },
    files: {
      '/app.js': `'use strict'; const out = document.querySelector('#out'); class Title { text = document.title }
        let count = 0; function add() { out.append(new Title().text + ++count) }`,
    },
    click: 'button',
    expected: ['a1', 'b1', 'c1', 'b1'],
  });

  walks("other scripts and attributes read this page's value", {
    parts: (name) => ({
      head: `${APP}<script>const settings = { name: '${name}' }; let total = 1;</script><script>total++</script>`,
      main: `<button onclick="show(settings.name)">Show</button>`,
    }),
    files: { '/app.js': `function show(given) { ${write('given + settings.name + total')} }` },
    click: 'button',
    expected: ['aa2', 'bb2', 'cc2', 'bb2'],
  });

  walks('a function of another script reads them while their script still runs', {
    parts: (name) => ({
      head: APP,
      after: `<script>const settings = { name: '${name}' }
        class Mark { static text = '!' } show()</script>`,
    }),
    files: { '/app.js': `function show() { ${write('settings.name + Mark.text')} }` },
    expected: ['a!', 'b!', 'c!', 'b!'],
  });

  walks('a function keeps its name, and a later script can replace it', {
    parts: (name) => ({ head: APP, after: `<script>function label() { return '${name}' } show()</script>` }),
    files: {
      '/app.js': `const one = 1; function label() {} async function show() { ${write('label() + show.name')} }`,
    },
    expected: ['ashow', 'bshow', 'cshow', 'bshow'],
  });

  for (const first of ['a', 'b']) {
    walks(`those of /${first} are unknown on the other pages`, {
      parts: (name) => ({
        head: name === first ? '<script>const one = 1; var two = 2; window.three = 3; function four() {}</script>' : '',
        after: `<script>${write('[typeof one, typeof two, typeof three, typeof four].filter((type) => type === "undefined").length')}</script>`,
      }),
      expected: EACH_PAGE.map((name) => (name === first ? '0' : '4')),
    });
  }

  walks('one of a script that imports is read by the scripts after it', {
    parts: (name) => ({
      after: name === 'a' ? `<script>${write()}</script>` : `${APP}<script>${write('title()')}</script>`,
    }),
    files: { '/app.js': `const title = () => document.title, later = () => import('./more.js');` },
  });

  walks('a guard against running twice holds for one page', {
    ...inHead(`if (!window.isSetUp) { window.isSetUp = true; ${onHeading(write())} }`),
    click: 'h1',
  });

  test('so does that of a script from another origin', async ({ site, other, tab }) => {
    other.serve({ '/embed.js': `if (!window.hasEmbed) { window.hasEmbed = true; ${write()} }` });
    serveUnedited(site, { after: `<script async src="${other.url('/embed.js')}"></script>` });
    expect(await walk(tab)).toEqual(EACH_PAGE);
    expect(tab).toHaveStayed();
  });

  walks('a custom element works on each page', {
    parts: { main: '<x-title></x-title>', after: APP },
    files: {
      '/app.js': `customElements.define('x-title', class extends HTMLElement { connectedCallback() { ${write()} } });`,
    },
  });
});

test.describe('scripts that are kept', () => {
  const KEEP = { options: `keepScripts: '[src*=app]'` };

  walks("under script-src 'self', a script with a const has its handlers called", {
    ...inHead(`const show = () => ${write()}; ${ready(onHeading('show()'))} ${onHeading('show()')}`),
    site: { ...SELF, ...KEEP },
    click: 'h1',
    expected: ['aa', 'bb', 'cc', 'bb'],
  });

  walks("under script-src 'self', a plain script runs again", { ...inBody(write()), site: SELF });

  walks('a module keeps its listeners, its imports and its globals', {
    parts: { head: MODULE },
    files: {
      '/app.js': `import '/part.js'; ${ready(onHeading('show()'))}`,
      '/part.js': `window.show = () => ${write()}; ${onHeading('show()')}`,
    },
    site: KEEP,
    click: 'h1',
    expected: ['aa', 'bb', 'cc', 'bb'],
  });

  walks('a module sleeps on a page that does not have it', {
    parts: (name) => ({ head: name === 'c' ? '' : MODULE, after: `<script>${write(`'-'`)}</script>` }),
    files: { '/app.js': onHeading(write()) },
    site: KEEP,
    click: 'h1',
    expected: ['-a', '-b', '-', '-b'],
  });

  walks('a site can make an exception to that', {
    ...inHead(`${write()}; ${onHeading(write())}`, MODULE),
    site: { options: `keepScripts: '[src*=app]', rerunScripts: '[type=module]'` },
    click: 'h1',
    expected: ['aa', 'bb', 'cc', 'bb'],
  });

  test('a site can have a script kept', async ({ site, tab }) => {
    const files = { '/app.js': `var runs = (window.runs ?? 0) + 1; ${ready(write('document.title + runs'))}` };
    serveUnedited(site, { head: APP }, files, { options: `keepScripts: '[src*=app]'` });
    expect(await walk(tab)).toEqual(['a1', 'b1', 'c1', 'b1']);
    expect(site.hits('/app.js').filter(({ headers }) => headers['sec-fetch-dest'] === 'script')).toHaveLength(1);
    expect(tab).toHaveStayed();
  });
});

test.describe('what a page started', () => {
  const mark = `document.querySelector('#out').append('!')`;
  test('ends with it', async ({ site, tab }) => {
    const held = gate();
    const code = `const mark = () => location.pathname === '/a' || ${mark};
      setInterval(mark, 5);
      Promise.resolve().then(async () => { await new Promise((done) => setTimeout(done)); setInterval(mark, 5); });
      (function frame() { mark(); requestAnimationFrame(frame); })();
      new MutationObserver(() => setTimeout(mark)).observe(document.body, { childList: true });
      for (const target of [window, document, document.documentElement, document.body]) {
        target.addEventListener('click', mark);
        target.onclick = mark;
      }
      fetch('/held').then(mark, mark);
      const request = Object.assign(new XMLHttpRequest(), { onloadend: mark });
      request.open('GET', '/held?xhr');
      request.send();
      document.documentElement.style.overflow = 'hidden';
      document.body.className = 'modal-open';
      for (const parent of [document.documentElement, document.head, document.body]) {
        parent.append(Object.assign(document.createElement('template'), { className: 'added' }));
      }`;
    const files = { '/app.js': code, '/held': { gate: held, body: '' } };
    serveUnedited(site, (name) => ({ after: name === 'a' ? APP : '' }), files);
    await tab.open('/a');
    await tab.click('#to-b');
    held.open();
    await tab.click('h1');
    await tab.evaluate(() => new Promise((done) => setTimeout(done, 50)));
    const left = () => [
      document.documentElement.style.cssText,
      document.body.className,
      document.querySelector('.added'),
    ];
    expect(await tab.evaluate(left)).toEqual(['', '', null]);
    expect(await tab.text('#out')).toBe('');
    expect(tab).toHaveStayed();
  });

  walks('so does what its custom elements started', {
    parts: { main: '<x-title></x-title>', after: APP },
    files: {
      '/app.js': `customElements.define('x-title', class extends HTMLElement {
        constructor() { super(); ${onHeading(write())} }
        connectedCallback() { ${onHeading(write())} }
      });`,
    },
    click: 'h1',
    expected: ['aa', 'bb', 'cc', 'bb'],
  });

  walks("so does what a script's onload started", {
    ...inBody(`const setUp = () => { ${onHeading(write())} };`, '<script src="/app.js" onload="setUp()"></script>'),
    click: 'h1',
  });

  walks("the page's own stylesheets stay", {
    parts: (name) => ({ head: `<link rel="stylesheet" href="/${name}.css">`, after: APP }),
    files: {
      ...Object.fromEntries(EACH_PAGE.map((name) => [`/${name}.css`, `body { --page: ${name} }`])),
      '/app.js': write(`getComputedStyle(document.body).getPropertyValue('--page')`),
    },
  });

  test('a script that is still on its way does not run on the next page', async ({ site, tab }) => {
    const held = gate();
    serveUnedited(site, (name) => ({ head: name === 'b' ? '<script async src="/app.js"></script>' : '' }), {
      '/app.js': { gate: held, body: mark },
    });
    await tab.open('/a');
    await tab.click('#to-b', { wait: false });
    await held.reached;
    await tab.click('#to-c');
    held.open();
    await tab.settle();
    expect(await tab.view()).toMatchObject({ url: '/c', text: 'c' });
  });

  test('the library goes on working behind wrappers that a page puts around the timers', async ({ site, tab }) => {
    const code = `for (const [holder, name] of [[window, 'setTimeout'], [EventTarget.prototype, 'addEventListener']]) {
        const inner = holder[name];
        holder[name] = Object.assign(function (...args) { return inner.apply(this, args); }, { depth: (inner.depth ?? 0) + 1 });
      }
      ${ready(write('document.title + setTimeout.depth'))}`;
    serveUnedited(site, { head: APP }, { '/app.js': code });
    expect(await walk(tab)).toEqual(['a1', 'b1', 'c1', 'b1']);
    expect(tab).toHaveStayed();
  });

  test('no frame is painted without the theme that a script in the head sets', async ({ site, tab }) => {
    serveUnedited(
      site,
      { head: APP },
      { '/app.js': { delay: 100, body: `document.documentElement.className = 'dark'` } },
    );
    await tab.open('/a');
    await tab.evaluate(() => {
      const themes = (document[Symbol.for('themes')] = new Set());
      const look = () => themes.add(document.documentElement.className) && requestAnimationFrame(look);
      look();
    });
    await tab.click('#to-b');
    expect(await tab.evaluate(() => [...document[Symbol.for('themes')]])).toEqual(['dark']);
  });
});

test.describe('full loads', () => {
  const cases = {
    'a policy forbids blobs': { ...inHead(write(), MODULE), site: SELF },
    "a script has a const under script-src 'self'": { ...inBody(`const one = 1; ${write()}`), site: SELF },
    "a script keeps state in a let under script-src 'self'": {
      ...inHead(`let isDone = false; ${ready(`if (!isDone) ${write()}; isDone = true;`)}`),
      site: SELF,
    },
    "a module's handler reads a const of the page": {
      parts: (name) => ({ head: `<script>const product = '${name}'</script>${MODULE}` }),
      files: { '/app.js': ready(write('product')) },
    },
    'an element is written that stays open': {
      parts: { main: `<script>document.write('<div id="wrap">')</script><i>text</i></div>`, after: APP },
      files: { '/app.js': write(`document.querySelector('#wrap i') && document.title`) },
    },
    'an added script declares a const': {
      parts: {
        after: `<script>document.head.append(Object.assign(document.createElement('script'), { src: '/app.js' }))</script>`,
      },
      files: { '/app.js': `const one = 1; ${write()}` },
    },
    'an added script reads a const of the page': {
      parts: (name) => ({
        after: `<script>const product = '${name}';
          document.head.append(Object.assign(document.createElement('script'), { src: '/app.js' }))</script>`,
      }),
      files: { '/app.js': { headers: { 'cache-control': 'max-age=600' }, body: write('product') } },
    },
    'a javascript: link reads a const of the page': {
      parts: (name) => ({
        after: `<a href="javascript:alert(product)">Show</a><script>const product = '${name}'; ${write()}</script>`,
      }),
    },
    'a script fails the second time': inBody(`Object.defineProperty(Math, 'extra', { value: {} }); ${write()}`),
    'an inline script fails the second time': {
      parts: { after: `<script>Object.defineProperty(Math, 'extra', { value: {} }); ${write()}</script>` },
    },
    'a custom element observes more attributes than before': {
      parts: (name) => ({
        main: `<x-title data-${name}></x-title><script>customElements.define('x-title', class extends HTMLElement {
          static observedAttributes = ['data-${name}'];
          attributeChangedCallback() { ${write()} }
        })</script>`,
      }),
    },
    'a rule hides a custom element that the page does not define': {
      parts: (name) => ({
        head: '<style>x-title:not(:defined) { display: none }</style>',
        main: `<x-title></x-title><script>${name === 'a' ? `customElements.define('x-title', class extends HTMLElement {})` : write()}</script>`,
      }),
    },
    'a script evaluates an attribute that reads a const of the page': {
      parts: (name) => ({ main: `<i data-text="product"></i><script>const product = '${name}'</script>`, after: APP }),
      files: { '/app.js': write(`(0, eval)(document.querySelector('i').dataset.text)`) },
    },
    'the site asks for it': { ...inBody(write()), site: { options: `reloadScripts: '[src*=app]'` } },
  };
  for (const [reason, { parts, files, site: settings }] of Object.entries(cases)) {
    test(`the browser loads the page where ${reason}, and is not second-guessed again`, async ({ site, tab }) => {
      // WebKit's spy hears of an error before the drop-in can hold it back.
      tab.allowErrors(/duplicate variable|readonly property/);
      serveUnedited(site, parts, files, settings);
      await tab.open('/a');
      await tab.click('#to-b');
      await tab.until(
        () => performance.getEntriesByType('navigation')[0].name.endsWith('/b') && document.readyState === 'complete',
      );
      await expect.poll(() => tab.text('#out')).toBe('b');
      await tab.open('/a');
      const before = site.hits('/b').length;
      await tab.click('#to-b');
      await expect.poll(() => tab.text('#out')).toBe('b');
      expect(
        site
          .hits('/b')
          .slice(before)
          .map(({ headers }) => headers['sec-fetch-mode']),
      ).toEqual(['navigate']);
    });
  }

  test('a page without the tag belongs to the browser', async ({ site, tab }) => {
    serveUnedited(site, {}, { '/b': layout({ title: 'Office' }) });
    await tab.open('/a');
    await tab.click('#to-b');
    expect(await tab.evaluate(() => [document.title, typeof spx])).toEqual(['Office', 'undefined']);
  });

  test('a beforeunload guard is asked for a link and for Back @chromium', async ({ site, tab }) => {
    const guard = `<input><script>onbeforeunload = () => document.querySelector('input').value || undefined</script>`;
    serveUnedited(site, { main: guard });
    await tab.open('/a');
    await tab.click('#to-b');
    await tab.type('input', 'Unsaved');
    const asked = [];
    tab.page.removeAllListeners('dialog');
    tab.page.on('dialog', (dialog) => dialog.dismiss().then(() => asked.push(dialog.type())));
    await tab.click('#to-c', { wait: false });
    await expect.poll(() => asked).toEqual(['beforeunload']);
    await tab.evaluate(() => history.back());
    await expect.poll(() => asked).toEqual(['beforeunload', 'confirm']);
    await tab.until(() => location.pathname === '/b');
    expect(await tab.evaluate(() => [document.title, document.querySelector('input').value])).toEqual(['b', 'Unsaved']);
  });
});

test.describe('the tag', () => {
  test('reading the scripts of a page that was fetched ahead does not outdate it', async ({ site, tab }) => {
    serveUnedited(
      site,
      (name) => ({ after: name === 'b' ? APP : '' }),
      { '/app.js': write() },
      { options: 'hover: true' },
    );
    await tab.open('/a');
    await tab.hover('#to-b');
    await expect.poll(() => site.log).toContain('GET /app.js');
    await tab.settle();
    await tab.click('#to-b');
    expect([await tab.text('#out'), site.hits('/b').length]).toEqual(['b', 1]);
  });

  test('takes options', async ({ site, tab }) => {
    serveUnedited(site, {}, {}, { options: `{ ignore: '/c', hover: false }` });
    await tab.open('/a');
    await tab.click('#to-b');
    expect(await tab.evaluate(() => spx.session().config.hover)).toBe(false);
    await tab.click('#to-c');
    expect(tab.fullLoads).toBe(1);
  });

  for (const [options, message] of [
    ['hovr: false', /Did you mean "hover"/],
    ['fragments: main', /"fragments" must be left out/],
    [`keepScripts: '['`, /"keepScripts" must be a selector/],
    ['hover false', /data-options is not JSON/],
  ]) {
    test(`names the mistake in "${options}", and leaves the site as it was`, async ({ site, tab }) => {
      tab.allowErrors(message);
      serveUnedited(site, { head: APP }, { '/app.js': ready(write()) }, { options });
      await tab.open('/a');
      await tab.click('#to-b');
      expect(tab.errors[0]).toMatch(message);
      expect([tab.fullLoads, await tab.text('#out')]).toEqual([1, 'b']);
    });
  }

  test('warns and stands back where another script comes first', async ({ site, tab }) => {
    const page = layout({
      head: '<script>0</script><script src="/_spx/dropin.js"></script>',
      main: '<a href="/b">B</a>',
    });
    site.boot(false).serve({ '*': page });
    await tab.open('/a');
    await tab.click('a');
    expect(tab.warnings[0]).toContain('Put its tag first');
    expect(tab.fullLoads).toBe(1);
  });
});

test.describe('real libraries', () => {
  // Each of these parses a large library on every page, in two browsers.
  test.slow();
  const jQuery = { '/jquery.js': library('jquery/dist/jquery.min.js') };
  for (const [policy, site] of [
    ['', undefined],
    [" under script-src 'self'", SELF],
  ]) {
    walks(`jQuery's ready queue, plugins and delegated handlers work once${policy}`, {
      parts: { head: `<script src="/jquery.js"></script>${APP}` },
      files: {
        ...jQuery,
        '/app.js': `$.fn.sign = function () { this.append(document.title); };
          $(() => $('#out').sign()); $(window).on('load', () => $('#out').sign()); $(document).on('click', 'h1', () => $('#out').sign());`,
      },
      site,
      click: 'h1',
      expected: ['aaa', 'bbb', 'ccc', 'bbb'],
    });
  }

  test(
    "Bootstrap's dropdown opens on each page, and its modal leaves nothing behind",
    twin(
      async ({ site, tab }) => {
        const main = `<div><button id="drop" data-bs-toggle="dropdown">Menu</button><div class="dropdown-menu">Item</div></div>
          <button id="open" data-bs-toggle="modal" data-bs-target=".modal">Open</button>
          <div class="modal"><div class="modal-dialog"><div class="modal-content"><a href="/a">A</a></div></div></div>${spacer()}`;
        serveUnedited(
          site,
          { head: '<link rel="stylesheet" href="/bootstrap.css">', main, after: APP },
          {
            '/app.js': library('bootstrap/dist/js/bootstrap.bundle.min.js'),
            '/bootstrap.css': library('bootstrap/dist/css/bootstrap.min.css'),
          },
        );
        const open = await walk(tab, async () => {
          await tab.click('#drop');
          return tab.attribute('#drop', 'aria-expanded');
        });
        await tab.click('h1');
        await tab.click('#open');
        await tab.click('.modal a');
        const left = () => [
          document.title,
          document.body.className,
          document.body.style.cssText,
          document.querySelector('.modal-backdrop'),
        ];
        return [open, await tab.evaluate(left)];
      },
      { expected: [Array(4).fill('true'), ['a', '', '', null]] },
    ),
  );

  const counter = (name) => `<button x-data="counter('${name}')" @click="add" @keyup.window="add">Add</button>`;
  const register = `Alpine.data('counter', (name) => ({ count: 0, add() { ${write('name + ++this.count')} } }))`;
  const counted = { click: 'button', expected: ['a1', 'b1', 'c1', 'b1'] };
  walks('Alpine starts afresh on each page', {
    parts: (name) => ({
      head: `<script defer src="/alpine.js"></script><script>document.addEventListener('alpine:init', () => ${register})</script>`,
      main: counter(name),
    }),
    files: { '/alpine.js': library('alpinejs/dist/cdn.min.js') },
    ...counted,
  });

  walks('so does Alpine as a module', {
    parts: (name) => ({ head: MODULE, main: counter(name) }),
    files: {
      '/alpine.js': library('alpinejs/dist/module.esm.min.js'),
      '/app.js': `import Alpine from '/alpine.js'; ${register}; Alpine.start();`,
    },
    ...counted,
  });
});

test('what was typed is there where Back turns out to need a full load', async ({ site, tab }) => {
  // On Back it writes what only a parser could take.
  const script = `<script>if (sessionStorage.left) {
    sessionStorage.removeItem('left');
    document.write('<div>');
  }</script>`;
  serveUnedited(site, (name) => (name === 'a' ? { main: `<input id="note" name="note">${script}` } : {}));
  await tab.open('/a');
  await tab.type('#note', 'Keep me');
  await tab.click('#to-b');
  await tab.evaluate(() => sessionStorage.setItem('left', 'yes'));
  await tab.back();
  await expect.poll(() => tab.fullLoads).toBe(1);
  await tab.until(() => document.querySelector('#note').value === 'Keep me');
});

for (const [name, hash] of Object.entries({ nonces: '', 'nonces and a hash': ` 'sha256-${'A'.repeat(43)}='` })) {
  test(`under strict-dynamic with ${name}, a script without a nonce stays blocked`, async ({ site, tab }) => {
    const page = (main) => ({
      headers: { 'content-security-policy': `script-src 'nonce-abc' 'strict-dynamic'${hash}` },
      body: layout({ head: '<script nonce="abc" src="/_spx/dropin.js"></script>', main }),
    });
    const scripts = '<script>out.append("blocked")</script><script nonce="abc">out.append("allowed")</script>';
    site.boot(false).serve({ '/a': page('<a id="go" href="/b">B</a>'), '/b': page(`<p id="out"></p>${scripts}`) });
    // Firefox logs the blocked script as an error.
    tab.allowErrors(/^Content-Security-Policy/);
    await tab.open('/a');
    await tab.click('#go');
    await tab.until(() => document.querySelector('#out')?.textContent);
    expect([await tab.text('#out'), tab.fullLoads]).toEqual(['allowed', hash ? 1 : 0]);
  });
}
