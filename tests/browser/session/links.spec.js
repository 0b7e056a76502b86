import { expect, gate, layout, spacer, test, twin } from '../../support/index.js';

const withB = (a) => ({ '/a': layout({ title: 'A', ...a }), '/b': layout({ title: 'B', main: 'Bee' }) });
const picture = '<svg xmlns="http://www.w3.org/2000/svg" width="60" height="60"/>';
const entries = (tab) => tab.evaluate(() => history.length);

/** The ids of those links for which a click starts a visit. Neither the visit nor the browser goes on. */
function taken(tab, init = {}) {
  return tab.evaluate((options) => {
    const ids = [];
    const done = new AbortController();
    const refuse = (event) => {
      ids.push(event.target.id);
      event.preventDefault();
    };
    document.addEventListener('spx:visit', refuse, done);
    window.navigation.addEventListener('navigate', (event) => event.preventDefault(), done);
    for (const link of document.querySelectorAll('a')) {
      link.dispatchEvent(new MouseEvent('click', { bubbles: true, cancelable: true, ...options }));
    }
    done.abort();
    return ids;
  }, init);
}

test(
  'every kind of link is followed: by a child, Enter, an area, SVG, a shadow root, and one added later',
  twin(
    async ({ site, tab }) => {
      const menu = `
        <a href="/to?child"><b><i id="child">child</i></b></a> <a id="key" href="/to?key">key</a>
        <img src="/map.svg" usemap="#map" width="60" height="60">
        <map name="map"><area id="area" shape="rect" coords="0,0,60,60" href="/to?area"></map>
        <svg width="80" height="40">
          <a href="/to?svg"><rect id="svg" width="40" height="40"/></a>
          <a xlink:href="/to?xlink"><rect id="xlink" x="40" width="40" height="40"/></a>
        </svg>
        <span><template shadowrootmode="open"><a id="shadow" href="/to?shadow">shadow</a></template></span>`;
      site.serve({ '/map.svg': picture, '/to': ({ url }) => layout({ menu, main: url }) });
      await tab.open('/to');
      const seen = [];
      for (const id of ['child', 'area', 'svg', 'xlink', 'shadow']) {
        await tab.click(`#${id}`);
        seen.push(await tab.text('#main'));
      }
      await tab.focus('#key');
      await tab.press('Enter');
      seen.push(await tab.text('#main'));
      await tab.run(() => document.body.insertAdjacentHTML('beforeend', '<a id="late" href="/to?late">late</a>'));
      await tab.click('#late');
      return [...seen, await tab.text('#main')];
    },
    { expected: ['child', 'area', 'svg', 'xlink', 'shadow', 'key', 'late'].map((name) => `/to?${name}`) },
  ),
);

test(
  'addresses are resolved as the browser resolves them',
  twin(async ({ site, tab }) => {
    const hrefs = ['  /x/y \n', '../up', '?q=é ü&r=%2F', '/ü b', '/x?', '\\back\\slash', '/a/./b/../c', '/x;v=1|2'];
    hrefs.push(site.url('/upper').replace('http', 'HTTP'), site.url('/bare').replace('http:', ''));
    const menu = hrefs.map((href, i) => `<a id="l${i}" href="${href}">${i}</a>`).join(' ');
    site.serve({ '*': ({ url }) => layout({ menu, main: url }) });
    await tab.open('/one/two/three');
    const seen = [];
    for (const i of hrefs.keys()) {
      await tab.click(`#l${i}`);
      seen.push([await tab.evaluate(() => location.href), await tab.text('#main')]);
    }
    return seen;
  }),
);

test(
  '<base href> counts, and comes and goes with its page',
  twin(
    async ({ site, tab }) => {
      const main = '<a id="go" href="next">next</a>';
      site.serve({
        '/a': layout({ head: '<base href="/one/">', main }),
        '/one/next': layout({ head: '<base href="/two/">', main: `${main}<img src="pic.svg">` }),
        '/two/pic.svg': picture,
        '/two/next': layout({ main: '<a id="go" href="deep/end">end</a>' }),
        '/two/deep/end': layout({ head: '<base href="/three/">', main: '<a id="go" href="#part">part</a>' }),
        '/three/': layout({ main: 'Three' }),
      });
      await tab.open('/a');
      for (let i = 0; i < 4; i++) await tab.click('#go');
      return { view: await tab.view(), log: [...new Set(site.log)] };
    },
    { expected: { view: { url: '/three/#part', text: 'Three' } } },
  ),
);

