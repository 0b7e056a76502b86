import { expect, gate, layout, redirect, spacer, test } from '../../../support/index.js';

const now = { wait: false };
const page = (main, more) => layout({ menu: '<a id="away" href="/away">Away</a>', main, ...more });
const frame = (id, content, more = '') => `<div id="${id}" spx-frame ${more}>${content}</div>`;
const panel = (id, n, more) => frame(id, `<p>${id} ${n}</p><a href="/${id}?n=${n + 1}">More</a>`, more);
const numberOf = ({ url }) => Number(new URL(url, 'http://site').searchParams.get('n'));
const texts = (tab) => tab.evaluate(() => [...document.querySelectorAll('main p')].map((p) => p.textContent));
const showing = (tab, text) => tab.until((wanted) => document.body.textContent.includes(wanted), text);
const sent = ({ body }, name) => new URLSearchParams(body).get(name);

function setUp(site, routes) {
  site.boot(`import frames from '/_spx/frames.js';
    window.errors = [];
    document.addEventListener('spx:error', ({ detail }) => errors.push(detail.error.message));
    spx({ fragments: ['main'], hover: false, plugins: [frames()] });`);
  site.serve({
    '/away': page('Away'),
    '/sign-in': page('Sign in', { title: 'Sign in' }),
    '/mail': (request) => page(panel('mail', numberOf(request)) + panel('tasks', 9), { title: 'Mail' }),
    '/tasks': (request) => panel('tasks', numberOf(request)),
    ...routes,
  });
}

