import { copyFileSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { defineConfig, type Options } from 'tsup';

const plugins = ['transitions', 'router', 'actions', 'frames', 'idiomorph', 'pjax', 'streams', 'devtools'];

const entries = (names: string[], suffix = ''): Record<string, string> =>
  Object.fromEntries(names.map((name) => [name + suffix, `src/${name}/index.ts`]));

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
  copyFileSync('src/transitions/transitions.css', 'dist/transitions.css');
  // The drop-in exports nothing.
  writeFileSync('dist/spx.dropin.d.ts', 'export {};\n');
  return [
    // Shared chunks give `components` and `testing` the same `Component` as the main entry.
    {
      ...common,
      entry: {
        index: 'src/index.ts',
        core: 'src/core.ts',
        ...entries([...plugins, 'compat', 'components', 'server', 'testing']),
      },
      splitting: true,
      dts: true,
    },
    { ...standalone, entry: { 'spx.min': 'src/index.ts', 'spx.lite.min': 'src/lite.ts' } },
    { ...standalone, entry: { 'spx.compat.min': 'src/compat/index.ts' } },
    { ...standalone, entry: { spx: 'src/global.ts' }, format: 'iife' },
    {
      ...standalone,
      entry: { 'spx.dropin': 'src/dropin/index.ts' },
      format: 'iife',
      outExtension: () => ({ js: '.js' }),
    },
    { ...standalone, entry: entries([...plugins, 'components'], '.min') },
    // The command, and the script that it puts into each page.
    { ...common, entry: { check: 'src/check/cli.ts' }, platform: 'node', splitting: false, sourcemap: false },
    {
      ...common,
      entry: { 'check.probe': 'src/check/probe/index.ts' },
      format: 'iife',
      outExtension: () => ({ js: '.js' }),
      sourcemap: false,
    },
  ];
});
