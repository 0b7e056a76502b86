// Which element is which in an update in place, and how the server's copy stays right.
/* global spx */
import { expect, gate, layout, redirect, test } from '../../support/index.js';

const versions = (...mains) => mains.map((main) => layout({ main }));
const reload = () => spx.reload();
const texts = (tab, selector) =>
  tab.evaluate((which) => [...document.querySelectorAll(which)].map((each) => each.textContent.trim()), selector);
const values = (tab, selector = 'input:not([type=hidden])') =>
  tab.evaluate((which) => [...document.querySelectorAll(which)].map((each) => each.value), selector);
const withActions = async (spx) => {
  const { default: actions } = await import('/_spx/actions.js');
  spx({ fragments: ['main'], plugins: [actions()] });
};

test.describe('typed text stays with its row', () => {
  const ROWS = {
    'a data attribute': (name) => `<li data-lot="${name}"><input name="bid"></li>`,
    'a key': (name) => `<div data-key="${name}"><input name="bid"></div>`,
    'a link': (name) => `<li><a href="/help">Help</a><a href="/lots/${name}">Open</a><input name="bid"></li>`,
    'its text': (name) => `<div class="lot"><span>Lot</span> ${name} <input name="bid"></div>`,
    'the address of its form': (name) => `<form action="/bid/${name}"><input name="bid"></form>`,
    'a hidden field': (name, i, n) =>
      `<form><input type="hidden" name="csrf" value="${n}"><input type="hidden" name="lot" value="${name}"><input name="bid"></form>`,
    'the heading before it': (name) => `<h3 id="${name}">${name}</h3><input name="bid[]">`,
    'a default beside a numbered id': (name, i) =>
      `<p id="row-${i}"><input type="hidden" name="lots[${i}][name]" value="${name}"><input id="lots_${i}_bid" name="lots[${i}][bid]"></p>`,
    'a hidden id after it': (name, i) =>
      `<p><input name="lots[${i}][bid]"></p><input type="hidden" name="lots[${i}][id]" value="${name}">`,
    'a label before it': (name, i) => `<label>${name}</label><input name="bid[${i}]"><br>`,
    'bare text before it': (name) => `${name} <input name="bid[]"><br>`,
    'the item before its own': (name, i) => `<li>${name}</li><li><input name="bid-${i}"></li>`,
    'its text, where the name begins with the number': (name, i) =>
      `<div>${name} <input name="[${i}].Bid" id="z${i}__Bid"></div>`,
  };
  for (const [mark, row] of Object.entries(ROWS)) {
    test(`that is known by ${mark}`, async ({ site, tab }) => {
      const lists = [
        ['clock', 'vase', 'lamp'],
        ['vase', 'lamp', 'spoon'],
        ['fork', 'vase', 'spoon'],
        ['fork', 'cup', 'spoon'],
      ];
      site.serve({ '/': versions(...lists.map((names, n) => names.map((name, i) => row(name, i, n)).join(''))) });
      await tab.open('/');
      await tab.evaluate(() =>
        document.querySelectorAll('input:not([type=hidden])').forEach((input, i) => (input.value = i + 1)),
      );
      for (const wanted of [
        ['2', '3', ''],
        ['', '2', ''],
        ['', '', ''],
      ]) {
        await tab.run(reload);
        expect(await values(tab)).toEqual(wanted);
      }
    });
  }

  const COUNTED = {
    'an id': (name, i) => `<div id="item-${i + 1}"><a href="/${name}">Open</a><input name="n[]" id="n-${i + 1}"></div>`,
    'a link': (name, i) => `<li>${name} <input name="n"><a href="/remove?line=${i + 1}">Remove</a></li>`,
    'a heading': (name, i) => `<fieldset><legend>Line ${i + 1}</legend>${name} <input name="n-${i}"></fieldset>`,
    'a data attribute': (name, i) => `<li data-row="${i}">${name} <input name="n"></li>`,
    'the name, beside a picture': (name, i) => `<div><img src="data:,${name}"><input name="n${i}"></div>`,
  };
  for (const [counter, row] of Object.entries(COUNTED)) {
    test(`that is counted by ${counter}`, async ({ site, tab }) => {
      const lists = [['clock', 'vase', 'lamp'], ['vase', 'lamp'], ['fork', 'cup', 'vase', 'lamp'], ['lamp']];
      site.serve({ '/': versions(...lists.map((names) => names.map(row).join(''))) });
      await tab.open('/');
      await tab.evaluate(() => document.querySelectorAll('input').forEach((input, i) => (input.value = i + 1)));
      for (const wanted of [['2', '3'], ['', '', '2', '3'], ['3']]) {
        await tab.run(reload);
        expect(await values(tab)).toEqual(wanted);
      }
    });
  }

  test('and so does a tick whose value counts the rows', async ({ site, tab }) => {
    const row = (name, i) => `<li><input type="checkbox" name="delete" value="${i}">${name}</li>`;
    site.serve({ '/': versions(['clock', 'vase', 'lamp'].map(row).join(''), ['vase', 'lamp'].map(row).join('')) });
    await tab.open('/');
    await tab.click('[value="1"]');
    await tab.run(reload);
    expect(await texts(tab, 'li:has(:checked)')).toEqual(['vase']);
  });

  test('whose id is that of its record, though the words of the rows shift', async ({ site, tab }) => {
    const row = (state, i) => `<li id="order-${i + 1}">${state} <input name="note"></li>`;
    site.serve({ '/': versions(['Paid', 'Sent'].map(row).join(''), ['Sent', 'Done', 'Paid'].map(row).join('')) });
    await tab.open('/');
    await tab.type('#order-2 input', 'mine');
    await tab.run(reload);
    expect(await values(tab)).toEqual(['', 'mine', '']);
  });

  test('whose link is numbered from 1, where a row is added and one price becomes that of another', async ({
    site,
    tab,
  }) => {
    const row = (price, i) => `<li><a href="/lots/${i + 1}">Lot ${i + 1}</a> at ${price} <input name="bid"></li>`;
    site.serve({ '/': versions([10, 20].map(row).join(''), [20, 30, 5].map(row).join('')) });
    await tab.open('/');
    await tab.type('li + li input', 'mine');
    await tab.run(reload);
    expect(await values(tab)).toEqual(['', 'mine', '']);
  });

  test('where an error comes between it and its label', async ({ site, tab }) => {
    const form = (error) => `Street ${error}<input name="line1"> Flat <input name="line2">`;
    site.serve({ '/': versions(form(''), form('<b>Unknown</b>')) });
    await tab.open('/');
    await tab.type('[name=line1]', 'mine');
    await tab.run(reload);
    expect(await values(tab)).toEqual(['mine', '']);
  });

  test('where it is half a number, or the server spells out its type', async ({ site, tab }) => {
    site.serve({
      '/': versions(
        '<input id="a"><input id="b" type="number">',
        '<input id="a" type="text"><input id="b" type="number" value="2">',
      ),
    });
    await tab.open('/');
    await tab.type('#a', 'mine');
    await tab.type('#b', '-');
    await tab.run(reload);
    expect(await values(tab)).toEqual(['mine', '']);
  });

  const LONE = {
    item: (name) => `<ul><li>${name} <input id="bid" name="bid"></li></ul>`,
    'item with the same form': (name) => `<ul><li>${name}<form action="/bid"><input name="bid"></form></li></ul>`,
    form: (name) => `<div><form action="/bid/${name}"><input id="bid" name="bid"></form></div>`,
    'form with a hidden id': (name) =>
      `<form><input type="hidden" name="lot_id" value="${name}"><input name="bid"></form>`,
  };
  for (const [kind, markup] of Object.entries(LONE)) {
    test(`and does not pass to the ${kind} that takes the place of the only one`, async ({ site, tab }) => {
      site.serve({ '/': versions(markup('clock'), markup('spoon')) });
      await tab.open('/');
      await tab.type('[name=bid]', '900');
      await tab.run(reload);
      expect(await values(tab)).toEqual(['']);
    });
  }

  test('that has a misnested form', async ({ site, tab }) => {
    const row = (name) => `<tr><form action="/bid"><td>${name}</td><td><input name="bid"></td></form></tr>`;
    const table = (...names) => `<table>${names.map(row).join('')}</table>`;
    site.serve({ '/': versions(table('clock', 'vase'), table('vase', 'spoon')) });
    await tab.open('/');
    await tab.type('tr + tr input', '900');
    await tab.run(reload);
    const sent = () => [...document.forms].map((form) => `${form.parentNode.textContent} ${[...new FormData(form)]}`);
    expect(await tab.evaluate(sent)).toEqual(['vase bid,900', 'spoon bid,']);
  });

  test('and in a box whose other content all changes', async ({ site, tab }) => {
    const box = (word) =>
      `<div>${word}</div><div><h2>${word}</h2><input name="q"><a id="${word}" href="/${word}">${word}</a></div>`;
    site.serve({ '/': versions(box('one'), box('two')) });
    await tab.open('/');
    await tab.type('input', 'mine');
    await tab.run(reload);
    expect([await values(tab), await texts(tab, 'h2')]).toEqual([['mine'], ['two']]);
  });
});

