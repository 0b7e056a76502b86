// Pushed messages, beside Turbo Streams: npm run bench:streams -- [--rounds 3] [--write]
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { launch } from '../tests/support/engines/chromium.js';
import { event, eventStream } from '../tests/support/push.js';
import { Site } from '../tests/support/site.js';
import { bundle, laterRoutes } from './contenders.js';
import { median, table, writeSection } from './report.js';

const OURS = 'spx-runtime';
const ROWS = 2000;
const { values: options } = parseArgs({
  options: { rounds: { type: 'string', default: '3' }, write: { type: 'boolean' } },
});

const boots = {
  [OURS]: bundle(`import spx from './dist/spx.min.js'; import streams from './dist/streams.min.js';
    spx({ plugins: [streams()] });`),
  'Turbo, morph': bundle(`import '@hotwired/turbo';`),
};

const row = (id, n) =>
  `<tr id="${id}"><td><a href="/${id}">Item ${id}</a></td><td class="${n % 2 ? 'up' : 'down'}">${n}</td>` +
  `<td>In stock</td><td><button>Order</button></td></tr>`;
const action = (name, target, content = '') =>
  `<turbo-stream action="${name}" method="morph" target="${target}"><template>${content}</template></turbo-stream>`;
const range = (count) => Array.from({ length: count }, (_, i) => i);

/** Each makes message number `n` for a table of so many rows. Both contenders get the same bytes. */
const workloads = {
  'Rows replaced': (n, rows) => action('replace', `r${(n * 7) % rows}`, row(`r${(n * 7) % rows}`, n + 1)),
  'Rows added and removed': (n) => (n % 2 ? action('remove', `n${n - 1}`) : action('append', 'rows', row(`n${n}`, n))),
};

/** Opens a table that listens to a stream. `send` resolves to the time until the frame after its last message. */
async function onTable(name, rows, work, { isHidden = false } = {}) {
  const site = await Site.start();
  const stream = eventStream(site);
  const body = range(rows).map((i) => row(`r${i}`, 0));
  site.boot(false).serve({
    '/': `<!doctype html><script type="module" src="/boot.js"></script><b id="done"></b>
      <turbo-stream-source src="/events"></turbo-stream-source>
      <table ${isHidden ? 'hidden' : ''}><tbody id="rows">${body.join('')}</tbody></table>`,
    '/boot.js': boots[name],
    ...laterRoutes(),
    '/events': stream.route,
  });
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  const problems = [];
  page.on('console', (line) => line.type() === 'warning' && problems.push(line.text()));
  page.on('pageerror', (error) => problems.push(error.message));
  let turn = 0;
  const send = async (messages) => {
    const mark = `${++turn}`;
    const text = [...messages, action('update', 'done', mark)].map((html) => event(html)).join('');
    await page.evaluate(awaitMark, mark);
    const start = performance.now();
    stream.write(text);
    await page.evaluate(() => window.marked);
    if (problems.length) throw new Error(`${name}: ${problems[0]}`);
    return performance.now() - start;
  };
  try {
    await page.goto(site.url('/'));
    await stream.expectClients(1);
    await send([]);
    return await work(send, page);
  } finally {
    await page.close();
    site.close();
  }
}

function awaitMark(mark) {
  const done = document.querySelector('#done');
  window.marked = new Promise((resolve) => {
    const observer = new MutationObserver(() => {
      if (done.textContent !== mark) return;
      observer.disconnect();
      requestAnimationFrame(() => setTimeout(resolve));
    });
    observer.observe(done, { subtree: true, childList: true, characterData: true });
  });
}

async function burst() {
  const results = {};
  for (const [label, create] of Object.entries(workloads)) {
    const messages = range(1000).map((n) => create(n, ROWS));
    const samples = Object.fromEntries(Object.keys(boots).map((name) => [name, []]));
    const tables = new Set();
    const sample = async (send, page) => {
      const ms = await send(messages);
      tables.add(await page.evaluate(() => document.querySelector('#rows').innerHTML));
      return ms;
    };
    for (let round = 0; round < Number(options.rounds); round++) {
      for (const name of Object.keys(boots)) samples[name].push(await onTable(name, ROWS, sample));
    }
    if (tables.size !== 1) throw new Error(`${label}: the contenders ended with different tables.`);
    results[label] = Object.fromEntries(Object.entries(samples).map(([name, each]) => [name, median(each)]));
  }
  return table('1,000 messages to 2,000 rows, ms', results);
}

/** The time in scripts for a message that has a frame to itself. The table is hidden, as layout is the browser's cost. */
async function growth() {
  const results = {};
  for (const [label, create] of Object.entries(workloads)) {
    const cost = (rows) => {
      const measure = async (send, page) => {
        const devtools = await page.context().newCDPSession(page);
        await devtools.send('Performance.enable', { timeDomain: 'threadTicks' });
        const scriptMs = async () => {
          const { metrics } = await devtools.send('Performance.getMetrics');
          return 1000 * metrics.find(({ name }) => name === 'ScriptDuration').value;
        };
        await send(range(200).map((n) => create(n, rows)));
        const before = await scriptMs();
        for (const n of range(60)) await send([create(200 + n, rows)]);
        return ((await scriptMs()) - before) / 60;
      };
      return onTable(OURS, rows, measure, { isHidden: true });
    };
    const [few, many] = [await cost(200), await cost(20_000)];
    results[label] = { '200 rows': few, '20,000 rows': many, Ratio: many / few };
  }
  return table('One frame with a message, ms', results, (value) => value.toFixed(2));
}

async function heap() {
  const [replaced, churned] = Object.values(workloads);
  const measure = async (send, page) => {
    const devtools = await page.context().newCDPSession(page);
    const [megabytes, nodes] = [{}, {}];
    for (let sent = 0; sent < 100_000;) {
      await send(range(10_000).map((i) => (i % 4 < 2 ? churned : replaced)(sent + i, ROWS)));
      sent += 10_000;
      if (![10_000, 50_000, 100_000].includes(sent)) continue;
      // What the first pass frees in the script's heap lets the next free the DOM's.
      for (let pass = 0; pass < 3; pass++) await devtools.send('HeapProfiler.collectGarbage');
      const { usedSize, embedderHeapUsedSize } = await devtools.send('Runtime.getHeapUsage');
      megabytes[sent.toLocaleString('en')] = ((usedSize + embedderHeapUsedSize) / 1e6).toFixed(1);
      nodes[sent.toLocaleString('en')] = (await devtools.send('Memory.getDOMCounters')).nodes;
    }
    return table('After so many messages', { 'Heap, MB': megabytes, 'DOM nodes': nodes }, String);
  };
  return onTable(OURS, ROWS, measure, { isHidden: true });
}

const { browser, version } = await launch();
const sections = [];
for (const measure of [burst, growth, heap]) {
  sections.push(await measure());
  console.log(`${sections.at(-1)}\n`);
}
await browser.close();
sections.push(`Measured in Chromium ${version} on ${cpus().length} cores (${cpus()[0].model.trim()}).`);
if (options.write) await writeSection('streams', sections.join('\n\n'));
