// The streams plugin: pushed messages, and messages in reply to forms.
import { once } from 'node:events';
import { WebSocketServer } from 'ws';
import { expect, gate, layout, redirect, test } from '../../../support/index.js';
import { action, event, eventStream } from '../../../support/push.js';

const TYPE = 'text/vnd.turbo-stream.html';
const SOURCE = '<div id="source" spx-stream="/events"></div>';
const count = (n) => `<b id="count">${n}</b>`;
const reply = (body, status = 200) => ({ status, type: TYPE, body });
const htmlOf = (tab, selector) => tab.evaluate((selector) => document.querySelector(selector).innerHTML, selector);
const expectCount = (tab, n) => expect.poll(() => tab.text('#count')).toBe(`${n}`);
const matching = (...patterns) => patterns.map((pattern) => expect.stringMatching(pattern));

/** Opens `/a`, whose content may be a function. Where that has a source, it waits for the connection. */
async function open({ site, tab }, main, { routes, options = {}, clients = 1 } = {}) {
  const stream = eventStream(site);
  const content = typeof main === 'function' ? main : () => main;
  site.boot(`import streams from '/_spx/streams.js';
    spx({ fragments: ['main'], forms: 'all', plugins: [streams(${JSON.stringify(options)})] });`);
  site.serve({
    '/a': () => layout({ title: 'A', main: content() }),
    '/b': layout({ title: 'B', main: 'Bee' }),
    '/events': stream.route,
    ...routes,
  });
  await tab.open('/a');
  await stream.expectClients(clients);
  return stream;
}

