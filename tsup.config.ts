// The types alone. scripts/build.js builds the code.
import { defineConfig } from 'tsup';
import { EXPORTS } from './scripts/build/entries.js';

export default defineConfig({
  entry: EXPORTS,
  format: 'esm',
  dts: { only: true, compilerOptions: { types: ['./src/shared/development'] } },
  silent: true,
});
