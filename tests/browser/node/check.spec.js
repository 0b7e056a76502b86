// Runs `spx-runtime check` as a user does. The command starts a browser of its own.
import { execFile } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { findChromium } from '../../../scripts/programs.js';
import { browserFiles, builtFolder, expect, layout, redirect, test as base } from '../../support/index.js';

const QUICKLY = ['--rate', '100', '--wait', '100', '--hover', '0'];

const test = base.extend({
  built: [
    // eslint-disable-next-line no-empty-pattern
    async ({}, use, { project, workerIndex }) => {
      // Inside the project, where the command finds the packages that it imports.
      const folder = join(project.outputDir, `check-${workerIndex}`);
      cpSync(await builtFolder(), folder, { recursive: true });
      await use(folder);
    },
    { scope: 'worker' },
  ],
  /** Runs the command in an empty folder, and gives its exit code, its output and its JSON report. */
  check: async ({ built, site }, use, info) => {
    const cwd = info.outputPath('work');
    mkdirSync(cwd, { recursive: true });
    site.boot(false);
    await use(async (address, ...args) => {
      const all = [join(built, 'check.js'), 'check', address, ...QUICKLY, '--json', 'report.json', ...args];
      const env = { ...process.env, CHROME_PATH: findChromium(), FORCE_COLOR: undefined };
      const result = await new Promise((done) =>
        execFile(process.execPath, all, { cwd, env }, (error, stdout, stderr) =>
          done({ code: error?.code ?? 0, stdout, stderr }),
        ),
      );
      const read = (file) => readFileSync(join(cwd, file), 'utf8');
      return { ...result, read, report: result.code < 2 ? JSON.parse(read('report.json')) : undefined };
    });
  },
});

test.describe.configure({ timeout: 180_000 });

const links = (...addresses) => addresses.map((address) => `<a href="${address}">${address}</a>`).join(' ');

/** Two pages that link to each other. `parts` gives each page's own from its name. */
function twoPages(parts = () => ({}), headers = () => ({})) {
  const page = (name) => (request) => ({
    headers: headers(request),
    body: layout({ title: name, menu: links('/', '/b'), main: name, ...parts(name, request) }),
  });
  return { '/': page('a'), '/b': page('b') };
}

function serveWidgets(site) {
  site.serve({
    ...twoPages((name) => ({
      head: '<script src="/widgets.js"></script>',
      main: `<button id="open-${name}">Open</button><script>addEventListener('keydown', () => {})</script>`,
    })),
    '/widgets.js': `addEventListener('DOMContentLoaded', () => {
      document.querySelector('button').addEventListener('click', () => {});
      document.querySelector('button').insertAdjacentHTML('afterend', '<p class="calendar">May</p>');
      document.title += ' is ready';
    });`,
  });
}

function expectOneLine({ code, stdout, stderr }, pattern) {
  expect({ code, stdout }).toEqual({ code: 2, stdout: '' });
  expect(stderr.trim().split('\n')).toEqual([expect.stringMatching(pattern)]);
}

