import { once } from 'node:events';
import { createServer } from 'node:http';
import { gzipSync } from 'node:zlib';
import { describe, expect, onTestFinished, test } from 'vitest';
import { readBytes, request } from '../../src/node/check/download';
import { readRobots } from '../../src/node/check/robots';
import { objectionToPage, objectionToRequest } from '../../src/node/check/rules';
import { readSitemap } from '../../src/node/check/sitemap';

const LIMIT = 1000;

async function download(respond) {
  const server = createServer((_, reply) => respond(reply)).listen(0, '127.0.0.1');
  onTestFinished(() => server.close().closeAllConnections());
  await once(server, 'listening');
  return readBytes(await request(`http://127.0.0.1:${server.address().port}/`, {}, false), LIMIT);
}

const packed = (body) => (reply) => reply.setHeader('content-encoding', 'gzip').end(gzipSync(body));

test('a packed file that the server packs again is read', async () => {
  expect(String(await download(packed(gzipSync('<urlset/>'))))).toBe('<urlset/>');
});

test('a reply that unpacks to more than the limit is refused', async () => {
  await expect(download(packed('a'.repeat(LIMIT + 1)))).rejects.toThrow(RangeError);
});

test('a reply past the limit is refused before it ends', async () => {
  await expect(download((reply) => reply.write('a'.repeat(LIMIT + 1)))).rejects.toThrow(RangeError);
});

const SITE = 'http://site.test';
const optionsWith = (more) => ({ url: new URL(SITE), allow: [], exclude: [], pages: 20, ...more });

/** A site's files by path. An array stands for an index, as only a browser parses XML. */
function filesOf(routes) {
  const requested = [];
  return {
    requested,
    page: { evaluate: (_, xml) => ({ isIndex: true, addresses: JSON.parse(xml.slice(1)) }) },
    async get(url) {
      requested.push(url);
      const route = routes[new URL(url).pathname] ?? { status: 404 };
      if (route.status) return route;
      return { status: 200, bytes: Buffer.from(Array.isArray(route) ? `<${JSON.stringify(route)}` : route) };
    },
  };
}

describe('a sitemap', () => {
  const numbers = (count) => Array.from({ length: count }, (_, index) => index);
  const listOf = (name, count) => numbers(count).map((index) => `${SITE}/${name}/p${index}`);
  const sample = async (files, pages = 20) =>
    (await readSitemap(files, new URL('/map', SITE), optionsWith({ pages }))).map((url) => url.slice(SITE.length));
  const indexOf = (count, name = 'f') => ({
    '/map': numbers(count).map((index) => `/${name}${index}`),
    ...Object.fromEntries(numbers(count).map((index) => [`/${name}${index}`, listOf(name + index, 40).join('\n')])),
  });

  test('may be text, with any line ends, spaces and a byte order mark', async () => {
    const text = `\uFEFF${SITE}/a\r\n\r\n  HTTP://site.test/b \r${SITE}/logout\nhttp://other.test/c\n`;
    expect(await sample(filesOf({ '/map': text }))).toEqual(['/a', '/b']);
    await expect(sample(filesOf({ '/map': 'Not found' }))).rejects.toThrow('is not a sitemap');
  });

  test('is sampled from its start to its end', async () => {
    const pages = await sample(filesOf({ '/map': listOf('a', 100).join('\n') }), 4);
    expect(pages.sort()).toEqual(['/a/p0', '/a/p25', '/a/p50', '/a/p75']);
  });

  test.each([3, 20, 30])('has pages of each of the %i files of an index, however full the first is', async (count) => {
    const pages = await sample(filesOf(indexOf(count)), 30);
    expect(pages).toHaveLength(30);
    expect(new Set(pages.map((page) => page.split('/')[1])).size).toBe(count);
  });

  test('with more files than pages has files from all over, and requests no others', async () => {
    const files = filesOf(indexOf(100));
    expect((await sample(files, 4)).sort()).toEqual(['/f0/p0', '/f25/p0', '/f50/p0', '/f75/p0']);
    expect(files.requested).toHaveLength(5);
  });

  test('is shared among nested indexes, past empty files and loops', async () => {
    const [posts, goods] = [indexOf(50, 'post'), indexOf(50, 'good')];
    const nested = { '/posts': posts['/map'], '/goods': goods['/map'], '/empty': '\n' };
    const files = filesOf({ ...posts, ...goods, ...nested, '/map': ['/map', '/empty', '/posts', '/goods'] });
    const kinds = (await sample(files, 4)).map((page) => page.slice(1, 5));
    expect(kinds.sort()).toEqual(['good', 'good', 'post', 'post']);
  });

  test.each([
    ['UTF-16', Buffer.from(`\uFEFF<urlset/>`, 'utf16le')],
    ['UTF-16', Buffer.from(`${SITE}/a`, 'utf16le')],
    ['UTF-16', Buffer.from(`\uFEFF${SITE}/a`, 'utf16le').swap16()],
    ['another encoding than UTF-8', Buffer.from(`${SITE}/café`, 'latin1')],
  ])('in %s is refused for that', async (encoding, bytes) => {
    await expect(sample(filesOf({ '/map': bytes }))).rejects.toThrow(`${encoding}. Save it as UTF-8.`);
  });
});

describe('robots.txt', () => {
  const rulesOf = async (routes, more) =>
    optionsWith({ robots: await readRobots(filesOf(routes), optionsWith()), ...more });
  const openOf = (rules, ...paths) => paths.filter((path) => !objectionToPage(new URL(path, SITE), rules));

  test('is read as crawlers read it, and --allow outranks it', async () => {
    const text =
      '\uFEFFuser-agent: *\r\nDISALLOW: /a # Private\r\nAllow: /a/open\r\nDisallow: /*?sort=\r\nDisallow: /c';
    const rules = await rulesOf({ '/robots.txt': text }, { allow: ['/c'] });
    expect(openOf(rules, '/', '/a/1', '/a/open', '/b?sort=up', '/c')).toEqual(['/', '/a/open', '/c']);
  });

  test('may have a group for the check', async () => {
    const text = 'User-agent: *\nDisallow: /\n\nUser-agent: SPX-Runtime\nDisallow: /b';
    expect(openOf(await rulesOf({ '/robots.txt': text }), '/a', '/b')).toEqual(['/a']);
  });

  test('does not keep a page from its own data', async () => {
    const rules = await rulesOf({ '/robots.txt': 'User-agent: *\nDisallow: /api' });
    const objection = (type) => objectionToRequest('GET', new URL('/api/items', SITE), type, rules);
    expect([objection('Fetch'), objection('Document')]).toEqual([undefined, expect.stringContaining('robots.txt')]);
  });

  test('is followed through a redirect, but not to another origin', async () => {
    const moved = (location) => ({ '/robots.txt': { status: 301, location }, '/r': 'User-agent: *\nDisallow: /' });
    expect(openOf(await rulesOf(moved('/r')), '/a')).toEqual([]);
    expect(openOf(await rulesOf(moved('http://other.test/r')), '/a')).toEqual(['/a']);
    expect(openOf(await rulesOf(moved('/robots.txt')), '/a')).toEqual(['/a']);
  });

  test('that is missing allows all, and one that cannot be read stops the check', async () => {
    expect(openOf(await rulesOf({}), '/a')).toEqual(['/a']);
    await expect(rulesOf({ '/robots.txt': { status: 503 } })).rejects.toThrow(/503.*--ignore-robots/);
    await expect(rulesOf({ '/robots.txt': Buffer.from('User-agent: *', 'utf16le') })).rejects.toThrow('UTF-16');
  });
});
