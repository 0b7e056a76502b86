import { expect, layout, test } from '../../support/index.js';

const bare = '<title>B</title><svg><title>Icon</title></svg><p>Bee</p>';
const first = layout({
  title: 'A',
  menu: '<a id="go" href="/b?q=a%20b#part">B</a><a id="aside" href="/b" spx-target="#side">Side</a>',
  main: 'Ay',
  after: '<aside id="side">Side</aside><table class="t"><tbody id="行"><tr><td>1</td></tr></tbody></table>',
});

function start(site, routes, options = { fragments: ['menu', 'main'] }, pjaxOptions = {}) {
  site.serve({ '/a': first, ...routes }).boot(
    async (spx, config, own) => {
      const { default: pjax } = await import('/_spx/pjax.js');
      spx({ hover: false, ...config, plugins: [pjax(own)] });
    },
    options,
    pjaxOptions,
  );
}

for (const [name, reply] of [
  ['a whole page', layout({ title: 'B', main: '<p>Bee</p>' })],
  ['a classic reply', bare],
  ['a bare reply that holds the container', '<title>B</title><main id="main"><p>Bee</p></main>'],
]) {
  test(`sends the classic headers and accepts ${name}`, async ({ site, tab }) => {
    start(site, { '/b': reply }, { fragments: ['main'] });
    await tab.open('/a');
    await tab.click('#go');
    expect(site.hits('/b')).toMatchObject([
      { url: '/b?q=a%20b&_pjax=%23main', headers: { 'x-pjax': 'true', 'x-pjax-container': '#main' } },
    ]);
    expect(await tab.view('#main > p')).toMatchObject({ url: '/b?q=a%20b#part', title: 'B', text: 'Bee' });
    expect(await tab.attribute('#main', 'aria-busy')).toBeNull();
    expect(tab).toHaveStayed();
  });
}

test('a classic reply changes only its container, also on Back and Forward', async ({ site, tab }) => {
  start(site, { '/b': bare });
  await tab.open('/a');
  await tab.run(() => document.querySelector('#main').setAttribute('data-x', 'a"&amp;'));
  await tab.click('#go');
  expect([await tab.text('#go'), await tab.text('#main title')]).toEqual(['B', 'Icon']);
  expect(await tab.attribute('#main', 'data-x')).toBe('a"&amp;');
  await tab.back();
  expect(await tab.view()).toMatchObject({ title: 'A', text: 'Ay' });
  await tab.forward();
  expect(await tab.view('#main p')).toMatchObject({ title: 'B', text: 'Bee' });
  expect(tab).toHaveStayed();
});

test('a prefetched classic reply serves the click', async ({ site, tab }) => {
  start(site, { '/b': bare });
  await tab.open('/a');
  await tab.run(() => window.spx.prefetch(document.querySelector('#go')).then(() => {}));
  await tab.click('#go');
  expect(await tab.text('#main p')).toBe('Bee');
  expect(site.hits('/b')).toHaveLength(1);
});

test("a link's target is its container, and that reply serves no other", async ({ site, tab }) => {
  const route = ({ headers }) => ({
    headers: { 'cache-control': 'max-age=60' },
    body: `For ${headers['x-pjax-container']}`,
  });
  start(site, { '/b': route });
  await tab.open('/a');
  await tab.click('#aside');
  expect([await tab.text('#side'), await tab.text('#main')]).toEqual(['For #side', 'Ay']);
  await tab.back();
  await tab.run(() => window.spx.visit('/b').then(() => {}));
  expect(await tab.text('#main')).toBe('For #main');
});

test('the container may be any element under any selector', async ({ site, tab }) => {
  start(site, { '/b': '<tr><td>2</td></tr>' }, {}, { container: '.t > #行', param: false });
  await tab.open('/a');
  await tab.click('#go');
  expect(site.hits('/b')).toMatchObject([{ url: '/b?q=a%20b', headers: { 'x-pjax-container': '.t > #\\884c' } }]);
  expect([await tab.text('#行 > tr > td'), await tab.text('#main')]).toEqual(['2', 'Ay']);
  expect(tab).toHaveStayed();
});

test('asks for no bare content where its place is unclear', async ({ site, tab }) => {
  start(site, { '/b': first }, { fragments: ['menu', 'side'] });
  await tab.open('/a');
  await tab.click('#go');
  expect(site.hits('/b').map(({ headers }) => headers['x-pjax'])).toEqual([undefined]);
});

test('the server overrides the address and the container', async ({ site, tab }) => {
  start(site, { '/b': { body: bare, headers: { 'X-PJAX-URL': '/c?_pjax=x&d', 'X-PJAX-Container': '#side' } } });
  await tab.open('/a');
  await tab.click('#go');
  expect(await tab.view('#side p')).toMatchObject({ url: '/c?d#part', title: 'B', text: 'Bee' });
  expect(await tab.text('#main')).toBe('Ay');
  await tab.back();
  expect(await tab.text('#side')).toBe('Side');
  expect(tab).toHaveStayed();
});

test('an address on another origin is ignored', async ({ site, other, tab }) => {
  start(site, { '/b': { body: bare, headers: { 'X-PJAX-URL': other.url('/c') } } });
  await tab.open('/a');
  await tab.click('#go');
  expect(await tab.view('#main p')).toMatchObject({ url: '/b?q=a%20b#part', text: 'Bee' });
});

test('an unusable container hands over', async ({ site, tab }) => {
  start(site, { '/b': [{ body: bare, headers: { 'X-PJAX-Container': '[' } }, layout({ main: 'Whole' })] });
  await tab.open('/a');
  await tab.click('#go');
  expect(await tab.view()).toMatchObject({ url: '/b?q=a%20b#part', text: 'Whole' });
  expect(tab.fullLoads).toBe(1);
});

test('a form takes a classic reply', async ({ site, tab }) => {
  const form = '<form method="post" action="/b"><button id="send">Send</button></form>';
  start(
    site,
    { '/a': layout({ main: form }), 'POST /b': { status: 422, body: bare } },
    { fragments: ['main'], forms: 'all' },
  );
  await tab.open('/a');
  await tab.click('#send');
  expect(await tab.view('#main p')).toMatchObject({ url: '/b', title: 'B', text: 'Bee' });
  expect(site.log).toEqual(['GET /a', 'POST /b']);
});
