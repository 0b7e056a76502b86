import { readFileSync } from 'node:fs';
import { expect, layout, test } from '../../support/index.js';

/* global spx */
const menu = '<a id="b" href="/b">B</a> <a id="bare" href="/bare">Bare</a>';
const counter = `<p id="tally" spx-component="counter" spx-counter:clicks="5">
  <button id="add" spx@click="counter.add">Add</button></p>`;

function start(site, routes, options = {}) {
  site.serve(routes).boot(async (spx, config) => {
    const { devtools } = await import('/_spx/devtools.js');
    class Counter extends spx.Component({ state: { clicks: 0 } }) {
      add() {
        this.state.clicks++;
      }
    }
    const plugins = [devtools({ visits: 3, directives: ['mine'] })];
    spx({ fragments: ['main'], hover: false, reverse: false, components: { Counter }, plugins, ...config });
  }, options);
}

/** The rows of a section, each as one line. */
function rowsOf(tab, title) {
  const read = (label) => {
    const section = document.querySelector('spx-devtools').shadowRoot.querySelector(`[aria-label=${label}]`);
    return [...section.children].slice(1).map((row) => [...row.children].map((part) => part.textContent).join('|'));
  };
  return tab.evaluate(read, title);
}

const outlineOf = (tab, selector) =>
  tab.evaluate((target) => getComputedStyle(document.querySelector(target)).outlineStyle, selector);

test('outlines the fragments while it is open, stays as it was left, and goes with the session', async ({
  site,
  tab,
}) => {
  const headers = { 'content-security-policy': "default-src 'self'; require-trusted-types-for 'script'" };
  const body = layout({ main: 'Ay', after: '<aside id="side" spx-fragment>Side</aside>' });
  start(site, { '/a': { headers, body } }, { fragments: ['main', 'gone'], trustedTypes: 'spx' });
  await tab.open('/a');
  expect(await rowsOf(tab, 'Fragments')).toEqual(['<main#main>|', '#gone||is not in this page', '<aside#side>|']);
  const outlines = async () => [await outlineOf(tab, '#main'), await outlineOf(tab, '#side')];
  expect(await outlines()).toEqual(['dashed', 'dashed']);
  expect(await outlineOf(tab, '#menu')).toBe('none');

  const toggle = () =>
    tab.run(() => document.querySelector('spx-devtools').shadowRoot.querySelector('summary').click());
  await toggle();
  await expect.poll(outlines).toEqual(['none', 'none']);
  await tab.reload();
  expect(await outlines()).toEqual(['none', 'none']);
  await toggle();
  await expect.poll(outlines).toEqual(['dashed', 'dashed']);
  await tab.run(() => spx.disconnect());
  expect(await outlines()).toEqual(['none', 'none']);
  expect(await tab.text('spx-devtools')).toBeNull();
  expect(tab.warnings).toEqual([]);
});

test('lists each fragment once, and only what a link changes', async ({ site, tab }) => {
  const after = `<p id="both" spx-fragment></p><p id="off" spx-fragment="false"></p><p class="nameless" spx-fragment></p>
    <p spx-fragment="cart"></p>`;
  start(site, { '/a': layout({ after }) }, { fragments: ['both'] });
  await tab.open('/a');
  expect(await rowsOf(tab, 'Fragments')).toEqual(['<p#both>|', '<p>|']);
  expect([await outlineOf(tab, '#off'), await outlineOf(tab, '.nameless')]).toEqual(['none', 'none']);
});

test('lists the cache, and the last visits with their timing and why one handed over', async ({ site, tab }) => {
  start(site, {
    '/a': layout({ menu }),
    '/b': { delay: 60, body: layout({ menu }) },
    '/bare': '<!doctype html><meta charset="utf-8"><title>Bare</title>No fragment',
  });
  await tab.open('/a');
  await tab.click('#b');
  expect(await rowsOf(tab, 'Cache')).toContainEqual(expect.stringMatching(/^\/b\|0\.\d KB$/));
  const [, total, network] = /^\/b\|(\d+) ms\|visit · rendered · 200 · network (\d+) ms$/.exec(
    await rowsOf(tab, 'Visits'),
  );
  expect(Number(network)).toBeGreaterThanOrEqual(50);
  expect(Number(total)).toBeGreaterThanOrEqual(Number(network));

  await tab.back();
  await tab.forward();
  await tab.click('#bare');
  expect(tab.fullLoads).toBe(1);
  expect(await rowsOf(tab, 'Visits')).toEqual([
    expect.stringMatching(/^\/bare\|.*handed-over.*"#main" is missing/),
    expect.stringMatching(/^\/b\|.*popstate · rendered · 200 · from cache$/),
    expect.stringMatching(/^\/a\|.*popstate · rendered/),
  ]);
});