test.describe('links', () => {
  test('change only the innermost frame, from a page or a bare element', async ({ site, tab }) => {
    setUp(site, { '/a': page(`<input name="note">${frame('outer', panel('mail', 1))}${panel('tasks', 1)}`) });
    await tab.open('/a');
    await tab.type('input', 'mine');
    for (const link of ['#mail a', '#tasks a', '#tasks a']) await tab.click(link);
    expect([await texts(tab), await tab.fields()]).toEqual([['mail 2', 'tasks 3'], { note: 'mine' }]);
    expect(await tab.view()).toMatchObject({ url: '/a', title: 'Page' });
    expect(site.hits('/mail')[0].headers['x-spx-fragments']).toBe('%23mail');
    expect(await tab.focused()).toBe('tasks');
  });

  test('break out, or aim at a frame from outside', async ({ site, tab }) => {
    const links = `<a id="out" href="/mail?n=5" spx-frame="false">1</a> <a id="top" href="/mail?n=6" target="_top">2</a>`;
    setUp(site, { '/a': page(`<a id="aim" href="/mail?n=4" spx-target="mail">0</a>${frame('mail', links)}`) });
    await tab.open('/a');
    for (const [link, url] of [
      ['#out', '/mail?n=5'],
      ['#top', '/mail?n=6'],
    ]) {
      await tab.click(link);
      expect((await tab.view()).url).toBe(url);
      await tab.back();
    }
    await tab.click('#aim');
    expect([(await tab.view()).url, await texts(tab)]).toEqual(['/a', ['mail 4']]);
    expect(tab).toHaveStayed();
  });

  test('show a reply without the frame as the page, with one request', async ({ site, tab }) => {
    setUp(site, { '/a': page(panel('mail', 1)), '/mail': redirect('/sign-in') });
    await tab.open('/a');
    await tab.click('#mail a');
    expect(await tab.view()).toMatchObject({ url: '/sign-in', title: 'Sign in', text: 'Sign in' });
    expect(site.hits('/sign-in')).toHaveLength(1);
    await tab.back();
    expect(await texts(tab)).toEqual(['mail 1']);
    expect(tab).toHaveStayed();
  });

  test('resolve against the reply, and carry no typed text to other content', async ({ site, tab }) => {
    const record = (n) => `<div id="f"><a href="?n=${n + 1}">Next</a><form method="post"><input name="v" value="${n}">`;
    setUp(site, {
      '/a': page(frame('f', '<a href="/r/x?n=1">Go</a>')),
      '/r/x': (request) => record(numberOf(request)),
    });
    await tab.open('/a');
    await tab.click('#f a');
    await tab.type('input', 'typed');
    await tab.click('#f a');
    expect(await tab.fields()).toEqual({ v: '2' });
    await tab.focus('input');
    await tab.press('Enter');
    expect(site.log.at(-1)).toBe('POST /r/x?n=2');
  });

  test('mark the frame busy, and the newest wins', async ({ site, tab }) => {
    const hold = gate();
    setUp(site, {
      '/a': page(frame('f', '<a id="slow" href="/slow">1</a> <a id="fast" href="/fast">2</a>')),
      '/slow': { gate: hold, body: frame('f', 'slow') },
      '/fast': frame('f', 'fast'),
    });
    await tab.open('/a');
    await tab.click('#slow', now);
    await hold.reached;
    expect([await tab.attribute('#f', 'aria-busy'), await tab.attribute('main', 'aria-busy')]).toEqual(['true', null]);
    await tab.click('#fast');
    hold.open();
    await tab.settle();
    expect([await tab.text('#f'), await tab.attribute('#f', 'aria-busy'), await tab.focused()]).toEqual([
      'fast',
      null,
      'f',
    ]);
  });

  test('leave the frame as it is on a lost connection, and can be tried again', async ({ site, tab }) => {
    let isDown = true;
    setUp(site, { '/a': page(panel('mail', 1)), '/mail': () => (isDown ? { drop: true } : panel('mail', 2)) });
    await tab.open('/a');
    await tab.click('#mail a');
    expect([await texts(tab), await tab.attribute('#mail', 'spx-failed')]).toEqual([['mail 1'], '']);
    expect(await tab.evaluate(() => window.errors.length)).toBe(1);
    isDown = false;
    await tab.click('#mail a');
    expect([await texts(tab), await tab.attribute('#mail', 'spx-failed')]).toEqual([['mail 2'], null]);
  });

  test('go to the browser for a file or another origin', async ({ site, other, tab }) => {
    other.serve({ '/pay': page('Pay') });
    setUp(site, {
      '/a': page(frame('f', '<a id="text" href="/notes">1</a> <a id="pay" href="/pay">2</a>')),
      '/notes': { type: 'text/plain', body: 'Notes' },
      '/pay': redirect(other.url('/pay')),
    });
    for (const [link, text] of [
      ['#text', 'Notes'],
      ['#pay', 'Pay'],
    ]) {
      await tab.open('/a');
      await tab.click(link);
      expect((await tab.view()).text).toBe(text);
    }
  });

  test('use what was fetched ahead, also where the server cuts its replies', async ({ site, tab }) => {
    setUp(site, {
      '/a': page(panel('mail', 1)),
      '/mail': { headers: { vary: 'X-SPX-Fragments' }, body: panel('mail', 2) },
    });
    await tab.open('/a');
    await tab.run(() => window.spx.prefetch(document.querySelector('#mail a')).then(Boolean));
    await tab.click('#mail a');
    expect(await texts(tab)).toEqual(['mail 2']);
    expect(site.hits('/mail').map(({ headers }) => headers['x-spx-fragments'])).toEqual(['%23mail']);
  });

  test("run the frame's scripts each time, and no others", async ({ site, tab }) => {
    const count = (name) => `<script>window.${name} = (window.${name} ?? 0) + 1</script>`;
    const content = `<a href="/b">Go</a><form method="post" action="/b"><button>Send</button></form>`;
    setUp(site, { '/a': page(frame('f', content)), '/b': page(count('outer') + frame('f', content + count('inner'))) });
    await tab.open('/a');
    for (const control of ['#f a', '#f a', '#f button']) await tab.click(control);
    expect(await tab.evaluate(() => [window.inner, window.outer ?? 0])).toEqual([3, 0]);
  });
});

