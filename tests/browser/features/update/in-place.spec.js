// The three-way morph of the same page.
/* global spx, seen */
import { expect, gate, layout, redirect, spacer, test } from '../../../support/index.js';

const versions = (...mains) => mains.map((main) => layout({ main }));
const reload = () => spx.reload();
const rows = (labels) =>
  labels.map((label) => `<tr><td>${label}</td><td>${label === 'mine' ? '<input name="note">' : ''}</td></tr>`);
const table = (...labels) => `<table>${rows(labels).join('\n')}</table>`;
const caret = () => {
  const { name, value, selectionStart, selectionEnd } = document.activeElement;
  return [name, value, selectionStart, selectionEnd];
};

test('while a table updates around it, a field keeps its text, caret and focus', async ({ site, tab }) => {
  const updates = [
    ['0', '1', 'mine', '2'],
    ['2', 'mine', '1', '0'],
    ['mine', '7'],
    ['8', '9', 'mine'],
  ];
  site.serve({ '/a': versions(table('1', 'mine', '2'), ...updates.map((labels) => table(...labels))) });
  await tab.open('/a');
  await tab.type('input', 'hello');
  await tab.evaluate(() => {
    window.seen = [];
    document.activeElement.setSelectionRange(1, 3);
    addEventListener('focusout', () => seen.push('blur'));
  });
  for (const labels of updates) {
    await tab.run(reload);
    expect((await tab.view()).text).toBe(labels.join(' '));
    expect(await tab.evaluate(caret)).toEqual(['note', 'hello', 1, 3]);
  }
  expect(await tab.evaluate(() => seen)).toEqual([]);
  expect(tab).toHaveStayed();
});

test('an input composition goes on while its row moves and its default changes @chromium', async ({ site, tab }) => {
  site.serve({
    '/a': versions(table('1', '2', 'mine'), table('mine', '0', '1', '2').replace('<input', '<input value="x"')),
  });
  await tab.open('/a');
  await tab.focus('input');
  const devtools = await tab.page.context().newCDPSession(tab.page);
  const compose = (text) =>
    devtools.send('Input.imeSetComposition', { text, selectionStart: text.length, selectionEnd: text.length });
  await compose('に');
  await tab.run(reload);
  await compose('にほ');
  await devtools.send('Input.insertText', { text: '日本' });
  expect(await tab.fields()).toEqual({ note: '日本' });
  expect((await tab.view()).text).toBe('mine 0 1 2');
});

/** Ten seconds of silence. */
function wave() {
  const bytes = Buffer.alloc(80_044, 128);
  bytes.write('RIFF....WAVEfmt ');
  bytes.write('data', 36);
  const fields = { 4: 80_036, 16: 16, 20: 0x10001, 24: 8000, 28: 8000, 32: 0x80001, 40: 80_000 };
  for (const [offset, value] of Object.entries(fields)) bytes.writeUInt32LE(value, Number(offset));
  return bytes;
}

// Whether the other engines can play sound depends on the codecs of the machine.
test('media plays on while its surroundings change @chromium', async ({ site, tab }) => {
  const player = (label) => `<figure class="${label}"><video src="/sound" muted loop></video>${label}</figure>`;
  site.serve({ '/a': versions(`<p>1</p><p>2</p>${player('old')}`, `${player('new')}<p>1</p><p>2</p>`) });
  site.serve({ '/sound': { type: 'audio/wav', body: wave() } });
  await tab.open('/a');
  await tab.click('p');
  await tab.evaluate(() => document.querySelector('video').play());
  await tab.run(reload);
  expect((await tab.view()).text).toBe('new 1 2');
  expect(await tab.evaluate(() => document.querySelector('video').paused)).toBe(false);
  expect(site.hits('/sound')).toHaveLength(1);
});

