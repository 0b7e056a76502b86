// spx.patch: HTML that no visit brought.
import { expect, layout, test } from '../../../support/index.js';

const patch = (tab, html) => tab.evaluate(async (html) => (await window.spx.patch(html)).map(({ id }) => id), html);
const htmlOf = (tab, selector) => tab.evaluate((selector) => document.querySelector(selector).innerHTML, selector);

async function open(site, tab, main, more) {
  site.serve({ '/a': layout({ title: 'A', main }), '/b': layout({ title: 'B', main: 'Bee' }), ...more });
  await tab.open('/a');
}

test('it changes the page around someone who is typing, with no request', async ({ site, tab }) => {
  await open(site, tab, '<p id="line"><b>10</b><input id="note"></p>');
  await tab.type('#note', 'Mine');
  await tab.evaluate(() => document.querySelector('#note').setSelectionRange(1, 2));
  expect(await patch(tab, '<p id="line" class="up"><i>New</i><b>12</b><input id="note"></p>')).toEqual(['line']);
  expect(await tab.text('b')).toBe('12');
  const field = () => ['id', 'value', 'selectionStart', 'selectionEnd'].map((key) => document.activeElement[key]);
  expect(await tab.evaluate(field)).toEqual(['note', 'Mine', 1, 2]);
  expect(site.log).toEqual(['GET /a']);
});

test('it takes rows, cells, options, shapes and wrapped elements', async ({ site, tab }) => {
  const main = (n) =>
    `<b id="b">${n}</b><table><tbody><tr id="r"><td>${n}</td></tr><tr><td id="c">${n}</td></tr></tbody></table>` +
    `<select><option id="o">${n}</option></select><i id="i">${n}</i>` +
    `<svg viewBox="0 0 9 9"><circle id="s" r="${n}"></circle><circle id="t" r="${n}"></circle></svg>`;
  await open(site, tab, main(1));
  await patch(tab, '<b id=b>2</b><tr id=r><td>2</tr><td id=c>2</td><option id=o>2</option><div><i id=i>2</i></div>');
  await patch(tab, '<circle id="s" r="2"/><circle id="t" r="2"/>');
  expect(await htmlOf(tab, '#main')).toBe(main(2));
  expect(await tab.evaluate(() => document.querySelector('#t').r.baseVal.value)).toBe(2);
  expect(tab.warnings).toEqual([]);
});

test('an element moves between two patched lists with what was typed into it', async ({ site, tab }) => {
  const card = '<li id="card"><input id="note"></li>';
  await open(site, tab, `<ul id="todo">${card}</ul><ul id="done"></ul>`);
  await tab.type('#note', 'Mine');
  await patch(tab, `<ul id="todo"></ul><ul id="done">${card}</ul>`);
  expect(await tab.evaluate(() => document.querySelector('#done input').value)).toBe('Mine');
  await patch(tab, '<ul id="todo"><li id="x">1</li></ul><ul id="todo"><li id="x">2</li></ul>');
  expect(await tab.text('#todo')).toBe('2');
});