test.describe('forms', () => {
  const row = (cell) => `<tr id="row" spx-frame><td>${cell}</td></tr>`;
  const editor = (value, note = '') =>
    row(`${note}<form method="post" action="/save"><input id="name" name="name" value="${value}" autofocus></form>`);
  const table = (name) => page(`<table>${row(`${name} <a href="/edit">Edit</a>`)}</table>`);

  test('a row is edited in place, with errors, and Back posts nothing again', async ({ site, tab }) => {
    let name = 'Tea';
    setUp(site, {
      '/a': () => table(name),
      '/edit': () => editor(name),
      'POST /save': (request) => {
        if (sent(request, 'name').length < 5) return { status: 422, body: editor(sent(request, 'name'), 'Too short') };
        name = sent(request, 'name');
        return redirect('/a', 303);
      },
    });
    await tab.open('/a');
    await tab.click('#row a');
    expect(await tab.focused()).toBe('name');
    await tab.type('#name', 's');
    await tab.press('Enter');
    await tab.click('#away');
    await tab.back();
    expect([await tab.text('td'), await tab.fields()]).toEqual(['Too short', { name: 'Teas' }]);
    await tab.type('#name', 'et');
    await tab.press('Enter');
    expect(await tab.view()).toMatchObject({ url: '/a', text: 'Teaset Edit' });
    expect(site.hits('POST /save')).toHaveLength(2);
    expect(tab).toHaveStayed();
  });

  test('what is typed while a POST is under way stays', async ({ site, tab }) => {
    const hold = gate();
    const chat = (text) =>
      frame('f', `<p>${text}</p><form method="post" action="/say"><input id="say" name="say"></form>`);
    setUp(site, { '/a': page(chat('')), '/say': (request) => ({ gate: hold, body: chat(sent(request, 'say')) }) });
    await tab.open('/a');
    await tab.type('#say', 'one');
    await tab.press('Enter', now);
    await hold.reached;
    await tab.type('#say', ' two', now);
    hold.open();
    await tab.settle();
    expect([await texts(tab), await tab.fields(), await tab.focused()]).toEqual([['one'], { say: 'one two' }, 'say']);
  });

  test('an error page without the frame is shown, unless the frame says not to', async ({ site, tab }) => {
    const form = '<form method="post" action="/save"><button>Save</button></form>';
    setUp(site, {
      '/a': page(frame('quiet', form, 'spx-target-error="false"') + frame('f', form)),
      '/save': { status: 500, body: page('Broken') },
    });
    await tab.open('/a');
    await tab.click('#quiet button');
    expect([(await tab.view()).url, await tab.attribute('#quiet', 'spx-failed')]).toEqual(['/a', '']);
    await tab.click('#f button');
    expect(await tab.view()).toMatchObject({ url: '/save', text: 'Broken' });
    expect(site.hits('/save')).toHaveLength(2);
  });

  for (const [how, directive, headers] of [
    ['spx-target-redirect', 'spx-target-redirect="main"', {}],
    ['X-SPX-Frame', '', { 'X-SPX-Frame': 'false' }],
    ['X-SPX-Frame on a reply that may be cut', '', { 'X-SPX-Frame': 'false', vary: 'X-SPX-Fragments' }],
  ]) {
    test(`a modal keeps its errors, and is left on success by ${how}`, async ({ site, tab }) => {
      const modal = (content) => `<dialog id="modal" spx-frame>${content}</dialog>`;
      const form = (note) =>
        modal(`${note}<form method="post" action="/new" ${directive}><input id="v" name="v"></form>`);
      setUp(site, {
        '/a': page('<a id="new" href="/new" spx-target="#modal">New</a>', { after: modal('') }),
        'GET /new': form(''),
        'POST /new': (request) => (sent(request, 'v') ? redirect('/made', 303) : { status: 422, body: form('Empty') }),
        '/made': { headers, body: page('Made', { after: modal('') }) },
      });
      const isOpen = () => tab.evaluate(() => document.querySelector('#modal').matches(':modal'));
      await tab.open('/a');
      await tab.click('#new');
      await tab.press('Enter');
      expect([await tab.text('#modal'), await isOpen()]).toEqual(['Empty', true]);
      await tab.type('#v', 'x');
      await tab.press('Enter');
      expect([await tab.view(), await isOpen()]).toMatchObject([{ url: '/made', text: 'Made' }, false]);
      await tab.back();
      expect([(await tab.view()).text, await isOpen()]).toEqual(['New', false]);
      expect(tab).toHaveStayed();
    });
  }
});

