import { build } from 'tsup';
import { EXPORTS, source } from './entries.js';

/** Writes a declaration file for each of the package's exports. */
export function buildTypes(folder) {
  const dts = { only: true, compilerOptions: { types: [source('shared/development')] } };
  return build({ config: false, entry: EXPORTS, outDir: folder, format: 'esm', dts, silent: true });
}
