// The rules run with no DOM, as they do in a build.
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { parseFragment } from 'parse5';
import { expect, test } from 'vitest';
import { MarkupRules } from '../../src/mistakes/rules';
import { attributesOf } from '../../src/node/elements';

function messagesOf(attributes, schema = 'spx') {
  const [element] = parseFragment(`<input ${attributes}>`).childNodes;
  return new MarkupRules(schema, ['mine']).check(attributesOf(element)).map(({ message }) => message);
}

test.each([
  `SPX-History=" 'Replace' " spx-mine spx-data:id="1" spx-cart:total-count="2" spxy="1"`,
  'spx-frame spx-history',
  `spx-target="['a', 'b']" spx-hydrate spx-append="(['#a', '#b'])" spx-position="y:4"`,
  'spx-trigger="input 300, every 5s, saved from body" spx-map="#a -> #b" spx-submit spx-method="DELETE"',
  'spx-component="a, b as c" spx-node="a.b" spx-bind="a.b" spx@window:keydown.ctrl+k="a.b { once }" spx-on="click:a.b"',
])('%s is right', (attributes) => expect(messagesOf(attributes)).toEqual([]));

test.each([
  ['spx-traget="a"', 'Did you mean spx-target?'],
  ['spx-on:click="a.b"', 'Did you mean spx@click?'],
  ['spx-@click="a.b"', 'Did you mean spx@click?'],
  ['spx:click="a.b"', 'Did you mean spx@click?'],
  ['spx_target="a"', 'Did you mean spx-target?'],
  ['spx-history', 'must be one of'],
  ['spx-mount="later"', 'must be one of'],
  ['spx-method="remove"', 'must be one of'],
  ['spx-scroll="top"', 'must be a number'],
  ['spx-position="400"', 'must look like'],
  ['spx-target="a[href"', 'lacks a closing ]'],
  ['spx-trigger="every"', 'must look like'],
  ['spx-map="a -> b -> c"', 'must look like'],
  ['spx-component', 'must have'],
  ['spx@click="add"', 'must have'],
  ['spx@click="a.b { onec }"', 'once'],
])('%s is a mistake', (attributes, message) => {
  expect(messagesOf(attributes)).toEqual([expect.stringContaining(message)]);
});

test('the schema says which attributes are directives', () => {
  expect(messagesOf('spx-traget data-spx-traget data-spx@click="a"', 'data-spx')).toHaveLength(2);
  expect(messagesOf('traget method="dialog" target="[" history="pop" spx-method="pop"', null)).toHaveLength(2);
});

test('each directive and value that editors complete is right', () => {
  const { globalAttributes } = JSON.parse(readFileSync(new URL('../../html-data.json', import.meta.url)));
  const written = globalAttributes.flatMap(({ name, values = [] }) => values.map((each) => `${name}="${each.name}"`));
  expect(written.flatMap((attribute) => messagesOf(attribute))).toEqual([]);
  expect(globalAttributes.flatMap(({ name }) => messagesOf(name)).join()).not.toContain('is no directive');
});

test('any attribute gives at most one message, which starts with its name', () => {
  const text = fc.string({ unit: fc.constantFrom(...'-@:.![{( ,"a', 'on', 'target', 'map', 'bind', 'trigger') });
  const holds = (name, value) => {
    const mistakes = new MarkupRules('spx').check(new Map([[`spx${name}`, value]]));
    return mistakes.length <= 1 && mistakes.every(({ message }) => message.startsWith(`spx${name}`));
  };
  fc.assert(fc.property(text, text, holds), { seed: 7, numRuns: 1000 });
});