test.describe('spx-src', () => {
  const standIn = frame('tasks', '<p>Loading</p>', 'spx-src="/tasks?n=1"');
  const WRITERS = {
    'a patch': (html) => window.spx.patch(html).then(Boolean),
    'a patch without content': (html) => window.spx.patch(html.replace('<p>Loading</p>', '')).then(Boolean),
    'a hydrate of the frame': () => window.spx.hydrate('/a', '#tasks').then(Boolean),
    'a script': (html) => (document.querySelector('main').innerHTML = html),
  };
  for (const [writer, write] of Object.entries(WRITERS)) {
    test(`loads again where ${writer} brings the frame as it was before it loaded`, async ({ site, tab }) => {
      setUp(site, { '/a': page(standIn), '/tasks': [panel('tasks', 1), panel('tasks', 2)] });
      await tab.open('/a');
      await showing(tab, 'tasks 1');
      await tab.run(write, standIn);
      await expect.poll(() => texts(tab)).toEqual(['tasks 2']);
    });
  }

  test('a lazy frame without a box loads', async ({ site, tab }) => {
    setUp(site, { '/a': page(frame('tasks', '', 'spx-src="/tasks?n=1" spx-lazy style="display: contents"')) });
    await tab.open('/a');
    await expect.poll(() => texts(tab)).toEqual(['tasks 1']);
  });

  test('a sign-in page does not take the place of a page where an option was chosen', async ({ site, tab }) => {
    const hold = gate();
    setUp(site, {
      '/a': page(`<select><option>a<option>b</select>${standIn}`),
      '/tasks': { gate: hold, body: page('Sign in') },
    });
    await tab.open('/a', now);
    await hold.reached;
    await tab.evaluate(() => (document.querySelector('select').value = 'b'));
    hold.open();
    await tab.until(() => document.querySelector('[spx-failed]') !== null);
    expect((await tab.view()).url).toBe('/a');
  });

  const loading = (id, more = '') => frame(id, '<p>Wait</p>', `spx-src="/${id}?n=1" ${more}`);

  test('loads at once, in view, within another frame, and again when it changes', async ({ site, tab }) => {
    setUp(site, {
      '/a': page(loading('outer') + spacer() + loading('tasks', 'spx-lazy')),
      '/outer': frame('outer', loading('mail'), 'spx-src="/outer?n=2"'),
    });
    await tab.open('/a');
    expect(await texts(tab)).toEqual(['mail 1', 'Wait']);
    await tab.scroll(3000);
    await showing(tab, 'tasks 1');
    await tab.run(() => document.querySelector('#tasks').setAttribute('spx-src', '/tasks?n=7'));
    await showing(tab, 'tasks 7');
    expect([site.hits('/outer').length, site.hits('/tasks').length]).toEqual([1, 2]);
  });

  test('a link to a page where the frame is still to be loaded goes on to its source', async ({ site, tab }) => {
    setUp(site, { '/a': page(loading('mail')), '/mail': frame('mail', '<p>list</p><a href="/a">Cancel</a>') });
    await tab.open('/a');
    await tab.click('#mail a');
    expect([await texts(tab), site.hits('/mail').length]).toEqual([['list'], 2]);
  });

  test('a broken panel leaves the page alone, and a click or the network coming back retries', async ({
    site,
    tab,
  }) => {
    const broken = { status: 500, body: page('Broken') };
    setUp(site, { '/a': page(loading('mail')), '/mail': [broken, broken, panel('mail', 1)] });
    await tab.open('/a');
    await tab.click('#mail');
    expect([await texts(tab), await tab.attribute('#mail', 'spx-failed')]).toEqual([['Wait'], '']);
    await tab.run(() => dispatchEvent(new Event('online')));
    expect([await texts(tab), await tab.attribute('#mail', 'spx-failed')]).toEqual([['mail 1'], null]);
  });

  test('a sign-in page takes the place of the page, so that Back is no trap', async ({ site, tab }) => {
    setUp(site, {
      '/a': page('<a id="go" href="/b">B</a>'),
      '/b': page(loading('mail')),
      '/mail': redirect('/sign-in'),
    });
    await tab.open('/a');
    await tab.click('#go');
    expect((await tab.view()).url).toBe('/sign-in');
    await tab.back();
    expect((await tab.view()).url).toBe('/a');
  });

  test('a frame outside the fragments still loads where the page is left meanwhile', async ({ site, tab }) => {
    const hold = gate();
    setUp(site, { '/a': page('A', { after: loading('mail') }), '/mail': [{ gate: hold, body: '' }, panel('mail', 1)] });
    await tab.open('/a', now);
    await hold.reached;
    await tab.click('#away');
    await showing(tab, 'mail 1');
  });

  test('a frame without an id, or with a source elsewhere, gets a warning', async ({ site, other, tab }) => {
    setUp(site, {
      '/a': page(`<div spx-frame spx-src="/mail"></div>${frame('f', '', `spx-src="${other.url('/x')}"`)}`),
    });
    await tab.open('/a');
    expect(tab.warnings).toEqual([expect.stringContaining('needs an id'), expect.stringContaining('no address on')]);
    expect([site.hits('/mail'), other.requests]).toEqual([[], []]);
  });
});

