import { serve } from '@hono/node-server';
import compression from 'compression';
import { build } from 'esbuild';
import express4 from 'express4';
import express5 from 'express5';
import { Hono } from 'hono';
import { compress } from 'hono/compress';
import { etag } from 'hono/etag';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { brotliCompressSync, brotliDecompressSync, gunzipSync, gzipSync, inflateSync } from 'node:zlib';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  expressDrop,
  expressFragments,
  expressPjax,
  honoFragments,
  withFragments,
} from '../../src/node/server/index.ts';

const HEAD = '<!doctype html><html><head><meta charset="windows-1252"><title>T</title></head><body>';
const MAIN = `<main id="main">${'é '.repeat(600)}</main>`;
const WHOLE = `${HEAD}<nav id="nav">${'menu '.repeat(300)}</nav>${MAIN}</body></html>`;
const PART = `${HEAD}${MAIN}</body></html>`;
const HTML = { 'Content-Type': 'text/html; charset=utf-8' };
const main = { 'X-SPX-Fragments': '%23main' };
const decoders = { gzip: gunzipSync, deflate: inflateSync, br: brotliDecompressSync };

/** Gives a client that leaves headers and bodies as they are. */
async function clientOf(server) {
  await once(server, 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const open = async (headers, { method, path, signal } = {}) => {
    const options = { host: '127.0.0.1', port: server.address().port, headers, method, path, signal };
    return (await once(request(options).end(), 'response'))[0];
  };
  const get = async (...args) => {
    const response = await open(...args);
    const bytes = await buffer(response);
    const decode = (bytes.length && decoders[response.headers['content-encoding']]) || ((plain) => plain);
    return { status: response.statusCode, headers: response.headers, bytes, text: decode(bytes).toString() };
  };
  return Object.assign(get, { open });
}

const onExpress = (express, ...handlers) => clientOf(express().use(handlers).listen(0, '127.0.0.1'));
const onFetch = (fetch) => clientOf(serve({ fetch, port: 0, hostname: '127.0.0.1', overrideGlobalObjects: false }));

function onHono(middleware, { status = 200, headers, body = WHOLE } = {}) {
  const app = new Hono().use(...middleware);
  return onFetch(app.all('*', (context) => context.body(body, status, { ...HTML, ...headers })).fetch);
}

function sender({ status = 200, headers, body = WHOLE } = {}) {
  return (req, res) => {
    for (const [name, value] of Object.entries({ ...HTML, ...headers })) res.setHeader(name, value);
    res.status(status).send(Buffer.from(body));
  };
}

const servers = {
  'Express 4': (reply, options) => onExpress(express4, expressFragments(options), sender(reply)),
  'Express 5': (reply, options) => onExpress(express5, expressFragments(options), sender(reply)),
  Hono: (reply, options) => onHono([honoFragments(options), etag()], reply),
};

describe.each(Object.entries(servers))('%s', (name, start) => {
  test('sends the whole or the part, and varies on both', async () => {
    const get = await start({ headers: { Vary: 'Cookie' } });
    const [whole, part] = [await get({}), await get(main)];
    expect([whole.text, part.text]).toEqual([WHOLE, PART]);
    expect([whole.headers.vary, part.headers.vary]).toEqual(Array(2).fill('Cookie, X-SPX-Fragments'));
    expect(part.headers['content-length']).toBe(String(Buffer.byteLength(PART)));
  });

  test('confirms a part only to a request for the same part', async () => {
    const get = await start({ headers: { 'Last-Modified': 'Mon, 01 Jan 2024 00:00:00 GMT' } });
    const { headers } = await get(main);
    const held = { 'If-None-Match': headers.etag };
    expect(headers['last-modified']).toBeUndefined();
    const again = await get({ ...main, ...held });
    const vary = `${headers.vary}, Accept-Encoding`;
    expect(again).toMatchObject({ status: 304, text: '', headers: { etag: headers.etag, vary } });
    expect(await get(held)).toMatchObject({ status: 200, text: WHOLE });
    expect(await get({ 'X-SPX-Fragments': '%23nav', ...held })).toMatchObject({ status: 200 });
    expect(await get({ ...main, ...held }, { method: 'POST' })).toMatchObject({ status: 200, text: PART });
  });

  test('confirms a stored whole page to any request', async () => {
    const get = await start();
    const { etag } = (await get({})).headers;
    const reply = await get({ ...main, 'If-None-Match': etag });
    expect(reply).toMatchObject({ status: 304, headers: { etag, vary: 'X-SPX-Fragments, Accept-Encoding' } });
  });

  test('cuts a Brotli page where maxSize sets no limit', async () => {
    const reply = { body: brotliCompressSync(WHOLE), headers: { 'Content-Encoding': 'br' } };
    expect((await (await start(reply, { maxSize: Infinity }))(main)).text).toBe(PART);
  });

  test('keeps parts out of shared caches, unless told otherwise', async () => {
    const headers = { 'Cache-Control': 'public, max-age=5, s-maxage=60', 'CDN-Cache-Control': 'max-age=60' };
    const get = await start({ headers });
    const part = await get(main);
    expect([part.headers['cache-control'], part.headers['cdn-cache-control']]).toEqual([
      'private, max-age=5',
      undefined,
    ]);
    expect((await get({})).headers['cache-control']).toBe(headers['Cache-Control']);
    const shared = await start({ headers }, { sharedCache: true });
    expect((await shared(main)).headers['cache-control']).toBe(headers['Cache-Control']);
  });

  test('drops every header that lets a shared cache store a part, or that describes the whole', async () => {
    const forCaches = {
      'cdn-cache-control': 'max-age=60',
      'cloudflare-cdn-cache-control': 'max-age=60',
      'vercel-cdn-cache-control': 'max-age=60',
      'netlify-cdn-cache-control': 'durable, max-age=60',
      'akamai-cache-control': 'max-age=60',
      'x-litespeed-cache-control': 'public, max-age=60',
      'surrogate-control': 'max-age=60',
      'edge-control': 'cache-maxage=60s',
      'x-accel-expires': '60',
      'x-reverse-proxy-ttl': '60',
      expires: 'Fri, 01 Jan 2100 00:00:00 GMT',
    };
    const ofTheWhole = {
      'content-location': '/index.html',
      'content-digest': 'sha-256=:AA==:',
      'repr-digest': 'sha-256=:AA==:',
      'unencoded-digest': 'sha-256=:AA==:',
      signature: 'a=:AA==:',
      'signature-input': 'a=("content-digest")',
    };
    const headers = { ...forCaches, ...ofTheWhole, 'cache-control': 'PUBLIC,S-MaxAge = 60, private="a, b", max-age=5' };
    const left = (reply) => Object.keys(headers).filter((key) => key in reply.headers);
    const get = await start({ headers });
    const part = await get(main);
    const confirmed = await get({ ...main, 'If-None-Match': part.headers.etag });
    expect([part.text, confirmed.status]).toEqual([PART, 304]);
    for (const reply of [part, confirmed, await get(main, { method: 'HEAD' })]) {
      expect([left(reply), reply.headers['cache-control']]).toEqual([['cache-control'], 'private, max-age=5']);
    }
    expect((await get({})).headers).toMatchObject(headers);
    const shared = await start({ headers }, { sharedCache: true });
    expect(left(await shared(main))).toEqual([...Object.keys(forCaches), 'cache-control']);
  });

  test('HEAD says nothing that GET would not', async () => {
    const get = await start();
    const [head, part] = [await get(main, { method: 'HEAD' }), await get(main)];
    expect(head).toMatchObject({ status: 200, text: '', headers: { vary: part.headers.vary } });
    for (const key of ['etag', 'content-length']) expect([undefined, part.headers[key]]).toContain(head.headers[key]);
  });

  test('cuts an error page', async () => {
    expect(await (await start({ status: 422 }))(main)).toMatchObject({ status: 422, text: PART });
  });

  test.each([
    ['JSON', { headers: { 'Content-Type': 'application/json' } }],
    ['a redirect', { status: 302, headers: { Location: '/b' } }],
    ['a range', { status: 206 }],
    ['an attachment', { headers: { 'Content-Disposition': 'attachment' } }],
    ['no-transform', { headers: { 'Cache-Control': 'no-transform' } }],
    ['a page that names another container', { headers: { 'X-PJAX-Container': '#nav' } }],
    ['a page without the fragment', { body: WHOLE.replace('id="main"', '') }],
    ['an unknown coding', { body: gzipSync(WHOLE), headers: { 'Content-Encoding': 'other' } }],
    ['a page past maxSize', {}, { maxSize: 1000 }],
    [
      'a page that inflates past it',
      { body: gzipSync(WHOLE), headers: { 'Content-Encoding': 'gzip' } },
      { maxSize: 1000 },
    ],
  ])('leaves %s unchanged', async (title, reply, options) => {
    const get = await start(reply, options);
    const [plain, asked] = [await get({}), await get(main)];
    const framing = { date: '', 'content-length': '', 'transfer-encoding': '' };
    expect(asked.bytes).toEqual(Buffer.from(reply.body ?? WHOLE));
    expect([asked.status, { ...asked.headers, ...framing }]).toEqual([plain.status, { ...plain.headers, ...framing }]);
  });

  test.each([
    [431, 'a'.repeat(5000)],
    [400, '%E0%A4%A'],
    [400, '%23a,,%23b'],
    [400, '%00<script>'],
  ])('refuses a bad header with %i', async (status, value) => {
    const reply = await (await start())({ 'X-SPX-Fragments': value });
    expect(reply).toMatchObject({ status, headers: { 'cache-control': 'no-store' } });
    expect(reply.text).toMatch(/^X-SPX-Fragments [\w ,-]+\.$/);
  });

  test('answers the classic protocol under the pjax option, in the charset of the page', async () => {
    const reply = { body: Buffer.from(WHOLE, 'latin1'), headers: { 'Content-Type': 'text/html' } };
    const classic = { 'X-PJAX': 'true', 'X-PJAX-Container': '#main' };
    const { bytes, headers } = await (await start(reply, { pjax: true }))(classic, { path: '//a?b' });
    expect(bytes.toString('latin1')).toBe(`<title>T</title>${'é '.repeat(600)}`);
    expect(headers).toMatchObject({
      'content-type': 'text/html; charset=windows-1252',
      'x-pjax-url': '/.//a?b',
      vary: 'X-SPX-Fragments, X-PJAX, X-PJAX-Container',
    });
    expect((await (await start())(classic)).text).toBe(WHOLE);
  });
});

describe.each([
  ['Express 4', express4],
  ['Express 5', express5],
])('%s in particular', (name, express) => {
  test.each(['gzip', 'deflate', 'br'])('works with %s on either side', async (coding) => {
    const pair = [compression(), expressFragments()];
    for (const middleware of [pair, pair.toReversed()]) {
      const get = await onExpress(express, middleware, sender());
      const headers = { ...main, 'Accept-Encoding': coding };
      const part = await get(headers);
      expect(part).toMatchObject({ text: PART, headers: { 'content-encoding': coding } });
      expect(part.headers.vary.split(', ').sort()).toEqual(['Accept-Encoding', 'X-SPX-Fragments']);
      expect((await get({ ...headers, 'If-None-Match': part.headers.etag })).status).toBe(304);
    }
  });

  test.each([
    [PART, {}],
    [WHOLE, { maxSize: 500 }],
  ])('takes a page that is written in pieces (%#)', async (text, options) => {
    const ended = [];
    const get = await onExpress(express, expressFragments(options), async (req, res) => {
      res
        .writeHead(201, 'Made', ['Content-Type', 'text/html', 'Set-Cookie', 'a=1', 'Set-Cookie', 'b=2'])
        .flushHeaders();
      for (const piece of Buffer.from(WHOLE)
        .toString('hex')
        .match(/.{1,202}/g)) {
        await new Promise((resolve) => res.write(piece, 'hex', resolve));
      }
      res.end(() => ended.push(res.statusMessage));
    });
    expect(await get(main)).toMatchObject({ status: 201, text, headers: { 'set-cookie': ['a=1', 'b=2'] } });
    await expect.poll(() => ended).toEqual(['Made']);
  });

  test.each([
    ['a part', main, HTML],
    ['a whole page', {}, HTML],
    ['a stylesheet', {}, { 'Content-Type': 'text/css' }],
  ])('a 304 for %s does not make a cache forget that it is compressed', async (title, asked, headers) => {
    const get = await onExpress(express, compression(), expressFragments(), sender({ headers }));
    const stored = await get({ ...asked, 'Accept-Encoding': 'gzip' });
    const again = await get({ ...asked, 'Accept-Encoding': 'gzip', 'If-None-Match': stored.headers.etag });
    expect([stored.headers['content-encoding'], again.status]).toEqual(['gzip', 304]);
    expect(again.headers.vary.split(', ')).toEqual(expect.arrayContaining(stored.headers.vary.split(', ')));
  });

  test('later middleware sees the head once', async () => {
    const stamp = (req, res, next) => {
      const { writeHead } = res;
      res.writeHead = (...args) => writeHead.apply(res.append('Set-Cookie', 'a=1'), args);
      next();
    };
    const get = await onExpress(express, expressFragments(), stamp, sender());
    expect(await get(main)).toMatchObject({ text: PART, headers: { 'set-cookie': ['a=1'] } });
  });

  test.each([
    ['is cut', main, PART],
    ['goes out whole', { 'X-SPX-Fragments': '%23absent' }, WHOLE],
  ])('a second reply by mistake does not spoil a page that %s', async (title, asked, text) => {
    const get = await onExpress(express, expressFragments(), (req, res) => {
      sender()(req, res);
      res.status(404).set('X-Late', '1').json('Not found');
    });
    const reply = await get(asked);
    expect(reply).toMatchObject({ status: 200, text, headers: { 'content-type': HTML['Content-Type'] } });
    expect(reply.headers).not.toHaveProperty('x-late');
  });

  test.each([
    ['a plain page', {}],
    ['a compressed page', { body: gzipSync(WHOLE), headers: { 'Content-Encoding': 'gzip' } }],
  ])('a throw after sending %s does not lose it', async (title, reply) => {
    const get = await onExpress(express, expressFragments(), (req, res) => {
      sender(reply)(req, res);
      throw new Error('late');
    });
    expect(await get(main)).toMatchObject({ status: 200, text: PART });
  });

  test('a reply has ended once `end` returns', async () => {
    const seen = [];
    const get = await onExpress(express, expressFragments(), (req, res) => {
      sender()(req, res);
      seen.push(res.writableEnded, res.headersSent);
    });
    expect([(await get(main)).text, seen]).toEqual([PART, [true, true]]);
  });

  test('a page that announces trailers goes out whole, with them', async () => {
    const get = await onExpress(express, expressFragments(), (req, res) => {
      res.writeHead(200, { ...HTML, Trailer: 'Server-Timing' }).write(WHOLE);
      res.addTrailers({ 'Server-Timing': 'db;dur=5' });
      res.end();
    });
    const response = await get.open(main);
    expect([String(await buffer(response)), response.trailers]).toEqual([WHOLE, { 'server-timing': 'db;dur=5' }]);
  });

  test.each([
    ['is cut', main, {}, PART],
    ['lacks the fragment', { 'X-SPX-Fragments': '%23absent' }, {}, WHOLE],
    ['is past maxSize', main, { maxSize: 500 }, WHOLE],
  ])('earlier middleware gets Buffers of a page that %s', async (title, asked, options, text) => {
    const chunks = [];
    const record = (req, res, next) => {
      for (const method of ['write', 'end']) {
        const original = res[method];
        res[method] = (chunk) => {
          if (chunk) chunks.push(chunk);
          return original.call(res, chunk);
        };
      }
      next();
    };
    const get = await onExpress(express, record, expressFragments(options), (req, res) => {
      res.type('html').write(new TextEncoder().encode(WHOLE));
      res.end();
    });
    expect([(await get(asked)).text, chunks.join('')]).toEqual([text, text]);
  });

  test('a writer learns that the client has gone', async () => {
    const gone = new AbortController();
    const results = [];
    const get = await onExpress(express, expressFragments(), async (req, res) => {
      results.push(res.type('html').write(HEAD));
      gone.abort();
      await once(res, 'close');
      results.push(res.write(MAIN));
    });
    await expect(get(main, { signal: gone.signal })).rejects.toThrow('aborted');
    await expect.poll(() => results).toEqual([true, false]);
  });

  test('does not hold back an event stream', async () => {
    const get = await onExpress(express, expressFragments(), (req, res) =>
      res.type('text/event-stream').write('data: 1'),
    );
    expect(String(await once(await get.open(main), 'data'))).toBe('data: 1');
  });

  test('an error in mid-page breaks the connection', async () => {
    const get = await onExpress(express, expressFragments(), (req, res, next) => {
      res.type('html').write(HEAD);
      next(new Error('failed'));
    });
    await expect(get(main)).rejects.toThrow('socket hang up');
  });

  test('drops elements by state from whole and cut pages, and tags what is sent', async () => {
    const page = WHOLE.replace('</main>', '<p spx-if="user">Secret</p>$&');
    const get = await onExpress(express, expressFragments(), expressDrop(), (req, res) => {
      res.locals.user = req.headers['x-user'];
      if (req.path === '/data') res.json(page);
      else res.send(page);
    });
    const [guest, user] = [await get({}), await get({ 'X-User': 'Ann' })];
    expect([guest.text, user.text, (await get(main)).text]).toEqual([WHOLE, page, PART]);
    expect(guest.headers.etag).not.toBe(user.headers.etag);
    expect(JSON.parse((await get({}, { path: '/data' })).text)).toBe(page);
  });

  test('keeps trailers that a page did not announce', async () => {
    const get = await onExpress(express, expressFragments(), expressDrop(), (req, res) => {
      res.type('html').write(WHOLE.replace('</main>', '<p spx-if="user">Secret</p>$&'));
      res.addTrailers({ 'Server-Timing': 'db;dur=5' });
      res.end();
    });
    const response = await get.open(main);
    expect([String(await buffer(response)), response.trailers]).toEqual([PART, { 'server-timing': 'db;dur=5' }]);
  });

  describe('drops elements however HTML is sent', () => {
    const page = WHOLE.replace('</main>', '<p spx-if="user">Secret</p>$&');
    const folder = () => {
      const path = mkdtempSync(join(tmpdir(), 'spx-drop-'));
      onTestFinished(() => rmSync(path, { recursive: true }));
      writeFileSync(join(path, 'index.html'), page);
      writeFileSync(join(path, 'plain.html'), WHOLE);
      writeFileSync(join(path, 'notes.txt'), page);
      return path;
    };

    test.each([
      ['a buffer', (res) => res.type('html').send(Buffer.from(page))],
      ['a buffer with no type', (res) => res.send(Buffer.from(page))],
      ['end', (res) => res.type('html').end(page)],
      ['end with no type', (res) => res.end(page)],
      ['writeHead', (res) => res.writeHead(200, { 'content-type': 'TEXT/HTML' }).end(page)],
      ['a stream', (res) => Readable.from([...page]).pipe(res.type('html'))],
      ['a stream with no type', (res) => Readable.from([...page]).pipe(res)],
      ['gzip', (res) => res.type('html').set('Content-Encoding', 'gzip').send(gzipSync(page))],
      ['a download', (res) => res.download(join(folder(), 'index.html'))],
    ])('%s', async (_, answer) => {
      const get = await onExpress(express, expressDrop(), (req, res) => answer(res));
      expect((await get({})).text).toBe(WHOLE);
    });

    test('a file is private, and has no ranges or validators', async () => {
      const get = await onExpress(express, expressDrop(), express.static(folder()));
      const { text, headers } = await get({});
      expect([text, headers.etag, headers['last-modified']]).toEqual([WHOLE, undefined, undefined]);
      expect(headers['cache-control']).toBe('private, max-age=0');
      const range = { Range: `bytes=${page.indexOf('Secret')}-` };
      expect(await get(range)).toMatchObject({ status: 416, text: 'Range Not Satisfiable' });
      expect((await get(range, { path: '/notes.txt' })).status).toBe(206);
      expect((await get({}, { path: '/plain.html' })).headers).toHaveProperty('etag');
    });

    test('in any order with the cut and with compression', async () => {
      const compress = compression({ threshold: 0 });
      for (const [order, sent] of [
        [[compress, expressFragments(), expressDrop()], PART],
        [[expressFragments(), expressDrop(), compress], PART],
        [[expressDrop(), expressFragments(), compress], WHOLE],
      ]) {
        const get = await onExpress(express, ...order, express.static(folder()));
        expect((await get({ ...main, 'Accept-Encoding': 'gzip' })).text).toBe(sent);
      }
    });

    test.each([
      ['markup that is unclear', '<p spx-if="user"><div>Secret</div></p>', /cannot tell where/],
      ['UTF-16', Buffer.from(page, 'utf16le'), /must be UTF-8/],
    ])('a stream of %s becomes an error', async (_, body, cause) => {
      const logged = vi.spyOn(console, 'error').mockImplementation(() => {});
      onTestFinished(() => logged.mockRestore());
      const get = await onExpress(express, expressDrop(), (req, res) => Readable.from([body]).pipe(res.type('html')));
      expect(await get({})).toMatchObject({ status: 500, text: 'Internal Server Error' });
      expect(logged.mock.calls[0][1].message).toMatch(cause);
    });

    test('a stream that is no HTML is not held back', async () => {
      const get = await onExpress(express, expressDrop(), (req, res) => res.write('tick'));
      const [chunk] = await once(await get.open({}), 'data');
      expect(String(chunk)).toBe('tick');
    });
  });

  test('drops elements by a state of your own', async () => {
    const drop = expressDrop({ state: (req) => ({ path: req.path }) });
    const get = await onExpress(express, drop, (req, res) => res.send('<p spx-if="path!=/a">1</p>2'));
    expect((await get({}, { path: '/a' })).text).toBe('2');
  });

  describe('res.pjax', () => {
    const pjax = { 'X-PJAX': 'true' };
    const showRender = (req, res, next) => {
      req.app.set('view engine', 'ejs');
      res.render = (view, locals) => res.set('ETag', '"v1"').send(JSON.stringify([view, locals, res.locals]));
      next();
    };
    const start = (options, handler) => onExpress(express, showRender, expressPjax(options), handler);
    const rendered = async (reply) => JSON.parse((await reply).text);

    test('turns the layout off', async () => {
      const get = await start({ defaultLayout: 'site' }, (req, res) => res.pjax('a', { flag: req.isPjax }));
      expect(await rendered(get({}))).toEqual(['a', { flag: false, layout: 'site' }, { isPjax: false }]);
      expect(await rendered(get(pjax))).toEqual(['a', { flag: true, layout: false }, { isPjax: true }]);
    });

    test.each([
      ['a', 'a.pjax.ejs'],
      ['v1.2/a.b.pug', 'v1.2/a.b.pjax.pug'],
      ['v1.2/a', 'v1.2/a.pjax.ejs'],
    ])('renders another view for %s', async (view, other) => {
      const get = await start({ strategy: 'view' }, (req, res) => res.pjax(view));
      expect([(await rendered(get({})))[0], (await rendered(get(pjax)))[0]]).toEqual([view, other]);
    });

    test.each([
      [undefined, 'layout.pjax.ejs'],
      ['admin/frame', 'admin/frame.pjax.ejs'],
      [false, false],
    ])('picks the pjax layout beside %s', async (layout, other) => {
      const get = await start({ pjaxLayout: '{name}.pjax{ext}' }, (req, res) => res.pjax('a', { layout }));
      expect([(await rendered(get({})))[1].layout, (await rendered(get(pjax)))[1].layout]).toEqual([layout, other]);
    });

    test('takes other names', async () => {
      const options = { header: 'X-Bare', flagKey: 'bare', layoutKey: 'frame', method: 'render' };
      const get = await start(options, (req, res) => res.render('a', { frame: 'own' }));
      expect(await rendered(get(pjax))).toEqual(['a', { frame: 'own' }, { bare: false }]);
      expect(await rendered(get({ 'X-Bare': '1' }))).toEqual(['a', { frame: false }, { bare: true }]);
    });

    test('confirms bare content that announces trailers', async () => {
      const get = await start({}, (req, res) => res.writeHead(200, { ...HTML, ETag: '"1"', Trailer: 'X-A' }).end('a'));
      const { headers } = await get(pjax);
      expect((await get({ ...pjax, 'If-None-Match': headers.etag })).status).toBe(304);
    });

    test('gives bare content a tag of its own', async () => {
      const get = await start({}, (req, res) => res.pjax('a'));
      const { headers } = await get(pjax);
      expect(headers).toMatchObject({ vary: 'X-PJAX, X-PJAX-Container', 'cache-control': 'private' });
      expect((await get({ 'If-None-Match': headers.etag })).status).toBe(200);
      expect(await get({ ...pjax, 'If-None-Match': headers.etag })).toMatchObject({ status: 304, text: '' });
    });
  });
});

describe('the Fetch API', () => {
  const ask = (respond, options) =>
    withFragments(respond, options)(new Request('http://localhost/', { headers: main }), 'env');

  test("works with Hono's compress and etag on either side", async () => {
    const middleware = [honoFragments(), compress(), etag()];
    for (const order of [middleware, middleware.toReversed()]) {
      const get = await onHono(order);
      const headers = { ...main, 'Accept-Encoding': 'gzip' };
      const part = await get(headers);
      expect(part).toMatchObject({ text: PART, headers: { 'content-encoding': 'gzip' } });
      expect((await get({ ...headers, 'If-None-Match': part.headers.etag })).status).toBe(304);
      expect((await get({ 'If-None-Match': part.headers.etag })).text).toBe(WHOLE);
    }
  });

  test('passes on further arguments and every cookie', async () => {
    const headers = (env) => [...Object.entries(HTML), ['Set-Cookie', `a=${env}`], ['Set-Cookie', 'b=2']];
    const response = await ask((request, env) => new Response(WHOLE, { headers: headers(env) }));
    expect([await response.text(), response.headers.getSetCookie()]).toEqual([PART, ['a=env', 'b=2']]);
  });

  test('cuts a body that the runtime has decoded', async () => {
    const response = await ask(() => new Response(WHOLE, { headers: { ...HTML, 'Content-Encoding': 'gzip' } }));
    expect(await response.text()).toBe(PART);
  });

  test('hands on the very response where it is not HTML', async () => {
    const response = Response.redirect('http://localhost/b');
    expect(await ask(() => response)).toBe(response);
  });

  test('a body that breaks off still breaks off', async () => {
    const body = new ReadableStream({ pull: (controller) => controller.error(new Error('broken')) });
    await expect((await ask(() => new Response(body, { headers: HTML }))).text()).rejects.toThrow('broken');
  });

  describe.each([
    ['withFragments', (respond) => withFragments(respond)],
    ['honoFragments', (respond) => new Hono().use(honoFragments()).all('*', respond).fetch],
  ])('%s stops reading', (name, wrap) => {
    test.each(['while the page streams', 'before the page has begun'])('where the client leaves %s', async (when) => {
      const gone = new AbortController();
      let isCancelled = false;
      const body = new ReadableStream({
        start: (controller) => controller.enqueue(Buffer.from(HEAD)),
        // Asked for more once the first chunk has been read.
        pull: () => gone.abort(),
        cancel() {
          isCancelled = true;
        },
      });
      const get = await onFetch(
        wrap(async (first, second) => {
          if (when === 'before the page has begun') {
            gone.abort();
            await once((first.env ?? second).outgoing, 'close');
          }
          return new Response(body, { headers: HTML });
        }),
      );
      await expect(get(main, { signal: gone.signal })).rejects.toThrow('aborted');
      await expect.poll(() => isCancelled).toBe(true);
    });
  });

  test("the entry bundles without Node's modules", async () => {
    const options = { entryPoints: ['src/node/server/index.ts'], bundle: true, write: false, metafile: true };
    const { metafile } = await build({ ...options, platform: 'neutral' });
    expect(Object.values(metafile.outputs)[0].imports).toEqual([]);
  });
});

test.each([
  [() => expressFragments({ maxsize: 1 }), /"maxsize" is unknown.*maxSize/],
  [() => honoFragments({ keep: '.a' }), /"keep" must be of type array/],
  [() => honoFragments({ keep: ['a + b'] }), /"keep" has a selector/],
  [() => withFragments(() => {}, { keep: [1] }), /"keep\[0\]" must be string/],
  [() => expressFragments({ maxSize: 0 }), /"maxSize" must be a number of bytes above 0/],
  [() => expressPjax({ strategy: 'other' }), /"strategy" must be/],
])('a bad option is named (%#)', (create, message) => expect(create).toThrow(message));
