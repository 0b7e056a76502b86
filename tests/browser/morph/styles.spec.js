import { advanceClock, installClock } from '../../support/clock.js';
import { expect, gate, layout, test, twin } from '../../support/index.js';

const menu = ['a', 'b', 'c'].map((name) => `<a id="${name}" href="/${name}">${name}</a>`).join(' ');
const page = (head, main = '', title = 'Page') => layout({ title, menu, head, main });
const link = (name, more = '') => `<link rel="stylesheet" href="${name}.css" ${more}>`;
// Each sheet sets `order` to its number, and leaves a mark of its own.
const rule = (n) => `main { order: ${n}; --s${n}: ${n} }`;
const sheets = Object.fromEntries([1, 2, 3].map((n) => [`/${n}.css`, rule(n)]));

/** Which sheet wins, and which apply at all, such as "2 of 12". */
function cascade() {
  const style = getComputedStyle(document.querySelector('main'));
  return `${style.order} of ${[1, 2, 3].map((n) => style.getPropertyValue(`--s${n}`).trim()).join('')}`;
}

async function tour({ site, tab }, routes) {
  site.serve({ ...sheets, ...routes });
  await tab.open('/a');
  const seen = [];
  for (const step of [() => tab.click('#b'), () => tab.click('#c'), () => tab.back(), () => tab.back()]) {
    await step();
    seen.push(await tab.evaluate(cascade));
  }
  return seen;
}

test(
  'sheets come and go with their page, in cascade order',
  twin(
    (stage) =>
      tour(stage, {
        '/a': page(link(1) + link(2)),
        '/b': page(link(3) + link(2) + link(1)),
        '/c': page(`${link(1)}<style>${rule(2)}</style>${link(3)}`),
      }),
    { expected: ['1 of 123', '3 of 123', '1 of 123', '2 of 12'] },
  ),
);

test(
  'inline styles follow too, in the head and in a fragment',
  twin(
    (stage) => {
      const style = (n) => `<style>${rule(n)}</style>`;
      return tour(stage, {
        '/a': page(style(1) + style(2)),
        '/b': page(style(2) + style(1), link(3)),
        '/c': page(link(1), style(2)),
      });
    },
    { expected: ['3 of 123', '2 of 12', '3 of 123', '2 of 12'] },
  ),
);

test(
  'media, disabled and alternate keep their meaning, also where only they change',
  twin(
    (stage) =>
      tour(stage, {
        '/a': page(link(1) + link(2, 'media="print"')),
        '/b': page(link(1, 'media="print"') + link(2) + link(3, 'disabled')),
        '/c': page(`${link(1, 'media="screen"')}<link rel="alternate stylesheet" title="Other" href="/3.css">`),
      }),
    { expected: ['2 of 2', '1 of 1', '2 of 2', '1 of 1'] },
  ),
);

test(
  'sheets that switch themselves on when loaded do so, and stay on',
  twin(
    async ({ site, tab }) => {
      const head = `${link(1, `media="print" onload="this.media='all'"`)}
        <link rel="preload" as="style" href="/2.css" onload="this.onload=null;this.rel='stylesheet'">`;
      site.serve({ ...sheets, '/a': page(''), '/b': page(head), '/c': page(head) });
      await tab.open('/a');
      const seen = [];
      for (const id of ['#b', '#c', '#a']) {
        await tab.click(id);
        await tab.settle();
        seen.push(await tab.evaluate(cascade));
      }
      return seen;
    },
    { expected: ['2 of 12', '2 of 12', '0 of '] },
  ),
);

test('a sheet is known by its file: not loaded again under another spelling, but anew from another folder', async ({
  site,
  tab,
}) => {
  site.serve({
    ...sheets,
    '/a': page(link(1) + link('own'), '<a id="deep" href="/dir/b">deep</a>'),
    '/dir/b': page(link('../1') + link('own')),
    '/own.css': rule(2),
    '/dir/own.css': rule(3),
  });
  await tab.open('/a');
  await tab.click('#deep');
  expect(await tab.evaluate(cascade)).toBe('3 of 13');
  expect(site.hits('/1.css')).toHaveLength(1);
});

