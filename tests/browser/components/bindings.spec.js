/* global spx, calls */
import { box, it, pageOf } from '../../support/box.js';
import { expect } from '../../support/index.js';

const attributesOf = (tab, selector) =>
  tab.evaluate((selector) => {
    const own = [...document.querySelector(selector).attributes].filter(({ name }) => !name.startsWith('spx'));
    return Object.fromEntries(own.map(({ name, value }) => [name, value]));
  }, selector);

it.describe('binds', () => {
  const Box = (spx) => spx.Component({ state: { on: false, count: 0, text: null } });

  it('set each kind of attribute, and one class', async ({ start, tab, set }) => {
    await start(
      Box,
      box(`<input class="a" spx-class:md:on="box.on" spx-bind:aria-pressed="box.on" spx-bind:disabled="box.count"
        spx-bind:hidden=" ! Box.ON " spx-bind:title="box.text" spx-bind:draggable="box.on" spx-bind:tabindex="box.count">`),
    );
    const off = { class: 'a', 'aria-pressed': 'false', hidden: '', draggable: 'false', tabindex: '0' };
    expect(await attributesOf(tab, 'input')).toEqual(off);
    await set({ on: true, count: 2, text: 'JavaScript: a guide' });
    expect(await attributesOf(tab, 'input')).toEqual({
      class: 'a md:on',
      'aria-pressed': 'true',
      disabled: '',
      title: 'JavaScript: a guide',
      draggable: 'true',
      tabindex: '2',
    });
    await set({ on: false, count: 0, text: null });
    expect([await attributesOf(tab, 'input'), tab.warnings]).toEqual([off, []]);
  });

  it('reach a field that the visitor has used', async ({ start, tab, set, values }) => {
    await start(Box, box('<input type="checkbox" spx-bind:checked="box.on" spx-bind:indeterminate="box.on">'));
    await tab.click('input');
    await set({ on: true });
    expect(await tab.evaluate(() => document.querySelector('input').indeterminate)).toBe(true);
    await set({ on: false });
    expect(await values()).toEqual([false]);
  });

  it('leave what the visitor has entered through an update', async ({ start, tab, set, reload, values }) => {
    const fields =
      '<input id="text" spx-bind:value="box.text"><input id="on" type="checkbox" spx-bind:checked="box.on">';
    await start(Box, box(fields));
    await set({ text: '', on: false });
    await tab.type('#text', 'Mine');
    await tab.click('#on');
    await reload(box(`${fields}<p>News</p>`));
    expect(await values()).toEqual(['Mine', true]);
  });

  it('never write code', async ({ start, tab, set, taken }) => {
    await start(
      Box,
      box(`<a spx-bind:href="box.text">A</a><form spx-bind:action="box.text"></form>
        <iframe spx-bind:srcdoc="box.text" spx-bind:onload="box.text"></iframe><script spx-bind="box.text"></script>`),
    );
    for (const text of ['javascript:calls.push(1)', '\u0001 Java\tScript:calls.push(1)']) {
      await set({ text: '/safe' });
      expect(await tab.attribute('#main a', 'href')).toBe('/safe');
      await set({ text });
      for (const tag of ['a', 'form', 'iframe']) expect(await attributesOf(tab, `#main ${tag}`)).toEqual({});
    }
    expect(await taken()).toEqual([]);
  });

  it('hold through a reload, a patch, a visit and Back, also outside the component', async ({
    start,
    tab,
    set,
    reload,
    patch,
  }) => {
    const bound = (n) =>
      `<p id="p" class="v${n}" title="${n}" spx-class:on="box.on" spx-bind:title="box.count" spx-bind="box.count">${n}</p>`;
    const page = (n) => box('', 'id="box"') + bound(n);
    await start(Box, { '/a': pageOf(page(1)), '/b': pageOf(page(4)) });
    await set({ on: true, count: 9 });
    const steps = [() => reload(page(2)), () => patch(bound(3)), () => tab.click('#to-b'), () => tab.back()];
    for (const step of steps) {
      await step();
      const { title, class: names } = await attributesOf(tab, '#p');
      expect([title, names.split(' ').includes('on'), await tab.text('#p')]).toEqual(['9', true, '9']);
    }
  });

  it('write once for many changes, and only what differs', async ({ start, tab }) => {
    await start(Box, box('<p spx-bind:title="box.count" spx-bind:hidden="box.on" spx-bind="!box.count"></p>'));
    const written = await tab.evaluate(async () => {
      const { state } = spx.component('box');
      const records = [];
      const observer = new MutationObserver((each) => records.push(...each));
      observer.observe(document.querySelector('#main p'), {
        attributes: true,
        childList: true,
        characterData: true,
        subtree: true,
      });
      for (let i = 0; i < 50; i++) state.count++;
      state.on = true;
      state.on = false;
      await spx.reload();
      return records.map(({ attributeName, type }) => attributeName ?? type);
    });
    expect(written).toEqual(['title', 'characterData']);
  });

  it('are written before a node is given out, so it can be focused', async ({ start, tab }) => {
    const Search = (spx) =>
      class extends spx.Component({ nodes: ['query'], state: { open: false } }) {
        show() {
          this.state.open = true;
          this.queryNode.focus();
        }
      };
    await start(Search, box('<b spx@click="box.show">S</b><input spx-node="box.query" spx-bind:hidden="!box.open">'));
    await tab.click('#main b');
    expect(await tab.evaluate(() => document.activeElement.localName)).toBe('input');
  });

  it('follow a deep change, as do the attribute and the hook', async ({ start, tab, taken }) => {
    const List = (spx) =>
      class extends spx.Component({ state: { items: [] } }) {
        itemsChanged = (now, before) => calls.push(JSON.stringify([now, before]));
      };
    await start(List, box('<b spx-bind="box.items.length"></b><i spx-bind="box.items.0.name"></i>'));
    const index = await tab.evaluate(() => {
      const { items } = spx.component('box').state;
      const item = { name: 'a' };
      items.push(item);
      window.held = items[0];
      return items.indexOf(item);
    });
    await tab.run(() => void (window.held.name = 'b'));
    expect([index, await tab.text('#main'), await tab.attribute('#main div', 'spx-box:items')]).toEqual([
      0,
      '1b',
      '[{"name":"b"}]',
    ]);
    expect(await taken()).toEqual(['[[{"name":"a"}],[]]', '[[{"name":"b"}],[{"name":"a"}]]']);
  });

  it('follow getters that read nodes, fields and a component that comes later', async ({ start, tab }) => {
    const classes = (spx) => ({
      cart: spx.Component({ state: { count: 3 } }),
      box: class extends spx.Component({ nodes: ['row'] }) {
        get summary() {
          const ticked = this.rowNodes.filter(({ checked }) => checked).length;
          return `${ticked}/${this.rowNodes.length}/${spx.component('cart')?.state.count}`;
        }
      },
    });
    const row = '<input type="checkbox" spx-node="box.row">';
    const add = (html) =>
      tab.run((html) => document.querySelector('#main div').insertAdjacentHTML('beforeend', html), html);
    await start(classes, box(`<p spx-bind="box.summary"></p>${row}`));
    await tab.click('input');
    expect(await tab.text('#main p')).toBe('1/1/undefined');
    await add(`${row}<i spx-component="cart"></i>`);
    expect(await tab.text('#main p')).toBe('1/2/3');
    await tab.run(() => void spx.component('cart').state.count++);
    expect(await tab.text('#main p')).toBe('1/2/4');
  });

  it('survive a getter that throws, needs onmount or never settles', async ({ start, tab, set }) => {
    const Odd = (spx) =>
      class extends spx.Component({ state: { n: 0 } }) {
        onmount = () => (this.parts = ['ready']);
        get broken() {
          throw new Error('Broken');
        }
        get late() {
          return this.parts[0];
        }
        get restless() {
          return Math.random();
        }
      };
    await start(Odd, box('<b spx-bind="box.broken"></b><i spx-bind="box.late" spx-bind:title="box.restless"></i>'));
    await set({ n: 1 });
    expect([await tab.text('#main'), tab.warnings]).toEqual([
      'ready',
      [expect.stringContaining('<b> spx-bind failed')],
    ]);
  });
});