test.describe('a message', () => {
  test('does each action in order, around a field that is being typed in', async ({ site, tab }) => {
    const list = '<ul id="list"><li id="a">A</li><li id="b">B</li><li id="c"><input id="note"></li></ul>';
    const stream = await open({ site, tab }, SOURCE + count(0) + list);
    await tab.type('#note', 'Mine');
    stream.send(
      action('append', 'list', '<li id="z">Z</li>') + action('prepend', 'list', '<li class="x">0</li>'),
      action('before', 'b', '<li class="x">1</li>', 'turbo-stream'),
      "<SPX-STREAM ACTION=' After ' TARGET=#b>\n<template><li id=d>D</li></template></SPX-STREAM>",
      action('replace', 'c', '\n<li id="c" class="new"><i>C</i><input id="note"></li>\n'),
      action('replace', 'd', '<li id="e">E</li>') + action('update', 'z', 'Zed') + action('remove', 'a'),
      '<spx-stream action="update" targets="li.x"><template><u>X</u></template></spx-stream>' + count(1),
    );
    await expectCount(tab, 1);
    expect(await htmlOf(tab, '#list')).toBe(
      '<li class="x"><u>X</u></li><li class="x"><u>X</u></li><li id="b">B</li><li id="e">E</li>' +
        '<li id="c" class="new"><i>C</i><input id="note"></li><li id="z">Zed</li>',
    );
    expect(await tab.evaluate(() => [document.activeElement.id, document.activeElement.value])).toEqual([
      'note',
      'Mine',
    ]);
    expect(tab.warnings).toEqual([]);
  });

  test('may have its actions in a wrapper, or closed by a slash', async ({ site, tab }) => {
    const stream = await open({ site, tab }, `${SOURCE}<p id="p"><b id="a">A</b><b id="b">B</b><b id="c">C</b>D</p>`);
    const removal = (id) => `<turbo-stream action="remove" target="${id}"/>`;
    stream.send(`<div>${action('remove', 'a', '')}</div>${removal('b')}${removal('c')}`);
    await expect.poll(() => htmlOf(tab, '#p')).toBe('D');
  });

  test('that adds a row which is there moves and updates it', async ({ site, tab }) => {
    const row = (id, text) => `<tr id="${id}"><td>${text}</td><td><input id="in-${id}"></td></tr>`;
    const table = `<table><tbody id="rows">${row('a', 'A')}${row('b', 'B')}</tbody></table>`;
    const stream = await open({ site, tab }, SOURCE + count(0) + table);
    await tab.type('#in-b', 'Mine');
    stream.send(action('prepend', 'rows', row('c', 'C') + row('b', 'Bee')), row('a', 'Ay') + count(1));
    await expectCount(tab, 1);
    expect(await htmlOf(tab, '#rows')).toBe(row('c', 'C') + row('b', 'Bee') + row('a', 'Ay'));
    expect(await tab.evaluate(() => document.activeElement.value)).toBe('Mine');
    await tab.run(() => window.spx.reload());
    expect(await htmlOf(tab, '#rows')).toBe(row('a', 'A') + row('b', 'B'));
  });

  test('runs a script once for each target, and mounts components', async ({ site, tab }) => {
    const stream = await open({ site, tab }, `${SOURCE}${count(0)}<p></p><p></p>`);
    await tab.evaluate(() => {
      window.log = [];
      class Note extends window.spx.Component({}) {
        onmount = () => window.log.push('mount');
        unmount = () => window.log.push('unmount');
      }
      window.spx.register({ Note });
    });
    const content = '<script>log.push("script")</script>';
    stream.send(`<spx-stream action="append" targets="p"><template>${content}</template></spx-stream>`);
    await tab.until(() => window.log.length >= 2);
    stream.send(action('after', 'count', '<i id="note" spx-component="note"></i>'));
    await tab.until(() => window.log.length >= 3);
    stream.send(action('remove', 'note') + count(1));
    await expectCount(tab, 1);
    expect(await tab.evaluate(() => window.log)).toEqual(['script', 'script', 'mount', 'unmount']);
  });

  test('that is bad gives one warning, and the next one works', async ({ site, tab }) => {
    const stream = await open({ site, tab }, SOURCE + count(0));
    stream.send(
      '{"json": true}',
      action('explode', 'count'),
      action('append', 'gone', 'X') + action('remove', 'lost'),
      '<spx-stream action="remove" targets="[[["></spx-stream>',
      '<spx-stream action="update"><template>X</template></spx-stream>',
      '<spx-stream action="update" target="count">X</spx-stream>',
      '<i id="nowhere"></i>',
      '',
    );
    stream.write(`event: ping\ndata: ${count('ping')}\n\n: comment\n\nnonsense\n\n`);
    stream.send(action('append', 'count', '1'));
    await expectCount(tab, '01');
    expect(tab.warnings).toEqual(
      matching(
        /no element/,
        /no action "explode"/,
        /"gone".*"lost"/,
        /selector/,
        /no target/,
        /<template>/,
        /#nowhere/,
      ),
    );
  });

  test('past the limit is refused, whether it comes whole or in pieces', async ({ site, tab }) => {
    const stream = await open({ site, tab }, SOURCE + count(0), { options: { maxMessage: 0.001 } });
    stream.send(count('x'.repeat(1001)));
    await expect.poll(() => tab.warnings).toHaveLength(1);
    stream.write(`data: ${'x'.repeat(2000)}`);
    await expect.poll(() => tab.warnings).toHaveLength(2);
    stream.write(`${'x'.repeat(300_000)}\ndata: ${count('rest')}\n\n${event(action('append', 'count', '1'))}`);
    await expectCount(tab, '01');
    expect(tab.warnings).toEqual(matching(/more than 1000 characters/, /more than 1000 characters/));
    expect(site.hits('/events')).toHaveLength(1);
  });

  test('in a flood is batched and kept in order, even where no frame comes', async ({ site, tab }) => {
    const stream = await open({ site, tab }, `${SOURCE}<p id="list"></p>`);
    await tab.evaluate(() => {
      window.batches = [];
      window.requestAnimationFrame = () => 0;
      window.spx.on('patch', (page, elements) => window.batches.push(elements.length));
    });
    const items = Array.from({ length: 2500 }, (_, i) => `<i>${i}</i>`);
    stream.send(...items.map((item) => action('append', 'list', item)));
    await expect.poll(() => tab.evaluate(() => document.querySelectorAll('i').length), { timeout: 20_000 }).toBe(2500);
    expect(await htmlOf(tab, '#list')).toBe(items.join(''));
    const batches = await tab.evaluate(() => window.batches);
    expect(Math.max(...batches)).toBeLessThanOrEqual(1000);
    expect(batches.length).toBeLessThan(100);
  });
});

