/* global spx, seen, heard */
import { expect, gate, layout, test } from '../../support/index.js';

const menu =
  '<a id="to-b" href="/b">B</a> <form id="form" method="post" action="/send" spx-form><button>Send</button></form>';
const pageOf = (label, rest) =>
  layout({ title: label, menu, main: `<h1>${label}</h1>`, after: `<p id="side">${label}</p>`, ...rest });

/** Notes each event in `seen`, and each DOM event in `heard`. */
function record(spx) {
  [window.seen, window.heard] = [[], []];
  const names =
    'connect prefetch visit popstate fetch cache before-swap render resource after-swap load page-load error end';
  for (const name of names.split(' ')) {
    spx.on(name, (page, outcome) => void seen.push(name === 'end' ? `end ${page.key} ${outcome}` : name));
    addEventListener(`spx:${name}`, ({ target, detail }) =>
      heard.push(`${name} ${target.id ?? 'document'} ${Object.keys(detail)}`),
    );
  }
  spx({ fragments: ['main'], hover: false });
}
const taken = () => seen.splice(0).join(', ');
const ends = () => seen.splice(0).filter((line) => /^(end|error)/.test(line));

test.beforeEach(async ({ site, tab }) => {
  const script = '<h1>S</h1><script>seen.push("script")</script>';
  site
    .serve({ '*': ({ path }) => pageOf(path.slice(1).toUpperCase()), '/s': pageOf('S', { main: script }) })
    .boot(record);
  await tab.open('/a');
});

test('events come in order on start, a visit, Back, a prefetch and a reload', async ({ tab }) => {
  expect(await tab.evaluate(taken)).toBe('connect, page-load');
  await tab.run(() => spx.visit('/s'));
  expect(await tab.evaluate(taken)).toBe(
    'visit, fetch, cache, before-swap, render, after-swap, resource, script, load, page-load, end /s rendered',
  );
  await tab.back();
  expect(await tab.evaluate(taken)).toBe('popstate, before-swap, render, after-swap, load, page-load, end /a rendered');
  await tab.run(() => spx.prefetch('/b'));
  expect(await tab.evaluate(taken)).toBe('prefetch, fetch, cache');
  await tab.run(() => spx.reload());
  expect(await tab.evaluate(taken)).toBe('visit, fetch, cache, before-swap, render, after-swap, end /a rendered');
});

test('DOM events bubble from the link while it is in the page, with their arguments by name', async ({ site, tab }) => {
  site.serve({ '/b': pageOf('B', { main: '<a id="inner" href="/c">C</a>' }) });
  await tab.click('#to-b');
  await tab.evaluate(() => void (heard.length = 0));
  await tab.click('#inner');
  expect((await tab.evaluate(() => heard)).map((line) => line.replace(/^cache \w+/, 'cache'))).toEqual([
    'visit inner page,event',
    'fetch inner page',
    'cache page,document',
    'before-swap inner url,direction,newDocument,reload',
    'render inner page,old,new',
    'after-swap document page',
    'load document page',
    'page-load document page',
    'end document page,outcome',
  ]);
});

for (const [way, cancel] of Object.entries({
  'returning false': (name) => void (window.undo = spx.on(name, () => false)),
  preventDefault: (name) => {
    const listener = (event) => event.preventDefault();
    document.addEventListener(`spx:${name}`, listener);
    window.undo = () => document.removeEventListener(`spx:${name}`, listener);
  },
})) {
  test(`${way} cancels prefetch, visit, fetch, cache, render and resource`, async ({ site, tab }) => {
    const without = async (name, action) => {
      await tab.evaluate(cancel, name);
      await tab.run(action);
      await tab.evaluate(() => window.undo());
    };
    await without('prefetch', () => spx.prefetch('/b'));
    await without('visit', () => document.querySelector('#to-b').click());
    await without('fetch', () => spx.visit('/b'));
    expect([site.log, await tab.evaluate(ends)]).toEqual([['GET /a'], ['end /b cancelled', 'end /b cancelled']]);
    await without('cache', () => spx.visit('/b'));
    expect(await tab.evaluate(() => spx.cache('/b'))).toBeUndefined();
    await without('render', () => spx.visit('/c'));
    expect(await tab.view()).toMatchObject({ url: '/c', text: 'B' });
    site.serve({
      '/d': pageOf('D', { head: '<style id="style"></style>', main: 'D<script>seen.push("script")</script>' }),
    });
    await without('resource', () => spx.visit('/d'));
    expect(
      await tab.evaluate(() => [seen.includes('script'), !!document.querySelector('#style'), document.title]),
    ).toEqual([false, false, 'D']);
    expect(tab).toHaveStayed();
  });
}

