import { readFile } from 'node:fs/promises';
import { expect, gate, layout, redirect, test, twin } from '../../../support/index.js';

const all = { fragments: ['main'], forms: 'all' };
const send = '<button id="send">Send</button>';
const post = (attributes = '', fields = '<input id="note" name="note">') =>
  `<form id="form" method="post" action="/save" ${attributes}>${fields}${send}</form>`;
const start = (main, rest) => layout({ title: 'A', menu: '<a id="b" href="/b">B</a>', main, ...rest });
const pageB = layout({ title: 'B', main: 'Bee' });

/** The requests after the first, with the random boundary of a multipart body made constant. */
function sent(site) {
  return site.requests.slice(1).map(({ method, url, headers, bytes }) => {
    const type = headers['content-type'] ?? '';
    const boundary = /boundary=(.+)/.exec(type)?.[1] ?? 'BOUNDARY';
    const request = `${method} ${url} | ${type} | ${bytes.toString('latin1')}`.replaceAll(boundary, 'BOUNDARY');
    return { request, origin: headers.origin ?? null, referer: headers.referer ?? null };
  });
}

/** Serves the same forms at every address, clicks each selector in turn, and returns what was sent. */
async function submitEach({ site, tab }, main, selectors, beforeEach) {
  site.boot(all).serve({ '*': layout({ main }) });
  await tab.open('/a?old=1');
  const urls = [];
  for (const selector of selectors) {
    if (beforeEach) await tab.evaluate(beforeEach);
    await tab.click(selector);
    urls.push((await tab.view()).url);
  }
  return { urls, sent: sent(site) };
}

test('the forms option and the directives say which forms are taken', async ({ site, tab }) => {
  const forms = {
    get: '',
    post: 'method="POST"',
    in: 'method="post" spx-form',
    target: 'method="post" spx-target="#main"',
    hydrate: 'method="post" spx-hydrate="#main"',
    out: 'spx-disable',
  };
  const main = Object.entries(forms).map(([id, more]) => `<form id="${id}" action="/${id}" ${more}></form>`);
  site.serve({ '*': { status: 204 }, '/a': layout({ main: main.join('') }) });
  const optedIn = ['/in', '/target', '/hydrate'];
  for (const [option, expected] of [
    [undefined, ['/get', ...optedIn]],
    ['all', ['/get', '/post', ...optedIn]],
    [false, optedIn],
  ]) {
    site.boot({ fragments: ['main'], forms: option });
    await tab.open(`/a?${option}`);
    site.requests.length = 0;
    for (const id of Object.keys(forms)) {
      await tab.run((form) => document.getElementById(form).requestSubmit(), id);
      await expect.poll(() => site.hits(`/${id}`)).toHaveLength(1);
    }
    const fetched = site.requests.filter(({ headers }) => headers['sec-fetch-mode'] !== 'navigate');
    expect(fetched.map(({ path }) => path)).toEqual(expected);
  }
});

test(
  'a GET form replaces the query, keeps the hash, and sends the fields that the browser would',
  twin(async (stage) => {
    const main = `
      <form action="/find?dropped=1#results">
        <input name="q" value="a b&c=d+é*~'😀"><input name="off" disabled value="1"><input value="nameless">
        <input type="checkbox" name="tick" checked><input type="checkbox" name="untouched">
        <select name="many" multiple><option selected>x<option selected disabled>y<option selected value="">z</select>
        <fieldset disabled><input name="fenced"></fieldset><input type="hidden" name="_charset_">
        <input name="d" dirname="d.dir" dir="rtl"><input type="file" name="file"><textarea name="t">a\nb</textarea>
        <button id="full" name="go" value="1">1</button><button name="other" value="2">2</button>
      </form>
      <form action="/empty?dropped"><button id="empty">3</button></form>
      <form method="put"><button id="here" name="here">4</button></form>`;
    return submitEach(stage, main, ['#full', '#empty', '#here', '#here']);
  }),
);