test.describe('what a script has wrapped or moved', () => {
  const stock = (...rows) => `<h1>Stock</h1><table>${rows.map((row) => `<tr><td>${row}</td></tr>`).join('')}</table>`;
  const wrapTable = () => {
    const table = document.querySelector('table');
    const box = Object.assign(document.createElement('div'), { className: 'box' });
    table.replaceWith(box);
    box.append(table);
    table.classList.add('sortable');
    table.id = 'table-1';
  };

  // WebKit does not give the first page's source. See docs/limits.md.
  test('before the start is updated, and goes with its wrapper @not-webkit', async ({ site, tab }) => {
    const after = `<script>(${wrapTable})()</script>`;
    site.serve({ '/': [stock('Tea 3'), stock('Tea 4'), '<h1>Stock</h1>'].map((main) => layout({ main, after })) });
    await tab.open('/');
    await tab.run(reload);
    expect([await texts(tab, 'td'), await texts(tab, '.box td')]).toEqual([['Tea 4'], ['Tea 4']]);
    await tab.run(reload);
    expect(await texts(tab, '#main > *')).toEqual(['Stock']);
  });

  test('after a visit is updated', async ({ site, tab }) => {
    site.serve({ '/': layout({ main: stock('Jam 1') }), '/b': versions(stock('Tea 3'), stock('Rye 1', 'Tea 4')) });
    await tab.open('/');
    await tab.run(() => spx.visit('/b'));
    await tab.evaluate(wrapTable);
    await tab.run(reload);
    expect([await texts(tab, 'td'), await texts(tab, '.box td')]).toEqual(Array(2).fill(['Rye 1', 'Tea 4']));
  });

  test('takes new siblings into a wrapper that is around all of them', async ({ site, tab }) => {
    const slides = (...names) => `<div id="slides">${names.map((name) => `<p>${name}</p>`).join('\n')}</div>`;
    site.serve({ '/': versions(slides('a', 'b', 'c'), slides('d', 'c', 'a')) });
    await tab.open('/');
    await tab.evaluate(() => {
      const track = document.createElement('section');
      track.append(...document.querySelectorAll('p'));
      document.querySelector('#slides').append(track);
    });
    await tab.run(reload);
    expect([await texts(tab, 'p'), await texts(tab, 'section p')]).toEqual(Array(2).fill(['d', 'c', 'a']));
  });

  test('goes back where the list that it was dragged to is removed', async ({ site, tab }) => {
    const todo = '<ul id="todo"><li>a</li><li>b</li></ul>';
    site.serve({ '/': versions(`${todo}<ul id="done"></ul>`, todo) });
    await tab.open('/');
    await tab.evaluate(() => document.querySelector('#done').append(document.querySelector('li')));
    await tab.run(reload);
    expect(await texts(tab, 'li')).toEqual(['a', 'b']);
  });

  test('or written anew, is not doubled', async ({ site, tab }) => {
    site.serve({ '/': versions('<p>Old word here</p><b>1</b>', '<p>New text</p><b>2</b>') });
    await tab.open('/');
    await tab.evaluate(() => {
      const main = document.querySelector('#main');
      main.innerHTML = main.innerHTML.replace('word', '<mark>word</mark>');
    });
    await tab.run(reload);
    expect(await texts(tab, '#main > *')).toEqual(['New text', '2']);
  });

  test('to the body keeps what is typed in it, and its form is reset by a post', async ({ site, tab }) => {
    const modal = (n) => `<aside><input id="note" value="${n}"><div contenteditable>${n}</div>
      <form method="post" spx-hydrate="#main"><input id="text" name="text"></form></aside>`;
    site.serve({ '/': versions(modal(1), modal(2)) });
    await tab.open('/');
    await tab.evaluate(() => {
      document.body.append(document.querySelector('aside'));
      document.querySelector('[contenteditable]').append('b');
    });
    await tab.type('#note', 'a');
    await tab.type('#text', 'sent');
    await tab.press('Enter');
    expect([await values(tab), await texts(tab, '[contenteditable]')]).toEqual([['1a', ''], ['1b']]);
    expect(await tab.attribute('#note', 'value')).toBe('2');
  });

  test('may move itself as it arrives', async ({ site, tab }) => {
    site.serve({ '/': versions('<p>Total</p>', '<x-toast>Added</x-toast><i>Tea</i><p>Total</p>', '<p>Total</p>') });
    await tab.open('/');
    await tab.evaluate(() => {
      class Toast extends HTMLElement {
        connectedCallback() {
          if (this.parentNode !== document.body) document.body.append(this);
        }
      }
      customElements.define('x-toast', Toast);
    });
    await tab.run(reload);
    expect([await texts(tab, '#main > *'), await texts(tab, 'body > x-toast')]).toEqual([['Tea', 'Total'], ['Added']]);
    await tab.run(reload);
    expect(await texts(tab, 'x-toast')).toEqual([]);
  });
});

