import { fork } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { expect, shown, startSite, test } from './server-site/index.js';
import { startNginx } from './server-site/nginx.js';

const pageB = { path: '/b', title: 'B', whole: true };
const pjaxBoot = `
  import spx from '/_spx/index.js';
  import { pjax } from '/_spx/pjax.js';
  spx({ fragments: ['main'], hover: false, reverse: false, plugins: [pjax()] });`;
const jqueryBoot = `
  import '/jquery.js';
  import '/jquery-pjax.js';
  $(document).pjax('a', '#main', { timeout: 0 });`;

for (const [name, framework, options] of [
  ['Express 4, compressed after the cut', 'Express 4', { compressFirst: true }],
  ['Express 4, compressed before the cut', 'Express 4'],
  ['Express 5, compressed after the cut', 'Express 5', { compressFirst: true }],
  ['Express 5, compressed before the cut', 'Express 5'],
  ['Hono', 'Hono'],
]) {
  test(`${name}: links, redirects and forms get cut pages`, async ({ tab, own }) => {
    const site = await own(startSite(framework, options));
    await tab.open(`${site.origin}/a`);
    await tab.evaluate(() => {
      window.menus = [];
      document.addEventListener('spx:before-swap', ({ detail }) => {
        window.menus.push(!!detail.newDocument.querySelector('#menu'));
      });
    });
    await tab.click('#to-moved');
    expect(await shown(tab, 'Café B')).toEqual(pageB);
    expect(await tab.text('#badge')).toBe('B');
    await tab.click('#send');
    expect(await shown(tab, 'Café Refused')).toEqual({ path: '/refused', title: 'Refused', whole: true });
    expect(await tab.evaluate(() => window.menus)).toEqual([false, false]);
    expect(tab).toHaveStayed();
  });
}

for (const [name, framework, options] of [
  ['Express', 'Express 5'],
  ['Hono', 'Hono'],
  ['res.pjax', 'Express 4', { pjax: {}, boot: pjaxBoot }],
]) {
  for (const cacheControl of ['no-cache', 'max-age=600']) {
    test(`${name}, ${cacheControl}: a stored part never shows as the page`, async ({ tab, other, own }) => {
      const site = await own(startSite(framework, { ...options, cacheControl }));
      other.serve({ '/away': '<!doctype html><h1>Away</h1>' });
      const ways = {
        async back() {
          await tab.open(other.url('/away'));
          await tab.back();
        },
        reload: () => tab.reload(),
        async address(path) {
          await tab.open(other.url('/away'));
          await tab.open(site.origin + path);
        },
      };
      for (const [way, load] of Object.entries(ways)) {
        await tab.open(`${site.origin}/a`);
        await tab.run((path) => window.spx.visit(path).then(() => {}), `/${way}`);
        expect(site.log).toContain(`/${way} part 200`);
        await load(`/${way}`);
        expect(await shown(tab, `Café ${way.toUpperCase()}`), way).toMatchObject({ whole: true });
      }
    });
  }
}

// WebKit under WebDriver fetches the part again in full.
test('the browser revalidates a part with a 304 @not-webkit', async ({ tab, own }) => {
  const site = await own(startSite('Express 5'));
  await tab.open(`${site.origin}/a`);
  for (const name of ['b', 'a', 'b']) {
    await tab.click(`#to-${name}`);
    await shown(tab, `Café ${name.toUpperCase()}`);
  }
  expect(site.log.filter((line) => line.startsWith('/b'))).toEqual(['/b part 200', '/b part 304']);
  expect(tab).toHaveStayed();
});

for (const [client, boot] of Object.entries({ 'jquery-pjax': jqueryBoot, 'the pjax plugin': pjaxBoot })) {
  for (const [name, framework, options, heading = 'Café B'] of [
    ['cutting on Express', 'Express 5', { fragments: { pjax: true } }],
    ['cutting on Hono', 'Hono', { fragments: { pjax: true } }],
    ['the layout strategy', 'Express 5', { pjax: {} }],
    ['the view strategy', 'Express 4', { pjax: { strategy: 'view' } }, 'Bare B'],
  ]) {
    test(`${client} works with ${name}`, async ({ tab, own }) => {
      const site = await own(startSite(framework, { ...options, boot }));
      await tab.open(`${site.origin}/a`);
      await tab.click('#to-moved');
      expect(await shown(tab, heading)).toEqual(pageB);
      expect(await tab.evaluate(() => document.querySelectorAll('#main, #menu, title').length)).toBe(3);
      await tab.back();
      expect(await shown(tab, 'Café A')).toEqual({ path: '/a', title: 'A', whole: true });
      expect(tab).toHaveStayed();
    });
  }
}

async function startProcess(framework, options) {
  const child = fork(join(import.meta.dirname, 'server-site/process.js'), [framework, JSON.stringify(options)], {
    execArgv: [],
  });
  const answer = async () => (await once(child, 'message'))[0];
  return { origin: await answer(), log: () => child.send('log') && answer(), close: () => child.kill() };
}

for (const [name, sharedCache, directives] of [
  ['obeys Vary and stores parts', true],
  ['ignores Vary, as some CDNs do', false, 'proxy_ignore_headers Vary;'],
]) {
  test(`parts and wholes never mix behind an nginx that ${name}`, async ({ tab, own }) => {
    const options = { cacheControl: 'public, max-age=0, s-maxage=600', fragments: { sharedCache } };
    const sites = await Promise.all(['Express 4', 'Express 5'].map((each) => own(startProcess(each, options))));
    const { origin } = await own(
      startNginx(
        sites.map((site) => site.origin),
        directives,
      ),
    );
    const get = async (path, fragments) => {
      const response = await fetch(origin + path, { headers: fragments ? { 'X-SPX-Fragments': fragments } : {} });
      const ids = (await response.text()).match(/id="(menu|main)"/g).map((id) => id.slice(4, -1));
      return `${ids.join('+')} ${response.headers.get('X-Cache')}`;
    };

    const replies = [];
    for (const fragments of ['%23main', '%23menu', '', '%23main', '%23menu', ''])
      replies.push(await get('/c', fragments));
    const repeats = sharedCache ? ['main HIT', 'menu HIT'] : ['menu+main HIT', 'menu+main HIT'];
    expect(replies).toEqual(['main MISS', 'menu MISS', 'menu+main MISS', ...repeats, 'menu+main HIT']);
    for (const site of sites) expect(await site.log()).not.toEqual([]);

    await tab.open(`${origin}/a`);
    await tab.click('#to-b');
    expect(await shown(tab, 'Café B')).toEqual(pageB);
    expect(tab).toHaveStayed();
    await tab.reload();
    expect(await shown(tab, 'Café B')).toEqual(pageB);
  });
}
