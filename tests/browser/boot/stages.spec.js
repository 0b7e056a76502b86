// Nothing may depend on how soon a file comes.
/* global spx, news, visiting, seen, cached, session, secret, pane, ending, fetching */
import { expect, gate, layout, redirect, spacer, test } from '../../support/index.js';

const LATER = /\/spx-([a-z-]+)-\w{8}\.js$/;

/** Holds back the later files whose name matches. `release` lets them through, and `lose` refuses them. */
async function holdFiles(page, names = /./) {
  const held = [];
  let fate;
  await page.addInitScript(() => (window.testIsEarly = true));
  await page.route(
    (url) => LATER.test(url.pathname) && names.test(LATER.exec(url.pathname)[1]),
    (route) => (fate ? route[fate]() : held.push(route)),
  );
  const end = (how) => {
    fate = how;
    return Promise.all(held.splice(0).map((route) => route[how]().catch(() => {})));
  };
  return { held, release: () => end('continue'), lose: () => end('abort') };
}

const whenStarted = (page) => page.waitForFunction(() => window.spx?.session().parse);

function answerDialogs(page, answer) {
  return page.addInitScript((answer) => {
    window.confirm = (text) => ((sessionStorage.asked = `${sessionStorage.asked ?? ''}${text}`), answer);
  }, answer);
}

const next = layout({ title: 'Next', main: '<div id="box">New box</div> Next' });

/** Serves a first page, and opens it while the later files are held. */
async function openEarly({ site, page }, main, { routes, names, ...parts } = {}) {
  const files = await holdFiles(page, names);
  site.serve({
    '/': layout({ title: 'First', main, ...parts }),
    '/next': next,
    'POST /do': redirect('/next', 303),
    ...routes,
  });
  await page.goto(site.url('/'));
  await page.waitForFunction(() => window.spx);
  await page.evaluate(() => (window.isFirstDocument = true));
  return files;
}

const hasStayed = (page) => page.evaluate(() => !!window.isFirstDocument);
const errorsOf = (page) => {
  const errors = [];
  page.on(
    'console',
    (message) => message.text().startsWith('spx:') && message.type() === 'error' && errors.push(message.text()),
  );
  return errors;
};