test('details, dialogs, frames and scroll stay, and neither load nor page-load fires', async ({ site, tab }) => {
  const parts = (n) => [
    `<details><summary>Total ${n}</summary>${n}</details><dialog>Dialog ${n}</dialog><iframe src="/frame"></iframe>`,
    `<div id="pane" style="height:50px;overflow:auto">${n}${spacer(500)}</div>`,
  ];
  site.serve({ '/a': versions(parts(1).join('') + spacer(), parts(2).reverse().join('') + spacer()), '/frame': '<p>' });
  await tab.open('/a#none');
  await tab.scroll(120, { within: '#pane' });
  await tab.run(() => {
    window.seen = [];
    for (const name of ['load', 'page-load']) spx.on(name, () => seen.push(name));
    document.querySelector('details').open = true;
    document.querySelector('dialog').showModal();
  });
  await tab.scroll(900);
  const length = await tab.evaluate(() => history.length);
  await tab.run(reload);
  expect(await tab.view('summary')).toMatchObject({ url: '/a#none', text: 'Total 2', scroll: 900 });
  const state = () => [
    document.querySelectorAll('details[open], :modal').length,
    document.querySelector('#pane').scrollTop,
    history.length,
    seen,
  ];
  expect(await tab.evaluate(state)).toEqual([2, 120, length, []]);
  expect(site.hits('/frame')).toHaveLength(1);
});

test('what scripts did stays, and what the server changed, changes', async ({ site, tab, engineName }) => {
  const card = (n) => `<div id="card" class="card v${n}" title="${n}" lang="en"><time>raw</time><b>${n}</b><hr></div>`;
  const mark = () => void (document.querySelector('#card').dataset.early = 'yes');
  // WebKit does not give the first page's source, so only later changes can be told from it. See docs/limits.md.
  const early = engineName === 'webkit' ? '' : `<script>(${mark})()</script>`;
  site.serve({ '/a': [1, 2, 3].map((n) => layout({ main: card(n), after: early })) });
  await tab.open('/a');
  if (!early) await tab.evaluate(mark);
  await tab.evaluate(() => {
    const element = document.querySelector('#card');
    element.classList.add('mine');
    element.title = element.lang = 'fr';
    element.querySelector('time').textContent = 'today';
    element.querySelector('b').textContent = 'guess';
    element.querySelector('hr').remove();
    element.append(document.createElement('aside'));
  });
  for (const n of [2, 3]) {
    await tab.run(reload);
    const found = await tab.evaluate(() => {
      const { classList, title, lang, dataset, innerHTML } = document.querySelector('#card');
      return [[...classList].sort().join(' '), title, lang, dataset.early, innerHTML];
    });
    expect(found).toEqual([`card mine v${n}`, `${n}`, 'fr', 'yes', `<time>today</time><b>${n}</b><aside></aside>`]);
  }
});

test('the base is the page last rendered, also after a visit and after Back', async ({ site, tab }) => {
  const main = (label, n) => `<a id="go" href="/b">Go</a> <b>${label}</b> <i>${n}</i>`;
  site.boot({ fragments: ['main'], hover: false });
  site.serve({ '/a': versions(main('A', 1), main('A', 2)), '/b': versions(main('B', 2), main('B', 1)) });
  await tab.open('/a');
  for (const [move, text] of [
    [() => tab.click('#go'), 'Go B! 1'],
    [() => tab.back(), 'Go A! 2'],
  ]) {
    await move();
    await tab.evaluate(() => document.querySelector('b').append('!'));
    await tab.run(reload);
    expect((await tab.view()).text).toBe(text);
  }
});

test('untouched fields follow the server, and edited ones stay', async ({ site, tab }) => {
  const fields = (prefix, n) => `<input id="${prefix}-text" value="${n}"><textarea id="${prefix}-area">${n}</textarea>
    <input id="${prefix}-box" type="checkbox" ${n === 2 ? 'checked' : ''}>
    <select id="${prefix}-list">${[1, 2, 3].map((i) => `<option ${i === n ? 'selected' : ''}>${i}`).join('')}</select>
    ${[1, 2, 3].map((i) => `<input type="radio" name="${prefix}" value="${i}" ${i === n ? 'checked' : ''}>`).join('')}`;
  site.serve({ '/a': versions(...[1, 2].map((n) => fields('left', n) + fields('mine', n))) });
  await tab.open('/a');
  await tab.type('#mine-text', 'a');
  await tab.type('#mine-area', 'b');
  await tab.select('#mine-list', '3');
  await tab.click('[name=mine][value="3"]');
  await tab.run(reload);
  expect(await tab.fields()).toMatchObject({
    ...{ 'left-text': '2', 'left-area': '2', 'left-box': true, 'left-list': '2', 'left=2': true },
    ...{ 'mine-text': '1a', 'mine-area': '1b', 'mine-list': '3', 'mine=3': true },
  });
});

