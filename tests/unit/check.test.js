import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { readAddress } from '../../src/node/check/address';
import { addOptions } from '../../src/node/check/cures/edits';
import { compareTrees } from '../../src/node/check/differences';
import { readOptions } from '../../src/node/check/options';
import { createPace } from '../../src/node/check/pace';
import { allowTag, withTag } from '../../src/node/check/tag';

vi.mock('node:timers/promises', () => ({ setTimeout: async (ms) => vi.advanceTimersByTime(ms) }));
afterEach(() => vi.useRealTimers());

const tag = { scripts: [{ url: 'URL' }], options: '', nonce: 'own' };

describe('an address', () => {
  test.each([
    ['localhost:3000', 'http://localhost:3000/'],
    [':3000/a', 'http://localhost:3000/a'],
    [' Example.com/a?b ', 'https://example.com/a?b'],
    ['example.com:443', 'https://example.com/'],
    ['example.com:80', 'http://example.com/'],
    ['shop.test', 'http://shop.test/'],
    ['[::1]:8000', 'http://[::1]:8000/'],
    ['HTTP://example.com', 'http://example.com/'],
  ])('%s is %s', (typed, href) => expect(readAddress(typed).href).toBe(href));

  test.each(['', 'a b', 'ftp://example.com', './site', '/var/www', 'http//example.com', 'localhost:99999', '3000'])(
    '"%s" is refused',
    (typed) => expect(() => readAddress(typed)).toThrow('is not a web address'),
  );
});

test.each([
  [['--pagse', '3'], "Unknown option '--pagse'. See"],
  [['--pages'], 'argument missing'],
  [['--pages', 'many'], '--pages takes a number from 2 to 1000, not "many"'],
  [['--rate', '0'], '--rate takes a number'],
  [['--exclude', ''], '--exclude needs a value'],
  [['--viewport', 'phone'], '--viewport takes a size'],
  [['--script', 'none.js'], '--script cannot read "none.js": no such file or directory.'],
  [['--storage-state', 'package.json'], 'is not that'],
  [['--storage-state', 'README.md'], 'is not that'],
  [['--html', 'none/report.html'], 'no such folder'],
  [['--json', 'src'], 'is a folder'],
  [['--cookie', 'abc'], '--cookie takes pairs'],
  [['--options', '{ a: '], '--options '],
  [['--sitemap', 'https://example.com/s.xml'], '--sitemap must be on http://localhost'],
  [['other'], 'one too many'],
])('%j is refused', (args, message) => expect(() => readOptions(['check', 'localhost', ...args])).toThrow(message));

test('navigations keep to the rate', async () => {
  vi.useFakeTimers();
  const pace = createPace(4);
  const start = performance.now();
  for (let count = 0; count < 5; count++) await pace();
  expect(performance.now() - start).toBe(1000);
});

test.each([
  '<!DOCTYPE html><HTML><HEAD data-x=">">\n<META CHARSET=utf-8>|<title>é</title>',
  '\uFEFF<!doctype html><!-- <head> -->|<script>"<head>"</script><meta charset="utf-8">',
  '<!doctype html><html><head></head>|<body><header>',
  '<!doctype html>|Text',
  '<head>|<meta name="viewport" content="width=device-width">',
])('the tag goes at the bar in %j', (page) => {
  const tagged = withTag(Buffer.from(page.replace('|', '')), tag, '').toString();
  expect(tagged).toBe(page.replace('|', '<script src="URL" data-options=""></script>'));
});

test('each policy in a meta tag allows the tag, which comes before them', () => {
  const page = `<head><META CONTENT="script-src 'none'" HTTP-EQUIV=content-security-policy><title>é</title>
    <meta http-equiv="Content-Security-Policy" content='default-src *'>é`;
  expect(withTag(Buffer.from(page), tag, '').toString()).toBe(
    `<head><script src="URL" data-options=""></script><META content="script-src URL" HTTP-EQUIV=content-security-policy><title>é</title>
    <meta http-equiv="Content-Security-Policy" content="default-src * URL">é`,
  );
});

