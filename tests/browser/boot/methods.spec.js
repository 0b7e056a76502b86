/* global spx, failure, live */
import { expect, gate, layout, redirect, spacer, test } from '../../support/index.js';

const pageOf = (label) =>
  layout({
    title: label,
    menu: '<a id="to-b" href="/b">B</a>',
    main: `<h1>${label}</h1><form action="/send" method="post"><input name="n" value="1"></form>${spacer()}`,
    after: `<p id="side">${label}</p>`,
  });

test.beforeEach(async ({ site, tab }) => {
  site.serve({ '*': ({ path }) => pageOf(path.slice(1).toUpperCase()) });
  site.boot((spx) => {
    window.failure = async (work) => {
      try {
        await work();
      } catch (error) {
        return error.message;
      }
    };
    spx({ fragments: ['main'], hover: false });
  });
  await tab.open('/a');
});

test('visit and route resolve to the page, and take the options of a link', async ({ site, tab }) => {
  site.serve({ '/old': redirect('/b?x=1') });
  const length = await tab.evaluate(() => history.length);
  expect(await tab.run(() => spx.visit('/old#part', { data: { n: 1 } }))).toMatchObject({
    ...{ key: '/b?x=1', location: site.url('/b?x=1#part'), title: 'B' },
    ...{ status: 200, type: 'visit', data: { n: 1 }, visits: 1 },
  });
  await tab.run(() => spx.route(new URL('/c', location), { replace: true, target: '#side', scroll: 300 }));
  expect([await tab.view('h1'), await tab.text('#side')]).toEqual([
    { url: '/c', title: 'C', text: 'B', scroll: 300 },
    'C',
  ]);
  expect(await tab.evaluate(() => history.length)).toBe(length + 1);
  await tab.run(() => spx.visit('/d', { method: 'put', body: 'x=1', headers: { 'X-Mine': 'yes' } }));
  expect(site.hits('PUT /d')).toMatchObject([{ body: 'x=1', headers: { 'x-mine': 'yes' } }]);
  expect((await tab.run(() => spx.visit('/a'))).visits).toBe(2);
  expect(tab).toHaveStayed();
});

test('bad arguments are refused by name, and the page stays', async ({ other, site, tab }) => {
  const messages = await tab.run(
    (far) =>
      Promise.all(
        [
          () => spx.visit('/b', { replce: true }),
          () => spx.visit('/b', { scroll: 'top' }),
          () => spx.visit('/b', { target: 'a >> b' }),
          () => spx.visit(),
          () => spx.visit('javascript:void 0'),
          () => spx.form(document.body),
          () => spx.fetch(far),
          () => spx.hydrate(far),
          () => spx.prefetch(document.body),
          () => spx.http('/b', { respons: 'text' }),
          () => spx.on('laod', () => {}),
          () => spx.on('load'),
        ].map(failure),
      ),
    other.url('/'),
  );
  const causes = [
    /"replce".*"replace"/,
    /"scroll"/,
    /a >> b/,
    /address/,
    /address/,
    /<form>/,
    /another origin/,
    /another origin/,
    /^spx: /,
    /"response"/,
    /"laod"/,
    /function/,
  ];
  expect(messages).toEqual(causes.map((cause) => expect.stringMatching(cause)));
  expect([site.log, other.log, (await tab.view()).url]).toEqual([['GET /a'], [], '/a']);
});

test('hydrate purges the cache, and pushes or replaces only if asked', async ({ tab }) => {
  await tab.run(() => spx.prefetch('/d').then(() => spx.hydrate('/b', ['#side'], 'push')));
  expect([await tab.view('h1'), await tab.text('#side')]).toMatchObject([{ url: '/b', title: 'A', text: 'A' }, 'B']);
  expect(await tab.evaluate(() => spx.cache('/d'))).toBeUndefined();
  await tab.run(() => spx.hydrate('/c', 'h1', 'replace'));
  expect(await tab.view('h1')).toMatchObject({ url: '/c', text: 'C' });
  await tab.back();
  expect([await tab.view('h1'), await tab.text('#side')]).toMatchObject([{ url: '/a', text: 'A' }, 'A']);
  expect(tab).toHaveStayed();
});

