// One small site on each real framework, for the tests of the server entry.
import { getRequestListener } from '@hono/node-server';
import compression from 'compression';
import ejs from 'ejs';
import layouts from 'express-ejs-layouts';
import express4 from 'express4';
import express5 from 'express5';
import { Hono } from 'hono';
import { compress } from 'hono/compress';
import { etag } from 'hono/etag';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { bundle } from '../../../support/bundle.js';

const views = join(import.meta.dirname, 'views');
const libraries = { '/jquery.js': 'jquery', '/jquery-pjax.js': 'jquery-pjax' };
const spxBoot = `import spx from '/_spx/index.js'; spx({ fragments: ['main'], forms: 'all', hover: false, reverse: false });`;

/** The same validators for every variant of a page: the hardest case for a cache. */
const headersOf = (name, cacheControl) => ({
  'Cache-Control': cacheControl,
  ETag: `"${name}"`,
  'Last-Modified': 'Mon, 01 Jan 2024 00:00:00 GMT',
});

function expressApp(express, entry, { cacheControl, compressFirst, fragments, pjax }) {
  const middleware = [
    pjax ? entry.expressPjax(pjax) : entry.expressFragments(fragments),
    compression({ threshold: 0 }),
  ];
  return express()
    .engine('ejs', ejs.renderFile)
    .set('view engine', 'ejs')
    .set('views', views)
    .use(compressFirst ? middleware.reverse() : middleware, layouts)
    .get('/moved', (req, res) => res.redirect('/b'))
    .post('/refused', (req, res) => res.status(422).render('page', { title: 'Refused' }))
    .get('/:name', ({ params: { name } }, res) => {
      res.set(headersOf(name, cacheControl))[pjax ? 'pjax' : 'render']('page', { title: name.toUpperCase() });
    });
}

function honoApp(entry, { cacheControl, fragments }) {
  const render = async (title) => {
    const body = await ejs.renderFile(join(views, 'page.ejs'), { title });
    return ejs.renderFile(join(views, 'layout.ejs'), { title, body });
  };
  const app = new Hono()
    .use(entry.honoFragments(fragments), compress(), etag())
    .get('/moved', (c) => c.redirect('/b'))
    .post('/refused', (c) => c.html(render('Refused'), 422))
    .get('/:name', (c) => {
      const name = c.req.param('name');
      return c.html(render(name.toUpperCase()), 200, headersOf(name, cacheControl));
    });
  return getRequestListener(app.fetch, { overrideGlobalObjects: false });
}

function scriptAt(path, boot) {
  if (path === '/boot.js') return boot;
  if (path === '/favicon.ico') return '';
  if (path.startsWith('/_spx/')) return bundle(path.slice('/_spx/'.length, -'.js'.length));
  if (libraries[path]) return readFile(createRequire(import.meta.url).resolve(libraries[path]));
}

export async function loadEntry() {
  // Unnamed, the whole source would show in each line of a stack trace.
  const source = `${await bundle('server')}\n//# sourceURL=spx-runtime/server`;
  return import(`data:text/javascript;base64,${Buffer.from(source).toString('base64')}`);
}

/**
 * Starts the site on `'Express 4'`, `'Express 5'` or `'Hono'`, or serves `app` in its place.
 * Its `log` has lines such as `/b part 200`.
 */
export async function startSite(framework, { boot = spxBoot, cacheControl = 'no-cache', app: given, ...rest } = {}) {
  const entry = await loadEntry();
  const options = { cacheControl, ...rest };
  const express = { 'Express 4': express4, 'Express 5': express5 }[framework];
  const usual = express ? expressApp(express, entry, options) : honoApp(entry, options);
  const app = given ?? usual;
  const log = [];
  const server = createServer(async (req, res) => {
    const script = await scriptAt(req.url, boot);
    if (script !== undefined) return res.setHeader('Content-Type', 'text/javascript').end(script);
    const kind = req.headers['x-spx-fragments'] || req.headers['x-pjax'] ? 'part' : 'whole';
    const path = req.url.split('?')[0];
    res.on('finish', () => log.push(`${path} ${kind} ${res.statusCode}`));
    app(req, res);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    origin: `http://127.0.0.1:${server.address().port}`,
    log,
    close: () => server.close().closeAllConnections(),
  };
}
