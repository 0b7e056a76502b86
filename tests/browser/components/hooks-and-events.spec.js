/* global spx, calls */
import { box, it } from '../../support/box.js';
import { expect } from '../../support/index.js';

const Ear = (spx) =>
  class extends spx.Component {
    hear = (event) => calls.push(event.detail?.word ?? event.type);
    other = () => calls.push('other');
  };
const send = (tab, selector, type, word) =>
  tab.run(
    (selector, type, word) =>
      void document.querySelector(selector).dispatchEvent(new CustomEvent(type, { detail: { word } })),
    selector,
    type,
    word,
  );

it('each node is added once and removed once, and any change inside is an update', async ({
  start,
  tab,
  taken,
  patch,
}) => {
  const List = (spx) =>
    class extends spx.Component({ nodes: ['list-row'] }) {
      onmount = () => calls.push('onmount');
      update = () => calls.push('update');
      unmount = () => calls.push('unmount');
      listRowAdded = ({ id }) => calls.push(`+${id}`);
      listRowRemoved = ({ id }) => calls.push(`-${id}`);
    };
  const rows = (...ids) =>
    `<ul id="rows">${ids.map((id) => `<li id="${id}" spx-node="box.listRow"></li>`).join('')}</ul>`;
  await start(List, `${box(rows('a', 'b'))}<p id="apart" spx-component="box"></p>`);
  expect(await taken()).toEqual(['onmount', 'onmount', '+a', '+b']);
  await patch(rows('c', 'b'));
  expect(await taken()).toEqual(['update', '-a', '+c']);
  await tab.run(() =>
    spx
      .session()
      .edit((editor) => editor.remove(document.getElementById('c')))
      .then(() => {}),
  );
  expect(await taken()).toEqual(['update', '-c']);
  await tab.run(() => void (document.getElementById('b').outerHTML = '<li id="d" spx-node="box.list-row">'));
  expect(await taken()).toEqual(['-b', '+d']);
  await tab.click('#to-b');
  expect(await taken()).toEqual(['-d', 'unmount', 'unmount']);
});

it('a parent reaches its own children and hears of them, as their class comes', async ({ start, tab, taken }) => {
  const classes = (spx) => ({
    box: class extends spx.Component({ children: ['tab'] }) {
      tabMounted = (tab) => calls.push(`${this.view.id} +${tab.ready}`);
      tabUnmounted = (tab) => calls.push(`${this.view.id} -${tab.ready}`);
    },
    tab: async () => {
      await new Promise((resolve) => (window.arrive = resolve));
      return class extends spx.Component {
        onmount = () => (this.ready = this.view.id);
        hear = (event) => calls.push(event.type);
      };
    },
  });
  const child = (id, more = '') => `<p id="${id}" spx-component="tab" ${more}></p>`;
  await start(classes, box(child('a', 'spx@document:ping="tab.hear"') + box(child('b'), 'id="inner"'), 'id="outer"'));
  await tab.run(() => void document.dispatchEvent(new Event('ping')));
  await tab.run(() => window.arrive());
  expect(await taken()).toEqual(['ping', 'outer +a', 'inner +b']);
  await tab.run(() => document.getElementById('a').remove());
  expect(await taken()).toEqual(['outer -a']);
  expect(await tab.evaluate(() => spx.live('box').map((each) => each.tabChildren.length))).toEqual([0, 1]);
});

it('outside hears what is stopped elsewhere, and not what removes itself inside', async ({ start, tab, taken }) => {
  await start(Ear, box('<b onclick="this.remove()">In</b>', 'spx@click="box.hear { outside }"'));
  await tab.click('#main b');
  expect(await taken()).toEqual([]);
  await tab.run(() => document.getElementById('outside').addEventListener('click', (event) => event.stopPropagation()));
  await tab.click('#outside');
  expect(await taken()).toEqual(['click']);
});

it('debounce gives the last event, and none after the unmount', async ({ start, tab, taken }) => {
  const paced = 'spx@say="box.hear { debounce: 20 }"';
  await start(Ear, box('', paced) + box('', paced));
  await tab.run(() => {
    const [leaving, staying] = spx.live();
    for (const word of ['a', 'b']) leaving.emit('say', { word });
    for (const word of ['c', 'd']) staying.emit('say', { word });
    leaving.view.remove();
  });
  await tab.until(() => calls.length);
  expect(await taken()).toEqual(['d']);
});

it('throttle gives the first event of each period', async ({ start, tab, taken }) => {
  await start(Ear, box('', 'spx@say="box.hear {throttle:60000ms}"'));
  for (const word of ['a', 'b']) await send(tab, '#main div', 'say', word);
  await tab.run(() => void (performance.now = () => 1e9));
  for (const word of ['c', 'd']) await send(tab, '#main div', 'say', word);
  expect(await taken()).toEqual(['a', 'c']);
});

it('modifiers match exactly', async ({ start, tab }) => {
  await start(Ear, box(''));
  const cases = [
    ['keydown.c', { key: 'c' }, true],
    ['keydown.c', { key: 'c', ctrlKey: true }, false],
    ['keydown.enter', { key: 'Enter', shiftKey: true }, false],
    ['keydown.enter', { key: 'Enter', keyCode: 13 }, true],
    // The Enter that confirms a word in an input method.
    ['keydown.enter', { key: 'Enter', keyCode: 229 }, false],
    ['keydown.ctrl.k', { key: 'K', ctrlKey: true, shiftKey: true }, false],
    ['keydown.arrow-down', { key: 'ArrowDown' }, true],
    ['keydown.page_down', { key: 'PageDown' }, true],
    ['keydown.-', { key: '-' }, true],
    ['keydown.?', { key: '?', shiftKey: true }, true],
    ['keydown', { key: 'c', ctrlKey: true }, true],
    ['keydown.mod.k', { key: 'k', ctrlKey: true }, true, 'Linux x86_64'],
    ['keydown.mod.k', { key: 'k', ctrlKey: true }, false, 'MacIntel'],
    ['keydown.mod.k', { key: 'k', metaKey: true }, true, 'MacIntel'],
    ['click.ctrl', { ctrlKey: true }, true],
    ['click.ctrl', {}, false],
    ['click.ctrl', { ctrlKey: true, altKey: true }, false],
  ];
  const heard = await tab.evaluate(async (cases) => {
    const { view } = spx.component('box');
    const results = [];
    for (const [filter, init, , platform] of cases) {
      const [type] = filter.split('.');
      Object.defineProperty(navigator, 'platform', { value: platform ?? '', configurable: true });
      view.setAttribute('spx-on', `${filter}:box.hear`);
      await Promise.resolve();
      view.dispatchEvent(type === 'click' ? new MouseEvent(type, init) : new KeyboardEvent(type, init));
      results.push(calls.splice(0).length === 1);
    }
    return results;
  }, cases);
  expect(heard).toEqual(cases.map(([, , isHeard]) => isHeard));
});

it('a spent once stays spent when its element gets other directives', async ({ start, tab, taken, patch }) => {
  const button = (more = '') => `<button id="go" spx@click="box.hear { once }" ${more}>Go</button>`;
  await start(Ear, box(button()));
  await tab.click('#go');
  await patch(button('spx-on="click:box.other { once }"'));
  for (const selector of ['#go', '#go']) await tab.click(selector);
  expect(await taken()).toEqual(['click', 'other']);
});
