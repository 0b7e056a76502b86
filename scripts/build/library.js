// Builds the library in stages. An entry shares no file with the code that it loads later, so that it is one request,
// also after a site's own bundler has split it again. The helpers that both use are in both.
import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { build } from 'rolldown';
import { root } from '../install.js';
import { CLASSIC_SCRIPTS, EXPORTS, MODULES, NAVIGATION } from './entries.js';
import { importByAddress, importSharedAlong, leaveOutLater, listWithoutLoaders, terser } from './plugins.js';

const { dependencies, peerDependencies } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));

export const isInstalledWithUs = (id) => id.startsWith('node:') || id in { ...dependencies, ...peerDependencies };

/** Writes one bundle, and gives its files of code. */
export async function bundle({ folder, development = false, sourcemap = false }, { output, ...options }) {
  const { output: files } = await build({
    cwd: root,
    platform: 'browser',
    transform: { target: 'es2022', define: { DEVELOPMENT: `${development}` } },
    checks: { pluginTimings: false },
    experimental: { attachDebugInfo: 'none' },
    ...options,
    // The bundler's default pass would print what terser has minified in full again. Its full one saves 2% more.
    output: { dir: folder, format: 'es', hashCharacters: 'hex', sourcemap, minify: false, ...output },
  });
  return files.filter(({ type }) => type === 'chunk');
}

/** The source files that the entries name in an `import()`. */
async function findLaterEntries(settings) {
  const found = new Set();
  const note = (id) => {
    found.add(id);
    return basename(id);
  };
  const plugins = [leaveOutLater(note)];
  await bundle(settings, { input: EXPORTS, external: isInstalledWithUs, plugins, write: false });
  return [...found].sort();
}

const nameOf = (id) => (basename(id) === 'index.ts' ? basename(dirname(id)) : basename(id, '.ts'));

/** The drop-in tells our calls from the page's by their file, whatever name a site's bundler gives that. */
const TELL_FILE = `globalThis[Symbol.for('spx.file')]?.(new Error());`;

async function buildLaterFiles(settings, minifiers) {
  const ids = await findLaterEntries(settings);
  return bundle(settings, {
    input: ids,
    plugins: minifiers,
    preserveEntrySignatures: 'allow-extension',
    output: {
      minify: settings.minify,
      entryFileNames: ({ facadeModuleId }) => `spx-${nameOf(facadeModuleId)}-[hash].js`,
      chunkFileNames: 'spx-shared-[hash].js',
      intro: TELL_FILE,
      codeSplitting: { groups: [{ name: 'navigation', test: (id) => id === NAVIGATION }] },
    },
  });
}

/** Writes all entries into `settings.folder`. Gives the files that a browser loads with no bundler. */
export async function buildLibrary(settings) {
  const minifiers = settings.minify ? [terser()] : [];
  const later = await buildLaterFiles(settings, minifiers);
  const named = (name) => later.find(({ fileName }) => fileName === name);
  const sharedBy = (name) =>
    (named(name)?.imports ?? []).filter((each) => !named(each).isEntry).flatMap((each) => [each, ...sharedBy(each)]);
  const fileOf = (id) => later.find(({ facadeModuleId }) => facadeModuleId === id).fileName;
  const staged = leaveOutLater(fileOf);
  const plugins = [staged, importSharedAlong(sharedBy), importByAddress(fileOf(NAVIGATION)), ...minifiers];
  const each = (entries, format) =>
    Object.entries(entries).map(([name, path]) =>
      bundle(settings, { input: { [name]: path }, plugins, output: { format, minify: settings.minify } }),
    );
  const standalone = [...each(MODULES, 'es'), ...each(CLASSIC_SCRIPTS, 'iife')];
  // One bundle, so that `components` and `testing` have the same `Component` as the main entry.
  const forBundlers = bundle(settings, {
    input: EXPORTS,
    external: isInstalledWithUs,
    plugins: [listWithoutLoaders(), staged],
    output: { chunkFileNames: 'chunk-[hash].js' },
  });
  const [entries] = await Promise.all([Promise.all(standalone), forBundlers]);
  return [...entries.flat(), ...later];
}
