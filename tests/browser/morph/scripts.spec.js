import { expect, gate, layout, test, twin } from '../../support/index.js';

const menu = ['a', 'b', 'c'].map((name) => `<a id="${name}" href="/${name}">${name}</a>`).join(' ');
const page = (parts) => layout({ menu, ...parts });
const code = (name) => `(window.ran ??= []).push('${name}');`;
const inline = (name, more = '') => `<script ${more}>${code(name)}</script>`;
const external = (name, more = '') => `<script src="/${name}.js" ${more}></script>`;
const files = { '*': ({ path }) => (path.endsWith('.js') ? code(path.slice(1, -3)) : { status: 404 }) };
/** What has run since the last call. */
const ran = (tab) => tab.evaluate(() => window.ran?.splice(0) ?? []);

async function visit({ site, tab }, parts, routes) {
  site.serve({ ...files, '/a': page({}), '/b': page(parts), ...routes });
  await tab.open('/a');
  await tab.click('#b');
  return ran(tab);
}

test(
  'scripts run in document order, with deferred ones and modules last',
  twin(
    (stage) =>
      visit(
        stage,
        {
          head: external('defer', 'defer') + external('slow') + inline('head') + inline('module', 'type="module"'),
          main: [
            external('file-module', 'type="module"'),
            inline('inline-defer', 'defer'),
            external('quick'),
            `<div>${inline('nested')}</div><svg>${inline('svg')}</svg>`,
            external('last', 'defer'),
          ].join(''),
        },
        { '/slow.js': { delay: 80, body: code('slow') }, '/defer.js': { delay: 120, body: code('defer') } },
      ),
    { expected: ['slow', 'head', 'inline-defer', 'quick', 'nested', 'svg', 'defer', 'module', 'file-module', 'last'] },
  ),
);

test(
  'data blocks and inert scripts never run, and every spelling of JavaScript does',
  twin(
    (stage) => {
      const types = ['application/json', 'text/template', 'text/plain', 'text/javascript; charset=utf-8', ' '];
      types.push('', ' TEXT/JavaScript ', 'application/x-javascript', 'MODULE');
      const main = `${types.map((type) => inline(`type ${type}`, `type="${type}"`)).join('')}
        ${inline('nomodule', 'nomodule')}${inline('vbscript', 'language="vbscript"')}${external('data', 'type="text/x"')}
        <template>${inline('template')}</template><noscript>${inline('noscript')}</noscript>
        <textarea>${inline('textarea')}</textarea><!-- ${inline('comment')} -->
        <script src="/file.js">${code('ignored body')}</script><SCRIPT>${code('upper')}</SCRIPT>
        <div><template shadowrootmode="open">${inline('shadow')}</template></div>`;
      return visit(stage, { main });
    },
    { expected: expect.arrayContaining(['type ', 'file', 'upper', 'shadow', 'type MODULE']) },
  ),
);

test(
  'a script that throws, is missing or is empty stops no other, and each sees its own element and page',
  twin(
    (stage) => {
      stage.tab.allowErrors();
      const main = `<script>throw new Error('one')</script><script>not valid (</script>
        <script src="/gone" onerror="${code('onerror')}"></script>${inline('between')}<script src="/dropped"></script>
        <script src=""></script><script></script><script type="module">import '/gone';</script>
        ${external('file', `onload="${code('onload')}"`)}<p id="before"></p>
        <script data-x="1">
          ran.push([document.currentScript.dataset.x, document.currentScript.previousElementSibling.id, location.pathname, document.title].join());
        </script>${inline('module', 'type="module"')}`;
      return visit(stage, { title: 'B', main }, { '/dropped': { drop: true } });
    },
    { expected: ['onerror', 'between', 'file', 'onload', '1,before,/b,B', 'module'] },
  ),
);

