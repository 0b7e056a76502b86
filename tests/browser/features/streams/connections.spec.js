// When a line is open, and when it is not.
import { once } from 'node:events';
import { WebSocketServer } from 'ws';
import { advanceClock, CLOCK_SCRIPT } from '../../../support/clock.js';
import { expect, layout, redirect, test } from '../../../support/index.js';
import { event, eventStream } from '../../../support/push.js';

const count = (n) => `<b id="count">${n}</b>`;
const listening = (address, n = 0) =>
  layout({ head: CLOCK_SCRIPT, main: count(n), after: `<i spx-stream="${address}"></i>` });
const expectCount = (tab, n) => expect.poll(() => tab.text('#count')).toBe(`${n}`);
const lastIds = (site) => site.hits('/events').map(({ headers }) => headers['last-event-id']);
const setHidden = (tab, isHidden) =>
  tab.evaluate((value) => {
    Object.defineProperty(document, 'hidden', { value, configurable: true });
    document.dispatchEvent(new Event('visibilitychange'));
  }, isHidden);

async function open({ site, tab }, routes) {
  const stream = eventStream(site);
  site.serve({ '/a': listening('/events'), '/events': stream.route, ...routes });
  await tab.open('/a');
  await stream.expectClients(1);
  return stream;
}

test('a hidden tab gives up its line, and catches up by a refresh or by its last id', async ({ site, tab }) => {
  const stream = await open({ site, tab });
  const lookAway = async () => {
    await setHidden(tab, true);
    await stream.expectClients(0);
    await advanceClock(tab, 5000);
    await stream.expectClients(0);
    await setHidden(tab, false);
    await stream.expectClients(1);
  };
  site.serve({ '/a': listening('/events', 1) });
  await lookAway();
  await expectCount(tab, 1);
  stream.write(`data: ${count(2)}\r\rid: 41\r\r`);
  await expectCount(tab, 2);
  await lookAway();
  await tab.settle();
  expect([lastIds(site), await tab.text('#count')]).toEqual([[undefined, undefined, '41'], '2']);
});

test('seven tabs leave connections for pages, and each gets its messages @chromium', async ({ site, tab }) => {
  const stream = await open({ site, tab }, { '/b': layout({ main: 'Bee' }) });
  const tabs = [tab];
  while (tabs.length < 7) tabs.push(await tab.openBeside('/a'));
  await stream.expectClients(4);
  const send = async (n) => {
    stream.send(count(n));
    return Promise.all(tabs.map((each) => each.text('#count')));
  };
  await expect.poll(() => send(1)).toEqual(Array(7).fill('1'));
  await tabs.shift().open('/b');
  await expect.poll(() => send(2)).toEqual(Array(6).fill('2'));
});

test('a tab with an address of its own takes a line from another @chromium', async ({ site, tab }) => {
  const stream = await open({ site, tab }, { '/p': ({ query }) => listening(`/events?${query}`) });
  let last;
  for (let n = 1; n < 7; n++) {
    last = await tab.openBeside(`/p?n=${n}`);
    await expect.poll(() => site.hits(`/events?n=${n}`)).not.toEqual([]);
  }
  await stream.expectClients(4);
  await expect.poll(() => (stream.send(count(1)), last.text('#count'))).toBe('1');
});

for (const status of [401, 403]) {
  test(`status ${status} ends the attempts`, async ({ site, tab }) => {
    const stream = await open({ site, tab });
    site.serve({ '/events': { status } });
    stream.drop();
    await expect.poll(() => site.hits('/events')).toHaveLength(2);
    await tab.settle();
    await advanceClock(tab, 60_000);
    await tab.settle();
    expect(site.hits('/events')).toHaveLength(2);
  });
}

test('another origin gets its last id without a preflight', async ({ site, other, tab }) => {
  const headers = { 'access-control-allow-origin': '*' };
  const reply = (body) => ({ type: 'text/event-stream', headers, body });
  other.serve({ '/events': [reply(`retry: 20\n${event(count(1), '41')}`), reply(`retry: 60000\n${event(count(2))}`)] });
  site.serve({ '/a': listening(other.url('/events')) });
  await tab.open('/a');
  await expectCount(tab, 2);
  expect([other.log, lastIds(other)]).toEqual([Array(2).fill('GET /events'), [undefined, '41']]);
});

for (const code of [1000, 1008, 4401]) {
  test(`a WebSocket that is closed with ${code} stays closed`, async ({ site, tab }) => {
    const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
    await once(server, 'listening');
    try {
      const connected = once(server, 'connection');
      site.serve({ '/a': listening(`ws://127.0.0.1:${server.address().port}`) });
      await tab.open('/a');
      const [socket] = await connected;
      await tab.evaluate(() => {
        const { close } = WebSocket.prototype;
        WebSocket.prototype.close = function () {
          window.hasClosed = true;
          close.call(this);
        };
        window.WebSocket = class {
          constructor() {
            window.hasReopened = true;
          }
        };
      });
      socket.close(code);
      await tab.until(() => window.hasClosed);
      await advanceClock(tab, 60_000);
      expect(await tab.evaluate(() => !!window.hasReopened)).toBe(false);
    } finally {
      server.close();
    }
  });
}

for (const [how, path, flags] of [
  ['its address', '/users/sign_out', '; HttpOnly'],
  ['a cookie that is gone', '/bye', ''],
]) {
  test(`a sign-out without a reset is known by ${how}, and opens the line anew`, async ({ site, tab }) => {
    await open(
      { site, tab },
      {
        '/a': { headers: { 'set-cookie': `user=Ann; Path=/${flags}` }, body: listening('/events') },
        [path]: { ...redirect('/b', 303), headers: { location: '/b', 'set-cookie': 'user=; Path=/; Max-Age=0' } },
        '/b': listening('/events'),
      },
    );
    await tab.run((to) => window.spx.visit(to, { method: 'POST' }).then(Boolean), path);
    await expect.poll(() => site.hits('/events').map(({ headers }) => headers.cookie)).toEqual(['user=Ann', undefined]);
  });
}
