import { once } from 'node:events';
import { request as send } from 'node:http';
import { buffer } from 'node:stream/consumers';

/** Passes a request that the test's site has counted on to a loopback port, and gives the reply as a route does. */
export async function forwardTo(port, { method, url, headers, bytes }) {
  const outgoing = send({ host: '127.0.0.1', port, method, path: url, headers, agent: false });
  const [reply] = await once(outgoing.end(bytes), 'response');
  const endToEnd = Object.entries(reply.headers).filter(([name]) => !/^(connection|transfer-encoding)$/.test(name));
  return { status: reply.statusCode, type: '', headers: Object.fromEntries(endToEnd), body: await buffer(reply) };
}
