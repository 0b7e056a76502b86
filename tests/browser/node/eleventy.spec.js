// Takes the manual's steps in an empty folder outside the checkout, with the packed package and the real Eleventy.
import { exec, spawn } from 'node:child_process';
import { once } from 'node:events';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { builtFolder, expect, test } from '../../support/index.js';

const root = join(import.meta.dirname, '../../..');
const read = (...path) => readFileSync(join(...path), 'utf8');
let folder;

/** What an outer npm says about this project, or the test runner about colours, must not reach an inner command. */
const isOuter = ([name]) => /^(npm_(package|lifecycle|config_local_prefix)|FORCE_COLOR)/.test(name);
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter((entry) => !isOuter(entry))),
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
};

const run = (cwd, command) =>
  new Promise((done) =>
    exec(command, { cwd, env }, (error, stdout, stderr) => done({ code: error?.code ?? 0, output: stdout + stderr })),
  );

async function succeed(cwd, command) {
  const { code, output } = await run(cwd, command);
  expect(code, output).toBe(0);
}

function write(project, files) {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(project, name)), { recursive: true });
    writeFileSync(join(project, name), text);
  }
}

/** The files are built already, so the package needs none of its scripts. */
async function pack(target) {
  cpSync(await builtFolder(), join(target, 'dist'), { recursive: true });
  write(target, { 'package.json': JSON.stringify({ ...JSON.parse(read(root, 'package.json')), scripts: {} }) });
  await succeed(target, 'npm pack --ignore-scripts');
}

/** Runs each command of the section, and saves each other listing under the name that its paragraph gives. */
async function followManual(project) {
  const [, section] = /## A new site\n(.*?)\n## /s.exec(read(root, 'docs/recipes/eleventy.md'));
  mkdirSync(project);
  for (const [, before, language, code] of section.matchAll(/(.*?)```(\w+)\n(.*?)```/gs)) {
    if (language === 'sh') await succeed(project, code.trim().split('\n').join(' && '));
    else write(project, { [/`([\w/]+(\.\w+)+)`/.exec(before)[1]]: code });
  }
}

/** Another project with the same packages. */
function projectWith(options, files) {
  const project = mkdtempSync(join(folder, 'other-'));
  symlinkSync(join(folder, 'site/node_modules'), join(project, 'node_modules'));
  const config = `import spx from 'spx-runtime/eleventy';
    import { HtmlBasePlugin } from '@11ty/eleventy';
    export default function (config) {
      config.addPlugin(spx, ${options});
      config.addPlugin(HtmlBasePlugin);
      config.addShortcode('made', () => '<a spx-' + 'scrol></a>');
    }`;
  write(project, { 'eleventy.config.mjs': config, ...files });
  return project;
}

const ELEVENTY = 'node_modules/@11ty/eleventy/cmd.cjs';
const BUILD = `node ${ELEVENTY}`;
const page = (body, head = '') => `<!doctype html><html><head><meta charset="utf-8">${head}</head><body>${body}</body>`;

