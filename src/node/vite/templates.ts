import { createHash } from 'node:crypto';
import { resolve, sep } from 'node:path';
import type { HtmlTagDescriptor, Plugin } from 'vite';
import { INLINE_MODULES } from './names';

const TEMPLATE = /\.(html?|md|njk|liquid|ejs|eta|hbs|handlebars|mustache|pug|twig|jinja2?|j2|erb|haml|slim|php)$/i;
const INLINE_MODULE = /<script\s[^>]*\btype\s*=\s*["']?module\b[^>]*>([^]*?)<\/script/gi;

/**
 * An empty module whose update tells the client that a template was saved. A custom event would not do, as Vite reloads
 * the page for an HTML file unless some script is updated.
 */
const SIGNAL = 'virtual:spx-runtime/templates';

/** Turns the saving of a template into an update for the client. `paths` are further files and folders that count. */
export function updateTemplates(paths: string[]): Plugin {
  let watched: string[] = [];
  const isWatched = (file: string): boolean => watched.some((path) => (resolve(file) + sep).startsWith(path + sep));
  return {
    name: 'spx-runtime:templates',
    apply: 'serve',
    configureServer({ config, watcher }) {
      watched = paths.map((path) => resolve(config.root, path));
      watcher.add(watched);
    },
    resolveId: (id) => (id === SIGNAL ? id : undefined),
    load: (id) => (id === SIGNAL ? 'export {};' : undefined),
    transformIndexHtml: { order: 'pre', handler: describeInlineModules },
    async hotUpdate({ type, file, modules, read }) {
      const signal = this.environment.moduleGraph.getModuleById(SIGNAL);
      if (!signal || !(TEMPLATE.test(file) || isWatched(file))) return undefined;
      // An editor may empty the file before it writes. This waits for the content.
      if (type === 'update') await read();
      // Vite makes modules of a page's inline scripts and styles, and would reload the page for them.
      return [signal, ...modules.filter(({ url }) => !url.includes('html-proxy'))];
    },
  };
}

/** Vite gives an inline module an address that stays when its code changes, so the page could not tell. */
function describeInlineModules(html: string): HtmlTagDescriptor[] {
  const code = Array.from(html.matchAll(INLINE_MODULE), ([, text = '']) => text.trim()).join('');
  if (!code) return [];
  const content = createHash('sha256').update(code).digest('base64url');
  return [{ tag: 'meta', attrs: { name: INLINE_MODULES, content }, injectTo: 'head' }];
}