test('listeners change the fragments, the headers and the new document, or swap by themselves', async ({
  site,
  tab,
}) => {
  await tab.evaluate(() => {
    window.notes = [];
    spx.on('visit', (page, event) => void (page.fragments.push('side'), window.notes.push(event.type)));
    spx.on('fetch', (page) => void (page.headers['X-Mine'] = 'yes'));
    spx.on('before-swap', ({ url, direction, newDocument }) => {
      window.notes.push(`${direction} ${url.pathname}`);
      newDocument.querySelector('h1').append('!');
      newDocument.title += '!';
    });
    spx.on('render', (page, old, next) => old.id !== 'side' || (old.append(next.textContent), false));
  });
  await tab.click('#to-b');
  expect([await tab.view(), await tab.text('#side')]).toMatchObject([{ text: 'B!', title: 'B!' }, 'AB']);
  expect(site.hits('/b')[0].headers['x-mine']).toBe('yes');
  await tab.back();
  await tab.forward();
  expect(await tab.text('h1')).toBe('B!');
  expect(await tab.evaluate(() => window.notes)).toEqual(['click', 'forward /b', 'back /a', 'forward /b']);
});

test('before-swap can ask for a full load, and end tells of it', async ({ tab }) => {
  await tab.evaluate(() => {
    spx.on('before-swap', ({ reload }) => reload());
    spx.on('end', (page, outcome) => void (sessionStorage.outcome = outcome));
  });
  await tab.click('#to-b');
  expect([await tab.text('#side'), tab.fullLoads, await tab.evaluate(() => sessionStorage.outcome)]).toEqual([
    'B',
    1,
    'handed-over',
  ]);
});

test('a listener that throws is reported and breaks nothing; off and unsubscribing work', async ({ tab }) => {
  await tab.evaluate(() => {
    const fail = () => {
      throw new Error('broken');
    };
    spx.on('visit', fail);
    spx.on('render', async () => fail());
    spx.on('fetch', fail)();
    spx.on('cache', fail);
    spx.off('cache', fail);
    spx.off('load');
  });
  await tab.click('#to-b');
  expect(await tab.evaluate(taken)).toContain(
    'fetch, cache, before-swap, render, after-swap, page-load, end /b rendered',
  );
  expect(tab.warnings).toEqual([expect.stringContaining('"visit"'), expect.stringContaining('"render"')]);
});

test('end fires once however a visit ends, and spx-loading lasts as long as any is under way', async ({
  site,
  tab,
}) => {
  const [first, second] = [gate(), gate()];
  site.serve({ '/one': { gate: first, body: pageOf('1') }, '/two': { gate: second, body: pageOf('2') } });
  site.serve({ '/none': { status: 204 }, 'POST /send': { drop: true } });
  await tab.evaluate(() => void spx.visit('/one'));
  await first.reached;
  await tab.evaluate(() => void spx.visit('/two'));
  await second.reached;
  expect(await tab.attribute('html', 'spx-loading')).toBe('');
  second.open();
  await tab.settle();
  await tab.run(() => spx.visit('/none'));
  await tab.click('button');
  expect(await tab.evaluate(ends)).toEqual([
    'end /one aborted',
    'end /two rendered',
    'end /none stayed',
    'error',
    'end /send failed',
  ]);
  expect(await tab.evaluate(() => heard)).toContain('error form page,error');
  expect([await tab.attribute('html', 'spx-loading'), tab.dialogs]).toEqual([null, []]);
});

test('a visit that a listener starts wins over the one that it hears of', async ({ tab }) => {
  for (const name of ['visit', 'fetch', 'before-swap', 'after-swap', 'load']) {
    await tab.run(async (event) => {
      await spx.visit('/a');
      const off = spx.on(event, () => void (off(), spx.visit('/c')));
      await spx.visit('/b');
    }, name);
    expect.soft(await tab.view(), name).toMatchObject({ url: '/c', text: 'C' });
  }
  expect(tab).toHaveStayed();
});