test(
  'the submitter counts: its name, formaction, formmethod and formenctype, form="" and image buttons',
  twin(async (stage) => {
    const image = `data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg' width='40' height='40'/>`;
    const main = `
      <input type="image" id="image" name="map" form="f" src="${image}" style="position: fixed; top: 300px; left: 300px">
      <form id="f" method="post" action="/save">
        <input name="first" value="1"><button name="do" value="inner"><b id="inner">1</b></button>
        <input name="last" value="2"><input id="label" type="submit" name="do" value="Save it">
        <button id="action" formaction="else?kept=1">2</button><button id="blank" formaction="">3</button>
        <button id="get" formmethod="GET">4</button><button id="plain" formenctype="TEXT/PLAIN">5</button>
        <button id="odd" formmethod="" formenctype="nonsense">6</button>
      </form>
      <input name="outside" form="f" value="3"><button id="outer" form="f" name="do" value="outer">7</button>`;
    const ids = ['inner', 'label', 'action', 'blank', 'get', 'plain', 'odd', 'outer', 'image'];
    return submitEach(
      stage,
      main,
      ids.map((id) => `#${id}`),
    );
  }),
);

test(
  'all three encodings carry files, line ends and odd names as the browser does',
  twin(async (stage) => {
    const main = `<form method="post" action="/save">
      <textarea name="text"></textarea><input type="hidden" name='a"b&#10;c é' value="x&#13;y&#10;z=&amp;">
      <input id="files" type="file" name="files" multiple><input type="file" name="none">
      <button id="url">1</button><button id="multi" formenctype="multipart/form-data">2</button>
      <button id="plain" formenctype="text/plain">3</button></form>`;
    return submitEach(stage, main, ['#url', '#multi', '#plain'], () => {
      const chosen = new DataTransfer();
      chosen.items.add(new File([new Uint8Array([0, 255, 10, 13])], 'é "1".bin'));
      chosen.items.add(new File(['one\ntwo'], 'b.txt', { type: 'text/plain' }));
      document.querySelector('#files').files = chosen.files;
      document.querySelector('textarea').value = 'one\ntwo\r\n日本';
    });
  }),
);

for (const names of [
  'action method enctype target submit id name elements length reset children attributes matches closest contains remove',
  'getAttribute hasAttribute localName parentNode',
].map((list) => list.split(' '))) {
  test(
    `fields may be named after a form's properties, such as ${names[0]}`,
    twin(
      async (stage) => {
        const fields = names.map((name) => `<input type="hidden" name="${name}" value="x">`).join('');
        const main = `<form method="post" action="/save">${fields}${send}</form>
        <form action="/find">${fields}<button id="find">Find</button></form>`;
        return submitEach(stage, main, ['#send', '#find']);
      },
      // A form that cannot even be read is left to the browser.
      { handsOver: names.includes('getAttribute') },
    ),
  );
}

test(
  'validation, Enter, requestSubmit, a cancelled submit and formdata listeners work as without the library',
  twin(
    async ({ site, tab }) => {
      const fields = `<input id="note" name="note" required><button name="default" value="1">Go</button>
        <button id="draft" formnovalidate>Draft</button>`;
      const script = `<script>
        addEventListener('formdata', ({ formData }) => formData.append('added', '1'));
      </script>`;
      site.boot(all).serve({ '*': layout({ head: script, main: post('', fields) }) });
      await tab.open('/a');
      await tab.click('#send');
      await tab.click('#draft');
      await tab.type('#note', 'entered');
      await tab.press('Enter');
      await tab.type('#note', 'asked');
      await tab.evaluate(() => addEventListener('submit', (event) => event.preventDefault(), { once: true }));
      await tab.click('#send');
      await tab.run(() => document.forms[0].requestSubmit());
      return site.hits('POST /save').map(({ body }) => body);
    },
    { expected: ['note=&added=1', 'note=entered&default=1&added=1', 'note=asked&added=1'] },
  ),
);

test(
  // Firefox submits the form, and the others do nothing.
  'a submit event that a script dispatches is left to the browser',
  twin(
    async ({ site, tab }) => {
      site.boot(all).serve({ '/a': start(post()), '/save': pageB });
      await tab.open('/a');
      await tab.run(
        () => void document.forms[0].dispatchEvent(new Event('submit', { bubbles: true, cancelable: true })),
      );
      return { log: site.log, fullLoads: tab.fullLoads };
    },
    { handsOver: true },
  ),
);

