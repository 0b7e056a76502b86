// Which record is this? Updates, Back and components give one answer.
/* global spx */
import { expect, layout, test } from '../../support/index.js';

const menu = '<a id="away" href="/away">Away</a>';
const FIELD = 'main :is(textarea,input:not([type=hidden]))';
const random = (n) => ['8f3a1c9e', 'c27e9b4d', '5d1f7a3b'][n];
const boot = (spx) => {
  class Note extends spx.Component {
    static define = { name: 'note', state: { text: '' } };
  }
  spx({ fragments: ['main'], forms: 'all', components: { Note } });
};

const WAYS = {
  'an update': (tab) => tab.run(() => spx.reload()),
  async Back(tab) {
    await tab.click('#away');
    await tab.run(() => void spx.clear());
    await tab.back();
  },
};

/** Opens the first version. The server has the second from then on. */
async function open(site, tab, before, after) {
  let main = before;
  const page = () => ({ headers: { 'cache-control': 'no-store' }, body: layout({ menu, main }) });
  site.boot(boot).serve({ '/': page, '/away': layout() });
  await tab.open('/');
  main = after;
}

/** Enters something in the field of this index, and gives the indexes of those that hold it afterwards. */
async function follow(tab, way, index) {
  const enter = (selector, i) => {
    const field = document.querySelectorAll(selector)[i];
    field[field.type === 'checkbox' ? 'checked' : 'value'] = 'mine';
  };
  await tab.evaluate(enter, FIELD, index);
  await way(tab);
  const holders = (selector) =>
    [...document.querySelectorAll(selector)].flatMap((field, i) => (field.checked || field.value === 'mine' ? i : []));
  return tab.evaluate(holders, FIELD);
}

const NAMES = { 41: 'Ann', 42: 'Bob', 43: 'Cy', 44: 'Di', 45: 'Ed', 46: 'Flo', 47: 'Gus' };
const reply = (id, more = '') =>
  `<form method="post" action="/tickets/${id}"><textarea name="body" ${more}></textarea></form>`;
const ROWS = {
  'a key': (id) => `<div data-key="${id}"><input name="n"></div>`,
  'an action': (id) => `<div>${reply(id)}</div>`,
  'its text': (id) => `<p>${NAMES[id]} <input type="checkbox" name="admin"></p>`,
  'a foreign key': (id) =>
    `<form method="post"><input type="hidden" name="ticket" value="${id}"><input name="n"></form>`,
  'the hidden id of a formset': (id, i) =>
    `<input name="f-${i}-n"><input type="hidden" name="f-${i}-id" value="${id}">`,
  'an action, with ids from 1': (id, i) => `<div>${reply(id, `id="reply-${i + 1}"`)}</div>`,
  'a link, with ids from 1': (id, i) =>
    `<li id="CartItem-${i + 1}"><a href="/p?variant=${id}">Open</a><a href="/remove?line=${i + 1}">Remove</a>
      <input name="n[]" id="Quantity-${i + 1}"></li>`,
  'an action, in an accordion': (id, i) =>
    `<div><h2 id="heading${i}"><a href="#collapse${i}">Open</a></h2><div id="collapse${i}">${reply(id)}</div></div>`,
  'its text, in an accordion': (id, i) =>
    `<div><h2 id="heading${i}">${NAMES[id]}</h2><div id="collapse${i}"><input name="n"></div></div>`,
  'a link, beside values that are new each time': (id, i, n) =>
    `<div id="box-${random(n)}${i}"><a href="/t/${id}?sig=${random(n)}">Open</a><form method="post">
      <input type="hidden" name="draft_id" value="${random(n)}${i}"><input name="n"></form></div>`,
};
const CHANGES = {
  'one is put above': [[41, 42, 43], [44, 41, 42, 43], [2]],
  'they are sorted': [[41, 42, 43, 44], [44, 43, 42, 41], [2]],
  'they move on by one': [[41, 42, 43, 44], [42, 43, 44, 45], [0]],
  'it is the last one left': [[41, 42], [42], [0]],
  'it was the only one': [[42], [43, 42], [1]],
  'it has gone': [[41, 42, 43], [41, 43], []],
  'all are others': [[41, 42, 43], [45, 46, 47], []],
};
const list = (row, ids, n) => `<section>${ids.map((id, i) => row(id, i, n)).join('')}</section>`;

const OTHERS = {
  'an action under one id': (id) =>
    `<form id="new_comment" action="/posts/${id}/comments"><input id="b" name="b"></form>`,
  'the query of an action': (id) => `<form id="f" method="post" action="/reply?ticket=${id}"><input name="b"></form>`,
  'a foreign key': (id) =>
    `<form id="f" method="post"><input type="hidden" name="ticket" value="${id}"><input name="b"></form>`,
  'a random key and a heading': (id, n) =>
    `<h2>${NAMES[id]}</h2><form id="f" method="post"><input type="hidden" name="ticket_id" value="${random(n)}"><input name="b"></form>`,
  'a key around it': (id) => `<div id="pane" data-ticket-id="${id}"><input id="b" name="b"></div>`,
};
const hidden = (name, value) =>
  `<form method="post"><input type="hidden" name="${name}" value="${value}"><input name="b"></form>`;
const SAME = {
  'a token': (n) => hidden('form_build_id', n),
  'a random id in a hidden field': (n) => `<h2>${n + 2} replies</h2>${hidden('submission_id', random(n))}`,
  'a time': (n) => hidden('shown', 1700000000 + n),
  'a lock': (n) => hidden('lock_version', n),
  'a signed action': (n) => `<form method="post" action="/reply/${random(n)}?s=${random(n)}"><input name="b"></form>`,
  'a random id': (n) => `<form id="form-${random(n)}"><input id="field-${random(n)}" name="b"></form>`,
};

