/* global spx */
// Which links are requested before their click. Real presses and touches need Playwright's own page.
import { advanceClock, installClock } from '../../../support/clock.js';
import { serveUnedited } from '../../../support/dropin.js';
import { expect, layout, redirect, spacer, test } from '../../../support/index.js';

const PUBLIC = { 'cache-control': 'public, max-age=0' };
const PRIVATE = { 'cache-control': 'private, max-age=60' };
const link = (id, attributes = '', href = `/${id}`) => `<p><a id="${id}" href="${href}" ${attributes}>${id}</a></p>`;

/** Lets the page's timers up to the hover's threshold run, then marks the end of the requests that they began. */
async function outwait(tab) {
  await advanceClock(tab, 120);
  await tab.run(async () => {
    await Object.assign(new Image(), { src: `/_test/layout.css?${Math.random()}` })
      .decode()
      .catch(() => {});
  });
}

const it = test.extend({
  start: ({ site, tab }, use) =>
    use(async (headers, main, options = {}, routes = {}) => {
      site.serve({
        '/': { headers, body: layout({ main }) },
        '*': layout({ main: 'Next' }),
        ...routes,
      });
      site.boot({ fragments: ['main'], ...options });
      await tab.open('/');
      await installClock(tab);
    }),
  /** Does this to the link `#id`, and tells whether `/id` has been requested. */
  isFetchedBy: ({ site, tab, page }, use) =>
    use(async (act, id) => {
      await installClock(tab);
      if (act === 'press') {
        await page.hover(`#${id}`);
        await page.mouse.down();
      } else {
        await tab[act](`#${id}`);
      }
      await outwait(tab);
      await page.mouse.move(900, 600);
      if (act === 'press') await page.mouse.up();
      return site.hits(`/${id}`).length > 0;
    }),
});

test.describe('before the click @chromium', () => {
  it('a private frame makes a public page private, also after Back', async ({ start, tab, isFetchedBy }) => {
    const inbox = (more, content = '') => `<div id="inbox" spx-frame ${more}>${content}</div>`;
    await start(
      PUBLIC,
      link('away') + inbox('spx-src="/inbox"'),
      {},
      {
        '/inbox': { headers: PRIVATE, body: layout({ main: inbox('', link('first') + link('second')) }) },
      },
    );
    expect(await isFetchedBy('hover', 'first')).toBe(false);
    await tab.click('#away');
    await tab.back();
    expect(await isFetchedBy('hover', 'second')).toBe(false);
  });

  const all = ['hover', 'focus', 'press', 'hover?', 'press?'];
  for (const [name, headers, expected, options, attributes = ''] of [
    ['a public page', PUBLIC, ['hover', 'focus', 'press']],
    ['a private page', PRIVATE, []],
    ['a page that varies by cookie', { ...PUBLIC, vary: 'Cookie' }, []],
    ['a page whose headers are unknown', { 'cache-control': 'no-store' }, []],
    ['a page that is neither', {}, ['press']],
    ['hover: true', PRIVATE, all, { hover: true }],
    ['an object for hover', PRIVATE, all, { hover: { threshold: 50 } }],
    ['an object that does not vouch', {}, ['press'], { hover: { threshold: 50, vouch: false } }],
    ['spx-hover on a container', PRIVATE, all, {}, 'spx-hover'],
    ['spx-hover="false"', PUBLIC, [], {}, 'spx-hover="false"'],
  ]) {
    it(`${name}: ${expected.join(', ') || 'nothing'}`, async ({ start, isFetchedBy }) => {
      const links = all.map((act, i) => link(`l${i}`, '', act.endsWith('?') ? `/l${i}?a=1` : `/l${i}`));
      await start(headers, `<div ${attributes}>${links.join('')}</div>`, options);
      const fetched = [];
      for (const [i, act] of all.entries()) if (await isFetchedBy(act.replace('?', ''), `l${i}`)) fetched.push(act);
      expect(fetched).toEqual(expected);
    });
  }

  it('the rule follows the page that is shown', async ({ start, isFetchedBy, tab }) => {
    const inbox = { headers: PRIVATE, body: layout({ main: link('read') }) };
    await start(PUBLIC, link('about'), {}, { '/inbox': inbox });
    await tab.run(() => spx.visit('/inbox'));
    expect(await isFetchedBy('hover', 'read')).toBe(false);
    await tab.back();
    expect(await isFetchedBy('hover', 'about')).toBe(true);
  });

  it('an update can make the page private', async ({ start, isFetchedBy, site, tab }) => {
    await start(PUBLIC, 'Guest');
    site.serve({ '/': { headers: PRIVATE, body: layout({ main: link('read') }) } });
    await tab.run(() => spx.reload());
    expect(await isFetchedBy('hover', 'read')).toBe(false);
  });

  it('the drop-in keeps to the rule', async ({ isFetchedBy, site, tab }) => {
    serveUnedited(site, { main: link('plain') + link('query', '', '/query?a') }, {}, { headers: PUBLIC });
    await tab.open('/a');
    expect([await isFetchedBy('hover', 'query'), await isFetchedBy('hover', 'plain')]).toEqual([false, true]);
  });

  it('the compatible entry keeps to the rule', async ({ isFetchedBy, site, tab }) => {
    const main = link('plain', 'spx-threshold="0"') + link('marked', 'spx-threshold="0" spx-hover');
    site.serve({ '/': { headers: PRIVATE, body: layout({ main }) } });
    site.boot(`import compat from '/_spx/compat.js'; compat({ fragments: ['main'] });`);
    await tab.open('/');
    expect([await isFetchedBy('hover', 'plain'), await isFetchedBy('hover', 'marked')]).toEqual([false, true]);
  });

  it('a reload of a private page leaves the previous entry alone', async ({ start, site, tab }) => {
    await start(PRIVATE, '', {}, { '/b': { headers: PRIVATE, body: layout() } });
    await tab.run(() => spx.visit('/a').then(() => spx.visit('/b')));
    await tab.reload();
    await installClock(tab);
    await outwait(tab);
    expect(site.hits('/a')).toHaveLength(1);
  });

  it('the marks of other prefetchers hold, even under hover: true', async ({ start, isFetchedBy }) => {
    const main = `${link('a', 'class="x no-prefetch"')}${link('b', 'data-no-instant')}
      <div class="no-prerender">${link('c')}</div>${link('d')}`;
    await start(PUBLIC, main, { hover: true });
    const fetched = [];
    for (const id of 'abcd') if (await isFetchedBy('hover', id)) fetched.push(id);
    expect(fetched).toEqual(['d']);
  });

  it('logLevel 2 says once why a hover did not prefetch', async ({ start, isFetchedBy, page }) => {
    const said = [];
    page.on('console', (message) => said.push(message.text()));
    await start(PRIVATE, link('a') + link('b'), { logLevel: 2 });
    for (const id of 'ab') await isFetchedBy('hover', id);
    expect(said).toEqual([expect.stringMatching(/did not prefetch.*private.*hover: true/)]);
  });

  test.describe('a finger', () => {
    test.use({ contextOptions: { hasTouch: true } });
    for (const options of [{}, { hover: true }]) {
      it(`that starts a scroll fetches nothing, with ${JSON.stringify(options)}`, async ({
        start,
        site,
        tab,
        page,
      }) => {
        await start(PUBLIC, spacer(400) + link('a') + spacer(), options);
        const { x, y } = await page.locator('#a').boundingBox();
        const client = await page.context().newCDPSession(page);
        const touch = (type, ...touchPoints) => client.send('Input.dispatchTouchEvent', { type, touchPoints });
        await touch('touchStart', { x: x + 3, y: y + 5 });
        await outwait(tab);
        for (const by of [50, 100, 200]) await touch('touchMove', { x: x + 3, y: y - by });
        await touch('touchEnd');
        await tab.until(() => scrollY > 0);
        expect(site.hits('/a')).toEqual([]);
      });
    }
  });
});

