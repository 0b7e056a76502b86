import { expect, gate, layout, redirect, test } from '../../support/index.js';

/* global app, note, seen, show, spx */

const json = (body, status = 200) => ({ status, type: 'application/json', body: JSON.stringify(body) });

/**
 * Serves a page for every path, with a link for each `{ id: href }`. `setUp(router)` runs in the page and returns the
 * routers, of which the first is `window.app`. There `note` adds to `seen`, and `show` writes into the fragment.
 */
function start(site, links, setUp, { routes, options, menu = '' } = {}) {
  const anchors = Object.entries(links).map(([id, href]) => `<a id="${id}" href="${href}">${id}</a> `);
  site.serve({ '*': ({ path }) => layout({ menu: anchors.join('') + menu, main: `Server ${path}` }), ...routes });
  site.boot(`
    import router from '/_spx/router.js';
    window.seen = [];
    window.note = (value) => seen.push(value);
    window.show = (text) => (document.querySelector('#main').textContent = text);
    const plugins = [(${setUp})(router)].flat();
    window.app = plugins[0];
    spx({ fragments: ['main'], hover: false, reverse: false, ...${JSON.stringify(options)}, plugins });`);
}

const seenIn = (tab) => tab.evaluate(() => seen.splice(0));
const expectView = (tab, url, text) => expect.poll(() => tab.view()).toMatchObject({ url, text });

test('routes match parameters, optional parts, wildcards and regexes, from the first load on', async ({
  site,
  tab,
}) => {
  const links = { tab: '/users/a%20b/posts', broken: '/users/%E0%A4%A', file: '/files/a/b', regex: '/12-news' };
  start(site, links, (router) => {
    const app = router();
    const handler = ({ type, params }) => note({ type, ...params });
    app.route('/users/:id/:tab?', handler);
    app.route('/files/*', handler);
    app.route(/^\/(?<id>\d+)-/, handler);
    return app;
  });
  await tab.open('/users/7');
  for (const id of Object.keys(links)) await tab.click(`#${id}`);
  await tab.back();
  expect(await seenIn(tab)).toEqual([
    { type: 'initial', id: '7' },
    { type: 'visit', id: 'a b', tab: 'posts' },
    { type: 'visit', id: '\ufffd%A' },
    { type: 'visit', '*': 'a/b' },
    { type: 'visit', 1: '12', id: '12' },
    { type: 'popstate', '*': 'a/b' },
  ]);
  await expectView(tab, '/files/a/b', 'Server /files/a/b');
  expect(tab).toHaveStayed();
});

test('base, strict slashes, case, not found, and routes that come and go', async ({ site, tab }) => {
  const links = { exact: '/app/a', slash: '/app/a/', upper: '/app/A', outside: '/application', late: '/app/late' };
  start(site, links, (router) => {
    const app = router({ base: '/app', strict: true, caseSensitive: true });
    app.notFound(({ path, render }) => render(() => show(`No ${path}`)));
    app.use(() => {});
    app.route('/a', () => {});
    return app;
  });
  await tab.open('/app');
  const texts = [await tab.text('#main')];
  for (const id of Object.keys(links)) {
    await tab.click(`#${id}`);
    texts.push(await tab.text('#main'));
  }
  expect(texts).toEqual(['No /', 'Server /app/a', 'No /a/', 'No /A', 'Server /application', 'No /late']);

  await tab.evaluate(() => void (window.remove = app.route('/late', () => {})));
  await tab.run(() => app.visit('/late'));
  await expectView(tab, '/app/late', 'Server /app/late');
  await tab.evaluate(() => window.remove());
  await tab.click('#late');
  await expectView(tab, '/app/late', 'No /late');
  expect(tab).toHaveStayed();
});

