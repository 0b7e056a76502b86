// What a message means, wherever it comes from.
import { expect, layout, redirect, test } from '../../../support/index.js';
import { action, eventStream } from '../../../support/push.js';

const TYPE = 'text/vnd.turbo-stream.html';
const SOURCE = '<i spx-stream="/events"></i>';
const SAVE = '<form method="post" action="/save" spx-form><button id="save">Save</button></form>';
const apply = (tab, html) => tab.run((message) => window.spx.message(message), html);
const shown = (tab) => tab.evaluate(() => document.querySelector('#flash').innerText.trim());

async function open({ site, tab }, main, routes, more) {
  const stream = eventStream(site);
  site.serve({ '/a': layout({ main, ...more }), '/events': stream.route, ...routes });
  await tab.open('/a');
  if (main.includes(SOURCE)) await stream.expectClients(1);
  return stream;
}

test.describe('news', () => {
  const DISMISSALS = {
    removed: () => document.querySelector('#flash p').remove(),
    hidden: () => (document.querySelector('#flash p').hidden = true),
    emptied: () => document.querySelector('#flash').replaceChildren(),
  };
  const NOTICE = '<p>Saved</p>';
  const WAYS = {
    'an action': [SOURCE + SAVE, { type: TYPE, body: action('update', 'flash', NOTICE) }],
    'an element': [SOURCE + SAVE, { type: TYPE, body: `<div id="flash">${NOTICE}</div>` }],
    'a page': [SAVE.replace('spx-form', 'spx-hydrate="#flash"'), layout({ main: `<div id="flash">${NOTICE}</div>` })],
  };
  for (const [way, [form, answer]] of Object.entries(WAYS)) {
    test(`a dismissed notice comes back with ${way} that equals the last`, async ({ site, tab }) => {
      await open({ site, tab }, `<div id="flash"></div>${form}`, { '/save': answer });
      await tab.click('#save');
      for (const [how, dismiss] of Object.entries(DISMISSALS)) {
        await tab.run(dismiss);
        expect(await shown(tab), how).toBe('');
        await tab.run(() => document.forms[0].requestSubmit());
        expect(await shown(tab), how).toBe('Saved');
      }
    });
  }

  test("a notice's script runs again, on new elements, and the page's own does not", async ({ site, tab }) => {
    const own = '<p id="wait">Wait</p><script>window.log = ["own"]; wait.remove()</script>';
    const notice = '<b id="toast">Hi</b><script>log.push(toast.seen ? "old" : "new"); toast.seen = true</script>';
    const main = (flash) => `${own}<div id="flash">${flash}</div>${SAVE.replace('spx-form', 'spx-hydrate')}`;
    await open({ site, tab }, main(''), { '/save': layout({ main: main(notice) }) });
    for (let i = 0; i < 2; i++) await tab.run(() => document.forms[0].requestSubmit());
    await apply(tab, action('update', 'flash', notice));
    expect([await tab.evaluate(() => window.log), await tab.text('#wait')]).toEqual([
      ['own', 'new', 'new', 'new'],
      null,
    ]);
  });

  test('what a widget has replaced, and a hidden tab, stay as they are', async ({ site, tab }) => {
    const content = '<time>Noon</time><p>Text</p>';
    await open({ site, tab }, `<div id="flash">${content}</div>`);
    await tab.run(() => {
      document.querySelector('time').outerHTML = '<b>Soon</b>';
      window.flash.hidden = true;
    });
    await apply(tab, action('update', 'flash', content));
    expect(await tab.evaluate(() => window.flash.outerHTML)).toBe(
      '<div id="flash" hidden=""><b>Soon</b><p>Text</p></div>',
    );
  });
});

test('focus follows an id, and goes to a new autofocus field only where nothing has it', async ({ site, tab }) => {
  await open({ site, tab }, '<div id="box"><button id="follow">Follow</button></div><div id="quiz"></div>');
  await tab.focus('#follow');
  await apply(tab, action('update', 'box', '<a id="follow" href="/b">Following</a>'));
  await apply(tab, action('append', 'quiz', '<input id="one" autofocus>'));
  expect(await tab.focused()).toBe('follow');
  await tab.run(() => document.activeElement.blur());
  await apply(tab, action('update', 'quiz', '<input id="one" autofocus><input id="two" autofocus>'));
  expect(await tab.focused()).toBe('two');
});

test("a site's own action gets its element, targets and content, and one that throws spoils no other", async ({
  site,
  tab,
}) => {
  site.boot(`import streams from '/_spx/streams.js';
    const toast = ({ element, targets, content }) => targets[0].append(element.dataset.level, content);
    spx({ plugins: [streams({ actions: { toast, broken() { throw new Error('Oops'); } } })] });`);
  await open({ site, tab }, '<p id="flash"></p>');
  const toast = action('toast', 'flash', '<b>Hi</b>').replace('action=', 'data-level="1" action=');
  await apply(tab, `<turbo-stream action="broken"></turbo-stream>${toast}${action('constructor', 'flash')}`);
  expect([await shown(tab), tab.warnings]).toEqual(['1Hi', [expect.stringMatching(/Oops.*no action "constructor"/)]]);
});