test.describe('findings @chromium', () => {
  test('a bare spx() leaves widgets dead, and each finding has a page, a culprit and a cure', async ({
    site,
    check,
  }) => {
    serveWidgets(site);
    const { code, report, stdout } = await check(site.origin, '--boot', 'spx()');
    const pages = expect.arrayContaining([site.url('/b')]);
    const cure = 'Use the drop-in in place of spx().';
    for (const finding of [
      { kind: 'lost-listener', pages, element: 'button#open-b', script: site.url('/widgets.js'), cure },
      { kind: 'piled-listener', pages, element: 'window', script: 'an inline script' },
      { kind: 'content', pages, element: 'main#main p.calendar', cure },
      { kind: 'head', pages, element: 'title', message: 'The text is "b", and after a full load "b is ready".' },
    ]) {
      expect(report.findings).toContainEqual(expect.objectContaining(finding));
    }
    expect(stdout).toContain(`Script: ${site.url('/widgets.js')}`);
    expect(code).toBe(1);
  });

  test('the drop-in passes on the same site', async ({ site, check }) => {
    serveWidgets(site);
    const { code, report, stdout, stderr } = await check(site.origin.replace('http://', ''));
    expect(report).toMatchObject({ passed: true, pages: 2, findings: [], fullLoads: [] });
    expect(report.steps.map(({ action }) => action)).toEqual(['open', 'link', 'back', 'forward']);
    expect(stdout).toMatch(/A link takes \d+ ms without the library and \d+ ms with it/);
    expect(stderr).toContain('With the library, step 2 of 4: link /b');
    expect(code).toBe(0);
  });

  test('a clock, a token and random ids are no finding, and do not hide one', async ({ site, check }) => {
    const main = (name) => `<p id="x${randomUUID()}">${Date.now()}</p><input type="hidden" value="${randomUUID()}">
      <div class="c${randomUUID()}"><button id="on-${name}"></button></div>${'<hr>'.repeat(site.requests.length)}
      <script>onload = () => document.querySelector('button').addEventListener('click', () => {});
        console.error('Failed at ' + Date.now())</script>`;
    site.serve(twoPages((name) => ({ head: `<meta name="csrf" content="${randomUUID()}">`, main: main(name) })));
    const { report } = await check(site.origin, '--boot', 'spx()');
    expect(report.findings.map(({ kind, element }) => `${kind} ${element}`).sort()).toEqual([
      'lost-listener button#on-a',
      'lost-listener button#on-b',
    ]);
  });

  test('a clock that is empty until its first tick is no finding', async ({ site, check }) => {
    const after = '<p id="clock"></p><script>setInterval(() => (clock.textContent = Date.now()), 1000)</script>';
    site.serve(twoPages(() => ({ after })));
    const { report } = await check(site.origin, '--boot', "spx({ fragments: ['main'] })", '--hover', '1200');
    expect(report.findings).toEqual([]);
  });

  test('a cure is one that works, and options can be tried', async ({ site, check }) => {
    site.serve({
      ...twoPages(() => ({ after: '<script src="/mark.js" spx-eval="false"></script>' })),
      '/mark.js': `document.querySelector('main').append(' is marked')`,
    });
    // The attribute outranks the options, so none of those would help.
    expect((await check(site.origin)).report.findings[0].cure).toBe('Write spx-eval="true" on the tag of mark.js.');
    site.serve(twoPages(() => ({ after: '<script src="/mark.js"></script>' })));
    expect((await check(site.origin, '--options', "keepScripts: '[src*=mark]'")).code).toBe(1);
    expect((await check(site.origin, '--options', "keepScripts: '[src*=mark]'", '--ignore', 'main')).code).toBe(0);
  });

  test("the site's own library is tested as it is", async ({ site, check }) => {
    serveWidgets(site);
    site.boot({ fragments: ['main'] });
    const { report } = await check(site.origin);
    expect(report).toMatchObject({ library: "the site's own spx()", fullLoads: [] });
    expect(report.findings).toContainEqual(expect.objectContaining({ element: 'button#open-b' }));
    // Only a change to the script would help, and that cannot be tried.
    expect(report.findings.filter(({ cure }) => cure)).toEqual([]);
    expectOneLine(await check(site.origin, '--boot', 'spx()', '--quiet'), /has the library already/);
  });

  test("the site's own drop-in passes", async ({ site, check, built }) => {
    const head = `<script src="/navigation.js"></script><script>addEventListener('keyup', () => {})</script>`;
    site.serve(await browserFiles());
    site.serve({ ...twoPages(() => ({ head })), '/navigation.js': readFileSync(join(built, 'spx.dropin.js')) });
    const { report } = await check(site.origin, '--hover', '200');
    expect(report).toMatchObject({ library: "the site's own drop-in", findings: [], fullLoads: [] });
  });

  test("an option is tried on the site's own drop-in", async ({ site, check, built }) => {
    const head = '<script src="/navigation.js" data-options="logLevel: 1"></script>';
    site.serve(await browserFiles());
    site.serve({
      ...twoPages((name) => ({ head, after: name === 'b' ? '<script src="/timing.js?v=1"></script>' : '' })),
      '/timing.js': `if (performance.getEntriesByType('navigation')[0].name === location.href)
        document.querySelector('main').addEventListener('click', () => {})`,
      '/navigation.js': readFileSync(join(built, 'spx.dropin.js')),
    });
    const cure = expect.stringContaining(`Add {"reloadScripts":"[src*='timing.js']"} to the drop-in's options.`);
    expect((await check(site.origin)).report.findings).toMatchObject([{ kind: 'lost-listener', cure }]);
  });

  for (const build of ['production', 'development']) {
    test(`mistakes and the errors of components are findings in the ${build} build`, async ({ site, check }) => {
      const main = `<p id="p" spx-component="counter" spx-counter:clicks="many">
        <button spx@click="counter.ad" spx-bind="counter.clcks"></button></p><i spx-component="countr"></i>
        <b spx-component="broken"></b><u spx-component="counter" spx-mount="interaction" spx-mine></u>
        <em spx-traget="main" spx-history="pop" data-turbo-confirm="Sure?" data-turbo-stream></em>
        <div spx-ignore><i spx-nonsense data-turbo="false"></i></div>`;
      const head = '<script type="module" src="/main.js"></script>';
      site.serve(await browserFiles('/spx/', build));
      site.serve({
        ...twoPages((name) => ({ head, ...(name === 'b' && { main }) })),
        '/main.js': `import spx from '/spx/spx.min.js';
          class Counter extends spx.Component({ state: { clicks: 0 } }) { add() {} }
          class Broken extends spx.Component { onmount() { throw new Error('No chart'); } }
          spx({ fragments: ['main'], globalThis: false, logLevel: 0, components: { Counter, Broken } });`,
      });
      const { code, report, stdout } = await check(site.origin, '--directive', 'mine');
      expect(report.findings.map(({ kind, element, message }) => `${kind} ${element} ${message}`).sort()).toEqual([
        expect.stringMatching(/^error b broken.onmount failed: Error: No chart$/),
        expect.stringMatching(/^mistake button spx-bind.*"clcks"/),
        expect.stringMatching(/^mistake button spx@click.*"ad"/),
        'mistake em data-turbo-confirm does nothing here. Its counterpart is spx-confirm.',
        'mistake em spx-history="pop" must be one of: push, replace, false',
        'mistake em spx-traget is no directive. Did you mean spx-target?',
        expect.stringMatching(/^mistake i .*"countr"/),
        'mistake p#p spx-counter:clicks="many" must be of type Number',
      ]);
      expect(stdout).toContain(`Mistake on ${site.url('/b')}`);
      expect(code).toBe(1);
    });
  }

  test('leftovers of Turbo are found under the added drop-in', async ({ site, check }) => {
    site.serve(
      twoPages(() => ({ main: '<p data-turbo="false"></p><p data-turbo-prefetch="false" spx-hover="false"></p>' })),
    );
    expect((await check(site.origin)).report.findings).toMatchObject([
      { kind: 'mistake', pages: [site.url('/'), site.url('/b')], message: expect.stringContaining('spx-disable') },
    ]);
  });

  test('a script that never starts the library does not pass', async ({ site, check }) => {
    site.serve(twoPages());
    const { report } = await check(site.origin, '--boot', 'spz()');
    expect(report.findings[0]).toMatchObject({ kind: 'start', message: expect.stringContaining('spz is not defined') });
  });

  test('a full load is listed with its reason, and fails only a strict check', async ({ site, check }) => {
    site.serve(
      twoPages(undefined, ({ path }) => (path === '/b' ? { 'content-security-policy': "img-src 'self'" } : {})),
    );
    const { code, report } = await check(site.origin);
    expect(report.fullLoads).toMatchObject([{ pages: [site.url('/b')], reason: 'the security policy differs' }]);
    expect(code).toBe(0);
    expect((await check(site.origin, '--strict')).code).toBe(1);
  });

  test("the site's text stays text in each report", async ({ site, check, page }) => {
    const text = '<h4>Tea & "cake"</h4>\u001b[2J\u009b\u202e';
    const script = `if (window.seen) throw new Error(${JSON.stringify(text)}); window.seen = true`;
    site.serve(twoPages(() => ({ main: `<script>${script}</script>` })));
    const { report, stdout, read } = await check(site.origin, '--boot', 'spx()', '--html', 'report.html');
    expect(report.findings).toMatchObject([{ kind: 'error', message: text }]);
    for (const output of [stdout, read('report.json')]) expect(output).not.toMatch(/[^\P{Cc}\n]|\u202e/u);
    await page.setContent(read('report.html'));
    await expect(page.locator('article')).toContainText('<h4>Tea & "cake"</h4>');
    await expect(page.locator('h4')).toHaveCount(0);
    const widths = await page.locator('#step-1 img').evaluateAll((images) => images.map((each) => each.naturalWidth));
    expect(widths).toEqual([1280, 1280]);
  });
});

