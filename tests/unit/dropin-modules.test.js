import { expect, test } from 'vitest';
import { freshUntil } from '../../src/dropin/pages/code/freshness';
import { ImportMap } from '../../src/dropin/pages/modules/import-map';
import { importsIn, rewrite } from '../../src/dropin/pages/modules/rewrite';

const SITE = 'https://site.test';
const map = new ImportMap(
  [
    {
      imports: { lib: './lib.js', 'lib/': '/parts/', 'lib/deep/': '/deep/', '/old.js': '/new.js', gone: null },
      scopes: { '/legacy/': { lib: '/lib-1.js' } },
      integrity: { './lib.js': 'sha256-A' },
    },
    { imports: { lib: '/ignored.js', more: '/more.js' } },
  ].map((each) => JSON.stringify(each)),
  `${SITE}/docs/page`,
);

test.each([
  ['lib', '/app.js', '/docs/lib.js'],
  ['lib', '/legacy/app.js', '/lib-1.js'],
  ['more', '/legacy/app.js', '/more.js'],
  ['lib/a.js', '/app.js', '/parts/a.js'],
  ['lib/deep/a.js', '/app.js', '/deep/a.js'],
  ['../old.js', '/js/app.js', '/new.js'],
  ['./other.js', '/js/app.js', '/js/other.js'],
])('%s in %s is %s', (specifier, from, to) => expect(map.resolve(specifier, SITE + from)).toBe(SITE + to));

test.each(['unknown', 'gone', 'lib/../secret.js'])('%s leads nowhere', (specifier) => {
  expect(() => map.resolve(specifier, `${SITE}/app.js`)).toThrow(TypeError);
});

test('an import map gives the integrity of an address', () => {
  expect([map.integrityOf(`${SITE}/docs/lib.js`), map.integrityOf(`${SITE}/more.js`)]).toEqual(['sha256-A', '']);
});

test('a rewritten module keeps its lines, and all that only looks like an import', () => {
  const code = `import a from './a.js';\nexport * from "./b.js";\n"import('x')"; import(import.meta.url + 1)`;
  expect(rewrite(code, importsIn(code), 7, (specifier) => `blob:${specifier}`).split('\n')).toEqual([
    'import a from "blob:./a.js";',
    'export * from "blob:./b.js";',
    `"import('x')"; $spxModule(7).importWith(($url,$options)=>import($url,$options))($spxModule(7).meta.url + 1)`,
  ]);
});

const NOW = Date.UTC(2030, 0, 1);
const at = (seconds) => new Date(NOW + seconds * 1000).toUTCString();

test.each([
  [{ 'cache-control': 'public, max-age=60' }, 60],
  [{ 'cache-control': 'max-age=60', age: '20' }, 40],
  [{ 'cache-control': 'max-age=60', date: at(-50) }, 10],
  [{ expires: at(30) }, 30],
  [{ 'last-modified': at(-1000) }, 100],
  [{}, 0],
  [{ expires: 'never' }, 0],
  [{ 'cache-control': 's-maxage=60' }, 0],
  [{ 'cache-control': 'no-cache, max-age=60' }, 0],
  [{ 'cache-control': 'max-age=60', vary: 'Cookie' }, 0],
])('a file with %j may be reused for %i seconds', (headers, seconds) => {
  expect(Math.max(0, freshUntil(new Headers(headers), NOW) - NOW)).toBe(seconds * 1000);
});
