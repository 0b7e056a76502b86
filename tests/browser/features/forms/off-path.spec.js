// Visitors who do not wait, lose their connection or use the keyboard.
import { expect, gate, layout, spacer, test } from '../../../support/index.js';

const menu = '<a id="away" href="/away">Away</a>';
const page = (main) => layout({ menu, main });
const bodies = (site) => site.hits('POST /line').map(({ body }) => body);

test.describe('quick presses', () => {
  const line = (form = '', more = '') =>
    page(`<form method="post" action="/line" spx-hydrate ${form}><button id="more" name="do" value="more" ${more}>+</button>
      <button id="remove" name="do" value="remove">Remove</button></form>`);

  for (const [what, body, presses, sent] of [
    ['another button is no repeat', line(), 'more remove remove', 'more remove'],
    ['spx-repeat on a button makes each count', line('', 'spx-repeat'), 'more more more more', 'more more more more'],
    [
      'a button outranks its form',
      line('spx-repeat', 'spx-repeat="false"'),
      'more more remove remove',
      'more remove remove',
    ],
  ]) {
    test(what, async ({ site, tab }) => {
      const hold = gate();
      site.serve({ '/': body, '/line': { gate: hold, body } });
      await tab.open('/');
      for (const id of presses.split(' ')) await tab.click(`#${id}`, { wait: false });
      hold.open();
      await tab.settle();
      expect(bodies(site)).toEqual(sent.split(' ').map((name) => `do=${name}`));
    });
  }

  test('a button counts after the edit that it ends has submitted the form', async ({ site, tab }) => {
    const hold = gate();
    const body = line().replace('<button', '<input name="n" spx-hydrate="#main"><button');
    site.serve({ '/': body, '/line': { gate: hold, body } });
    await tab.open('/');
    await tab.type('input', '3');
    await tab.click('#remove', { wait: false });
    hold.open();
    await tab.settle();
    expect(bodies(site)).toEqual(['n=3', 'n=3&do=remove']);
  });

  test('after a script has drawn the buttons anew, the same is a repeat and another is not', async ({ site, tab }) => {
    const hold = gate();
    site.serve({ '/': line(), '/line': { gate: hold, body: line() } });
    await tab.open('/');
    await tab.click('#more', { wait: false });
    await tab.evaluate(() => void (document.forms[0].innerHTML += ''));
    for (const id of ['#more', '#remove']) await tab.click(id, { wait: false });
    hold.open();
    await tab.settle();
    expect(bodies(site)).toEqual(['do=more', 'do=remove']);
  });

  for (const [form, count] of [
    ['', 1],
    ['spx-repeat', 2],
  ]) {
    test(`a double click with the reply between its clicks sends ${count} @chromium`, async ({ site, tab }) => {
      site.serve({ '*': line(form) });
      await tab.open('/');
      await tab.click('#more');
      await tab.page.mouse.down({ clickCount: 2 });
      await tab.page.mouse.up({ clickCount: 2 });
      await tab.settle();
      expect(bodies(site)).toHaveLength(count);
      await tab.click('#more');
      expect(bodies(site)).toHaveLength(count + 1);
    });
  }
});

/** A list with a live search. While `trouble.reply` is set, that is part of the reply to a search or a further page. */
function serveList(site, { form = '', field = '', more = '' }) {
  const trouble = {};
  site.boot(async (spx) => {
    const { actions } = await import('/_spx/actions.js');
    spx({ fragments: ['main'], hover: false, plugins: [actions()] });
  });
  site.serve({
    '/away': page('Away'),
    '/'({ query }) {
      const word = query.get('q') ?? '';
      const body = page(`<form action="/" ${form}><input id="q" name="q" value="${word}" ${field}></form>
        <div id="results"><p>${query.get('page') ?? (word || 'all')}</p></div>${query.has('page') ? '' : more}`);
      return { body, ...(query.size ? trouble.reply : {}) };
    },
  });
  return trouble;
}

const search = async (tab) => [(await tab.fields()).q, await tab.text('#results'), (await tab.view()).url];