test.describe('@chromium before the later files have come', () => {
  test('the browser follows a plain link', async ({ site, page }) => {
    await openEarly({ site, page }, '<a id="go" href="/next" spx-hover>Go</a>');
    await page.click('#go');
    await expect(page).toHaveTitle('Next');
    expect(await hasStayed(page)).toBe(false);
  });

  for (const [name, markup] of Object.entries({
    'a link with spx-method': '<A ID="go" HREF="/do" SPX-Method=" Post " spx-confirm="Sure?"><b>Go</b></A>',
    'a form': '<form method="POST" action="/do" spx-form spx-confirm="Sure?"><button id="go">Go</button></form>',
    'a submit button':
      '<form method="post" action="/do" spx-form><input type="submit" id="go" spx-confirm="Sure?"></form>',
  })) {
    test(`a double click on ${name} asks once and is sent once`, async ({ site, page }) => {
      await answerDialogs(page, true);
      const files = await openEarly({ site, page }, markup);
      await page.dblclick('#go');
      expect(site.hits('POST /do')).toHaveLength(0);
      await files.release();
      await expect(page).toHaveTitle('Next');
      expect(site.hits('POST /do')).toHaveLength(1);
      expect(await page.evaluate(() => sessionStorage.asked)).toBe('Sure?');
      expect(await hasStayed(page)).toBe(true);
    });
  }

  test('a plain link outranks an earlier one that waits', async ({ site, page }) => {
    const slow = gate();
    const main = '<a id="held" href="/other" spx-target="#main">Held</a> <a id="go" href="/next">Go</a>';
    const files = await openEarly({ site, page }, main, { routes: { '/next': { gate: slow, body: next } } });
    const started = page.waitForEvent('console', (message) => message.text() === 'started');
    await page.click('#held');
    await page.evaluate(() => void spx.prefetch('/').then(() => setTimeout(console.log, 0, 'started')));
    await page.click('#go', { noWaitAfter: true });
    await slow.reached;
    await files.release();
    await started;
    slow.open();
    await expect(page).toHaveTitle('Next');
    expect(site.hits('GET /other')).toHaveLength(0);
  });

  test('the submits of two forms both happen', async ({ site, page }) => {
    const form = (id) => `<form method="post" action="/${id}" spx-hydrate="#n"><button id="${id}">Add</button></form>`;
    const routes = { 'POST /a': redirect('/', 303), 'POST /b': redirect('/', 303) };
    const files = await openEarly({ site, page }, `${form('a')}${form('b')}<b id="n">0</b>`, { routes });
    await page.click('#a');
    await page.click('#b');
    await files.release();
    await expect.poll(() => site.log.filter((line) => line.startsWith('POST'))).toEqual(['POST /a', 'POST /b']);
  });

  test('a link keeps its data, under another schema too', async ({ site, page }) => {
    site.boot({ fragments: ['main'], schema: 'data-x' });
    const files = await openEarly({ site, page }, '<a id="go" href="/next" data-x-data:id="7">Go</a>');
    await page.click('#go');
    await files.release();
    await expect(page).toHaveTitle('Next');
    expect(await page.evaluate(() => spx.session().page.data)).toEqual({ id: 7 });
  });

  test('a link waits for the frame that it is aimed at, which a script has made', async ({ site, page }) => {
    const main = '<a id="go" href="/next" spx-target="#box">Go</a><div id="box">Box</div>';
    const files = await openEarly({ site, page }, main, { names: /frames/ });
    await whenStarted(page);
    await page.evaluate(() => document.querySelector('#box').setAttribute('spx-frame', ''));
    await expect.poll(() => files.held.length).toBe(1);
    await page.click('#go');
    await files.release();
    await expect(page.locator('#box')).toHaveText('New box');
    expect(page.url()).toBe(site.url('/'));
  });

  test('an edit that submits is heard of once', async ({ site, page }) => {
    const main = '<form action="/next" spx-submit="change"><input id="on" name="on" type="checkbox"></form>';
    const files = await openEarly({ site, page }, main);
    await page.evaluate(() => document.addEventListener('change', () => (window.changes = (window.changes ?? 0) + 1)));
    await page.click('#on');
    await files.release();
    await expect(page).toHaveTitle('Next');
    expect(site.hits('GET /next')).toHaveLength(1);
    expect(await page.evaluate(() => window.changes)).toBe(1);
  });

  test('calls take effect in order, though the first one needs more files', async ({ site, page }) => {
    const files = await openEarly({ site, page }, '<p id="news">Old</p>');
    await page.evaluate(() => {
      spx.patch('<p id="news">New</p>');
      spx.push('/one');
      spx.replace('/two', 'Two');
      spx.clear();
      spx.pause();
      spx.resume();
      spx.observe();
      spx.capture();
      spx.on('visit', () => void (window.seen = [location.pathname, document.title, news.textContent]));
      window.visiting = spx.visit('/next');
      window.cached = [spx.cache(), spx.cache('/next'), spx.store];
    });
    await files.release();
    expect(await page.evaluate(async () => (await visiting).outcome)).toBe('rendered');
    expect(await page.evaluate(() => [seen, cached])).toEqual([
      ['/two', 'Two', 'New'],
      [{}, undefined, {}],
    ]);
  });

  test('a disconnect ends the calls that wait, and nothing starts', async ({ site, page }) => {
    const files = await openEarly({ site, page }, 'First');
    await page.evaluate(() => {
      window.session = spx.session();
      window.visiting = spx.visit('/next');
      spx.disconnect();
    });
    await files.release();
    expect(await page.evaluate(async () => [(await visiting).outcome, !!session.parse])).toEqual(['aborted', false]);
    expect(site.hits('GET /next')).toHaveLength(0);
  });

  test('Back finds what was typed, scrolled and pushed, but no revealed password', async ({ site, page }) => {
    const main = `<input id="note" name="note"><input id="secret" name="secret" type="password">
      <div id="pane" spx-scroll-keep style="height:50px;overflow:auto">${spacer(500)}</div>`;
    const files = await openEarly({ site, page }, main);
    await page.fill('#note', 'Draft');
    await page.fill('#secret', 'hunter2');
    await page.evaluate(() => {
      secret.type = 'text';
      pane.scrollTop = 120;
      history.pushState({ tab: 2 }, '', '/?tab=2');
    });
    await files.release();
    await page.evaluate(() => spx.visit('/next'));
    await page.evaluate(() => history.back());
    await expect(page.locator('#note')).toHaveValue('Draft');
    await expect.poll(() => page.evaluate(() => pane.scrollTop)).toBe(120);
    expect(await page.evaluate(() => [location.search, secret.value, !!window.isFirstDocument])).toEqual([
      '?tab=2',
      '',
      true,
    ]);
    await page.reload();
    expect(await page.evaluate(() => JSON.stringify(sessionStorage))).not.toContain('hunter2');
  });

  test("the browser's POST counts as a write", async ({ site, page }) => {
    const files = await openEarly(
      { site, page },
      '<form method="post" action="/do"><button id="go">Go</button></form>',
    );
    await page.click('#go');
    await expect(page).toHaveTitle('Next');
    await files.release();
    await expect
      .poll(() => page.evaluate(() => JSON.parse(localStorage['spx:changes'] ?? '{}').write))
      .toBeGreaterThan(0);
  });

  test("another tab's reset ends the page", async ({ site, page }) => {
    const files = await openEarly({ site, page }, 'Private');
    await page.evaluate(
      () => (localStorage['spx:changes'] = JSON.stringify({ version: 1, write: 0, reset: Date.now() })),
    );
    const reloaded = page.waitForEvent('load');
    await files.release();
    await reloaded;
    await whenStarted(page);
    expect(site.hits('GET /')).toHaveLength(2);
  });

  test('an instance follows its record, whatever it has written meanwhile', async ({ site, page }) => {
    site.boot((spx) => {
      class Row extends spx.Component({ state: { label: '' } }) {
        open() {
          this.state.label = 'open';
          this.view.querySelector('a').remove();
        }
      }
      spx({ fragments: ['main'], components: { Row } });
    });
    const row = (name) =>
      `<li spx-component="row" spx@click="row.open"><a href="/items/${name}">${name}</a> <b>Open</b></li>`;
    const list = (...names) => layout({ main: `<ul>${names.map(row).join('')}</ul>` });
    const files = await openEarly({ site, page }, '', {
      routes: { '/': [list('ann', 'bob'), list('cy', 'ann', 'bob')] },
    });
    await page.click('li:last-child b');
    await files.release();
    await page.evaluate(() => spx.reload());
    expect(await page.evaluate(() => spx.live().map(({ state }) => state.label))).toEqual(['', '', 'open']);
  });
});

