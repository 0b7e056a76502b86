import { expect, test } from 'vitest';
import { dropElements } from '../../src/server/index.ts';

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
  ['<b spx-if=no>1<p>2</b>3</p>', '3</p>'],
])('%s', (html, sent) => expect(dropElements(html, state)).toBe(sent));

test.each([
  ['<p spx-if="a && b"></p>', /spx-if="a && b" must look like/],
  ['<p spx-if="role==admin"></p>', /must look like/],
  ['<p spx-if></p>', /must look like/],
  ['<div><span spx-if=no>1</div>2', /cannot tell where <span spx-if=no> ends/],
  ['<!doctype html><td spx-if=no>1</td>', /cannot tell where <td spx-if=no> ends/],
])('nothing is sent of %s', (html, message) => expect(() => dropElements(html, state)).toThrow(message));