test('async middleware wraps the request, and the context has path, query, hash and state', async ({ site, tab }) => {
  const menu = '<a id="go" href="/b?q=1+2#caf%C3%A9" spx-data:from="menu">B</a>';
  const setUp = (router) => {
    const app = router();
    app.use(async ({ headers }, next) => {
      await new Promise((resolve) => setTimeout(resolve, 5));
      headers['X-Route'] = 'yes';
      note(`then ${(await next())?.status}`);
    });
    app.route(
      '/b',
      ({ state }) => (state.user ??= `user ${history.length}`),
      ({ path, query, hash, state, element }) => note([path, query.get('q'), hash, state, element?.id]),
    );
    return app;
  };
  start(site, {}, setUp, { menu });
  await tab.open('/a');
  await tab.until(() => seen.length);
  const state = { from: 'menu', user: `user ${await tab.evaluate(() => history.length)}` };
  await tab.click('#go');
  expect(await seenIn(tab)).toEqual(['then undefined', ['/b', '1 2', 'café', state, 'go'], 'then 200']);
  expect(site.hits('/b')).toMatchObject([{ headers: { 'x-route': 'yes' } }]);

  await tab.run(() => app.visit('/b', { state: { user: 'Ann' } }));
  await tab.back();
  await tab.reload();
  await tab.until(() => seen.length);
  expect((await seenIn(tab))[0]).toEqual(['/b', '1 2', 'café', state, null]);
  await tab.forward();
  expect((await seenIn(tab))[0]).toEqual(['/b', null, '', { user: 'Ann' }, null]);
});

test('a handler redirects, cancels or leaves the address to the browser', async ({ site, tab }) => {
  start(site, { old: '/old/7', no: '/no', loop: '/loop', native: '/native' }, (router) => {
    const app = router();
    app.route('/old/:id', ({ params, redirect }) => redirect(`/new/${params.id}`));
    app.route('/no', ({ cancel }) => cancel());
    app.route('/loop', ({ redirect }) => redirect('/loop'));
    app.route('/native', ({ handOver }) => handOver());
    app.use(({ path }) => note(path));
    return app;
  });
  await tab.open('/old/1');
  await expectView(tab, '/new/1', 'Server /new/1');
  await tab.click('#old');
  await tab.click('#no');
  await expectView(tab, '/new/7', 'Server /new/7');
  await tab.back();
  await expectView(tab, '/new/1', 'Server /new/1');
  expect(await seenIn(tab)).toEqual(['/new/1', '/new/7', '/new/1']);
  expect([...site.hits('/old/7'), ...site.hits('/no')]).toEqual([]);

  await tab.click('#loop');
  await expectView(tab, '/loop', 'Server /loop');
  expect(tab.warnings).toEqual([expect.stringContaining('redirect in a loop')]);
  expect(tab).toHaveStayed();
  await tab.click('#native');
  await expectView(tab, '/native', 'Server /native');
  expect(tab.fullLoads).toBe(1);
});

test('the routes of the address that the server redirects to run as well', async ({ site, tab }) => {
  const setUp = (router) => {
    const app = router();
    app.route('/posts/:id', ({ params, method }) => note(`${method} ${params.id}`));
    app.route('.save', () => note('save'));
    app.view('/hello', () => show('Hello'));
    app.route('/ping', ({ redirect }) => redirect('/pong'));
    return app;
  };
  const routes = { 'POST /posts': redirect('/posts/7', 303), '/old': redirect('/hello'), '/pong': redirect('/ping') };
  const menu = '<form class="save" method="post" action="/posts" spx-form><button id="save">Save</button></form>';
  start(site, { old: '/old', pong: '/pong' }, setUp, { routes, menu });
  await tab.open('/a');
  await tab.click('#save');
  expect(await seenIn(tab)).toEqual(['save', 'GET 7']);
  await tab.click('#old');
  await expectView(tab, '/hello', 'Hello');
  await tab.click('#pong', { wait: false });
  await expect.poll(() => tab.warnings.join()).toContain('redirect in a loop');
  await expectView(tab, '/ping', 'Server /ping');
  expect(tab).toHaveStayed();
});