test('an icon that a script has drawn goes when the server changes or removes its element', async ({ site, tab }) => {
  const icons = (...names) => `<p>${names.map((name) => `<i data-icon="${name}"></i>`).join(' ')} Like</p>`;
  site.serve({ '/': versions(icons('star', 'heart'), icons('star', 'check'), icons()) });
  await tab.open('/');
  const draw = () => {
    for (const icon of document.querySelectorAll('i')) icon.outerHTML = `<b>${icon.dataset.icon}</b>`;
  };
  for (const wanted of [['star', 'check'], []]) {
    await tab.evaluate(draw);
    await tab.run(reload);
    await tab.evaluate(draw);
    expect(await texts(tab, 'main b')).toEqual(wanted);
  }
});

test.describe('a posted form', () => {
  test('keeps the size that a script gave its canvas', async ({ site, tab }) => {
    const form = (n) =>
      `<form method="post" spx-hydrate="#main"><p>${n}</p><canvas></canvas><button>Go</button></form>`;
    site.serve({ '/': versions(form(1), form(2)) }).boot({ fragments: ['main'], forms: 'all' });
    await tab.open('/');
    await tab.evaluate(() => (document.querySelector('canvas').width = 50));
    await tab.click('button');
    expect([await tab.text('main p'), await tab.attribute('canvas', 'width')]).toEqual(['2', '50']);
  });

  test('keeps widgets and open state, and loses the signs of waiting', async ({ site, tab }) => {
    const main = (n) => `<button id="outer" form="post">Save</button>
      <form id="post" method="post" spx-hydrate="#main"><p>${n}</p><x-editor></x-editor><div contenteditable>Hi</div>
      <details><summary>More</summary></details><input name="title"><span id="wait" hidden>Wait</span></form>`;
    site.serve({ '/': versions(main(0), main(1)) });
    await tab.open('/');
    await tab.evaluate(() => {
      document.querySelector('x-editor').innerHTML = '<b>Toolbar</b>';
      document.querySelector('[contenteditable]').append(' all');
      document.querySelector('details').open = true;
      addEventListener('submit', ({ target, submitter }) => {
        Object.assign(submitter, { disabled: true, textContent: 'Saving' });
        target.querySelector('#wait').hidden = false;
        target.insertAdjacentHTML('beforeend', '<i>Spinner</i>');
      });
    });
    await tab.type('input', 'sent');
    await tab.click('#outer');
    expect(await texts(tab, 'button:enabled, p, b, i, [contenteditable], [open], #wait:not([hidden])')).toEqual([
      ...['Save', '1', 'Toolbar', 'Hi all', 'More'],
    ]);
    expect(await values(tab)).toEqual(['']);
  });

  for (const method of ['get', 'post']) {
    test(`by ${method} does not bring back what was deleted meanwhile`, async ({ site, tab }) => {
      const form = (value) => `<form method="${method}" action="/echo" spx-hydrate="#main">
        <input name="q" value="${value}"><div contenteditable>${value}</div></form>`;
      const hold = gate();
      site.serve({ '/': layout({ main: form('') }), '/echo': { gate: hold, body: layout({ main: form('a') }) } });
      await tab.open('/');
      await tab.evaluate(() => (document.querySelector('[contenteditable]').textContent = 'a'));
      await tab.type('input', 'a');
      await tab.press('Enter', { wait: false });
      await hold.reached;
      await tab.press('Backspace', { wait: false });
      await tab.evaluate(() => document.querySelector('[contenteditable]').replaceChildren());
      hold.open();
      await tab.settle();
      expect([await values(tab), await texts(tab, '[contenteditable]')]).toEqual([[''], ['']]);
    });
  }
});

