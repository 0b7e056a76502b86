// The code that a browser loads for each build, and its gzipped size.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { minify } from 'terser';
import { root } from './install.js';

const built = (name) => readFileSync(join(root, 'dist', name));

/** What a bundler makes of the built `core` entry where no feature is asked for. */
async function kernelAlone() {
  const contents = `import { createSpx } from './dist/core.js'; export default createSpx([]);`;
  const options = { bundle: true, minify: true, write: false, format: 'esm', target: 'es2022', logLevel: 'error' };
  const { outputFiles } = await build({ ...options, stdin: { contents, resolveDir: root } });
  return (await minify(outputFiles[0].text, { module: true })).code;
}

export const gzippedSize = (code) => gzipSync(code, { level: 9 }).length;

/** The minified code of each build, by name. */
export async function readBuilds() {
  const files = ['components.min.js', 'spx.lite.min.js', 'spx.min.js', 'spx.compat.min.js', 'spx.dropin.js'];
  return {
    'createSpx([])': await kernelAlone(),
    ...Object.fromEntries(files.map((name) => [`dist/${name}`, built(name)])),
  };
}