test.describe('@chromium where the later files are lost', () => {
  test('each method ends, and one error names the file', async ({ site, page }) => {
    const errors = errorsOf(page);
    const files = await openEarly({ site, page }, 'First');
    await page.evaluate(() => {
      const calls = [spx.reload(), spx.hydrate('/next'), spx.visit('/do', { method: 'POST' }), spx.prefetch('/next')];
      window.ending = Promise.all(calls);
      window.fetching = spx.fetch('/next').catch(({ message }) => message);
      for (const name of ['clear', 'pause', 'resume', 'observe', 'capture']) spx[name]();
      spx.push('/pushed', 'Pushed');
    });
    await files.lose();
    const outcomes = await page.evaluate(async () => (await ending).map((each) => each?.outcome));
    expect(outcomes).toEqual(['failed', 'failed', 'failed', undefined]);
    expect(await page.evaluate(() => fetching)).toMatch(/spx-[\w-]+\.js could not be loaded/);
    await expect(page).toHaveTitle('Pushed');
    expect(errors).toEqual([expect.stringMatching(/spx-[\w-]+\.js could not be loaded/)]);
    await page.evaluate(() => void spx.visit('/next'));
    await expect(page).toHaveTitle('Next');
    expect(site.log.filter((line) => line.includes('/do'))).toEqual([]);
  });

  for (const answer of [true, false]) {
    test(`a held form asks, and the browser ${answer ? 'sends it once' : 'sends nothing'}`, async ({ site, page }) => {
      await answerDialogs(page, answer);
      const main = '<form method="post" action="/do" spx-confirm="Sure?"><button id="go">Go</button></form>';
      const files = await openEarly({ site, page }, main);
      await page.dblclick('#go');
      await files.lose();
      if (answer) await expect(page).toHaveTitle('Next');
      await expect.poll(() => page.evaluate(() => sessionStorage.asked)).toBe('Sure?');
      expect(site.hits('POST /do')).toHaveLength(answer ? 1 : 0);
    });
  }

  test('spx.form in a submit listener sends the form once', async ({ site, page }) => {
    const files = await openEarly(
      { site, page },
      '<form method="post" action="/do"><button id="go">Go</button></form>',
    );
    await files.lose();
    await page.evaluate(() =>
      document.addEventListener('submit', (event) => (event.preventDefault(), spx.form(event.target))),
    );
    await page.waitForFunction(async () => (await spx.reload()).outcome);
    await page.click('#go');
    await expect(page).toHaveTitle('Next');
    expect(site.hits('POST /do')).toHaveLength(1);
  });

  test('with only the update lost, the browser sends its form', async ({ site, page }) => {
    const main = '<form method="post" action="/do" spx-hydrate><button id="go">Go</button></form>';
    const files = await openEarly({ site, page }, main, { names: /update/ });
    await page.click('#go');
    await files.lose();
    await expect(page).toHaveTitle('Next');
    expect([site.hits('POST /do').length, await hasStayed(page)]).toEqual([1, false]);
  });
});

