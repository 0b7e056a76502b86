// Builds dist/. `--quick` leaves out the types, and does not minify unless `--minify` is given too.
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { gzipSync } from 'node:zlib';
import { installPackages, root, run, stop } from './install.js';

const flag = { type: 'boolean', default: false };
const { values } = parseArgs({ options: { quick: flag, minify: flag, installed: flag } });

if (!values.quick && !values.installed) installPackages();
// The bundler may have been installed only just now.
const { buildPackage } = await import('./build/package.js');
const files = await buildPackage(join(root, 'dist'), { minify: values.minify || !values.quick });
if (!values.quick && !run('npx', ['tsup'])) stop('The types could not be built.');

for (const { fileName, code, imports } of values.minify ? files : []) {
  const size = gzipSync(code, { level: 9 }).length / 1024;
  console.log(`${size.toFixed(1).padStart(5)} KB  ${fileName}${imports.length ? `, with ${imports.join(', ')}` : ''}`);
}
