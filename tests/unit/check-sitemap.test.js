import { once } from 'node:events';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import { expect, onTestFinished, test } from 'vitest';
import { readText, request } from '../../src/node/check/download';

const LIMIT = 1000;

async function download(respond) {
  const server = createServer((_, reply) => respond(reply)).listen(0, '127.0.0.1');
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return readText(await request(`http://127.0.0.1:${server.address().port}/`, {}, false), LIMIT);
}

const packed = (body) => (reply) => reply.setHeader('content-encoding', 'gzip').end(gzipSync(body));

test('a packed file that the server packs again is read', async () => {
  expect(await download(packed(gzipSync('<urlset/>')))).toBe('<urlset/>');
});

test('a reply that unpacks to more than the limit is refused', async () => {
  await expect(download(packed('a'.repeat(LIMIT + 1)))).rejects.toThrow(RangeError);
});

test('a reply past the limit is refused before it ends', async () => {
  await expect(download((reply) => reply.write('a'.repeat(LIMIT + 1)))).rejects.toThrow(RangeError);
});