test('an editable element follows the server until it is edited, and again once that is saved', async ({
  site,
  tab,
}) => {
  const letters = ['A', 'B', 'B1', 'B12', 'C'].map((text) => `<div contenteditable><p>${text}</p></div>`);
  site.serve({ '/': versions(...letters) });
  await tab.open('/');
  const shown = [];
  for (const typed of ['', '12', '', '']) {
    await tab.evaluate((text) => (document.querySelector('p').firstChild.data += text), typed);
    await tab.run(reload);
    shown.push(...(await texts(tab, '[contenteditable]')));
  }
  expect(shown).toEqual(['B', 'B12', 'B12', 'C']);
});

test('untouched fields follow the server where the browser normalises their values', async ({ site, tab }) => {
  const fields = (
    n,
  ) => `<input type="datetime-local" value="2025-01-0${n}T10:00:00"><input type="email" value=" ${n}@a.b ">
    <input type="color" value="#AABB0${n}"><input type="range" max="${n}0"><input value="${n}&#10;">
    <select><optgroup disabled><option>S</optgroup><option>M<option ${n > 1 ? 'selected' : ''}>L</select>`;
  site.serve({ '/': versions(fields(1), fields(2)) });
  await tab.open('/');
  await tab.run(reload);
  expect(await values(tab, 'input, select')).toEqual(['2025-01-02T10:00', '2@a.b', '#aabb02', '10', '2', 'L']);
});