test(
  'a relative <base href> is resolved anew on each page',
  twin(
    async ({ site, tab }) => {
      site.serve({ '*': layout({ head: '<base href="../">', main: '<a id="go" href="/three/four/b">B</a>' }) });
      await tab.open('/one/two/a');
      await tab.click('#go');
      return tab.evaluate(() => document.baseURI);
    },
    { expected: 'http://site/three/' },
  ),
);

test('only links that stay in this window and on this origin are taken @chromium', async ({ site, other, tab }) => {
  const main = `
    <a id="plain" href="/b">.</a> <a id="self" href="/b" target="_SELF">.</a> <a id="top" href="/b" target="_top">.</a>
    <a id="empty" href="/b" target="">.</a> <a id="named" href="/b" target="home">.</a>
    <a id="frame" href="/b" target="frame">.</a> <iframe name="frame"></iframe>
    <a id="download" href="/b" download>.</a> <a id="ping" href="/b" ping="/count">.</a>
    <a id="foreign" href="${other.url('/b')}">.</a> <a id="script" href="javascript:void 0">.</a>
    <a id="blob">.</a> <a id="nowhere">.</a>
    <div contenteditable><a id="editable" href="/b">.</a></div>
    <a id="off" href="/b" spx-disable>.</a> <div spx-disable><p><a id="under" href="/b">.</a></p></div>`;
  site.serve(withB({ main }));
  await tab.open('/a');
  await tab.evaluate(() => {
    window.name = 'home';
    document.querySelector('#blob').href = URL.createObjectURL(new Blob(['text']));
  });
  expect(await taken(tab)).toEqual(['plain', 'self', 'top', 'empty', 'named']);
});

test('modifiers, other buttons and _blank are left to the browser @chromium', async ({ site, tab, context }) => {
  site.serve(withB({ main: '<a id="go" href="/b">B</a> <a id="blank" href="/b" target="_blank">new</a>' }));
  await tab.open('/a');
  await Promise.all([context.waitForEvent('page'), tab.click('#blank')]);
  await tab.evaluate(() => document.querySelector('#blank').remove());
  for (const init of [{ ctrlKey: true }, { metaKey: true }, { shiftKey: true }, { altKey: true }, { button: 1 }]) {
    expect(await taken(tab, init), JSON.stringify(init)).toEqual([]);
  }
  expect(await taken(tab)).toEqual(['go']);
});

test(
  '<base target> and a named target send the page to a frame, unless the link says _self',
  twin(
    async ({ site, tab }) => {
      const main =
        '<iframe name="pane"></iframe><a id="in" href="/inner">in</a> <a id="out" href="/b" target="_self">out</a>';
      site.serve({ ...withB({ head: '<base target="pane">', main }), '/inner': '<p>Inner' });
      await tab.open('/a');
      await tab.click('#in');
      const inner = await tab.until(() => frames[0].document.body.textContent);
      const { url } = await tab.view();
      await tab.click('#out');
      return [inner, url, await tab.text('#main')];
    },
    { expected: ['Inner', '/a', 'Bee'] },
  ),
);

test(
  'a click that any listener cancels goes nowhere, even for one added late on window',
  twin(
    async ({ site, tab }) => {
      const main = ['inline', 'document', 'window', 'free'].map((id) => `<a id="${id}" href="/b">${id}</a>`).join(' ');
      site.serve(withB({ main: main.replace('href', 'onclick="return false" href') }));
      await tab.open('/a');
      await tab.click('#inline');
      await tab.evaluate(() => {
        document.addEventListener('click', (event) => event.target.id === 'document' && event.preventDefault());
        addEventListener('click', (event) => event.target.id === 'window' && event.preventDefault());
      });
      await tab.click('#document');
      await tab.click('#window');
      const { url } = await tab.view();
      await tab.click('#free');
      return [url, await tab.text('#main')];
    },
    { expected: ['/a', 'Bee'] },
  ),
);