test('the state of an entry outlasts an update that replaces its address', async ({ site, tab }) => {
  start(site, { c: '/c' }, (router) => {
    const app = router();
    app.route('/b', ({ state }) => note(state));
    return app;
  });
  await tab.open('/a');
  await tab.run(() => app.visit('/b', { state: { user: 'Ann' } }));
  await tab.run(() => void spx.hydrate('/b?q=1', 'main', 'replace'));
  await tab.click('#c');
  await tab.back();
  expect(await seenIn(tab)).toEqual([{ user: 'Ann' }, { user: 'Ann' }]);
});

test('a client-only route makes no request, not even a prefetch', async ({ site, tab }) => {
  start(site, { go: '/hello/Ann' }, (router) => {
    const app = router();
    app.view('/hello/:name', async ({ params, type }) => show(`Hello ${await params.name}, ${type}`));
    return app;
  });
  await tab.open('/a');
  const prefetched = () => Promise.all(['/hello/Ann', '/b'].map(async (url) => (await spx.prefetch(url))?.key));
  expect(await tab.run(prefetched)).toEqual([null, '/b']);
  await tab.click('#go');
  await expectView(tab, '/hello/Ann', 'Hello Ann, visit');
  await tab.back();
  await expectView(tab, '/a', 'Server /a');
  await tab.forward();
  await expectView(tab, '/hello/Ann', 'Hello Ann, popstate');
  await tab.run(() => spx.reload());
  await expectView(tab, '/hello/Ann', 'Hello Ann, reload');
  expect(site.hits('/hello/Ann')).toEqual([]);
  await tab.reload();
  await expectView(tab, '/hello/Ann', 'Hello Ann, initial');
  expect(tab).toHaveStayed();
});

test('a slow handler gives way to a newer visit', async ({ site, tab }) => {
  start(site, { slow: '/slow', b: '/b' }, (router) => {
    const app = router();
    app.route('/slow', async ({ signal, redirect }) => {
      await new Promise((resolve) => (window.release = resolve));
      note(signal.aborted);
      redirect('/late');
    });
    return app;
  });
  await tab.open('/a');
  await tab.click('#slow', { wait: false });
  await tab.click('#b');
  await tab.run(() => window.release());
  expect(await seenIn(tab)).toEqual([true]);
  await expectView(tab, '/b', 'Server /b');
  expect(site.hits('/late')).toEqual([]);
});

test('a handler that throws, rejects or hangs never strands the visitor', async ({ site, tab }) => {
  const names = ['throws', 'rejects', 'hangs', 'draws'];
  const setUp = (router) => {
    const app = router();
    const fail = () => {
      throw new Error('broken');
    };
    app.route('/throws', fail);
    app.route('/rejects', async () => fail());
    app.route('/hangs', () => new Promise(() => {}));
    app.view('/draws', fail);
    app.view('/draws-forever', () => new Promise(() => {}));
    return app;
  };
  const forms = names.slice(0, 3).map((name) => `<button id="post-${name}" formaction="/${name}">Send</button>`);
  const links = Object.fromEntries([...names, 'draws-forever'].map((name) => [name, `/${name}`]));
  start(site, links, setUp, { options: { timeout: 700, forms: 'all' }, menu: `<form method="post">${forms}</form>` });
  await tab.open('/a');
  for (const name of names.slice(0, 3)) {
    await tab.click(`#post-${name}`);
    await expectView(tab, `/${name}`, `Server /${name}`);
    expect(site.hits(`POST /${name}`)).toHaveLength(1);
  }
  await tab.click('#draws-forever');
  expect(tab).toHaveStayed();
  for (const name of names) {
    await tab.click(`#${name}`);
    await expectView(tab, `/${name}`, `Server /${name}`);
  }
  expect(tab.fullLoads).toBe(names.length);
});

