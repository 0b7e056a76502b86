// The plugin in real Vite, on the files that docs/recipes/vite.md prints.
import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { promisify } from 'node:util';
import { codeUnder } from '../../recipes/support/recipe.js';
import { builtFolder, expect, test as base } from '../../support/index.js';
import { freePort } from '../../support/port.js';

const root = resolve(import.meta.dirname, '../../..');
const VITE = 'node_modules/vite/bin/vite.js';
const [COMMANDS, ...blocks] = codeUnder('vite', 'A new project');
const [SERVER] = codeUnder('vite', 'With your own server');
const FILES = Object.fromEntries(blocks.map((code) => [/[\w/.]+\.\w+/.exec(code)[0], code]));
const COUNTER = 'components/counter.ts';

// What an outer npm says about this project must not reach an inner one.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_(?!config_)|_prefix$/.test(name)));
const run = (cwd, command, ...args) => promisify(execFile)(command, args, { cwd, env });

/** The package as it is published, but for its types, and with no script that would build it again. */
async function copyPackage(folder) {
  cpSync(await builtFolder(), join(folder, 'dist'), { recursive: true });
  const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ ...manifest, scripts: {} }));
}

class Project {
  #servers = [];
  log = '';

  constructor(folder) {
    this.folder = folder;
    mkdirSync(folder);
  }