test('form submits a form that the options would leave to the browser', async ({ site, tab }) => {
  const page = await tab.run(() => spx.form(document.forms[0], { target: '#side' }));
  expect([page.type, await tab.text('#side'), await tab.text('h1')]).toEqual(['submit', 'SEND', 'A']);
  expect(site.hits('POST /send')).toMatchObject([{ body: 'n=1' }]);
  expect(tab).toHaveStayed();
});

test('prefetch, cache, store, session and clear tell of the same cache; fetch goes past it', async ({ site, tab }) => {
  const pages = await tab.run(() =>
    Promise.all([spx.prefetch(document.querySelector('#to-b')), spx.prefetch('/c'), spx.prefetch('/c#x')]),
  );
  expect(pages).toMatchObject([{ key: '/b', title: 'B', status: 200 }, { key: '/c' }, { key: '/c' }]);
  expect(
    await tab.run(async () => [(await spx.fetch('/b')).title, (await spx.fetch('/d')) instanceof Document]),
  ).toEqual(['B', true]);
  expect(site.log.sort()).toEqual(['GET /a', 'GET /b', 'GET /b', 'GET /c', 'GET /d']);
  expect(await tab.evaluate(() => [Object.keys(spx.store).sort(), spx.cache('/b').html, spx.session()])).toMatchObject([
    ['/a', '/b', '/c'],
    expect.stringContaining('<h1>B</h1>'),
    { config: { timeout: 30_000 }, page: { key: '/a', type: 'initial' }, usage: { pages: 3 }, components: [] },
  ]);
  const left = () =>
    ['/a', ['/b', '/none'], undefined].map((urls) => (spx.clear(urls), Object.keys(spx.cache()).sort()));
  expect(await tab.evaluate(left)).toEqual([['/b', '/c'], ['/c'], []]);
});

test('render lets the caller edit both documents and choose options, without spoiling the copy', async ({ tab }) => {
  await tab.run(() =>
    spx.render('/b', (current, fetched) => {
      current.querySelector('#side').append('!');
      fetched.querySelector('h1').append('?');
      return { scroll: 200 };
    }),
  );
  expect([await tab.view('h1'), await tab.text('#side')]).toEqual([
    { url: '/b', title: 'B', text: 'B?', scroll: 200 },
    'A!',
  ]);
  expect(await tab.evaluate(() => spx.cache('/b').html)).not.toContain('B?');
});

test('push and replace change the address without loading', async ({ site, tab }) => {
  await tab.run(() => (spx.push('/a?tab=1', 'One'), spx.replace('/a?tab=2')));
  expect(await tab.view('h1')).toMatchObject({ url: '/a?tab=2', title: 'One', text: 'A' });
  expect(await tab.evaluate(() => spx.session().page.key)).toBe('/a?tab=2');
  await tab.back();
  expect(await tab.view('h1')).toMatchObject({ url: '/a', text: 'A' });
  expect(site.log).toEqual(['GET /a']);
});

test('capture saves the named elements, or all fragments, into the copy', async ({ tab }) => {
  for (const [selectors, expected] of [
    [['h1'], 'A!'],
    [null, 'A!! ?'],
  ]) {
    await tab.evaluate((list) => {
      document.querySelector('h1').append('!');
      document.querySelector('form').append('?');
      spx.capture(list ?? undefined);
    }, selectors);
    await tab.click('#to-b');
    await tab.back();
    expect((await tab.view()).text).toBe(expected);
  }
});

test('http sends query, JSON and headers, reads each kind of reply, and purges when unsafe', async ({ site, tab }) => {
  site.serve({ '/data.json': '{"n":1}', '/empty': { status: 204 } });
  const results = await tab.run(async () => [
    await spx.http('/data.json?a=1', { query: { b: ['x y', '&'], c: null } }),
    await spx.http('/data.json', { response: 'text' }),
    (await spx.http('/data.json', { response: 'blob' })).size,
    (await spx.http('/b', { response: 'document' })).title,
    Object.keys(spx.cache()),
    await spx.http('/empty', { method: 'patch', body: { n: 2 }, headers: { 'X-Mine': 'yes' } }),
    Object.keys(spx.cache()),
  ]);
  expect(results).toEqual([{ n: 1 }, '{"n":1}', 7, 'B', ['/a'], null, []]);
  expect(site.log[1]).toBe('GET /data.json?a=1&b=x+y&b=%26');
  expect(site.hits('PATCH /empty')).toMatchObject([
    { body: '{"n":2}', headers: { 'content-type': 'application/json', 'x-mine': 'yes' } },
  ]);
});