test('an answer can change the address, and Back shows the page as it was', async ({ site, tab }) => {
  const address = '<spx-stream action="address" url="/notes/7" history="push"></spx-stream>';
  const find =
    '<form action="/find" data-turbo-stream spx-history="replace"><button id="find" name="q">Find</button></form>';
  await open({ site, tab }, `${SOURCE}<p id="flash">Old</p>${SAVE}${find}`, {
    '/save': { type: TYPE, body: address + action('update', 'flash', 'New') },
    '/find': { type: TYPE, body: action('update', 'flash', 'Found') },
  });
  await tab.click('#save');
  expect([(await tab.view()).url, await shown(tab)]).toEqual(['/notes/7', 'New']);
  await tab.back();
  expect([(await tab.view()).url, await shown(tab)]).toEqual(['/a', 'Old']);
  await tab.click('#find');
  expect([(await tab.view()).url, await shown(tab)]).toEqual(['/find?q=', 'Found']);
  await apply(tab, '<spx-stream action="address" url="//elsewhere.test/"></spx-stream>');
  expect(tab.warnings).toEqual([expect.stringContaining('no address on this origin')]);
  expect(tab).toHaveStayed();
});

test("a form sends Turbo's headers, and a refresh that names its request is skipped", async ({ site, tab }) => {
  const routes = { '/save': { type: TYPE, body: action('update', 'flash', 'Saved') } };
  const head = '<meta name="csrf-token" content="t0k">';
  const stream = await open({ site, tab }, `${SOURCE}<p id="flash"></p>${SAVE}`, routes, { head });
  await tab.click('#save');
  const [{ headers }] = site.hits('/save');
  expect(headers).toMatchObject({ accept: `${TYPE}, text/html, application/xhtml+xml`, 'x-csrf-token': 't0k' });
  const refresh = (id) => `<turbo-stream action="refresh" request-id="${id}"></turbo-stream>`;
  stream.send(refresh(headers['x-turbo-request-id']) + action('append', 'flash', '!'));
  await expect.poll(() => shown(tab)).toBe('Saved!');
  stream.send(refresh('another'), action('append', 'flash', 'Later'));
  await expect.poll(() => shown(tab)).toBe('Later');
});

test('what follows a refresh that fails is applied all the same', async ({ site, tab }) => {
  await open({ site, tab }, '<p id="flash"></p>');
  site.serve({ '/a': { status: 503 } });
  await apply(tab, `<spx-stream action="refresh"></spx-stream>${action('update', 'flash', 'Saved')}`);
  expect(await shown(tab)).toBe('Saved');
});

test('a refresh keeps a typed field outside any form, also where the server has dropped it', async ({ site, tab }) => {
  const row = (id) => `<li id="row-${id}"><input name="amount" data-row="${id}"></li>`;
  const main = (n, rest) => `<p id="flash">${n}</p><ul id="rows">${rest ? row(1) : ''}${row(2)}</ul>
    <div id="box">${rest ? '<p><textarea id="draft"></textarea></p>' : ''}</div>`;
  await open({ site, tab }, main(1, true));
  await tab.type('[data-row="1"]', '3');
  await tab.type('#draft', 'Mine');
  const values = () => tab.evaluate(() => [...document.querySelectorAll('input,textarea')].map(({ value }) => value));
  for (const n of [2, 3]) {
    site.serve({ '/a': layout({ main: main(n) }) });
    await apply(tab, '<spx-stream action="refresh"></spx-stream>');
    expect([await shown(tab), await values(), await tab.focused()]).toEqual([`${n}`, ['3', '', 'Mine'], 'draft']);
  }
});

test('the server wins where an update says so, which undoes a drag', async ({ site, tab }) => {
  const lists = '<ul id="todo"><li id="a">A</li><li id="b">B</li></ul><ul id="done"></ul><input id="note">';
  const board = `<div id="board">${lists}</div>`;
  const link = '<a id="undo" href="/a" spx-hydrate="#board" spx-overwrite>Undo</a>';
  await open({ site, tab }, board + link, { '/move': redirect('/a', 303) });
  await tab.type('#note', 'Mine');
  const order = () => tab.evaluate(() => [window.todo.textContent, window.done.textContent, window.note.value]);
  for (const undo of [
    () => tab.click('#undo'),
    () =>
      tab.run(() => window.spx.visit('/move', { method: 'POST', hydrate: '#board', overwrite: true }).then(Boolean)),
    () => apply(tab, action('update', 'board', lists).replace('action=', 'overwrite action=')),
  ]) {
    await tab.run(() => window.done.append(window.a));
    await tab.run(() => window.spx.hydrate('/a', '#board').then(Boolean));
    expect(await order()).toEqual(['B', 'A', 'Mine']);
    await undo();
    expect(await order()).toEqual(['AB', '', 'Mine']);
  }
});

test('a message for what a streamed page has yet to bring waits for it, and one for the rest does not', async ({
  site,
  tab,
}) => {
  site.boot({ fragments: ['main'], stream: true });
  const [top, rest] = layout({ main: `${SOURCE}<h1 id="title">Order</h1><!--wait--><p id="flash">Pending</p>` }).split(
    '<!--wait-->',
  );
  let finish;
  const order = (request, response) => {
    site.open.delete(request);
    response.writeHead(200, { 'content-type': 'text/html; charset=utf-8' }).write(top);
    finish = () => response.end(rest);
  };
  const stream = await open({ site, tab }, '<a id="go" href="/order">Order</a>', { '/order': order });
  await tab.click('#go', { wait: false });
  await stream.expectClients(1);
  stream.send(action('update', 'title', 'Paid') + action('append', 'flash', ', shipped'));
  await expect.poll(() => tab.text('#title')).toBe('Paid');
  finish();
  await expect.poll(() => tab.text('#flash')).toBe('Pending, shipped');
  expect(tab.warnings).toEqual([]);
});
