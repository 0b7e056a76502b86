// `spx-runtime/compat`, and the few of its meanings that the main entry has too.
/* global spx */
import { expect, layout, spacer, test } from '../../support/index.js';

const menu = '<a id="a" href="/a">A</a> <a id="b" href="/b">B</a>';
const pageOf = (main, head) => layout({ menu, main, head });
const lamp = (attributes = '', text = 'Lamp') => `<div spx-component="lamp" ${attributes}>${text}</div>`;
const start = (spx) => spx({ fragments: ['main'] });

/** Serves `/a` and `/b`, and opens the first. `boot` gets the entry's `spx`, and an array that `seen` reads. */
async function open({ site, tab }, boot, { a = 'Ay', b = 'Bee', entry = 'compat', routes } = {}) {
  site.serve({ '/a': Array.isArray(a) ? a.map((each) => pageOf(each)) : pageOf(a), '/b': pageOf(b), ...routes });
  site.boot(`import entry from '/_spx/${entry}.js'; window.seen = []; (${boot})(entry, window.seen);`);
  await tab.open('/a');
}

const seenIn = (tab) => tab.evaluate(() => window.seen);

for (const entry of ['index', 'compat']) {
  test.describe(`in the entry ${entry}`, () => {
    test('a hook gets the page both ways, a name may be empty, and a default may hold a function', async ({
      site,
      tab,
    }) => {
      const boot = (spx, seen) => {
        const state = { dimmer: { steps: [5], curve: Math.sqrt } };
        class Lamp extends spx.Component({ name: '', state }) {
          onmount(given) {
            seen.push([given.key, given.page.key, this.state.dimmer.curve(9), this.state.dimmer.steps.push(1)]);
          }
        }
        spx({ fragments: ['main'], components: { Lamp } });
      };
      await open({ site, tab }, boot, { entry, a: lamp() + lamp() });
      expect(await seenIn(tab)).toEqual(Array(2).fill(['/a', '/a', 3, 2]));
    });

    test('a listener has the page or a scope as this, ends by its handle, and hears of disconnect', async ({
      site,
      tab,
    }) => {
      const boot = (spx, seen) => {
        function note() {
          seen.push(this.key);
        }
        spx.on('load', note);
        spx.on('load', note, { key: 'one' });
        spx.off('load', spx.on('load', note, { key: 'two' }));
        spx.on('disconnect', () => seen.push('disconnect'));
        spx({ fragments: ['main'] });
      };
      await open({ site, tab }, boot, { entry });
      await tab.click('#b');
      await tab.evaluate(() => [spx.disconnect(), spx.disconnect()]);
      expect(await seenIn(tab)).toEqual(['/b', 'one', 'disconnect']);
    });

    test('a class among the fragments is reported', async ({ site, tab }) => {
      await open({ site, tab }, (spx) => spx({ fragments: ['.shelf'] }), { entry, a: '<p class="shelf"></p>' });
      expect(tab.warnings).toEqual([expect.stringContaining('put ".shelf" in "targets"')]);
    });

    test('render takes a history mode before its callback', async ({ site, tab }) => {
      await open({ site, tab }, start, { entry });
      const added = await tab.evaluate(async () => {
        const { length } = history;
        await spx.render('/b', 'replace', (_current, fetched) => fetched.querySelector('#main').append('!'));
        return history.length - length;
      });
      expect([added, await tab.view()]).toMatchObject([0, { url: '/b', text: 'Bee!' }]);
      expect(tab).toHaveStayed();
    });
  });
}

test('spx-morph="false" leaves an element alone, with or without an id, on a visit and on an update', async ({
  site,
  tab,
}) => {
  const main = (day) =>
    `<p id="x" spx-morph="false">${day}</p><div><p spx-morph="FALSE">${day}</p><p spx-morph="false">${day}</p></div><i>${day}</i>`;
  await open({ site, tab }, start, { a: [main(1), main(3)], b: main(2) });
  const read = () =>
    tab.evaluate(() => [document.querySelector('#main').textContent, document.querySelectorAll('#main [id]').length]);
  await tab.run(() => spx.reload());
  expect(await read()).toEqual(['1113', 1]);
  await tab.click('#b');
  expect(await read()).toEqual(['1112', 1]);
});