test('http rejects with status, headers and body, times out, and can be wrapped', async ({ site, tab }) => {
  const refusal = { status: 422, headers: { 'x-why': 'no' }, body: '{"field":"name"}' };
  site.serve({
    '/bad.json': refusal,
    '/slow': { stall: true },
    '/flaky.json': [{ status: 503 }, '1', { status: 503 }],
  });
  const results = await tab.run(async () => {
    const { status, headers, body } = await spx.http('/bad.json').catch((error) => error);
    const timeout = await spx.http('/slow', { timeout: 30 }).catch((error) => error.name);
    const unwrap = spx.http.use(async (request, next) => {
      request.headers.set('X-Token', 't');
      const response = await next();
      return response.ok ? response : next();
    });
    const retried = await spx.http('/flaky.json', { body: [1] });
    unwrap();
    return [
      status,
      headers.get('x-why'),
      body,
      timeout,
      retried,
      await failure(() => spx.http('/flaky.json')),
      await failure(() => spx.http('/b')),
    ];
  });
  expect(results).toEqual([
    422,
    'no',
    { field: 'name' },
    'TimeoutError',
    1,
    expect.stringContaining('503'),
    expect.stringContaining('JSON'),
  ]);
  expect(site.hits('POST /flaky.json').map(({ body, headers }) => body + headers['x-token'])).toEqual(['[1]t', '[1]t']);
});

test('while paused or disconnected the browser navigates; resume and connect take links again', async ({ tab }) => {
  await tab.run(() => (spx.pause(), spx.resume(), spx.disconnect(), spx.connect()));
  await tab.click('#to-b');
  expect([await tab.text('h1'), await tab.text('#side'), tab.fullLoads]).toEqual(['B', 'A', 0]);
  await tab.run(() => (spx.disconnect(), spx.connect()));
  await tab.back();
  expect([await tab.text('h1'), tab.fullLoads]).toEqual(['A', 0]);
  for (const [i, method] of ['pause', 'disconnect'].entries()) {
    await tab.open('/a');
    await tab.run((name) => spx[name](), method);
    await tab.click('#to-b');
    expect([await tab.text('#side'), tab.fullLoads]).toEqual(['B', i + 1]);
  }
});

test('disconnect leaves no listener, observer, timer, element or request @chromium', async ({ site, tab }) => {
  const hold = gate();
  const main =
    '<a href="/near" spx-proximity spx-intersect spx-threshold="50000">Near</a><p spx-component="box" spx@window:resize="box.fit"></p>';
  site.serve({
    '/a': layout({ main }),
    '/held': { gate: hold, body: '' },
    '/secret': { headers: { 'cache-control': 'no-store' }, body: pageOf('S') },
  });
  site.boot((spx) => {
    window.live = new Set();
    for (const [set, clear] of [
      ['setTimeout', 'clearTimeout'],
      ['setInterval', 'clearInterval'],
    ]) {
      const [start, stop] = [window[set], window[clear]];
      window[set] = (callback, ms) => {
        const id = start(() => (set === 'setTimeout' && live.delete(id), callback()), ms);
        if (new Error().stack.includes('/_spx/')) live.add(id);
        return id;
      };
      window[clear] = (id) => (live.delete(id), stop(id));
    }
    for (const name of ['MutationObserver', 'IntersectionObserver', 'ResizeObserver']) {
      window[name] = class extends window[name] {
        observe = (...args) => (live.add(this), super.observe(...args));
        disconnect = () => (live.delete(this), super.disconnect());
      };
    }
    window.spx = spx;
  });
  await tab.open('/a');
  await tab.hover({ x: 500, y: 500 });
  const devtools = await tab.page.context().newCDPSession(tab.page);
  const listeners = async () => {
    const types = [];
    for (const expression of ['window', 'document', 'document.body', 'navigation']) {
      const { result } = await devtools.send('Runtime.evaluate', { expression });
      const found = await devtools.send('DOMDebugger.getEventListeners', { objectId: result.objectId });
      types.push(...found.listeners.map(({ type }) => `${expression} ${type}`));
    }
    return types;
  };
  const html = () => tab.evaluate(() => document.documentElement.outerHTML);
  const before = [await listeners(), await html()];
  await tab.run(async () => {
    await spx({
      fragments: ['main'],
      components: {
        Box: class extends spx.Component {
          fit() {}
        },
      },
    })();
    await spx.prefetch('/secret');
  });
  await tab.hover('a');
  await tab.click({ x: 500, y: 500 });
  await tab.evaluate(() => void spx.visit('/held', { progress: 0 }));
  await hold.reached;
  await tab.until(() => document.querySelector('[role=progressbar]'));
  expect(await tab.evaluate(() => live.size)).toBeGreaterThan(2);
  await tab.run(() => spx.disconnect());
  expect(await tab.evaluate(() => [[...live], history.scrollRestoration])).toEqual([[], 'auto']);
  await expect.poll(async () => [await listeners(), await html()]).toEqual(before);
  await expect.poll(() => site.hits('/held')[0].aborted).toBe(true);
});

