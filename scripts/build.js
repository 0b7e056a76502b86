// Builds dist/. `--quick` leaves out the types, and does not minify unless `--minify` is given too.
// `--installed` is for npm's `prepare`, which runs within an install and must not start another.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { gzipSync } from 'node:zlib';
import { installPackages, root } from './install.js';

const flag = { type: 'boolean', default: false };
const { values } = parseArgs({ options: { quick: flag, minify: flag, installed: flag } });

if (!values.quick && !values.installed) installPackages();
// The bundler may have been installed only just now.
const { buildPackage } = await import('./build/package.js');
const dist = join(root, 'dist');
const files = await buildPackage(dist, { minify: values.minify || !values.quick });
if (!values.quick) await import('./build/types.js').then(({ buildTypes }) => buildTypes(dist));

for (const { fileName, code, imports } of values.minify ? files : []) {
  const size = gzipSync(code, { level: 9 }).length / 1024;
  console.log(`${size.toFixed(1).padStart(5)} KB  ${fileName}${imports.length ? `, with ${imports.join(', ')}` : ''}`);
}
