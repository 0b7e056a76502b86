// Updates in place beside real widgets, and in the markup of a Django formset.
/* global spx, Sortable, Quill, TomSelect, flatpickr */
import { readFileSync } from 'node:fs';
import { expect, layout, test } from '../../support/index.js';

const reload = () => spx.reload();
const all = (tab, selector, property = 'textContent') =>
  tab.evaluate((which, key) => [...document.querySelectorAll(which)].map((each) => each[key]), selector, property);

/** Serves each of the `mains` in turn, with a package's script in the head. */
function serve(site, file, ...mains) {
  const head = '<script src="/widget.js"></script>';
  site.serve({
    '/': mains.map((main) => layout({ head, main })),
    '/widget.js': readFileSync(new URL(`../../../node_modules/${file}`, import.meta.url)),
  });
}

const post = (n, fields) =>
  `<form method="post" spx-hydrate="#main"><output>${n}</output>${fields}<button id="send">Send</button></form>`;
const sent = (site, name) => site.hits('POST /').map(({ body }) => new URLSearchParams(body).get(name));

test('SortableJS: a dragged card is there once, with what was typed in it @chromium', async ({ site, tab }) => {
  const card = (name) => `<li style="height: 60px"><b>${name}</b> <input name="note"></li>`;
  const board = (...lists) => lists.map((names) => `<ul>${[...names].map(card).join('\n')}</ul>`).join('');
  serve(site, 'sortablejs/Sortable.min.js', board('ab', 'c'), board('b', 'ac'), board('db', 'ca'));
  await tab.open('/');
  await tab.type('input', 'mine');
  await tab.evaluate(() =>
    document.querySelectorAll('ul').forEach((list) => new Sortable(list, { group: 'board', forceFallback: true })),
  );
  const { mouse } = tab.page;
  const [from, , to] = await Promise.all((await tab.page.locator('b').all()).map((label) => label.boundingBox()));
  await mouse.move(from.x + 3, from.y + 5);
  await mouse.down();
  await mouse.move(to.x + 3, to.y + 5, { steps: 5 });
  await tab.until(() => document.querySelectorAll('ul + ul > li:not(.sortable-fallback)').length === 2);
  await mouse.up();
  await tab.until(() => !document.querySelector('.sortable-fallback'));

  const lists = async () => (await all(tab, 'ul')).map((text) => text.replace(/\s/g, ''));
  await tab.run(reload);
  expect([await lists(), await all(tab, 'input', 'value')]).toEqual([
    ['b', 'ac'],
    ['', 'mine', ''],
  ]);
  await tab.run(reload);
  expect([await lists(), await all(tab, 'input', 'value')]).toEqual([
    ['db', 'ca'],
    ['', '', '', 'mine'],
  ]);
});

test('Trix keeps its toolbar and its text through an update and a post @chromium', async ({ site, tab }) => {
  const editor = (n, text) =>
    post(n, `<input type="hidden" id="body" name="body" value="${text}"><trix-editor input="body"></trix-editor>`);
  serve(site, 'trix/dist/trix.umd.min.js', editor(0, ''), editor(1, 'Draft'), editor(2, '<div>Hello</div>'));
  await tab.open('/');
  await tab.click('trix-editor');
  await tab.page.keyboard.type('Hello');
  await tab.until(() => document.querySelector('#body').value.includes('Hello'));
  await tab.run(reload);
  await tab.click('#send');
  expect(sent(site, 'body')).toEqual(['<div>Hello</div>']);
  await tab.click('trix-editor');
  await tab.press('End');
  await tab.page.keyboard.type('!');
  await expect.poll(() => all(tab, '#body', 'value')).toEqual(['<div>Hello!</div>']);
  expect(await all(tab, 'output, trix-editor')).toEqual(['2', 'Hello!']);
  expect(await all(tab, 'trix-toolbar [data-trix-attribute=bold]')).toEqual(['Bold']);
});

test('Quill keeps its toolbar and its text where the server sends the saved version @chromium', async ({
  site,
  tab,
}) => {
  const editor = (n, text) => post(n, `<div id="editor"><p>${text}</p></div>`);
  serve(site, 'quill/dist/quill.js', editor(0, 'Dear'), editor(1, 'Dear a'), editor(2, 'Dear all'));
  await tab.open('/');
  await tab.evaluate(() => new Quill('#editor', { theme: 'snow' }).setSelection(4));
  await tab.page.keyboard.type(' all');
  await tab.run(reload);
  await tab.page.keyboard.type('!');
  await tab.run(() => document.querySelector('#send').click());
  expect(await all(tab, 'output, #editor p')).toEqual(['2', 'Dear all!']);
  expect(await all(tab, '.ql-toolbar .ql-bold, #editor.ql-container', 'localName')).toEqual(['button', 'div']);
});

