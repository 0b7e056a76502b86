// Builds the manual, and serves it with the example shop. It is what `npm start` runs.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import sirv from 'sirv';
import * as spxServer from '../dist/server.js';
import { createShop } from '../examples/shop/app.js';
import { root, stop } from '../scripts/install.js';
import { buildManual } from './_theme/build.js';

const HOST = '127.0.0.1';
const port = (process.env.PORT || '8080').trim();
if (!/^\d+$/.test(port) || Number(port) > 65535) stop(`PORT must be a number from 0 to 65535, not "${port}".`);

const output = join(root, 'docs/_site');
await buildManual(output).catch((error) => stop(`The manual did not build: ${error.message}`));

const notFoundPage = readFileSync(join(output, '404.html'));
const files = {
  dev: true,
  etag: true,
  onNoMatch: (_, response) => response.writeHead(404, { 'Content-Type': 'text/html; charset=utf-8' }).end(notFoundPage),
};
const manual = sirv(output, files);
const shop = createShop(spxServer);

function route(request, response) {
  if (/^\/shop([/?]|$)/.test(request.url)) return shop(request, response);
  return manual(request, response);
}

const server = createServer(async (request, response) => {
  const { method, url } = request;
  try {
    await route(request, response);
  } catch (error) {
    console.error(`${method} ${url} failed:`, error);
    if (response.headersSent) response.destroy();
    else response.writeHead(500, { 'Content-Type': 'text/plain' }).end('The server failed. Its console says why.');
  }
});

await once(server.listen(Number(port), HOST), 'listening').catch((error) =>
  stop(error.code === 'EADDRINUSE' ? `Port ${port} is in use. Set PORT to another one.` : error.message),
);
const address = `http://${HOST}:${server.address().port}/`;
console.log(`Manual: ${address}\nShop:   ${address}shop/`);
