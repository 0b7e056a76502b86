import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fileNameIn } from '../../src/session/network/download';

test.each([
  ['attachment; FileName = "a \\"b\\"; c.csv"', 'a "b"; c.csv'],
  ['filename=untyped.csv', 'untyped.csv'],
  ["attachment; filename=plain.csv; filename*=UTF-8''100%2541.csv", '100%41.csv'],
  ["attachment; filename*=koi8-r'ru'%ED%C9%D2.csv", 'Мир.csv'],
  ['attachment; filename*=broken; filename=first.csv; filename=second.csv', 'first.csv'],
  ['attachment', ''],
])('%s names %j', (header, name) => expect(fileNameIn(header)).toBe(name));

test('any name survives the extended form, and no header makes it throw', () => {
  const options = { seed: 1, numRuns: 300 };
  const survives = (name) => fileNameIn(`attachment; filename*=UTF-8''a${encodeURIComponent(name)}`) === `a${name}`;
  fc.assert(fc.property(fc.string({ unit: 'grapheme' }), survives), options);
  const reads = (rest) => typeof fileNameIn(`attachment; filename=${rest}`) === 'string';
  fc.assert(fc.property(fc.string(), reads), options);
});
