// What makes a feature a folder and one line.
import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import * as core from '../../src/entries/core';
import { FEATURES } from '../../src/features/list';

const root = resolve(import.meta.dirname, '../..');
const { createSpx, ...exported } = core;
const namesOf = (features) => features.map(({ name }) => name).sort();

const leaveOutLater = {
  name: 'leave-out-later',
  setup: (bundler) =>
    bundler.onResolve({ filter: /./ }, ({ kind }) => (kind === 'dynamic-import' ? { external: true } : undefined)),
};

/** The source files that have code in the first file of a bundle. */
async function filesIn(contents) {
  const settings = { bundle: true, minify: true, write: false, format: 'esm', metafile: true };
  const stdin = { contents, resolveDir: root };
  const { metafile } = await build({ ...settings, stdin, define: { DEVELOPMENT: 'false' }, plugins: [leaveOutLater] });
  const [{ inputs }] = Object.values(metafile.outputs);
  return Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0);
}

test('the list and `core` have the same features, each once', () => {
  expect(namesOf(Object.values(exported))).toEqual(namesOf(FEATURES));
  expect(new Set(namesOf(FEATURES)).size).toBe(FEATURES.length);
});

test.each(FEATURES.filter(({ load }) => load))('the file of $name exports it', async ({ name, load, needs = [] }) => {
  expect((await load())[name]).toMatchObject({ name, start: expect.any(Function) });
  expect(namesOf(FEATURES)).toEqual(expect.arrayContaining(needs));
});

test('the boot has manifests, and no code of the later stages or for development', async () => {
  const files = await filesIn("export { default } from './src/entries/index.ts';");
  const isLater = (path) => /src\/(session|features|shared\/record)\/|audit/.test(path);
  const isMeant = (path) => /manifest\.ts$|features\/(list\.ts|dom\/)/.test(path);
  expect(files).toContain('src/features/forms/manifest.ts');
  expect(files.filter((path) => isLater(path) && !isMeant(path))).toEqual([]);
});

test('the second stage does not bring the mounting of components again', async () => {
  const files = await filesIn("export * from './src/features/navigation/index.ts';");
  expect(files).toContain('src/components/records.ts');
  expect(files).not.toContain('src/components/mounter.ts');
});

test('a bundler leaves out the features that are not named', async () => {
  const startedIn = async (names) => {
    const files = await filesIn(`import { createSpx, ${names} } from './src/entries/core.ts'; createSpx([${names}]);`);
    return files.flatMap((path) => /features\/(?:.+\/)?([^/]+)\/index\.ts$/.exec(path)?.[1] ?? []);
  };
  const always = await startedIn([]);
  expect(always.filter((name) => !['answers', 'dom', 'double-clicks', 'refresh'].includes(name))).toEqual([]);
  expect((await startedIn(['forms'])).sort()).toEqual([...always, 'forms'].sort());
});

test('the manual lists each feature', () => {
  const rows = [...readFileSync(join(root, 'docs/reference/core.md'), 'utf8').matchAll(/^\| `(\w+)` /gm)];
  expect(rows.map(([, name]) => name).sort()).toEqual(Object.keys(exported).sort());
});

test.each(FEATURES.filter(({ methods }) => methods))('without $name, its methods name the import', ({ methods }) => {
  for (const method of methods) expect(() => createSpx([])[method]()).toThrow(/needs a feature: import/);
});
