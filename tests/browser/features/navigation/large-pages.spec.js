// A large page paints its first frame without what lies far below the fold. Nothing may be able to tell.
/* global spx, seen */
import { expect, layout, spacer, test, twin } from '../../../support/index.js';

const menu = '<a id="small" href="/a">A</a> <a id="large" href="/b">B</a> <a id="anchor" href="/b#row-500">Row</a>';
const rows = Array.from({ length: 700 }, (_, i) => `<p id="row-${i}"><b>Row</b> ${i}</p>`).join('');
const pages = (end = '') => ({
  '/a': layout({ title: 'A', menu, main: 'Small' }),
  '/b': layout({ title: 'B', menu, main: `<div id="rows">${rows}</div>${end}` }),
});
const measure = () => ({
  html: document.querySelector('#main').outerHTML,
  height: document.documentElement.scrollHeight,
  sheets: document.adoptedStyleSheets.length + document.styleSheets.length,
});

test('the first frame fills the window but skips the rest, and the DOM is whole', async ({ site, tab }) => {
  site.serve(pages());
  await tab.open('/a');
  await tab.evaluate(() =>
    spx.on('after-swap', () =>
      requestAnimationFrame(() => {
        window.seen = [
          document.querySelectorAll('p').length,
          document.body.offsetHeight > innerHeight,
          document.querySelector('#row-600').offsetHeight,
        ];
      }),
    ),
  );
  await tab.click('#large');
  expect(await tab.evaluate(() => seen)).toEqual([700, true, 0]);
});

for (const [kind, end, isWhole] of [
  ['skips the rest too', '', false],
  ['is whole where a pane is scrolled back', '<div spx-scroll-keep></div>', true],
]) {
  test(`the first frame of Back to the top ${kind}`, async ({ site, tab }) => {
    site.serve(pages(end));
    await tab.open('/b');
    const wanted = await tab.evaluate(measure);
    await tab.click('#small');
    await tab.evaluate(() =>
      spx.on('after-swap', () =>
        requestAnimationFrame(() => (window.seen = document.querySelector('#row-600').offsetHeight > 0)),
      ),
    );
    await tab.back();
    await expect.poll(() => tab.evaluate(measure)).toEqual(wanted);
    expect([await tab.evaluate(() => seen), (await tab.view('#menu')).scroll]).toEqual([isWhole, 0]);
  });
}

test(
  'scripts measure the whole page, autofocus is reached, and nothing is left behind',
  twin(async ({ site, tab }) => {
    const script = `<script>window.seen = [document.querySelector('#row-699').offsetTop, document.querySelector('#rows').innerHTML.length]</script>`;
    site.serve(pages(`<input id="last" autofocus>${script}`));
    await tab.open('/a');
    await tab.click('#large');
    const isInView = () => document.querySelector('#last').getBoundingClientRect().top < innerHeight;
    await tab.until(isInView);
    return [await tab.evaluate(() => seen), await tab.evaluate(measure), await tab.focused()];
  }),
);

test('components and listeners measure the whole page', async ({ site, tab }) => {
  site.serve(pages('<div spx-component="ruler"></div>')).boot((spx) => {
    window.seen = {};
    const note = (name) => () => void (seen[name] = document.querySelector('#row-699')?.offsetTop);
    class Ruler extends spx.Component {
      onmount = note('onmount');
    }
    for (const name of ['after-swap', 'load', 'page-load']) spx.on(name, note(name));
    spx({ fragments: ['main'], components: { Ruler } });
  });
  await tab.open('/a');
  await tab.click('#large');
  const top = await tab.evaluate(() => document.querySelector('#row-699').offsetTop);
  expect(top).toBeGreaterThan(10_000);
  expect(await tab.evaluate(() => seen)).toEqual({ 'after-swap': top, onmount: top, load: top, 'page-load': top });
});

test(
  'anchors, Back and Forward land exactly',
  twin(async ({ site, tab }) => {
    site.serve(pages());
    await tab.open('/a');
    const steps = [
      () => tab.click('#large'),
      () => tab.scroll(15_000),
      () => tab.click('#small'),
      () => tab.click('#anchor'),
      () => tab.go(-2),
      () => tab.go(2),
    ];
    const places = [];
    for (const step of steps) {
      await step();
      const { url, scroll } = await tab.view('#menu');
      places.push([url, scroll]);
    }
    return places;
  }),
);

test('a scroll that an after-swap listener or spx-scroll asks for is reached', async ({ site, tab }) => {
  site.serve(pages());
  await tab.open('/a');
  await tab.run(() => spx.visit('/b', { scroll: 15_000 }));
  expect((await tab.view('#menu')).scroll).toBe(15_000);
  await tab.click('#small');
  await tab.evaluate(() => spx.on('after-swap', () => scrollTo(0, 12_000)));
  await tab.click('#large');
  expect((await tab.view('#menu')).scroll).toBe(12_000);
});

test(
  'a column beside a long one, and a fixed bar after it, are in the first frame',
  twin(
    async ({ site, tab }) => {
      const watch = `<script>(function look() {
        const bar = document.querySelector('#bar'), side = document.querySelector('#side');
        if (bar && side) window.seen ??= [bar.offsetHeight > 0, side.offsetHeight > 0];
        requestAnimationFrame(look);
      })()</script>`;
      const main = `<div style="display:flex"><div>${rows}<div id="bar" style="position:fixed;bottom:0">Buy</div></div><aside id="side">Side</aside></div>`;
      site.serve({ '/a': layout({ menu, head: watch }), '/b': layout({ menu, head: watch, main }) });
      await tab.open('/a');
      await tab.click('#large');
      return tab.until(() => seen);
    },
    { expected: [true, true] },
  ),
);

for (const interruption of ['visit', 'reload', 'disconnect']) {
  test(`a ${interruption} before the second frame leaves nothing behind`, async ({ site, tab }) => {
    site.serve({ ...pages(), '/c': pages()['/b'].replace('<title>B', '<title>C') });
    site.boot({ fragments: ['main'], hover: false });
    await tab.open('/b');
    const wanted = await tab.evaluate(measure);
    await tab.click('#small');
    await tab.run(async (method) => {
      await spx.prefetch('/c');
      const off = spx.on('after-swap', () => {
        off();
        queueMicrotask(() => spx[method]('/c'));
      });
      await spx.visit('/b');
    }, interruption);
    expect(await tab.evaluate(measure)).toEqual(wanted);
    expect((await tab.view('#menu')).title).toBe(interruption === 'visit' ? 'C' : 'B');
    expect(tab).toHaveStayed();
  });
}

test('a preserved element below the fold keeps its focus and its inner scroll', async ({ site, tab }) => {
  const chat = `<div id="chat" spx-morph="preserve" style="position:fixed;bottom:0;height:60px;overflow:auto">${spacer(100)}<input id="message">${spacer(500)}</div>`;
  const after = '<p>More</p>'.repeat(5);
  site.serve({ '/a': layout({ main: chat }), '/b': layout({ main: `<div>${rows}${chat}${after}</div>` }) });
  await tab.open('/a');
  await tab.type('#message', 'Hi');
  await tab.scroll(90, { within: '#chat' });
  await tab.run(() => spx.visit('/b'));
  expect([await tab.focused(), await tab.evaluate(() => document.querySelector('#chat').scrollTop)]).toEqual([
    'message',
    90,
  ]);
});