test.describe('a source', () => {
  test('listens for as long as it is in the page, once for each address', async ({ site, tab }) => {
    const stream = await open({ site, tab }, `${SOURCE}<p spx-stream=" /events "></p>${count(0)}<a href="/b">B</a>`);
    stream.send(action('remove', 'source'), action('append', 'count', '1'));
    await expectCount(tab, '01');
    expect(site.hits('/events')).toHaveLength(1);
    await tab.evaluate(() => document.querySelector('p').setAttribute('spx-stream', '/events?room=2'));
    await expect.poll(() => site.log.at(-1)).toBe('GET /events?room=2');
    await stream.expectClients(1);
    await tab.click('a');
    await stream.expectClients(0);
    await tab.evaluate(() => {
      document.body.insertAdjacentHTML('beforeend', '<p><turbo-stream-source src="/events"></turbo-stream-source></p>');
    });
    await stream.expectClients(1);
    await tab.evaluate(() => window.spx.disconnect());
    await stream.expectClients(0);
  });

  test('does nothing inside spx-ignore, and warns once of a bad address or reply', async ({ site, tab }) => {
    const ignored =
      '<div spx-ignore><p spx-stream="/no"></p><turbo-stream-source src="/no"></turbo-stream-source></div>';
    const stream = await open({ site, tab }, `${ignored}<i spx-stream></i><u spx-stream="/b"></u>${SOURCE}${count(0)}`);
    stream.send(action('after', 'count', ignored), count(1));
    await expectCount(tab, 1);
    await expect.poll(() => site.hits('/b').length).toBeGreaterThan(1);
    expect(site.hits('/no')).toEqual([]);
    expect(tab.warnings).toEqual(matching(/<i> needs the address/, /cannot listen to .*\/b: its reply \(200\)/));
  });

  test('may be a WebSocket, which refreshes the page after a gap', async ({ site, tab }) => {
    const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
    await once(server, 'listening');
    let n = 0;
    try {
      const connected = once(server, 'connection');
      await open({ site, tab }, () => `<p spx-stream="ws://127.0.0.1:${server.address().port}"></p>${count(n)}`, {
        clients: 0,
      });
      const [socket] = await connected;
      socket.send(count(1));
      await expectCount(tab, 1);
      n = 2;
      socket.terminate();
      await expectCount(tab, 2);
      await tab.evaluate(() => document.querySelector('p').remove());
      await expect.poll(() => server.clients.size).toBe(0);
    } finally {
      server.close();
    }
  });
});