test.describe('Eleventy @chromium', () => {
  test.describe.configure({ mode: 'serial', timeout: 60_000 });
  test.beforeAll(async () => {
    test.setTimeout(180_000);
    folder = mkdtempSync(join(tmpdir(), 'spx-eleventy-'));
    await pack(join(folder, 'spx-runtime'));
    await followManual(join(folder, 'site'));
  });
  test.afterAll(() => rmSync(folder, { recursive: true, force: true }));

  test("the manual's steps give a page that counts and navigates", async ({ site, tab }) => {
    site.boot(false).folder(join(folder, 'site/_site'));
    await tab.open('/');
    await tab.click('button');
    expect(await tab.text('#main')).toBe('Press 1 to count.');
    await tab.click('a[href="/about/"]');
    await expect.poll(() => tab.view()).toMatchObject({ url: '/about/', title: 'About' });
    expect(tab.warnings).toEqual([]);
    expect(tab).toHaveStayed();
  });

  test('without a script each page gets the drop-in, under the path prefix', async ({ site, tab }) => {
    const project = projectWith(`{ options: { ignore: '/café"' } }`, {
      'index.html': page('<a href="/b/">B</a>', '<script>window.mine = 1</script>'),
      'b.html': '<!doctype html><meta charset="utf-8"><title>B</title>Bee',
      'piece.html': '<p>Piece</p>',
      'feed.njk': '---\npermalink: feed.xml\n---\n<html spx-nonsense>',
    });
    await succeed(project, `${BUILD} --pathprefix=blog --output=out/blog`);
    expect(read(project, 'out/blog/piece/index.html')).toBe('<p>Piece</p>');
    expect(read(project, 'out/blog/feed.xml')).toBe('<html spx-nonsense>');
    site.boot(false).folder(join(project, 'out'));
    await tab.open('/blog/');
    await tab.click('a');
    await expect.poll(() => tab.view()).toMatchObject({ url: '/blog/b/', title: 'B' });
    expect(await tab.evaluate(() => window.spx.session().config.ignore[0])).toBe('/café"');
    expect(tab).toHaveStayed();
  });

  test("a page's own import map gets the names, and each has its file", async () => {
    const head = '<script type="importmap">{ "imports": { "mine": "/mine.js" } }</script>';
    const project = projectWith(`{ script: 'main.js', folder: 'lib' }`, { 'index.html': page('', head) });
    await succeed(project, BUILD);
    const html = read(project, '_site/index.html');
    const maps = [...html.matchAll(/importmap">(.*?)<\/script>/g)].map(([, json]) => JSON.parse(json).imports);
    expect(maps).toMatchObject([{ mine: '/mine.js', 'spx-runtime': '/lib/spx.min.js' }]);
    expect(Object.values(maps[0]).filter((file) => !existsSync(join(project, '_site', file)))).toEqual(['/mine.js']);
    expect(html).toContain('</script><script type="module" src="/main.js"></script></head>');
  });

  test('events work in the tags of Markdown, and stay as written in its code and text', async () => {
    const tag = '<a SPX@window:keydown.ctrl+k = "a.b { once }"\n  spx@my_event=a.b>';
    const text = `*A* ${tag}b</a> \`<i spx@click="x">\` _or spx@click_ [c](/ "to spx@example.com now")

<button spx@click="a.b">
*raw*
</button>

\`\`\`html
<p spx@click="wrong" spx-wrong>
\`\`\``;
    const project = projectWith('{}', { 'index.md': text });
    await succeed(project, BUILD);
    const html = read(project, '_site/index.html');
    expect(html).toContain('<em>A</em> <a SPX@window:keydown.ctrl+k = "a.b { once }"');
    expect(html).toContain(
      'spx@my_event=a.b>b</a> <code>&lt;i spx@click=&quot;x&quot;&gt;</code> <em>or spx@click</em>',
    );
    expect(html).toContain('title="to spx@example.com now"');
    expect(html).toContain('\n<button spx@click="a.b">\n*raw*\n</button>');
    expect(html).toContain('&lt;p spx@click=&quot;wrong&quot; spx-wrong&gt;');
  });

  test('a mistake fails the build with its file and line', async () => {
    const project = projectWith(`{ directives: ['mine'] }`, {
      '_includes/page.njk': page('\n{% include "menu.njk" %}{{ content | safe }}\n<a spx-history="{{ mode }}"></a>'),
      '_includes/menu.njk': '<a spx-history="push" spx-mine></a>\n<template><a SPX-traget=main></a></template>',
      'index.md': `---\nlayout: page.njk\nmode: pop\n---\n\n\`<b spx@click="add">\`\n\nA <b spx@click="add">b</b> {% made %}
        <i spx-ignore><i spx-nonsense></i></i>`,
    });
    const { code, output } = await run(project, BUILD);
    expect([...new Set(output.match(/\S+:\d+ (\(made from \S+ )?spx[^\s=]+/g))]).toEqual([
      '_includes/menu.njk:2 spx-traget',
      'index.md:8 spx@click',
      expect.stringMatching(/^_site\/index.html:\d+ \(made from index.md\) spx-scrol$/),
      '_includes/page.njk:3 spx-history',
    ]);
    expect(output, 'a stack').not.toMatch(/ at .*:\d+:\d+/);
    expect(code).toBe(1);
  });

  test('wrong options are named', async () => {
    for (const [options, message] of [
      [`{ scirpt: '/a.js' }`, 'Did you mean "script"?'],
      [`{ options: { fragments: ['main'] } }`, '"options.fragments" must be left out in the drop-in'],
      ['{ options: { ignore: /a/ } }', 'must be plain JSON'],
    ]) {
      expect(await run(projectWith(options, {}), BUILD)).toEqual({ code: 1, output: expect.stringContaining(message) });
    }
  });

  test('the dev server has the development build, and outlives a mistake', async () => {
    const project = projectWith('{}', { 'index.html': page('First') });
    const server = spawn(process.execPath, [ELEVENTY, '--serve', '--port=0'], { cwd: project, env });
    const ended = once(server, 'exit');
    let output = '';
    for (const stream of [server.stdout, server.stderr]) stream.on('data', (text) => (output += text));
    // The watcher may not be ready for the first save.
    const saveUntil = (body, isSeen) =>
      expect(async () => {
        write(project, { 'index.html': page(body) });
        await expect.poll(isSeen, { timeout: 3000 }).toBe(true);
      }).toPass({ timeout: 20_000 });
    try {
      await expect.poll(() => output, { timeout: 20_000 }).toContain('Watching');
      expect(read(project, '_site/spx/spx.dropin.js')).toBe(read(await builtFolder('development'), 'spx.dropin.js'));
      expect(existsSync(join(project, '_site/spx/server.js'))).toBe(false);
      await saveUntil('<a spx-traget></a>', () => output.includes('index.html:1 spx-traget'));
      await saveUntil('Mended', () => read(project, '_site/index.html').includes('Mended'));
    } finally {
      server.kill();
      await ended;
    }
  });
});