for (const [where, pageB] of Object.entries({
  'a link in the head': page(link(3) + link(2), '', 'B'),
  'a link in a fragment': page(link(3), link(2), 'B'),
  'an @import in a sheet': page(link(3) + link('imports'), '', 'B'),
  'an @import in a <style>': page(`${link(3)}<style>@import "/2.css";</style>`, '', 'B'),
})) {
  test(`the old page stays as it is until ${where} has loaded`, async ({ site, tab }) => {
    const hold = gate();
    site.serve({
      ...sheets,
      '/a': page(link(1), '', 'A'),
      '/b': pageB,
      '/imports.css': '@import "/2.css";',
      '/2.css': { gate: hold, body: rule(2) },
    });
    await tab.open('/a');
    await tab.evaluate(
      `() => window.spx.on('after-swap', () => void requestAnimationFrame(() => (window.first = (${cascade})())))`,
    );
    await installClock(tab);
    await tab.click('#b', { wait: false });
    await hold.reached;
    await advanceClock(tab, 100);
    expect([await tab.view(), await tab.evaluate(cascade)]).toMatchObject([{ url: '/a', title: 'A' }, '1 of 1']);
    hold.open();
    await tab.settle();
    expect(await tab.until(() => window.first), 'the first frame').toBe('2 of 23');
  });
}

test('a sheet that is missing, drops or stalls does not block the visit, and applies if it comes', async ({
  site,
  tab,
}) => {
  const hold = gate();
  site.boot({ fragments: ['main'], timeout: 1000 }).serve({
    ...sheets,
    '/a': page(''),
    '/b': page(link('missing') + link('dropped') + link(1) + link(3, `integrity="sha256-${'A'.repeat(43)}="`), '', 'B'),
    '/c': page(link(2), '', 'C'),
    '/dropped.css': { drop: true },
    '/2.css': { gate: hold, body: rule(2) },
  });
  await tab.open('/a');
  await tab.click('#b');
  expect([(await tab.view()).title, await tab.evaluate(cascade)]).toEqual(['B', '1 of 1']);
  await tab.click('#c');
  expect((await tab.view()).title).toBe('C');
  hold.open();
  await expect.poll(() => tab.evaluate(cascade)).toBe('2 of 2');
  expect(tab).toHaveStayed();
});

test('spx-eval="false" keeps a sheet, and spx-eval loads one on each visit', async ({ site, tab }) => {
  const each = link(2, 'spx-eval');
  site.serve({ ...sheets, '/a': page(link(1, 'spx-eval="false"') + each), '/b': page(each) });
  await tab.open('/a');
  await tab.evaluate(() => void (document.querySelector('[href="2.css"]').isOld = true));
  await tab.click('#b');
  expect(await tab.evaluate(cascade)).toMatch(/ of 12$/);
  expect(
    await tab.evaluate(() => [...document.querySelectorAll('[href$="2.css"]')].map((sheet) => !!sheet.isOld)),
  ).toEqual([false]);
});

test(
  "the first page's preload that became a sheet leaves with it, and a new sheet keeps its href as written",
  twin(
    async ({ site, tab }) => {
      const preload = `<link rel="preload" as="style" href="/1.css" onload="this.onload=null;this.rel='stylesheet'">`;
      site.serve({ ...sheets, '/a': page(preload), '/b': page(link(2, 'id="new"')) });
      await tab.open('/a');
      await expect.poll(() => tab.evaluate(cascade)).toBe('1 of 1');
      await tab.click('#b');
      return [await tab.evaluate(cascade), await tab.attribute('#new', 'href')];
    },
    { expected: ['2 of 2', '2.css'] },
  ),
);