test('dom builds elements and inserts nodes; uuid and supported', async ({ tab }) => {
  const results = await tab.evaluate(() => {
    const bold = spx.dom`<b>${1}</b>`;
    const item = spx.dom` <li class="a ${'b'}" data-n=${0}>${bold}${[spx.dom`<i></i>`, 'x']}${null}</li> `;
    return [
      [item.outerHTML, item.firstChild === bold, item.ownerDocument === document],
      spx.dom`<dt>${'a'}</dt><dd>${'b'}</dd>`.map((each) => each.outerHTML),
      spx.dom`<table><tbody>${spx.dom`<tr><td>${'cell'}</td></tr>`}</tbody></table>`.innerHTML,
      spx.dom`<select>${['a', 'b'].map((each) => spx.dom`<option>${each}</option>`)}</select>`.length,
      [spx.uuid().length, spx.uuid(5).length, spx.uuid() === spx.uuid(), spx.supported],
    ];
  });
  expect(results).toEqual([
    ['<li class="a b" data-n="0"><b>1</b><i></i>x</li>', true, true],
    ['<dt>a</dt>', '<dd>b</dd>'],
    '<tbody><tr><td>cell</td></tr></tbody>',
    2,
    [21, 5, false, true],
  ]);
});

test('dom never turns text into markup', async ({ tab }) => {
  const texts = [
    '<b>x</b>',
    '"><b>',
    "' title='x",
    'a b=c',
    '--><b>',
    '</textarea><b>',
    '&amp; $& $1',
    '\ue0000\ue001',
  ];
  for (const text of texts) {
    const found = await tab.evaluate((value) => {
      const root = spx.dom`<div title="${value}" lang='${value}' dir=${value}><p>1 < 2, it's ${value}</p><textarea>${value}</textarea><svg><text>${value}</text></svg></div>`;
      const [p, textarea, svg] = root.children;
      const values = [...root.attributes].map((each) => each.value);
      return [root.querySelectorAll('*').length, ...values, p.textContent.slice(12), textarea.value, svg.textContent];
    }, text);
    expect(found).toEqual([4, ...Array(6).fill(text)]);
  }
  const refusals = await tab.evaluate(() =>
    Promise.all(
      [
        () => spx.dom`<p onclick="${'x'}"></p>`,
        () => spx.dom`<script>${'x'}</script>`,
        () => spx.dom`<iframe srcdoc="${'x'}"></iframe>`,
        () => spx.dom`<p ${'hidden'}></p>`,
        () => spx.dom('<p></p>'),
      ].map(failure),
    ),
  );
  expect(refusals).toEqual(Array(5).fill(expect.stringMatching(/^spx: dom/)));
});

test('form() sends nothing while a field is invalid, unless the form says novalidate', async ({ site, tab }) => {
  const form = '<form method="post" action="/save"><input name="note" required></form>';
  site.serve({ '/a': layout({ main: form }), '/save': { status: 204 } });
  await tab.open('/a');
  await tab.run(() => void window.spx.form(document.forms[0]));
  expect(site.hits('/save')).toHaveLength(0);
  await tab.run(() => void window.spx.form(Object.assign(document.forms[0], { noValidate: true })));
  await expect.poll(() => site.hits('/save')).toHaveLength(1);
});