for (const [what, form, posts] of [
  ['whose button also calls submit() is posted once', post().replace('<button', '<button onclick="form.submit()"'), 1],
  ['whose submit handler calls submit() is posted once', post('onsubmit="this.submit()"'), 1],
  ['that its submit handler removes is not posted', post('onsubmit="this.remove()"'), 0],
]) {
  test(
    `a form ${what}`,
    twin(
      async ({ site, tab }) => {
        site.boot(all).serve({ '/a': start(form), '/save': { ...redirect('/b', 303), delay: 200 }, '/b': pageB });
        await tab.open('/a');
        await tab.click('#send');
        return { posts: site.hits('POST /save').length, url: (await tab.view()).url };
      },
      // Without the Navigation API, such a form is left to the browser.
      { expected: { posts, url: posts ? '/b' : '/a' }, handsOver: posts > 0 },
    ),
  );
}

test(
  'a required field that comes back empty after a redirect is not marked as wrong',
  twin(
    async ({ site, tab }) => {
      const form = post('', '<input id="note" name="note" required>');
      site.boot(all).serve({ '/a': start(form), '/save': redirect('/a', 303) });
      await tab.open('/a');
      await tab.type('#note', 'typed');
      await tab.click('#send');
      return [await tab.fields(), await tab.evaluate(() => document.querySelectorAll(':user-invalid').length)];
    },
    { expected: [{ note: '' }, 0] },
  ),
);

test(
  'method="dialog", a target, another origin and another encoding are left to the browser',
  twin(
    async ({ site, other, tab }) => {
      const field = '<input name="q" value="é">';
      const main = `<dialog open><form method="DIALOG"><button id="close" value="yes">1</button></form></dialog>
        <iframe name="pane"></iframe><form method="post" action="/pane"><button id="pane" formtarget="pane">2</button></form>
        <form method="post" action="/a" accept-charset="ISO-8859-1">${field}<button id="latin">3</button></form>
        <form method="post" action="${other.url('/pay')}">${field}<button id="away">4</button></form>`;
      site.boot(all).serve({ '/a': layout({ main }), '/pane': '<p>Pane' });
      other.serve({ '/pay': layout({ main: 'Pay' }) });
      await tab.open('/a');
      await tab.click('#close');
      const closed = await tab.evaluate(() => document.querySelector('dialog').returnValue);
      await tab.click('#pane');
      await tab.until(() => frames[0].document.body.textContent === 'Pane');
      await tab.click('#latin');
      await tab.click('#away');
      const posts = [...site.requests.slice(1), ...other.requests];
      return { closed, posts: posts.map(({ url, body, headers }) => `${url} ${body} ${headers['sec-fetch-mode']}`) };
    },
    {
      expected: { closed: 'yes', posts: ['/pane  navigate', '/a q=%E9 navigate', '/pay q=%C3%A9 navigate'] },
      handsOver: true,
    },
  ),
);

test(
  'a form is encoded as its own page is, not as the first page was',
  twin(
    async ({ site, tab }) => {
      const main = post('', '<input name="q" value="&eacute;">');
      const menu = '<a id="latin" href="/latin">1</a> <a id="utf8" href="/utf8">2</a>';
      site.boot(all).serve({
        '/utf8': layout({ menu, main }),
        '/latin': { type: 'text/html; charset=windows-1252', body: layout({ menu, main }) },
        '/save': { status: 204 },
      });
      for (const [first, second] of [
        ['/utf8', '#latin'],
        ['/latin', '#utf8'],
      ]) {
        await tab.open(first);
        await tab.click(second);
        await tab.click('#send');
      }
      return site.hits('POST /save').map(({ body }) => body);
    },
    { expected: ['q=%E9', 'q=%C3%A9'], handsOver: true },
  ),
);

