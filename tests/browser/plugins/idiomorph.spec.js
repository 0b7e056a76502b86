/* global log, spx */
import { expect, layout, spacer, test, twin } from '../../support/index.js';

const menu = '<a id="to-a" href="/a">A</a> <a id="to-b" href="/b">B</a>';
const page = (main, more) => layout({ menu, main, ...more });

/** `options` is code, in which `log` takes notes. */
function boot(site, options = '{}', core = { fragments: ['main'] }) {
  site.boot(`
    import idiomorph from '/_spx/idiomorph.js';
    window.log ??= [];
    spx.register(class Counter extends spx.Component({ state: { clicks: 0 } }) {
      onmount = () => log.push('mount');
      unmount = () => log.push('unmount');
      increment() { this.state.clicks++; }
    });
    spx({ hover: false, reverse: false, ...${JSON.stringify(core)}, plugins: [idiomorph(${options})] });`);
}

async function start({ site, tab }, routes, options, core) {
  site.serve(routes);
  boot(site, options, core);
  await tab.open('/a');
}

const logOf = (tab) => tab.evaluate(() => window.log.splice(0));
const reload = (tab) => tab.run(async () => void (await spx.reload()));
const htmlOf = (tab, selector = '#main') => tab.evaluate((each) => document.querySelector(each).innerHTML, selector);
const script = (name) => `<script>(window.log ??= []).push('${name}')</script>`;

const NOTES = `{ callbacks: {
  beforeNodeMorphed: (live) => live.id !== 'spared',
  afterNodeMorphed: (live) => live.localName === 'p' && log.push('morphed ' + live.textContent),
  beforeNodeAdded: (node) => node.id !== 'refused',
  afterNodeAdded: (node) => log.push('added ' + node.localName),
  beforeNodeRemoved: (node) => node.id !== 'held',
  afterNodeRemoved: (node) => log.push('removed ' + node.localName),
  beforeAttributeUpdated: (name) => name !== 'title',
} }`;
const BEFORE = '<p title="a">One</p><b id="spared">Old</b><u></u><s id="held"></s>';
const AFTER = '<p title="b" lang="en">Two</p><b id="spared">New</b><i></i><q id="refused"></q>';

for (const [how, go] of Object.entries({
  visit: (tab) => tab.click('#to-b'),
  reload,
  hydrate: (tab) => tab.run(async () => void (await spx.hydrate('/b'))),
  patch: (tab) => tab.run(async (html) => void (await spx.patch(html)), `<main id="main">${AFTER}</main>`),
})) {
  test(`a ${how} calls each callback, and obeys it`, async ({ site, tab }) => {
    await start({ site, tab }, { '/a': [page(BEFORE), page(AFTER)], '/b': page(AFTER) }, NOTES);
    await go(tab);
    expect(await htmlOf(tab)).toBe('<p title="a" lang="en">Two</p><b id="spared">Old</b><i></i><s id="held"></s>');
    expect(await logOf(tab)).toEqual(['morphed Two', 'added i', 'removed u']);
    expect(tab).toHaveStayed();
  });
}

for (const option of ['ignoreActiveValue', 'ignoreActive']) {
  test(`${option} never holds back a visit`, async ({ site, tab }) => {
    const focusable = (text) =>
      page(`<p>${text}</p><input id="x" value="${text}">`).replace('<main', '$& tabindex="-1"');
    await start({ site, tab }, { '/a': focusable('A'), '/b': focusable('B') }, `{ ${option}: true }`);
    for (const [focused, path, text] of [
      ['main', '/b', 'B'],
      ['#x', '/a', 'A'],
    ]) {
      await tab.focus(focused);
      await tab.run((to) => spx.visit(to).then(Boolean), path);
      expect([await tab.text('main p'), await tab.fields()]).toEqual([text, { x: text }]);
    }
  });
}

test('an update resets what was typed, but for what ignoreActiveValue and spx-morph spare', async ({ site, tab }) => {
  const main = (n) => `<input id="x"><input id="y"><input id="z" spx-morph="preserve">
    <p id="t" spx-morph="text" title="${n}">${n}</p><p id="s" spx-morph="attrs" title="${n}">${n}</p><p id="h">${n}</p>`;
  await start({ site, tab }, { '/a': page(main(1)), '/b': page(main(2)) }, '{ ignoreActiveValue: true }');
  for (const id of ['#x', '#z', '#y']) await tab.type(id, 'typed');
  await tab.run(async () => void (await spx.hydrate('/b', ['#main', '!#h'])));
  const read = () => [...document.querySelectorAll('#main *')].map((each) => each.value ?? each.title + each.innerText);
  expect(await tab.evaluate(read)).toEqual(['', 'typed', 'typed', '12', '21', '1']);
  expect(await tab.evaluate(() => document.activeElement.id)).toBe('y');
});

test(
  'visits and Back end as full loads do: scripts, listeners, head, fields, shadow roots, focus and history',
  twin(async ({ site, tab, library }) => {
    const main = (name, more) => `<button id="count">Count</button><input name="q"><a href="/c">${name}</a>
      <iframe src="/frame-${name}"></iframe>${more}
      <script>document.querySelector('#count').addEventListener('click', () => (document.title += '${name}'))</script>`;
    const more = `<div><script>document.title += ' nested'</script>
      <p id="host"><template shadowrootmode="open">Shadow</template></p></div>${spacer(3000)}`;
    site.serve({
      '*': 'Frame',
      '/a': page(main('a', ''), { title: 'A' }),
      '/b': page(main('b', more), { title: 'B', head: '<style>#count { color: rgb(1, 2, 3) }</style>' }),
      '/c': page('<a href="/d">C</a>', { title: 'C' }),
      '/d': page('<a href="/c">D</a>', { title: 'D' }),
    });
    if (library) boot(site);
    const seen = [];
    const look = async () => {
      const read = () => [
        document.title,
        history.length,
        document.activeElement.localName,
        document.querySelector('input')?.value,
        document.querySelector('#host')?.shadowRoot.textContent,
        getComputedStyle(document.querySelector('#main > *')).color === 'rgb(1, 2, 3)',
        document.querySelector('[data-spx-original]'),
      ];
      seen.push([(await tab.view()).url, ...(await tab.evaluate(read))]);
    };
    await tab.open('/a');
    await tab.type('input', 'typed');
    await tab.click('#to-b');
    await tab.click('#count');
    await look();
    await tab.click('#main a');
    await tab.click('#main a');
    await look();
    await tab.go(-3);
    await tab.click('#count');
    await look();
    return seen;
  }),
);

