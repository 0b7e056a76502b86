// Where frames meet actions, messages and the page around them. No plugin is named.
import { expect, gate, layout, redirect, spacer, test } from '../../../support/index.js';
import { action } from '../../../support/push.js';

const page = (main) => layout({ main });
const frame = (id, content, more = '') => `<div id="${id}" spx-frame ${more}>${content}</div>`;
const message = (body) => ({ type: 'text/vnd.turbo-stream.html', body });
const REFRESH = '<spx-stream action="refresh"></spx-stream>';
const texts = (tab) => tab.evaluate(() => [...document.querySelectorAll('main p')].map((p) => p.textContent));

test('a link with spx-method stays in its frame, and names it as Turbo does', async ({ site, tab }) => {
  site.serve({
    '/a': page(`<p>Order</p>${frame('lines', '<a href="/lines/7" spx-method="delete">Delete</a>')}`),
    'POST /lines/7': redirect('/lines', 303),
    '/lines': page(`<p>Lines</p>${frame('lines', '<p>None</p>')}`),
  });
  await tab.open('/a');
  await tab.click('#lines a');
  expect([(await tab.view()).url, await texts(tab)]).toEqual(['/a', ['Order', 'None']]);
  expect(site.hits('/lines/7').map(({ headers }) => headers['turbo-frame'])).toEqual(['lines']);
});

test('a reply without its layout is not kept for a visit to that page', async ({ site, tab }) => {
  const headers = { 'cache-control': 'max-age=60', vary: 'Turbo-Frame' };
  const box = frame('box', '<p>Box</p>');
  site.serve({
    '/a': page(`<a id="whole" href="/b">B</a>${frame('box', '<a href="/b">B</a>')}`),
    '/b': (request) => ({ headers, body: request.headers['turbo-frame'] ? box : page(`<p>Whole</p>${box}`) }),
  });
  await tab.open('/a');
  for (const link of ['#box a', '#whole']) await tab.click(link);
  expect(await texts(tab)).toEqual(['Whole', 'Box']);
  expect(tab).toHaveStayed();
});

test("a frame keeps its page's classes and ARIA attributes, and a reply's only for that reply", async ({
  site,
  tab,
}) => {
  site.serve({
    '/a': page(frame('box', '<a href="/b">B</a>', 'class="side" role="region" aria-label="Mine"')),
    '/b': frame(
      'box',
      '<form method="post" action="/c"><button>C</button></form>',
      'class="editing" aria-label="Other"',
    ),
    '/c': frame('box', 'Done'),
  });
  const looks = () => tab.evaluate(() => [window.box.className, window.box.role, window.box.ariaLabel]);
  await tab.open('/a');
  await tab.click('#box a');
  expect(await looks()).toEqual(['side editing', 'region', 'Mine']);
  await tab.click('#box button');
  expect(await looks()).toEqual(['side', 'region', 'Mine']);
});

test("a frame's spx-target is the default, and a link can aim at its own frame or the one around", async ({
  site,
  tab,
}) => {
  const links = ['_self', '_parent', '_top'].map(
    (name) => `<a id="${name}" href="/b" spx-target="${name}">${name}</a>`,
  );
  const inner = `<a id="link" href="/b">B</a><form method="post" action="/b"><button>B</button></form>${links.join(' ')}`;
  const parts = (text, more = '') =>
    `<p>${text}</p>${frame('outer', `<p>${text}</p>${frame('inner', `<p>${text}</p>${more}`, more && 'spx-target="#detail"')}`)}${frame('detail', `<p>${text}</p>`)}`;
  site.serve({ '/a': page(parts('a', inner)), '/b': page(parts('b')) });
  for (const [control, expected] of Object.entries({
    '#link': 'aaab',
    button: 'aaab',
    '#_self': 'aaba',
    '#_parent': 'abba',
    '#_top': 'bbbb',
  })) {
    await tab.open('/a');
    await tab.click(control);
    expect((await texts(tab)).join(''), control).toBe(expected);
  }
  expect(tab).toHaveStayed();
});

