// @vitest-environment happy-dom
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Parser } from '../../../src/morph/parse';
import { misleadingIds } from '../../../src/morph/update/ids';
import { ServerCopy } from '../../../src/morph/update/server-copy';
import { Updater } from '../../../src/morph/update/updater';
import { Directives } from '../../../src/shared/directives';
import { createLog } from '../../../src/shared/log';

const tools = { directives: new Directives('spx', createLog(1)), parser: new Parser() };
const render = (html) => Object.assign(document.createElement('div'), { innerHTML: html });

/** Shows the HTML, and gives its root with a function that updates it. */
function show(html) {
  const root = render(html);
  document.body.replaceChildren(root);
  const serverCopy = new ServerCopy(document.implementation.createHTMLDocument());
  serverCopy.guess(root, render(html));
  return { root, update: (next) => new Updater([[root, render(next)]], serverCopy, tools).run() };
}

const values = (root) => [...root.querySelectorAll('input:not([type=hidden])')].map(({ value }) => value);

describe('an update', () => {
  test('applies what the server changed, and leaves what a script did', () => {
    const { root, update } = show('<p class="old">1</p>');
    root.firstChild.classList.add('mine');
    root.append(document.createElement('aside'));
    update('<p class="new">2</p>');
    expect(root.innerHTML).toBe('<p class="mine new">2</p><aside></aside>');
  });

  test('finds an element in the wrapper that a script gave it', () => {
    const { root, update } = show('<h1>Stock</h1><p>3</p>');
    root.appendChild(document.createElement('section')).append(root.querySelector('p'));
    update('<h1>Stock</h1><p>4</p>');
    expect(root.innerHTML).toBe('<h1>Stock</h1><section><p>4</p></section>');
  });

  test('gives a new default only to a field that is not edited', () => {
    const { root, update } = show('<input name="a" value="1"><input name="b" value="1">');
    root.firstChild.value = 'mine';
    update('<input name="a" value="2"><input name="b" value="2">');
    expect(values(root)).toEqual(['mine', '2']);
  });

  test('discards the input of a form whose action names another record', () => {
    const form = (id) => `<form id="new" action="/posts/${id}"><input name="body"></form>`;
    const { root, update } = show(form(41));
    root.querySelector('input').value = 'mine';
    update(form(42));
    expect(values(root)).toEqual(['']);
  });

  test.each([0, 1])('keeps input with its record, however rows with ids from %i change', (start) => {
    const row = (id, i) => `<li id="row-${start + i}"><a href="/lots/${id}">Open</a><input name="bid"></li>`;
    const list = (ids) => `<ul>${ids.map(row).join('')}</ul>`;
    const lots = fc.shuffledSubarray([41, 42, 43, 44, 45], { minLength: 1 });
    const property = fc.property(lots, lots, (before, after) => {
      const { root, update } = show(list(before));
      root.querySelectorAll('input').forEach((input, i) => (input.value = before[i]));
      update(list(after));
      expect(values(root)).toEqual(after.map((id) => (before.includes(id) ? `${id}` : '')));
    });
    fc.assert(property, { seed: 1, numRuns: 25 });
  });
});

describe('an id misleads', () => {
  const misleading = (before, after) => {
    const old = render(before);
    return [...misleadingIds([old], [render(after)], [old.firstChild])];
  };

  test('where it counts from 0', () => {
    expect(misleading('<p id="c0"></p>', '<p id="c0"></p><p id="c1"></p>')).toEqual(['c0', 'c1']);
  });

  test('where it is new in each response', () => {
    expect(misleading('<p id="f-8f3a1c"></p>', '<p id="f-c27e9b"></p>')).toEqual(['f-8f3a1c', 'f-c27e9b']);
  });

  test('but not just because it counts from 1', () => {
    expect(misleading('<p id="order-1"></p>', '<p id="order-1"></p><p id="order-2"></p>')).toEqual([]);
  });
});
