import { expect, gate, layout, test } from '../../../support/index.js';

const page = (text) => layout({ menu: '<a id="away" href="/away">Away</a>', main: `<b id="n">${text}</b>` });
const hydrate = (tab, ...urls) =>
  tab.evaluate((list) => {
    window.calls = [...(window.calls ?? []), ...list.map((url) => window.spx.hydrate(url, '#n'))];
  }, urls);
const outcomes = (tab) => tab.run(async () => (await Promise.all(window.calls)).map(({ outcome }) => outcome));

test('updates of one address become one, which follows the one under way', async ({ site, tab }) => {
  const [first, second] = [gate(), gate()];
  site.serve({
    '/a': page(0),
    '/n': [
      { gate: first, body: page(1) },
      { gate: second, body: page(2) },
    ],
  });
  await tab.open('/a');
  await hydrate(tab, '/n', '/n', '/n', '/n');
  first.open();
  await second.reached;
  expect(await tab.text('#n')).toBe('1');
  second.open();
  expect(await outcomes(tab)).toEqual(Array(4).fill('rendered'));
  expect([await tab.text('#n'), site.hits('/n').length]).toEqual(['2', 2]);
});

test('another address replaces an update twice, and then only the newest waits', async ({ site, tab }) => {
  site.serve({ '/a': page(0), '/n': ({ url }) => page(url.at(-1)) });
  await tab.open('/a');
  await hydrate(tab, ...[1, 2, 3, 4, 5].map((n) => `/n?${n}`));
  expect(await outcomes(tab)).toEqual(['aborted', 'aborted', 'rendered', 'rendered', 'rendered']);
  expect([await tab.text('#n'), site.log.includes('GET /n?4')]).toEqual(['5', false]);
});

test('an update that waits follows a failure, but not to another page', async ({ site, tab }) => {
  const hold = gate();
  site.serve({
    '/a': page(0),
    '/away': page('away'),
    '/n': [{ status: 500, body: '' }, page(1), { gate: hold, body: page(2) }],
  });
  await tab.open('/a');
  await hydrate(tab, '/n', '/n');
  expect(await outcomes(tab)).toEqual(['failed', 'rendered']);
  await hydrate(tab, '/n', '/n');
  await hold.reached;
  await tab.click('#away');
  expect((await outcomes(tab)).slice(2)).toEqual(['aborted', 'aborted']);
  expect([await tab.text('#n'), site.hits('/n').length]).toEqual(['away', 3]);
});