test('an async script holds nothing up, and page-load comes after all others', async ({ site, tab, engineName }) => {
  const hold = gate();
  // Firefox does not tell when an inline module has its imports. See docs/limits.md.
  const module =
    engineName === 'firefox'
      ? external('imported', 'type="module"')
      : `<script type="module">import '/imported.js';</script>`;
  site.serve({
    ...files,
    '/a': page({}),
    '/b': page({
      main: `${external('async', 'async')}${inline('inline')}${module}`,
    }),
    '/async.js': { gate: hold, body: code('async') },
    '/imported.js': { delay: 80, body: code('imported') },
  });
  await tab.open('/a');
  await tab.evaluate(() => {
    for (const name of ['spx:after-swap', 'spx:load', 'spx:page-load', 'DOMContentLoaded']) {
      addEventListener(name, () => (window.ran ??= []).push(name));
    }
  });
  await tab.click('#b');
  expect(await ran(tab)).toEqual(['spx:after-swap', 'inline', 'imported', 'spx:load', 'spx:page-load']);
  hold.open();
  await expect.poll(() => ran(tab)).toEqual(['async']);
});

// Each row: what runs on the way to /b, on to /c, which lacks the script, and to /a. The first page has run it once.
for (const [title, place, script, usual] of [
  ['inline in a fragment', 'main', inline, ['usual', 'always']],
  ['inline in both heads', 'head', inline, ['always']],
  ['external in a fragment', 'main', external, ['always']],
  ['external in the head', 'head', external, ['always']],
]) {
  test(`how often a script runs: ${title}`, async ({ site, tab }) => {
    const scripts = page({
      [place]: script('usual') + script('always', 'spx-eval') + script('once', 'spx-eval="false"'),
    });
    site.serve({ ...files, '/a': scripts, '/b': scripts, '/c': page({}) });
    const returning = script === inline ? ['usual', 'always'] : ['always'];
    const seen = [];
    for (const step of [() => tab.open('/a'), () => tab.click('#b'), () => tab.click('#c'), () => tab.back()]) {
      await step();
      seen.push(await ran(tab));
    }
    expect(seen).toEqual([['usual', 'always', 'once'], usual, [], returning]);
    await tab.open('/c');
    await tab.click('#a');
    expect(await ran(tab), 'met first on a visit').toEqual(['usual', 'always', 'once']);
    await tab.click('#b');
    expect(await ran(tab)).toEqual(usual);
    expect(tab).toHaveStayed();
  });
}

test('an external script is known by its URL, whatever its spelling or type, and tried again if it failed', async ({
  site,
  tab,
}) => {
  site.serve({
    ...files,
    '/a': page({ main: '<script src="lib.js"></script>' }),
    '/b': page({ main: `<script type="text/javascript" src="${site.url('/lib.js')}"></script>${external('flaky')}` }),
    '/c': page({ main: `<script src="/lib.js?v=2"></script>${external('flaky')}` }),
    '/flaky.js': [{ status: 503 }, code('flaky')],
  });
  const seen = [];
  for (const step of [() => tab.open('/a'), () => tab.click('#b'), () => tab.click('#c')]) {
    await step();
    seen.push(await ran(tab));
  }
  expect(seen).toEqual([['lib'], [], ['lib', 'flaky']]);
});

test(
  'a script that runs again binds to fresh elements, so one click counts once',
  twin(
    async ({ site, tab }) => {
      const main = `<button id="count">0</button>
        <script>document.querySelector('#count').addEventListener('click', ({ target }) => target.textContent++)</script>`;
      site.serve({ '*': page({ main }) });
      await tab.open('/a');
      await tab.click('#b');
      await tab.click('#c');
      await tab.back();
      await tab.click('#count');
      return tab.text('#count');
    },
    { expected: '1' },
  ),
);

test("the scripts of a page that was left do not run on the next, and still do on one's return", async ({
  site,
  tab,
}) => {
  const hold = gate();
  site.serve({
    ...files,
    '/a': page({}),
    '/b': page({ head: external('slow') + inline('head'), main: inline('body') }),
    '/c': page({ title: 'C', head: inline('head'), main: inline('c') }),
    '/slow.js': { gate: hold, body: '' },
  });
  await tab.open('/a');
  await tab.click('#b', { wait: false });
  await hold.reached;
  await tab.click('#c');
  hold.open();
  await tab.settle();
  expect(await ran(tab)).toEqual(['head', 'c']);
  await tab.back();
  expect(await ran(tab)).toEqual(['body']);
});

