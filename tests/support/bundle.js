// Bundles the source in memory, so that tests never depend on dist/.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';

const source = resolve(import.meta.dirname, '../../src');
const bundles = new Map();

/** A page has one library: another entry that imports it gets the same module as the boot script. */
const shareCore = {
  name: 'share-core',
  setup(bundler) {
    bundler.onResolve({ filter: /^\./ }, ({ path, resolveDir }) => {
      const target = resolve(resolveDir, path).replace(/(\/index)?(\.[jt]s)?$/, '');
      return target === join(source, 'entries') ? { path: '/_spx/index.js', external: true } : undefined;
    });
  },
};

async function compile(name) {
  const entry = [`entries/${name}.ts`, `plugins/${name}/index.ts`, `node/${name}/index.ts`]
    .map((path) => join(source, path))
    .find(existsSync);
  if (!entry) throw new Error(`There is no entry or plugin called ${name}.`);
  const isClassic = name === 'global' || name === 'dropin';
  const { outputFiles } = await build({
    entryPoints: [entry],
    bundle: true,
    write: false,
    format: isClassic ? 'iife' : 'esm',
    target: 'es2022',
    logLevel: 'silent',
    plugins: isClassic ? [] : [shareCore],
  });
  return outputFiles[0].text;
}

/** The code of an entry or a plugin, with what it imports. */
export function bundle(name = 'index') {
  if (!bundles.has(name)) bundles.set(name, compile(name));
  return bundles.get(name);
}
