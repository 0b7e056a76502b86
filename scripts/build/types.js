import { build } from 'tsup';
import { EXPORTS, source } from './entries.js';

/** Writes a declaration file for each of the package's exports. */
export async function buildTypes(folder) {
  const dts = { only: true, compilerOptions: { types: [source('shared/development')] } };
  const settings = { config: false, outDir: folder, format: 'esm', dts, silent: true };
  await build({ ...settings, entry: EXPORTS });
  // Apart, as these need Node's types.
  const entry = { vite: source('node/vite/index.ts'), eleventy: source('node/eleventy/index.ts') };
  const compilerOptions = { types: [...dts.compilerOptions.types, 'node'] };
  await build({ ...settings, entry, dts: { ...dts, compilerOptions }, external: ['vite'] });
}
