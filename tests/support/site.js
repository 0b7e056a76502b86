// A real HTTP server on the loopback interface, with routes that a test writes.
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { bootModule, withScripts } from './boot.js';
import { bundle } from './bundle.js';
import { layout, layoutStyles } from './replies.js';

const types = {
  '.css': 'text/css',
  '.gif': 'image/gif',
  '.jpg': 'image/jpeg',
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.mjs': 'text/javascript',
  '.pdf': 'application/pdf',
  '.png': 'image/png',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8',
  '.zip': 'application/zip',
};
const forever = { 'cache-control': 'max-age=3600' };
const notFound = { status: 404, body: layout({ title: 'Not found', main: 'Not found' }) };

export class Site {
  /** Every request but the harness's own: `{ method, url, path, query, headers, body, bytes, aborted }`. */
  requests = [];
  /** What went wrong in a route or in the bundler. */
  errors = [];
  /** Requests being answered, not counting those held by a gate or stalled. */
  open = new Set();
  /** How many requests have come, the harness's own too. */
  received = 0;
  /** When the browser was last sent a reply that leaves it on its page. */
  stayedAt = 0;
  /** When a request last ended. */
  answeredAt = 0;
  #routes = {};
  #turns = new Map();
  #boot = bootModule({ fragments: ['main'], hover: true });
  #server = createServer((incoming, response) => this.#handle(incoming, response));

  /** With `library: false` the pages are the same, but the boot script is empty. */
  static async start({ library = true, loadLibrary = bundle } = {}) {
    const site = Object.assign(new Site(), { library, loadLibrary });
    await once(site.#server.listen(0, '127.0.0.1'), 'listening');
    site.origin = `http://127.0.0.1:${site.#server.address().port}`;
    return site;
  }

  /** Adds or replaces routes, keyed by `/path`, `/path?query`, `POST /path` or `*`. */
  serve(routes) {
    Object.assign(this.#routes, routes);
    return this;
  }

  /** Serves the files of a folder wherever no route matches. */
  folder(root) {
    return this.serve({ '*': ({ path }) => readFrom(root, path) });
  }

  /** Sets how pages start the library: options, a function of `spx` and `args`, module code, or `false` for not. */
  boot(boot, ...args) {
    this.#boot = boot && bootModule(boot, args);
    return this;
  }

  url(path) {
    return new URL(path, this.origin).href;
  }

  /** The requests that a route key such as `/b` or `POST /b` matches. */
  hits(key) {
    return this.requests.filter((request) => keysOf(request).includes(key));
  }

  /** The requests as lines such as `GET /b?page=2`. */
  get log() {
    return this.requests.map(({ method, url }) => `${method} ${url}`);
  }

  close() {
    this.#server.close();
    this.#server.closeAllConnections();
  }

  async #handle(incoming, response) {
    const { method, url, headers } = incoming;
    const { pathname: path, searchParams: query } = new URL(this.origin + url);
    const request = { method, url, path, query, headers, aborted: false };
    this.received++;
    this.open.add(request);
    response.on('close', () => {
      this.answeredAt = Date.now();
      request.aborted = !response.writableEnded;
      this.open.delete(request);
    });
    // A browser silently repeats a request that fails on a reused connection, which would blur every count.
    response.setHeader('connection', 'close');
    try {
      request.bytes = await buffer(incoming);
      request.body = request.bytes.toString();
      const reply = (await this.#ownReply(request)) ?? (await this.#routeReply(request, response));
      if (reply !== undefined) await this.#send(request, response, reply);
    } catch (error) {
      if (incoming.complete) this.errors.push(`${method} ${url}: ${error.message}`);
      response.destroy();
    }
  }

  async #ownReply(request) {
    const { path } = request;
    if (path.startsWith('/_spx/')) return { headers: forever, body: await this.loadLibrary(path.slice(6, -3)) };
    if (path === '/_test/boot.js') return (this.library && this.#boot) || '';
    if (path === '/_test/layout.css') return { headers: forever, body: layoutStyles };
    if (path === '/favicon.ico' && !this.#routes[path]) return { status: 204, headers: forever };
    return this.spy?.reply(request);
  }

  async #routeReply(request, response) {
    this.requests.push(request);
    const key = keysOf(request).find((candidate) => candidate in this.#routes);
    let route = key ? this.#routes[key] : notFound;
    if (Array.isArray(route)) {
      const turn = this.#turns.get(route) ?? 0;
      this.#turns.set(route, turn + 1);
      route = route[Math.min(turn, route.length - 1)];
    }
    return typeof route === 'function' ? route(request, response) : route;
  }

  async #send(request, response, reply) {
    if (typeof reply === 'string' || Buffer.isBuffer(reply)) reply = { body: reply };
    if (reply.gate) await this.#hold(request, response, reply.gate);
    if (reply.delay) await sleep(reply.delay);
    if (reply.drop) return response.destroy();
    if (reply.stall === true) return this.open.delete(request);

    const { status = 200, type = types[extname(request.path)] ?? 'text/html; charset=utf-8' } = reply;
    if (type) response.setHeader('content-type', type);
    for (const [name, value] of Object.entries(reply.headers ?? {})) response.setHeader(name, value);
    const body = this.#bodyOf(reply, response);
    if (status !== 204 && status !== 304) response.setHeader('content-length', body.length);
    response.writeHead(status);
    if (request.headers['sec-fetch-mode'] === 'navigate' && staysOnPage(response)) this.stayedAt = Date.now();

    if (reply.truncate) return response.write(body.subarray(0, reply.truncate), () => response.destroy());
    if (reply.stall) return response.write(body.subarray(0, reply.stall), () => this.open.delete(request));
    response.end(body);
  }

  async #hold(request, response, gate) {
    this.open.delete(request);
    gate.reach();
    await gate.opened;
    if (!response.destroyed) this.open.add(request);
  }

  #bodyOf({ body = '', boot = true }, response) {
    const bytes = Buffer.from(body);
    if (!boot || !/html/.test(response.getHeader('content-type')) || staysOnPage(response)) return bytes;
    const scripts = [this.spy?.script, this.#boot && 'type="module" src="/_test/boot.js"'].filter(Boolean);
    return withScripts(bytes, scripts, response.getHeader('content-security-policy'));
  }
}

function keysOf({ method, url, path }) {
  return [`${method} ${url}`, `${method} ${path}`, url, path, '*'];
}

function staysOnPage(response) {
  const isDownload =
    /^attachment/i.test(response.getHeader('content-disposition')) ||
    /zip|octet-stream/.test(response.getHeader('content-type'));
  return isDownload || response.statusCode === 204 || response.statusCode === 205;
}

async function readFrom(root, path) {
  try {
    // Joining to "/" first keeps an encoded ".." inside the folder.
    const file = join(root, join('/', decodeURIComponent(path)), path.endsWith('/') ? 'index.html' : '');
    const type = /\.x?html?$/.test(file) ? 'text/html' : (types[extname(file)] ?? 'application/octet-stream');
    return { type, headers: type === 'text/html' ? {} : forever, body: await readFile(file) };
  } catch (error) {
    return error.code === 'EISDIR' ? { status: 301, headers: { location: `${path}/` } } : notFound;
  }
}
