import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decode } from '../../src/session/network/decode';

const bytes = (text) => Buffer.from(text, 'latin1');
const encodingOf = (text, type = 'text/html') => decode(bytes(text), type).encoding;

test('a byte order mark outranks the header and the meta, and is left out', () => {
  const html = '<meta charset="koi8-r">é日';
  const little = Buffer.from(`\ufeff${html}`, 'utf16le');
  const marked = {
    'utf-8': Buffer.from(`\ufeff${html}`),
    'utf-16le': little,
    'utf-16be': Buffer.from(little).swap16(),
  };
  for (const [encoding, page] of Object.entries(marked)) {
    expect(decode(page, 'text/html; charset=iso-8859-2')).toEqual({ html, encoding });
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

test.each([
  ['<META\r\nCHARSET = KOI8-R>', 'koi8-r'],
  ["<meta/charset='koi8-r'/>", 'koi8-r'],
  ['<meta content="text/html; charset=koi8-r" http-equiv=Content-Type>', 'koi8-r'],
  ['<meta charset="nonsense"><meta charset="koi8-r"><meta charset="utf-8">', 'koi8-r'],
  ['<!-- <meta charset="utf-8"> --><meta charset="koi8-r">', 'koi8-r'],
  ['<meta name="description" content="charset=utf-8"><meta charset="koi8-r">', 'koi8-r'],
  ['<meta name="x" data-charset="utf-8"><meta charset="koi8-r">', 'koi8-r'],
  ['<link title="<meta charset=utf-8>"><meta charset="koi8-r">', 'koi8-r'],
  ['<script charset="utf-8"></script><meta charset="koi8-r">', 'koi8-r'],
  ['<meta charset="utf-16">', 'utf-8'],
  ['<metadata charset="koi8-r">', undefined],
  ['', undefined],
])('the markup %j gives %s', (markup, encoding) => {
  expect(encodingOf(markup)).toBe(encoding);
});

test('with no label, bytes are read as UTF-8 if they can be, and else as Latin', () => {
  expect(decode(Buffer.from('café'), 'text/html')).toEqual({ html: 'café' });
  expect(decode(bytes('caf\xe9'), 'text/html')).toEqual({ html: 'café' });
});

test('any text survives UTF-8, and no bytes or header make it throw', () => {
  const options = { seed: 1, numRuns: 200 };
  const survives = (text) => decode(Buffer.from(`<p>${text}`), 'text/html; charset=utf-8').html === `<p>${text}`;
  fc.assert(fc.property(fc.string({ unit: 'binary' }), survives), options);
  const decodes = (page, label) => typeof decode(page, `text/html; charset=${label}`).html === 'string';
  fc.assert(fc.property(fc.uint8Array(), fc.string(), decodes), options);
});