test.describe('components', () => {
  test('the first onmount waits for an async connect, and so do events', async ({ site, tab }) => {
    const boot = (spx, seen) => {
      class Lamp extends spx.Component({ state: { level: 1 } }) {
        async connect() {
          this.state.level = 2;
          await new Promise((resolve) => (window.finish = resolve));
          seen.push('connected');
        }
        onmount = () => seen.push(`onmount ${this.state.level}`);
        unmount = () => seen.push('unmount');
        press = () => seen.push('press');
      }
      spx({ fragments: ['main'], components: { Lamp } });
    };
    await open({ site, tab }, boot, { a: lamp('id="lamp" spx@click="lamp.press"') });
    await tab.click('#lamp');
    expect(await seenIn(tab)).toEqual([]);
    await tab.run(() => window.finish());
    await tab.click('#b');
    await tab.back();
    expect(await seenIn(tab)).toEqual(['connected', 'onmount 2', 'press', 'unmount', 'onmount 2']);
  });

  test('one that leaves during its connect never mounts', async ({ site, tab }) => {
    const boot = (spx, seen) => {
      class Lamp extends spx.Component {
        connect = () => new Promise((resolve) => (window.finish = resolve));
        onmount = () => seen.push('onmount');
        unmount = () => seen.push('unmount');
      }
      spx({ fragments: ['main'], components: { Lamp } });
    };
    await open({ site, tab }, boot, { a: lamp() });
    await tab.click('#b');
    await tab.run(() => window.finish());
    expect(await seenIn(tab)).toEqual([]);
    await tab.back();
    expect(await seenIn(tab)).toEqual(['onmount']);
  });

  const noteUnmounts = (spx, seen) => {
    class Lamp extends spx.Component({ nodes: ['bulb'] }) {
      unmount({ key }) {
        seen.push([this.view.textContent, this.view.isConnected, key, this.bulbNode?.localName ?? this.bulbNode]);
      }
    }
    spx({ fragments: ['main'], components: { Lamp } });
  };

  test('unmount runs in the page, once, and only for those that leave', async ({ site, tab }) => {
    const staying = lamp('id="stays"') + `<div spx-morph="false">${lamp()}</div>`;
    const a = staying + lamp('id="goes"', '<b spx-node="lamp.bulb">Named</b>') + lamp('', 'Anonymous');
    await open({ site, tab }, noteUnmounts, { a, b: staying + lamp('', 'Anonymous') });
    await tab.click('#b');
    expect(await seenIn(tab)).toEqual([
      ['Named', true, '/a', 'b'],
      ['Anonymous', true, '/a', null],
    ]);
    expect(await tab.evaluate(() => spx.live().length)).toBe(3);
  });

  test('unmount runs in the page on an update too', async ({ site, tab }) => {
    const a = [
      lamp('', 'One') + lamp('', 'Two') + lamp('id="x"', 'Three') + lamp('id="y"'),
      lamp('', 'Two') + lamp('id="y"', 'New'),
    ];
    await open({ site, tab }, noteUnmounts, { a });
    await tab.run(() => spx.hydrate('/a'));
    expect(await seenIn(tab)).toEqual([
      ['One', true, '/a', null],
      ['Three', true, '/a', null],
    ]);
  });

  test('state may be a function, or name a property of the window', async ({ site, tab }) => {
    const boot = (spx, seen) => {
      window.shop = { size: 7, tags: ['x'] };
      const state = { size: Number, text: String, tags: Array, lost: 3, word: String, double: (n) => 2 * n };
      class Lamp extends spx.Component({ state }) {
        onmount = () => seen.push({ ...this.state, double: this.state.double(4) });
      }
      spx({ fragments: ['main'], components: { Lamp } });
    };
    const values = { size: 'shop.size', text: 'shop.size', tags: 'shop.tags', lost: 'no.such', word: 'png' };
    const attributes = Object.entries(values).map(([key, path]) => `spx-lamp:${key}="window.${path}"`);
    await open({ site, tab }, boot, { a: lamp(attributes.join(' ')) });
    expect(await seenIn(tab)).toEqual([{ size: 7, text: '7', tags: ['x'], lost: 3, word: 'window.png', double: 8 }]);
    expect(tab.warnings).toEqual([expect.stringContaining('must be of type Number')]);
  });

  test('live gives the one instance, which lasts for the session', async ({ site, tab }) => {
    const boot = (spx) =>
      spx({ fragments: ['main'], cache: false, components: { Lamp: class extends spx.Component {} } });
    await open({ site, tab }, boot, { a: lamp() });
    const found = await tab.evaluate(async () => {
      spx.live('lamp', (instance) => (instance.colour = 'amber'));
      for (let i = 0; i < 12; i++) await spx.visit(`/b?${i}`);
      const away = spx.live('lamp');
      await spx.visit('/a');
      return [away, spx.live('lamp').colour, spx.live(['lamp']).length];
    });
    expect(found).toEqual([null, 'amber', 1]);
  });

  test('what spx-watch marks comes back as it was left', async ({ site, tab }) => {
    await open({ site, tab }, start, { b: '<p spx-watch>Sent</p>' });
    await tab.click('#b');
    await tab.run(() => document.querySelector('[spx-watch]').append(' and edited'));
    await tab.click('#a');
    await tab.back();
    expect(await tab.text('#main')).toBe('Sent and edited');
  });
});

