/* global spx */
import { box, it, pageOf } from '../../support/box.js';
import { expect, gate, redirect } from '../../support/index.js';

const Form = (spx) => spx.Component({ state: { text: '', size: 'b', on: false, price: 0 } });
const input = (value, more = '') => `<input value="${value}" spx-model="box.text" ${more}>`;

it.describe('a field that takes the place of another', () => {
  it("has the server's new value on the next page, also an empty one", async ({ start, tab, state, values }) => {
    const page = (value) => pageOf(box(input(value), 'id="editor"'));
    await start(Form, { '/a': page('One'), '/two': page('Two'), '/new': page(''), '/list': pageOf('List') });
    for (const [paths, text] of [
      [['/two'], 'Two'],
      [['/list', '/a'], 'One'],
      [['/list', '/new'], ''],
    ]) {
      for (const path of paths) await tab.run((path) => spx.visit(path).then(() => {}), path);
      expect([await state(), await values()]).toMatchObject([{ text }, [text]]);
    }
  });

  it("has the server's new value in a frame inside the component", async ({ start, tab, state, values }) => {
    const page = (n) =>
      pageOf(
        box(`<div id="issue" spx-frame><a id="next" href="/b">Next</a><form action="/${n}">${input(n)}</form></div>`),
      );
    await start(Form, { '/a': page(1), '/b': page(2) });
    await tab.click('#next');
    expect([await state(), await values()]).toMatchObject([{ text: '2' }, ['2']]);
  });

  it('keeps the state where the server sends the same', async ({ start, tab, set, values }) => {
    await start(Form, box(input('One') + input(''), 'id="editor" spx-box:text="One"'));
    expect(await values()).toEqual(['One', 'One']);
    await set({ text: 'Draft' });
    for (const link of ['#to-b', '#to-a']) await tab.click(link);
    expect(await values()).toEqual(['Draft', 'Draft']);
  });

  it('keeps what was typed while the server echoed an older query', async ({ start, tab, state, values }) => {
    const page = (query) =>
      pageOf(box(`<div id="search" spx-frame><form action="/b">${input(query, 'name="q"')}</form></div>`));
    const hold = gate();
    await start(Form, { '/a': page(''), '/b': { gate: hold, body: page('a') } });
    await tab.type('input', 'a');
    await tab.press('Enter', { wait: false });
    await hold.reached;
    await tab.press('b', { wait: false });
    hold.open();
    await tab.until(() => document.querySelector('input').defaultValue === 'a');
    expect([await state(), await values()]).toMatchObject([{ text: 'ab' }, ['ab']]);
  });
});

it('a field that gets another directive does not pass for typed', async ({ start, reload, values }) => {
  await start(Form, box('<input id="text" spx-model="box.text">', 'spx-box:text="One"'));
  await reload(box('<input id="text" spx-model="box.text" spx-class:on="box.on">', 'spx-box:text="Two"'));
  expect(await values()).toEqual(['Two']);
});

it('a posted field is emptied also where its model has a setter', async ({ start, tab, state, values }) => {
  const Reply = (spx) =>
    class extends spx.Component({ state: { text: '' } }) {
      get body() {
        return this.state.text;
      }
      set body(text) {
        this.state.text = text;
      }
    };
  const form = '<form method="post"><textarea name="body" spx-model="box.body"></textarea><button>Send</button></form>';
  await start(Reply, { '/a': pageOf(box(form, 'id="reply"')), 'POST /a': redirect('/a', 303) });
  await tab.type('textarea', 'Hi');
  await tab.click('button');
  expect([await state(), await values()]).toEqual([{ text: '' }, ['']]);
});

it.describe('choices', () => {
  const options = (...values) => values.map((value) => `<option>${value}</option>`).join('');
  const select = (inner, key = 'size') => `<select id="${key}" spx-model="box.${key}">${inner}</select>`;

  it('that a script adds later show the state', async ({ start, tab, state, values }) => {
    await start(Form, box(select('')));
    for (const html of [options('a', 'b'), `<optgroup>${options('c', 'b')}</optgroup>`]) {
      await tab.run((html) => void (document.querySelector('select').innerHTML = html), html);
      expect([await state(), await values()]).toMatchObject([{ size: 'b' }, ['b']]);
    }
  });

  it('that the server sends later show the state, unless it selects one', async ({ start, patch, state, values }) => {
    await start(Form, box(select('')));
    await patch(select(options('a', 'b')));
    expect([await state(), await values()]).toMatchObject([{ size: 'b' }, ['b']]);
    await patch(select(`${options('a')}<option selected>c</option>`));
    expect([await state(), await values()]).toMatchObject([{ size: 'c' }, ['c']]);
  });

  it('are compared in the type of the state', async ({ start, set, values }) => {
    const radios = [1, 0].map((value) => `<input type="radio" name="on" value="${value}" spx-model="box.on">`);
    await start(Form, box(radios.join('') + select(options('0.00', '9.50'), 'price')));
    expect(await values()).toEqual([false, true, '0.00']);
    await set({ on: true, price: 9.5 });
    expect(await values()).toEqual([true, false, '9.50']);
  });
});

it('a form that comes with a field named closest is bound', async ({ start, tab, state }) => {
  await start(Form, {
    '/a': pageOf('Empty'),
    '/b': pageOf(`<form><input name="closest">${box(input('One'))}</form>`),
  });
  await tab.run(() => spx.visit('/b').then(() => {}));
  expect(await state()).toMatchObject({ text: 'One' });
});