test('bad input gives one warning or an error, and the rest is applied', async ({ site, tab }) => {
  await open(site, tab, '<b id="count">0</b>');
  expect(await patch(tab, '<i id="x"></i><b id="count">1</b><i id="y"></i>')).toEqual(['count']);
  await patch(tab, '<p>No id</p>');
  await patch(tab, 'Text');
  expect(tab.warnings).toEqual(
    [/#x, #y, which the page/, /<p>, which has no id/, /no element/].map(expect.stringMatching),
  );
  expect(await tab.evaluate(() => window.spx.patch(7).catch(String))).toMatch(/TypeError.*must be string/);
});

test('new and changed scripts run once, and patch fires after them', async ({ site, tab }) => {
  await open(site, tab, '<div id="box"></div><table><tr id="row"></tr></table>');
  await tab.evaluate(() => {
    window.log = [];
    window.spx.on('patch', (page, elements) => window.log.push(`patch ${elements[0].id}`));
  });
  for (const n of [1, 1, 2]) await patch(tab, `<div id="box"><script>log.push(${n})</script></div>`);
  await patch(tab, '<tr id="row"><td><script>log.push(3)</script></td></tr>');
  const log = [1, 'patch box', 'patch box', 2, 'patch box', 3, 'patch row'];
  expect(await tab.evaluate(() => window.log)).toEqual(log);
});

test('under strict-dynamic only a script with the nonce of the page runs', async ({ site, tab }) => {
  const headers = { 'content-security-policy': "script-src 'nonce-right' 'strict-dynamic'" };
  await open(site, tab, '', { '/a': { headers, body: layout({ main: '<div id="box"></div>' }) } });
  const script = (nonce) => `<script ${nonce && `nonce="${nonce}"`}>(window.log ??= []).push('${nonce}')</script>`;
  await patch(tab, `<div id="box">${['', 'wrong', 'right'].map(script).join('')}</div>`);
  expect(await tab.evaluate(() => window.log)).toEqual(['right']);
});

test('components mount, take the new state and unmount', async ({ site, tab }) => {
  site.boot((spx) => {
    window.log = [];
    class Stock extends spx.Component({ state: { left: 0 } }) {
      onmount = () => window.log.push(`mount ${this.state.left}`);
      unmount = () => window.log.push('unmount');
    }
    spx({ fragments: ['main'], components: { Stock } });
  });
  await open(site, tab, '<div id="box"></div>');
  const stock = (left) => `<p id="stock" spx-component="stock" spx-stock:left="${left}"></p>`;
  await patch(tab, `<div id="box">${stock(3)}</div>`);
  await patch(tab, stock(2));
  expect(await tab.evaluate(() => window.spx.component('stock').state.left)).toBe(2);
  await patch(tab, '<div id="box"></div>');
  expect(await tab.evaluate(() => window.log)).toEqual(['mount 3', 'unmount']);
});

test("a later update takes the patch for the server's word, and may undo it", async ({ site, tab }) => {
  await open(site, tab, '<b id="count">0</b>');
  await patch(tab, '<b id="count" class="up">1</b>');
  await tab.run(() => window.spx.reload());
  expect(await htmlOf(tab, '#main')).toBe('<b id="count">0</b>');
});

test('Back finds the page as it was patched, and other copies are outdated', async ({ site, tab }) => {
  site.boot({ fragments: ['main'], maxAge: 600 });
  const main = '<b id="count">0</b><a id="go" href="/b">B</a>';
  await open(site, tab, '<a id="go" href="/c">C</a>', { '/c': layout({ title: 'C', main }) });
  await tab.click('#go');
  await tab.evaluate(() => window.spx.prefetch('/b').then(() => {}));
  await patch(tab, '<b id="count">1</b>');
  await tab.click('#go');
  expect(site.hits('/b')).toHaveLength(2);
  await tab.back();
  expect([(await tab.view()).title, await tab.text('#count')]).toEqual(['C', '1']);
  expect(tab).toHaveStayed();
});

test('a patch that comes before the start waits for it', async ({ site, tab }) => {
  site.boot((spx) => {
    spx({ fragments: ['main'] });
    for (const n of [1, 2]) spx.patch(`<b id="count">${n}</b>`);
  });
  await open(site, tab, '<b id="count">0</b>');
  await expect.poll(() => tab.text('#count')).toBe('2');
});

test("one option or radio button that becomes the default does not undo the visitor's choice", async ({
  site,
  tab,
}) => {
  const option = (more) => `<option id="c" ${more}>c</option>`;
  const radio = (more) => `<input id="y" type="radio" name="r" ${more}>`;
  const main = `<select><option>a<option value="b">b${option('')}</select><input id="x" type="radio" name="r">${radio('')}`;
  site.serve({ '/a': layout({ main }) });
  await tab.open('/a');
  await tab.select('select', 'b');
  await tab.click('#x');
  await tab.run((html) => window.spx.patch(html).then(Boolean), option('selected') + radio('checked'));
  const chosen = await tab.evaluate(() =>
    [...document.querySelectorAll(':checked')].map((each) => each.id || each.value),
  );
  expect(chosen).toEqual(['b', 'x']);
});

test('shapes may follow other elements', async ({ site, tab }) => {
  await open(site, tab, '<b id="b">1</b><svg><g id="g"></g></svg>');
  await patch(tab, '<b id="b">2</b><g id="g"><circle r="2"/><rect/></g>');
  const shapes = () => [...document.querySelectorAll('svg > g > *')].map((shape) => shape.constructor.name);
  expect([await tab.text('#b'), await tab.evaluate(shapes)]).toEqual(['2', ['SVGCircleElement', 'SVGRectElement']]);
});

test('a lone source reloads its player', async ({ site, tab }) => {
  await open(site, tab, '<audio preload="auto"><source id="s" src="/one.wav"></audio>');
  await patch(tab, '<source id="s" src="/two.wav">');
  await expect.poll(() => site.log).toContain('GET /two.wav');
});

test("a script's shorthand with a variable outlasts the server's change of style", async ({ site, tab }) => {
  await open(site, tab, '<p id="p" style="color: red; margin-top: 1px">P</p>');
  await tab.evaluate(() => (document.querySelector('#p').style.margin = 'var(--gap, 7px)'));
  await patch(tab, '<p id="p" style="color: blue; margin-top: 1px">P</p>');
  const styles = () => ['color', 'marginTop'].map((name) => getComputedStyle(document.querySelector('#p'))[name]);
  expect(await tab.evaluate(styles)).toEqual(['rgb(0, 0, 255)', '7px']);
});