test('a feature whose start throws leaves links to the browser', async ({ site, tab }) => {
  site.boot(`import { createSpx } from '/_spx/core.js';
    const start = () => { throw new Error('Broken'); };
    createSpx([{ name: 'broken', start }])({ fragments: ['main'] });`);
  site.serve({ '/': layout({ main: '<a id="go" href="/next">Go</a>' }), '/next': next });
  await tab.open('/');
  expect(tab.warnings).toEqual([expect.stringContaining('the feature "broken" could not start')]);
  await tab.click('#go');
  expect([(await tab.view()).title, tab.fullLoads]).toEqual(['Next', 1]);
});

test('items that code appended come back after a reload', async ({ site, tab }) => {
  const list = (item) => layout({ main: `<ul id="list"><li>${item}</li></ul>` });
  site.serve({ '/': list('One'), '/more': list('Two') });
  await tab.open('/');
  await tab.run(() => spx.visit('/more', { append: '#list' }));
  await tab.reload();
  await tab.until(() => document.querySelector('#list').textContent === 'OneTwo');
});

for (const order of ['in order', 'in reverse']) {
  test(`@chromium features whose files come ${order} work together alike`, async ({ site, page }) => {
    const main = `<div id="box" spx-frame><a id="more" href="/more" spx-append="#list">More</a><ul id="list"><li>One</li></ul>
      <form method="post" action="/save" spx-confirm="Sure?"><button id="save">Save</button></form></div>`;
    const slow = gate();
    const account = ({ headers }) => ({
      gate: slow,
      headers: { vary: 'Cookie' },
      body: layout({ title: headers.cookie }),
    });
    const routes = {
      '/more': layout({ main: '<ul id="list"><li>Two</li></ul>' }),
      'POST /save': redirect('/next', 303),
      '/account': account,
    };
    await answerDialogs(page, true);
    const files = await openEarly({ site, page }, '', { routes, names: /frames|actions|update|forms/ });
    await whenStarted(page);
    // Each of these brings the files of one more feature, which starts before the next is asked for.
    const signs = ['<form></form>', '<i spx-sync></i>', '<i spx-modal></i>', '<i id="f" spx-frame></i>'];
    await files.release();
    for (const sign of order === 'in order' ? signs : signs.toReversed()) {
      await page.evaluate(async (sign) => {
        document.querySelector('#main').innerHTML = sign;
        await spx.visit('#top', { target: '#main' });
      }, sign);
    }
    await page.evaluate((html) => (document.querySelector('#main').innerHTML = html), main);
    await page.click('#more');
    await expect(page.locator('#list')).toHaveText('OneTwo');
    await page.click('#save');
    await expect(page.locator('#box')).toHaveText('New box');
    await expect(page).toHaveTitle('First');

    await page.evaluate(() => ((document.cookie = 'user=ann'), void spx.prefetch('/account')));
    await slow.reached;
    await page.evaluate(() => ((document.cookie = 'user=bob'), void spx.visit('/account')));
    slow.open();
    await expect(page).toHaveTitle('user=bob');
    expect([site.hits('POST /save').length, await hasStayed(page)]).toEqual([1, true]);
  });
}

