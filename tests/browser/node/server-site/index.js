import { test as base } from '../../../support/index.js';

export { expect } from '../../../support/index.js';
export { startSite } from './apps.js';

/** `own(starting)` waits for a server and closes it after the test. */
export const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads the pattern.
  own: async ({}, use) => {
    const servers = [];
    await use(async (starting) => servers[servers.push(await starting) - 1]);
    for (const server of servers.reverse()) await server.close();
  },
});

/** Waits for the heading, and tells what is on show. */
export async function shown(tab, heading) {
  await tab.until((text) => document.querySelector('h1')?.textContent === text, heading);
  await tab.settle();
  return tab.evaluate(() => ({
    path: location.pathname,
    title: document.title,
    whole: !!document.querySelector('#menu'),
  }));
}
