import { expect, gate, layout, spacer, test, twin } from '../../support/index.js';

const menu = '<a id="first" href="/a">A</a> <a id="second" href="/b">B</a>';
const page = (main, title = 'Page') => layout({ title, menu, main });
const start = (href = '/b') => page(`<input id="before"><a id="go" href="${href}">go</a><input id="after">`, 'A');
const announced = (tab) => tab.text('[aria-live]');

/** Follows a link inside the fragment. Returns what has focus, and what the next Tab gives it to. */
async function focusAfter({ site, tab }, href, main) {
  site.serve({ '/a': start(href), '/b': page(main) });
  await tab.open('/a');
  await tab.focus('#go');
  await tab.press('Enter');
  await tab.settle();
  const [focused, { scroll }] = [await tab.focused(), await tab.view()];
  await tab.press('Tab');
  const leftovers = await tab.evaluate(() => document.querySelectorAll('[tabindex]').length);
  return { focused, next: await tab.focused(), isScrolled: scroll > 0, leftovers };
}

test('each visit and Back announce the title, in a live region that was there before', async ({ site, tab }) => {
  site.boot({}).serve({ '/a': start(), '/b': page('<a id="go" href="/c">go</a>', '&lt;b&gt;B'), '/c': page('', '') });
  await tab.open('/a');
  expect(await announced(tab)).toBe('');
  await tab.evaluate(() => void (window.region = document.querySelector('[aria-live]')));
  await tab.click('#go');
  expect(await announced(tab)).toBe('<b>B');
  await tab.click('#go');
  expect(await announced(tab), 'a page with no title').toBe('/c');
  await tab.go(-2);
  expect(await announced(tab)).toBe('A');
  const region = await tab.evaluate(() => [
    window.region.isConnected,
    window.region.checkVisibility(),
    window.region.offsetWidth,
  ]);
  expect(region).toEqual([true, true, 1]);
});

test('the announcement is in the accessibility tree @chromium', async ({ site, tab, page: browserPage, context }) => {
  site.serve({ '/a': start(), '/b': page('', 'Second page') });
  await tab.open('/a');
  await tab.click('#go');
  const { nodes } = await (await context.newCDPSession(browserPage)).send('Accessibility.getFullAXTree');
  const region = nodes.find(({ properties }) => properties?.some(({ name }) => name === 'live'));
  expect(nodes.filter(({ nodeId }) => region.childIds.includes(nodeId)).map(({ name }) => name.value)).toEqual([
    'Second page',
  ]);
});

test(
  'focus starts over at the top of the page',
  twin((stage) => focusAfter(stage, '/b', '<input id="before"><input id="after">'), {
    expected: { focused: 'body', next: 'first', leftovers: 0 },
  }),
);

test(
  'focus goes to the first autofocus that can take it, and scrolls there',
  twin(
    (stage) => {
      const main = `<input autofocus disabled><input autofocus hidden><dialog><input autofocus></dialog>${spacer()}
        <input id="wanted" autofocus><input id="later" autofocus>`;
      return focusAfter(stage, '/b', main);
    },
    { expected: { focused: 'wanted', next: 'later', isScrolled: true } },
  ),
);

test(
  'focus goes to the hash target, ahead of autofocus, or Tab goes on from there',
  twin(
    async (stage) => {
      const main = `<input id="auto" autofocus>${spacer()}<h2 id="part">Part</h2><input id="field"><input id="last">`;
      const seen = [];
      for (const hash of ['#part', '#field', '#missing']) seen.push(await focusAfter(stage, `/b${hash}`, main));
      return seen;
    },
    { expected: [{ focused: 'body', next: 'field' }, { focused: 'field', next: 'last' }, { focused: 'auto' }] },
  ),
);

test(
  "focus that a page's script sets is left there",
  twin(
    (stage) =>
      focusAfter(stage, '/b', `<input id="x"><input id="y"><script>document.querySelector('#x').focus()</script>`),
    {
      expected: { focused: 'x', next: 'y' },
    },
  ),
);