test.describe('after a gap', () => {
  test('a stream with ids is resumed, and the page is not fetched', async ({ site, tab }) => {
    const stream = await open({ site, tab }, SOURCE + count(0));
    stream.write(event(count(1), '41'));
    await expectCount(tab, 1);
    stream.drop();
    await stream.expectClients(1);
    stream.write(event(count(2), '42'));
    await expectCount(tab, 2);
    expect(site.hits('/events').map(({ headers }) => headers['last-event-id'])).toEqual([undefined, '41']);
    expect(site.hits('/a')).toHaveLength(1);
  });

  test('of more than a minute, it is not', async ({ site, tab }) => {
    const stream = await open({ site, tab }, SOURCE + count(0));
    stream.write(event(count(1), '41'));
    await expectCount(tab, 1);
    await tab.evaluate(() => {
      const { now } = Date;
      Date.now = () => now() + 61_000;
    });
    site.serve({ '/a': layout({ main: SOURCE + count(7) }) });
    stream.drop();
    await expectCount(tab, 7);
    expect(site.hits('/events').at(-1).headers).not.toHaveProperty('last-event-id');
  });

  test('any other refreshes the whole page in place, and outlasts errors', async ({ site, tab }) => {
    const page = (n) => layout({ title: `Inbox ${n}`, main: `${SOURCE}<input id="note">`, after: count(n) });
    const routes = { '/a': [page(0), { status: 500, body: layout({ main: 'Oops' }) }, page(5)] };
    const stream = await open({ site, tab }, '', { routes });
    await tab.type('#note', 'Mine');
    site.serve({ '/events': [{ status: 502 }, { drop: true }, stream.route] });
    stream.drop();
    await expectCount(tab, 5);
    expect(await tab.evaluate(() => [document.title, document.activeElement.value])).toEqual(['Inbox 5', 'Mine']);
    expect(tab).toHaveStayed();
  });

  test('the waits grow, and status 204 ends them', async ({ site, tab }) => {
    const stream = await open({ site, tab }, SOURCE);
    await tab.evaluate(() => {
      const { setTimeout } = window;
      window.waits = [];
      Math.random = () => 0.02;
      window.setTimeout = (work, ms) => {
        if (ms % 50.5 === 0 && ms) window.waits.push(ms);
        return setTimeout(work, ms);
      };
    });
    site.serve({ '/events': [{ status: 503 }, { status: 503 }, { status: 204 }] });
    stream.drop();
    await expect.poll(() => site.hits('/events')).toHaveLength(4);
    await tab.settle();
    expect(await tab.evaluate(() => window.waits)).toEqual([50.5, 101, 202]);
  });

  test('a slow refresh does not undo later messages, and several make one', async ({ site, tab }) => {
    const hold = gate();
    const page = (text) => layout({ main: `${SOURCE}${count(0)}<p>${text}</p>` });
    const stream = await open({ site, tab }, '', {
      routes: { '/a': [page('Old'), { gate: hold, body: page('New') }] },
    });
    stream.send('<spx-stream action="refresh"></spx-stream>'.repeat(3));
    await hold.reached;
    stream.send(count(1));
    await tab.settle();
    hold.open();
    await expect.poll(() => tab.text('p')).toBe('New');
    await expectCount(tab, 1);
    expect(site.hits('/a')).toHaveLength(2);
  });

  test('Back shows the page as it was left, and then catches up', async ({ site, tab }) => {
    const hold = gate();
    const page = (n) => layout({ main: `${SOURCE}${count(n)}<a href="/b">B</a>` });
    const stream = await open({ site, tab }, '', { routes: { '/a': [page(0), { gate: hold, body: page(2) }] } });
    stream.send(count(1));
    await expectCount(tab, 1);
    await tab.click('a');
    await tab.back();
    await hold.reached;
    expect(await tab.text('#count')).toBe('1');
    hold.open();
    await expectCount(tab, 2);
  });

  test('the reply to a POST is not refreshed away', async ({ site, tab }) => {
    const refused = { status: 422, body: layout({ main: `${SOURCE}${count(0)}<p>Too short</p>` }) };
    const stream = await open({ site, tab }, `${SOURCE}<form method="post" action="/b"><button>Go</button></form>`, {
      routes: { 'POST /b': refused },
    });
    await tab.click('button');
    stream.send('<spx-stream action="refresh"></spx-stream>', count(1));
    await expectCount(tab, 1);
    await tab.settle();
    expect(site.hits('GET /b')).toEqual([]);
  });
});