for (const [name, way] of Object.entries(WAYS)) {
  test.describe(`after ${name}, input`, () => {
    for (const [mark, row] of Object.entries(ROWS)) {
      test(`is in the row that is known by ${mark}`, async ({ site, tab }) => {
        for (const [change, [before, after, wanted]] of Object.entries(CHANGES)) {
          await open(site, tab, list(row, before, 0), list(row, after, 1));
          expect.soft(await follow(tab, way, before.indexOf(42)), change).toEqual(wanted);
        }
      });
    }

    test('does not pass to the only form where that is for another record', async ({ site, tab }) => {
      for (const [mark, form] of Object.entries(OTHERS)) {
        await open(site, tab, form(41, 0), form(42, 1));
        expect.soft(await follow(tab, way, 0), mark).toEqual([]);
      }
    });

    test('stays where only a value changes that is new in each response', async ({ site, tab }) => {
      for (const [value, form] of Object.entries(SAME)) {
        await open(site, tab, form(0), form(1));
        expect.soft(await follow(tab, way, 0), value).toEqual([0]);
      }
    });
  });

  const CARDS = {
    'no id': (id) => `<div spx-component="note"><a href="/tickets/${id}">Open</a></div>`,
    'a row around it': (id) => `<li><a href="/tickets/${id}">Open</a><button spx-component="note">Note</button></li>`,
    'an id that counts': (id, i) =>
      `<div id="row-${i + 1}" spx-component="note"><a href="/tickets/${id}">Open</a></div>`,
  };
  for (const [kind, card] of Object.entries(CARDS)) {
    test(`after ${name}, a component with ${kind} has the state of its record`, async ({ site, tab }) => {
      for (const [change, [before, after, wanted]] of Object.entries(CHANGES)) {
        await open(site, tab, list(card, before), list(card, after));
        await tab.evaluate((i) => void (spx.live()[i].mine = true), before.indexOf(42));
        await way(tab);
        const holders = await tab.evaluate(() => spx.live().flatMap(({ mine }, i) => (mine ? i : [])));
        expect.soft(holders, change).toEqual(wanted);
      }
    });
  }
}

test('an open panel of an accordion goes with its record', async ({ site, tab }) => {
  const panel = (id, i) => `<div><div id="collapse${i + 1}">${reply(id)}</div></div>`;
  await open(site, tab, list(panel, [41, 42]), list(panel, [43, 41, 42]));
  await tab.evaluate(() => document.querySelector('#collapse1').classList.add('show'));
  await tab.type('.show textarea', 'mine');
  await tab.run(() => spx.reload());
  expect(await tab.attribute('.show form:has(:focus)', 'action')).toBe('/tickets/41');
});

test('Back fills in a form whose foreign key a script had set', async ({ site, tab }) => {
  await open(site, tab, hidden('country_id', 3), hidden('country_id', 3));
  await tab.evaluate(() => (document.querySelector('[type=hidden]').value = 5));
  expect(await follow(tab, WAYS.Back, 0)).toEqual([0]);
});

test('what names a record is not stored in the clear', async ({ site, tab }) => {
  await open(site, tab, `<h2>Diagnosis</h2>${hidden('patient_id', 'secret')}`, '');
  await tab.type('[name=b]', 'mine');
  await tab.click('#away');
  await tab.reload();
  const stored = await tab.evaluate(() => sessionStorage.getItem('spx:history'));
  expect(stored).toContain('mine');
  expect(stored).not.toMatch(/secret|Diagnosis/);
});

test('half a date outlasts a new default @chromium', async ({ site, tab }) => {
  await open(
    site,
    tab,
    '<input id="day" type="date">',
    '<input id="day" type="date" value="2025-03-04" min="2020-01-01">',
  );
  await tab.focus('#day');
  await tab.page.keyboard.type('12');
  await tab.run(() => spx.reload());
  await tab.page.keyboard.type('242026');
  await tab.focus('#away');
  expect([await tab.page.inputValue('#day'), await tab.attribute('#day', 'min')]).toEqual(['2026-12-24', '2020-01-01']);
});

test('a select shows its only option once that is enabled', async ({ site, tab }) => {
  await open(site, tab, '<select><option disabled>M</select>', '<select><option>M</select>');
  await tab.run(() => spx.reload());
  expect(await tab.evaluate(() => document.querySelector('select').value)).toBe('M');
});

for (const target of ['#main', '#results']) {
  const serveSearch = (site, attributes) =>
    site.boot(boot).serve({
      '/': ({ url }) => {
        const query = new URL(url, 'http://site').searchParams.get('q') ?? '';
        const form = `<form spx-hydrate="${target}" ${attributes}><input name="q"><button>Find</button></form>`;
        return layout({ main: `${form}<p id="results">${query}</p>` });
      },
    });

  test(`the button of a GET form that updates ${target} is enabled again`, async ({ site, tab }) => {
    serveSearch(site, 'onsubmit="event.submitter.disabled = true"');
    await tab.open('/');
    await tab.type('input', 'tea');
    await tab.click('button');
    expect([await tab.text('#results'), await tab.attribute('button', 'disabled')]).toEqual(['tea', null]);
  });

  test(`Back to a search of ${target} that was sent with Enter agrees with its field`, async ({ site, tab }) => {
    serveSearch(site, 'spx-history="push"');
    await tab.open('/');
    for (const text of ['tea', 'pot']) {
      await tab.type('input', text);
      await tab.press('Enter');
    }
    for (const [delta, query] of [
      [-1, 'tea'],
      [-1, ''],
      [2, 'teapot'],
    ]) {
      await tab.go(delta);
      expect([await tab.text('#results'), await tab.fields()]).toEqual([query, { q: query }]);
    }
  });
}
