// Rows of docs/guide/troubleshooting.md: each test sees the symptom first, and then that the fix ends it.
import { expect, layout, test } from '../../support/index.js';

const link = (to) => `<a id="go" href="${to}">Go</a>`;
const count = 'window.count = (window.count ?? 0) + 1;';

/** What `window.count` is after two visits, with `parts(mark)` on both pages. */
async function countAfterVisits({ site, tab }, parts, mark) {
  const { main = '', ...rest } = parts(mark);
  site.serve({
    '/start': layout({ main: link('/a') }),
    '/a': layout({ main: link('/b') + main, ...rest }),
    '/b': layout({ main: link('/a') + main, ...rest }),
    '/count.js': count,
  });
  await tab.open('/start');
  await tab.click('#go');
  await tab.click('#go');
  expect(tab).toHaveStayed();
  await tab.evaluate(() => document.dispatchEvent(new Event('ping')));
  return tab.evaluate(() => window.count ?? 0);
}

for (const { symptom, parts, fix, counts } of [
  {
    symptom: 'an embed appears only the first time',
    parts: (mark) => ({ main: `<script src="/count.js" ${mark}></script>` }),
    fix: 'spx-eval',
    counts: [1, 2],
  },
  {
    symptom: 'a script at the end of the body does not run',
    parts: (mark) => ({ after: `<script id="late" src="/count.js" ${mark}></script>` }),
    fix: 'spx-track',
    counts: [0, 1],
  },
  {
    symptom: 'a handler runs once more after each visit',
    parts: (mark) => ({ main: `<script ${mark}>document.addEventListener('ping', () => { ${count} })</script>` }),
    fix: 'spx-eval="false"',
    counts: [2, 1],
  },
]) {
  test(`${symptom}, until it has ${fix}`, async ({ site, tab }) => {
    const before = await countAfterVisits({ site, tab }, parts, '');
    const after = await countAfterVisits({ site, tab }, parts, fix);
    expect([before, after]).toEqual(counts);
  });
}

test('an update does not change an edited field, until it has spx-morph="false"', async ({ site, tab }) => {
  const page = (value) =>
    layout({ main: `<input id="plain" value="${value}"><input id="marked" spx-morph="false" value="${value}">` });
  let stored = 'old';
  site.serve({ '/a': () => page(stored) });
  await tab.open('/a');
  await tab.type('#marked', '!');
  await tab.type('#plain', '!');
  stored = 'new';
  await tab.run(async () => void (await window.spx.reload()));
  const values = await tab.evaluate(() => [...document.querySelectorAll('input')].map(({ value }) => value));
  expect(values).toEqual(['old!', 'new']);
});

test('a class disappears from a no-store first page, unless it is added after spx:connect', async ({ site, tab }) => {
  const head = `<script src="/theme.js"></script>`;
  const main = `${link('/b')}<script src="/early.js"></script>`;
  site.serve({
    '/a': { headers: { 'Cache-Control': 'no-store' }, body: layout({ head, main }) },
    '/b': layout({ head, body: 'class="about"' }),
    '/early.js': `document.body.classList.add('early')`,
    '/theme.js': `document.addEventListener('spx:connect', () => document.body.classList.add('late'))`,
  });
  await tab.open('/a');
  expect(await tab.attribute('body', 'class')).toBe('early late');
  await tab.click('#go');
  expect((await tab.attribute('body', 'class')).split(' ').sort()).toEqual(['about', 'late']);
  expect(tab).toHaveStayed();
});

for (const [message, reply] of [
  ['is missing from one of the pages', '<!doctype html><title>B</title><p>No fragment'],
  ['names no charset', { type: 'text/html', body: '<!doctype html><title>B</title><main id="main">Café</main>' }],
]) {
  test(`logLevel 2 says "${message}" @chromium`, async ({ site, tab, page }) => {
    const logged = [];
    page.on('console', (line) => logged.push(line.text()));
    site.boot({ fragments: ['main'], logLevel: 2 }).serve({ '/a': layout({ main: link('/b') }), '/b': reply });
    await tab.open('/a');
    await tab.click('#go');
    expect(logged.join('\n')).toContain(message);
  });
}