test(
  'a listener may rewrite the link, or stop the click from bubbling, and it is still followed without a full load',
  twin(
    async ({ site, tab }) => {
      const menu = `<a id="rewrite" href="/to" onclick="this.href = '/to?rewritten'">one</a>
        <span onclick="event.stopPropagation()"><a id="stop" href="/to?stopped">two</a></span>`;
      site.serve({ '/to': ({ url }) => layout({ menu, main: url }) });
      await tab.open('/to?start');
      await tab.click('#rewrite');
      const first = await tab.text('#main');
      await tab.click('#stop');
      return [first, await tab.text('#main')];
    },
    { expected: ['/to?rewritten', '/to?stopped'] },
  ),
);

test(
  'a checkbox inside a link takes the click, and spx-disable reaches into a shadow root',
  twin(
    async ({ site, tab }) => {
      const main = `<a href="/b"><input id="tick" type="checkbox"></a>
        <div spx-disable><template shadowrootmode="open"><a id="go" href="/b">B</a></template></div>`;
      site.serve(withB({ main }));
      await tab.open('/a');
      await tab.click('#tick');
      const ticked = [(await tab.view()).url, await tab.fields()];
      await tab.click('#go');
      return { ticked, fullLoads: tab.fullLoads };
    },
    { expected: { fullLoads: 1 }, handsOver: true },
  ),
);

test(
  'the referrer is what the browser would send, under the policy of the link and of each page',
  twin(async ({ site, tab }) => {
    site.boot({ fragments: ['main'], hover: false });
    const menu = `<a id="plain" href="/to?plain">1</a> <a id="none" href="/to?none" rel="nofollow NoReferrer">2</a>
      <a id="origin" href="/to?origin" referrerpolicy="origin">3</a> <a id="meta" href="/meta">4</a>
      <a id="header" href="/header">5</a>`;
    site.serve({
      '/to': layout({ menu }),
      '/meta': layout({ menu, head: '<meta name="referrer" content="no-referrer">' }),
      '/header': { headers: { 'referrer-policy': 'origin' }, body: layout({ menu }) },
    });
    await tab.open('/to?start#secret');
    for (const id of ['plain', 'none', 'origin', 'meta', 'plain', 'header', 'plain', 'origin', 'plain']) {
      await tab.click(`#${id}`);
    }
    return site.requests.map(({ url, headers }) => `${url} from ${headers.referer}`);
  }),
);

const hashPages = () => {
  const head = `<script>
    addEventListener('hashchange', ({ newURL }) => (sessionStorage.changes = (sessionStorage.changes ?? '') + new URL(newURL).hash + ';'));
  </script>`;
  const menu = `<a id="one" href="#p1">1</a> <a id="two" href="/b#p2">2</a> <a id="start" href="#">top</a>
    <a id="home" href="/a">A</a>`;
  const main = `<div style="height: 900px"></div><p id="p1">one</p><div style="height: 900px"></div>
    <p id="p2">two</p><div style="height: 2000px"></div>`;
  return { '/a': layout({ title: 'A', head, menu, main }), '/b': layout({ title: 'B', head, menu, main }) };
};
const hashState = async (tab) => ({
  ...(await tab.view()),
  ...(await tab.evaluate(() => ({
    target: document.querySelector(':target')?.id ?? null,
    changes: sessionStorage.changes ?? '',
    entries: history.length,
  }))),
});

test(
  'a link to a hash of this page makes no request, and hashchange and :target work',
  twin(async ({ site, tab }) => {
    site.serve(hashPages());
    await tab.open('/b');
    const seen = [];
    for (const id of ['one', 'one', 'two', 'start']) {
      await tab.click(`#${id}`);
      seen.push(await hashState(tab));
    }
    await tab.back();
    expect(site.log).toEqual(['GET /b']);
    return [...seen, await hashState(tab)];
  }),
);

