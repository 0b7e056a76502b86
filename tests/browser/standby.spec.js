/* global spx */
import { expect, layout, test } from '../support/index.js';

const it = test.extend({
  /** Visits these paths in turn. Each parse of a page adds its title to `window.parsed`. */
  walk: ({ site, tab }, use) =>
    use(async (paths, filler = () => '') => {
      site.serve({
        '*': ({ path }) => layout({ title: path, main: `${path}<p spx-temporary>Saved</p>${filler(path)}` }),
      });
      await tab.open('/start');
      await tab.evaluate(() => {
        const { parseFromString } = DOMParser.prototype;
        window.parsed = [];
        DOMParser.prototype.parseFromString = function (...args) {
          const result = parseFromString.apply(this, args);
          window.parsed.push(result.title);
          return result;
        };
      });
      for (const path of paths) {
        await tab.run((address) => spx.visit(address), path);
        await tab.run(idle);
      }
    }),
});

async function idle() {
  for (let turn = 0; turn < 4; turn++) await new Promise((resolve) => requestIdleCallback(resolve));
}

/** Moves through history. Returns the pages that were parsed before the next one showed. */
function parsedOnGoing(delta) {
  window.parsed.length = 0;
  history.go(delta);
  return new Promise((resolve) => addEventListener('spx:after-swap', () => resolve([...window.parsed])));
}

it('Back and Forward find their pages parsed @chromium', async ({ walk, tab }) => {
  await walk(['/a', '/b', '/c', '/d']);
  expect(await tab.run(parsedOnGoing, -2)).toEqual([]);
  expect((await tab.view()).text).toBe('/b');
  await tab.run(idle);
  expect(await tab.run(parsedOnGoing, 1)).toEqual([]);
  expect((await tab.view()).text).toBe('/c');
  await tab.run(idle);
  expect(await tab.run(parsedOnGoing, -3)).toEqual(['/start']);
});

it('a page past the budget is parsed when it is needed @chromium', async ({ walk, tab }) => {
  await walk(['/large', '/b'], (path) => (path === '/large' ? `<!--${'x'.repeat(1_000_000)}-->` : ''));
  expect(await tab.run(parsedOnGoing, -1)).toEqual(['/large']);
});

it('a page that leaves the cache is not shown from standby @chromium', async ({ walk, site, tab }) => {
  await walk(['/a', '/b']);
  site.serve({ '/a': layout({ title: 'New', main: 'New' }) });
  await tab.evaluate(() => spx.clear());
  await tab.back();
  expect((await tab.view()).text).toBe('New');
});
