import { advanceClock, installClock } from '../../support/clock.js';
import { serveCase } from '../../support/case.js';
import { expect, test } from '../../support/index.js';

serveCase(import.meta.dirname);

test.beforeEach(({ tab }) => tab.open('/'));

test('a hover fetches the page, and the click uses that copy', async ({ site, tab }) => {
  await tab.hover('#orders');
  await expect.poll(() => site.hits('/orders/').map(({ headers }) => headers.purpose)).toEqual(['prefetch']);
  expect(await tab.view()).toMatchObject({ url: '/', title: 'Account' });
  await tab.click('#orders');
  expect(await tab.view()).toMatchObject({ url: '/orders/', text: 'Orders None yet' });
  expect(site.hits('/orders/')).toHaveLength(1);
  expect(tab).toHaveStayed();
});

test('a link that logs out is not fetched ahead', async ({ site, tab }) => {
  await installClock(tab);
  await tab.hover('#logout');
  await advanceClock(tab, 100);
  await tab.settle();
  expect(site.hits('/logout/')).toEqual([]);
});