test('follows the state of live components, and outlasts a swap of the whole body', async ({ site, tab }) => {
  start(site, { '/a': layout({ menu, main: counter }), '/b': layout() }, { fragments: ['body'] });
  await tab.open('/a');
  expect(await rowsOf(tab, 'Components')).toEqual(['counter|tally|{"clicks":5}']);
  await tab.click('#add');
  await expect.poll(() => rowsOf(tab, 'Components')).toEqual(['counter|tally|{"clicks":6}']);
  await tab.click('#b');
  expect(await rowsOf(tab, 'Components')).toEqual([]);
  expect(tab).toHaveStayed();
});

test('names the mistakes in the directives of the page that is shown', async ({ site, tab }) => {
  const main = `<a id="typo" href="/b" spx-traget="main">x</a> <a id="value" href="/b" spx-history="<b>no</b>">x</a>
    <p spx-component="counter"><button id="method" spx@click="counter.subtract">x</button></p>
    <a href="/b" spx-history=" Replace " spx-data:id="1" spx-mine>x</a><p spx-ignore><i spx-nonsense></i></p>`;
  const corrected = layout({ main: '<a id="typo" href="/b" spx-target="main">x</a>' });
  start(site, { '/a': layout({ menu, main }), '/b': corrected }, { logLevel: 0 });
  await tab.open('/a');
  await expect
    .poll(async () => (await rowsOf(tab, 'Mistakes')).sort())
    .toEqual([
      '<a#typo>||spx-traget is no directive. Did you mean spx-target?',
      '<a#value>||spx-history="<b>no</b>" must be one of: push, replace, false',
      expect.stringMatching(/^<button#method>.*"subtract"/),
    ]);
  await tab.click('#b');
  expect(await rowsOf(tab, 'Mistakes')).toEqual([]);
});

test('a mistake stays listed while the state of its element changes', async ({ site, tab }) => {
  start(site, { '/a': layout({ main: counter.replace('id="tally"', '$& spx-mout="idle"') }) }, { logLevel: 0 });
  await tab.open('/a');
  await tab.click('#add');
  await expect.poll(() => rowsOf(tab, 'Components')).toEqual(['counter|tally|{"clicks":6}']);
  expect(await rowsOf(tab, 'Mistakes')).toEqual(['<p#tally>||spx-mout is no directive. Did you mean spx-mount?']);
});

test('a missing class is listed once on each page that asks for it', async ({ site, tab }) => {
  const page = (id) =>
    layout({ menu, main: `<p id="${id}" spx-component="absent"></p><i spx-component="absent"></i>` });
  start(site, { '/a': page('first'), '/b': page('second') }, { logLevel: 0 });
  await tab.open('/a');
  await expect.poll(() => rowsOf(tab, 'Mistakes')).toEqual([expect.stringMatching(/^<p#first>.*no class/)]);
  await tab.click('#b');
  await expect.poll(() => rowsOf(tab, 'Mistakes')).toEqual([expect.stringMatching(/no class for "absent"/)]);
});

test('a missing class is no mistake once it is registered', async ({ site, tab }) => {
  start(site, { '/a': layout({ main: '<p spx-component="late-one"></p>' }) }, { logLevel: 0 });
  await tab.open('/a');
  await expect.poll(() => rowsOf(tab, 'Mistakes')).toEqual([expect.stringMatching(/no class for "late-one"/)]);
  await tab.run(() => spx.register({ LateOne: class extends spx.Component {} }));
  await expect.poll(() => rowsOf(tab, 'Mistakes')).toEqual([]);
});

test('knows each directive that editors complete', async ({ site, tab }) => {
  const { globalAttributes, tags = [] } = JSON.parse(readFileSync(new URL('../../../html-data.json', import.meta.url)));
  const names = [...globalAttributes, ...tags.flatMap((tag) => tag.attributes)].map(({ name }) =>
    name.replace(/:$/, ':a'),
  );
  const main = [...names, 'spx-nonsense'].map((name) => `<i ${name}></i>`).join('');
  start(site, { '/a': layout({ main }) }, { logLevel: 0 });
  await tab.open('/a');
  const unknown = (await rowsOf(tab, 'Mistakes')).filter((row) => row.includes('is no directive'));
  expect(unknown).toEqual([expect.stringContaining('spx-nonsense')]);
});
