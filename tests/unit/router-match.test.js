import fc from 'fast-check';
import { expect, test } from 'vitest';
import { locate } from '../../src/plugins/router/address';
import defaultExport, { router } from '../../src/plugins/router';
import { compile } from '../../src/plugins/router/match';

const seeded = { seed: 7, numRuns: 300 };

test.each([
  ['/', '/', {}],
  ['/', '/a', undefined],
  ['/users/:id', '/users/7', { id: '7' }],
  ['/users/:id', '/USERS/Ab/', { id: 'Ab' }],
  ['/users/:id', '/users/7/posts', undefined],
  ['/users/:id/:tab?', '/users/7', { id: '7', tab: undefined }],
  ['/users/:id', '/users/a%2Fb%20c+d%2525', { id: 'a/b c+d%25' }],
  ['/users/:id', '/users/100%', { id: '100%' }],
  ['/users/:id', '/users/%E0%A4%A', { id: '\ufffd%A' }],
  ['/files/*', '/files/a/b.txt', { '*': 'a/b.txt' }],
  ['/files/*', '/files', undefined],
  ['/files/*?', '/files', { '*': undefined }],
  ['*', '/', { '*': '' }],
  ['/feeds/:name.xml', '/feeds/news.xml', { name: 'news' }],
  ['/a.b', '/axb', undefined],
  ['/c++/(new)', '/c++/(new)', {}],
  ['/café', '/caf%c3%a9', {}],
  ['/caf%C3%A9', '/caf%C3%A9', {}],
  [/^\/(\d+)-(?<slug>.+)$/, '/12-a%20b', { 1: '12', 2: 'a b', slug: 'a b' }],
])('%s on %s', (pattern, path, params) => {
  expect(compile(pattern, {})(path)).toStrictEqual(params);
});

test.each([
  ['/a', '/a', true],
  ['/a', '/a/', false],
  ['/a/', '/a', false],
  ['/a/', '/a/', true],
  ['/a', '/A', false],
  ['/:lang?', '/', true],
  ['/a/*', '/a/b/', true],
])('strict and case-sensitive: %s on %s', (pattern, path, matches) => {
  expect(Boolean(compile(pattern, { strict: true, caseSensitive: true })(path))).toBe(matches);
});

test('a global regex matches each time', () => {
  const match = compile(/^\/a/g, {});
  expect([match('/a'), match('/a')]).toEqual([{}, {}]);
});

test('a parameter gives back any text that was escaped, and no path throws', () => {
  const match = compile('/x/:value', {});
  const text = fc.string({ unit: 'grapheme', minLength: 1 });
  fc.assert(
    fc.property(text, (value) => void expect(match(`/x/${encodeURIComponent(value)}`)).toEqual({ value })),
    seeded,
  );
  const broken = fc.string({ unit: fc.constantFrom(...'%%%2fE0A8g'), minLength: 1 });
  fc.assert(
    fc.property(broken, (value) => void expect(match(`/x/${value}`).value).toBeTypeOf('string')),
    seeded,
  );
});

test.each([
  ['/app', { base: '/app' }, '/'],
  ['/App/a/', { base: 'app/' }, '/a/'],
  ['/App/a', { base: '/app', caseSensitive: true }, undefined],
  ['/application', { base: '/app' }, undefined],
  ['/caf%C3%A9/a', { base: '/café' }, '/a'],
  ['/page', { hash: true }, '/'],
  ['/page#!/a?b#c', { hash: true }, '/a'],
  ['/page#!a', { hash: true }, '/a'],
  ['/page#part', { hash: true }, undefined],
  ['/page#!/a', { hash: true, base: '/app' }, undefined],
])('the path of %s under %o', (address, options, path) => {
  expect(locate(new URL(address, 'https://example.com'), options)?.path).toBe(path);
});

test('bad input is refused by name', async () => {
  const app = defaultExport();
  expect(() => router({ bsae: '/' })).toThrow(/unknown option "bsae".*base/);
  expect(() => router({ strict: 'yes' })).toThrow('"strict" must be a boolean');
  expect(() => app.route('users', () => {})).toThrow('"users" is no pattern');
  expect(() => app.route('/users')).toThrow('must be a function');
  expect(() => app.view('/users', '<p>')).toThrow('must be a function');
  expect(() => app.controller('/users', { respond() {} })).toThrow(/"respond".*response/);
  await expect(app.visit('/users')).rejects.toThrow('spx({ plugins })');
});

test.each([
  ['/café/:id/:tab?', '/caf%c3%a9/a%20b%2Fc%F0%9F%98%80', { id: 'a%20b%2Fc%F0%9F%98%80', tab: undefined }],
  ['/files/*', '/files/%E0%A4%A/100%', { '*': '%E0%A4%A/100%' }],
  [/^\/é(?<rest>.*)/, '/%C3%A9%C3%A8x', { 1: '%C3%A8x', rest: '%C3%A8x' }],
])('with decode off, %s leaves the escapes of %s', (pattern, path, params) => {
  expect(compile(pattern, { decode: false })(path)).toEqual(params);
});
