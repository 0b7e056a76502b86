// Bytes saved and time added per reply by the server entry: node bench/server.js [folder] [selector ...]
import { build } from 'esbuild';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';

const ROUNDS = 3;
const [folder = '/usr/share/doc/python3.11/html', ...given] = process.argv.slice(2);
const selectors = given.length ? given : ['div.body'];

function readPages() {
  const names = existsSync(folder) ? readdirSync(folder, { recursive: true }) : [];
  const pages = names.filter((name) => name.endsWith('.html')).map((name) => readFileSync(join(folder, name)));
  if (pages.length) return pages;
  console.error(`No HTML files in ${folder}. Name a folder, or install Debian's python3.11-doc.`);
  process.exit(1);
}

async function loadEntry() {
  const entry = fileURLToPath(new URL('../src/node/server/index.ts', import.meta.url));
  const { outputFiles } = await build({ entryPoints: [entry], bundle: true, format: 'esm', write: false });
  return import(`data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString('base64')}`);
}

async function reply(handler, page) {
  const headers = { 'X-SPX-Fragments': selectors.map(encodeURIComponent).join(',') };
  const request = new Request('http://localhost/', { headers });
  const start = performance.now();
  const body = await (await handler(request, page)).arrayBuffer();
  return { body: Buffer.from(body), time: performance.now() - start };
}

const sum = (values) => values.reduce((total, value) => total + value, 0);
const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.floor(share * (values.length - 1))];

const pages = readPages();
const plain = (request, page) => new Response(page, { headers: { 'Content-Type': 'text/html' } });
const { cutPage, withFragments } = await loadEntry();
const cutting = withFragments(plain);

const rows = pages.map((page) => ({ page, part: page, times: [], cutTimes: [] }));
for (let round = 0; round < ROUNDS; round++) {
  for (const row of rows) {
    const [without, cut] = [await reply(plain, row.page), await reply(cutting, row.page)];
    row.part = cut.body;
    row.times.push(cut.time - without.time);
    const start = performance.now();
    cutPage(row.page, selectors);
    row.cutTimes.push(performance.now() - start);
  }
}

function reportBytes(label, sizeOf) {
  const [before, after] = ['page', 'part'].map((key) => sum(rows.map((row) => sizeOf(row[key]))) / rows.length);
  const typical = quantile(
    rows.map((row) => 1 - sizeOf(row.part) / sizeOf(row.page)),
    0.5,
  );
  const shares = `${(100 * (1 - after / before)).toFixed(0)}% of all, ${(100 * typical).toFixed(0)}% of the median page`;
  console.log(`${label}: ${(before - after).toFixed(0)} of ${before.toFixed(0)} per reply (${shares})`);
}

function per100KB(some) {
  const size = sum(some.map((row) => row.page.length));
  const rate = (key) => ((sum(some.map((row) => quantile(row[key], 0.5))) / size) * 1e5).toFixed(2);
  return `${rate('cutTimes')} ms to cut, ${rate('times')} ms with the middleware`;
}

const added = rows.map((row) => quantile(row.times, 0.5));
const cutCount = rows.filter((row) => row.part.length < row.page.length).length;

console.log(`${rows.length} pages, ${cutCount} cut down to ${selectors.join(', ')}`);
reportBytes('Bytes saved', (bytes) => bytes.length);
reportBytes('Bytes saved after gzip', (bytes) => gzipSync(bytes).length);
console.log(`Time added: median ${quantile(added, 0.5).toFixed(2)} ms, 95% ${quantile(added, 0.95).toFixed(2)} ms`);
console.log(`Time per 100 KB: ${per100KB(rows)}`);
for (const [from, to] of [
  [0, 30],
  [30, 100],
  [100, 300],
  [300, Infinity],
]) {
  const band = rows.filter(({ page }) => page.length >= from * 1000 && page.length < to * 1000);
  if (band.length) console.log(`  ${band.length} pages from ${from} KB: ${per100KB(band)}`);
}