test('an update runs only the scripts that are new or changed', async ({ site, tab }) => {
  const next = page(script('first') + script('same') + script('changed') + `<div>${script('nested')}</div>`);
  await start({ site, tab }, { '/a': [page(script('same') + script('old')), next] });
  await logOf(tab);
  await reload(tab);
  expect(await logOf(tab)).toEqual(['first', 'changed', 'nested']);
  await reload(tab);
  expect(await logOf(tab)).toEqual([]);
});

test('components mount, count once per click, and outlive an update', async ({ site, tab }) => {
  const counter = (text) => `<div id="c" spx-component="counter" spx-counter:clicks="0">${text}
    <span spx-bind="counter.clicks"></span><button spx@click="counter.increment">+</button></div>`;
  await start({ site, tab }, { '/a': page('<div>A</div>'), '/b': [page(counter('One')), page(counter('Two'))] });
  await tab.click('#to-b');
  await tab.click('#c button');
  expect(await tab.text('#c span')).toBe('1');
  await reload(tab);
  await tab.click('#c button');
  const clicks = await tab.evaluate(() => spx.component('counter').state.clicks);
  expect([await tab.text('#c span'), clicks]).toEqual(['2', 2]);
  await tab.click('#to-a');
  expect(await logOf(tab)).toEqual(['mount', 'unmount']);
  expect(await htmlOf(tab)).toBe('<div>A</div>');
});

test('a morph of the body spares what scripts added to it', async ({ site, tab }) => {
  const b = page('B', { after: '<div>Footer</div>', body: 'id="second"' });
  await start({ site, tab }, { '/a': page('A'), '/b': b }, '{}', {});
  await tab.run(() => document.body.insertAdjacentHTML('beforeend', '<div class="chat">Chat</div>'));
  await tab.click('#to-b');
  await reload(tab);
  const read = () => [document.body.id, ...[...document.querySelectorAll('body > div')].map((each) => each.outerHTML)];
  expect((await tab.evaluate(read)).sort()).toEqual(['<div class="chat">Chat</div>', '<div>Footer</div>', 'second']);
  expect(tab).toHaveStayed();
});

test('an update closes a modal dialog properly, and changes a handler under Trusted Types', async ({ site, tab }) => {
  const headers = { 'content-security-policy': "require-trusted-types-for 'script'" };
  const reply = (n) => ({ headers, body: page(`<dialog></dialog><button onclick="log.push(${n})">Go</button>`) });
  await start({ site, tab }, { '/a': [reply(1), reply(2)] }, '{}', { fragments: ['main'], trustedTypes: 'site' });
  await tab.run(() => document.querySelector('dialog').showModal());
  await reload(tab);
  await tab.click('#main button');
  expect(await logOf(tab)).toEqual([2]);
});

test('Back shows the page as patches left it', async ({ site, tab }) => {
  await start({ site, tab }, { '/a': page('<p id="x">1</p><p id="y">1</p>'), '/b': page('B') });
  await tab.click('#to-b');
  await tab.back();
  await tab.run(async () => void (await spx.patch('<main id="main"><p id="x">2</p><p id="y">2</p></main>')));
  await tab.run(async () => void (await spx.patch('<p id="y">3</p>')));
  await tab.click('#to-b');
  await tab.back();
  expect(await htmlOf(tab)).toBe('<p id="x">2</p><p id="y">3</p>');
});

test('a callback that throws is logged, and a wrong option is named', async ({ site, tab }) => {
  const options = `{ morphStyle: 'innerHTML', callbacks: { afterNodeAdded() { throw new Error('no'); } } }`;
  const b = page('<i>B</i>').replace('<main', '$& title="b"');
  await start({ site, tab }, { '/a': page(''), '/b': b }, options);
  await tab.click('#to-b');
  expect(await tab.evaluate(() => document.querySelector('#main').outerHTML)).toBe('<main id="main"><i>B</i></main>');
  expect(tab.warnings).toEqual([expect.stringContaining('"afterNodeAdded" threw')]);
  const create = () =>
    import('/_spx/idiomorph.js').then(({ idiomorph }) => idiomorph({ callbacks: { nodeAdded() {} } })).catch(String);
  expect(await tab.evaluate(create)).toContain('Did you mean "callbacks.afterNodeAdded"?');
});

test('any plugin can be the engine', async ({ site, tab }) => {
  site.serve({ '/a': page('A'), '/b': page(`B${script('b')}`) }).boot((spx) => {
    window.log = [];
    const replace = ([live, next]) => (live.replaceWith(next), next);
    const engine = (pairs, { inPlace }) => (log.push(inPlace ? 'update' : 'visit'), pairs.map(replace));
    spx({ fragments: ['main'], plugins: [(session) => session.morphWith(engine)] });
  });
  await tab.open('/a');
  await tab.click('#to-b');
  await reload(tab);
  expect(await logOf(tab)).toEqual(['visit', 'b', 'update', 'b']);
});
