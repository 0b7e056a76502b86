// What makes a feature a folder and one line.
import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { describe, expect, test } from 'vitest';
import * as features from '../../src/features';
import * as essential from '../../src/features/essential';
import { SIGNS } from '../../src/boot/stand-ins';
import { kebabCase } from '../../src/shared/directives';

const root = resolve(import.meta.dirname, '../..');
const folders = readdirSync(join(root, 'src/features')).filter((name) => !name.endsWith('.ts'));
const words = (list) => list?.split(' ') ?? [];

/** The feature folders that have code in a bundle of these features. */
async function foldersInBundleOf(names) {
  const contents = `import { createSpx, ${names} } from './src/core.ts'; export default createSpx([${names}]);`;
  const stdin = { contents, resolveDir: root };
  const { metafile } = await build({ stdin, bundle: true, minify: true, write: false, format: 'esm', metafile: true });
  const [{ inputs }] = Object.values(metafile.outputs);
  const used = Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0);
  return [...new Set(used.flatMap((path) => /features\/([^/]+)\//.exec(path)?.[1] ?? []))];
}

test('each folder is exported under its own name', () => {
  expect(Object.keys(features).map(kebabCase).sort()).toEqual(folders.sort());
  for (const [name, feature] of Object.entries(features)) expect(feature.name).toBe(name);
});

test('a bundler leaves out the features that are not named', async () => {
  expect(await foldersInBundleOf([])).toEqual([]);
  expect(await foldersInBundleOf(['forms'])).toEqual(['forms']);
});

test('the manual lists each feature, and marks those of the lite build', () => {
  const rows = [...readFileSync(join(root, 'docs/reference/core.md'), 'utf8').matchAll(/^\| `(\w+)` +\| (Yes)?/gm)];
  expect(rows.map(([, name]) => name).sort()).toEqual(Object.keys(features).sort());
  expect(rows.flatMap(([, name, isLite]) => (isLite ? name : [])).sort()).toEqual(Object.keys(essential).sort());
});

describe.each(Object.values(features))('where $name is missing', (feature) => {
  test('each of its options and members names the import', () => {
    const signs = SIGNS[feature.name] ?? {};
    const api = feature.api?.({ singletons: { get: (create) => create() } }) ?? {};
    expect(words(signs.options).sort()).toEqual(Object.keys(feature.defaults ?? {}).sort());
    expect(words(signs.members).sort()).toEqual([...(feature.methods ?? []), ...Object.keys(api)].sort());
  });
});
