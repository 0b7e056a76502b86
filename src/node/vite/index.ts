// The entry `spx-runtime/vite`: saved components and templates reach the running page.
import { readFile } from 'node:fs/promises';
import type { Plugin } from 'vite';
import { swapComponents } from './components';
import { CLIENT } from './names';
import { updateTemplates } from './templates';

export interface Options {
  /** Further files and folders that the server makes pages from, relative to Vite's root. */
  templates?: string | string[];
}

const IMPORTS_LIBRARY = /\b(from|import)\s*['"]spx-runtime[/'"]/;

/** Only the dev server uses these plugins. A build needs none. */
export default function spx(options: Options = {}): Plugin[] {
  const { templates = [], ...others } = options;
  const paths = [templates].flat();
  const [unknown] = Object.keys(others);
  if (unknown) throw new TypeError(`spx-runtime/vite: "${unknown}" is no option. The only one is "templates"`);
  if (paths.some((path) => typeof path !== 'string' || path.includes('*'))) {
    throw new TypeError('spx-runtime/vite: "templates" takes the paths of files and folders, with no patterns');
  }
  // Vitest reads the same configuration, and has no page to update.
  if (process.env.VITEST) return [];
  return [serveClient(), swapComponents(), updateTemplates(paths)];
}

/** Gets the client into each page: by its HTML where Vite sees that, and else by the script that imports the library. */
function serveClient(): Plugin {
  return {
    name: 'spx-runtime:client',
    apply: 'serve',
    enforce: 'post',
    resolveId: (id) => (id === CLIENT ? id : undefined),
    load: (id) => (id === CLIENT ? readFile(new URL('vite.client.js', import.meta.url), 'utf8') : undefined),
    transform(code) {
      if (this.environment.name !== 'client' || !IMPORTS_LIBRARY.test(code)) return undefined;
      return { code: `${code}\nimport '${CLIENT}';`, map: null };
    },
    transformIndexHtml: {
      // Before Vite's own step, which adds the base to the address.
      order: 'pre',
      handler: () => [{ tag: 'script', attrs: { type: 'module', src: `/@id/${CLIENT}` }, injectTo: 'head' }],
    },
  };
}
