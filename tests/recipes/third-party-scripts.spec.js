import { expect, layout, test } from '../support/index.js';
import { codeUnder } from './support/recipe.js';

const code = (heading) => codeUnder('third-party-scripts', heading);
const menu = '<a id="b" href="/b">B</a> <a id="c" href="/c">C</a>';

test('a wrapped widget is created once, kept, and destroyed', async ({ site, tab, page }) => {
  const [element, component] = code('Wrap a widget');
  site.boot(`spx({ fragments: ['main'] }); ${component}`).serve({
    '/_test/map-library.js': `export function createMap(element) {
      element.append('Map');
      return { destroy: () => (window.destroyed = (window.destroyed ?? 0) + 1) };
    }`,
    '/a': layout({ menu, main: element }),
    '/b': layout({ menu, main: `<h1>B</h1>${element}` }),
    '/c': layout({ menu }),
  });
  await tab.open('/a');
  await expect(page.locator('#map')).toHaveText('Map');
  await tab.click('#b');
  await expect(page.locator('h1 + #map')).toHaveText('Map');
  await tab.click('#c');
  expect(await tab.evaluate(() => window.destroyed)).toBe(1);
  expect(tab).toHaveStayed();
});

test('an excluded script is skipped, and the others run', async ({ site, tab }) => {
  site.boot(code('Skip scripts that you cannot mark')[0]).serve({
    '/a': layout({ menu }),
    '/b': layout({ main: '<script src="/ads.example.js"></script><script src="/own.js"></script>' }),
    '/ads.example.js': 'document.title += " ads"',
    '/own.js': 'document.title += " own"',
  });
  await tab.open('/a');
  await tab.click('#b');
  expect(await tab.view()).toMatchObject({ title: 'Page own' });
  expect(tab).toHaveStayed();
});