test.describe('under a policy @chromium', () => {
  for (const policy of [
    "default-src 'self'",
    "script-src 'nonce-abc'",
    "script-src 'nonce-abc' 'strict-dynamic'",
    "script-src 'none'",
  ]) {
    test(`the drop-in is added under ${policy}, which still binds the page`, async ({ site, check }) => {
      const main = `<script>fetch('/forbidden')</script>`;
      const headers = () => ({ 'content-security-policy': policy });
      site.serve(twoPages(() => ({ main }), headers));
      const { report } = await check(site.origin);
      expect(report).toMatchObject({ findings: [], fullLoads: [] });
      expect(site.hits('/forbidden')).toEqual([]);
    });
  }

  test("under strict-dynamic the drop-in is added with each page's nonce", async ({ site, check }) => {
    const nonce = (request) => `n${site.requests.indexOf(request)}`;
    const main = (request) => `<script nonce="${nonce(request)}">main.append(' has run')</script>`;
    const headers = (request) => ({
      'content-security-policy': `script-src 'nonce-${nonce(request)}' 'strict-dynamic'`,
    });
    site.serve(twoPages((name, request) => ({ main: main(request) }), headers));
    expect((await check(site.origin)).report).toMatchObject({ findings: [], fullLoads: [] });
  });

  test('the drop-in is added to a compressed page with a policy in a meta tag', async ({ site, check }) => {
    const head = `<meta http-equiv="Content-Security-Policy" content="script-src 'nonce-abc'">`;
    const body = gzipSync(layout({ head, menu: links('/', '/b'), main: 'Café' }));
    site.serve({ '*': { headers: { 'content-encoding': 'gzip' }, body } });
    expect((await check(site.origin)).report).toMatchObject({ findings: [], fullLoads: [] });
  });
});

