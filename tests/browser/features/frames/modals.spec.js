// One modal: `<dialog spx-frame>` and `<dialog spx-modal>`, with and without an address. No plugin is named.
import { expect, gate, layout, redirect, test } from '../../../support/index.js';
import { action, eventStream } from '../../../support/push.js';

const message = (body) => ({ type: 'text/vnd.turbo-stream.html', body });
const REFRESH = '<spx-stream action="refresh"></spx-stream>';
const form = (note = '', value = 'Tea') =>
  `${note}<form method="post" action="/save"><input id="name" name="name" value="${value}" autofocus><button>Save</button></form>
  <a id="next" href="/8">Next</a> <a id="cancel" href="/">Cancel</a> <a id="out" href="/away" spx-frame="false">Out</a>`;

const stateOf = (tab) =>
  tab.evaluate(() => [location.pathname, window.modal.matches(':modal'), document.querySelector('h1').textContent]);
const expectState = (tab, ...state) => expect.poll(() => stateOf(tab)).toEqual(state);

/** Serves a list at `/`, and a modal over another page at `/7` and `/8`. Returns what the server holds. */
function serve(site, attributes, { routes, isInside, more = '' } = {}) {
  const server = { saves: 0 };
  const modal = (content) => `<dialog id="modal" ${attributes}>${content}</dialog>`;
  const at = (title, content = '') => {
    const main = `<h1>${title}</h1><a id="open" href="/7" spx-target="#modal">7</a> <a id="deep" href="/7">7</a>
      <input id="note">${more}`;
    return layout(isInside ? { title, main: main + modal(content) } : { title, main, after: modal(content) });
  };
  site.serve({
    '/': () => at(`List ${server.saves}`),
    '/7': at('Seven', form()),
    '/8': at('Eight', form('', 'Milk')),
    '/away': at('Away'),
    'POST /save': ({ body }) => {
      if (body === 'name=Tea') return { status: 422, body: at('Refused', form('<b>No</b>')) };
      server.saves++;
      return routes?.saved ?? redirect('/', 303);
    },
  });
  return server;
}

for (const directive of ['spx-frame', 'spx-modal']) {
  test(`with ${directive}, errors stay in it, and a save closes it and updates the page`, async ({ site, tab }) => {
    serve(site, directive);
    await tab.open('/');
    await tab.type('#note', 'Mine');
    await tab.click('#open');
    expect(await tab.focused()).toBe('name');
    await tab.press('Enter');
    expect([await stateOf(tab), await tab.text('#modal b')]).toEqual([['/', true, 'List 0'], 'No']);
    await tab.type('#name', 's');
    await tab.press('Enter');
    await expectState(tab, '/', false, 'List 1');
    expect(await tab.fields()).toEqual({ note: 'Mine' });
    expect(tab).toHaveStayed();
  });
}

test("opened again, by a link, a message or a script, it shows the server's values", async ({ site, tab }) => {
  serve(site, 'spx-modal');
  await tab.open('/');
  await tab.click('#open');
  for (const reopen of [
    () => tab.click('#open'),
    () => tab.run((html) => window.spx.message(html), action('update', 'modal', form())),
    () => tab.run(() => window.modal.showModal()),
  ]) {
    await tab.type('#name', ' dropped');
    await tab.press('Escape');
    await tab.until(() => document.querySelector('#name').value === 'Tea');
    await reopen();
    expect([await stateOf(tab), (await tab.fields()).name]).toEqual([['/', true, 'List 0'], 'Tea']);
  }
});

test('a reply that is still on its way does not open a modal that has been closed', async ({ site, tab }) => {
  const hold = gate();
  serve(site, 'spx-modal');
  site.serve({ '/8': { gate: hold, body: '<dialog id="modal">Late</dialog>' } });
  await tab.open('/');
  await tab.click('#open');
  await tab.click('#next', { wait: false });
  await hold.reached;
  await tab.press('Escape');
  hold.open();
  await tab.settle();
  expect(await stateOf(tab)).toEqual(['/', false, 'List 0']);
});