test("a submitted form shows the server's version, except for what was typed since", async ({ site, tab }) => {
  const form = (n) =>
    `<p>${n} sent</p><form method="post" spx-hydrate="#main"><input id="text" name="text"><input id="later" name="later"><button>Send</button></form><input id="outside">`;
  const hold = gate();
  site.serve({ '/a': layout({ main: form(0) }), 'POST /a': { gate: hold, body: layout({ main: form(1) }) } });
  await tab.open('/a');
  await tab.type('#outside', 'kept');
  await tab.type('#text', 'sent');
  await tab.press('Enter', { wait: false });
  await hold.reached;
  await tab.type('#later', 'since', { wait: false });
  hold.open();
  await tab.settle();
  expect(await tab.text('p')).toBe('1 sent');
  expect(await tab.fields()).toEqual({ text: '', later: 'since', outside: 'kept' });
  expect(await tab.focused()).toBe('later');
});

test('a dialog that the server closes is closed by its method', async ({ site, tab }) => {
  site.serve({
    '/a': versions('<dialog open>Hi</dialog><button>Free</button>', '<dialog>Hi</dialog><button>Free</button>'),
  });
  await tab.open('/a');
  await tab.run(() => {
    const dialog = document.querySelector('dialog');
    dialog.close();
    dialog.showModal();
  });
  await tab.run(reload);
  expect(await tab.evaluate(() => document.querySelectorAll('[open], :modal').length)).toBe(0);
  await tab.click('button');
});

test('hydrate leaves address, title and the rest alone, also after a redirect; reload follows the title', async ({
  site,
  tab,
}) => {
  const page = (n) =>
    layout({ title: `T${n}`, main: `<p id="cart"><b>${n}</b> <i class="keep">${n}</i></p><p>${n}</p>` });
  site.serve({ '/a': [page(1), page(3)], '/add': redirect('/cart'), '/cart': page(2) });
  await tab.open('/a');
  await tab.run(() => spx.hydrate('/add', ['#cart', '!.keep']));
  expect(await tab.view()).toMatchObject({ url: '/a', title: 'T1', text: '2 1 1' });
  await tab.run(reload);
  expect(await tab.view()).toMatchObject({ url: '/a', title: 'T3', text: '3 3 3' });
  expect(tab).toHaveStayed();
});

test('spx-morph and scripts in a refresh: only what changed is replaced or run', async ({ site, tab }) => {
  const main = (n) =>
    ['attrs', 'text', 'children', 'false', 'preserve']
      .map((mode) => `<p id="${mode}" spx-morph="${mode}" title="${n}"><b>${n}</b></p>`)
      .join('') + `<script>(window.seen ??= []).push('same')</script><script>seen.push(${n})</script>`;
  site.serve({ '/a': versions(main(1), main(2)) });
  await tab.open('/a');
  await tab.evaluate(() => document.querySelectorAll('p').forEach((p) => (p.isOld = true)));
  await tab.run(reload);
  expect(
    await tab.evaluate(() => [...document.querySelectorAll('p')].map((p) => `${p.title} ${p.innerHTML} ${!!p.isOld}`)),
  ).toEqual(['2 <b>1</b> true', '1 2 true', '1 <b>2</b> true', '2 <b>2</b> false', '1 <b>1</b> true']);
  expect(await tab.evaluate(() => seen)).toEqual(['same', 1, 2]);
});

