// What the bundler does beyond joining modules.
import { readFileSync } from 'node:fs';
import MagicString from 'magic-string';
import { source } from './entries.js';

const RELATIVE_IMPORT = /\bimport\((['"]\.[^'"]+['"])\)/g;

const resultOf = (text) => ({ code: text.toString(), map: text.generateMap({ hires: 'boundary' }) });

/** Leaves the target of each `import()` out of the bundle. `fileOf` gives the name that stands in its place. */
export const leaveOutLater = (fileOf) => ({
  name: 'leave-out-later',
  async resolveDynamicImport(specifier, importer) {
    const { id } = await this.resolve(specifier, importer);
    return { id: `./${fileOf(id)}`, external: true };
  },
});

/** A file that two later ones share is asked for along with either, to save a round trip. */
export const importSharedAlong = (sharedBy) => ({
  name: 'import-shared-along',
  renderChunk(code) {
    const text = new MagicString(code).replace(RELATIVE_IMPORT, (call, quoted) => {
      const calls = sharedBy(quoted.slice('"./'.length, -1)).map((file) => `import("./${file}")`);
      return calls.length ? `Promise.all([${call}, ${calls.join(', ')}]).then(([code]) => code)` : call;
    });
    return resultOf(text);
  },
});

/** `createSpx` is given each feature's code, so it gets a copy of the list that loads none. */
export function listWithoutLoaders() {
  const list = source('features/list.ts');
  const copy = source('features/list.static.ts');
  return {
    name: 'list-without-loaders',
    resolveId: {
      filter: { id: /features\/list$/ },
      handler: (_, importer) => (importer === source('boot/create.ts') ? { id: copy, moduleSideEffects: false } : null),
    },
    load: {
      filter: { id: /list\.static\.ts$/ },
      handler: () => readFileSync(list, 'utf8').replace(RELATIVE_IMPORT, 'undefined'),
    },
  };
}

/** In a classic script from another origin, `import('./x.js')` has no address to start from. */
const BESIDE_SCRIPT = `const ownAddress = globalThis.document?.currentScript?.src;
const besideScript = (file) => (ownAddress ? new URL(file, ownAddress).href : file);`;

/**
 * `import()` has high priority, but joins a request that a link has begun. A link that a policy blocks would make it
 * fail for good, so there is none on a page with nonces.
 */
const AT_LOW_PRIORITY = `function atLowPriority(file, load) {
  if (!ownAddress || document.querySelector('script[nonce]')) return load();
  const link = document.createElement('link');
  Object.assign(link, { rel: 'modulepreload', fetchPriority: 'low', href: new URL(file, ownAddress) });
  document.head.append(link);
  return load().finally(() => link.remove());
}`;

/** For the files that no bundler will see again, and that so know their own address. */
export const importByAddress = (navigationFile) => ({
  name: 'import-by-address',
  renderChunk(code, _, { format }) {
    if (!code.includes(navigationFile)) return null;
    const isModule = format === 'es';
    const helpers = `${isModule ? 'const ownAddress = import.meta.url;' : BESIDE_SCRIPT}\n${AT_LOW_PRIORITY}\n`;
    const text = new MagicString(code).replace(RELATIVE_IMPORT, (call, file) => {
      const load = isModule ? call : `import(besideScript(${file}))`;
      return file.includes(navigationFile) ? `atLowPriority(${file}, () => ${load})` : load;
    });
    text.prepend(isModule ? helpers : `(() => {\n${helpers}`).append(isModule ? '' : '\n})();');
    return resultOf(text);
  },
});

export const terser = () => ({
  name: 'terser',
  async renderChunk(code, _, { format }) {
    const { minify } = await import('terser');
    const compress = { passes: 3 };
    const settings = { ecma: 2020, module: format === 'es', compress, format: { comments: false }, sourceMap: true };
    const minified = await minify(code, settings);
    return { code: minified.code, map: minified.map };
  },
});