test(
  'a redirect is followed: 302 and 303 by a GET, 307 by the POST, and Back posts nothing',
  twin(
    async ({ site, tab }) => {
      const buttons = [302, 303, 307].map(
        (status) => `<button id="s${status}" name="status" value="${status}">.</button>`,
      );
      const main = post('', buttons.join(''));
      site.boot({ ...all, reverse: false }).serve({
        '/save': ({ body }) => redirect(`/done?${body}`, Number(body.slice(7))),
        '*': ({ method, url }) => layout({ title: `${method} ${url}`, main }),
      });
      await tab.open('/a');
      const seen = [];
      for (const step of ['#s302', '#s303', 'back', '#s307']) {
        await (step === 'back' ? tab.back() : tab.click(step));
        seen.push(await tab.view());
      }
      return { seen, posts: site.log.filter((line) => line.startsWith('POST')) };
    },
    { expected: { posts: ['POST /save', 'POST /save', 'POST /save', 'POST /done?status=307'] } },
  ),
);

test(
  'HTML of any status is rendered with the values that the server sent, and 204 stays',
  twin(
    async ({ site, tab }) => {
      const reply = (status) => ({
        status,
        body: layout({ title: `Status ${status}`, main: post('', `<input id="note" name="note" value="${status}">`) }),
      });
      site
        .boot(all)
        .serve({ '/a': start(post()), '/save': [reply(200), reply(422), reply(422), reply(500), { status: 204 }] });
      await tab.open('/a');
      const seen = [];
      for (let i = 0; i < 5; i++) {
        await tab.type('#note', '!');
        await tab.click('#send');
        seen.push({
          ...(await tab.view()),
          ...(await tab.fields()),
          entries: await tab.evaluate(() => history.length),
        });
      }
      return seen;
    },
    { expected: [{ note: '200' }, { note: '422' }, { note: '422' }, { note: '500' }, { note: '500!' }] },
  ),
);

test('a reply without the fragments replaces the body, and the next visit is a full load', async ({ site, tab }) => {
  site.boot(all).serve({
    '/a': start(post()),
    '/save': { status: 500, body: '<!doctype html><title>Oops</title><h1>Broken</h1><a id="b" href="/b">on</a>' },
    '/b': pageB,
  });
  await tab.open('/a');
  await tab.click('#send');
  expect(await tab.view()).toMatchObject({ url: '/save', title: 'Oops', text: 'Broken on' });
  expect(tab).toHaveStayed();
  await tab.click('#b');
  expect(await tab.view()).toMatchObject({ url: '/b', text: 'Bee' });
  expect([tab.fullLoads, site.hits('/save').length]).toEqual([1, 1]);
});

test(
  'Back from an error page without the fragments shows the form as it was typed',
  twin(
    async ({ site, tab }) => {
      site.boot(all).serve({ '/a': start(post()), '/save': { status: 502, body: '<h1>Bad gateway</h1>' } });
      await tab.open('/a');
      await tab.type('#note', 'a long story');
      await tab.click('#send');
      const failed = await tab.view();
      await tab.back();
      return { failed, view: await tab.view(), fields: await tab.fields(), posts: site.hits('/save').length };
    },
    { expected: { failed: { text: 'Bad gateway' }, fields: { note: 'a long story' }, posts: 1 }, handsOver: true },
  ),
);

test('text in reply to a POST is shown as text', async ({ site, tab }) => {
  const text = '<img src=x onerror="alert(1)"> &amp; é';
  site.boot(all).serve({ '/a': start(post()), '/save': { type: 'text/plain; charset=utf-8', body: text } });
  await tab.open('/a');
  await tab.click('#send');
  expect(await tab.view()).toMatchObject({ url: '/save', text });
  expect(site.log).toEqual(['GET /a', 'POST /save']);
});

test('an attachment is saved under its name, and the form stays @chromium', async ({ site, tab, page }) => {
  const names = {
    'attachment; filename="a \\"b\\"; c.csv"': 'a _b_; c.csv',
    "attachment; filename=plain.csv; filename*=UTF-8''%C3%A9t%C3%A9.csv": 'été.csv',
    'ATTACHMENT;FILENAME=50%25.csv': '50%.csv',
  };
  const replies = Object.keys(names).map((value) => ({
    type: 'text/csv',
    headers: { 'content-disposition': value },
    body: 'a,b',
  }));
  site.boot(all).serve({ '/a': start(post()), '/save': replies });
  await tab.open('/a');
  await tab.type('#note', 'typed');
  for (const name of Object.values(names)) {
    const [download] = await Promise.all([page.waitForEvent('download'), tab.click('#send')]);
    expect([download.suggestedFilename(), await readFile(await download.path(), 'utf8')]).toEqual([name, 'a,b']);
  }
  expect([await tab.view(), await tab.fields()]).toMatchObject([{ url: '/a' }, { note: 'typed' }]);
  expect(site.hits('/save')).toHaveLength(3);
});