it.describe('models', () => {
  const Form = (spx) =>
    spx.Component({ state: { text: '', amount: 1, done: false, ids: [0], size: 'm', tags: [], user: { name: '' } } });
  const choices = (type, key, values) =>
    values.map((value) => `<input type="${type}" name="${key}" value="${value}" spx-model="box.${key}">`).join('');

  it('go both ways in the type of the state, and follow a reset', async ({ start, tab, state, set, values }) => {
    await start(
      Form,
      box(`<form><input id="name" spx-model="box.user.name"><input id="amount" value="1" spx-model="box.amount">
        <input id="done" type="checkbox" spx-model="box.done">${choices('checkbox', 'ids', [1, 2])}
        ${choices('radio', 'size', ['s', 'm'])}<select multiple spx-model="box.tags"><option>a<option>b</select>
        <button type="reset">Reset</button></form>`),
    );
    expect(await values()).toEqual(['', '1', false, false, false, false, true, '']);
    await tab.type('#name', 'Bo');
    await tab.focus('#amount');
    await tab.press('End');
    for (const key of '.50') await tab.press(key);
    for (const selector of ['#done', '[name=ids][value="2"]', '[value=s]']) await tab.click(selector);
    await tab.select('select', 'b');
    const entered = { user: { name: 'Bo' }, amount: 1.5, done: true, ids: [0, 2], size: 's', tags: ['b'] };
    expect([await state(), (await values())[1]]).toMatchObject([entered, '1.50']);
    await set({ user: { name: 'Cy' }, amount: 7, done: false, ids: [1], size: 'm', tags: ['a'] });
    expect(await values()).toEqual(['Cy', '7', false, true, false, false, true, 'a']);
    await tab.click('button');
    const blank = { text: '', user: { name: '' }, amount: 1, done: false, ids: [], size: '', tags: [] };
    await expect.poll(state).toEqual(blank);
  });

  it('start from the attribute, else the field, else the default, and go back there', async ({
    start,
    tab,
    state,
    set,
    values,
  }) => {
    const html = `<textarea spx-model="box.text">Sent</textarea><input type="range" spx-model="box.amount">
      <input value="x" spx-model="box.size">${choices('checkbox', 'tags', ['a', 'b']).replaceAll('>', ' checked>')}`;
    await start(Form, box(html, 'spx-box:size="l"'));
    const first = [{ text: 'Sent', amount: 1, size: 'l', tags: ['a', 'b'] }, ['Sent', '1', 'l', true, true]];
    expect([await state(), await values()]).toMatchObject(first);
    await tab.type('textarea', '!');
    await set({ amount: 5, size: 's', tags: [] });
    await tab.run(() => spx.component('box').reset());
    expect([await state(), await values()]).toMatchObject(first);
  });

  it('keep what was typed before the mount', async ({ start, tab, state, values }) => {
    await start(() => ({}), box('<input spx-model="box.text">', 'spx-box:text="Sent"'));
    await tab.type('input', 'Mine');
    await tab.run(() => spx.register('box', spx.Component({ state: { text: '' } })));
    expect([await state(), await values()]).toEqual([{ text: 'Mine' }, ['Mine']]);
  });

  it('follow the server, unless the visitor has typed', async ({ start, tab, state, reload, values }) => {
    const page = (text) =>
      box(`<input id="a" value="${text}" spx-model="box.text"><input spx-model="box.size">`, `spx-box:size="${text}"`);
    await start(Form, page('one'));
    await reload(page('two'));
    expect([await state(), await values()]).toMatchObject([{ text: 'two', size: 'two' }, ['two', 'two']]);
    for (const selector of ['#a', '#a + input']) await tab.type(selector, '!');
    const typed = await values();
    await reload(page('three'));
    expect([await state(), await values()]).toMatchObject([{ text: typed[0], size: typed[1] }, typed]);
    expect(typed.join()).toMatch(/!.*!/);
  });

  it('can use a setter, and show what a hook makes of the input', async ({ start, tab, state, values }) => {
    const Bulk = (spx) =>
      class extends spx.Component({ state: { ids: [], amount: 9 } }) {
        get all() {
          return this.state.ids.length === 2;
        }
        set all(isOn) {
          this.state.ids = isOn ? ['a', 'b'] : [];
        }
        amountChanged = (now) => (this.state.amount = Math.min(now, 9));
      };
    await start(
      Bulk,
      box(`<input id="all" type="checkbox" spx-model="box.all">${choices('checkbox', 'ids', ['a', 'b'])}
        <input id="amount" spx-model="box.amount">`),
    );
    await tab.click('#all');
    expect(await values()).toEqual([true, true, true, '9']);
    await tab.click('[value=a]');
    await tab.type('#amount', '9');
    expect([await state(), await values()]).toEqual([{ ids: ['b'], amount: 9 }, [false, false, true, '9']]);
  });
});