test.describe('a refresh', () => {
  const REFRESH = '<spx-stream action="refresh"></spx-stream>';
  const hidden = (name, value) => `<input type="hidden" name="${name}" value="${value}">`;
  const editor = (n, { more = '', text = '' } = {}) =>
    `<form method="post" action="/save" ${more}>${hidden('lock_version', n)}${hidden('authenticity_token', n)}
      <textarea name="text">${text}</textarea><button>Save</button></form>`;

  /** Opens a page whose content depends on a version. Returns a function that moves on to the next and refreshes. */
  async function openVersions({ site, tab }, content, routes) {
    let n = 1;
    const stream = await open({ site, tab }, () => `${SOURCE}${count(n)}<div id="box">${content(n)}</div>`, { routes });
    return async () => {
      n++;
      stream.send(REFRESH);
      await expectCount(tab, n);
    };
  }

  for (const [what, content, token] of [
    ['is the same', (n) => editor(n), '3'],
    ['has another id', (n) => editor(n, { more: `id="form-${n}"` }), '3'],
    [
      'has another wrapper',
      (n) => (n > 1 ? `<section><p>New</p>${editor(n)}</section>` : `<div>${editor(n)}</div>`),
      '3',
    ],
    ['is gone', (n) => (n > 1 ? '<p>Closed</p>' : editor(n)), '1'],
    ['is gone with its row', (n) => `<ul>${n > 1 ? '' : `<li>${editor(n)}</li>`}</ul>`, '1'],
    ['is in another row', (n) => `<div id="row-${n}">${editor(n)}</div>`, '3'],
  ]) {
    test(`leaves an edited form as it is, where the server's ${what}`, async ({ site, tab }) => {
      const advance = await openVersions({ site, tab }, content);
      await tab.type('textarea', 'Mine');
      await advance();
      await advance();
      expect(await tab.fields()).toEqual({ lock_version: '1', authenticity_token: token, text: 'Mine' });
      const state = () => [document.forms.length, document.activeElement.name, document.querySelector('[spx-morph]')];
      expect(await tab.evaluate(state)).toEqual([1, 'text', null]);
      await tab.evaluate(() => document.forms[0].reset());
      await advance();
      expect((await tab.fields()).lock_version).toBe(token === '1' ? undefined : '4');
      expect(await tab.evaluate(() => document.forms.length)).toBe(token === '1' ? 0 : 1);
    });
  }

  for (const status of [422, 200]) {
    test(`leaves a form that was refused in place with status ${status}`, async ({ site, tab }) => {
      const more = 'spx-hydrate="#box"';
      const routes = { '/save': { status, body: `<div id="box">${editor(1, { more, text: 'Mine' })}</div>` } };
      const advance = await openVersions({ site, tab }, (n) => editor(n, { more }), routes);
      await tab.type('textarea', 'Mine');
      await tab.click('button');
      await advance();
      expect(await tab.fields()).toEqual({ lock_version: '1', authenticity_token: '2', text: 'Mine' });
    });
  }

  test('leaves the results of a live search in step with its field', async ({ site, tab }) => {
    const search = () => '<form action="/find"><input name="q" spx-hydrate="#found"></form><p id="found">All</p>';
    const advance = await openVersions({ site, tab }, search, { '/find': '<p id="found">Tea</p>' });
    await tab.type('input', 't');
    await advance();
    expect([await tab.fields(), await tab.text('#found')]).toEqual([{ q: 't' }, 'Tea']);
  });

  test("leaves a form's second step, which carries the text of the first", async ({ site, tab }) => {
    const second = `<div id="box"><form method="post" action="/confirm">${hidden('text', 'Mine')}</form></div>`;
    const first = (n) => editor(n, { more: 'spx-hydrate="#box"' });
    const advance = await openVersions({ site, tab }, first, { '/save': second });
    await tab.type('textarea', 'Mine');
    await tab.click('button');
    await advance();
    expect(await tab.evaluate(() => document.querySelector('[action="/confirm"]').elements.text.value)).toBe('Mine');
  });

  test('updates a form whose edits have been accepted', async ({ site, tab }) => {
    const advance = await openVersions({ site, tab }, editor, { '/save': { status: 204 } });
    await tab.type('textarea', 'Mine');
    await tab.click('button');
    await advance();
    expect((await tab.fields()).lock_version).toBe('2');
  });

  test('that leads to the sign-in page waits until there are no edits', async ({ site, tab }) => {
    const stream = await open({ site, tab }, SOURCE + editor(1));
    await tab.type('textarea', 'Mine');
    site.serve({ '/a': redirect('/b') });
    stream.send(REFRESH);
    await expect.poll(() => site.hits('/b')).toHaveLength(1);
    await tab.settle();
    expect([(await tab.view()).url, (await tab.fields()).text]).toEqual(['/a', 'Mine']);
    await tab.evaluate(() => document.forms[0].reset());
    stream.send(REFRESH);
    await expect.poll(() => tab.view()).toMatchObject({ url: '/b', text: 'Bee' });
  });

  test('is asked for again where a patch has overtaken it', async ({ site, tab }) => {
    const hold = gate();
    const page = (n) => layout({ main: SOURCE + count(n) });
    const stream = await open({ site, tab }, '', {
      routes: { '/a': [page(0), { gate: hold, body: page(1) }, page(3)] },
    });
    stream.send(REFRESH);
    await hold.reached;
    await tab.evaluate((html) => window.spx.patch(html).then(Boolean), count(2));
    hold.open();
    await expectCount(tab, 3);
  });

  for (const [what, go] of Object.entries({
    'an address that acts': (tab) => tab.click('a'),
    "the answer to the browser's POST": (tab) => tab.click('button'),
  })) {
    test(`does not ask for ${what}`, async ({ site, tab }) => {
      const main =
        '<a href="/done?add-to-cart=7">Add</a><form method="post" action="/done#top" spx-disable><button>Go</button></form>';
      const routes = { '/done': layout({ main: SOURCE + count(0) }) };
      const stream = await open({ site, tab }, main, { routes, clients: 0 });
      await go(tab);
      await stream.expectClients(1);
      stream.send(REFRESH, count(1));
      await expectCount(tab, 1);
      await tab.settle();
      expect(site.hits('/done')).toHaveLength(1);
    });
  }

  test('follows a page that was loading while a message came', async ({ site, tab }) => {
    const hold = gate();
    const page = (n) => layout({ main: SOURCE + count(n) });
    const routes = { '/b': [{ gate: hold, body: page(0) }, page(2)] };
    const stream = await open({ site, tab }, `${SOURCE}${count(0)}<a href="/b">B</a>`, { routes });
    await tab.evaluate(() => void window.spx.visit('/b'));
    await hold.reached;
    stream.send(count(1));
    await expectCount(tab, 1);
    hold.open();
    await expectCount(tab, 2);
  });
});