test('a radio button keeps its tick where the server wraps its group', async ({ site, tab }) => {
  const group = (name) => `<label><input type="radio" name="${name}" value="a" checked></label>
    <label><input type="radio" name="${name}" value="b"></label>`;
  site.serve({ '/': versions(group('left') + group('mine'), `<div>${group('left')}${group('mine')}</div>`) });
  await tab.open('/');
  await tab.click('[name=mine][value=b]');
  await tab.run(reload);
  expect(await values(tab, ':checked')).toEqual(['a', 'b']);
});

test('shadow roots, templates, sources, frames and single styles are followed', async ({ site, tab }) => {
  const main = (n) => `<x-bid><template shadowrootmode="open"><b>${n}</b><input></template></x-bid>
    <template id="row">${n}</template><audio><source src="/${n}.wav"></audio><iframe src="/frame?${n}"></iframe>
    <p style="display: none; width: ${n}px"></p>`;
  site.serve({ '/': layout(), '/b': versions(main(1), main(2), main(3)), '*': 'File' });
  await tab.open('/');
  await tab.run(() => spx.visit('/b'));
  const entries = await tab.evaluate(() => {
    document.querySelector('p').style.display = 'block';
    document.querySelector('x-bid').shadowRoot.querySelector('input').value = 'mine';
    return history.length;
  });
  const read = () => {
    const $ = (selector) => document.querySelector(selector);
    const { textContent, lastChild } = $('x-bid').shadowRoot;
    const frame = $('iframe').contentWindow.location.search;
    return [textContent, lastChild.value, $('#row').innerHTML, frame, $('p').offsetWidth, history.length];
  };
  for (const n of [2, 3]) {
    await tab.run(reload);
    await expect.poll(() => tab.evaluate(read)).toEqual([`${n}`, 'mine', `${n}`, `?${n}`, n, entries]);
    await expect.poll(() => tab.evaluate(() => document.querySelector('audio').currentSrc)).toContain(`/${n}.wav`);
  }
});