test('Tom Select keeps its choice and goes on working after a post', async ({ site, tab }) => {
  const select = (n, chosen) => {
    const options = ['S', 'M', 'L'].map(
      (size) => `<option value="${size}" ${size === chosen ? 'selected' : ''}>${size}`,
    );
    return post(n, `<label>Size ${n}</label><select name="size">${options.join('')}</select>`);
  };
  serve(site, 'tom-select/dist/js/tom-select.base.min.js', select(0, 'S'), select(1, 'M'), select(2, 'L'));
  await tab.open('/');
  await tab.evaluate(() => new TomSelect('select').setValue('L'));
  await tab.run(reload);
  await tab.click('#send');
  expect(await all(tab, 'output, label, .ts-control .item')).toEqual(['2', 'Size 2', 'L']);
  expect(await all(tab, 'select.tomselected', 'value')).toEqual(['L']);
  expect((await all(tab, 'option:not(:empty)')).sort()).toEqual(['L', 'M', 'S']);
  await tab.evaluate(() => document.querySelector('select').tomselect.setValue('S'));
  await tab.click('#send');
  expect(sent(site, 'size')).toEqual(['L', 'S']);
});

test('flatpickr keeps its date and its own field through an update and a post', async ({ site, tab }) => {
  const field = (n, day) => post(n, `<input name="day" value="2025-01-${day}">`);
  serve(site, 'flatpickr/dist/flatpickr.min.js', field(0, 10), field(1, 11), field(2, 20));
  await tab.open('/');
  await tab.evaluate(() => flatpickr('[name=day]', { altInput: true, static: true }).setDate('2025-01-20'));
  await tab.run(reload);
  await tab.click('#send');
  expect(sent(site, 'day')).toEqual(['2025-01-20']);
  expect(await all(tab, 'form input[readonly], [name=day]', 'value')).toEqual(['2025-01-20', 'January 20, 2025']);
  expect([await all(tab, 'output'), await all(tab, '.flatpickr-calendar', 'localName')]).toEqual([['2'], ['div']]);
});

test.describe('a Django formset', () => {
  const BOOKS = { 7: 'Emma', 8: 'Ulysses', 9: 'Beloved', 10: 'Middlemarch' };
  const parts = (id, i) => {
    const named = (name) => `name="form-${i}-${name}" id="id_form-${i}-${name}"`;
    const label = (name) => `<label for="id_form-${i}-${name}">${name}:</label>`;
    const hidden = `<input type="hidden" ${named('id')} ${id ? `value="${id}"` : ''}>`;
    return [
      `${label('title')}<input type="text" ${named('title')} ${id ? `value="${BOOKS[id]}"` : ''}>`,
      `${label('note')}<input type="text" ${named('note')}>`,
      `${label('DELETE')}<input type="checkbox" ${named('DELETE')}>${hidden}`,
    ];
  };
  const LAYOUTS = {
    'as paragraphs': (rows) => rows.flat().map((part) => `<p>${part}</p>`),
    'as a table of fields': (rows) => [
      '<table>',
      ...rows.flat().map((part) => `<tr><td>${part}</td></tr>`),
      '</table>',
    ],
    'as an inline of the admin': (rows) => [
      '<table>',
      ...rows.map((row, i) => `<tr class="form-row" id="form-${i}"><td>${row.join('</td><td>')}</td></tr>`),
      '</table>',
    ],
  };
  const entered = () =>
    [...document.querySelectorAll('[name$=-id]')].map(({ name, value }) => {
      const field = (rest) => document.getElementsByName(name.replace(/id$/, rest))[0];
      return `${value} ${field('title').value} ${field('note').value} ${field('DELETE').checked}`;
    });

  for (const [name, arrange] of Object.entries(LAYOUTS)) {
    const formset = (...ids) => {
      const total = `<input type="hidden" name="form-TOTAL_FORMS" value="${ids.length}" id="id_form-TOTAL_FORMS">`;
      return post(ids.length, total + arrange(ids.map(parts)).join('\n'));
    };

    test(`${name} keeps text, tick and focus with their records`, async ({ site, tab }) => {
      site.serve({ '/': [formset(7, 8, 9, ''), formset(8, 9, 10, '')].map((main) => layout({ main })) });
      await tab.open('/');
      await tab.click('#id_form-0-DELETE');
      await tab.click('#id_form-2-DELETE');
      await tab.type('#id_form-3-title', 'New');
      await tab.type('#id_form-1-note', 'Long');
      await tab.run(reload);
      expect(await tab.evaluate(entered)).toEqual([
        '8 Ulysses Long false',
        '9 Beloved  true',
        '10 Middlemarch  false',
        ' New  false',
      ]);
      expect(await tab.focused()).toBe('id_form-0-note');
    });

    test(`${name} keeps a new record out of the one that somebody else has saved`, async ({ site, tab }) => {
      site.serve({ '/': [formset(7, '', ''), formset(7, 8, '', '')].map((main) => layout({ main })) });
      await tab.open('/');
      await tab.type('#id_form-1-title', 'New');
      await tab.run(reload);
      expect(await tab.evaluate(entered)).toEqual(['7 Emma  false', '8 Ulysses  false', ' New  false', '   false']);
    });

    test(`${name} shows a row that a script added once after it is saved`, async ({ site, tab }) => {
      site.serve({ '/': [formset(7), formset(7, 8)].map((main) => layout({ main })) });
      await tab.open('/');
      const added = arrange([[], parts('', 1)]).filter((row) => row.includes('form-1-'));
      await tab.evaluate((html) => {
        const last = [...document.querySelectorAll('form p, form tr')].at(-1);
        last.insertAdjacentHTML('afterend', html);
      }, added.join(''));
      await tab.type('#id_form-1-title', 'Ulysses');
      await tab.click('#send');
      expect(await tab.evaluate(entered)).toEqual(['7 Emma  false', '8 Ulysses  false']);
    });
  }
});