test.describe('on a live site @chromium', () => {
  test('nothing is sent that could act, and no other origin is opened', async ({ site, other, check }) => {
    const main = `${links('/logout', '/?action=trash', '/a.zip', '/private/1', '/away', '/on', other.url('/page'))}
      <a href="/marked" data-method="delete">X</a> <a href="/marked">X</a> <a href="/no" rel="NoFollow">X</a>
      <form id="post" method="post" action="/sent"></form><form id="get" action="/sent"><button></button></form>
      <iframe src="${other.url('/frame')}"></iframe><div id="host"></div>
      <div id="parsed"><template shadowrootmode="open"><form action="/sent"><button></button></form></template></div>
      <script>
        post.submit(); get.submit(); get.requestSubmit(); get.firstChild.click();
        host.attachShadow({ mode: 'open' }).innerHTML = '<form action="/sent"><button></button></form>';
        host.shadowRoot.querySelector('button').click();
        parsed.shadowRoot.querySelector('button').click();
        fetch('/sent', { method: 'PUT' }).catch(() => {});
        fetch('/cart/add').catch(() => {});
        new Worker('/worker.js');
        addEventListener('pagehide', () => navigator.sendBeacon('/sent'));
      </script>`;
    site.serve({
      ...twoPages((name) => (name === 'a' ? { main } : {})),
      '/worker.js': `fetch('/sent', { method: 'POST' }).catch(() => {})`,
      '/away': redirect(other.url('/redirected')),
      '/on': redirect('/items/1/delete'),
    });
    const { report } = await check(site.origin, '--exclude', '/private');
    const paths = ['/', '/away', '/b', '/on', '/robots.txt', '/worker.js'];
    expect([...new Set(site.log)].sort()).toEqual(paths.map((path) => `GET ${path}`));
    expect(other.log).toEqual([]);
    expect(report.skipped.sort()).toEqual([site.url('/away'), site.url('/on')]);
    expect(report.blocked).toContainEqual(expect.objectContaining({ method: 'PUT', url: site.url('/sent') }));
    expect(report.findings).toEqual([]);
  });

  test('an endless site is left after --pages', async ({ site, check }) => {
    site.serve({ '*': ({ path }) => layout({ main: links(`${path}x`, `${path}y`) }) });
    expect((await check(site.origin, '--pages', '3', '--ignore-robots')).report.pages).toBe(3);
    expect(new Set(site.log).size).toBe(3);
  });

  test('a sitemap index leads to pages that no link names', async ({ site, other, check }) => {
    const entries = (name, urls) => urls.map((url) => `<${name}><loc> ${url} </loc></${name}>`).join('');
    const xml = (root, inner) => `<${root} xmlns="http://www.sitemaps.org/schemas/sitemap/0.9">${inner}</${root}>`;
    const pages = [site.url('/one'), site.url('/two?a=1&amp;b=2'), site.url('/logout'), other.url('/page')];
    site.serve({
      '/sitemap.xml': redirect('/index.xml'),
      '/index.xml': xml('sitemapindex', entries('sitemap', [other.url('/s.xml'), site.url('/pages.xml.gz')])),
      '/pages.xml.gz': { type: 'application/gzip', body: gzipSync(xml('urlset', entries('url', pages))) },
      '*': ({ path }) => layout({ main: path }),
    });
    const { report } = await check(site.url('/sitemap.xml'));
    expect(report).toMatchObject({ findings: [], fullLoads: [] });
    expect([...new Set(report.steps.map(({ page }) => page))]).toEqual([site.url('/one'), site.url('/two?a=1&b=2')]);
    expect(other.log).toEqual([]);
  });

  test('robots.txt is honoured for links, redirects and a text sitemap, unless told not to', async ({
    site,
    check,
  }) => {
    site.serve({
      ...twoPages(() => ({ main: links('/private/1', '/on') })),
      '/robots.txt': { type: 'text/plain', body: 'User-agent: *\nDisallow: /private' },
      '/map.txt': { type: 'text/plain', body: ['/', '/private/2', '/listed'].map((path) => site.url(path)).join('\n') },
      '/on': redirect('/private/3'),
      '*': ({ path }) => layout({ main: path + links('/') }),
    });
    const { report, stdout } = await check(site.url('/map.txt'));
    expect(site.log.filter((line) => line.includes('private'))).toEqual([]);
    expect(report.steps.map(({ page }) => page)).toContain(site.url('/listed'));
    expect(report.disallowed.sort()).toEqual([1, 2, 3].map((number) => site.url(`/private/${number}`)));
    expect(stdout).toContain('robots.txt kept the check from 3 pages');
    expectOneLine(await check(site.url('/private/1'), '--quiet'), /robots.txt disallows it.*--ignore-robots/);
    expect((await check(site.url('/private/1'), '--ignore-robots', '--pages', '2')).code).toBe(0);
  });

  test('a saved sign-in, cookies and a password are used in each run', async ({ site, check }, info) => {
    const file = info.outputPath('auth.json');
    const cookie = { name: 'session', value: 'abc', domain: '127.0.0.1', path: '/', expires: -1 };
    writeFileSync(file, JSON.stringify({ cookies: [cookie] }));
    site.serve(twoPages());
    const address = site.origin.replace('//', '//ann:s%40cret@');
    const { code, read } = await check(address, '--storage-state', file, '--cookie', 'theme=dark');
    const sent = site.requests.map(({ headers }) => `${headers.cookie.split('; ').sort()} ${headers.authorization}`);
    expect([...new Set(sent)]).toEqual([`session=abc,theme=dark Basic ${btoa('ann:s@cret')}`]);
    expect(read('report.json')).not.toContain('cret');
    expect(code).toBe(0);
  });
});

