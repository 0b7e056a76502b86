// One sample of each kind, in a fresh browser profile.
import { setTimeout as sleep } from 'node:timers/promises';
import { Site } from '../tests/support/site.js';
import { laterRoutes } from './contenders.js';
import { repeat, shell, style, tile } from './pages.js';

export const LATENCY_MS = 100;
export const HOVER_MS = 250;
export const PRESS_MS = 80;
export const REST_MS = 500;

export async function onSite(browser, boot, routes, work, root) {
  const site = await Site.start();
  site.boot(false).serve({
    '/boot.js': boot,
    ...laterRoutes(),
    '/style.css': { body: style, headers: { 'cache-control': 'max-age=3600' } },
    ...routes,
  });
  if (root) site.folder(root);
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  try {
    return await work(page, site);
  } finally {
    await page.close();
    site.close();
  }
}

/** Runs in each document. After every frame it notes the time since the last click, the page and its height. */
function recordFrames() {
  const clock = (time) => performance.timeOrigin + time;
  window.paints = [];
  addEventListener('click', ({ timeStamp }) => sessionStorage.setItem('click', clock(timeStamp)), true);
  const onFrame = () => {
    const path = document.querySelector('[data-page]')?.dataset.page;
    const height = document.documentElement.scrollHeight;
    const afterPaint = () =>
      window.paints.push({ path, height, ms: clock(performance.now()) - sessionStorage.getItem('click') });
    void scheduler.postTask(afterPaint, { priority: 'user-blocking' });
    requestAnimationFrame(onFrame);
  };
  requestAnimationFrame(onFrame);
}

/** For each click of the tour, the time to the first frame of the next page, and to the first at its full height. */
export function timeVisits(browser, boot, { paths, pages, root }, hovers) {
  const routes = Object.fromEntries(paths.map((path) => [path, { body: pages[path], delay: LATENCY_MS }]));
  const walk = async (page, site) => {
    await page.addInitScript(recordFrames);
    await page.goto(site.url(paths[0]));
    await sleep(REST_MS);
    const samples = [];
    for (const path of paths.slice(1)) {
      await page.mouse.move(30, 30);
      if (hovers) await sleep(HOVER_MS);
      await page.mouse.click(30, 30, { delay: PRESS_MS });
      // Left where it is, the pointer would hover over the next page's link.
      await page.mouse.move(1275, 795);
      await page.waitForFunction((at) => window.paints.filter((frame) => frame.path === at).length > 5, path, {
        polling: 100,
      });
      await sleep(REST_MS);
      const frames = await page.evaluate((at) => window.paints.splice(0).filter((frame) => frame.path === at), path);
      samples.push({
        first: frames[0].ms,
        complete: frames.find(({ height }) => height >= 0.98 * frames.at(-1).height).ms,
      });
    }
    return samples;
  };
  return onSite(browser, boot, routes, walk, root);
}

/** The time to fetch, morph and lay out each of several updates of a table. */
export function timeUpdates(browser, boot, renderRow, size) {
  const versions = Array.from(
    { length: 8 },
    (_, step) => `<table><tbody>${repeat(size, (i) => renderRow(i, step, size))}</tbody></table>`,
  );
  return onSite(browser, boot, {}, async (page, site) => {
    const samples = [];
    for (const [step, table] of versions.entries()) {
      site.serve({ '/': shell(table) });
      if (step) samples.push(await page.evaluate(timeUpdate));
      else await page.goto(site.origin);
      if ((await page.innerHTML('#content')) !== table) throw new Error('The update gave the wrong table.');
      await sleep(REST_MS / 2);
    }
    return samples;
  });
}

async function timeUpdate() {
  const start = performance.now();
  await window.run();
  document.body.getBoundingClientRect();
  return performance.now() - start;
}

/** The time from starting the library until every component has mounted. */
export function timeMounts(browser, boot, count) {
  return onSite(browser, boot, { '/': shell(repeat(count, tile)) }, async (page, site) => {
    const samples = [];
    while (samples.length < 4) {
      await page.goto(site.origin);
      await sleep(REST_MS);
      samples.push(await page.evaluate(timeMount, count));
    }
    return samples;
  });
}

function timeMount(count) {
  return new Promise((resolve) => {
    const start = performance.now();
    window.mounted = () => --count || resolve(performance.now() - start);
    window.run();
  });
}
