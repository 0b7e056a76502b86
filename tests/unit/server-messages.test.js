import { serve } from '@hono/node-server';
import compression from 'compression';
import { createParser } from 'eventsource-parser';
import express4 from 'express4';
import express5 from 'express5';
import fc from 'fast-check';
import { once } from 'node:events';
import { parseFragment } from 'parse5';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import * as server from '../../src/node/server/index.ts';

const { acceptsMessage, html, message, trustedHtml } = server;
const TYPE = 'text/vnd.turbo-stream.html';
const nasty = fc
  .array(fc.constantFrom(...'<>&"\'=` \t\n\r/aé', '</template>', '&amp;', '<!--'), { minLength: 1 })
  .map((parts) => parts.join(''));
const holds = (predicate) => fc.assert(fc.property(nasty, predicate), { seed: 1, numRuns: 300 });

describe('building', () => {
  test('a value stays text, in content and in attributes with any quotes or none', () => {
    holds((text) => {
      // prettier-ignore
      const [element] = parseFragment(`${html`<p a="${text}" b='${text}' c=${text} d=x${text}${text}>${text}</p>`}`).childNodes;
      expect(element.attrs.map(({ value }) => value)).toEqual([text, text, text, `x${text}${text}`]);
      expect(element.childNodes.map(({ value }) => value)).toEqual([text]);
    });
  });

  test('the target and the content of an action stay text', () => {
    holds((text) => {
      const [action, ...others] = parseFragment(`${message.update(`x${text}`, text)}`).childNodes;
      expect([action.attrs[1].value, others]).toEqual([`x${text}`, []]);
      expect(action.childNodes[0].content.childNodes.map(({ value }) => value)).toEqual([text]);
    });
  });

  test('markup nests, lists are joined, and what is absent vanishes', () => {
    const items = [0, '<', trustedHtml('<br>'), null, undefined, false];
    expect(`${message.append({ targets: 'ul > li' }, html`<b>${items}</b>`)}`).toBe(
      '<spx-stream action="append" targets="ul &gt; li"><template><b>0&lt;<br></b></template></spx-stream>',
    );
    expect(`${message.remove('a')}`).toBe('<spx-stream action="remove" target="a"></spx-stream>');
  });

  test.each([
    [() => html('<b>'), /template tag/],
    [() => message.remove(''), /a target must be/],
    [() => message.append(undefined, 'a'), /a target must be/],
    [() => server.messageResponse('<b id="a"></b>'), /not be a string/],
    [() => server.expressStream(), /needs a function/],
    [() => server.fetchStream(() => {}, { heartbeat: 0 }), /"heartbeat" must be/],
    [() => server.fetchStream(() => {}, { hartbeat: 1 }), /Did you mean "heartbeat"/],
  ])('a mistake is named: %s', (mistake, words) => expect(mistake).toThrow(words));
});

async function addressOf(listener) {
  await once(listener, 'listening');
  onTestFinished(() => void listener.close().closeAllConnections());
  return `http://127.0.0.1:${listener.address().port}/`;
}

const onExpress = (express) => {
  const listen = (handler) =>
    addressOf(express().use(compression(), server.expressFragments(), handler).listen(0, '127.0.0.1'));
  return {
    stream: (...args) => listen(server.expressStream(...args)),
    form: (content) =>
      listen((request, response) =>
        acceptsMessage(request) ? server.sendMessage(response.status(422), content) : response.send('Page'),
      ),
  };
};

const listenWithFetch = (handler) =>
  addressOf(serve({ fetch: server.withFragments(handler), port: 0, hostname: '127.0.0.1' }));

const onFetch = {
  stream: (...args) => listenWithFetch(server.fetchStream(...args)),
  form: (content) =>
    listenWithFetch((request) =>
      acceptsMessage(request) ? server.messageResponse(content, { status: 422 }) : new Response('Page'),
    ),
};

