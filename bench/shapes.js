// How the time of an update and of a visit grows on awkward pages: node bench/shapes.js [--only TEXT] [--rounds 5]
// It fails where ten times the size costs more than twelve times the time.
import { parseArgs } from 'node:util';
import { chromium } from 'playwright-core';
import { launchOptions } from '../tests/support/engines/chromium.js';
import { bundle } from './contenders.js';
import { onSite } from './measure.js';
import { repeat } from './pages.js';

const MOST = 12;
const { values: options } = parseArgs({
  options: { only: { type: 'string', default: '' }, rounds: { type: 'string', default: '5' } },
});

const field = (i, version) => `<input name="f${i}" value="${version}">`;

/** Each has its smaller size, and its markup for a size and a version. */
const SHAPES = {
  'Forms that share an id': [
    500,
    (size, version) => `<form id="sheet">${repeat(size, (i) => `<p>${field(i, version)}</p>`)}</form>`,
  ],
  'A form whose fields all give way': [
    500,
    (size, version) => `<form id="sheet">${repeat(size, (i) => field(`${i}-${version}`, ''))}</form>`,
  ],
  'Misnested forms': [
    100,
    (size, version) => `<table>${repeat(size, (i) => `<form><tr><td>${field(i, version)}</td></tr></form>`)}</table>`,
  ],
  'Siblings of two tags': [
    500,
    (size, version) => ['dt', 'dd'].map((tag) => repeat(size, (i) => `<${tag}>${i} ${version}</${tag}>`)).join(''),
  ],
  'Levels of nesting': [
    50,
    (size, version) => repeat(size, (i) => `<div>${repeat(10, (j) => `<p>${i} ${j}</p>`)}`) + version,
  ],
  'Levels of nesting with ids': [
    50,
    (size, version) => repeat(size, (i) => `<div id="d${i}">${repeat(10, (j) => `<p>${i} ${j}</p>`)}`) + version,
  ],
  'Preserved elements': [
    500,
    (size, version) => repeat(size, (i) => `<p id="p${i}" spx-morph="preserve">${version}</p><hr title="${version}">`),
  ],
};

const BOOT = bundle(`import spx from './dist/spx.min.js';
  spx({ fragments: ['main'], cache: false, hover: false });
  window.ways = { update: () => spx.reload(), visit: (version) => spx.visit('/?' + version) };`);

// The content is hidden, as the browser's layout is not what is measured.
const pageOf = (content, version) => `<!doctype html><title>Shapes</title><script type="module" src="/boot.js"></script>
  <main id="main" hidden title="${version}">${content}</main>`;

async function show([way, version]) {
  await window.ways[way](version);
  if (document.querySelector('main').title !== `${version}`) throw new Error('The page did not change.');
}

/** The median of the page's processor time, which a busy machine hardly stretches. The first round warms up. */
function measure(browser, render, size, way) {
  return onSite(browser, BOOT, { '/': pageOf(render(size, 0), 0) }, async (page, site) => {
    await page.goto(site.origin);
    const devtools = await page.context().newCDPSession(page);
    await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
    const used = async () => {
      const { metrics } = await devtools.send('Performance.getMetrics');
      return metrics.find(({ name }) => name === 'TaskDuration').value * 1000;
    };
    const samples = [];
    for (let version = 1; version <= Number(options.rounds) + 1; version++) {
      site.serve({ '/': pageOf(render(size, version), version) });
      const before = await used();
      await page.evaluate(show, [way, version]);
      samples.push((await used()) - before);
    }
    const counted = samples.slice(1).sort((a, b) => a - b);
    return counted[counted.length >> 1];
  });
}

const browser = await chromium.launch(launchOptions);
const rows = {};
for (const [name, [size, render]] of Object.entries(SHAPES).filter(([each]) => each.includes(options.only))) {
  for (const way of ['update', 'visit']) {
    const small = await measure(browser, render, size, way);
    const large = await measure(browser, render, size * 10, way);
    const ratio = Number((large / small).toFixed(1));
    rows[`${name}, ${way}`] = { size, ms: Math.round(small), 'ms at ten times': Math.round(large), ratio };
    if (ratio > MOST) process.exitCode = 1;
  }
}
await browser.close();
console.table(rows);