test('after a network failure the form is as typed, error fires, and it can be sent again', async ({
  site,
  other,
  tab,
}) => {
  const faults = [{ drop: true }, { truncate: 50, body: pageB }, redirect(other.url('/pay')), redirect('/loop')];
  site.boot(all).serve({ '/a': start(post()), '/save': [...faults, pageB], '/loop': redirect('/loop') });
  // Firefox logs the reply that breaks off, although the page gets no uncaught error.
  tab.allowErrors(/^Failed to read data from the ReadableStream/);
  await tab.open('/a');
  await tab.evaluate(() => {
    window.errors = [];
    window.spx.on('error', (page, error) => void window.errors.push(error.message));
  });
  await tab.type('#note', 'typed');
  for (const i of faults.keys()) {
    await tab.click('#send');
    expect([await tab.view(), await tab.fields()], `fault ${i}`).toMatchObject([{ url: '/a' }, { note: 'typed' }]);
    expect([await tab.attribute('#form', 'aria-busy'), site.hits('/save').length]).toEqual([null, i + 1]);
  }
  const advice = expect.stringMatching(/may have succeeded.*spx-disable.*X-SPX-Location/);
  expect(await tab.evaluate(() => window.errors)).toEqual(faults.map(() => advice));
  expect(tab.dialogs).toEqual([]);
  await tab.click('#send');
  expect(await tab.view()).toMatchObject({ url: '/save', text: 'Bee' });
  expect(tab).toHaveStayed();
});

test('where no listener handles the failure, the visitor is told', async ({ site, tab }) => {
  site.boot(all).serve({ '/a': start(post()), '/save': { drop: true } });
  await tab.open('/a');
  await tab.click('#send');
  expect(tab.dialogs).toHaveLength(1);
  await tab.evaluate(() => document.addEventListener('spx:error', (event) => event.preventDefault()));
  await tab.click('#send');
  expect([tab.dialogs.length, site.hits('/save').length]).toEqual([1, 2]);
});

test('X-SPX-Location loads that URL in full', async ({ site, other, tab }) => {
  other.serve({ '/pay': layout({ title: 'Pay' }) });
  site.boot(all).serve({ '/a': start(post()), '/save': { headers: { 'x-spx-location': other.url('/pay?id=1') } } });
  await tab.open('/a');
  await tab.click('#send');
  await tab.until(() => document.title === 'Pay');
  expect([site.log, other.log]).toEqual([['GET /a', 'POST /save'], ['GET /pay?id=1']]);
  await tab.back();
  expect(await tab.view()).toMatchObject({ url: '/a', title: 'A' });
});

test('a POST in flight is busy, ignores a second submit, and outlasts the timeout', async ({ site, tab }) => {
  const hold = gate();
  site
    .boot({ ...all, timeout: 100 })
    .serve({ '/a': start(post()), '/save': { gate: hold, delay: 200, body: start(post()) } });
  await tab.open('/a');
  await tab.click('#send', { count: 2, wait: false });
  await hold.reached;
  expect(await tab.attribute('#form', 'aria-busy')).toBe('true');
  await tab.click('#send', { wait: false });
  hold.open();
  await tab.settle();
  expect([site.log, (await tab.view()).url]).toEqual([['GET /a', 'POST /save'], '/save']);
  expect(await tab.attribute('#form', 'aria-busy')).toBeNull();
});