test('listeners get what the event is about first, but those of plugins the page', async ({ site, tab }) => {
  const boot = (spx, seen) => {
    for (const name of ['prefetch', 'cache', 'visit', 'resource', 'render', 'load']) {
      spx.on(name, (first) => void seen.push(`${name} ${first.nodeName ?? first.key ?? first.type}`));
    }
    const plugin = (session) => session.on('visit', (page) => void seen.push(`plugin ${page.key}`));
    spx({ fragments: ['main'], plugins: [plugin] });
  };
  await open({ site, tab }, boot, { b: '<script>window.ran = true</script>' });
  await tab.run(() => spx.prefetch(document.querySelector('#b')));
  await tab.click('#b');
  const expected = [
    'prefetch A',
    'cache #document',
    'visit click',
    'plugin /b',
    'render MAIN',
    'resource SCRIPT',
    'load /b',
  ];
  expect(await seenIn(tab)).toEqual(expected);
  await tab.run(() => spx.visit('/a'));
  expect(await seenIn(tab)).toContain('visit spx:visit');
});

test('the page has rev, snap, ts, scrollY, cache and target', async ({ site, tab }) => {
  const boot = (spx, seen) => {
    spx.on('page-load', ({ rev, snap, ts, scrollY, cache, target }) => {
      seen.push({ rev, snap, isRecent: Date.now() - ts < 60_000, scrollY, cache, target });
    });
    spx({ fragments: ['main'] });
  };
  await open({ site, tab }, boot, { a: spacer(3000) });
  await tab.scroll(400);
  await tab.run(() => spx.visit('/b', { cache: false }));
  await tab.back();
  const usual = { isRecent: true, scrollY: 0, cache: true, target: ['#main'] };
  expect(await seenIn(tab)).toEqual([
    { ...usual, rev: '/a', snap: '/a' },
    { ...usual, rev: '/a', snap: '/b', cache: false },
    { ...usual, rev: '/b', snap: '/a', scrollY: 400 },
  ]);
});

