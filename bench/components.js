// Components beside Stimulus and Alpine, after a build: node bench/components.js [--rounds 5]
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { launch } from '../tests/support/engines/chromium.js';
import { bundle, mounters } from './contenders.js';
import { onSite, REST_MS, timeMounts } from './measure.js';
import { repeat, shell } from './pages.js';
import { median, table } from './report.js';

const OURS = 'spx-runtime';
const SIZE = 2000;
const { values: options } = parseArgs({ options: { rounds: { type: 'string', default: '5' } } });

// Each has `start` and `change`. All that they do is done in microtasks, which the clock waits for.
const BINDERS = {
  [OURS]: {
    script: `import spx from './dist/spx.min.js';
      const Row = spx.Component({ name: 'row', state: { count: 0, open: false } });
      const List = spx.Component({ name: 'list', state: { count: 0 } });
      window.start = () => spx({ fragments: ['nav', 'content'], components: [Row, List] });
      window.change = () => spx.component('list').state.count++;`,
    row: (n) => `<div spx-component="row" spx-row:count="${n}"><b spx-bind="row.count"></b>
      <p spx-bind:hidden="!row.open">More</p><i spx-class:closed="!row.open">Open</i></div>`,
    list: `<div spx-component="list">${repeat(SIZE, () => '<b spx-bind="list.count"></b> ')}</div>`,
  },
  Alpine: {
    script: `import Alpine from 'alpinejs';
      Alpine.data('row', (count) => ({ count, open: false }));
      window.start = () => Alpine.start();
      window.change = () => Alpine.$data(document.querySelector('[x-data]')).count++;`,
    // An expression of its own for each row would have Alpine compile each one.
    row: (n) => `<div x-data="row(+$el.dataset.count)" data-count="${n}"><b x-text="count"></b>
      <p :hidden="!open">More</p><i :class="{ closed: !open }">Open</i></div>`,
    list: `<div x-data="{ count: 0 }">${repeat(SIZE, () => '<b x-text="count"></b> ')}</div>`,
  },
};

/** Runs in the page. Gives the time until the microtasks have run, and what the page shows by then. */
async function timeCall(name) {
  const start = performance.now();
  window[name]();
  // Waiting for a task could let a frame in, whose layout is the same for both.
  for (let turn = 0; turn < 100; turn++) await null;
  const ms = performance.now() - start;
  const count = (selector) => document.querySelectorAll(selector).length;
  return { ms, last: [...document.querySelectorAll('b')].at(-1).textContent, marked: count('[hidden],.closed') };
}

function check({ ms, ...shown }, last, marked) {
  if (shown.last === String(last) && shown.marked === marked) return ms;
  throw new Error(`The page shows ${JSON.stringify(shown)}, and not ${last} and ${marked}.`);
}

function timeBoundMounts({ script, row }) {
  return onSite(browser, bundle(script), { '/': shell(repeat(SIZE, row)) }, async (page, site) => {
    const samples = [];
    while (samples.length < 4) {
      await page.goto(site.origin);
      await sleep(REST_MS);
      samples.push(check(await page.evaluate(timeCall, 'start'), SIZE - 1, 2 * SIZE));
    }
    return samples;
  });
}

function timeChanges({ script, list }) {
  return onSite(browser, bundle(script), { '/': shell(list) }, async (page, site) => {
    const samples = [];
    await page.goto(site.origin);
    await page.evaluate(timeCall, 'start');
    while (samples.length < 8) {
      await sleep(REST_MS / 2);
      samples.push(check(await page.evaluate(timeCall, 'change'), samples.length + 1, 0));
    }
    return samples;
  });
}

const JOBS = {
  'Mount 2,000 components': [mounters, 0.4, (script) => timeMounts(browser, bundle(script), SIZE)],
  'Mount 2,000 with three bindings each': [BINDERS, 0.5, timeBoundMounts],
  'One change to 2,000 bindings': [BINDERS, 0.5, timeChanges],
};

const { browser } = await launch();
const rows = {};
for (const [job, [contenders, target, sample]] of Object.entries(JOBS)) {
  const peer = Object.keys(contenders).find((name) => name !== OURS);
  const samples = { [OURS]: [], [peer]: [] };
  // They take turns, so that a noisy moment does not hit one alone.
  for (let round = 0; round < Number(options.rounds); round++) {
    for (const name of [OURS, peer]) samples[name].push(...(await sample(contenders[name])));
  }
  const [ours, theirs] = [median(samples[OURS]), median(samples[peer])];
  rows[job] = {
    Beside: peer,
    [`${OURS}, ms`]: ours.toFixed(1),
    'Peer, ms': theirs.toFixed(1),
    Ratio: (ours / theirs).toFixed(2),
    Target: target,
  };
}
await browser.close();
console.log(table('Components', rows, String));
