// Writes all of the package's built files but the types.
import { copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { source } from './entries.js';
import { buildLibrary, bundle, isInstalledWithUs } from './library.js';
import { noticesFor } from './notices.js';

/** The command, the script that it puts into each page, and the plugin for Eleventy. */
function buildChecker(folder) {
  const forNode = (input) => ({ input, platform: 'node', external: isInstalledWithUs });
  const command = forNode({ check: source('node/check/cli.ts') });
  const eleventy = forNode({ eleventy: source('node/eleventy/index.ts') });
  const probe = { input: { 'check.probe': source('node/check/probe/index.ts') }, output: { format: 'iife' } };
  return Promise.all([command, probe, eleventy].map((options) => bundle({ folder, development: true }, options)));
}

/** The plugin, and the module that it serves to each page. */
function buildVitePlugin(folder) {
  const input = { vite: source('node/vite/index.ts'), 'vite.client': source('node/vite/client/index.ts') };
  const each = ([name, path]) => bundle({ folder }, { input: { [name]: path }, external: /^(node|virtual):/ });
  return Promise.all(Object.entries(input).map(each));
}

/** Gives the files of `browser/`, the folder that a site with no bundler copies. */
export async function buildPackage(folder, { minify = false } = {}) {
  const [browser, development] = [join(folder, 'browser'), join(folder, 'development')];
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(browser, { recursive: true });
  const [files, developmentFiles, checker] = await Promise.all([
    buildLibrary({ folder, minify, sourcemap: minify }),
    buildLibrary({ folder: development, development: true }),
    buildChecker(folder),
    buildVitePlugin(folder),
  ]);
  // Django's `collectstatic` fails on a file that names a map which is not there.
  for (const { fileName, code } of files) {
    writeFileSync(join(browser, fileName), code.replace(/\/\/# sourceMappingURL=\S+\s*$/, ''));
  }
  const notices = noticesFor([...files, ...developmentFiles, ...checker.flat()]);
  for (const each of [folder, browser, development]) {
    copyFileSync(source('plugins/transitions/transitions.css'), join(each, 'transitions.css'));
    writeFileSync(join(each, 'LICENSES.txt'), notices);
  }
  return files;
}
