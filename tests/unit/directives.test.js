// @vitest-environment happy-dom
import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import {
  complaintAbout,
  parseActions,
  parseBindings,
  parseComponents,
  parseReferences,
} from '../../src/components/syntax';
import { camelCase, Directives, numberOrFalse, oneOf } from '../../src/shared/directives';

const render = (html) => {
  document.body.innerHTML = html;
  return document.querySelector('a');
};

describe('Directives', () => {
  const log = { warn: vi.fn() };
  const directives = new Directives('spx', log);

  test.each([
    ['spx', 'spx-hover', 'spx-target'],
    ['Data-SPX-', 'data-spx-hover', 'data-spx-target'],
    [null, 'hover', 'spx-target'],
  ])('names attributes under the schema %s', (schema, ...names) => {
    expect(['hover', 'target'].map((name) => new Directives(schema, log).name(name))).toEqual(names);
  });

  test('reads keywords in any case, spacing and quotes', () => {
    const link = render(`<a spx-history=" 'Replace' " spx-hover spx-disable="FALSE"></a>`);
    expect(directives.word(link, 'history')).toBe('replace');
    expect(['hover', 'disable', 'link'].map((name) => directives.isOn(link, name))).toEqual([true, false, false]);
  });

  test('reads nothing inside spx-ignore', () => {
    const link = render('<div spx-ignore spx-hover><a spx-hover></a></div>');
    expect(directives.get(link, 'hover')).toBeUndefined();
    expect(directives.all(document, 'hover')).toEqual([link.parentElement]);
    expect(directives.closest(link, 'hover')).toBe(link.parentElement);
  });

  test('a value that does not parse warns with its element', () => {
    const link = render('<a spx-history="pop"></a>');
    expect(directives.read(link, 'history', oneOf('push', 'replace'))).toBeUndefined();
    expect(log.warn.mock.calls).toEqual([['spx-history="pop" must be one of: push, replace', link]]);
  });
});

test('numberOrFalse', () => {
  expect(['400', '50 ms', `'7px'`, 'False', '', 'true'].map(numberOrFalse)).toEqual([
    400,
    50,
    7,
    false,
    undefined,
    undefined,
  ]);
  for (const text of ['soon', '1.2.3']) expect(() => numberOrFalse(text)).toThrow('must be a number or false');
});

test('camelCase', () => {
  expect(['some-key', 'some_key', 'SomeKey'].map(camelCase)).toEqual(['someKey', 'someKey', 'someKey']);
});

describe('component directives', () => {
  const complaintOf = (parse, text) => {
    try {
      parse(text);
    } catch (error) {
      return complaintAbout('spx', text, error);
    }
  };

  test.each(['a b as c', ' a,b  AS\nc ', 'a | b as c', `['a', 'b as c']`])('spx-component="%s"', (text) => {
    expect(parseComponents(text)).toMatchObject([
      { owner: 'a', alias: undefined },
      { owner: 'b', alias: 'c' },
    ]);
  });

  test.each(['', 'a as', 'as b', 'a as b as c', 'a.b', '{a}'])('spx-component="%s" is refused', (text) => {
    expect(complaintOf(parseComponents, text)).toContain('"name as alias"');
  });

  test('references', () => {
    expect(parseReferences('My-Tabs . panel, v1.2.row')).toMatchObject([
      { owner: 'mytabs', member: 'panel' },
      { owner: 'v1.2', member: 'row' },
    ]);
    for (const text of ['', 'panel', 'a.', '.b'])
      expect(complaintOf(parseReferences, text)).toContain('"component.name"');
  });

  test('a binding has a path, and may be negated', () => {
    expect(parseBindings(` '! My-Cart . lineItems.0.größe' `)).toMatchObject([
      { owner: 'mycart', key: 'lineitems', path: ['0', 'größe'], isNegated: true },
    ]);
  });

  test.each(['', 'a', 'a..b', '!!a.b', 'a.b()', 'a.b > 1', 'a.b.__proto__.c', 'a.b.constructor'])(
    'the binding "%s" is refused',
    (text) => expect(complaintOf(parseBindings, text)).toContain('"component.name"'),
  );

  test('options apply to the methods since the last braces', () => {
    expect(parseActions('a.m, b.m{ ONCE,stop: true passive:false } c.m', 'click')).toMatchObject([
      { owner: 'a', type: 'click', options: { once: true, stop: true, passive: false } },
      { owner: 'b', options: { once: true } },
      { owner: 'c', options: expect.not.objectContaining({ once: true }) },
    ]);
  });

  test('event names keep their case, dots and colons, and only key events take filters', () => {
    const text = 'myEvent:a.m shown.bs.modal:a.m document:spx:load:a.m window:keydown.Ctrl+K : a.m';
    expect(parseActions(text)).toMatchObject([
      { type: 'myEvent', keys: [] },
      { type: 'shown.bs.modal', keys: [] },
      { type: 'spx:load', global: 'document' },
      { type: 'keydown', global: 'window', keys: ['ctrl', 'k'] },
    ]);
  });

  test.each(['', 'a.m', 'click:a', 'click:a.m {', 'click:a.m { twice }', '{ once }', 'click:a.m { once } }'])(
    'spx-on="%s" is refused',
    (text) => expect(() => parseActions(text)).toThrow(SyntaxError),
  );

  test('nothing but a SyntaxError is thrown, however long the text', () => {
    const parses = (text) => {
      for (const parse of [
        parseComponents,
        parseReferences,
        parseBindings,
        parseActions,
        (text) => parseActions(text, 'click'),
      ]) {
        try {
          parse(text);
        } catch (error) {
          expect(error).toBeInstanceOf(SyntaxError);
        }
      }
    };
    const unit = fc.constantFrom(...'{}.:,|=! a', ' as ', 'once', 'window:', 'keydown');
    fc.assert(fc.property(fc.string({ unit }), parses), { seed: 43, numRuns: 1000 });
    for (const piece of [' ', '.', ':', '{', 'a:', 'a.', ' as ']) {
      for (const length of [9999, 1e6]) parses(`${piece.repeat(length / piece.length)}}`);
    }
  });
});
