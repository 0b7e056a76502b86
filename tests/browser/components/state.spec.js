/* global spx, calls */
import { box, it, pageOf } from '../../support/box.js';
import { expect, redirect } from '../../support/index.js';

const Reply = (spx) =>
  class extends spx.Component({ state: { text: '', count: 0, open: false } }) {
    typed = ({ target }) => (this.state.text = target.value);
  };

it.describe('after a write', () => {
  const FIELDS = { 'a model': 'spx-model="box.text"', 'a bind': 'spx-bind="box.text" spx@input="box.typed"' };
  const WAYS = { 'a visit': '', 'an update': 'spx-hydrate="#main"' };
  const form = (inner, way) => `<form method="post" action="/post" ${way}>${inner}<button>Send</button></form>`;

  for (const [name, way] of Object.entries(WAYS)) {
    it(`shown by ${name}, what the markup says wins, and the rest stays`, async ({ start, tab, set, state }) => {
      const page = pageOf(box(form('', way), 'id="cart" spx-box:count="0"'));
      await start(Reply, { '/a': page, 'POST /post': redirect('/a', 303) });
      await set({ count: 1, open: true });
      await tab.click('button');
      expect(await state()).toMatchObject({ count: 0, open: true });
      await set({ count: 2 });
      await tab.run(() => spx.reload().then(() => {}));
      expect(await state()).toMatchObject({ count: 2 });
    });

    for (const [kind, field] of Object.entries(FIELDS)) {
      it(`shown by ${name}, ${kind} has what the server put in its field`, async ({ start, tab, state, values }) => {
        const page = (text) => pageOf(box(form(`<textarea name="text" ${field}>${text}</textarea>`, way), 'id="r"'));
        await start(Reply, { '/a': page(''), 'POST /post': [{ status: 422, body: page('Hi?') }, redirect('/a', 303)] });
        await tab.type('textarea', 'Hi');
        for (const text of ['Hi?', '']) {
          await tab.click('button');
          expect([await state(), await values()]).toMatchObject([{ text }, [text]]);
        }
      });
    }
  }

  for (const [kind, field] of Object.entries(FIELDS)) {
    it(`a draft in ${kind} of another form stays`, async ({ start, tab, state, values }) => {
      const page = pageOf(box(`<textarea ${field}></textarea>`, 'spx-box:text=""') + form('', WAYS['an update']));
      await start(Reply, { '/a': page, 'POST /post': redirect('/a', 303) });
      await tab.type('textarea', 'Draft');
      await tab.click('button');
      expect([await state(), await values()]).toMatchObject([{ text: 'Draft' }, ['Draft']]);
    });
  }

  for (const [target, text] of [
    ['#form', ''],
    ['#list', 'Hi'],
  ]) {
    it(`an answer for ${target} inside the component leaves "${text}"`, async ({ start, tab, state, values }) => {
      const field = '<textarea name="text" spx-model="box.text"></textarea>';
      const page = pageOf(box(`<p id="list"></p>${form(field, `id="form" spx-hydrate="${target}"`)}`));
      await start(Reply, { '/a': page, 'POST /post': redirect('/a', 303) });
      await tab.type('textarea', 'Hi');
      await tab.click('button');
      expect([await state(), await values()]).toMatchObject([{ text }, [text]]);
    });
  }

  it('a message that answers it has the last word too', async ({ start, tab, set, state, values }) => {
    const html = box(form('<textarea name="text" spx-model="box.text"></textarea>', ''), 'id="r" spx-box:count="0"');
    const message = `<spx-stream action="replace" target="r"><template>${html}</template></spx-stream>`;
    await start(Reply, { '/a': pageOf(html), 'POST /post': message });
    await set({ count: 1 });
    await tab.type('textarea', 'Hi');
    await tab.click('button');
    await expect.poll(async () => [await state(), await values()]).toMatchObject([{ text: '', count: 0 }, ['']]);
  });

  it('a component that the answer lacks hears the server when it comes back', async ({ start, tab, set, state }) => {
    const page = pageOf(box(form('', ''), 'id="cart" spx-box:count="0"'));
    await start(Reply, { '/a': page, '/b': pageOf('Thanks'), 'POST /post': redirect('/b', 303) });
    await set({ count: 1 });
    await tab.click('button');
    await tab.click('#to-a');
    expect(await state()).toMatchObject({ count: 0 });
  });

  it('a preserved component keeps its state', async ({ start, tab, set, state }) => {
    const page = pageOf(box('', 'id="cart" spx-morph="preserve" spx-box:count="0"') + form('', ''));
    await start(Reply, { '/a': page, 'POST /post': redirect('/a', 303) });
    await set({ count: 1 });
    await tab.click('button');
    expect(await state()).toMatchObject({ count: 1 });
  });
});