test('an exit guard holds on links, Back and Forward', async ({ site, tab }) => {
  start(site, { edit: '/edit/7', old: '/old' }, (router) => {
    const app = router();
    app.route('/old', ({ redirect }) => redirect('/c'));
    app.exit('/edit/:id', async (from, to) => {
      note(`${from.params.id} to ${to.url.pathname}`);
      return !window.isDirty;
    });
    return app;
  });
  await tab.open('/a');
  await tab.click('#edit');
  await tab.click('#old');
  await tab.back();
  await tab.evaluate(() => (window.isDirty = show('Unsaved')));
  for (const leave of [() => tab.click('#old'), () => tab.back(), () => tab.forward()]) {
    await leave();
    await expectView(tab, '/edit/7', 'Unsaved');
  }
  expect(await seenIn(tab)).toEqual(['7 to /old', '7 to /old', '7 to /a', '7 to /c']);
  await tab.evaluate(() => (window.isDirty = false));
  await tab.forward();
  await expectView(tab, '/c', 'Server /c');
  expect(tab).toHaveStayed();
});

test('a guard that never answers holds the visitor only once', async ({ site, tab }) => {
  const setUp = (router) => {
    const app = router();
    app.exit('/a', () => new Promise(() => {}));
    return app;
  };
  start(site, { b: '/b' }, setUp, { options: { timeout: 700 } });
  await tab.open('/a');
  await tab.click('#b');
  await expectView(tab, '/a', 'Server /a');
  await tab.click('#b');
  await expectView(tab, '/b', 'Server /b');
});

for (const hasNavigation of [true, false]) {
  const suffix = hasNavigation ? '' : ', without the Navigation API';
  const withApi = (setUp) => (hasNavigation ? setUp : `(window.navigation = undefined, ${setUp})`);

  test(`back() goes back within the site, and else to the fallback${suffix}`, async ({ site, tab }) => {
    start(
      site,
      { b: '/b' },
      withApi((router) => router()),
    );
    await tab.open('/a');
    await tab.click('#b');
    await tab.reload();
    await tab.evaluate(() => app.back('/home'));
    await expectView(tab, '/a', 'Server /a');
    await tab.evaluate(() => app.back('/home'));
    await expectView(tab, '/home', 'Server /home');
    await tab.forward();
    await expectView(tab, '/b', 'Server /b');
  });

  test(`hash mode: views, redirects, state and guards${suffix}`, async ({ site, tab }) => {
    const links = { one: '#!/users/1?tab=posts#end', old: '#!/old', no: '#!/no', anchor: '#menu', away: '/b' };
    const setUp = (router) => {
      const app = router({ hash: true, base: '/a' });
      app.view('/', () => show('Home'));
      app.view('/users/:id', ({ params, query, hash, state }) =>
        show([params.id, query.get('tab'), hash, state.name].filter(Boolean).join(' ')),
      );
      app.route('/old', ({ redirect }) => redirect('/users/3'));
      app.route('/no', ({ cancel }) => cancel());
      app.exit('/users/2', (_, { type }) => note(type) && !window.isDirty);
      return app;
    };
    start(site, links, withApi(setUp));
    await tab.open('/a');
    await expectView(tab, '/a', 'Home');
    await tab.click('#one');
    await expectView(tab, '/a#!/users/1?tab=posts#end', '1 posts end');
    await tab.run(() => app.visit('/users/2', { state: { name: 'Bo' } }));
    await tab.click('#old');
    await expectView(tab, '/a#!/users/3', '3');
    await tab.click('#no');
    await expectView(tab, '/a#!/users/3', '3');
    await tab.click('#anchor');
    await expectView(tab, '/a#menu', '3');
    await tab.go(-2);
    await expectView(tab, '/a#!/users/2', '2 Bo');

    await tab.evaluate(() => (window.isDirty = seen.splice(0)));
    for (const leave of [() => tab.go(-2), () => tab.forward(), () => tab.click('#one'), () => tab.click('#away')]) {
      await leave();
      await expectView(tab, '/a#!/users/2', '2 Bo');
    }
    expect(await seenIn(tab)).toEqual(['popstate', 'popstate', 'visit', 'visit']);
    expect(site.hits('/a')).toHaveLength(1);

    await tab.evaluate(() => (window.isDirty = false));
    await tab.click('#away');
    await expectView(tab, '/b', 'Server /b');
    await tab.back();
    await expectView(tab, '/a#!/users/2', '2 Bo');
    await tab.reload();
    await expectView(tab, '/a#!/users/2', '2 Bo');
    expect(tab).toHaveStayed();
  });
}