test('a second spx() does nothing, also from a script that runs on each visit', async ({ site, tab }) => {
  const main = `<script type="module">import spx from '/_spx/index.js'; spx({ fragments: ['menu'] });</script>`;
  site.serve({ '*': ({ path }) => page({ main: path + main }) });
  await tab.open('/a');
  await tab.evaluate(() => {
    for (const name of ['connect', 'page-load']) addEventListener(`spx:${name}`, () => (window.ran ??= []).push(name));
  });
  await tab.click('#b');
  await tab.click('#c');
  expect([(await tab.view()).text, await ran(tab)]).toEqual(['/c', ['page-load', 'page-load']]);
  expect(site.log).toEqual(['GET /a', 'GET /b', 'GET /c']);
});

const write = (text) => `<script>document.querySelector('#out').append(${text})</script>`;
for (const [title, parts, cure] of [
  [
    'a redeclared const',
    (name) => ({ main: `<script>const word = '${name}';</script>${write('word')}` }),
    /const word.*spx-eval/s,
  ],
  [
    'a redeclared class',
    (name) => ({ main: `<script>class Word {}</script>${write(`'${name}'`)}` }),
    /class Word.*spx-eval/s,
  ],
  ['document.write', (name) => ({ main: `<script>document.write('${name}')</script>` }), /document\.write.*append/s],
  [
    'document.write in a file',
    (name) => ({ main: `<script src="/write-${name}.js"></script>` }),
    /write-b\.js.*append/s,
  ],
  [
    'a new import map',
    (name) => ({
      head: `<script type="importmap">{ "imports": { "word": "/word-${name}.js" } }</script>`,
      main: `<script type="module">import word from 'word'; document.querySelector('#out').append(word)</script>`,
    }),
    /importmap.*same/s,
  ],
]) {
  test(`${title} ends as a full load would, with a warning that names the cure`, async ({ site, tab }) => {
    for (const name of ['a', 'b']) {
      const { head, main } = parts(name);
      // An import map must come before the first module, so the page starts the library itself.
      // Nor does it get the script through which WebKit reports warnings.
      const spy = site.spy ? `<script ${site.spy.script}></script>` : '';
      const body = page({
        head: `${spy}${head ?? ''}<script type="module" src="/_test/boot.js"></script>`,
        main: `<p id="out"></p>${main}`,
      });
      site.serve({
        [`/${name}`]: { body, boot: false },
        [`/write-${name}.js`]: `document.write('${name}')`,
        [`/word-${name}.js`]: `export default '${name}'`,
      });
    }
    tab.allowErrors(/declar|duplicate/i);
    await tab.open('/a');
    await tab.click('#b');
    await expect.poll(() => tab.view().catch(() => ({}))).toMatchObject({ url: '/b', text: 'b' });
    expect(tab.warnings).toEqual([expect.stringMatching(cure)]);
    await tab.settle();
    await tab.back();
    await expect.poll(() => tab.view().catch(() => ({}))).toMatchObject({ url: '/a', text: 'a' });
  });
}

test(
  'an async script waits for the blocking script above it',
  twin(
    async (stage) => {
      const early = await visit(
        stage,
        { main: external('slow') + external('async', 'async') },
        { '/slow.js': { delay: 300, body: code('slow') } },
      );
      // A visit can end before its async scripts have run.
      await stage.tab.until((count) => count + (window.ran?.length ?? 0) === 2, early.length);
      return [...early, ...(await ran(stage.tab))];
    },
    { expected: ['slow', 'async'] },
  ),
);

test('with no timeout, an inline script still waits for the file above it', async ({ site, tab }) => {
  site.boot({ fragments: ['main'], timeout: 0 });
  const late = { '/first.js': { delay: 60, body: code('first') } };
  expect(await visit({ site, tab }, { main: external('first') + inline('second') }, late)).toEqual(['first', 'second']);
});