test.describe('methods', () => {
  test('form sends data to an address, and a hydrate fires load', async ({ site, tab }) => {
    const boot = (spx, seen) => {
      spx.on('load', ({ type }) => void seen.push(type));
      spx({ fragments: ['main'] });
    };
    const routes = { 'POST /cart': pageOf('<b id="count">2</b> Other') };
    await open({ site, tab }, boot, { a: '<b id="count">1</b> Same', routes });
    await tab.run(() => spx.form('/cart', { data: { id: [7, 8], note: 'a&b', none: null }, hydrate: ['#count'] }));
    expect(site.hits('POST /cart').map(({ body }) => body)).toEqual(['id=7&id=8&note=a%26b']);
    expect(await tab.view()).toMatchObject({ url: '/a', text: '2 Same' });
    await tab.run(() => spx.form('/b?page=1', { method: 'get', data: { q: 'tea' } }));
    expect(await tab.view()).toMatchObject({ url: '/b?page=1&q=tea', text: 'Bee' });
    expect(await seenIn(tab)).toEqual(['hydrate', 'visit']);
    expect(tab).toHaveStayed();
  });

  test('render, dom.raw, $, store, capture and history', async ({ site, tab }) => {
    await open({ site, tab }, start);
    const results = await tab.evaluate(async () => {
      await spx.render('/b', 'push', (fetched) => {
        fetched.querySelector('#main').append('!');
        return fetched;
      });
      spx.store('/b', { mine: 1 });
      const { page, pages, snaps, config } = spx.$;
      const state = [page.key, pages['/b'].mine, snaps[page.snap].includes('Bee'), config.hover.threshold];
      const captured = (await spx.capture()).map(({ textContent }) => textContent);
      spx.history.push('/c');
      return [state, captured, spx.history.state.key, spx.dom.raw`<p>${['<b>', 1]}\n${spx.dom`<i></i>`}`];
    });
    expect(results).toEqual([['/b', 1, true, 250], ['Bee!'], '/c', '<p><b>1\n<i></i>']);
  });
});

test.describe('defaults', () => {
  test('a second click shows the cached page, also the first one @chromium', async ({ site, tab }) => {
    await open({ site, tab }, start);
    for (const link of ['#b', '#a', '#b']) await tab.click(link);
    expect([site.log, await tab.text('#main')]).toEqual([['GET /a', 'GET /b'], 'Bee']);
  });

  test('inline scripts and styles follow the page, but no metas, other links or external scripts', async ({
    site,
    tab,
  }) => {
    const head = (name) => `<meta name="description" content="${name}"><link rel="canonical" href="/${name}">
      <link rel="stylesheet" href="/${name}.css"><script src="/${name}.js"></script><script>window.runs = (window.runs ?? 0) + 1</script>`;
    const routes = {
      '/a': pageOf('Ay', head('a')),
      '/b': pageOf('Bee', head('b')),
      '/a.css': '',
      '/b.css': '',
      '/a.js': '',
    };
    await open({ site, tab }, start, { routes });
    await tab.click('#b');
    expect(await tab.attribute('[name=description]', 'content')).toBe('a');
    expect(await tab.attribute('[rel=canonical]', 'href')).toBe('/a');
    expect([site.hits('GET /b.css').length, site.hits('GET /b.js').length]).toEqual([1, 0]);
    expect(await tab.evaluate(() => window.runs)).toBe(2);
    expect(tab).toHaveStayed();
  });

  test('prefetch stays automatic under observe: false, and forms are left to the browser', async ({ site, tab }) => {
    const boot = (spx) => spx({ fragments: ['main'], hover: true, observe: false });
    await open({ site, tab }, boot, { a: '<form action="/b"><button>Go</button></form>' });
    await tab.hover('#b');
    await expect.poll(() => site.log).toContain('GET /b');
    await tab.click('button');
    expect(tab.fullLoads).toBe(1);
  });

  test('no option throws: what is unknown or wrong is reported and left out', async ({ site, tab }) => {
    const boot = (spx) =>
      spx({
        fragments: ['.shelf'],
        method: 'replace',
        preload: null,
        limit: 5,
        proximity: { distance: 9, bounding: 0 },
      });
    await open({ site, tab }, boot, { a: '<p class="shelf">1</p>A', b: '<p class="shelf">2</p>B' });
    await tab.click('#b');
    expect(await tab.evaluate(() => [document.querySelector('#main').textContent, spx.$.config])).toMatchObject([
      '2A',
      { reuse: false, proximity: { distance: 9 } },
    ]);
    const named = ['"limit"', '"proximity.bounding"', '".shelf"'];
    expect(tab.warnings).toEqual(named.map((name) => expect.stringContaining(name)));
  });
});
