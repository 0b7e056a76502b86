import { expect, gate, layout, redirect, test } from '../../../support/index.js';

const SIZE = 300_000;
const form = layout({
  main: `<form method="post" action="/send" enctype="multipart/form-data" spx-form>
    <input type="file" name="file"><progress spx-upload value="0" max="100"></progress><button>Send</button></form>`,
});

async function choose(tab) {
  await tab.open('/a');
  await tab.evaluate((size) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(['x'.repeat(size)], 'big.txt'));
    document.querySelector('input').files = transfer.files;
    document.addEventListener('spx:upload', ({ detail: { loaded, total } }) => (window.sent = { loaded, total }));
  }, SIZE);
}

test('an upload fills its bar, fires events, and follows the redirect', async ({ site, tab }) => {
  const hold = gate();
  site.serve({ '/a': form, '/send': { gate: hold, ...redirect('/done', 303) }, '/done': layout({ main: 'Done' }) });
  await choose(tab);
  await tab.click('button', { wait: false });
  await tab.until(() => document.querySelector('progress').value === 100);
  hold.open();
  await tab.settle();
  const [{ headers }, ...more] = site.hits('/send');
  const total = Number(headers['content-length']);
  expect(total).toBeGreaterThan(SIZE);
  expect([await tab.evaluate(() => window.sent), headers['x-spx-request'], more]).toEqual([
    { loaded: total, total },
    'true',
    [],
  ]);
  expect(await tab.view()).toMatchObject({ url: '/done', text: 'Done' });
  expect(tab).toHaveStayed();
});

test('a 204 or a lost connection keeps the file and empties the bar, and an error is shown', async ({ site, tab }) => {
  let reply;
  site.serve({ '/a': form, '/send': () => reply });
  await choose(tab);
  for (reply of [{ status: 204 }, { drop: true }]) {
    await tab.click('button');
    const state = () => [document.querySelector('input').files.length, document.querySelector('progress').value];
    expect(await tab.evaluate(state)).toEqual([1, 0]);
  }
  expect(tab.dialogs).toHaveLength(1);
  reply = { status: 413, body: layout({ main: 'Zu groß' }) };
  await tab.click('button');
  expect((await tab.view()).text).toBe('Zu groß');
});

test('a redirect to the same address counts as one, even with the timing buffer full', async ({ site, tab }) => {
  site.serve({ '/a': form, 'POST /send': redirect('/send', 303), 'GET /send': layout({ main: 'Files' }) });
  await choose(tab);
  await tab.evaluate(() => {
    performance.setResourceTimingBufferSize(0);
    window.spx.session().use('request', async (request, next) => {
      const reply = await next();
      if (request.method === 'POST') window.redirected = reply.redirected;
      return reply;
    });
  });
  await tab.click('button');
  expect(await tab.evaluate(() => window.redirected)).toBe(true);
});
