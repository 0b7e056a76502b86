/* global log, spx */
import { expect, gate, layout, spacer, test } from '../../support/index.js';

const link = '<a id="go" href="/b">B</a>';

test('spx-head="false" leaves the head alone for one visit', async ({ site, tab }) => {
  const menu = '<a id="off" href="/b" spx-head=" FALSE ">B</a> <a id="on" href="/c">C</a>';
  const page = (name) => layout({ title: name, head: `<meta name="page" content="${name}">`, menu, main: name });
  site.serve({ '/a': page('A'), '/b': page('B'), '/c': page('C') });
  const metas = () => tab.evaluate(() => [...document.querySelectorAll('[name=page]')].map((meta) => meta.content));
  await tab.open('/a');
  await tab.click('#off');
  expect([await tab.view(), await metas()]).toMatchObject([{ title: 'B', text: 'B' }, ['A']]);
  await tab.click('#on');
  expect(await metas()).toEqual(['C']);
  await tab.run(async () => void (await spx.visit('/a', { head: false })));
  expect(await metas()).toEqual(['C']);
  expect(tab).toHaveStayed();
});

test('a new version on a reply to spx.http makes the next visit a full load', async ({ site, other, tab }) => {
  const reply = (version, body) => ({
    headers: { 'x-spx-version': version, 'access-control-allow-origin': '*', 'access-control-expose-headers': '*' },
    body,
  });
  const page = (name) => reply('1', layout({ menu: `${link}<a id="home" href="/a">A</a>`, main: name }));
  site.serve({ '/a': page('A'), '/b': page('B'), '/same': reply('1', '1'), '/new': reply('2', '2') });
  other.serve({ '/new': reply('2', '2') });
  await tab.open('/a');
  await tab.run((url) => Promise.all([spx.http('/same'), spx.http(url)]), other.url('/new'));
  await tab.click('#go');
  await tab.run(() => spx.http('/new'));
  expect(tab).toHaveStayed();
  await tab.click('#home');
  expect([(await tab.view()).text, tab.fullLoads]).toEqual(['A', 1]);
});

test('end tells that a hydrate has finished, after its scripts', async ({ site, tab }) => {
  site.serve({ '/a': layout({ main: 'A' }), '/b': layout({ main: '<script>log.push("script")</script>' }) });
  await tab.open('/a');
  await tab.run(async () => {
    window.log = [];
    spx.on('end', (page, outcome) => log.push(`${page.type} ${outcome}`));
    await spx.hydrate('/b');
  });
  expect(await tab.evaluate(() => log)).toEqual(['script', 'hydrate rendered']);
});

test('intersect takes a root, also on a later page, and a priority', async ({ site, tab }) => {
  const pane = `<div class="pane" style="height:100px;overflow:auto">${spacer(200)}
    <a href="/near" spx-intersect>Near</a>${spacer(900)}<a href="/far" spx-intersect>Far</a></div>`;
  site.serve({
    '*': layout({ menu: link }),
    '/b': layout({ main: `<a href="/outside" spx-intersect>Out</a>${pane}` }),
  });
  site.boot((spx) => {
    window.log = {};
    const note = (request, next) => ((log[request.url.pathname] = request.init.priority), next());
    const intersect = { root: '.pane', rootMargin: '300px', priority: 'high' };
    spx({ fragments: ['main'], hover: false, intersect, plugins: [(session) => session.use('request', note)] });
  });
  await tab.open('/a');
  await tab.click('#go');
  await tab.until(() => log['/near'] && log['/outside']);
  await tab.settle();
  expect(await tab.evaluate(() => [log['/near'], log['/outside'], '/far' in log])).toEqual(['high', 'high', false]);
});

test('a route with noCache is asked for each time, and never ahead', async ({ site, tab }) => {
  const menu = `${link} <a id="home" href="/a">A</a>`;
  let count = 0;
  const headers = { 'cache-control': 'max-age=600' };
  site.serve({ '/a': layout({ menu }), '/b': () => ({ headers, body: layout({ menu, main: `${++count}` }) }) });
  site.boot(`
    import router from '/_spx/router.js';
    const app = router();
    app.noCache('/b');
    spx({ fragments: ['main'], maxAge: 600, plugins: [app] });`);
  await tab.open('/a');
  await tab.run(async () => void (await spx.prefetch('/b')));
  expect(count).toBe(0);
  for (const id of ['#go', '#home', '#go', '#home']) await tab.click(id);
  await tab.back();
  expect((await tab.view()).text).toBe('3');
  expect(tab).toHaveStayed();
});

for (const [kind, parts] of Object.entries({
  'a lazy image': { main: '<p spx-preload><img src="held.svg" loading="lazy"></p>' },
  'a poster': { main: '<video poster="held.svg" spx-preload></video>' },
  'an address': { main: '<p spx-preload="/missing.png, held.svg"></p>' },
  'a link in the head': { head: '<link rel="preload" as="image" href="held.svg" spx-preload>' },
})) {
  test(`a transition waits for what the page marks, and no more: ${kind}`, async ({ site, tab }) => {
    const hold = gate();
    const unmarked = '<p spx-preload><img src="/never.svg" spx-preload="false"></p><img src="/never.svg">';
    site.serve({
      '/a': layout({ menu: '<a id="go" href="/in/b">B</a>', main: 'A' }),
      '/in/b': layout({ ...parts, title: 'B', main: (parts.main ?? '') + unmarked }),
      '/in/held.svg': { gate: hold, type: 'image/svg+xml', body: '<svg xmlns="http://www.w3.org/2000/svg"/>' },
      '/never.svg': { stall: true },
    });
    site.boot(`
      import transitions from '/_spx/transitions.js';
      spx({ fragments: ['main'], plugins: [transitions({ timeout: 60000 })] });`);
    await tab.open('/a');
    await tab.click('#go', { wait: false });
    await hold.reached;
    expect(await tab.text('#main')).toBe('A');
    hold.open();
    await tab.until(() => document.title === 'B');
    expect(tab).toHaveStayed();
  });
}