test.describe('the next update is right', () => {
  test('after a visit whose change was cancelled', async ({ site, tab }) => {
    site.serve({ '/': layout({ main: '<p>Pending</p>' }), '/b': layout({ main: '<p>Shipped</p>' }) });
    await tab.open('/');
    await tab.run(async () => {
      const off = spx.session().on('render', () => false);
      await spx.visit('/b');
      off();
    });
    await tab.run(reload);
    expect(await texts(tab, 'p')).toEqual(['Shipped']);
  });

  test('after spx-sync', async ({ site, tab }) => {
    const main = '<form method="post" action="/add"><button>Add</button></form>';
    const pages = [0, 1, 0].map((n) => layout({ main, after: `<b id="count" spx-sync>${n}</b>` }));
    site.boot({ fragments: ['main'], forms: 'all' }).serve({ '/': pages, '/add': redirect('/', 303) });
    await tab.open('/');
    await tab.click('button');
    expect(await tab.text('b')).toBe('1');
    await tab.run(() => spx.hydrate('/', '#count'));
    expect(await tab.text('b')).toBe('0');
  });

  test('after an action that appended and copied an attribute', async ({ site, tab }) => {
    const main = (item, state) =>
      `<ul id="list"><li>${item}</li></ul><button id="go" title="${state}" spx-fetch="/b" spx-map="append #list, #go@title"></button>`;
    site.boot(withActions).serve({ '/': layout({ main: main('a', 'old') }), '/b': layout({ main: main('b', 'new') }) });
    await tab.open('/');
    await tab.click('#go');
    expect([await texts(tab, 'li'), await tab.attribute('#go', 'title')]).toEqual([['a', 'b'], 'new']);
    await tab.run(reload);
    expect([await texts(tab, 'li'), await tab.attribute('#go', 'title')]).toEqual([['a'], 'old']);
  });

  const list = (...names) => `<ul id="list">${names.map((name) => `<li id="${name}">${name}</li>`).join('')}</ul>`;

  test('after a POST that appended', async ({ site, tab }) => {
    const form = '<form method="post" spx-append="#list"><button>Add</button></form>';
    site.serve({ '/': layout({ main: list('a') + form }), 'POST /': layout({ main: list('a', 'b') }) });
    await tab.open('/');
    await tab.click('button');
    expect(await texts(tab, 'li')).toEqual(['a', 'b']);
    await tab.run(reload);
    expect(await texts(tab, 'li')).toEqual(['a']);
  });

  test('after the next page of a list, which overlaps the first', async ({ site, tab }) => {
    site.serve({ '/': versions(list('a', 'b'), list('b', 'c')), '/more': layout({ main: list('b', 'c', 'd') }) });
    await tab.open('/');
    await tab.run(() => spx.visit('/more', { append: ['#list'] }));
    expect(await texts(tab, 'li')).toEqual(['a', 'b', 'c', 'd']);
    await tab.run(reload);
    expect(await texts(tab, 'li')).toEqual(['b', 'c', 'd']);
  });

  test('after single elements were inserted and removed', async ({ site, tab }) => {
    site.serve({ '/': layout({ main: list('a', 'b') }) });
    await tab.open('/');
    await tab.evaluate(() =>
      spx
        .session()
        .edit((editor) => {
          const [a, b] = document.querySelectorAll('li');
          editor.insert(a, 'before', editor.parse('<li>c</li>'));
          editor.remove(b);
        })
        .then(() => {}),
    );
    expect(await texts(tab, 'li')).toEqual(['c', 'a']);
    await tab.run(reload);
    expect(await texts(tab, 'li')).toEqual(['a', 'b']);
  });
});