it.describe('records', () => {
  for (const [title, action, kept] of [
    ['another address', () => '/reply', ''],
    ['another record', (n) => `/issues/${n}`, ''],
    ['the same record', () => '/issues/1', 'Draft'],
  ]) {
    it(`a draft in a frame that goes to ${title} becomes "${kept}"`, async ({ start, tab, values }) => {
      const page = (n) =>
        pageOf(`<div id="issue" spx-frame><a id="next" href="/b">Next</a>
          <form action="${action(n)}" spx-component="box"><textarea spx-model="box.text"></textarea></form></div>`);
      await start(Reply, { '/a': page(1), '/b': page(2) });
      await tab.type('textarea', 'Draft');
      await tab.click('#next');
      expect([(await tab.view()).url, await values()]).toEqual(['/a', [kept]]);
    });
  }

  it('a hidden field that state writes does not make it another record', async ({ start, set, state, reload }) => {
    const html = (text) =>
      `<form method="post" spx-component="box"><input type="hidden" name="user_id" value="1" spx-model="box.count">${text}</form>`;
    await start(Reply, html('One'));
    await set({ count: 7, open: true });
    await reload(html('Two'));
    expect(await state()).toMatchObject({ count: 7, open: true });
  });
});

it.describe('mounting', () => {
  it('a Changed hook brings new markup in line with the state', async ({ start, tab, set, taken }) => {
    const Tabs = (spx) =>
      class extends spx.Component({ state: { index: 0, other: 1 } }) {
        indexChanged = (...values) => calls.push(values);
        otherChanged = () => calls.push('other');
      };
    const page = pageOf(box('', 'id="tabs"'));
    await start(Tabs, { '/a': page, '/b': page, '/c': pageOf('Empty') });
    await set({ index: 2 });
    await tab.click('#to-b');
    await tab.run(() => spx.visit('/c').then(() => {}));
    await tab.back();
    await tab.run(() => spx.reload().then(() => {}));
    expect(await taken()).toEqual(Array(3).fill([2, 0]));
  });

  for (const [title, inner, expected] of [
    ['built elements', '<p data-build="<b>Built</b>"></p>', ['unmount', 'onmount']],
    ['built text', '<p data-build="Built"></p>', ['unmount', 'onmount']],
    ['a canvas', '<canvas></canvas>', ['unmount', 'onmount']],
    ['preserved work', '<p id="p" spx-morph="preserve" data-build="<b>Built</b>"></p>', ['update']],
    ['only binds', '<p spx-bind="box.text"></p>', ['update']],
  ]) {
    it(`with ${title}, a visit to a page that has it too runs ${expected}`, async ({ start, tab, taken }) => {
      const Chart = (spx) =>
        class extends spx.Component({ state: { text: 'Hi' } }) {
          onmount() {
            calls.push('onmount');
            for (const part of this.view.querySelectorAll('[data-build]')) part.innerHTML = part.dataset.build;
          }
          update = () => calls.push('update');
          unmount = () => calls.push('unmount');
        };
      const page = pageOf(box(inner, 'id="chart"'));
      await start(Chart, { '/a': page, '/b': page });
      await tab.click('#to-b');
      expect(await taken()).toEqual(['onmount', ...expected]);
    });
  }

  it('keep: false ends state on a visit and on Back, but not on an update', async ({
    start,
    tab,
    set,
    state,
    reload,
  }) => {
    const html = box('', 'id="menu"');
    const routes = { '/a': pageOf(html), '/b': pageOf(html) };
    await start((spx) => spx.Component({ keep: false, state: { open: false } }), routes);
    for (const [step, open] of [
      [() => reload(`${html}More`), true],
      [() => tab.click('#to-b'), false],
      [() => tab.back(), false],
    ]) {
      await set({ open: true });
      await step();
      expect(await state()).toEqual({ open });
    }
  });
});

it('written values get the declared type, and reset() returns to the markup', async ({ start, tab, set, state }) => {
  await start(Reply, box('<b spx-bind="box.count"></b>', 'spx-box:count="4" spx-box:open="1"'));
  await set({ count: '2', open: '0', text: 5 });
  await set({ count: 'many' });
  expect([await state(), tab.warnings]).toEqual([
    { count: 2, open: false, text: '5' },
    [expect.stringContaining('box.state.count')],
  ]);
  await tab.run(() => spx.component('box').reset());
  expect([await state(), await tab.text('#main b')]).toEqual([{ count: 4, open: true, text: '' }, '4']);
});

it('state that contains itself is reported once, and the page goes on', async ({ start, tab, reload }) => {
  await start((spx) => spx.Component({ state: { tree: {} } }), box(''));
  await tab.run(() => {
    const { tree } = spx.component('box').state;
    tree.parent = tree;
  });
  await reload(box('') + box(''));
  expect([await tab.evaluate(() => spx.live().length), tab.warnings]).toEqual([
    2,
    [expect.stringContaining('box.state failed')],
  ]);
});

it('a subclass adds to the definition of its parent', async ({ start, tab, state }) => {
  const classes = (spx) => {
    class Base extends spx.Component({ name: 'base', nodes: ['a'], state: { delay: 5, size: 1 } }) {}
    class Box extends Base {
      static define = { nodes: ['b'], state: { size: 2 } };
    }
    return [Box, Base];
  };
  await start(classes, box('<i spx-node="box.a box.b"></i><p spx-component="base"></p>'));
  const seen = await tab.evaluate(() => spx.live().map((each) => [each.aExists, 'bExists' in each, each.state.size]));
  expect([await state(), ...seen]).toEqual([{ delay: 5, size: 2 }, [true, true, 2], [false, false, 1]]);
});