test('visits of a frame from code are merged where they come faster than the server answers', async ({ site, tab }) => {
  setUp(site, { '/a': page(panel('tasks', 0)), '/tasks': [panel('tasks', 1), panel('tasks', 2)] });
  await tab.open('/a');
  const outcomes = await tab.run(async () => {
    const visits = [1, 2, 3, 4].map(() => window.spx.visit('/tasks', { target: '#tasks', cache: false }));
    return (await Promise.all(visits)).map(({ outcome }) => outcome);
  });
  expect([outcomes, await texts(tab)]).toEqual([Array(4).fill('rendered'), ['tasks 2']]);
});

test.describe('history', () => {
  const nested = {
    '/a': page(frame('outer', '<a id="open" href="/outer">Open</a>') + frame('tasks', '', 'spx-src="/tasks?n=1"')),
    '/outer': frame('outer', `<input name="note">${panel('mail', 1)}${spacer()}`),
  };

  for (const how of ['a visit', 'a full load']) {
    test(`Back after ${how} finds nested frames, their fields and the scroll`, async ({ site, tab }) => {
      setUp(site, nested);
      await tab.open('/a');
      for (const link of ['#open', '#mail a', '#tasks a']) await tab.click(link);
      await tab.type('input', 'mine');
      await tab.scroll(900);
      await (how === 'a visit' ? tab.click('#away') : tab.open('/away'));
      await tab.back();
      await expect.poll(() => texts(tab)).toEqual(['mail 2', 'tasks 2']);
      await expect.poll(async () => [await tab.fields(), (await tab.view()).scroll]).toEqual([{ note: 'mine' }, 900]);
      await tab.reload();
      expect(await texts(tab)).toEqual(['tasks 1']);
    });
  }

  test('a new visit to the page starts its frames anew', async ({ site, tab }) => {
    setUp(site, { '/a': page(`<a id="again" href="/a?again">Again</a>${frame('tasks', '', 'spx-src="/tasks?n=1"')}`) });
    await tab.open('/a');
    await tab.click('#tasks a');
    await tab.click('#again');
    expect(await texts(tab)).toEqual(['tasks 1']);
    await tab.back();
    expect(await texts(tab)).toEqual(['tasks 2']);
  });

  test('a frame changes the address, through Back, Forward and a reload', async ({ site, tab }) => {
    setUp(site, { '/a': page(`<input name="note">${panel('mail', 1, 'spx-history="push"')}${panel('tasks', 1)}`) });
    const state = async () => [(await tab.view()).url, (await tab.view()).title, ...(await texts(tab))];
    await tab.open('/a');
    await tab.click('#mail a');
    await tab.click('#mail a');
    await tab.type('input', 'mine');
    expect(await state()).toEqual(['/mail?n=3', 'Mail', 'mail 3', 'tasks 1']);
    await tab.go(-2);
    expect([await state(), await tab.fields()]).toEqual([['/a', 'Page', 'mail 1', 'tasks 1'], { note: 'mine' }]);
    await tab.forward();
    expect(await state()).toEqual(['/mail?n=2', 'Mail', 'mail 2', 'tasks 1']);
    await tab.click('#mail a');
    expect((await state())[0]).toBe('/mail?n=3');
    expect(tab).toHaveStayed();
    await tab.reload();
    await tab.back();
    expect((await state()).slice(0, 3)).toEqual(['/mail?n=2', 'Mail', 'mail 2']);
  });

  test('an address that acts is asked for neither by a reload of the page nor by Back', async ({ site, tab }) => {
    const cart = (n) => frame('cart', `<p>${n}</p><a href="/cart/add/7">Add</a>`);
    setUp(site, { '/a': page(cart(0)), '/cart/add/7': cart(1) });
    await tab.open('/a');
    await tab.click('#cart a');
    await tab.run(() => window.spx.reload().then(Boolean));
    await tab.click('#away');
    await tab.evaluate(() => window.spx.clear());
    await tab.back();
    expect([await texts(tab), site.hits('/cart/add/7').length]).toEqual([['0'], 1]);
  });

  test('Back does not show a no-store answer to a POST', async ({ site, tab }) => {
    setUp(site, {
      '/a': page(frame('key', '<p>Ask</p><form method="post" action="/key"><button>Show</button></form>')),
      '/key': { headers: { 'cache-control': 'no-store' }, body: frame('key', '<p>Secret</p>') },
    });
    await tab.open('/a');
    for (const target of ['button', '#away']) await tab.click(target);
    await tab.back();
    expect([await texts(tab), site.hits('/key').length]).toEqual([['Ask'], 1]);
  });

  test('Back after a write asks for the frame again', async ({ site, tab }) => {
    let word = 'old';
    setUp(site, {
      '/a': page(panel('mail', 1)),
      '/mail': () => frame('mail', `<p>${word}</p>`),
      '/away': page('<form method="post" spx-form><button>Write</button></form>'),
      'POST /away': { status: 204 },
    });
    await tab.open('/a');
    for (const control of ['#mail a', '#away', 'button']) await tab.click(control);
    word = 'new';
    await tab.back();
    expect(await texts(tab)).toEqual(['new']);
  });
});