test(
  ':target follows a visit to /other#part and away from it, and neither fires hashchange',
  twin(
    async ({ site, tab }) => {
      site.serve(hashPages());
      await tab.open('/a');
      const seen = [];
      for (const id of ['two', 'one', 'home']) {
        await tab.click(`#${id}`);
        seen.push(await hashState(tab));
      }
      return seen;
    },
    { expected: [{ target: 'p2', changes: '' }, { target: 'p1' }, { target: null, changes: '#p1;' }] },
  ),
);

test(
  'a link to a text fragment scrolls to the text',
  twin(
    async ({ site, tab }) => {
      site.serve({
        '/a': layout({ main: '<a id="go" href="/b#:~:text=needle">B</a>' }),
        '/b': layout({ main: `${spacer()}<p>needle</p>${spacer()}` }),
      });
      await tab.open('/a');
      await tab.click('#go');
      return tab.until(() => scrollY > 2000 && location.pathname);
    },
    { expected: '/b', handsOver: true },
  ),
);

test(
  'a link to the current URL refetches and replaces the entry, but adds one where it drops a hash',
  twin(
    async ({ site, tab }) => {
      site.boot({ fragments: ['main'], hover: false });
      const menu = '<a id="same" href="/a">same</a> <a id="blank" href="">blank</a> <a id="hash" href="#x">hash</a>';
      site.serve({ '/a': () => layout({ menu, main: `Reply ${site.requests.length}` }) });
      await tab.open('/a');
      const start = await entries(tab);
      const seen = [];
      for (const id of ['same', 'blank', 'hash', 'same']) {
        await tab.click(`#${id}`);
        seen.push(`${await tab.text('#main')} +${(await entries(tab)) - start}`);
      }
      return seen;
    },
    { expected: ['Reply 2 +0', 'Reply 3 +0', 'Reply 3 +1', 'Reply 4 +2'] },
  ),
);

test('the newest navigation wins, and the older one leaves no trace', async ({ site, tab }) => {
  const [hold, sheet] = [gate(), gate()];
  site.boot({ fragments: ['main'], hover: false }).serve({
    ...withB({
      menu: '<a id="slow" href="/slow">1</a> <a id="styled" href="/styled">2</a> <a id="go" href="/b">3</a>',
    }),
    '/slow': { gate: hold, body: layout({ title: 'Slow' }) },
    '/styled': layout({ title: 'Styled', head: '<link rel="stylesheet" href="/slow.css">' }),
    '/slow.css': { gate: sheet, body: 'main { display: none }' },
  });
  await tab.open('/a');
  const start = await entries(tab);
  await tab.click('#slow', { wait: false });
  await hold.reached;
  await tab.click('#styled', { wait: false });
  await sheet.reached;
  await expect.poll(() => site.hits('/slow')[0].aborted).toBe(true);
  await tab.click('#go', { wait: false });
  await tab.until(() => document.title === 'B');
  hold.open();
  sheet.open();
  await tab.settle();
  expect(await tab.view()).toMatchObject({ url: '/b', text: 'Bee' });
  expect(await tab.evaluate(() => document.querySelector('[href*=slow]:not(a), [aria-busy]'))).toBeNull();
  expect(await entries(tab)).toBe(start + 1);
  await tab.back();
  expect(await tab.view()).toMatchObject({ url: '/a', title: 'A' });
  expect(tab).toHaveStayed();
});

test(
  // It takes the Navigation API to know of that navigation. See docs/limits.md.
  "a click overtakes a slow navigation of the browser's own @not-webkit",
  twin(
    async ({ site, tab }) => {
      const hold = gate();
      const menu = '<a id="slow" href="/slow" spx-disable>1</a> <a id="go" href="/b">2</a>';
      site.serve({ ...withB({ menu }), '/slow': { gate: hold, body: layout({ title: 'Slow' }) } });
      await tab.open('/a');
      const start = await entries(tab);
      await tab.evaluate(() => {
        // A driver cannot act while a navigation is pending, so the page does the clicking.
        setTimeout(() => {
          document.querySelector('#slow').click();
          setTimeout(() => document.querySelector('#go').click(), 300);
        }, 100);
      });
      await expect.poll(() => site.hits('/b')).toHaveLength(1);
      hold.open();
      await tab.settle();
      return { ...(await tab.view()), added: (await entries(tab)) - start };
    },
    { expected: { url: '/b', text: 'Bee' } },
  ),
);

