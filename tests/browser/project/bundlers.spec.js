// A site's own bundler splits the package again, and must keep its stages apart.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { builtFolder, expect, gate, layout, test as base } from '../../support/index.js';

const root = resolve(import.meta.dirname, '../../..');

const MAIN = `import spx from 'spx-runtime';
  class Hello extends spx.Component({ name: 'hello' }) {
    onmount() { this.view.textContent = 'Mounted'; }
  }
  spx({ fragments: ['main'], forms: 'all', components: [Hello] });`;

/** Each bundles `main.js` of the folder `app` into `out`, and gives its warnings. */
const bundlers = {
  async esbuild(app, mode) {
    const { build } = await import('esbuild');
    const settings = { bundle: true, splitting: true, format: 'esm', conditions: [mode], logLevel: 'silent' };
    const { warnings } = await build({ ...settings, absWorkingDir: app, entryPoints: ['main.js'], outdir: 'out' });
    return warnings;
  },
  async Vite(app, mode) {
    const { build, createLogger } = await import('vite');
    const warnings = [];
    await build({
      root: app,
      configFile: false,
      logLevel: 'warn',
      customLogger: { ...createLogger('silent'), warn: (message) => warnings.push(message) },
      resolve: { conditions: [mode] },
      build: { outDir: 'out', rolldownOptions: { input: join(app, 'main.js'), output: { entryFileNames: 'main.js' } } },
    });
    return warnings;
  },
  async webpack(app, mode) {
    const { default: webpack } = await import('webpack');
    const output = { path: join(app, 'out'), publicPath: '/' };
    const settings = { mode, output, context: app, entry: './main.js', devtool: false, performance: false };
    const stats = await new Promise((done, fail) =>
      webpack({ ...settings, optimization: { minimize: false } }, (error, all) => (error ? fail(error) : done(all))),
    );
    const { errors, warnings } = stats.toJson();
    return [...errors, ...warnings];
  },
};

const test = base.extend({
  /** A project that has the package installed. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from the pattern.
  app: async ({}, use) => {
    const app = mkdtempSync(join(tmpdir(), 'spx-app-'));
    const installed = join(app, 'node_modules/spx-runtime');
    mkdirSync(installed, { recursive: true });
    cpSync(await builtFolder(), join(installed, 'dist'), { recursive: true });
    cpSync(join(root, 'package.json'), join(installed, 'package.json'));
    symlinkSync(join(root, 'node_modules'), join(installed, 'node_modules'));
    writeFileSync(join(app, 'main.js'), MAIN);
    await use(app);
    rmSync(app, { recursive: true });
  },
});

test.describe.configure({ timeout: 120_000 });

function serve(site, app) {
  const page = (main) => layout({ head: '<script type="module" src="/main.js"></script>', main });
  site.boot(false).folder(join(app, 'out'));
  site.serve({
    '/a': page('<p spx-component="hello"></p><a id="go" href="/b">B</a>'),
    '/b': page('<form method="post" action="/save" spx-confirm="Sure?"><button>Save</button></form>'),
    'POST /save': page('Saved'),
  });
}

for (const [name, bundle] of Object.entries(bundlers)) {
  test(`through ${name}, one file mounts components, and the rest comes later @chromium`, async ({
    app,
    site,
    tab,
    page,
  }) => {
    expect(await bundle(app, 'production')).toEqual([]);
    serve(site, app);
    const later = gate();
    await page.route(/(?<!main)\.js$/, (route) => later.opened.then(() => route.continue()));
    await page.goto(site.url('/a'), { waitUntil: 'domcontentloaded' });
    await expect(page.locator('p')).toHaveText('Mounted');
    later.open();
    await tab.settle();
    await tab.click('#go');
    await tab.click('button');
    await expect.poll(() => tab.text('#main')).toBe('Saved');
    expect([tab.dialogs, tab.warnings]).toEqual([['Sure?'], []]);
    expect(tab).toHaveStayed();
  });

  test(`${name} takes the development build by its condition @chromium`, async ({ app }) => {
    const hasHints = () => readFileSync(join(app, 'out/main.js'), 'utf8').includes('scriptHints');
    await bundle(app, 'production');
    expect(hasHints()).toBe(false);
    expect(await bundle(app, 'development')).toEqual([]);
    expect(hasHints()).toBe(true);
  });
}

test('the drop-in can be imported through a bundler @chromium', async ({ app, site, tab }) => {
  writeFileSync(join(app, 'main.js'), `import 'spx-runtime/dropin';`);
  expect(await bundlers.esbuild(app, 'production')).toEqual([]);
  serve(site, app);
  await tab.open('/a');
  await tab.click('#go');
  expect(await tab.text('#main')).toBe('Save');
  expect(tab).toHaveStayed();
});