test('spx-autoscroll brings the top of a frame into view', async ({ site, tab }) => {
  const list = (more) => frame('list', `${spacer(2000)}<a href="/b">Next</a>`, more);
  const top = () => tab.evaluate(() => Math.round(window.list.getBoundingClientRect().top));
  site.serve({ '/a': page(spacer(500) + list('spx-autoscroll')), '/plain': page(spacer(500) + list()), '/b': list() });
  await tab.open('/plain');
  await tab.click('#list a');
  expect(await top()).toBeLessThan(-500);
  await tab.open('/a');
  await tab.click('#list a');
  expect(await top()).toBe(0);
});

test('a message is applied as the answer to spx-src, a link, a hydrate and an action', async ({ site, tab }) => {
  const controls = `<a id="plain" href="/more">1</a> <a id="hydrate" href="/more" spx-hydrate="#list">2</a>
    <a id="map" href="/more" spx-map="#list">3</a>`;
  site.serve({
    '/a': page(`<p id="list"></p>${controls}${frame('more', '', 'spx-src="/more"')}`),
    '/more': message(action('append', 'list', 'x')),
  });
  await tab.open('/a');
  await expect.poll(() => tab.text('#list')).toBe('x');
  for (const link of ['#plain', '#hydrate', '#map']) await tab.click(link);
  expect([await tab.text('#list'), (await tab.view()).url]).toEqual(['xxxx', '/a']);
  expect(tab).toHaveStayed();
});

test('a refresh reloads spx-src, ends the edit that it answers, and is outlasted by what follows', async ({
  site,
  tab,
}) => {
  let name = 'Tea';
  site.serve({
    '/a': () =>
      page(frame('row', `<p>${name}</p><a href="/edit">Edit</a>`) + frame('total', 'Wait', 'spx-src="/total"')),
    '/total': () => frame('total', `<p>Total ${name}</p><p id="toast"></p>`),
    '/edit': frame(
      'row',
      '<form method="post" action="/save"><input id="name" name="name"><input name="unit" value="kg"><button>Save</button></form>',
    ),
    'POST /save': ({ body }) => {
      name = new URLSearchParams(body).get('name');
      return message(REFRESH + action('update', 'toast', 'Saved'));
    },
  });
  await tab.open('/a');
  await tab.click('#row a');
  await tab.type('#name', 'Milk');
  await tab.press('Enter');
  await expect.poll(() => texts(tab)).toEqual(['Milk', 'Total Milk', 'Saved']);
  await tab.settle();
  expect([await texts(tab), await tab.fields()]).toEqual([['Milk', 'Total Milk', 'Saved'], {}]);
});

for (const [what, main] of Object.entries({
  'an action': '<a id="go" href="/next" spx-map="append #items">More</a>',
  'a hydrate': '<a id="go" href="/next" spx-hydrate="#items">More</a>',
  'an append': '<a id="go" href="/next" spx-append="#items">More</a>',
  'a hydrate from code': `<button id="go" onclick="spx.hydrate('/next', '#items')">More</button>`,
})) {
  test(`${what} that ends at the sign-in page brings a notice, which leads there`, async ({ site, tab }) => {
    site.serve({
      '/a': page(`<ul id="items"></ul>${main}`),
      '/next': redirect('/sign-in'),
      '/sign-in': page('Sign in'),
    });
    await tab.open('/a');
    await tab.click('#go');
    await tab.click('[spx-notice] button');
    expect(await tab.view()).toMatchObject({ url: '/sign-in', text: 'Sign in' });
  });
}

test('an action that posts and ends at the sign-in page shows it', async ({ site, tab }) => {
  site.serve({
    '/a': page('<b id="count"></b><a id="go" href="/like" spx-method="post" spx-map="#likes -> #count">Like</a>'),
    '/like': redirect('/sign-in', 303),
    '/sign-in': page('Sign in'),
  });
  await tab.open('/a');
  await tab.click('#go');
  expect([await tab.view(), tab.dialogs]).toMatchObject([{ url: '/sign-in', text: 'Sign in' }, []]);
});

