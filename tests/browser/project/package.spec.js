// Installs the package as a user would: outside the checkout, from a tarball and from a git URL.
import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { findChromium } from '../../../scripts/programs.js';
import { expect, layout, test } from '../../support/index.js';

const root = resolve(import.meta.dirname, '../../..');
const tool = (name) => join(root, 'node_modules/.bin', name);
const PLUGINS = ['transitions', 'router', 'actions', 'frames', 'idiomorph', 'pjax', 'streams', 'devtools'];
const NOT_SOURCE = ['.git', 'node_modules', 'dist', '_site', 'test-results'];

async function run(cwd, command, ...args) {
  // What an outer npm says about this project, or the test runner about colours, must not reach an inner command.
  const isOuter = ([name]) => /^(npm_(package|lifecycle|config_local_prefix)|FORCE_COLOR)/.test(name);
  const env = Object.fromEntries(Object.entries(process.env).filter((entry) => !isOuter(entry)));
  const { stdout } = await promisify(execFile)(command, args, { cwd, env }).catch((error) => {
    throw new Error(error.message + error.stdout);
  });
  return stdout;
}

/** Each takes a copy of the sources, with nothing built, and gives what to pass to `npm install`. */
const sources = {
  async 'a tarball'(copy) {
    symlinkSync(join(root, 'node_modules'), join(copy, 'node_modules'));
    await run(copy, 'npm', 'pack');
    const tarball = readdirSync(copy).find((name) => name.endsWith('.tgz'));
    await run(copy, tool('publint'), tarball, '--strict');
    const untyped = ['transitions.css', 'html-data.json'];
    await run(copy, tool('attw'), tarball, '--profile=esm-only', '--exclude-entrypoints', ...untyped);
    return join(copy, tarball);
  },
  async 'a git URL'(copy) {
    const settings = ['user.name=Test', 'user.email=test@example.com', 'commit.gpgsign=false'];
    await run(copy, 'git', 'init', '--quiet');
    await run(copy, 'git', 'add', '.');
    await run(copy, 'git', ...settings.flatMap((setting) => ['-c', setting]), 'commit', '--quiet', '-m', 'Package');
    return `git+${pathToFileURL(copy)}`;
  },
};

const page = (main, head) => layout({ head, menu: '<a id="b" href="/b">B</a> <a id="hi" href="/hi/Ann">Hi</a>', main });

/** Starts the library with every plugin. `from` gives the specifier of each. */
const startWithPlugins = (from) => `
  ${PLUGINS.map((name) => `import { ${name} } from '${from(name)}';`).join('\n')}
  const app = router();
  app.view('/hi/:name', ({ params }) => (document.querySelector('#main').textContent = 'Hi ' + params.name));
  spx({ fragments: ['main'], plugins: [app, transitions(), actions(), idiomorph(), pjax(), streams(), devtools({ open: false })] });`;

const appFiles = {
  'package.json': '{ "private": true, "type": "module" }',
  'main.js': `import spx from 'spx-runtime';
    import 'spx-runtime/transitions.css';
    ${startWithPlugins((name) => `spx-runtime/${name}`)}`,
  'vite.config.js': `export default {
    build: { sourcemap: true, rolldownOptions: { input: 'main.js', output: { entryFileNames: 'main.js' } } },
  };`,
  'node.js': `import spx from 'spx-runtime';
    const entries = {};
    for (const name of ${JSON.stringify([...PLUGINS, 'compat', 'server', 'testing', 'dropin'])}) {
      entries[name] = await import('spx-runtime/' + name);
    }
    console.log(JSON.stringify([spx.supported, typeof entries.server.cutPage, typeof entries.testing.mount]));`,
  'component.js': `import { Window } from '${import.meta.resolve('happy-dom')}';
    import spx from 'spx-runtime';
    import alone, { Component } from 'spx-runtime/components';
    import { mount } from 'spx-runtime/testing';
    if (Component !== spx.Component || Component !== alone.Component) throw new Error('There are two base classes.');
    // Without a DOM, starting does nothing.
    alone();
    const window = new Window({ url: 'http://localhost/' });
    for (const name of Object.getOwnPropertyNames(window)) {
      if (!(name in globalThis) || /Event|Abort/.test(name)) globalThis[name] = window[name];
    }
    class Counter extends spx.Component({ name: 'counter', state: { clicks: 0 } }) {}
    console.log(mount(Counter, '<p spx-component="counter" spx-counter:clicks="5"></p>').component().state.clicks);
    await window.happyDOM.close();`,
};