test('an update of the page keeps each frame where it is, and brings its news', async ({ site, tab }) => {
  let version = 1;
  const editor = () => frame('mail', `<p>form ${version}</p><input name="v">`);
  setUp(site, {
    '/a': () => page(`<p>page ${version}</p>${panel('mail', version)}${frame('tasks', '', 'spx-src="/tasks?n=1"')}`),
    '/mail': editor,
  });
  await tab.open('/a');
  await tab.click('#mail a');
  await tab.click('#tasks a');
  await tab.type('input', 'mine');
  await tab.run(() => window.spx.hydrate('/a').then(Boolean));
  expect([await texts(tab), site.hits('/mail').length]).toEqual([['page 1', 'form 1', 'tasks 2'], 1]);
  version = 2;
  await tab.run(() => window.spx.hydrate('/a').then(Boolean));
  await expect.poll(() => texts(tab)).toEqual(['page 2', 'form 2', 'tasks 2']);
  await tab.run(() => window.spx.reload().then(Boolean));
  await expect.poll(() => site.hits('/tasks?n=2').length).toBe(2);
  await tab.run(() => window.spx.patch('<main id="main"><p>patched</p><div id="mail" spx-frame></div></main>'));
  expect(await texts(tab)).toEqual(['patched', 'form 2']);
  expect([await tab.fields(), await tab.focused()]).toEqual([{ v: 'mine' }, 'input']);
  expect(await tab.attribute('#mail', 'spx-morph')).toBe(null);
});

test.describe('a source', () => {
  const waiting = (src, text = 'Loading') => frame('mail', `<p>${text}</p>`, `spx-src="${src}"`);
  const failure = async (tab) => {
    await tab.until(() => document.querySelector('#mail[spx-failed]:not([aria-busy])') !== null);
    return tab.evaluate(() => window.errors);
  };

  test('that answers with no content fails', async ({ site, tab }) => {
    setUp(site, { '/a': page(waiting('/none')), '/none': { status: 204 } });
    await tab.open('/a');
    expect(await failure(tab)).toEqual([expect.stringContaining('204')]);
  });

  test('that answers with another is followed', async ({ site, tab }) => {
    setUp(site, { '/a': page(waiting('/b')), '/b': waiting('/c'), '/c': waiting('/mail?n=3', 'Soon') });
    await tab.open('/a');
    await expect.poll(() => texts(tab)).toEqual(['mail 3']);
    expect(await tab.attribute('#mail', 'spx-src')).toBe('/b');
  });

  test('that is tried again from the notice is followed too', async ({ site, tab }) => {
    setUp(site, { '/a': page(waiting('/b')), '/b': [{ status: 500, body: 'Down' }, waiting('/mail?n=3')] });
    await tab.open('/a');
    await failure(tab);
    await tab.click('[spx-notice] button');
    await expect.poll(() => texts(tab)).toEqual(['mail 3']);
  });

  test('that leads in a circle fails', async ({ site, tab }) => {
    setUp(site, { '/a': page(waiting('/b')), '/b': waiting('/c'), '/c': waiting('/b') });
    await tab.open('/a');
    expect(await failure(tab)).toEqual([expect.stringContaining('more than 5 times')]);
  });
});