test('a form that a message gives another id is not sent twice', async ({ site, tab }) => {
  const hold = gate();
  const form = (n) => `<form id="pay-${n}" method="post" action="/pay"><button>Pay</button></form>`;
  const routes = { '/pay': { gate: hold, status: 204 } };
  const stream = await open({ site, tab }, SOURCE + count(0) + form(1), { routes });
  await tab.click('button', { wait: false });
  await hold.reached;
  stream.send(action('replace', 'pay-1', form(2)) + count(1));
  await expectCount(tab, 1);
  await tab.evaluate(() => document.querySelector('#pay-2 button').click());
  hold.open();
  await tab.settle();
  expect(site.hits('/pay')).toHaveLength(1);
});

test('a reset closes each line, and opens it anew as the next visitor', async ({ site, tab }) => {
  const routes = {
    '/a': { headers: { 'set-cookie': 'user=Ann' }, body: layout({ main: count(0), after: SOURCE }) },
    '/out': { headers: { 'set-cookie': 'user=; Max-Age=0', 'x-spx-reset': '1' }, body: layout({ main: 'Bye' }) },
  };
  const stream = await open({ site, tab }, '', { routes });
  stream.write(event(count(1), '41'));
  await expectCount(tab, 1);
  await tab.run(() => window.spx.visit('/out').then(Boolean));
  const lines = () => site.hits('/events').map(({ headers }) => [headers.cookie, headers['last-event-id']]);
  await expect.poll(lines).toEqual([
    ['user=Ann', undefined],
    [undefined, undefined],
  ]);
  await stream.expectClients(1);
});