test('focus stays in an element that stayed, and an update announces nothing', async ({ site, tab }) => {
  const search = '<form action="/b"><input id="q" name="q"></form>';
  site.serve({ '*': ({ path }) => layout({ title: path, menu: menu + search, main: path }) });
  await tab.open('/a');
  await tab.run(async () => void (await window.spx.reload()));
  expect(await announced(tab)).toBe('');
  await tab.focus('#second');
  await tab.press('Enter');
  expect(await tab.focused()).toBe('second');
  await tab.type('#q', 'tea');
  await tab.press('Enter');
  expect([(await tab.view()).url, await tab.focused()]).toEqual(['/b?q=tea', 'q']);
});

test('fragments are busy while they load, however the visit ends', async ({ site, tab }) => {
  const busy = () => tab.evaluate(() => [...document.querySelectorAll('[aria-busy=true]')].map(({ id }) => id));
  const page = layout({ menu, after: '<aside id="side" aria-busy="false"></aside>' });
  site.boot({ fragments: ['main', 'side'], hover: false }).serve({ '/a': page });
  for (const reply of [{ status: 204 }, { body: page }]) {
    const hold = gate();
    site.serve({ '/b': { ...reply, gate: hold } });
    await tab.open('/a');
    await tab.click('#second', { wait: false });
    await hold.reached;
    expect.soft(await busy()).toEqual(['main', 'side']);
    hold.open();
    await tab.settle();
    expect([await busy(), await tab.attribute('#side', 'aria-busy')]).toEqual([[], 'false']);
  }
});

test.describe('with prefers-reduced-motion', () => {
  test.use({ contextOptions: { reducedMotion: 'reduce' } });

  test('the scroll jumps and the progress bar does not move @chromium', async ({ site, tab }) => {
    const hold = gate();
    site.boot({ fragments: ['main'], smoothScroll: true, progress: { threshold: 0 } });
    site.serve({ '/a': page(spacer()), '/b': { gate: hold, body: page(spacer()) } });
    await tab.open('/a');
    await tab.scroll(2000);
    await tab.evaluate(() => {
      const { scrollTo } = window;
      window.behaviors = [];
      // The test browser never animates a scroll, so it is the request that tells.
      window.scrollTo = (options) => (window.behaviors.push(options.behavior), scrollTo(options));
    });
    await tab.click('#second', { wait: false });
    await tab.until(() => document.querySelector('[spx-progress-bar]'));
    const moving = () => document.getAnimations().filter(({ playState }) => playState === 'running').length;
    expect(await tab.evaluate(moving)).toBe(0);
    hold.open();
    await tab.settle();
    expect((await tab.view()).scroll).toBe(0);
    expect(await tab.evaluate(() => window.behaviors)).not.toContain('smooth');
  });
});

test.describe('Back gives the focus to the link that the keyboard followed', () => {
  const links = '<a id="go" href="/b">go</a><a id="next" href="/c">next</a>';

  async function leaveAndReturn(tab, address, onNextPage) {
    await tab.open(address);
    await tab.press('Tab');
    await tab.focus('#go');
    await tab.press('Enter');
    await onNextPage?.();
    await tab.back();
    expect((await tab.view()).url).toBe(address);
    const focused = await tab.focused();
    await tab.press('Tab');
    return [focused, await tab.focused()];
  }

  for (const [what, main] of Object.entries({
    'a heading': `<h2 id="part">Part</h2><input>${links}`,
    'an element that takes the focus': `<h2 id="part" tabindex="-1">Part</h2><input>${links}`,
    'a field': `${links}<input id="part">`,
    'an element around the link': `<section id="part"><input>${links}</section>`,
    nothing: `<input autofocus>${links}`,
  })) {
    test(`where the hash names ${what}`, async ({ site, tab }) => {
      site.serve({ '/a': page(main), '/b': page('B') });
      expect(await leaveAndReturn(tab, '/a#part')).toEqual(['go', 'next']);
      expect(await tab.evaluate(() => document.querySelector(':target')?.id ?? null)).toBe(
        main.includes('"part"') ? 'part' : null,
      );
      expect(tab).toHaveStayed();
    });
  }

  test('where the next page has that link too, and the focus is on it', async ({ site, tab }) => {
    site.serve({ '/a': page(links), '/b': page(links) });
    expect(await leaveAndReturn(tab, '/a', () => tab.focus('#go'))).toEqual(['go', 'next']);
  });
});
