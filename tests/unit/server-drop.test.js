import fc from 'fast-check';
import { expect, test } from 'vitest';
import { dropElements } from '../../src/node/server/index.ts';

const state = { user: {}, role: 'admin', count: 0 };

test.each([
  ['user', true],
  [' ! user ', false],
  ['missing', false],
  ['!missing', true],
  ['constructor', false],
  ['count', false],
  ['count=0', true],
  ["role = 'admin'", true],
  ['role=guest', false],
  ['role != guest', true],
  ['missing=undefined', false],
])('spx-if="%s" is sent: %s', (condition, isSent) => {
  const element = `<p spx-if="${condition}">x</p>`;
  expect(dropElements(`a${element}b`, state)).toBe(isSent ? `a${element}b` : 'ab');
});

test.each([
  ['<DIV Data-SPX-IF=no><div spx-if=no>é</div><div></div></DIV>é', 'é'],
  ['<ul><li spx-if=no>1<li>2<li spx-if=no>3</ul>', '<ul><li>2</ul>'],
  ['<title>T</title><tr spx-if=no><td>1<tr><td>2', '<title>T</title><tr><td>2'],
  ['<img spx-if=no>1<svg><g spx-if="no"/></svg>', '1<svg></svg>'],
  [
    '<template><b spx-if=no>1</b></template><noscript><b spx-if=no>2</b></noscript>',
    '<template></template><noscript></noscript>',
  ],
  ['<!doctype html><head><script spx-if=no>"</p>"</script></head><body>1', '<!doctype html><head></head><body>1'],
  [
    '<!-- <b spx-if=no> --><textarea><b spx-if=no></textarea>',
    '<!-- <b spx-if=no> --><textarea><b spx-if=no></textarea>',
  ],
  ['1<p spx-if=no>2', '1'],
  ['<template><tr spx-if=no>1', '<template>'],
  ['<table><tr spx-if=no>1<td>2</td>3</tr></table>', '<table></table>'],
  ['<ul><li><ul><li spx-if=no>1</ul> </li></ul>', '<ul><li><ul></ul> </li></ul>'],
  ['<li spx-if=no><ul><li>1<li>2</ul></li>3', '3'],
  ['<select><option spx-if=no>1<option>2</select>', '<select><option>2</select>'],
  ['<p><b spx-if=no>1</p>2</b>3', '<p>3'],
  ['<div\nSPX-IF\t=\nno><span>1</b></DIV\n>2', '2'],
  ['<svg><linearGradient spx-if=no>1</lineargradient><link spx-if=no>2</link></svg>', '<svg></svg>'],
  ['<div spx-if=no><script>"</div>"</script><!-- </div> -->1</div>2', '2'],
  ['<iframe><p spx-if=user>1</p></iframe>', '<iframe><p spx-if=user>1</p></iframe>'],
  ['<b spx-if=no>1<p>2</b>3</p>', '3</p>'],
])('%s', (html, sent) => expect(dropElements(html, state)).toBe(sent));

test.each([
  ['<p spx-if="a && b"></p>', /spx-if="a && b" must look like/],
  ['<p spx-if="role==admin"></p>', /must look like/],
  ['<p spx-if></p>', /must look like/],
  ['<div><span spx-if=no>1</div>2', /cannot tell where <span spx-if=no> ends/],
  ['<!doctype html><td spx-if=no>1</td>', /cannot tell where <td spx-if=no> ends/],
  ['<p spx-if=no><div>1</div></p>', /ends it before a later <\/p>/],
  ['<p spx-if=no><div><p>1</div>2</p>', /ends it before a later <\/p>/],
  ['<li><h1><li spx-if=no><li></li>1</li>', /ends it before a later <\/li>/],
  ['<optgroup spx-if=no><p></optgroup>1', /does not end it/],
  ['<table><form spx-if=no><tr><td>1', /never closed/],
  ['<table><form spx-if=no><tr><td>1</td></tr></form></table>', /does not end it at its <\/form>/],
  ['<table><div spx-if=no><tr><td>1</td></tr></div></table>', /does not end it at its <\/div>/],
  ['<form spx-if=no><form></form>1</form>', /does not end it/],
  ['<a spx-if=no><a></a>1</a>', /does not end it/],
  ['<h1 spx-if=no></h2>1</h1>', /does not end it/],
  ['<svg spx-if=no><p>1</p></svg>', /does not end it/],
  ['<select spx-if=no><input>1</select>', /does not end it/],
  ['<!doctype html><head spx-if=no><p>1</p></head>', /does not end it/],
  ['<li spx-if=no><div><li>1</div>', /ends it inside a <div>/],
  ['<input spx-if=no>1</input>', /cannot have content/],
  ['<p spx-if=user spx-if=no>1</p>', /spx-if twice/],
  ['<p title="a><b spx-if=no>1</b>', /ends inside a tag/],
  ['<iframe><p spx-if=no>1</p></iframe>', /inside a <iframe>/],
  ['<script type="text/template"><p spx-if=no>1</p></script>', /inside a <script>/],
  ['<script src="a.js" /><p spx-if=no>1</p><script></script>', /inside a <script>/],
  ['<textarea><p spx-if=no>1</p>', /inside a <textarea>/],
  ['<p>\n\n  <b spx-if=no>', /line 3, column 3: /],
])('nothing is sent of %s', (html, message) => expect(() => dropElements(html, state)).toThrow(message));

test('bytes and a state that is still to come are refused', () => {
  expect(() => dropElements(new TextEncoder().encode('<p spx-if=no>1'), state)).toThrow(/as a string/);
  expect(() => dropElements('<p spx-if="role!=guest">1', Promise.resolve(state))).toThrow(/not a promise/);
});

const NAMES = (
  'p div span b a nobr li ul dd h1 h2 form button table caption colgroup tbody tr td select option optgroup ' +
  'template svg foreignObject math mi object noscript ruby rt input br'
).split(' ');
const anyName = fc.constantFrom(...NAMES);

/** Tags in any order, which need not be closed or opened. */
function soup(names, text) {
  const tags = names.flatMap((name) => [`<${name}>`, `</${name}>`, `<${name.toUpperCase()} >`]);
  return fc.array(fc.oneof(fc.constantFrom(...tags), fc.constant(text)), { maxLength: 8 }).map((all) => all.join(''));
}

test('of misnested markup, all that the author enclosed is removed and nothing else, or nothing is sent', () => {
  const pages = anyName.chain((name) => {
    const others = NAMES.filter((other) => other !== name);
    const part = soup(others, 'SECRET');
    const inside = fc.oneof(
      part,
      fc.tuple(part, part, part).map(([a, b, c]) => `${a}<${name}>${b}</${name}>${c}`),
    );
    return fc.tuple(
      fc.constantFrom('', '<!doctype html>'),
      soup(NAMES, 'a'),
      fc.constant(name),
      inside,
      soup(NAMES, 'z'),
    );
  });
  let sent = 0;
  const check = ([doctype, before, name, inside, after]) => {
    let result;
    try {
      result = dropElements(`${doctype}${before}<${name} spx-if=no>${inside}SECRET</${name}>${after}`, state);
    } catch (error) {
      expect(error.message).toMatch(/line 1, column \d+: cannot tell where/);
      return;
    }
    sent++;
    expect(result).toBe(doctype + before + after);
  };
  fc.assert(fc.property(pages, check), { seed: 1, numRuns: 400 });
  expect(sent).toBeGreaterThan(20);
});