test.each([
  ["img-src 'none'; script-src-attr 'none'", "img-src 'none'; script-src-attr 'none'"],
  ["Script-Src 'unsafe-inline'; img-src *", "Script-Src 'unsafe-inline' URL; img-src *"],
  ["default-src 'none', script-src 'strict-dynamic'", "default-src URL, script-src 'strict-dynamic' 'nonce-own'"],
])('the policy %s allows the tag', (policy, allowing) => {
  expect(allowTag(policy, tag)).toBe(allowing);
});

describe('two trees', () => {
  const blank = { attributes: {}, text: '', excerpt: '', isVisible: true, listeners: [], children: [] };
  const item = (tag, more) => ({ ...blank, tag, ...more });
  const row = (text) => item('li', { text, excerpt: text });
  const messages = (expected, actual) =>
    compareTrees(item('ul', { children: expected }), item('ul', { children: actual })).map(({ message }) => message);

  test('differ once for one missing row', () => {
    expect(messages(['a', 'b', 'c'].map(row), ['b', 'c'].map(row))).toEqual([
      'The element is missing. Its text starts with "a".',
    ]);
  });

  test('differ in order', () => {
    expect(messages(['a', 'b'].map(row), ['b', 'a'].map(row))).toEqual(['Its children are in another order.']);
  });

  test('differ once for a hidden part', () => {
    const part = (isVisible) => item('div', { isVisible, children: [item('p', { isVisible })] });
    expect(messages([part(true)], [part(false)])).toEqual(['The element is hidden, and after a full load it is not.']);
  });

  test('do not differ in the counter of an id', () => {
    const tab = (id) => item('a', { attributes: { id } });
    expect(messages([tab('ui-id-1')], [tab('ui-id-12')])).toEqual([]);
  });
});

test.each([
  [['name:secret@example.com:99999']],
  [['ftp://name:secret@example.com']],
  [['example.com', 'https://name:secret@example.com']],
  [['example.com', '--sitemap', 'https://name:secret@www.example.com/sitemap.xml']],
])('the error for %j does not repeat the password', (args) => {
  expect(() => readOptions(['check', ...args])).toThrow(/^(?!.*secret).*example\.com/);
});

test('a sitemap is known without its name and password', () => {
  const { sitemap } = readOptions(['check', 'example.com', '--sitemap', 'https://name:secret@example.com/map.xml']);
  expect(sitemap.href).toBe('https://example.com/map.xml');
});

test.each([
  [['--html', '-'], '--html takes a file'],
  [['--html', 'reports/'], '"reports/" is a folder'],
  [['--html', 'report', '--json', './report'], '--json and --html name the same file'],
  [['--script', 'README.md', '--html', 'README.md'], '--script and --html name the same file'],
])('the report paths %j are refused before the walk', (args, message) => {
  expect(() => readOptions(['check', 'example.com', ...args])).toThrow(message);
});

test.each(['--storage-state', '--script'])('%s names UTF-16 as the cause of its refusal', (option) => {
  const folder = mkdtempSync(join(tmpdir(), 'spx-check-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const file = join(folder, 'saved');
  writeFileSync(file, '\uFEFF{ "cookies": [] }', 'utf16le');
  expect(() => readOptions(['check', 'localhost', option, file])).toThrow('is encoded as UTF-16. Save it as UTF-8.');
});

test("a trial adds to the options of the site's own drop-in, and leaves every other byte", () => {
  const early = '<title>é</title><script src="a.js" spx-eval="false"></script>';
  const rest = ` src="b.js" data-options="ignore: '/x', keepScripts: '#k'"></script>`;
  const edited = addOptions({ ignore: ['/y'], keepScripts: '#l' })(Buffer.from(`${early}<script${rest}`));
  const options = '{"ignore":["/x","/y"],"keepScripts":"#k,#l"}'.replaceAll('"', '&#34;');
  expect(String(edited)).toBe(`${early}<script data-options="${options}"${rest}`);
});