test('a double click adds one entry, and Back or a hash link ends a visit under way', async ({ site, tab }) => {
  const hold = gate();
  const menu = '<a id="go" href="/b">B</a> <a id="slow" href="/slow">slow</a> <a id="hash" href="#x">x</a>';
  site.boot({ fragments: ['main'], hover: false }).serve({
    ...withB({ menu }),
    '/slow': { gate: hold, body: layout({ title: 'Slow' }) },
  });
  await tab.open('/a');
  const start = await entries(tab);
  await tab.click('#go', { count: 2 });
  expect(await entries(tab)).toBe(start + 1);
  await tab.click('#slow', { wait: false });
  await hold.reached;
  await tab.back();
  await tab.click('#slow', { wait: false });
  await tab.click('#hash');
  hold.open();
  await tab.settle();
  expect(await tab.view()).toMatchObject({ url: '/a#x', title: 'A' });
  expect(tab).toHaveStayed();
});

test('neither a hydrate nor an append aborts a navigation', async ({ site, tab }) => {
  const hold = gate();
  const menu = `<a id="go" href="/b">B</a> <a id="hydrate" href="/part" spx-hydrate="#count">1</a>
    <a id="append" href="/part" spx-append="#list">2</a>`;
  const part = (n) => `<p id="count">${n}</p><ul id="list"><li>item ${n}</li></ul>`;
  site.serve({
    '/a': layout({ menu, main: part(1) }),
    '/part': layout({ main: part(2) }),
    '/b': { gate: hold, body: layout({ title: 'B', main: 'Bee' }) },
  });
  await tab.open('/a');
  await tab.click('#go', { wait: false });
  await hold.reached;
  await tab.click('#hydrate', { wait: false });
  await tab.until(() => document.querySelector('#count').textContent === '2');
  await tab.click('#append', { wait: false });
  await tab.until(() => document.querySelectorAll('li').length === 2);
  hold.open();
  await tab.settle();
  expect(await tab.view()).toMatchObject({ url: '/b', text: 'Bee' });
  expect(tab).toHaveStayed();
});

test('listeners that throw are reported, and the visit goes on and ends once', async ({ site, tab }) => {
  const names = ['visit', 'fetch', 'cache', 'before-swap', 'render', 'resource', 'after-swap', 'load', 'page-load'];
  site.boot({ fragments: ['main'], hover: false }).serve({
    ...withB({ main: '<a id="go" href="/b">B</a>' }),
    '/b': layout({ title: 'B', main: 'Bee<script>window.ran = true</script>' }),
  });
  await tab.open('/a');
  tab.allowErrors(/thrown in/);
  await tab.evaluate((events) => {
    window.ends = [];
    for (const name of [...events, 'popstate', 'end']) {
      const fail = () => {
        throw new Error(`thrown in ${name}.`);
      };
      window.spx.on(name, fail);
      document.addEventListener(`spx:${name}`, fail);
    }
    window.spx.on('end', (page) => void window.ends.push(page.key));
  }, names);
  await tab.click('#go');
  expect(await tab.view()).toMatchObject({ url: '/b', text: 'Bee' });
  await tab.back();
  expect(await tab.evaluate(() => [document.title, window.ran, window.ends])).toEqual(['A', true, ['/b', '/a']]);
  for (const name of names) expect([...tab.errors, ...tab.warnings].join()).toContain(`thrown in ${name}.`);
  expect(tab).toHaveStayed();
});

test(
  'a label inside a link takes the click if it has a field, and an image map adds where it was clicked',
  twin(
    async ({ site, tab }) => {
      const main = `<a href="/b"><label id="label" for="tick">Tick</label></a><input id="tick" type="checkbox">
        <a href="/b"><img id="map" ismap src="/map.svg" alt=""></a>`;
      site.serve({ ...withB({ main }), '/map.svg': picture });
      await tab.open('/a');
      await tab.click('#label');
      const labelled = (await tab.view()).url;
      await tab.click('#map');
      return [labelled, (await tab.view()).url];
    },
    { expected: [expect.anything(), expect.stringMatching(/^\/b\?\d+,\d+$/)], handsOver: true },
  ),
);