test('routers share nothing, and each starts and stops', async ({ site, tab }) => {
  start(site, { b: '/b', c: '/c' }, (router) =>
    ['first', 'second'].map((name) => {
      const app = router();
      app.use(({ path, state }) => note(`${name} ${path} ${(state.owner ??= name)}`));
      return app;
    }),
  );
  await tab.open('/a');
  await tab.click('#b');
  await tab.back();
  const both = (path) => [`first ${path} first`, `second ${path} second`];
  expect(await seenIn(tab)).toEqual([...both('/a'), ...both('/b'), ...both('/a')]);
  await tab.evaluate(() => app.stop());
  await tab.click('#c');
  expect(await seenIn(tab)).toEqual(['second /c second']);
  await tab.run(() => app.start());
  expect(await seenIn(tab)).toEqual(['first /c first']);
  await tab.run(() => spx.disconnect());
  await tab.run(() => void spx.connect());
  expect(await seenIn(tab)).toEqual(both('/c'));
});

test('a controller that throws on JSON leaves the page as it is', async ({ site, tab }) => {
  const setUp = (router) => {
    const app = router();
    app.controller('/like', { response: (_, { json }) => json.missing.likes });
    return app;
  };
  start(site, { like: '/like' }, setUp, { routes: { '/like': json({}) } });
  tab.allowErrors(/likes|missing/);
  await tab.open('/a');
  await tab.click('#like');
  await expectView(tab, '/a', 'Server /a');
  expect(tab.errors).toHaveLength(1);
  expect(tab).toHaveStayed();
});

test('controllers, by URL or class, take HTML, JSON and errors', async ({ site, tab }) => {
  const hold = gate();
  const setUp = (router) => {
    const app = router();
    const error = (_, { message }, reply) => note([message, reply?.json]);
    app.controller('/api/*', {
      request: ({ headers }) => (headers['X-Token'] = 'secret'),
      response: (_, reply) => note(reply.json ?? reply.status),
      error,
    });
    app.controller('.card', { response: ({ render }, reply) => render(() => show(reply.json.name)), error });
    return app;
  };
  const routes = {
    '/api/like': json({ likes: 3 }),
    '/api/refused': json({ why: 'no' }, 422),
    '/api/garbled': { type: 'application/json', body: '{' },
    '/api/down': { drop: true },
    '/api/slow': { gate: hold, body: '' },
    '/users/1': json({ name: 'Ann' }),
  };
  const names = ['like', 'refused', 'garbled', 'down', 'page'];
  const links = Object.fromEntries([...names, 'slow'].map((name) => [name, `/api/${name}`]));
  const menu = `<a id="card" class="big card" href="/users/1">Ann</a>
    <form method="post" action="/api/like" spx-form><button id="post">Like</button></form>`;
  start(site, links, setUp, { routes, menu });
  await tab.open('/a');
  await tab.run(() => spx.prefetch(document.querySelector('#card')));
  for (const id of ['post', ...names.slice(0, -1)]) await tab.click(`#${id}`);
  await expectView(tab, '/a', 'Server /a');
  await tab.click('#slow', { wait: false });
  await hold.reached;
  await tab.click('#page');
  await expectView(tab, '/api/page', 'Server /api/page');
  expect(await seenIn(tab)).toEqual([
    { likes: 3 },
    { likes: 3 },
    [expect.stringContaining('422'), { why: 'no' }],
    [expect.stringContaining('JSON'), null],
    [expect.any(String), null],
    200,
  ]);
  expect(site.hits('GET /api/like')).toMatchObject([
    { headers: { 'x-token': 'secret', accept: expect.stringContaining('application/json') } },
  ]);

  await tab.click('#card');
  await expectView(tab, '/users/1', 'Ann');
  expect(site.hits('/users/1')).toHaveLength(1);
  await tab.back();
  await expectView(tab, '/api/page', 'Server /api/page');
  await tab.forward();
  await expectView(tab, '/users/1', 'Ann');
  expect(tab).toHaveStayed();
});