test.describe('one clear line @chromium', () => {
  test('for a bad address, browser, selector or sitemap', async ({ site, check }) => {
    site.serve(twoPages());
    expectOneLine(await check('not an address'), /is not a web address/);
    expectOneLine(await check(site.origin, '--browser', '/no/chrome'), /no browser at "\/no\/chrome"/);
    expectOneLine(await check(site.origin, '--ignore', 'p['), /"p\[" is not one/);
    expectOneLine(await check(site.origin, '--sitemap', '/b'), /is not a sitemap/);
    expectOneLine(await check(site.origin, '--sitemap', '/none.xml'), /status 404/);
  });

  test('for a site that cannot be walked', async ({ site, other, check }) => {
    site.serve({ '/': layout({}), '/shut': { status: 403, body: 'No' }, '/away': redirect(other.url('/')) });
    expectOneLine(await check(site.origin, '--quiet'), /has no link that is safe to follow/);
    expectOneLine(await check(site.url('/shut'), '--quiet'), /status 403.*--cookie/);
    expectOneLine(await check(site.url('/away'), '--quiet'), /redirects to .* another origin/);
    site.close();
    expectOneLine(await check(site.origin, '--quiet'), /refused\. Is the server running\?/);
  });
});

test('an icon that the browser asks for under the wrong address on Back is no finding @chromium', async ({
  site,
  check,
}) => {
  const icon = (path) => `<link rel="icon" href="${path}">`;
  site.serve({
    '/docs/a': layout({ head: icon('../icon.svg'), main: '<a href="/b">B</a>' }),
    '/b': layout({ head: icon('icon.svg'), main: 'Bee' }),
    '/docs/icon.svg': { status: 404 },
    '/icon.svg': '<svg xmlns="http://www.w3.org/2000/svg"/>',
  });
  expect((await check(site.url('/docs/a'), '--wait', '700')).report).toMatchObject({ findings: [], fullLoads: [] });
});
