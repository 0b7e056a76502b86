// The entry `spx-runtime/components`.
import { build } from 'esbuild';
import { expect, layout, test } from '../../support/index.js';

const counter = (clicks, attributes = '') => `<button ${attributes} spx-component="counter"
  spx-counter:clicks="${clicks}" spx-bind="counter.clicks" spx@click="counter.add"></button>`;

/** Serves a page whose script defines `Counter`, and then runs `start`. */
function setUp(site, main, start = 'spx({ components: [Counter] });') {
  const script = `import spx, { Component } from '/_spx/components.js';
    window.alone = spx;
    window.calls = [];
    class Counter extends Component({ name: 'counter', state: { clicks: 0 } }) {
      connect() { calls.push('connect'); }
      onmount({ page }) { calls.push('onmount ' + page.key); }
      unmount({ page }) { calls.push('unmount ' + page.key); }
      add() { this.state.clicks++; }
    }
    ${start}`;
  const head = '<script type="module" src="/start.js"></script>';
  site.boot(false);
  site.serve({ '/start.js': script, '/a': layout({ head, main }), '/b': layout({ main: 'Bee' }) });
}

const takeCalls = (tab) => tab.evaluate(() => window.calls.splice(0));

/** Changes address and content as another navigation library would. */
const show = (tab, path, html) =>
  tab.run(
    (path, html) => {
      history.pushState(null, '', path);
      document.querySelector('#main').innerHTML = html;
    },
    path,
    html,
  );

test('components run, and links stay with the browser', async ({ site, tab }) => {
  setUp(site, `${counter(5)} <a href="/b">B</a>`);
  await tab.open('/a');
  await tab.click('button');
  expect(await tab.text('button')).toBe('6');
  expect(await takeCalls(tab)).toEqual(['connect', 'onmount /a']);
  expect(await tab.evaluate(() => [typeof window.spx, history.state])).toEqual(['undefined', null]);
  await tab.click('a');
  expect(await tab.text('#main')).toBe('Bee');
  expect(tab.fullLoads).toBe(1);
  expect(tab.warnings).toEqual([]);
});

test('the callback runs once components are mounted, and a second start does nothing', async ({ site, tab }) => {
  const start = `spx()(({ page, components }) => calls.push(page.type, components.length, spx.live('counter').length));
    spx.register(Counter);
    spx({ schema: 'other' })(() => calls.push(spx.component('right').state.clicks));`;
  setUp(site, counter(1) + counter(2, 'id="right"'), start);
  await tab.open('/a');
  expect(await takeCalls(tab)).toEqual(['connect', 'onmount /a', 'connect', 'onmount /a', 'initial', 2, 2, 2]);
});

test('a class may be registered later, and be lazy', async ({ site, tab }) => {
  setUp(
    site,
    counter(5),
    'spx({ logLevel: 0 }); window.addClass = () => spx.register({ counter: async () => Counter });',
  );
  await tab.open('/a');
  expect(await tab.text('button')).toBe('');
  await tab.run(() => window.addClass());
  expect(await tab.text('button')).toBe('5');
  expect(tab.warnings).toEqual([]);
});

test('disconnect unmounts, and connect starts again with the same options', async ({ site, tab }) => {
  setUp(site, counter(5).replaceAll('spx', 'data-x'), `spx({ components: [Counter], schema: 'data-x' });`);
  await tab.open('/a');
  await tab.run(() => window.alone.disconnect());
  await tab.click('button');
  expect(await tab.text('button')).toBe('5');
  expect(await tab.evaluate(() => window.alone.live())).toEqual([]);
  await tab.run(() => void window.alone.connect());
  await tab.click('button');
  expect(await tab.text('button')).toBe('6');
  expect(await takeCalls(tab)).toEqual(['connect', 'onmount /a', 'unmount /a', 'connect', 'onmount /a']);
});

test('nothing mounts after a disconnect that comes before the DOM is ready', async ({ site, tab }) => {
  setUp(site, counter(5), 'spx({ components: [Counter] }); spx.disconnect();');
  await tab.open('/a');
  expect(await takeCalls(tab)).toEqual([]);
});

test('components follow the pages that another script shows', async ({ site, tab }) => {
  setUp(site, counter(5, 'id="one"'));
  await tab.open('/a');
  await tab.click('button');
  await show(tab, '/next', counter(9, 'id="one"'));
  expect(await tab.text('button')).toBe('9');
  expect(await takeCalls(tab)).toEqual(['connect', 'onmount /a', 'unmount /a', 'onmount /next']);
});

test('only the last ten addresses keep their unmounted instances', async ({ site, tab }) => {
  setUp(site, '', 'spx({ components: [Counter] })((session) => (window.session = session));');
  await tab.open('/a');
  for (let page = 1; page <= 12; page++) await show(tab, `/${page}`, counter(0, `id="c${page}"`));
  const aliases = await tab.evaluate(() => window.session.components.map(({ alias }) => alias));
  expect(aliases).toEqual(['c12', 'c3', 'c4', 'c5', 'c6', 'c7', 'c8', 'c9', 'c10', 'c11']);
});

test('a wrong option is named, and a later start still works', async ({ site, tab }) => {
  const start = `for (const options of [{ component: [] }, { logLevel: 'all' }, { schema: 'a b' }]) {
      try { spx(options); } catch (error) { calls.push(error.message); }
    }
    spx({ components: [Counter] });`;
  setUp(site, counter(5), start);
  await tab.open('/a');
  expect(await takeCalls(tab)).toEqual([
    expect.stringContaining('Did you mean "components"?'),
    expect.stringContaining('"logLevel" must be number'),
    expect.stringContaining('"schema" must be a name'),
    'connect',
    'onmount /a',
  ]);
});

test('bundled with the main entry, its Component serves there too', async ({ site, tab }) => {
  const contents = `import spx from '../../../src/entries';
    import { Component } from '../../../src/entries/components';
    spx({ components: { counter: class extends Component({ state: { clicks: 0 } }) { add() { this.state.clicks++; } } } });`;
  const stdin = { contents, resolveDir: import.meta.dirname };
  const { outputFiles } = await build({
    stdin,
    bundle: true,
    write: false,
    format: 'esm',
    define: { DEVELOPMENT: 'false' },
  });
  setUp(site, counter(5));
  site.serve({ '/start.js': outputFiles[0].text });
  await tab.open('/a');
  await tab.click('button');
  expect(await tab.text('button')).toBe('6');
});
