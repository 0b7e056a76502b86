import { once } from 'node:events';
import { pipeline, Readable } from 'node:stream';
import AxeBuilder from '@axe-core/playwright';
import sharp from 'sharp';
import { createShop } from '../../../examples/shop/app.js';
import { browserFiles, bundle, expect, gate, layout, test as base } from '../../support/index.js';

const spxServer = await import(`data:text/javascript,${encodeURIComponent(await bundle('server'))}`);
const address = { email: 'a@example.com', name: '<b>Name</b>', street: '1 Road', postcode: '1234', city: 'Town' };

/** The shop runs behind `site`, which stands in for dist/ and lets the tab see each request. */
const test = base.extend({
  /** While it has a `reply`, that is added to each of the shop's. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from the pattern.
  trouble: ({}, use) => use({}),
  shop: [
    async ({ site, trouble }, use) => {
      const server = createShop(spxServer).listen(0, '127.0.0.1');
      await once(server, 'listening');
      const origin = `http://127.0.0.1:${server.address().port}`;
      site.boot(false).serve({
        '/': layout({ title: 'Manual' }),
        ...(await browserFiles('/dist/')),
        '*': (request, response) =>
          (request.path.startsWith('/shop/stock/') ? relay(site, request, response, origin) : forward(request, origin))
            .then((reply) => reply && { ...reply, ...trouble.reply })
            .catch((error) => {
              // Pictures may still be on their way when a test ends.
              if (server.listening) throw error;
              return { drop: true };
            }),
      });
      await use(origin);
      server.close();
      server.closeAllConnections();
    },
    { auto: true },
  ],
});

async function forward({ method, url, headers, bytes }, origin) {
  const passed = Object.entries(headers).filter(([name]) => /^(cookie|content-type|range)$/.test(name));
  const body = bytes.length ? bytes : undefined;
  const reply = await fetch(origin + url, { method, headers: passed, body, redirect: 'manual' });
  const kept = [...reply.headers].filter(([name]) => !/^(connection|keep-alive)$/.test(name));
  return { status: reply.status, headers: Object.fromEntries(kept), body: Buffer.from(await reply.arrayBuffer()) };
}

/** Passes an event stream on as it comes. The tab does not wait for it to end. */
async function relay(site, request, response, origin) {
  site.open.delete(request);
  const passed = Object.entries(request.headers).filter(([name]) => name === 'last-event-id');
  const { status, headers, body } = await fetch(origin + request.url, { headers: passed });
  response.writeHead(status, { 'content-type': headers.get('content-type') });
  pipeline(Readable.fromWeb(body), response, () => {});
}

const names = (tab) => tab.evaluate(() => [...document.querySelectorAll('#products .name')].map((n) => n.textContent));
const query = async (tab) => Object.fromEntries(new URLSearchParams(await tab.evaluate(() => location.search)));

async function fill(tab, values) {
  for (const [id, text] of Object.entries(values)) await tab.type(`#${id}`, text);
}

async function scrollFor(tab, count) {
  await tab.scroll(100_000);
  await tab.until((wanted) => document.querySelectorAll('.card').length === wanted, count);
  await tab.settle();
}

async function fillCart(tab, ...ids) {
  for (const id of ids) {
    await tab.open(`/shop/products/${id}`);
    await tab.click('#add');
  }
  await tab.click('#cart-link');
}

async function signIn(tab) {
  await tab.click('#account-link');
  await fill(tab, { email: address.email, password: 'stoneware' });
  await tab.press('Enter');
}

function smallTargets() {
  const isSmall = ({ width, height }) => width > 0 && Math.min(width, height) < 43.9;
  const targets = [...document.querySelectorAll('a, button, input, select')];
  return targets.filter((each) => isSmall(each.getBoundingClientRect())).map((each) => each.outerHTML.slice(0, 80));
}

function expectSmooth(tab) {
  expect(tab).toHaveStayed();
  expect(tab.warnings).toEqual([]);
}

test('search follows typing, and keeps the focus and the address', async ({ tab }) => {
  await tab.open('/shop/');
  const entries = await tab.evaluate(() => history.length);
  await tab.type('#search', 'blue mu');
  await expect.poll(() => names(tab)).toEqual(['Cobalt mug']);
  expect(await tab.text('#count')).toBe('1 piece');
  expect(await query(tab)).toMatchObject({ q: 'blue mu' });
  expect(await tab.focused()).toBe('search');
  expect(await tab.evaluate(() => history.length)).toBe(entries);

  await tab.type('#search', '"><i>');
  await expect.poll(() => tab.text('.empty h2')).toBe('Nothing matches “blue mu"><i>”');
  await tab.click('#clear');
  expect(await names(tab)).toHaveLength(12);
  expect(await tab.evaluate(() => document.querySelector('#search').value)).toBe('');
  expectSmooth(tab);
});

test('filters combine, and Back returns to them', async ({ tab }) => {
  const vases = ['Ember bottle', 'Ember amphora', 'Ember moon jar'];
  await tab.open('/shop/');
  await tab.click('[value=vases]');
  await tab.click('[value=ember]');
  await tab.select('#sort', 'low');
  await expect.poll(() => names(tab)).toEqual(vases);
  await tab.click('.card a');
  await tab.back();
  expect(await names(tab)).toEqual(vases);
  expect(await tab.evaluate(() => Object.fromEntries(new FormData(document.querySelector('.filters'))))).toEqual({
    q: '',
    category: 'vases',
    glaze: 'ember',
    sort: 'low',
  });
  expectSmooth(tab);
});

test('the list grows to its end, and Back restores it', async ({ tab }) => {
  await tab.open('/shop/');
  for (const count of [24, 36, 48]) await scrollFor(tab, count);
  const all = await names(tab);
  expect(new Set(all).size).toBe(48);
  expect(await tab.text('#more')).toBeNull();

  const link = await tab.locate('.card:nth-child(30) a');
  const before = await tab.view();
  await tab.click(link);
  expect(await tab.text('h1')).toBe(all[29]);
  await tab.back();
  expect(await tab.view()).toEqual(before);
  expectSmooth(tab);
});

test('a filter starts a grown list afresh, and it grows again', async ({ tab }) => {
  test.slow();
  await tab.open('/shop/');
  for (const sort of ['low', 'high', 'low']) {
    await scrollFor(tab, 24);
    await tab.scroll(0);
    await tab.select('#sort', sort);
    await expect.poll(() => query(tab)).toMatchObject({ sort });
    expect(await names(tab)).toHaveLength(12);
  }
  await scrollFor(tab, 24);
  expect(new Set(await names(tab)).size).toBe(24);
  expectSmooth(tab);
});

test('the picture of a card moves to the product page @chromium', async ({ tab }) => {
  await tab.open('/shop/');
  await tab.evaluate(() => {
    window.animated = [];
    document.documentElement.addEventListener('animationstart', (event) => window.animated.push(event.pseudoElement));
  });
  await tab.click('#card-ember-teapot a');
  // A group is animated only where both pages have its name.
  await tab.until(() => window.animated.includes('::view-transition-group(ember-teapot)'));
  expect(await tab.view()).toMatchObject({ url: '/shop/products/ember-teapot', title: 'Ember teapot · Kiln' });
  expectSmooth(tab);
});

test('the cart and its badge update in place', async ({ tab }) => {
  const totals = async () => [await tab.text('#badge'), await tab.text('#total')];
  await tab.open('/shop/products/chalk-mug');
  await tab.click('#add');
  await tab.click('#add');
  expect(await tab.text('#in-cart')).toBe('2 in your cart');
  await tab.click('#glaze-soot');
  await tab.click('#add');
  await tab.click('#cart-link');
  expect(await totals()).toEqual(['3', '€77']);

  await tab.click('#more-soot-mug');
  expect(await totals()).toEqual(['4', '€102']);
  await tab.focus('#fewer-chalk-mug');
  await tab.press('Enter');
  expect(await totals()).toEqual(['3', '€80']);
  expect(await tab.focused()).toBe('fewer-chalk-mug');
  await tab.click('#line-soot-mug .remove');
  expect(await totals()).toEqual(['1', '€30']);

  await tab.back();
  expect([await tab.text('h1'), await tab.text('#in-cart'), await tab.text('#badge')]).toEqual(['Soot mug', '', '1']);
  expectSmooth(tab);
});

test('checkout points out mistakes, then places the order', async ({ tab }) => {
  const { email, name, ...rest } = address;
  await tab.open('/shop/products/chalk-mug');
  for (const target of ['#add', '#cart-link', '#checkout']) await tab.click(target);
  await fill(tab, { email, name });
  await tab.click('#send');
  expect(await tab.text('#street-error')).toBe('Enter a street and number.');
  expect(await tab.text('#email-error')).toBeNull();
  expect(await tab.focused()).toBe('street');

  await fill(tab, rest);
  await tab.click('#send');
  expect(await tab.view()).toMatchObject({ url: '/shop/orders/1001', text: expect.stringContaining(name) });
  expect(await tab.text('#badge')).toBe('0');
  expectSmooth(tab);
});

test('signing in keeps the cart, and signing out leaves nothing for Back', async ({ tab }) => {
  await tab.open('/shop/products/chalk-mug');
  for (const target of ['#add', '#account-link']) await tab.click(target);
  await fill(tab, { email: address.email, password: 'wrong' });
  await tab.press('Enter');
  expect(await tab.text('#password-error')).toBe('That is not the password.');
  await fill(tab, { password: 'stoneware' });
  await tab.press('Enter');
  expect([await tab.text('#account-link'), await tab.text('#badge')]).toEqual(['Account', '1']);

  await tab.click('#sign-out');
  expect(tab.dialogs).toHaveLength(1);
  expect(await tab.text('#signed-out')).toBe('You are signed out.');
  expect([await tab.text('#account-link'), await tab.text('#badge')]).toEqual(['Sign in', '0']);
  await tab.back();
  expect(await tab.view()).toMatchObject({ url: '/shop/sign-in', text: expect.not.stringContaining(address.email) });
  expectSmooth(tab);
});

test('the radio plays on across pages @chromium', async ({ tab }) => {
  const played = () => tab.evaluate(() => document.querySelector('audio').currentTime);
  await tab.open('/shop/');
  await tab.click('#play');
  await expect.poll(() => tab.text('#time')).not.toBe('0:00');
  for (const target of ['.card a', '#add', '#cart-link']) await tab.click(target);
  await tab.back();
  const time = await played();
  expect(time).toBeGreaterThan(1);
  await expect.poll(played).toBeGreaterThan(time);
  expect(await tab.attribute('#play', 'aria-pressed')).toBe('true');
  await tab.click('#play');
  await expect.poll(() => tab.attribute('#play', 'aria-pressed')).toBe('false');
  // The server's markup says 0:00, and knows nothing of the radio.
  const pausedAt = await tab.text('#time');
  await tab.click('#add');
  await tab.run(() => window.spx.hydrate(location.href, ['body']));
  expect(await tab.text('#time')).toBe(pausedAt);
  expect(pausedAt).toMatch(/^0:(?!00)\d\d$/);
  expectSmooth(tab);
});

test('a checkout with a mistake is brought up to date by Back, after a new quantity and a sign-in', async ({ tab }) => {
  test.slow();
  const { city, ...rest } = address;
  await fillCart(tab, 'chalk-mug');
  await tab.click('#checkout');
  await fill(tab, rest);
  for (const target of ['#send', '#cart-link', '#more-chalk-mug']) await tab.click(target);
  await tab.back();
  expect([await tab.text('#send'), await tab.fields()]).toMatchObject(['Place order · €52', rest]);

  await tab.click('#send');
  await signIn(tab);
  await tab.back();
  await fill(tab, { city });
  await tab.click('#send');
  expect([await tab.text('h1'), await tab.text('#total')]).toEqual(['Thank you', '€52']);
  expect((await tab.view()).text).toContain(address.street);
});

test('no order is placed for a cart that has changed unseen', async ({ tab }) => {
  await fillCart(tab, 'chalk-mug');
  await tab.click('#checkout');
  await fill(tab, address);
  await tab.run(async () => {
    const body = new URLSearchParams({ _csrf: document.forms[0]._csrf.value, product: 'chalk-mug' });
    await fetch('/shop/cart/add', { method: 'POST', body });
  });
  await tab.click('#send');
  expect([await tab.focused(), await tab.text('#send'), await tab.fields()]).toMatchObject([
    'changed',
    'Place order · €52',
    address,
  ]);
  await tab.click('#send');
  expect([await tab.text('h1'), await tab.text('#total')]).toEqual(['Thank you', '€52']);
});

test('Back across a full load shows neither an old cart nor the account of who has left', async ({ tab }) => {
  test.slow();
  await fillCart(tab, 'chalk-mug', 'soot-mug');
  await signIn(tab);
  await tab.click('#cart-link');
  await tab.open('/shop/cart?again');
  await tab.click('#remove-soot-mug');
  await tab.back();
  await tab.until(
    () => document.querySelector('#badge').textContent === '1' && !document.querySelector('#line-soot-mug'),
  );
  await tab.open('/shop/account');
  await tab.click('#sign-out');
  await tab.go(-3);
  await tab.until(() => document.title === 'Sign in · Kiln');
});

test('every press counts on a slow connection', async ({ tab, trouble }) => {
  const pressInHaste = async (...targets) => {
    trouble.reply = { gate: gate() };
    for (const target of targets) await tab.click(target, { wait: false });
    trouble.reply.gate.open();
    await tab.settle();
  };
  await fillCart(tab, 'chalk-mug');
  await pressInHaste(...Array(4).fill('#more-chalk-mug'));
  expect(await tab.text('.quantity')).toBe('5');
  await pressInHaste('#more-chalk-mug', '.remove');
  expect(await tab.text('#badge')).toBe('0');
  await tab.click('.undo');
  expect(await tab.text('.quantity')).toBe('6');
});

test('three presses of "Add to cart" add three, however fast', async ({ tab, trouble }) => {
  await tab.open('/shop/products/chalk-mug');
  await tab.click('#add', { count: 3 });
  expect(await tab.text('#in-cart')).toBe('3 in your cart');
  trouble.reply = { gate: gate() };
  for (let i = 0; i < 3; i++) await tab.press('Enter', { wait: false });
  trouble.reply.gate.open();
  await tab.settle();
  expect([await tab.text('#in-cart'), await tab.text('#badge')]).toEqual(['6 in your cart', '6']);
});

test('after a lost reply a second press shows the receipt, and the same cart can be ordered anew', async ({
  tab,
  trouble,
}) => {
  test.slow();
  await fillCart(tab, 'chalk-mug');
  await tab.click('#checkout');
  await fill(tab, address);
  trouble.reply = { drop: true };
  await tab.click('#send');
  expect(tab.dialogs).toEqual([expect.stringContaining('may not have been sent')]);
  trouble.reply = undefined;
  await tab.click('#send');
  expect([(await tab.view()).url, await tab.text('#total')]).toEqual(['/shop/orders/1001', '€30']);

  await tab.open('/shop/products/chalk-mug');
  expect(await tab.text('#stock-chalk-mug')).toBe('19 in stock');
  for (const target of ['#add', '#cart-link', '#checkout']) await tab.click(target);
  expect(await tab.fields()).toMatchObject({ email: '', name: '', city: '' });
  await fill(tab, address);
  await tab.click('#send');
  expect((await tab.view()).url).toBe('/shop/orders/1002');
});

test('the checkout keeps its draft through a change to the cart and a sign-in, until signing out', async ({ tab }) => {
  test.slow();
  const draft = { name: address.name, street: '1 Ro' };
  await fillCart(tab, 'chalk-mug');
  await tab.click('#checkout');
  await fill(tab, draft);
  for (const target of ['#cart-link', '#more-chalk-mug', '#checkout']) await tab.click(target);
  expect(await tab.fields()).toMatchObject({ ...draft, email: '' });
  await signIn(tab);
  for (const target of ['#cart-link', '#checkout']) await tab.click(target);
  expect(await tab.fields()).toMatchObject({ ...draft, email: address.email });
  expectSmooth(tab);

  for (const target of ['#account-link', '#sign-out']) await tab.click(target);
  await fillCart(tab, 'chalk-mug');
  await tab.click('#checkout');
  expect(await tab.fields()).toMatchObject({ email: '', name: '', street: '' });
});

test('the draft has what is typed in a field that was never left', async ({ tab, site }) => {
  await fillCart(tab, 'chalk-mug');
  await tab.click('#checkout');
  await tab.type('#name', 'Na');
  await expect.poll(() => site.hits('POST /shop/checkout/draft').at(-1)?.body).toContain('name=Na&');
  await tab.settle();
  await tab.open('/shop/checkout?again');
  expect(await tab.fields()).toMatchObject({ name: 'Na' });
});

test('two clicks on Remove take out one product, and that can be undone', async ({ tab }) => {
  const lines = () => tab.evaluate(() => [...document.querySelectorAll('.line:not(.removed)')].map(({ id }) => id));
  await fillCart(tab, 'chalk-mug', 'soot-mug');
  const point = await tab.locate('.remove');
  await tab.click(point);
  expect(await tab.focused()).toBe('remove-chalk-mug');
  await tab.click(point);
  expect(await lines()).toEqual(['line-soot-mug']);
  await tab.click('.undo');
  expect(await lines()).toEqual(['line-chalk-mug', 'line-soot-mug']);
  await tab.click('.remove', { count: 2 });
  await tab.reload();
  expect([await lines(), await tab.text('.undo')]).toEqual([['line-soot-mug'], null]);
});

test('a plural finds its products, after a try that failed', async ({ tab, trouble }) => {
  await tab.open('/shop/');
  trouble.reply = { drop: true };
  await tab.type('#search', 'Mugs');
  await tab.until(() => document.querySelector('[spx-notice]'));
  trouble.reply = undefined;
  await tab.click('[spx-notice] button');
  await expect.poll(() => tab.text('#count')).toBe('6 pieces');
});

test('tabbing through the header leaves the list where it is, and Back returns to a card', async ({ tab }) => {
  await tab.open('/shop/');
  await tab.scroll(400);
  for (let i = 0; i < 6; i++) await tab.press('Tab');
  expect([await tab.focused(), (await tab.view()).scroll]).toEqual(['cart-link', 400]);
  await tab.focus('#card-ember-teapot a');
  await tab.press('Enter');
  await tab.back();
  await tab.until(() => document.activeElement.matches('#card-ember-teapot a'));
});

test('the radio plays after a load that failed @chromium', async ({ tab, trouble }) => {
  await tab.open('/shop/');
  // With the tune's own headers, the browser could cache the failure.
  trouble.reply = { status: 503, headers: { 'cache-control': 'no-store' }, body: 'Down' };
  await tab.click('#play');
  await expect.poll(() => tab.text('#time')).toBe('Retry');
  expect(await tab.attribute('#play', 'aria-pressed')).toBe('false');
  trouble.reply = undefined;
  await tab.click('#play');
  await tab.until(() => document.querySelector('audio').currentTime > 0);
  expect(await tab.attribute('#play', 'aria-pressed')).toBe('true');
});

test('an order in one browser changes the stock in another @chromium', async ({ tab, site, context }) => {
  const otherBrowser = await context.browser().newContext();
  try {
    const watcher = await otherBrowser.newPage();
    await watcher.goto(site.url('/shop/products/soot-mug'));
    await expect(watcher.locator('#stock-soot-mug')).toHaveText('20 in stock');
    await expect.poll(() => site.hits('/shop/stock/soot-mug')).toHaveLength(1);
    await watcher.focus('#add');
    await fillCart(tab, 'soot-mug');
    await tab.click('#checkout');
    await fill(tab, address);
    const pagesBefore = site.hits('/shop/products/soot-mug').length;
    await tab.press('Enter');
    await expect(watcher.locator('#stock-soot-mug')).toHaveText('19 in stock');
    await expect(watcher.locator('#add')).toBeFocused();
    expect(site.hits('/shop/products/soot-mug')).toHaveLength(pagesBefore);
  } finally {
    await otherBrowser.close();
  }
});

test('the manual is left to the browser', async ({ tab, site }) => {
  await tab.open('/shop/cart');
  await tab.click('#manual-link');
  expect(await tab.view()).toMatchObject({ url: '/', title: 'Manual' });
  expect(site.hits('/').map(({ headers }) => headers['sec-fetch-mode'])).toEqual(['navigate']);
});

test.describe('with JavaScript off', () => {
  test.use({ contextOptions: { javaScriptEnabled: false } });

  test('a visitor can search, sign in and order @chromium', async ({ page, site }) => {
    test.slow();
    const press = (name) => page.getByRole('button', { name }).click();
    await page.goto(site.url('/shop/'));
    await expect(page.locator('audio[controls]')).toBeVisible();
    await expect(page.locator('#play')).toBeHidden();
    await page.click('#more');
    await expect(page).toHaveURL(/page=2/);
    await page.fill('#search', 'mug');
    await page.check('[value=chalk]');
    await press('Apply');
    await expect(page.locator('.card .name')).toHaveText(['Chalk mug']);
    await page.click('.card a');
    await press('Add to cart');

    await page.click('#account-link');
    await page.fill('#email', address.email);
    await page.fill('#password', 'stoneware');
    await press('Sign in');
    await page.click('#cart-link');
    await press('One more');
    await expect(page.locator('#badge')).toHaveText('2');
    await page.click('#checkout');
    await press('Place order');
    await expect(page.locator('.error')).toHaveCount(4);
    for (const [id, text] of Object.entries(address)) await page.fill(`#${id}`, text);
    await press('Place order');
    await expect(page.locator('h1')).toHaveText('Thank you');
    await expect(page.locator('#total')).toHaveText('€52');

    await page.click('#account-link');
    await page.click('#add-address');
    for (const id of ['name', 'street', 'postcode', 'city']) await page.fill(`#new-${id}`, address[id]);
    await page.click('#modal button');
    await page.click('#address-1 a');
    await page.fill('#address-1-city', 'City');
    await press('Save');
    await expect(page.locator('#address-1 span')).toHaveText('1 Road, 1234 City');
  });
});

/** Fills in the open modal, and sends it. */
async function addAddress(tab) {
  await fill(tab, { 'new-name': 'Name', 'new-street': '1 Road', 'new-postcode': '1234', 'new-city': 'Town' });
  await tab.press('Enter');
}

test.describe('frames', () => {
  test('the questions load in view, page by themselves, and are there on Back', async ({ site, tab }) => {
    await tab.open('/shop/products/chalk-mug');
    expect(site.hits('/shop/questions')).toEqual([]);
    await tab.scroll(100_000);
    await tab.click('#more-questions');
    const first = await tab.text('#questions dt');
    expect([first, (await tab.view()).url]).toEqual([expect.stringContaining('scratch'), '/shop/products/chalk-mug']);
    await tab.click('#cart-link');
    await tab.back();
    expect(await tab.text('#questions dt')).toBe(first);
    expect(tab).toHaveStayed();
  });

  test('an address is added in a modal, edited in its row, and removed', async ({ tab }) => {
    const isModal = () => tab.evaluate(() => document.querySelector('#modal').matches(':modal'));
    await tab.open('/shop/cart');
    await signIn(tab);
    await tab.click('#add-address');
    await tab.click('#modal a');
    expect(await isModal()).toBe(false);
    await tab.click('#add-address');
    expect(await tab.focused()).toBe('new-name');
    await tab.press('Enter');
    expect([await isModal(), await tab.text('#new-name-error')]).toEqual([true, 'Enter the name for the parcel.']);
    await addAddress(tab);
    expect([await isModal(), await tab.text('#address-1 span')]).toEqual([false, '1 Road, 1234 Town']);

    await tab.click('#address-1 a');
    await tab.type('#address-1-postcode', '!');
    await tab.click('#address-1 button');
    expect(await tab.focused()).toBe('address-1-postcode');
    await tab.click('#address-1 a');
    expect(tab.dialogs).toEqual(['Drop your changes to this address?']);
    await tab.click('#address-1 a');
    await tab.type('#address-1-city', 'ship');
    await tab.press('Enter');
    expect([await tab.text('#address-1 span'), (await tab.view()).url]).toEqual([
      '1 Road, 1234 Township',
      '/shop/account',
    ]);

    await tab.click('#address-1 a');
    await tab.click('#address-1 [formaction]');
    expect([await tab.text('#address-1'), tab.dialogs.length]).toEqual([null, 1]);
    expect(tab).toHaveStayed();
  });

  test('a picture is uploaded with progress, and another file is refused', async ({ tab }) => {
    const choose = async (isPicture) => {
      const canvas = document.createElement('canvas');
      const content = isPicture ? await new Promise((resolve) => canvas.toBlob(resolve)) : 'text';
      const transfer = new DataTransfer();
      transfer.items.add(new File([content], 'me.png', { type: 'image/png' }));
      document.querySelector('#picture').files = transfer.files;
      document.addEventListener('spx:upload', () => (window.share = document.querySelector('progress').value));
    };
    await tab.open('/shop/cart');
    await signIn(tab);
    await tab.evaluate(choose, false);
    await tab.click('#upload');
    expect(await tab.text('#picture-error')).toContain('PNG or JPEG');
    await tab.evaluate(choose, true);
    await tab.click('#upload');
    await tab.until(() => document.querySelector('.portrait').naturalWidth === 192);
    expect([await tab.evaluate(() => window.share), await tab.text('#picture-error')]).toEqual([1, null]);
    expect(tab).toHaveStayed();
  });
});

test.describe('the account', () => {
  const rows = (tab) => tab.evaluate(() => [...document.querySelectorAll('.addresses tr')].map(({ id }) => id));

  /** Adds addresses unseen, as another device would. */
  function addElsewhere(tab, count) {
    const post = async (fields, times) => {
      const body = new URLSearchParams({ ...fields, _csrf: document.querySelector('[name=_csrf]').value });
      for (let i = 0; i < times; i++) await fetch('/shop/addresses/new', { method: 'POST', body, redirect: 'manual' });
    };
    return tab.run(post, address, count);
  }

  test.beforeEach(async ({ tab }) => {
    await tab.open('/shop/cart');
    await signIn(tab);
  });

  test('states the limit of a picture, and says beside the field what is wrong with one @chromium', async ({
    tab,
    page,
  }) => {
    const noise = { width: 200, height: 200, channels: 3, background: 'red', noise: { type: 'gaussian' } };
    const png = await sharp({ create: noise }).png().toBuffer();
    const jpeg = await sharp(png).jpeg().toBuffer();
    const padded = (length) => Buffer.concat([png], length);
    const upload = async (buffer) => {
      await page.setInputFiles('#picture', { name: 'me.png', mimeType: 'image/png', buffer });
      await tab.click('#upload');
      return tab.text('#picture-error');
    };
    expect(await tab.text('[for=picture]')).toContain('at most 500 kB');
    for (const [file, problem] of [
      [padded(500_001), 'too large'],
      [png.subarray(0, png.length / 2), 'damaged'],
      [padded(11_000_000), 'too large'],
      [jpeg.subarray(0, jpeg.length / 2), 'damaged'],
      [Buffer.alloc(0), 'not a PNG or JPEG'],
      [Buffer.from(png).fill(0, 5000, 6000), 'damaged'],
    ]) {
      expect([await upload(file), await tab.focused()]).toEqual([expect.stringContaining(problem), 'picture']);
    }
    expect(await tab.text('.portrait')).toBeNull();
    for (const file of [padded(500_000), jpeg]) expect(await upload(file)).toBeNull();
    expect(await tab.focused()).toBe('upload');
    expect(tab).toHaveStayed();
  });

  test('says that the address book is full in place of its link, and undoes Remove', async ({ tab }) => {
    await addElsewhere(tab, 9);
    await tab.click('#add-address');
    await addAddress(tab);
    const all = await rows(tab);
    expect(all).toHaveLength(10);
    expect([await tab.text('#book-full'), await tab.text('#add-address')]).toEqual([
      expect.stringContaining('is full'),
      null,
    ]);

    for (const target of ['#edit-address-3', '#address-3 [formaction]']) await tab.click(target);
    expect(await rows(tab)).toEqual(all.toSpliced(2, 1));
    expect([await tab.text('#book-full'), await tab.focused()]).toEqual([null, 'undo-address']);
    await tab.press('Enter');
    expect([await rows(tab), await tab.text('#undo-address'), await tab.focused()]).toEqual([
      all,
      null,
      'edit-address-3',
    ]);
    expectSmooth(tab);
  });

  test('opens no dialog for a book that has filled up unseen', async ({ tab }) => {
    await addElsewhere(tab, 10);
    await tab.click('#add-address');
    expect([await tab.focused(), await tab.attribute('#modal', 'open')]).toEqual(['book-full', null]);
  });

  test('keeps what was typed if the book fills up under the dialog', async ({ tab }) => {
    await tab.click('#add-address');
    await addElsewhere(tab, 10);
    await addAddress(tab);
    expect(await tab.text('#modal [role=alert]')).toContain('was not added');
    expect(await tab.evaluate(() => document.querySelector('#new-street').value)).toBe('1 Road');
  });
});

test.describe('the focus never falls to the body', () => {
  /** Presses Enter on each control, and expects the focus on what is named beside it. */
  async function expectFocus(tab, steps) {
    for (const [control, focused] of steps) {
      await tab.focus(control, { wait: false });
      await tab.press('Enter');
      expect.soft(await tab.focused(), control).toBe(focused);
    }
  }

  test('in the list', async ({ tab, trouble }) => {
    await tab.open('/shop/?q=nothing');
    await expectFocus(tab, [['#clear', 'h1']]);
    for (const count of [12, 24, 36]) {
      await tab.focus('#more');
      await tab.until((index) => document.activeElement === document.querySelectorAll('.card')[index], count);
    }
    trouble.reply = { drop: true };
    await tab.type('#search', 'x');
    await tab.until(() => document.querySelector('[spx-notice]'));
    trouble.reply = undefined;
    await expectFocus(tab, [['[spx-notice] button', 'search']]);
  });

  test('from a product to its order', async ({ tab }) => {
    test.slow();
    await fillCart(tab, 'soot-mug');
    await tab.open('/shop/products/ember-mug');
    await tab.scroll(100_000);
    await tab.until(() => document.querySelector('#more-questions'));
    await expectFocus(tab, [
      ['#more-questions', 'more-questions'],
      ['#glaze-chalk', 'glaze-chalk'],
      ['#add', 'add'],
      ['#in-cart a', 'h1'],
      ['#remove-soot-mug', 'remove-soot-mug'],
      ['#fewer-chalk-mug', 'remove-chalk-mug'],
      ['#remove-chalk-mug', 'remove-chalk-mug'],
      ['#checkout', 'h1'],
      ['#send', 'email'],
    ]);
    await fill(tab, address);
    await expectFocus(tab, [['#send', 'h1']]);
  });

  test('in the account', async ({ tab }) => {
    test.slow();
    await tab.open('/shop/cart');
    await signIn(tab);
    expect(await tab.focused()).toBe('h1');
    await expectFocus(tab, [
      ['#add-address', 'new-name'],
      ['#modal a', 'add-address'],
      ['#add-address', 'new-name'],
    ]);
    await tab.press('Escape');
    expect(await tab.focused()).toBe('add-address');
    await tab.press('Enter');
    await addAddress(tab);
    expect(await tab.focused()).toBe('edit-address-1');
    await expectFocus(tab, [
      ['#edit-address-1', 'address-1-name'],
      ['#address-1 a', 'address-1'],
      ['#edit-address-1', 'address-1-name'],
      ['#address-1 button', 'edit-address-1'],
      ['#sign-out', 'h1'],
    ]);
  });
});

for (const width of [1280, 320]) {
  test.describe(`at ${width} pixels`, () => {
    test.use({ contextOptions: { viewport: { width, height: 800 }, reducedMotion: 'reduce' } });

    test('each page passes axe, fits the window and has targets of 44 pixels @chromium', async ({ tab, page }) => {
      test.slow();
      const check = async (title) => {
        await expect(page).toHaveTitle(`${title} · Kiln`);
        const { violations } = await new AxeBuilder({ page }).setLegacyMode().analyze();
        const problems = violations.flatMap(({ id, nodes }) => nodes.map(({ target }) => `${id}: ${target}`));
        expect.soft(problems, title).toEqual([]);
        expect.soft(await tab.evaluate(smallTargets), title).toEqual([]);
        expect.soft(await tab.evaluate(() => document.documentElement.scrollWidth), title).toBeLessThanOrEqual(width);
      };
      const follow = async (target, title) => {
        await tab.click(target);
        await check(title);
      };
      await tab.open('/shop/nowhere');
      await check('Nothing on this shelf');
      await follow('#cart-link', 'Your cart');
      await tab.open('/shop/?q=nothing');
      await check('Stoneware');
      await follow('#clear', 'Stoneware');
      await tab.click('.card a');
      await follow('#add', 'Cobalt moon jar');
      await follow('#cart-link', 'Your cart');
      await follow('.remove', 'Your cart');
      await follow('.undo', 'Your cart');
      await follow('#checkout', 'Checkout');
      await follow('#send', 'Error: Checkout');
      await fill(tab, address);
      await follow('#send', 'Order 1001');
      await follow('#account-link', 'Sign in');
      await fill(tab, { email: address.email, password: 'stoneware' });
      await follow('#send', 'Your account');
      await follow('#add-address', 'Your account');
      await addAddress(tab);
      await check('Your account');
      await follow('#address-1 a', 'Your account');
      await follow('#address-1 [formaction]', 'Your account');
    });
  });
}

// These need no browser, so one engine is enough.
test.describe('the server', () => {
  /** A visitor with a session of their own. */
  async function arrive(origin) {
    const first = await fetch(`${origin}/shop/sign-in`);
    const headers = { cookie: first.headers.get('set-cookie').split(';')[0] };
    const [, token] = /name="_csrf" value="(.+?)"/.exec(await first.text());
    const send = (path, init) => fetch(`${origin}/shop${path}`, { headers, redirect: 'manual', ...init });
    return {
      token,
      get: async (path) => (await send(path)).status,
      post: async (path, fields) =>
        (await send(path, { method: 'POST', body: new URLSearchParams({ _csrf: token, ...fields }) })).status,
      count: async () => Number(/id="badge".*>(\d+)</.exec(await (await send('/cart')).text())[1]),
    };
  }

  test('keeps visitors apart, and wants their own token @chromium', async ({ shop }) => {
    const [one, two] = [await arrive(shop), await arrive(shop)];
    expect(await one.post('/cart/add', { product: 'chalk-mug' })).toBe(303);
    expect(await two.post('/cart/add', { product: 'chalk-mug', _csrf: one.token })).toBe(403);
    expect([await one.count(), await two.count()]).toEqual([1, 0]);
    expect(await one.post('/checkout', { ...address, shown: '1001: 2 chalk-mug,5200' })).toBe(409);
    expect(await one.post('/checkout', { ...address, shown: '1001: 1 chalk-mug,3000' })).toBe(303);
    expect([await one.get('/orders/1001'), await two.get('/orders/1001')]).toEqual([200, 404]);
  });

  test('finds what a shopper means @chromium', async ({ shop }) => {
    const search = async (q) => {
      const html = await (await fetch(`${shop}/shop/?${new URLSearchParams({ q })}`)).text();
      const shapes = [...html.matchAll(/id="card-\w+-(.+?)"/g)].map(([, shape]) => shape);
      return { total: Number(/id="count".*>(\d+) /.exec(html)[1]), shapes: [...new Set(shapes)] };
    };
    for (const q of ['pots', 'Stoneware', 'ceramics']) expect((await search(q)).total, q).toBe(48);
    for (const q of ['cup', 'Cups', 'tea cup', 'stoneware mugs'])
      expect(await search(q), q).toEqual({ total: 6, shapes: ['mug'] });
    expect(await search('plant pots')).toEqual({ total: 6, shapes: ['planter'] });
    expect(await search('teapots')).toEqual({ total: 6, shapes: ['teapot'] });
    expect(await search('pitcher, blue')).toEqual({ total: 1, shapes: ['jug'] });
  });

  test('places an order once, and leaves a newer cart alone @chromium', async ({ shop }) => {
    const visitor = await arrive(shop);
    const order = () => visitor.post('/checkout', { ...address, shown: '1001: 1 chalk-mug,3000' });
    await visitor.post('/cart/add', { product: 'chalk-mug' });
    expect(await Promise.all([order(), order()])).toEqual([303, 303]);
    await visitor.post('/cart/add', { product: 'chalk-mug' });
    expect([await order(), await visitor.count(), await visitor.get('/orders/1002')]).toEqual([303, 1, 404]);
  });

  test('lets no cache keep a private page @chromium', async ({ shop }) => {
    for (const path of ['cart', 'checkout', 'orders/1001', 'account', 'sign-in']) {
      const { headers } = await fetch(`${shop}/shop/${path}`, { redirect: 'manual' });
      expect(headers.get('cache-control'), path).toBe('no-store');
    }
  });

  test('answers bad input without losing the cart @chromium', async ({ shop }) => {
    const visitor = await arrive(shop);
    expect(await visitor.post('/cart/change', { product: 'chalk-mug', quantity: '500' })).toBe(303);
    expect(await visitor.post('/cart/change', { product: 'chalk-mug', quantity: 'two' })).toBe(400);
    expect(await visitor.post('/cart/add', { product: 'teacup' })).toBe(404);
    expect(await visitor.post('/checkout', { name: 'x'.repeat(20_000) })).toBe(413);
    const paths = ['/?q=a&q=b&sort=up', '/?page=0', '/?page=5', '/products/%E0', '/media/none.svg', '/media/%E0.svg'];
    expect(await Promise.all(paths.map(visitor.get))).toEqual([200, 404, 404, 400, 404, 400]);
    expect(await visitor.count()).toBe(9);
  });

  test('forgets the visitor who has been away longest @chromium', async ({ shop }) => {
    const [away, active] = [await arrive(shop), await arrive(shop)];
    for (const visitor of [away, active]) await visitor.post('/cart/add', { product: 'chalk-mug' });
    for (let i = 0; i < 999; i++) await fetch(`${shop}/shop/account`, { method: 'HEAD', redirect: 'manual' });
    expect([await active.count(), await away.count()]).toEqual([1, 0]);
  });
});
