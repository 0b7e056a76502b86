import { copyFileSync, existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { defineConfig, type Options } from 'tsup';

const plugins = ['transitions', 'router', 'actions', 'frames', 'idiomorph', 'pjax', 'streams', 'devtools'];

const sourceOf = (name: string): string | undefined =>
  [`src/entries/${name}.ts`, `src/plugins/${name}/index.ts`, `src/node/${name}/index.ts`].find(existsSync);

const entries = (names: string[], suffix = ''): Record<string, string> =>
  Object.fromEntries(names.map((name) => [name + suffix, `${sourceOf(name)}`]));

const common: Options = { target: 'es2022', platform: 'browser', format: 'esm', sourcemap: true, silent: true };

/** Files that need no bundler. */
const standalone: Options = {
  ...common,
  noExternal: [/./],
  splitting: false,
  minify: 'terser',
  minifySyntax: true,
  terserOptions: { ecma: 2020, compress: { passes: 3, unsafe_arrows: true, unsafe_methods: true } },
};

export default defineConfig(() => {
  // The builds run side by side, so none of them can be the one to clean up.
  rmSync('dist', { recursive: true, force: true });
  mkdirSync('dist');
  copyFileSync('src/plugins/transitions/transitions.css', 'dist/transitions.css');
  // The drop-in exports nothing.
  writeFileSync('dist/spx.dropin.d.ts', 'export {};\n');
  return [
    // Shared chunks give `components` and `testing` the same `Component` as the main entry.
    {
      ...common,
      entry: entries(['index', 'core', ...plugins, 'compat', 'components', 'server', 'testing']),
      splitting: true,
      dts: true,
    },
    { ...standalone, entry: { 'spx.min': 'src/entries/index.ts' } },
    { ...standalone, entry: { 'spx.compat.min': 'src/entries/compat.ts' } },
    { ...standalone, entry: { spx: 'src/entries/global.ts' }, format: 'iife' },
    {
      ...standalone,
      entry: { 'spx.dropin': 'src/entries/dropin.ts' },
      format: 'iife',
      outExtension: () => ({ js: '.js' }),
    },
    { ...standalone, entry: entries([...plugins, 'components'], '.min') },
    // The command, and the script that it puts into each page.
    { ...common, entry: { check: 'src/node/check/cli.ts' }, platform: 'node', splitting: false, sourcemap: false },
    {
      ...common,
      entry: { 'check.probe': 'src/node/check/probe/index.ts' },
      format: 'iife',
      outExtension: () => ({ js: '.js' }),
      sourcemap: false,
    },
  ];
});