for (const [what, markup] of Object.entries({
  'a field that hydrates': { field: 'spx-hydrate="#results" spx-history="replace"' },
  'a form that submits itself': { form: 'spx-submit="input 20" spx-hydrate="#results" spx-history="replace"' },
  'a search that adds entries': { field: 'spx-hydrate="#results" spx-history="push"' },
})) {
  test(`Back to a search that was left before its results came finishes it: ${what}`, async ({ site, tab }) => {
    const trouble = serveList(site, markup);
    trouble.reply = { gate: gate() };
    await tab.open('/');
    await tab.type('#q', 'm', { wait: false });
    await trouble.reply.gate.reached;
    await tab.click('#away');
    trouble.reply.gate.open();
    await tab.back();
    await expect.poll(() => search(tab)).toEqual(['m', 'm', '/?q=m']);
    await tab.forward();
    expect((await tab.view()).url).toBe('/away');
  });
}

test('Back from the results of a search finds the field as it was before', async ({ site, tab }) => {
  serveList(site, { field: 'spx-hydrate="#results" spx-history="push"' });
  await tab.open('/');
  await tab.type('#q', 'm');
  await tab.click('#away');
  await tab.go(-2);
  expect(await search(tab)).toEqual(['', 'all', '/']);
});

test('a link that appends hands its focus to the first new item', async ({ site, tab }) => {
  serveList(site, { more: '<a id="more" href="/?page=2" spx-append="#results">More</a>' });
  await tab.open('/');
  await tab.focus('#more');
  await tab.press('Enter');
  expect(await tab.text(':focus')).toBe('2');
});

test.describe('an update that fails', () => {
  const field = 'spx-hydrate="#results" spx-history="replace"';

  test('is told of, and can be tried again', async ({ site, tab }) => {
    const trouble = serveList(site, { field });
    trouble.reply = { drop: true };
    await tab.open('/');
    await tab.type('#q', 'm');
    await tab.click('[spx-notice] button');
    expect(await tab.text('[spx-notice][role=alert]')).toContain('could not be loaded');
    trouble.reply = undefined;
    await tab.click('[spx-notice] button');
    expect([await search(tab), await tab.text('[spx-notice]')]).toEqual([['m', 'm', '/?q=m'], null]);
    expect(await tab.focused()).toBe('q');
  });

  test('is not tried again unasked where its address acts', async ({ site, tab }) => {
    site.serve({
      '/': layout({ main: '<a id="add" href="/cart/add?id=7" spx-hydrate="#main">Add</a>' }),
      '/cart/add': { drop: true },
    });
    await tab.open('/');
    await tab.click('#add');
    const { length } = site.hits('/cart/add');
    await tab.run(() => dispatchEvent(new Event('online')));
    expect(site.hits('/cart/add')).toHaveLength(length);
    expect(await tab.text('[spx-notice]')).not.toBeNull();
  });

  test('is tried again when the browser is back online @chromium', async ({ site, tab, context }) => {
    serveList(site, {
      more: `${spacer()}<a id="more" href="/?page=2" spx-intersect="append" spx-append="#results">More</a>`,
    });
    await tab.open('/');
    await context.setOffline(true);
    await tab.scroll(100_000);
    await tab.until(() => document.querySelector('[spx-notice]'));
    await context.setOffline(false);
    await expect.poll(() => tab.text('#results')).toBe('all2');
    expect(await tab.text('[spx-notice]')).toBeNull();
  });

  test('has no notice on the next page, or where the site handles the error', async ({ site, tab }) => {
    serveList(site, { field }).reply = { drop: true };
    await tab.open('/');
    await tab.type('#q', 'm');
    expect(await tab.text('[spx-notice]')).not.toBeNull();
    await tab.click('#away');
    expect(await tab.text('[spx-notice]')).toBeNull();
    await tab.open('/');
    await tab.evaluate(() => document.addEventListener('spx:error', (event) => event.preventDefault()));
    await tab.type('#q', 'm');
    expect(await tab.text('[spx-notice]')).toBeNull();
  });
});

test('Back gives the focus to the link that the keyboard followed, among its like', async ({ site, tab }) => {
  const links = '<a href="/away">One</a> <a href="/away">Two</a> <a id="next" href="/other">Three</a>';
  site.serve({ '/': page(`<input id="start">${links}`), '/away': page('<a href="/away">Away</a>') });
  await tab.open('/');
  await tab.focus('#start');
  for (const key of ['Tab', 'Tab', 'Enter']) await tab.press(key);
  await tab.back();
  expect(await tab.evaluate(() => document.activeElement.textContent)).toBe('Two');
  await tab.press('Tab');
  expect(await tab.focused()).toBe('next');
});
