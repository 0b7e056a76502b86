import { mkdtempSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { originalPositionFor, sourceContentFor, TraceMap } from '@jridgewell/trace-mapping';
import { build } from 'esbuild';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { buildPackage } from '../../scripts/build/package.js';

const folder = mkdtempSync(join(tmpdir(), 'spx-build-'));
const read = (...path) => readFileSync(join(folder, ...path), 'utf8');
let files;

beforeAll(async () => {
  files = await buildPackage(folder, { minify: true });
}, 300_000);
afterAll(() => rmSync(folder, { recursive: true }));

const fileNamed = (start) => files.find(({ fileName }) => fileName.startsWith(start));

test.each(['spx.min.js', 'spx.compat.min.js', 'spx.global.js', 'spx.dropin.js', 'spx-navigation-'])(
  '%s is one request',
  (name) => expect(read(fileNamed(name).fileName)).not.toMatch(/\b(from|import)\s*["']\./),
);

test('the map of each minified file leads from its listeners and errors to the same words in the source', () => {
  let checked = 0;
  for (const { fileName } of files) {
    const code = read(fileName);
    expect(code).toContain(`//# sourceMappingURL=${fileName}.map`);
    const map = new TraceMap(read(`${fileName}.map`));
    for (const [index, text] of code.split('\n').entries()) {
      for (const { 1: word, index: column } of text.matchAll(/(?<=\.|new )(addEventListener|TypeError)\(/g)) {
        const { source, line } = originalPositionFor(map, { line: index + 1, column });
        expect(sourceContentFor(map, source).split('\n')[line - 1], `${fileName} in ${source}`).toContain(word);
        checked++;
      }
    }
  }
  expect(checked).toBeGreaterThan(20);
});

test('the folder for browsers has each file that another names, and no map', () => {
  const names = readdirSync(join(folder, 'browser'));
  expect(names.filter((name) => !name.endsWith('.js')).sort()).toEqual(['LICENSES.txt', 'transitions.css']);
  const code = names.map((name) => read('browser', name)).join();
  expect(code).not.toContain('sourceMappingURL');
  expect(new Set(code.match(/spx-[\w-]+\.js/g))).toEqual(new Set(names.filter((name) => name.startsWith('spx-'))));
});

test('the licences of what is bundled come along', () => {
  for (const name of ['spx-runtime', 'idiomorph', 'regexparam']) {
    expect(read('browser/LICENSES.txt')).toMatch(new RegExp(`^${name} \\d.*\\n\\n.`, 'm'));
  }
});

test('core loads nothing later, and a bundler drops the features that are not named', async () => {
  const bundled = async (names) => {
    const contents = `import { createSpx, ${names} } from './core.js'; createSpx([${names}])();`;
    const settings = { bundle: true, splitting: true, format: 'esm', outdir: 'out', packages: 'external' };
    const { outputFiles } = await build({ ...settings, stdin: { contents, resolveDir: folder }, write: false });
    expect(outputFiles).toHaveLength(1);
    return outputFiles[0].text;
  };
  expect(await bundled('forms')).not.toContain('XMLHttpRequest');
  expect(await bundled('forms, upload')).toContain('XMLHttpRequest');
});