test("of a GET form's submits the newest wins", async ({ site, tab }) => {
  const hold = gate();
  const results = (text) => start(`<form id="form" action="/a"><input id="q" name="q"></form><p>${text}</p>`);
  site.serve({ '/a': results('none'), '/a?q=1': { gate: hold, body: results('one') }, '/a?q=12': results('twelve') });
  await tab.open('/a');
  await tab.type('#q', '1');
  await tab.press('Enter', { wait: false });
  await hold.reached;
  expect(await tab.attribute('#form', 'aria-busy')).toBe('true');
  await tab.type('#q', '2', { wait: false });
  await tab.press('Enter');
  hold.open();
  await tab.settle();
  expect(await tab.view()).toMatchObject({ url: '/a?q=12', text: 'twelve' });
  expect([await tab.focused(), await tab.fields()]).toEqual(['q', { q: '12' }]);
  await tab.back();
  expect(await tab.view()).toMatchObject({ url: '/a', text: 'none' });
});

test('two quick "add to cart" both count, in order, and a link aborts neither', async ({ site, tab }) => {
  const hold = gate();
  const cart = [];
  const add = (item) =>
    `<form method="post" action="/add"><button id="${item}" name="item" value="${item}">+</button></form>`;
  site.boot({ ...all, hover: false }).serve({
    '/a': start(add('tea') + add('jam')),
    '/add': async ({ body }) => {
      if (body === 'item=tea') await (hold.reach(), hold.opened);
      cart.push(body.slice(5));
      return redirect('/a', 303);
    },
    '/b': pageB,
  });
  await tab.open('/a');
  await tab.click('#tea', { wait: false });
  await hold.reached;
  await tab.click('#jam', { wait: false });
  await tab.click('#b', { wait: false });
  hold.open();
  await tab.settle();
  expect(cart).toEqual(['tea', 'jam']);
  expect(site.hits('/add').map(({ aborted }) => aborted)).toEqual([false, false]);
  expect([await tab.view(), tab.dialogs]).toMatchObject([{ url: '/b', text: 'Bee' }, []]);
});

test('a POST is not sent again where its reply needs a full load', async ({ site, tab }) => {
  const version = (n) => `<meta name="spx-version" content="${n}">`;
  const replies = [
    layout({ title: 'Saved', head: version(2) }),
    layout({ title: 'Saved', main: '<script>document.write("late")</script>' }),
    redirect('/done', 303),
  ];
  site.boot(all).serve({
    '/a': start(post(), { head: version(1) }),
    '/save': replies,
    '/done': layout({ title: 'Saved', head: version(2) }),
  });
  for (const i of replies.keys()) {
    await tab.open(`/a?${i}`);
    await tab.click('#send');
    expect([site.hits('/save').length, (await tab.view()).title], `reply ${i}`).toEqual([i + 1, 'Saved']);
  }
});

for (const [deed, code] of [
  ['removes', 'event.submitter.remove()'],
  ['disables', 'event.submitter.disabled = true'],
  ['retypes', "event.submitter.type = 'button'"],
]) {
  test(
    `a form is still sent where its submit handler ${deed} the button`,
    twin(
      async ({ site, tab }) => {
        site.serve({ '/a': start(post(`onsubmit="${code}"`)), '/save': redirect('/b', 303), '/b': pageB }).boot(all);
        await tab.open('/a');
        await tab.type('#note', 'hello');
        await tab.click('#send');
        return [(await tab.view()).title, site.hits('POST /save').map(({ body }) => body)];
      },
      { expected: ['B', ['note=hello']] },
    ),
  );
}

for (const [place, markup] of [
  [
    'between table rows',
    `<table><form method="post" action="/save"><tr><td><input id="note" name="note">${send}</td></tr></form></table>`,
  ],
  [
    'in a block that ends first',
    `<div><form method="post" action="/save"></div><input id="note" name="note">${send}</form>`,
  ],
]) {
  test(
    `a form that starts ${place} has its fields, after a visit and in the reply to a POST`,
    twin(
      async ({ site, tab }) => {
        const refusal = { status: 422, body: layout({ title: 'Refused', main: markup }) };
        site.serve({ '/a': start(''), '/b': layout({ main: markup }), '/save': refusal }).boot(all);
        await tab.open('/a');
        await tab.click('#b');
        for (const text of ['one', 'two']) {
          await tab.type('#note', text);
          await tab.click('#send');
        }
        return site.hits('POST /save').map(({ body }) => body);
      },
      { expected: ['note=one', 'note=two'] },
    ),
  );
}

