// Samples beside what the browser does without a library. Playwright turns prerendering off, so Puppeteer drives these.
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import puppeteer from 'puppeteer-core';
import { findChromium } from '../scripts/programs.js';
import { Site } from '../tests/support/site.js';
import { laterFiles } from './contenders.js';
import { HOVER_MS, LATENCY_MS, PRESS_MS, REST_MS } from './measure.js';
import { style } from './pages.js';

const LINGER_MS = 900;
/** How long after its first half a streamed page sends the second. */
const SECOND_HALF_MS = 500;
/** Chromium keeps six pages for Back. */
const PAGES = 6;
const SLOW_CPU = 4;
const SLOW_NETWORK = { download: 200_000, upload: 90_000, latency: 150 };
const CACHED = { 'cache-control': 'max-age=3600' };

const FLAGS = [
  '--disable-component-update',
  // Without a mouse, swup does not prefetch on hover.
  '--blink-settings=primaryHoverType=2,availableHoverTypes=2,primaryPointerType=4,availablePointerTypes=4',
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

/** `sign` is what must show for the clock to stop. `since` is what starts it. */
export const jobs = {
  'Hover for 250 ms': { act: clickThrough(HOVER_MS), since: 'click', sign: 'page' },
  'Hover for 900 ms': { act: clickThrough(LINGER_MS), since: 'click', sign: 'page' },
  'Main picture': { act: clickThrough(HOVER_MS), since: 'click', sign: 'picture', hasPicture: true },
  'Streamed page, no hover': {
    act: clickThrough(0, REST_MS + SECOND_HALF_MS),
    since: 'click',
    sign: 'page',
    isStreamed: true,
  },
  Back: { act: goBackThrough, since: 'back', sign: 'page' },
};

export const start = { act: loadOnSlowPhone, since: 'load', sign: 'component', isCompressed: true };

/** Runs in each document, and keeps a log in `localStorage`, which outlives documents and their swapping. */
function keepLog() {
  const note = (what, time) => localStorage.setItem(`${performance.timeOrigin + time} ${what}`, '');
  const page = () => !document.prerendering && document.querySelector('[data-page]')?.dataset.page;
  const signs = {
    page,
    picture: () => document.querySelector('.picture')?.naturalWidth && page(),
    component: () => document.querySelector('.tile output')?.textContent && page(),
  };
  let shown = {};
  note('load', 0);
  addEventListener('click', ({ timeStamp }) => note('click', timeStamp), true);
  addEventListener('keydown', ({ timeStamp }) => {
    note('back', timeStamp);
    history.back();
  });
  addEventListener('pageshow', ({ persisted }) => persisted && (shown = {}));
  const onFrame = () => {
    for (const [sign, read] of Object.entries(signs)) {
      const isNew = read() && read() !== shown[sign];
      shown[sign] = read();
      if (isNew) void scheduler.postTask(() => note(sign, performance.now()), { priority: 'user-blocking' });
    }
    requestAnimationFrame(onFrame);
  };
  requestAnimationFrame(onFrame);
}

function clickThrough(aimMs, restMs = REST_MS) {
  return async (page, urls) => {
    await page.goto(urls[0]);
    for (let left = urls.length - 1; left; left--) {
      await sleep(restMs);
      await page.mouse.move(30, 30);
      await sleep(aimMs);
      // A prerendered page takes the place of the one that was to confirm these.
      await page.mouse.click(30, 30, { delay: PRESS_MS }).catch(() => {});
      await page.mouse.move(1275, 795).catch(() => {});
    }
    await sleep(REST_MS + SECOND_HALF_MS);
  };
}

async function goBackThrough(page, urls) {
  await clickThrough(HOVER_MS)(page, urls);
  for (let left = urls.length - 1; left; left--) {
    await page.keyboard.press('b').catch(() => {});
    await sleep(REST_MS * 1.5);
  }
}

async function loadOnSlowPhone(page, urls) {
  await page.setCacheEnabled(false);
  await page.emulateCPUThrottling(SLOW_CPU);
  await page.emulateNetworkConditions(SLOW_NETWORK);
  for (const url of urls.slice(1)) {
    await page.goto('about:blank');
    await page.goto(url);
    await sleep(REST_MS);
  }
}

function routeFor(html, path, { hasPicture, isStreamed, isCompressed }, head) {
  const picture = hasPicture ? `<img class="picture" src="${path}.svg" width="640" height="160" alt="A shelf">` : '';
  const body = html
    .replace('</head>', `<script>(${keepLog})()</script>${head}</head>`)
    .replace('<h1>', `${picture}<h1>`);
  if (!isStreamed) return { delay: LATENCY_MS, ...replyWith(body, isCompressed) };
  return async (_, response) => {
    const middle = Math.floor(body.length / 2);
    await sleep(LATENCY_MS);
    response.writeHead(200, { 'content-type': 'text/html; charset=utf-8' }).write(body.slice(0, middle));
    await sleep(SECOND_HALF_MS);
    response.end(body.slice(middle));
  };
}

function replyWith(body, isCompressed, headers = {}) {
  return isCompressed
    ? { body: gzipSync(body), headers: { ...headers, 'content-encoding': 'gzip' } }
    : { body, headers };
}

/** The time from each start in the log to the first sign after it. */
function samplesIn(keys, { since, sign }) {
  const log = keys.map((key) => key.split(' ')).map(([time, what]) => ({ time: Number(time), what }));
  const inOrder = log.filter(({ what }) => what === since || what === sign).sort((a, b) => a.time - b.time);
  return inOrder.flatMap((entry, i) => {
    if (entry.what !== since) return [];
    if (inOrder[i + 1]?.what !== sign) throw new Error(`No ${sign} showed after a ${since}.`);
    return inOrder[i + 1].time - entry.time;
  });
}

/** One tour in a new browser. `boot` is the page's script, and `head` more markup for its head. */
export async function timeJob(job, tour, { boot = '', head = '' }) {
  const paths = tour.paths.slice(0, PAGES);
  const site = (await Site.start()).boot(false).serve({
    ...Object.fromEntries(paths.map((path) => [path, routeFor(tour.pages[path], path, job, head)])),
    '/boot.js': replyWith(boot, job.isCompressed, CACHED),
    ...Object.fromEntries(laterFiles().map(([path, code]) => [path, replyWith(code, job.isCompressed, CACHED)])),
    '/style.css': replyWith(style, job.isCompressed, CACHED),
    '/log': '',
    '*': {
      delay: LATENCY_MS,
      headers: CACHED,
      body: '<svg xmlns="http://www.w3.org/2000/svg" width="640" height="160"/>',
    },
  });
  const defaultViewport = { width: 1280, height: 800 };
  const browser = await puppeteer.launch({ executablePath: findChromium(), args: FLAGS, defaultViewport });
  try {
    await job.act(
      await browser.newPage(),
      paths.map((path) => site.url(path)),
    );
    const reader = await browser.newPage();
    await reader.goto(site.url('/log'));
    return samplesIn(await reader.evaluate(() => Object.keys(localStorage)), job);
  } finally {
    await browser.close();
    site.close();
  }
}
