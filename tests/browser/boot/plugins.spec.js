/* global spx, seen, session */
import { expect, layout, test } from '../../support/index.js';

test.beforeEach(({ site }) => {
  site.serve({
    '*': ({ path }) => layout({ title: path, menu: '<a id="go" href="/b" spx-mine=" Yes ">B</a>', main: path }),
  });
  site.boot((spx) => {
    window.seen = [];
    spx({ fragments: ['main'], hover: false, plugins: [(session) => void (window.session = session)] });
  });
});

test('a plugin runs before connect and ends with the session; one that throws stops no other', async ({
  site,
  tab,
}) => {
  site.boot((spx) => {
    window.seen = [];
    const broken = () => JSON.parse('{');
    const plugin = (session) => {
      seen.push(`start ${session.page.key}`);
      for (const name of ['connect', 'load']) session.on(name, () => void seen.push(name));
      return () => seen.push(`stop ${session.signal.aborted}`);
    };
    spx({ plugins: [broken, () => broken, plugin] });
  });
  await tab.open('/a');
  await tab.click('#go');
  await tab.run(() => (spx.disconnect(), spx({}), spx.visit('/c')));
  expect(await tab.evaluate(() => seen)).toEqual(['start /a', 'connect', 'load', 'stop true']);
  expect(tab.warnings).toEqual(Array(2).fill(expect.stringContaining('plugin')));
});

test('the session gives config, directives, a log and an inert parser', async ({ tab }) => {
  await tab.open('/a');
  const found = await tab.run(() => {
    const link = document.querySelector('#go');
    session.log.warn('is odd', link);
    session.log.warn('is odd', link);
    const parsed = session.parse('<title>T</title><script>seen.push(1)</script>');
    return [
      session === spx.session(),
      session.config.fragments,
      session.directives.get(link, 'mine'),
      parsed.title,
      seen,
    ];
  });
  expect(found).toEqual([true, ['#main'], 'Yes', 'T', []]);
  expect(tab.warnings).toEqual([expect.stringContaining('<a#go> is odd')]);
});

test('middleware wraps load, request and commit, the first outermost, until it is unwrapped', async ({ tab }) => {
  await tab.open('/a');
  await tab.evaluate(() => {
    window.unwraps = [
      ['load', 'outer'],
      ['load', 'inner'],
      ['request', 'request'],
      ['commit', 'commit'],
    ].map(([step, name]) =>
      session.use(step, async (input, next) => {
        const note = () => seen.push(`${name} ${location.pathname} ${document.querySelector('#main').textContent}`);
        note();
        await new Promise((resolve) => setTimeout(resolve));
        const result = await next();
        if (step === 'commit') note();
        return result;
      }),
    );
  });
  await tab.click('#go');
  await tab.run(() => (window.unwraps.forEach((unwrap) => unwrap()), spx.visit('/c')));
  expect(await tab.evaluate(() => seen)).toEqual([
    'outer /a /a',
    'inner /a /a',
    'request /a /a',
    'commit /a /a',
    'commit /b /b',
  ]);
  await expect(tab.evaluate(() => session.use('comit', () => {}))).rejects.toThrow(/spx: .*comit/);
});

test('request middleware edits requests and replies, of prefetches too', async ({ site, tab }) => {
  await tab.open('/a');
  await tab.run(async () => {
    session.use('request', async (request, next) => {
      request.headers['X-Mine'] = request.fragments.join();
      const reply = await next();
      return { ...reply, html: reply.html.replace('</main>', '!</main>') };
    });
    await spx.prefetch('/b');
  });
  await tab.click('#go');
  expect((await tab.view()).text).toBe('/b!');
  expect(site.hits('/b').map(({ headers }) => headers['x-mine'])).toEqual(['#main']);
});

test('load middleware answers by itself, draws by itself, or ends the visit', async ({ site, tab }) => {
  await tab.open('/a');
  const outcomes = await tab.run(async () => {
    const html = '<!doctype html><title>Own</title><main id="main">Own</main>';
    session.use('load', ({ url }, next) => {
      const answers = {
        '/reply': { url, status: 200, headers: new Headers(), html },
        '/draw': { render: () => document.querySelector('#main').replaceChildren(`Drawn at ${location.pathname}`) },
      };
      return answers[url.pathname] ?? url.searchParams.get('end') ?? next();
    });
    const results = [];
    for (const path of ['/reply', '/draw', '/x?end=cancelled', '/x?end=stayed']) {
      results.push(
        `${(await spx.visit(path)).outcome} ${location.pathname} ${document.querySelector('#main').textContent}`,
      );
    }
    return results;
  });
  expect(outcomes).toEqual([
    'rendered /reply Own',
    ...['rendered', 'cancelled', 'stayed'].map((outcome) => `${outcome} /draw Drawn at /draw`),
  ]);
  await tab.go(-2);
  expect([(await tab.view()).text, site.log, tab.fullLoads]).toEqual(['/a', ['GET /a'], 0]);
  await tab.run(() => void spx.visit('/x?end=handed-over'));
  expect([(await tab.view()).text, tab.fullLoads]).toEqual(['/x', 1]);
});

test('middleware that throws or forgets to go on does not strand the visitor', async ({ tab }) => {
  await tab.open('/a');
  for (const [step, body, path, fullLoads] of [
    ['commit', 'throw new Error("broken")', '/b', 0],
    ['commit', '', '/c', 0],
    ['request', 'throw new Error("broken")', '/d', 1],
    ['load', 'throw new Error("broken")', '/e', 2],
  ]) {
    await tab.run((name, code, to) => void spx.visit(to).then(session.use(name, new Function(code))), step, body, path);
    expect([await tab.view(), tab.fullLoads]).toMatchObject([{ url: path, text: path }, fullLoads]);
  }
});