test(
  'a form takes no field after its end, whatever templates, comments and scripts hold',
  twin(
    async ({ site, tab }) => {
      const main = `<form id="first"><template><input></template><!-- </form><input> --><input name="a">
        <script>'</form><input>'</script></form><input name="outside">
        <table><form id="second"><tr><td><input name="b"></td></tr></form><tr><td><input name="after"></td></tr></table>`;
      site.serve({ '/a': start(''), '/b': layout({ main }) });
      await tab.open('/a');
      await tab.click('#b');
      return tab.evaluate(() => [...document.querySelectorAll('input')].map(({ form }) => form?.id ?? null));
    },
    { expected: ['first', null, 'second', null] },
  ),
);

test('each change of a field that posts its form is sent, also while the last is in flight', async ({ site, tab }) => {
  const hold = gate();
  const form = post('', '<select id="size" name="size" spx-hydrate><option>S<option>M<option>L</select>');
  site.serve({ '/a': start(form), '/save': { gate: hold, status: 204 } });
  await tab.open('/a');
  await tab.select('#size', 'M', { wait: false });
  await hold.reached;
  await tab.select('#size', 'L', { wait: false });
  hold.open();
  await tab.settle();
  expect(site.hits('POST /save').map(({ body }) => body)).toEqual(['size=M', 'size=L']);
});

test(
  'a submit with Control held is sent once, to a new tab @chromium',
  twin(
    async ({ site, tab }) => {
      site.serve({ '/a': start(post()), '/save': pageB }).boot(all);
      await tab.open('/a');
      await tab.click('#send', { modifiers: ['ControlOrMeta'] });
      await expect.poll(() => site.hits('POST /save')).toHaveLength(1);
      return [(await tab.view()).url, site.hits('POST /save').map(({ headers }) => headers['sec-fetch-mode'])];
    },
    { expected: ['/a', ['navigate']] },
  ),
);

test('forms between table rows keep their own fields as rows are appended', async ({ site, tab }) => {
  const rows = (n) =>
    `<table><tbody id="rows"><tr><form method="post" action="/save"><td><input name="row" value="${n}">
    <button id="send-${n}">Send</button></td></form></tr></tbody></table>`;
  const more = '<a id="more" href="/more" spx-append="#rows">More</a>';
  site.serve({ '/a': start(rows(1) + more), '/more': start(rows(2)), '/save': { status: 204 } }).boot(all);
  await tab.open('/a');
  for (const target of ['#more', '#send-2', '#send-1']) await tab.click(target);
  expect(site.hits('POST /save').map(({ body }) => body)).toEqual(['row=2', 'row=1']);
});

for (const [what, repeat] of Object.entries({
  'Shift+Enter': (tab) => tab.press('Shift+Enter', { wait: false }),
  'leaving an spx-hydrate field that was sent as it is': (tab) => tab.focus('#b', { wait: false }),
})) {
  test(`${what} does not repeat a POST in flight`, async ({ site, tab }) => {
    const hold = gate();
    const form = post('', '<input id="note" name="note" spx-hydrate>');
    site.serve({ '/a': start(form), '/save': { gate: hold, status: 204 } }).boot(all);
    await tab.open('/a');
    await tab.type('#note', 'x');
    await tab.evaluate(() => document.querySelector('#form').requestSubmit());
    await hold.reached;
    await repeat(tab);
    hold.open();
    await tab.settle();
    expect(site.hits('POST /save')).toHaveLength(1);
  });
}

test('a submit that a script makes during a modified click is still taken', async ({ site, tab }) => {
  const form = post('', '<input id="tick" name="tick" type="checkbox" onchange="this.form.requestSubmit()">');
  site.serve({ '/a': start(form), '/save': pageB }).boot(all);
  await tab.open('/a');
  await tab.click('#tick', { modifiers: ['Shift'] });
  expect((await tab.view()).title).toBe('B');
  expect(tab).toHaveStayed();
});