test.describe('the reply to a form', () => {
  const form = (more = '') =>
    `<form id="form" method="post" action="/send"><input id="text" name="text">${more}<button>Send</button></form>`;

  test('may be a message, which empties the form and leaves the address', async ({ site, tab }) => {
    const message = action('append', 'list', '<li>Hi</li>', 'turbo-stream') + action('replace', 'form', form());
    const refusal = action('replace', 'form', form('<em>No</em>').replace('name=', 'value="Bad" name='));
    const routes = { '/send': [reply(message), reply(refusal, 422), redirect('/b', 303)] };
    await open({ site, tab }, `<ul id="list"></ul>${form()}<input id="other">`, { routes, clients: 0 });
    const values = () => tab.evaluate(() => [...document.querySelectorAll('input')].map(({ value }) => value));
    await tab.evaluate(() => window.spx.on('end', ({ status }, outcome) => (window.ended = [status, outcome])) && 0);
    await tab.type('#other', 'Mine');
    await tab.type('#text', 'Hi');
    await tab.press('Enter');
    expect([await tab.text('#list'), await values(), await tab.focused()]).toEqual(['Hi', ['', 'Mine'], 'text']);
    expect(site.hits('/send')[0].headers.accept).toMatch(/^text\/vnd.turbo-stream.html, text\/html/);
    await tab.type('#text', 'Bad');
    await tab.press('Enter');
    expect([await tab.text('em'), await values()]).toEqual(['No', ['Bad', 'Mine']]);
    expect(await tab.evaluate(() => [window.ended, location.pathname])).toEqual([[422, 'stayed'], '/a']);
    expect(await tab.attribute('#form', 'aria-busy')).toBe(null);
    await tab.click('button');
    expect(await tab.view()).toMatchObject({ url: '/b', text: 'Bee' });
    expect(tab).toHaveStayed();
  });

  test('counts as saved only where it is no error, and closes a modal frame that it empties', async ({ site, tab }) => {
    site.boot(`import frames from '/_spx/frames.js'; import streams from '/_spx/streams.js';
      spx({ fragments: ['main'], plugins: [frames(), streams()] });`);
    site.serve({
      '/a': layout({
        main: '<a id="new" href="/new" spx-target="#modal">New</a><dialog id="modal" spx-frame></dialog>',
      }),
      '/new': `<dialog id="modal"><div spx-unsaved>${form()}</div></dialog>`,
      '/send': [
        reply(action('append', 'form', 'No'), 422),
        reply(action('replace', 'form', form())),
        reply(action('update', 'modal')),
      ],
    });
    const isGuarded = () => tab.evaluate(() => !dispatchEvent(new Event('beforeunload', { cancelable: true })));
    await tab.open('/a');
    await tab.click('#new');
    await tab.type('#text', 'Hi');
    await tab.press('Enter');
    expect(await isGuarded()).toBe(true);
    await tab.press('Enter');
    expect(await isGuarded()).toBe(false);
    await tab.press('Enter');
    expect(await tab.evaluate(() => document.querySelector('dialog').open)).toBe(false);
  });

  test('may be a refresh, which empties the form unless more was typed', async ({ site, tab }) => {
    const hold = gate();
    const refresh = reply('<turbo-stream action="refresh"></turbo-stream>');
    const form = '<form method="post" action="/save"><input id="text" name="text"><button>Save</button></form>';
    const routes = { '/save': [refresh, { ...refresh, gate: hold }] };
    await open({ site, tab }, () => count(site.hits('/save').length) + form, { routes, clients: 0 });
    await tab.type('#text', 'One');
    await tab.click('button');
    await expectCount(tab, 1);
    await expect.poll(() => tab.fields()).toEqual({ text: '' });
    await tab.click('button', { wait: false });
    await hold.reached;
    await tab.evaluate(() => (document.querySelector('#text').value = 'Two'));
    hold.open();
    await expectCount(tab, 2);
    await tab.settle();
    expect(await tab.fields()).toEqual({ text: 'Two' });
  });

  test('takes effect though another form was sent meanwhile', async ({ site, tab }) => {
    const hold = gate();
    const row = (id) => `<form id="${id}" method="post" action="/${id}"><button>Delete</button></form>`;
    const routes = { '/x': { gate: hold, ...reply(action('remove', 'x')) }, '/y': reply(action('remove', 'y')) };
    await open({ site, tab }, row('x') + row('y'), { routes, clients: 0 });
    await tab.click('#x button', { wait: false });
    await hold.reached;
    await tab.click('#y button', { wait: false });
    hold.open();
    await expect.poll(() => htmlOf(tab, '#main')).toBe('');
  });

  test('by GET, or to a link, is one only with data-turbo-stream', async ({ site, tab }) => {
    const answer = ({ headers }) =>
      headers.accept.includes(TYPE)
        ? reply(action('after', 'count', '<input id="new" autofocus>'))
        : layout({ main: 'Page' });
    const links = '<a id="with" href="/more" data-turbo-stream>1</a><a id="without" href="/more">2</a>';
    await open({ site, tab }, count(0) + links, { routes: { '/more': answer }, clients: 0 });
    await tab.evaluate(() => window.spx.prefetch('/more').then(() => {}));
    await tab.click('#with');
    expect([(await tab.view()).url, await tab.focused()]).toEqual(['/a', 'new']);
    await tab.click('#without');
    expect(await tab.view()).toMatchObject({ url: '/more', text: 'Page' });
    expect(tab).toHaveStayed();
  });
});

