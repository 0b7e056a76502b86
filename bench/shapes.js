// How the time of an update and of a visit grows on awkward pages: node bench/shapes.js [--only TEXT] [--rounds 5]
// It fails where ten times the size costs more than twelve times the time.
import { parseArgs } from 'node:util';
import { launch } from '../tests/support/engines/chromium.js';
import { bundle } from './contenders.js';
import { onSite } from './measure.js';

const MOST = 12;
const { values: options } = parseArgs({
  options: { only: { type: 'string', default: '' }, rounds: { type: 'string', default: '5' } },
});

const repeat = (count, render) => Array.from({ length: count }, (_, i) => render(i)).join('');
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

const BOOT = bundle(`import spx from './src/index.ts';
  spx({ fragments: ['main'], cache: false, hover: false });
  window.ways = { update: () => spx.reload(), visit: (version) => spx.visit('/?' + version) };`);

// The content is hidden, as the browser's layout is not what is measured.
const pageOf = (content, version) => `<!doctype html><title>Shapes</title><script type="module" src="/boot.js"></script>
  <main id="main" hidden title="${version}">${content}</main>`;

async function timeWay([way, version]) {
  const start = performance.now();
  await window.ways[way](version);
  const time = performance.now() - start;
  if (document.querySelector('main').title !== `${version}`) throw new Error('The page did not change.');
  return time;
}

/** The median time, after one round to warm up. */
function measure(browser, render, size, way) {
  return onSite(browser, BOOT, {}, async (page, site) => {
    const samples = [];
    for (let version = 0; version < Number(options.rounds) + 2; version++) {
      site.serve({ '/': pageOf(render(size, version), version) });
      if (version) samples.push(await page.evaluate(timeWay, [way, version]));
      else await page.goto(site.origin);
    }
    const counted = samples.slice(1).sort((a, b) => a - b);
    return counted[counted.length >> 1];
  });
}

const browser = await launch();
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