test.describe('a field keeps its text and the focus', () => {
  const CHANGES = {
    'with a new id in a form': (id) =>
      `<form><label for="${id}">Name</label><input id="${id}" name="n" class="my"></form>`,
    'with a new id in a row': (id) =>
      `<ul><li>Clock <input id="${id}x" name="n"></li><li>Vase <input id="${id}" name="n" class="my"></li></ul>`,
    'with another type': (id, type) => `<input name="n" type="${type}" class="my">`,
    'with another type in a formset': (id, type) =>
      `<input type="hidden" name="f-0-id" value="7"><input name="f-0-n" type="${type}" class="my">`,
  };
  for (const [change, markup] of Object.entries(CHANGES)) {
    test(change, async ({ site, tab }) => {
      site.serve({ '/': versions(markup('kqz', 'text'), markup('wpt', 'email')) });
      await tab.open('/');
      await tab.type('.my', 'mine');
      await tab.run(reload);
      expect([await values(tab, '.my:focus'), await values(tab, '#wpt,[type=email]')]).toEqual([['mine'], ['mine']]);
    });
  }
});

test.describe('text does not pass to another record', () => {
  const field = (id) => `<input id="note-${id}" name="n">`;
  const linked = (name) => `<a href="/help">Help</a><a href="/lots/${name}">Open</a><input name="n">`;
  const ROWS = {
    'whose field has its id, in a form': (name) => `<form>${field(name)}${field(`${name}-b`)}</form>`,
    'whose field has its id, outside a form': (name) => `<h2>${name}</h2>${field(name)}`,
    'whose form has another address': (name) => `<form action="/${name}">${field(name)}</form>`,
    'from the only item, with a link in common': (name) => `<ul><li>${linked(name)}</li></ul>`,
    'from the only row under headings': (name) => `<table><tr><th>Lot<tr><td>${linked(name)}</table>`,
    'from the only box, by a data attribute': (name) => `<div data-lot-id="${name}">Bid <input name="n"></div>`,
    'from the only box, by a hidden id': (name) =>
      `<p><input type="hidden" name="id" value="${name}"><input name="n"></p>`,
  };
  for (const [kind, markup] of Object.entries(ROWS)) {
    test(kind, async ({ site, tab }) => {
      site.serve({ '/': versions(markup('clock'), markup('spoon')) });
      await tab.open('/');
      await tab.evaluate(() => (document.querySelector('[name=n]').value = 'mine'));
      await tab.run(reload);
      expect(await values(tab)).not.toContain('mine');
    });
  }

  const GROWING = {
    'bare text': (name) => `${name} <input name="bid[]"><br>`,
    'a label': (name, i) => `<label>${name}</label><input name="bid[${i}]"><br>`,
    'a counted id': (name, i) =>
      `<div id="item-${i + 1}"><a href="/${name}">Open</a><input name="n[]" id="n-${i + 1}"></div>`,
    'a counted link': (name, i) => `<li>${name} <input name="n"><a href="/remove?line=${i + 1}">Remove</a></li>`,
  };
  for (const [kind, row] of Object.entries(GROWING)) {
    test(`that comes before the only row, with ${kind}`, async ({ site, tab }) => {
      site.serve({ '/': versions(row('clock', 0), ['fork', 'clock'].map(row).join('')) });
      await tab.open('/');
      await tab.type('main input', 'mine');
      await tab.run(reload);
      expect(await values(tab)).toEqual(['', 'mine']);
    });
  }
});