test.describe('a press and its click send one request @chromium', () => {
  const body = layout({ main: 'Once' });
  const click = async ({ tab, page, site }, meanwhile) => {
    await page.hover('#once');
    await page.mouse.down();
    await expect.poll(() => site.hits('/once').length).toBe(1);
    await outwait(tab);
    await meanwhile?.();
    await page.mouse.up();
    await tab.settle();
    return [(await tab.view()).text, site.hits('/once').length];
  };
  // Only the press is to fetch, however slowly the test goes.
  const main = link('once', 'spx-threshold="60000"');

  for (const [name, reply, options] of [
    ['Vary: *', { headers: { vary: '*' }, body }],
    ['Vary: Purpose, with hover: true', { headers: { vary: 'Purpose' }, body }, { hover: true }],
    ['a new cookie', { headers: { vary: 'Cookie', 'set-cookie': 'seen=1' }, body }, { hover: true }],
    ['no-store', { headers: { 'cache-control': 'no-store' }, body }],
    ['a redirect', redirect('/target')],
    ['an error', { status: 410, body }],
  ]) {
    it(name, async ({ start, tab, page, site }) => {
      await start({}, main, options, { '/once': reply, '/target': { headers: { vary: '*' }, body } });
      expect(await click({ tab, page, site })).toEqual(['Once', 1]);
      expect(tab).toHaveStayed();
    });
  }

  it('no content', async ({ start, tab, page, site }) => {
    await start({}, main, {}, { '/once': { status: 204 } });
    expect(await click({ tab, page, site })).toEqual(['once', 1]);
    expect(site.hits('/once')[0].headers.purpose).toBeUndefined();
  });

  it('a poll between the two', async ({ start, tab, page, site }) => {
    await start({}, main, {}, { '/once': body });
    const poll = () => tab.run(() => fetch('/poll').then((response) => response.text())).then(() => outwait(tab));
    expect(await click({ tab, page, site }, poll)).toEqual(['Once', 1]);
  });

  it('unless the click sets a cookie that the page varies by', async ({ start, tab, page, site }) => {
    const once = ({ headers }) => ({ headers: { vary: 'Cookie' }, body: layout({ main: headers.cookie ?? 'None' }) });
    await start({}, link('once', `onclick="document.cookie = 'lang=de'"`), {}, { '/once': once });
    expect(await click({ tab, page, site })).toEqual(['lang=de', 2]);
  });
});