/** Collects what comes, in the background. */
async function listen(address, init) {
  const response = await fetch(address, init);
  const heard = { events: [], comments: 0, hasEnded: false, headers: response.headers };
  const parser = createParser({ onEvent: (event) => heard.events.push(event), onComment: () => heard.comments++ });
  const sink = new WritableStream({ write: (text) => parser.feed(text) });
  const end = () => (heard.hasEnded = true);
  response.body.pipeThrough(new TextDecoderStream()).pipeTo(sink).then(end, end);
  return heard;
}

describe.each([
  ['Express 4', onExpress(express4)],
  ['Express 5', onExpress(express5)],
  ['the Fetch API', onFetch],
])('on %s', (_, on) => {
  test('a form gets a message only if it accepts one', async () => {
    const address = await on.form([message.remove('é'), message.refresh()]);
    const response = await fetch(address, { method: 'POST', headers: { accept: `${TYPE}, text/html` } });
    expect([response.status, response.headers.get('content-type')]).toEqual([422, `${TYPE}; charset=utf-8`]);
    expect(await response.text()).toBe(`${message.remove('é')}${message.refresh()}`);
    expect(await (await fetch(address, { method: 'POST' })).text()).toBe('Page');
  });

  test('a stream sends at once, keeps the line alive, and notices that the client has left', async () => {
    let stream;
    const leave = new AbortController();
    const address = await on.stream((opened) => (stream = opened), { heartbeat: 10 });
    const heard = await listen(address, { signal: leave.signal, headers: { 'Last-Event-ID': 'Ã©7' } });
    expect([stream.lastEventId, heard.headers.get('content-encoding')]).toEqual(['é7', null]);
    stream.send(trustedHtml('<p id="a">\r\n\r\nid: 9\r é</p>'), 0);
    expect(() => stream.send(message.refresh(), '1\ndata: x')).toThrow('one line');
    await expect.poll(() => heard.events).toEqual([{ id: '0', data: '<p id="a">\n\nid: 9\n é</p>' }]);
    await expect.poll(() => heard.comments).toBeGreaterThan(2);
    leave.abort();
    await expect.poll(() => stream.signal.aborted).toBe(true);
    stream.send(message.refresh());
  });

  test('a client that falls behind is disconnected', async () => {
    let stream;
    const address = await on.stream((opened) => (stream = opened), { maxBuffer: 100_000 });
    const log = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => log.mockRestore());
    const heard = await listen(address);
    for (let i = 0; i < 100; i++) stream.send(message.update('a', 'x'.repeat(50_000)));
    expect(stream.signal.aborted).toBe(true);
    await expect.poll(() => heard.hasEnded).toBe(true);
  });

  test('a replay may be longer than that', async () => {
    const replay = async (stream) => {
      await Promise.resolve();
      for (let i = 0; i < 100; i++) stream.send(message.update('a', 'x'.repeat(50_000)));
      setImmediate(() => {
        stream.send(message.remove('last'));
        stream.close();
      });
    };
    const text = await (await fetch(await on.stream(replay, { maxBuffer: 100_000 }))).text();
    expect(text.match(/^data:/gm)).toHaveLength(101);
  });

  test('closing ends the reply after what was sent, and HEAD subscribes no one', async () => {
    const subscribe = vi.fn((stream) => {
      stream.send(message.refresh());
      stream.close();
    });
    const address = await on.stream(subscribe);
    await fetch(address, { method: 'HEAD' });
    expect(subscribe).not.toHaveBeenCalled();
    expect(await (await fetch(address)).text()).toContain(`data: ${message.refresh()}\n\n`);
  });

  test('a subscriber that throws is logged, and its stream ends', async () => {
    const log = vi.spyOn(console, 'error').mockImplementation(() => {});
    onTestFinished(() => log.mockRestore());
    const error = new Error('No database');
    const heard = await listen(await on.stream(() => Promise.reject(error)));
    await expect.poll(() => heard.hasEnded).toBe(true);
    expect(log).toHaveBeenCalledWith(error);
  });
});
