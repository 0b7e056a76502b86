import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { root, stop } from './install.js';

const core = 'spx.min.js';
const plugins = readdirSync(join(root, 'dist')).filter((name) => name.endsWith('.min.js') && name !== core);
// The core's limit only guards against growth. Its goal is 24 KB: see docs/benchmarks.md.
const limits = [[core, 43 * 1024], ...plugins.map((name) => [name, 4 * 1024])];

const excesses = limits.flatMap(([name, limit]) => {
  const size = gzipSync(readFileSync(join(root, 'dist', name)), { level: 9 }).length;
  console.log(`dist/${name} is ${(size / 1024).toFixed(1)} KB gzipped (${size} of ${limit} bytes).`);
  return size > limit ? `dist/${name} has ${size - limit} bytes too many.` : [];
});
if (excesses.length) stop(excesses.join('\n'));