test.describe('a first page whose HTML is unknown', () => {
  const unstored = (parts) => ({ headers: { 'cache-control': 'no-store' }, body: layout(parts) });

  test('keeps what scripts added before the start and after it', async ({ site, tab }) => {
    site.boot((spx) => {
      const add = (parent, tag, properties) => parent.append(Object.assign(document.createElement(tag), properties));
      const decorate = (name) => {
        add(document.head, 'style', { className: name, textContent: `.${name} { color: red }` });
        add(document.head, 'link', { className: name, rel: 'stylesheet', href: `/${name}.css` });
        add(document.body, 'div', { className: name, style: 'position: fixed' });
        document.documentElement.classList.add(name);
        document.body.classList.add(name);
      };
      decorate('before');
      spx()(() => decorate('after'));
    });
    site.serve({
      '/': unstored({ body: 'class="site home"', main: '<a id="go" href="/next">Go</a>' }),
      '/next': unstored({ body: 'class="site about"', main: 'Next' }),
      '/before.css': '',
      '/after.css': '',
    });
    await tab.open('/');
    await tab.click('#go');
    const tagsOf = (name) =>
      tab.evaluate((name) => [...document.querySelectorAll(`.${name}`)].map((each) => each.localName), name);
    expect(await tagsOf('before')).toEqual(['html', 'style', 'link', 'body', 'div']);
    expect(await tagsOf('after')).toEqual(['html', 'style', 'link', 'body', 'div']);
    await tab.run(() => spx.reload());
    expect(await tagsOf('before')).toContain('div');
    expect([await tagsOf('home'), await tagsOf('about')]).toEqual([[], ['body']]);
    expect(tab).toHaveStayed();
  });

  test("loses the styles that are known to be the server's", async ({ site, tab }) => {
    const head = '\n<link class="own" rel="stylesheet" href="/own.css">\n<style class="own">p { color: red }</style>\n';
    site.serve({ '/': unstored({ head, main: '<a id="go" href="/next">Go</a>' }), '/next': next, '/own.css': '' });
    await tab.open('/');
    await tab.click('#go');
    expect(await tab.evaluate(() => document.querySelectorAll('.own').length)).toBe(0);
    expect(tab).toHaveStayed();
  });
});
