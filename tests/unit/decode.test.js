// @vitest-environment happy-dom
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Parser } from '../../src/morph/parse';
import { decode } from '../../src/morph/decode';

const bytes = (text) => Buffer.from(text, 'latin1');
const read = (page, type) => decode(page, type, new Parser());
const encodingOf = (text, type = 'text/html') => read(bytes(text), type).encoding;

test('a byte order mark outranks the header and the meta, and is left out', () => {
  const html = '<meta charset="koi8-r">é日';
  const little = Buffer.from(`\ufeff${html}`, 'utf16le');
  const marked = {
    'utf-8': Buffer.from(`\ufeff${html}`),
    'utf-16le': little,
    'utf-16be': Buffer.from(little).swap16(),
  };
  for (const [encoding, page] of Object.entries(marked)) {
    expect(read(page, 'text/html; charset=iso-8859-2')).toEqual({ html, encoding });
  }
});

test.each([
  ['text/html; charset=iso-8859-2', 'iso-8859-2'],
  ['TEXT/HTML;CHARSET="Latin1"', 'windows-1252'],
  ['text/html; level=1; charset=sjis; other=2', 'shift_jis'],
  ['text/html; charset=nonsense', 'koi8-r'],
  ['text/html; charset=', 'koi8-r'],
  ['text/html; x-charset=utf-8', 'koi8-r'],
])('with a meta for koi8-r, the header %s gives %s', (type, encoding) => {
  expect(encodingOf('<meta charset="koi8-r">', type)).toBe(encoding);
});

test('with no label, the encoding is left open', () => {
  expect(read(Buffer.from('café'), 'text/html')).toEqual({ html: 'café' });
  expect(read(bytes('caf\xe9'), 'text/html')).toEqual({ html: 'caf\ufffd' });
});

test('any text survives UTF-8, and no bytes or header make it throw', () => {
  const options = { seed: 1, numRuns: 200 };
  const survives = (text) => read(Buffer.from(`<p>${text}`), 'text/html; charset=utf-8').html === `<p>${text}`;
  fc.assert(fc.property(fc.string({ unit: 'binary' }), survives), options);
  const decodes = (page, label) => typeof read(page, `text/html; charset=${label}`).html === 'string';
  fc.assert(fc.property(fc.uint8Array(), fc.string(), decodes), options);
});
