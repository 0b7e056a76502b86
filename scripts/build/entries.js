// What is built from which source file.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { root } from '../install.js';

const PLUGINS = ['transitions', 'router', 'actions', 'frames', 'idiomorph', 'pjax', 'streams', 'devtools'];

export const source = (path) => join(root, 'src', path);

const sourceOf = (name) =>
  [`entries/${name}.ts`, `plugins/${name}/index.ts`, `node/${name}/index.ts`].map(source).find(existsSync);

const named = (names, suffix = '') => Object.fromEntries(names.map((name) => [name + suffix, sourceOf(name)]));

/** The package's exports, for bundlers and Node. */
export const EXPORTS = {
  ...named(['index', 'core', 'compat', 'components', 'server', 'testing', ...PLUGINS]),
  'dropin.module': sourceOf('dropin'),
};

/** Modules that need no bundler. */
export const MODULES = {
  'spx.min': sourceOf('index'),
  'spx.compat.min': sourceOf('compat'),
  ...named(['components', ...PLUGINS], '.min'),
};

export const CLASSIC_SCRIPTS = { 'spx.global': sourceOf('global'), 'spx.dropin': sourceOf('dropin') };

/** The second stage. Whatever else is loaded later takes what the two share from its file. */
export const NAVIGATION = source('features/navigation/index.ts');
