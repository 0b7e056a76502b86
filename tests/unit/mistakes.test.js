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
  `SPX-History=" 'Replace' " spx-mine spx-data:id="1" spxy="1"`,
  'spx-frame spx-history',
  'id="top" spx-component="MyCart as mini" spx-my-cart:total-count="2" spx-mini:a spx-top:b spx-mine:c',
  'spx@click="mini.add" spx-cart:id="7"',
  'spx-component="date" spx-date:value="1"',
  'spx-bind:hidden="!menu.open" spx-class:md:active="cart.user.isNew" spx-model="reply.text" spx-bind="a.b.c"',
  'spx@click.ctrl="a.b { outside }" spx@input="a.b { debounce: 300 }" spx-on="shown.bs.modal:a.b { throttle: 100 }"',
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
  ['spx@click.prevent="a.b"', 'write spx@click="a.b { prevent }"'],
  ['spx-bnid:hidden="a.b"', 'Did you mean spx-bind:hidden?'],
  ['spx-clas:on="a.b" spx@click="a.c"', 'Did you mean spx-class:on?'],
  ['spx-class="a.b"', 'Did you mean spx-class:NAME?'],
  ['spx-modle="a.b"', 'Did you mean spx-mod'],
  ['spx-component="counter" spx-countr:clicks="1"', 'Did you mean spx-counter:clicks?'],
  ['spx-counter:clicks="1"', 'belongs to no component or event of its element.'],
  ['spx-component="a.b" spx-a:clicks="1"', 'must have'],
  ['spx-bind:onclick="a.b"', 'must have'],
  ['spx-model="!a.b"', 'must have'],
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
  expect(globalAttributes.flatMap(({ name }) => messagesOf(name.replace(/:$/, ':a'))).join()).not.toContain(
    'is no directive',
  );
});

test('any attribute gives at most one message, which starts with its name', () => {
  const text = fc.string({ unit: fc.constantFrom(...'-@:.![{( ,"a', 'on', 'target', 'map', 'bind', 'trigger') });
  const holds = (name, value) => {
    const mistakes = new MarkupRules('spx').check(new Map([[`spx${name}`, value]]));
    return mistakes.length <= 1 && mistakes.every(({ message }) => message.startsWith(`spx${name}`));
  };
  fc.assert(fc.property(text, text, holds), { seed: 7, numRuns: 1000 });
});
