// Checks the gzipped size of what a browser loads.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { minify } from 'terser';
import { root, stop } from './install.js';

const built = (name) => readFileSync(join(root, 'dist', name));

/** What a bundler makes of the built `core` entry where no feature is asked for. */
async function kernelAlone() {
  const contents = `import { createSpx } from './dist/core.js'; export default createSpx([]);`;
  const options = { bundle: true, minify: true, write: false, format: 'esm', target: 'es2022', logLevel: 'error' };
  const { outputFiles } = await build({ ...options, stdin: { contents, resolveDir: root } });
  return (await minify(outputFiles[0].text, { module: true })).code;
}

/** Each with its limit in KB. */
const files = [
  ['dist/components.min.js', built('components.min.js'), 10],
  ['createSpx([])', await kernelAlone(), 27],
  ['dist/spx.lite.min.js', built('spx.lite.min.js'), 35],
  ['dist/spx.min.js', built('spx.min.js'), 48],
];

const excesses = files.flatMap(([name, code, kilobytes]) => {
  const size = gzipSync(code, { level: 9 }).length;
  const limit = kilobytes * 1024;
  console.log(`${name} is ${(size / 1024).toFixed(1)} KB gzipped (${size} of ${limit} bytes).`);
  return size > limit ? `${name} has ${size - limit} bytes too many.` : [];
});
if (excesses.length) stop(excesses.join('\n'));