/** Follows a link, and then one that only the router knows. */
async function expectToRun({ site, tab }, head) {
  site.serve({ '/a': page('Ay', head), '/b': page('Bee', head) });
  await tab.open('/a');
  await tab.click('#b');
  await expect.poll(() => tab.text('#main')).toBe('Bee');
  await tab.click('#hi');
  await expect.poll(() => tab.text('#main')).toBe('Hi Ann');
  expect(await tab.text('spx-devtools')).not.toBeNull();
  expect(tab.warnings).toEqual([]);
  expect(tab).toHaveStayed();
}

/** Counts a click with `dist/components.min.js` alone. */
async function expectToCount({ site, tab }, script) {
  const head = `<script type="module">import spx from '/components.min.js';
    class Counter extends spx.Component({ name: 'counter', state: { clicks: 0 } }) { add() { this.state.clicks++; } }
    spx({ components: [Counter] });</script>`;
  const main = '<button spx-component="counter" spx-bind="counter.clicks" spx@click="counter.add"></button>';
  site.serve({ '/components.min.js': script, '/counter': layout({ head, main }) });
  await tab.open('/counter');
  await tab.click('button');
  expect(await tab.text('button')).toBe('1');
}

/** Checks a site that does not have the library, with the installed command. */
async function expectToCheck(site, app) {
  site.serve({ '/a': page('Ay'), '/b': page('Bee') });
  const args = ['check', site.url('/a'), '--pages', '2', '--json', '-', '--browser', findChromium()];
  const check = () => run(app, 'npx', '--no-install', 'spx-runtime', ...args);
  await expect(check()).rejects.toThrow(/\nThe check needs playwright-core. Run: npm install [^\n]+\n$/);
  symlinkSync(join(root, 'node_modules/playwright-core'), join(app, 'node_modules/playwright-core'));
  const report = JSON.parse(await check());
  expect(report).toMatchObject({ library: 'the drop-in added', pages: 2, passed: true, fullLoads: [] });
}

for (const [name, prepare] of Object.entries(sources)) {
  // The install is the same for each engine, and slow.
  test(`installed from ${name}, it runs in Node, in a Vite app and from script tags @chromium`, async ({ stage }) => {
    test.setTimeout(900_000);
    const folder = mkdtempSync(join(tmpdir(), 'spx-package-'));
    const [copy, app] = [join(folder, 'source'), join(folder, 'app')];
    const installed = join(app, 'node_modules/spx-runtime');
    const read = (...path) => readFileSync(join(...path), 'utf8');
    try {
      await test.step('install', async () => {
        cpSync(root, copy, { recursive: true, filter: (path) => !NOT_SOURCE.includes(basename(path)) });
        mkdirSync(app);
        for (const [file, text] of Object.entries(appFiles)) writeFileSync(join(app, file), text);
        await run(app, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', await prepare(copy));
        const shipped = readdirSync(installed).filter((file) => file !== 'README.md');
        expect(shipped.sort()).toEqual(['CHANGELOG.md', 'LICENSE', 'dist', 'html-data.json', 'package.json']);
      });

      await test.step('Node', async () => {
        expect(JSON.parse(await run(app, process.execPath, 'node.js'))).toEqual([false, 'function', 'function']);
        expect(await run(app, process.execPath, 'component.js')).toContain('5');
      });

      await test.step('Vite', async () => {
        await run(app, tool('vite'), 'build');
        const bundled = JSON.parse(read(app, 'dist/main.js.map')).sources;
        const packages = new Set(bundled.flatMap((path) => /node_modules\/([^/]+)/.exec(path)?.[1] ?? []));
        expect(packages).toContain('spx-runtime');
        expect(
          [...packages].filter((each) => !/^(spx-runtime|content-disposition|idiomorph|nanoid|regexparam)$/.test(each)),
        ).toEqual([]);
        stage.site.folder(join(app, 'dist')).boot(false);
        await expectToRun(stage, '<script type="module" src="/main.js"></script>');
      });

      await test.step('script tags', async () => {
        stage.site.folder(join(installed, 'dist/browser'));
        const start = startWithPlugins((plugin) => `/${plugin}.min.js`);
        await expectToRun(stage, `<script src="/spx.global.js"></script><script type="module">${start}</script>`);
        await expectToRun(stage, `<script type="module">import spx from '/spx.min.js';${start}</script>`);
      });

      await test.step('components alone', () => expectToCount(stage, read(installed, 'dist/components.min.js')));

      await test.step('the checker', () => expectToCheck(stage.site, app));
    } finally {
      rmSync(folder, { recursive: true, force: true });
    }
  });
}