for (const method of ['get', 'post']) {
  test(`a ${method} form that submits itself stays in its frame`, async ({ site, tab }) => {
    const finder = (found) =>
      frame(
        'finder',
        `<form method="${method}" action="/find" spx-submit="input"><input id="q" name="q"></form><p>${found}</p>`,
      );
    site.serve({ '/a': page(`<p>Page</p>${finder('All')}`), '/find': page(`<p>Other</p>${finder('Tea')}`) });
    await tab.open('/a');
    await tab.type('#q', 't');
    expect([(await tab.view()).url, await texts(tab)]).toEqual(['/a', ['Page', 'Tea']]);
    expect([await tab.fields(), await tab.focused()]).toEqual([{ q: 't' }, 'q']);
  });
}

test('a refresh reloads a spx-src frame that a message has written to', async ({ site, tab }) => {
  site.serve({
    '/a': page(frame('inbox', 'Wait', 'spx-src="/inbox"')),
    '/inbox': ['One', 'Three'].map((text) => frame('inbox', `<p>${text}</p>`)),
  });
  await tab.open('/a');
  await expect.poll(() => texts(tab)).toEqual(['One']);
  for (const html of [action('update', 'inbox', '<p>Two</p>'), REFRESH])
    await tab.run((each) => window.spx.message(each), html);
  await expect.poll(() => texts(tab)).toEqual(['Three']);
});

test.describe('an edit that waits to be saved', () => {
  const editor = (id, text = '') =>
    frame(
      'note',
      `<form method="post" action="/notes/${id}" spx-submit="input 60s"><input id="text" name="text" value="${text}"></form>
      <p>Note ${id}</p><a id="next" href="/notes/2">Next</a>`,
    );
  const posts = (site) =>
    site.requests.filter(({ method }) => method === 'POST').map(({ url, body }) => `${url} ${body}`);

  test('is sent before a link swaps its frame, and its reply leaves the next record alone', async ({ site, tab }) => {
    const hold = gate();
    site.serve({
      '/notes/1': page(editor(1)),
      'POST /notes/1': { gate: hold, body: page(editor(1, 'Tea')) },
      '/notes/2': page(editor(2)),
    });
    await tab.open('/notes/1');
    await tab.type('#text', 'Tea');
    await tab.click('#next', { wait: false });
    await expect.poll(() => posts(site)).toEqual(['/notes/1 text=Tea']);
    hold.open();
    await expect.poll(() => texts(tab)).toEqual(['Note 2']);
    await tab.settle();
    expect([await texts(tab), await tab.fields()]).toEqual([['Note 2'], { text: '' }]);
  });

  test('is sent as its modal closes, which then stays closed', async ({ site, tab }) => {
    const modal = (content = '') =>
      page(`<a id="edit" href="/notes/1" spx-target="#modal">Edit</a><dialog id="modal" spx-frame>${content}</dialog>`);
    const form = (text) =>
      `<form method="post" action="/notes/1" spx-submit="input 60s"><input id="text" name="text" value="${text}"></form>`;
    site.serve({ '/': modal(), '/notes/1': modal(form('')), 'POST /notes/1': modal(form('Tea')) });
    await tab.open('/');
    await tab.click('#edit');
    await tab.type('#text', 'Tea');
    await tab.press('Escape');
    await expect.poll(() => posts(site)).toEqual(['/notes/1 text=Tea']);
    await tab.settle();
    expect(await tab.attribute('#modal', 'open')).toBeNull();
  });

  test('does not make a link that acts be requested twice', async ({ site, tab }) => {
    site.serve({
      '/': page(`${editor(1)}<a id="add" href="/cart/add?id=7">Add</a>`),
      'POST /notes/1': { status: 204 },
      '/cart/add': page('<p>Added</p>'),
    });
    await tab.open('/');
    await tab.type('#text', 'Tea');
    await tab.click('#add');
    expect([await texts(tab), posts(site).length, site.hits('/cart/add').length]).toEqual([['Added'], 1, 1]);
  });
});