  write(files) {
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(this.folder, name)), { recursive: true });
      // In one step, as a request that the last save has caused would find a file empty while it is written.
      const draft = join(this.folder, '../draft');
      writeFileSync(draft, text);
      renameSync(draft, join(this.folder, name));
    }
  }

  /** Saves a change, again if need be: the watcher misses one that comes before it is ready, or right after another. */
  async edit(name, from, to) {
    const text = readFileSync(join(this.folder, name), 'utf8');
    expect(text).toContain(from);
    const start = this.log.length;
    await expect(async () => {
      this.write({ [name]: text.replace(from, to) });
      await expect.poll(() => this.log.slice(start), { timeout: 2000 }).toMatch(/hmr update|page reload/);
    }).toPass({ timeout: 15_000 });
  }

  /** Puts the packages in place with no install. */
  async link() {
    const modules = join(this.folder, 'node_modules');
    await copyPackage(join(modules, 'spx-runtime'));
    symlinkSync(join(root, 'node_modules'), join(modules, 'spx-runtime/node_modules'));
    symlinkSync(join(root, 'node_modules/vite'), join(modules, 'vite'));
    symlinkSync(join(root, 'node_modules/express5'), join(modules, 'express'));
    this.write({ 'package.json': '{ "type": "module" }' });
  }

  /** Starts a server of the project's, and gives its origin. */
  async start(...args) {
    const port = await freePort();
    const flags = args[0] === VITE ? ['--host', '127.0.0.1', '--port', port, '--strictPort'] : [];
    const server = spawn(process.execPath, [...args, ...flags], { cwd: this.folder, env: { ...env, PORT: port } });
    this.#servers.push([server, once(server, 'exit')]);
    for (const stream of [server.stdout, server.stderr]) stream.on('data', (text) => (this.log += text));
    const origin = `http://127.0.0.1:${port}`;
    await expect(() => fetch(origin)).toPass({ timeout: 30_000, intervals: [100] });
    return origin;
  }

  async stop() {
    for (const [server] of this.#servers) server.kill();
    await Promise.all(this.#servers.map(([, exit]) => exit));
  }
}

const test = base.extend({
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from the pattern.
  project: async ({}, use, info) => {
    const folder = mkdtempSync(join(tmpdir(), 'spx-vite-'));
    const project = new Project(join(folder, 'app'));
    await use(project);
    await project.stop();
    if (info.status !== 'passed') console.log(project.log);
    rmSync(folder, { recursive: true });
  },
  /** Opens the recipe's project, with these files changed, from the dev server. */
  develop: ({ project, page }, use) =>
    use(async (files, { args = [VITE], path = '/' } = {}) => {
      await project.link();
      project.write({ ...FILES, ...files });
      await open(page, (await project.start(...args)) + path);
    }),
});

test.describe.configure({ timeout: 90_000 });

/** Waits for the first component and for Vite's socket, and marks the document. */
async function open(page, url, { isBuilt } = {}) {
  const connected = isBuilt || page.waitForEvent('console', (message) => message.text() === '[vite] connected.');
  await page.goto(url);
  await connected;
  await page.waitForFunction(() => window.spx?.live().length);
  await page.evaluate(() => (window.isFirstDocument = true));
}

const hasStayed = (page) => page.evaluate(() => window.isFirstDocument === true);
const untilReloaded = (page) => page.waitForFunction(() => !window.isFirstDocument && window.spx?.live().length);
const untilRunning = (page, code) =>
  page.waitForFunction((text) => window.spx.live().some((each) => String(each.add).includes(text)), code);

async function expectClickToShow(page, text) {
  await page.click('button');
  await expect(page.locator('button b')).toHaveText(text);
}

const withField = FILES['index.html']
  .replace('<body>', '<body><header>Shop <a href="about.html">About</a> <a href="index.html">Home</a></header>')
  .replace('</main>', '<h1>Tea</h1><input aria-label="Note" /></main>');
const about = withField.replace(/<main[^]*<\/main>/, '<main id="main"><h1>About us</h1></main>');
const TWO_PAGES = { 'index.html': withField, 'about.html': about };

/** Saves a component and then a template, which must both reach the page as it stands. */
async function expectHotUpdates({ project, page, tab }, template) {
  await expectClickToShow(page, '1');
  await page.fill('input', 'Half a thought');
  await project.edit(COUNTER, '+= 1', '+= 10');
  await untilRunning(page, '+= 10');
  await expectClickToShow(page, '11');

  await page.focus('input');
  await project.edit(template, '<h1>Tea', '<h1>Coffee');
  await expect(page.locator('h1')).toHaveText('Coffee');
  await project.edit(template, '<header>Shop', '<header>Store');
  await expect(page.locator('header')).toContainText('Store');
  await project.edit(template, '<title>Home', '<title>Start');
  await expect(page).toHaveTitle('Start');
  await expect(page.locator('input')).toHaveValue('Half a thought');
  await expect(page.locator('input')).toBeFocused();
  await expectClickToShow(page, '21');
  expect([await hasStayed(page), tab.warnings]).toEqual([true, []]);
}

test('a new project works by the steps of the manual, from the packed package @chromium', async ({
  project,
  page,
  tab,
}) => {
  test.setTimeout(240_000);
  const source = join(project.folder, '../source');
  await copyPackage(source);
  await run(source, 'npm', 'pack', '--pack-destination', '..');
  for (const line of COMMANDS.trim().split('\n')) {
    await run(project.folder, ...line.split(' '), '--prefer-offline', '--no-audit', '--no-fund');
  }
  project.write(FILES);

  await open(page, await project.start(VITE));
  await expectClickToShow(page, '1');
  await project.edit(COUNTER, '+= 1', '+= 10');
  await untilRunning(page, '+= 10');
  await expectClickToShow(page, '11');
  expect(await hasStayed(page)).toBe(true);

  await run(project.folder, 'npx', 'vite', 'build');
  const scripts = [];
  page.on('response', (response) => response.url().endsWith('.js') && scripts.push(response.text()));
  await open(page, await project.start(VITE, 'preview'), { isBuilt: true });
  await expectClickToShow(page, '10');
  expect(scripts.length).toBeGreaterThan(1);
  expect((await Promise.all(scripts)).join()).not.toMatch(/hot-update|virtual:/);
  expect(tab.warnings).toEqual([]);
});

test.describe('saves reach the page, which keeps its state and what was typed', () => {
  test('from the dev server @chromium', async ({ develop, project, page, tab }) => {
    await develop(TWO_PAGES);
    await expectHotUpdates({ project, page, tab }, 'index.html');
  });

  test('under a base, in a page with an inline style and module @chromium', async ({ develop, project, page, tab }) => {
    const inline = '<style>h1 { color: red }</style><script type="module">window.word = "old";</script></head>';
    const files = { 'index.html': withField.replace('</head>', inline) };
    await develop(files, { args: [VITE, '--base', '/shop/'], path: '/shop/' });
    await expectHotUpdates({ project, page, tab }, 'index.html');
    await project.edit('index.html', 'color: red', 'color: blue');
    await expect(page.locator('h1')).toHaveCSS('color', 'rgb(0, 0, 255)');
    expect(await hasStayed(page)).toBe(true);
    await project.edit('index.html', '"old"', '"new"');
    await page.waitForFunction(() => window.word === 'new');
  });

  const ownServer = async (template, options = '') => ({
    // On loopback, and with a port of its own for the socket, as tests run side by side.
    'server.js': SERVER.replace('?? 3000', `, '127.0.0.1'`),
    'vite.config.js': `import spx from 'spx-runtime/vite';
      export default { plugins: [spx(${options})], server: { hmr: { host: '127.0.0.1', port: ${await freePort()} } } };`,
    'render.js': `import { readFileSync } from 'node:fs';
      export function render() {
        const html = readFileSync('${template}', 'utf8');
        if (html.includes('{{')) throw new Error('A mistake in the template');
        return html;
      }`,
    [template]: withField,
  });

  test('in middleware mode, also after a mistake in the template @chromium', async ({
    develop,
    project,
    page,
    tab,
  }) => {
    await develop(await ownServer('views/page.njk'), { args: ['server.js'] });
    await expectHotUpdates({ project, page, tab }, 'views/page.njk');
    const failure = page.waitForResponse((response) => response.status() === 500);
    await project.edit('views/page.njk', 'Coffee', '{{');
    await failure;
    await project.edit('views/page.njk', '{{', 'Cocoa');
    await expect(page.locator('h1')).toHaveText('Cocoa');
    await expect(page.locator('input')).toHaveValue('Half a thought');
  });

  test('from a server whose pages Vite never sees, with templates outside the root @chromium', async ({
    develop,
    project,
    page,
    tab,
  }) => {
    const files = await ownServer('../views/page.tpl', `{ templates: '../views' }`);
    files['server.js'] = files['server.js'].replace(/await vite.transformIndexHtml\(request.url, /, '(');
    files['../views/page.tpl'] = withField.replace('<script', '<script type="module" src="/@vite/client"></script>$&');
    await develop(files, { args: ['server.js'] });
    await expectHotUpdates({ project, page, tab }, '../views/page.tpl');
  });
});

test('after a save, a visit runs no entry again, and shows no old page or class @chromium', async ({
  develop,
  project,
  page,
}) => {
  await develop({ ...TWO_PAGES, 'main.ts': `${FILES['main.ts']} window.runs = (window.runs ?? 0) + 1;` });
  await expectClickToShow(page, '1');
  await page.click('text=About');
  await expect(page.locator('h1')).toHaveText('About us');
  await project.edit(COUNTER, '+= 1', '+= 10');
  await project.edit('index.html', '<h1>Tea', '<h1>Coffee');
  await project.edit('about.html', 'About us', 'Who we are');
  await expect(page.locator('h1')).toHaveText('Who we are');
  await page.goBack();
  await expect(page.locator('h1')).toHaveText('Coffee');
  await expectClickToShow(page, '11');
  expect(await page.evaluate(() => window.runs)).toBe(1);
});

test('a swap runs the hooks, takes new state, and outlasts mistakes @chromium', async ({
  develop,
  project,
  page,
  tab,
}) => {
  const hooks = `onmount() { (window.calls ??= []).push('onmount ' + this.state.step); }
    unmount() { window.calls.push('unmount'); } add()`;
  await develop({
    [COUNTER]: FILES[COUNTER].replace('add()', hooks),
    'main.ts': FILES['main.ts'].replace(`.ts'`, `.ts', { eager: true }`),
    'vite.config.js': FILES['vite.config.js'].replace('plugins', 'server: { hmr: { overlay: false } }, plugins'),
  });
  await expectClickToShow(page, '1');
  await project.edit(COUNTER, 'clicks: 0', 'clicks: 0, step: 5');
  await expect.poll(() => page.evaluate(() => window.calls)).toEqual(['onmount undefined', 'unmount', 'onmount 5']);

  let step = 1;
  let clicks = 1;
  for (const [right, wrong] of [
    ['add()', 'add(('],
    ['export default', 'const early = missing(); export default'],
    ['add()', 'field = missing(); add()'],
  ]) {
    const seen = tab.warnings.length;
    await project.edit(COUNTER, right, wrong);
    await expect.poll(() => tab.warnings.length).toBeGreaterThan(seen);
    await project.edit(COUNTER, wrong, right);
    await project.edit(COUNTER, `+= ${step}`, `+= ${++step}`);
    await untilRunning(page, `+= ${step}`);
    await expectClickToShow(page, String((clicks += step)));
  }
  expect(await hasStayed(page)).toBe(true);
});

test('bindings and models follow the new class, and the state outlasts a visit @chromium', async ({
  develop,
  project,
  page,
  tab,
}) => {
  const main = `<main id="main"><a href="/other.html">Other</a>
    <div id="shared" spx-component="counter" spx-counter:clicks="0">
      <input spx-model="counter.note" /> <i spx-bind="counter.label"></i> <u spx-bind="counter.list.length"></u>
      <button spx@click="counter.add" spx-class:odd="counter.isOdd" spx-bind:title="counter.note">
        <b spx-bind="counter.clicks"></b>
      </button>
    </div></main>`;
  const html = FILES['index.html'].replace(/<main[^]*<\/main>/, main);
  await develop({
    'index.html': html,
    'other.html': html.replace('>Other', '>Here'),
    [COUNTER]: `import spx from 'spx-runtime';
      export default class extends spx.Component({ state: { clicks: 0, note: '', list: [] } }) {
        get label() { return 'Old ' + this.state.note; }
        get isOdd() { return this.state.clicks % 2; }
        add() { this.state.clicks += 1; this.state.list.push(0); }
      }`,
  });
  await expectClickToShow(page, '1');
  await page.fill('input', 'tea');
  await project.edit(COUNTER, 'Old', 'New');
  await expect(page.locator('i')).toHaveText('New tea');
  await expect(page.locator('button')).toHaveClass('odd');
  await page.keyboard.type('pot');
  await expect(page.locator('button')).toHaveAttribute('title', 'teapot');
  await page.click('a');
  await expect(page.locator('a')).toHaveText('Here');
  await expectClickToShow(page, '2');
  await expect(page.locator('button')).not.toHaveClass('odd');
  await expect(page.locator('u')).toHaveText('2');
  expect([await hasStayed(page), tab.warnings]).toEqual([true, []]);
});

test('a subclass follows its parent and their helper, and a class may register itself @chromium', async ({
  develop,
  project,
  page,
}) => {
  await develop({
    'step.ts': 'export const step = 1;',
    'base.ts': `import spx from 'spx-runtime';
      import { step } from './step';
      export class Base extends spx.Component({ state: { clicks: 0 } }) {
        step = step;
        add() { this.state.clicks += this.step; }
      }`,
    [COUNTER]: `import spx from 'spx-runtime';
      import { Base } from '../base';
      class Counter extends Base {}
      spx.register(Counter);`,
    'main.ts': `import spx from 'spx-runtime'; import './components/counter'; spx();`,
  });
  await expectClickToShow(page, '1');
  await project.edit('step.ts', '1', '10');
  await page.waitForFunction(() => window.spx.component('counter')?.step === 10);
  await expectClickToShow(page, '11');
  await project.edit('base.ts', '+= this', '-= this');
  await untilRunning(page, '-= this');
  await expectClickToShow(page, '1');
  expect(await hasStayed(page)).toBe(true);
});

for (const [what, addition] of [
  ['exports something else', 'export const limit = 3;'],
  ['has an effect', 'addEventListener("resize", () => {});'],
]) {
  test(`the page reloads for a component's file that ${what} @chromium`, async ({ develop, project, page }) => {
    await develop({ [COUNTER]: FILES[COUNTER] + addition });
    await project.edit(COUNTER, '+= 1', '+= 10');
    await untilReloaded(page);
    await expectClickToShow(page, '10');
  });
}

test('a template reloads a page that has no running library @chromium', async ({ develop, project, page }) => {
  await develop(TWO_PAGES);
  await page.evaluate(() => window.spx.disconnect());
  await project.edit('index.html', '<h1>Tea', '<h1>Coffee');
  await untilReloaded(page);
  await expect(page.locator('h1')).toHaveText('Coffee');
});

test('a subclass that is no component works as before, in a worker too @chromium', async ({
  develop,
  project,
  page,
}) => {
  await develop({
    'fault.ts': `export class Fault extends Error { name = 'Old'; }`,
    'worker.ts': `import { Fault } from './fault'; postMessage(new Fault().name);`,
    'main.ts': `${FILES['main.ts']} import { Fault } from './fault';
      const worker = new Worker(new URL('./worker.ts', import.meta.url), { type: 'module' });
      worker.onmessage = ({ data }) => (document.title = data + ' ' + new Fault().name);`,
  });
  await expect(page).toHaveTitle('Old Old');
  await project.edit('fault.ts', 'Old', 'New');
  await expect(page).toHaveTitle('New New');
});

test('a wrong option is refused @chromium', async ({ project }) => {
  await project.link();
  const { default: spx } = await import(join(project.folder, 'node_modules/spx-runtime/dist/vite.js'));
  expect(() => spx({ template: 'views' })).toThrow('"template" is no option');
  expect(() => spx({ templates: 'views/**' })).toThrow('with no patterns');
});