test("an added option or radio button yields to the visitor's choice", async ({ site, tab }) => {
  const select = (id) => `<select id="${id}" name="${id}"><option>a<option>b</select>`;
  const radios = '<p id="radios"><input type="radio" name="r" value="b"></p>';
  const stream = await open({ site, tab }, SOURCE + count(0) + select('mine') + select('free') + radios);
  await tab.select('#mine', 'b');
  await tab.click('[name=r]');
  stream.send(
    ...['mine', 'free'].map((id) => action('append', id, '<option selected>c</option>')),
    action('append', 'radios', '<input type="radio" name="r" value="c" checked>') + count(1),
  );
  await expectCount(tab, 1);
  const chosen = () => [...document.querySelectorAll(':checked')].map(({ value }) => value);
  expect(await tab.evaluate(chosen)).toEqual(['b', 'c', 'b']);
});

test('what an action puts into a drawing is shapes', async ({ site, tab }) => {
  const drawing = '<svg id="svg"><g id="g"></g><foreignObject id="note"></foreignObject></svg>';
  const stream = await open({ site, tab }, SOURCE + count(0) + drawing);
  stream.send(
    action('append', 'note', '<a>A</a>') + action('append', 'svg', '<circle/><image/>'),
    action('before', 'g', '<clipPath/>') + action('update', 'g', '<a>A</a>') + count(1),
  );
  await expectCount(tab, 1);
  const kinds = () => [...document.querySelectorAll('svg > *, svg a')].map((each) => each.constructor.name);
  expect(await tab.evaluate(kinds)).toEqual(
    ['SVGClipPath', 'SVGG', 'SVGA', 'SVGForeignObject', 'HTMLAnchor', 'SVGCircle', 'SVGImage'].map(
      (name) => `${name}Element`,
    ),
  );
});