test('a reload of a page that is not stored keeps typed text and what scripts added later', async ({ site, tab }) => {
  const page = (n) => ({
    headers: { 'cache-control': 'no-store' },
    body: layout({ main: `<p>${n}</p><input id="note">` }),
  });
  site.boot({}).serve({ '/a': [page(1), page(2)] });
  await tab.open('/a');
  await tab.type('#note', 'mine');
  await tab.evaluate(() => document.body.insertAdjacentHTML('beforeend', '<aside>Chat</aside>'));
  await tab.run(reload);
  expect((await tab.view('body')).text).toBe('2 Chat');
  expect(await tab.fields()).toEqual({ note: 'mine' });
  expect(await tab.evaluate(() => document.querySelectorAll('[aria-busy]').length)).toBe(0);
  expect(site.log).toEqual(['GET /a', 'GET /a']);
});

test('typed text stays in its row where every row changes, a new one comes first, and none has an id', async ({
  site,
  tab,
}) => {
  const prices = (price, ...names) =>
    `<table>${names.map((name) => `<tr><td>${name}</td><td>${price}</td><td><input name="amount[]"></td></tr>`).join('')}</table>`;
  site.serve({ '/a': versions(prices(1, 'Tea', 'Rice'), prices(2, 'Salt', 'Tea', 'Rice')) });
  await tab.open('/a');
  await tab.type('input', '5');
  await tab.run(reload);
  const amounts = () =>
    [...document.querySelectorAll('input')].map(
      (input) => `${input.closest('tr').cells[0].textContent} ${input.value}`,
    );
  expect(await tab.evaluate(amounts)).toEqual(['Salt ', 'Tea 5', 'Rice ']);
});

test('a field keeps its text and focus where the server wraps it, as for an error message', async ({ site, tab }) => {
  const field = '<input name="mail">';
  site.serve({
    '/a': versions(
      `<form>${field}</form>`,
      `<form><div class="error">${field}Taken</div></form>`,
      `<form>${field}</form>`,
    ),
  });
  await tab.open('/a');
  await tab.type('input', 'me');
  for (const text of ['Taken', '']) {
    await tab.run(reload);
    expect([(await tab.view()).text, await tab.evaluate(caret)]).toEqual([text, ['mail', 'me', 2, 2]]);
  }
});

test('a hydrate or an append that brings autofocus leaves focus and scroll alone', async ({ site, tab }) => {
  const page = (field) => layout({ main: `${spacer()}<p id="list">${field}</p>` });
  site.serve({ '/a': page(''), '/b': page('<input autofocus>') });
  for (const update of [() => spx.hydrate('/b', ['#main']), () => spx.visit('/b', { append: ['#list'] })]) {
    await tab.open('/a');
    await tab.run(update);
    await tab.settle();
    expect([await tab.attribute('input', 'autofocus'), await tab.focused(), (await tab.view()).scroll]).toEqual([
      '',
      'body',
      0,
    ]);
  }
});

test('a form between table rows keeps its typed text, and takes a new field', async ({ site, tab }) => {
  const form = (...names) =>
    `<table><form>${names.map((name) => `<tr><td><input id="${name}" name="${name}"></td></tr>`).join('')}</form></table>`;
  site.serve({ '/': versions(form('first'), form('first', 'second')) });
  await tab.open('/');
  await tab.type('#first', 'typed');
  await tab.run(reload);
  const forms = await tab.evaluate(() => [...document.forms].map((each) => [...new FormData(each)].join(' ')));
  expect(forms).toEqual(['first,typed second,']);
});

test('a new <details> opens in place of the one of its group that the server closes', async ({ site, tab }) => {
  const details = (id, open = '') => `<details id="${id}" name="group" ${open}></details>`;
  site.serve({ '/': versions(details('old', 'open'), details('new', 'open') + details('old')) });
  await tab.open('/');
  await tab.run(reload);
  expect(await tab.evaluate(() => [...document.querySelectorAll('[open]')].map(({ id }) => id))).toEqual(['new']);
});

test('an update that removes the focused element gives the focus to autofocus', async ({ site, tab }) => {
  site.serve({
    '/': versions('<button id="remove" spx-hydrate>Remove</button>', '<a id="undo" href="/" autofocus>Undo</a>'),
  });
  await tab.open('/');
  await tab.focus('#remove');
  await tab.press('Enter');
  expect(await tab.focused()).toBe('undo');
});