for (const isInside of [false, true]) {
  test.describe(`with an address, ${isInside ? 'inside' : 'outside'} the fragments`, () => {
    const PUSH = 'spx-modal spx-history="push"';

    test('each way of closing restores the page beneath', async ({ site, tab }) => {
      serve(site, PUSH, { isInside });
      await tab.open('/');
      await tab.type('#note', 'Mine');
      for (const close of [
        () => tab.go(-2),
        () => tab.press('Escape'),
        () => tab.click('#cancel'),
        () => tab.run(() => window.modal.close()),
        () => tab.run((html) => window.spx.message(html), action('update', 'modal')),
      ]) {
        await tab.click('#open');
        await tab.click('#next');
        expect(await stateOf(tab)).toEqual(['/8', true, 'List 0']);
        await close();
        await expectState(tab, '/', false, 'List 0');
        await tab.settle();
        expect([await tab.fields(), (await tab.view()).title]).toEqual([{ note: 'Mine' }, 'List 0']);
      }
      await tab.forward();
      expect(await stateOf(tab)).toEqual(['/7', true, 'List 0']);
      expect(tab).toHaveStayed();
    });

    test('after a reload or a visit elsewhere, closing brings the whole page beneath', async ({ site, tab }) => {
      serve(site, PUSH, { isInside });
      await tab.open('/');
      for (const detour of [() => tab.reload(), () => tab.click('#out').then(() => tab.back())]) {
        await tab.click('#open');
        await detour();
        await expectState(tab, '/7', true, 'Seven');
        await tab.press('Escape');
        await expectState(tab, '/', false, 'List 0');
      }
    });

    test('a deep link opens it, and closing leads to spx-return', async ({ site, tab }) => {
      serve(site, `${PUSH} spx-return="/away"`, { isInside });
      for (const follow of [() => tab.open('/7'), () => tab.open('/').then(() => tab.click('#deep'))]) {
        await follow();
        await expectState(tab, '/7', true, 'Seven');
        await tab.press('Escape');
        await expectState(tab, '/away', false, 'Seven');
      }
    });

    for (const [how, saved] of Object.entries({ redirect: undefined, refresh: message(REFRESH) })) {
      test(`a save that is answered with a ${how} closes it, after an error`, async ({ site, tab }) => {
        serve(site, PUSH, { isInside, routes: { saved } });
        await tab.open('/');
        await tab.type('#note', 'Mine');
        await tab.click('#open');
        await tab.press('Enter');
        await tab.type('#name', 's');
        await tab.press('Enter');
        await expectState(tab, '/', false, 'List 1');
        await tab.settle();
        expect([await tab.fields(), site.hits('POST /save').length]).toEqual([{ note: 'Mine' }, 2]);
      });
    }

    test('a pushed refresh is for the page beneath, and leaves it open', async ({ site, tab }) => {
      const stream = eventStream(site);
      const server = serve(site, PUSH, { isInside, more: '<i spx-stream="/events"></i>' });
      site.serve({ '/events': stream.route });
      await tab.open('/');
      await stream.expectClients(1);
      await tab.click('#open');
      await tab.type('#name', 's');
      server.saves++;
      stream.send(REFRESH);
      await expectState(tab, '/7', true, 'List 1');
      await tab.settle();
      expect((await tab.fields()).name).toContain('s');
    });
  });
}

test('with spx-history="replace", closing puts the address back', async ({ site, tab }) => {
  serve(site, 'spx-frame spx-history="replace"');
  await tab.open('/');
  await tab.click('#open');
  expect(await stateOf(tab)).toEqual(['/7', true, 'List 0']);
  await tab.press('Escape');
  await expect.poll(() => tab.view()).toMatchObject({ url: '/', title: 'List 0' });
});
