/* global spx, calls, Counter, Probe */
import { expect, gate, layout, spacer, test } from '../../support/index.js';

/** Runs in the page before it starts. */
function defineClasses(spx) {
  window.calls = [];
  window.Counter = class Counter extends spx.Component({ nodes: ['count'], state: { clicks: 0 } }) {
    increment() {
      this.state.clicks++;
      if (this.countExists) this.countNode.innerText = String(this.state.clicks);
    }
  };
  window.Probe = class Probe extends spx.Component({ nodes: ['item'] }) {
    connect = ({ page }) => calls.push(`connect ${page.key}`);
    onmount = ({ page }) => calls.push(`onmount ${page.key}`);
    update = ({ page }) => calls.push(`update ${page.key}`);
    unmount = ({ page }) => calls.push(`unmount ${page.key}`);
  };
  class Ear extends spx.Component {
    hear = (event) => calls.push(event.key ?? event.type);
    echo = () => calls.push('echo');
    attrs = (event) => calls.push(event.attrs);
  }
  spx.register(Counter, Probe, Ear);
}

const menu = '<a id="to-a" href="/a">A</a> <a id="to-b" href="/b">B</a> <a id="to-c" href="/c">C</a>';
const pageOf = (main, rest) => layout({ menu, main, ...rest });

const counter = (clicks, attributes = '', name = 'counter') => `
  <div spx-component="${name}" spx-counter:clicks="${clicks}" ${attributes}>
    <span spx-bind="counter.clicks"></span><button spx@click="counter.increment">+</button>
  </div>`;

const it = test.extend({
  /** Opens `/a` with the given HTML, or routes. `before` and `after` run in the page around `spx()`. */
  start: ({ site, tab }, use) =>
    use(async (routes, { before = () => {}, after = () => {}, options } = {}) => {
      site.serve(typeof routes === 'string' ? { '/a': pageOf(routes), '/b': pageOf('Empty') } : routes);
      const config = JSON.stringify({ fragments: ['main'], hover: false, ...options });
      site.boot(`(${defineClasses})(spx); (${before})(spx); spx(${config}); (${after})(spx);`);
      await tab.open('/a');
    }),
  /** What the components recorded since the last call. */
  taken: ({ tab }, use) => use(() => tab.evaluate(() => calls.splice(0))),
  clicks: ({ tab }, use) => use(() => tab.evaluate(() => spx.live('counter').map(({ state }) => state.clicks))),
});

it.describe('defining and registering', () => {
  it('a counter counts', async ({ start, tab }) => {
    await start(`<div spx-component="counter" spx-counter:clicks="5">
      <span spx-node="counter.count">5</span><button spx@click="counter.increment">+</button></div>`);
    await tab.click('button');
    expect(await tab.text('#main span')).toBe('6');
    expect(tab.warnings).toEqual([]);
  });

  it('each way to register and to spell a name works, before and after the start', async ({ start, tab }) => {
    const names = ['my-tabs', 'myTabs', 'MyTabs', 'given', 'keyed', 'listed', 'declared'];
    await start(names.map((name) => `<p spx-component="${name}"></p>`).join(''), {
      before: (spx) => {
        spx.register(class MyTabs extends spx.Component() {});
        spx.register('given', class extends spx.Component {});
      },
      after: (spx) => {
        class Minified extends spx.Component {
          static define = { name: 'declared', state: { size: 3 } };
        }
        spx.register({ keyed: Probe, unused: Minified }, [class Listed extends spx.Component {}]);
      },
    });
    expect(await tab.evaluate(() => [spx.live().length, spx.component('declared').state])).toEqual([7, { size: 3 }]);
    expect(tab.warnings).toEqual([]);
  });

  it('a missing class is reported once, and mounts when it comes', async ({ start, tab, taken }) => {
    await start('<p id="x" spx-component="late" spx@click="late.m"></p><p spx-component="late"></p>');
    await expect.poll(() => tab.warnings).toEqual([expect.stringMatching(/<p#x>.*"late".*spx\.register/)]);
    await tab.run(() =>
      spx.register(
        'late',
        class extends Probe {
          m() {}
        },
      ),
    );
    expect(await taken()).toEqual(['connect /a', 'onmount /a', 'connect /a', 'onmount /a']);
    expect(tab.warnings).toHaveLength(1);
  });

  it('component and live find instances by name or alias', async ({ start, tab }) => {
    await start(counter(1) + counter(2, '', 'counter as left') + counter(3, 'id="right"') + '<p spx-component="ear">');
    const found = await tab.evaluate(() => {
      spx.component('right', ({ state }) => calls.push(state.clicks));
      const all = [spx.component('Counter'), spx.component('left'), ...spx.live(['left', 'right'])];
      return [all.map(({ state }) => state.clicks), calls, spx.live().length, !spx.component('none')];
    });
    expect(found).toEqual([[1, 2, 2, 3], [3], 4, true]);
  });

  const lazy = { before: (spx) => spx.register({ chart: () => import('/chart.js') }) };
  const chart = '<button spx-component="chart" spx@click="chart.draw">Draw</button>';

  it('a lazy class loads when first needed, and gets the click that came meanwhile', async ({ start, site, tab }) => {
    const hold = gate();
    const body = 'export default class extends spx.Component { draw(event) { calls.push(event.type); } }';
    await start({ '/a': pageOf(''), '/b': pageOf(chart + chart), '/chart.js': { gate: hold, body } }, lazy);
    expect(site.hits('/chart.js')).toHaveLength(0);
    await tab.click('#to-b');
    await tab.click('button');
    hold.open();
    await expect.poll(() => tab.evaluate(() => [calls, spx.live().length])).toEqual([['click'], 2]);
  });

  it('a lazy class that fails to load is reported', async ({ start, tab, clicks }) => {
    await start({ '/a': pageOf(chart + counter(1)), '/chart.js': 'export const nothing = 1;' }, lazy);
    await expect.poll(() => tab.warnings).toEqual([expect.stringMatching(/<button> chart failed/)]);
    expect(await clicks()).toEqual([1]);
  });

  it('spx-mount waits until visible, or idle', async ({ start, tab, clicks }) => {
    await start(counter(1, 'spx-mount="idle"') + spacer(4000) + counter(2, 'spx-mount=" Visible"'), {
      before: () => document.addEventListener('spx:connect', () => calls.push(spx.live().length)),
    });
    await expect.poll(clicks).toEqual([1]);
    expect(await tab.evaluate(() => calls)).toEqual([0]);
    await tab.scroll(4000);
    await expect.poll(clicks).toEqual([1, 2]);
  });

  it('spx-mount="interaction" does not lose the event that woke it', async ({ start, tab, clicks }) => {
    const waiting = 'spx-mount="interaction"';
    await start(`${counter(1, waiting)}${counter(5, `${waiting} id="far"`)}<b spx@ping="far.increment"></b>`);
    expect(await clicks()).toEqual([]);
    await tab.click('button');
    await tab.run(() => document.querySelector('b').dispatchEvent(new Event('ping')));
    expect(await clicks()).toEqual([2, 6]);
  });
});

it.describe('markup', () => {
  it('one element takes several components', async ({ start, tab }) => {
    await start(
      ['ear counter', 'ear,counter', ' Ear | counter AS c'].map((n) => `<p spx-component="${n}"></p>`).join(''),
    );
    expect(await tab.evaluate(() => ['ear', 'counter', 'c'].map((name) => spx.live(name).length))).toEqual([3, 3, 1]);
  });

  it('nodes are in document order and always current', async ({ start, tab }) => {
    await start('<ul spx-component="probe"><li spx-node="probe.item">1</li><li spx-node="Probe.Item">2</li></ul>');
    const seen = await tab.evaluate(() => {
      const probe = spx.component('probe');
      probe.view.insertAdjacentHTML('afterbegin', '<li spx-node="probe.item">0</li>');
      const before = [probe.itemNode.textContent, probe.itemNodes.map((node) => node.textContent), probe.itemExists];
      probe.view.replaceChildren();
      try {
        return probe.itemNode;
      } catch (error) {
        return [...before, probe.itemNodes, probe.itemExists, String(error)];
      }
    });
    const error = 'ReferenceError: spx: no element is the node "probe.item"; check itemExists first';
    expect(seen).toEqual(['0', ['0', '1', '2'], true, [], false, error]);
  });

  it('sugar gives the first node, a map over all, and a test', async ({ start, tab }) => {
    await start('<p spx-component="tabs"><b spx-node="tabs.tab">1</b><b spx-node="tabs.tab">2</b></p>', {
      before: (spx) => spx.register({ tabs: spx.Component({ nodes: ['tab', 'panel'], sugar: true }) }),
    });
    const seen = await tab.evaluate(() => {
      const tabs = spx.component('tabs');
      tabs.tab.textContent = 'one';
      return [tabs.tab((node) => node.textContent), tabs.tab.getAttribute('spx-node'), tabs.hasTab, tabs.hasPanel];
    });
    expect(seen).toEqual([['one', '2'], 'tabs.tab', true, false]);
  });

  it('nodes belong to the nearest component, else to the alias or the first', async ({ start, tab }) => {
    const item = (owner, text) => `<i spx-node="${owner}.item">${text}</i>`;
    await start(`${item('probe', 'a')}${item('other', 'b')}
      <div spx-component="probe">${item('probe', 'c')}<div spx-component="probe">${item('probe', 'd')}</div></div>
      <div spx-component="probe as other">${item('probe', 'e')}</div><div id="last" spx-component="probe"></div>`);
    const owned = await tab.evaluate(
      (html) => {
        document.body.insertAdjacentHTML('beforeend', html);
        return spx.live().map(({ itemNodes }) => itemNodes.map((node) => node.textContent).join(''));
      },
      item('last', 'f'),
    );
    expect(owned).toEqual(['ac', 'd', 'be', 'f']);
  });

  it('so do events and binds', async ({ start, tab, clicks }) => {
    await start(`<div spx-component="counter">${counter(10, 'id="inner"')}</div>${counter(20, '', 'counter as left')}
      <button id="first" spx@click="counter.increment">+</button>
      <button id="aliased" spx@click="left.increment" spx-bind="left.clicks"></button>`);
    for (const button of ['#inner button', '#first', '#aliased']) await tab.click(button);
    expect([await clicks(), await tab.text('#aliased')]).toEqual([[1, 11, 21], '21']);
  });

  it('several methods, and the options', async ({ start, tab, taken }) => {
    await start(`<div spx-component="ear">
      <button id="once" spx@click="ear.hear Ear.ECHO { once }">1</button>
      <p spx@click="ear.echo"><a id="stop" href="/b" spx@click="ear.hear {prevent,stop}">2</a></p>
      <p spx@click="ear.echo { capture }"><b id="capture" spx@click="ear.hear">3</b></p>
      <p id="self" spx@click="ear.hear { self }"><b>4</b></p>
      <input type="checkbox" id="passive" spx@click="ear.cancel { passive }"></div>`);
    await tab.click('#once');
    await tab.run(() => spx.reload().then(() => {}));
    await tab.click('#once');
    expect(await taken()).toEqual(['click', 'echo']);
    await tab.click('#stop');
    expect([await taken(), (await tab.view()).url]).toEqual([['click'], '/a']);
    await tab.click('#capture');
    expect(await taken()).toEqual(['echo', 'click']);
    await tab.click('#self b');
    await tab.run(() => document.getElementById('self').click());
    expect(await taken()).toEqual(['click']);
    await tab.run(() => void (spx.component('ear').cancel = (event) => event.preventDefault()));
    await tab.click('#passive');
    expect(await tab.evaluate(() => document.getElementById('passive').checked)).toBe(true);
  });

  it('once holds for each instance, also where the element is kept', async ({ start, tab, taken }) => {
    const page = (id) =>
      pageOf(`<p id="${id}" spx-component="ear"><button id="buy" spx@click="ear.hear { once }">Buy</button></p>`);
    await start({ '/a': page('first'), '/b': page('second') });
    for (const selector of ['#buy', '#buy', '#to-b', '#buy', '#buy']) await tab.click(selector);
    expect(await taken()).toEqual(['click', 'click']);
  });

  it('window and document are heard only while mounted', async ({ start, tab, taken }) => {
    await start('<p spx-component="ear" spx@window:resize="ear.hear" spx@document:keydown="ear.hear"></p>');
    const cause = async () => {
      await tab.run(() => dispatchEvent(new Event('resize')));
      await tab.press('x');
      return taken();
    };
    expect(await cause()).toEqual(['resize', 'x']);
    await tab.click('#to-b');
    expect(await cause()).toEqual([]);
    await tab.back();
    expect(await cause()).toEqual(['resize', 'x']);
  });

  it('spx-on filters keys, and hears any event by its exact name', async ({ start, tab, taken }) => {
    await start(`<input spx-component="ear" spx@focus="ear.hear"
      spx-on="keydown.esc:ear.hear keydown.shift.down:ear.hear myEvent:ear.hear">`);
    await tab.focus('input');
    for (const key of ['a', 'Escape', 'ArrowDown', 'Shift+ArrowDown']) await tab.press(key);
    await tab.run(() =>
      ['myevent', 'myEvent'].forEach((type) => document.activeElement.dispatchEvent(new Event(type))),
    );
    expect(await taken()).toEqual(['focus', 'Escape', 'ArrowDown', 'myEvent']);
  });

  it('event.attrs is typed', async ({ start, tab, taken }) => {
    await start(`<p spx-component="ear"><button spx@click="ear.attrs" spx-ear:some-key="2" spx-ear:zip="007"
      spx-ear:tags="['a']" spx-ear:on="true" spx-other:key="1">Go</button></p>`);
    await tab.click('button');
    expect(await taken()).toEqual([{ someKey: 2, zip: '007', tags: ['a'], on: true }]);
  });

  it('spx-bind fills text and fields, and never makes markup', async ({ start, tab }) => {
    const html = `<div spx-component="note"><p spx-bind="note.text"></p><input name="text" spx-bind="note.text">
      <input type="checkbox" spx-bind="note.done"></div>`;
    await start(html, {
      before: (spx) => spx.register({ note: spx.Component({ state: { text: 'Hi', done: false } }) }),
    });
    const shown = () => {
      const [text, done] = document.querySelectorAll('input');
      return [document.querySelector('#main p').innerHTML, text.value, done.checked];
    };
    expect(await tab.evaluate(shown)).toEqual(['Hi', 'Hi', false]);
    await tab.run(() => void Object.assign(spx.component('note').state, { text: '<b>', done: true }));
    await tab.type('input', '!');
    await tab.run(() => spx.reload().then(() => {}));
    expect(await tab.evaluate(shown)).toEqual(['&lt;b&gt;', '<b>!', true]);
  });

  it('what scripts add and remove is noticed, with or without spx-watch', async ({ start, tab, taken, clicks }) => {
    await start('<div spx-watch></div>');
    await tab.run((html) => void (document.querySelector('[spx-watch]').innerHTML = html), counter(1));
    await tab.run(() => document.body.insertAdjacentHTML('beforeend', '<b spx@click="counter.increment">+</b>'));
    await tab.click('b');
    expect(await clicks()).toEqual([2]);
    await tab.run(() => document.querySelector('b').setAttribute('spx-component', 'probe'));
    await tab.run(() => document.querySelector('b').remove());
    expect(await taken()).toEqual(['connect /a', 'onmount /a', 'unmount /a']);
    expect(tab.warnings).toEqual([]);
  });

  it('nothing inside spx-ignore is read', async ({ start, tab, clicks }) => {
    await start(`${counter(1)}<div spx-ignore>${counter(7)}<i spx-node="counter.count" spx-on="?"></i></div>`);
    await tab.click('[spx-ignore] button');
    expect([await clicks(), await tab.text('[spx-ignore] span'), tab.warnings]).toEqual([[1], '', []]);
    expect(await tab.evaluate(() => spx.component('counter').countExists)).toBe(false);
  });

  for (const schema of ['data-spx', null]) {
    it(`the schema ${schema} renames every directive`, async ({ start, tab }) => {
      const html = counter(1).replaceAll('spx-', schema ? `${schema}-` : '');
      await start(html.replace('spx@', `${schema ?? ''}@`), { options: { schema } });
      await tab.click('button');
      expect(await tab.text('#main span')).toBe('2');
    });
  }
});

it.describe('state', () => {
  const before = (spx) => {
    const state = { code: String, size: 2, open: Boolean, tags: ['x'], extraData: Object };
    spx.register(
      class Box extends spx.Component({ state }) {
        sizeChanged = (now, before) => calls.push([now, before]);
      },
    );
  };

  it('is read as its declared type, and defaults are not shared', async ({ start, tab }) => {
    const attributes = `spx-box:code="007" spx-box:size="4" spx-box:open spx-box:tags="['a', b,]"
      spx-box:extra-data="{ __proto__: { admin: true } }"`;
    await start(`<p spx-component="box" ${attributes}></p>${'<p spx-component="box"></p>'.repeat(2)}`, { before });
    const states = await tab.evaluate(() => {
      spx.live()[1].state.tags.push('y');
      return spx.live().map(({ state }) => ({
        ...state,
        extraData: [Object.keys(state.extraData), 'admin' in state.extraData],
        hasSize: state.hasSize,
      }));
    });
    const defaults = { code: '', size: 2, open: false, extraData: [[], false], hasSize: false };
    expect(states).toEqual([
      { code: '007', size: 4, open: true, tags: ['a', 'b'], extraData: [['__proto__'], false], hasSize: true },
      { ...defaults, tags: ['x', 'y'] },
      { ...defaults, tags: ['x'] },
    ]);
  });

  it('and its attribute follow each other, with one callback for each change', async ({ start, tab, taken }) => {
    await start('<p spx-component="box"></p>', { before });
    await tab.run(() => void Object.assign(spx.component('box').state, { size: 3, extraData: { a: 1 } }));
    expect(await tab.attribute('#main p', 'spx-box:size')).toBe('3');
    expect(await tab.attribute('#main p', 'spx-box:extra-data')).toBe('{"a":1}');
    await tab.run(() => void (spx.component('box').state.size = 3));
    await tab.run(() => spx.component('box').view.setAttribute('spx-box:size', '9'));
    await tab.run(() => spx.component('box').view.removeAttribute('spx-box:size'));
    expect(await taken()).toEqual([
      [3, 2],
      [9, 3],
      [2, 9],
    ]);
  });

  it('survives navigation, until the server sends something else', async ({ start, tab }) => {
    const cart = (clicks) => pageOf(counter(clicks, 'id="cart"'));
    await start({ '/a': cart(1), '/b': cart(1), '/c': cart(7) });
    const shown = async () => [await tab.text('#cart span'), await tab.attribute('#cart', 'spx-counter:clicks')];
    await tab.click('button');
    await tab.click('#to-b');
    expect(await shown()).toEqual(['2', '2']);
    await tab.click('#to-c');
    expect(await shown()).toEqual(['7', '7']);
    await tab.click('button');
    await tab.back();
    expect(await shown()).toEqual(['8', '8']);
    expect(tab).toHaveStayed();
  });

  it('survives a reload in the same way', async ({ start, site, tab, clicks }) => {
    const reload = async (sent) => {
      site.serve({ '/a': pageOf(counter(sent)) });
      await tab.run(() => spx.reload().then(() => {}));
      return [await clicks(), await tab.text('#main span')];
    };
    await start(counter(1));
    await tab.click('button');
    expect(await reload(1)).toEqual([[2], '2']);
    expect(await reload(5)).toEqual([[5], '5']);
  });

  it('is dropped by X-SPX-Reset', async ({ start, tab, clicks }) => {
    const page = (main) => pageOf(main, { after: counter(1) });
    const body = page(counter(10, 'id="kept"'));
    await start({
      '/a': page(counter(10, 'id="kept"') + counter(20)),
      '/b': { headers: { 'X-SPX-Reset': '1' }, body },
    });
    await tab.run(() => spx.live().forEach((each) => each.increment()));
    await tab.click('#to-b');
    expect(await clicks()).toEqual([10, 1]);
    await tab.click('#to-a');
    expect(await clicks()).toEqual([10, 20, 1]);
  });
});

it.describe('life cycle', () => {
  it('an alias is one instance across the site', async ({ start, tab, taken }) => {
    const probe = '<p spx-component="probe as one"></p>';
    await start({ '/a': pageOf(probe), '/b': pageOf(`<div>${probe}</div>`), '/c': pageOf('Empty') });
    await tab.click('#to-b');
    await tab.click('#to-c');
    await tab.back();
    expect(await taken()).toEqual(['connect /a', 'onmount /a', 'update /b', 'unmount /b', 'onmount /b']);
    await tab.run(() => spx.disconnect());
    expect(await taken()).toEqual(['unmount /b']);
  });

  it('without one, page and position identify it', async ({ start, tab, clicks }) => {
    await start({ '/a': pageOf(counter(0) + counter(0)), '/b': pageOf(counter(0) + counter(0)) });
    await tab.run(() => spx.live()[1].increment());
    await tab.click('#to-b');
    expect(await clicks()).toEqual([0, 0]);
    await tab.run(() => spx.live()[0].increment());
    await tab.back();
    expect(await clicks()).toEqual([0, 1]);
    await tab.click('#to-b');
    expect(await clicks()).toEqual([1, 0]);
  });

  it('the same markup on another page is another instance', async ({ start, tab, taken }) => {
    const page = pageOf('<p spx-component="probe">Same</p>');
    await start({ '/a': page, '/b': page });
    await taken();
    await tab.click('#to-b');
    expect(await taken()).toEqual([expect.stringMatching(/^unmount/), 'connect /b', 'onmount /b']);
  });

  it('an anonymous instance follows its page to a new address', async ({ start, tab, clicks }) => {
    await start(counter(0));
    await tab.click('button');
    await tab.run(() => void spx.replace('/a?tab=2'));
    await tab.click('#to-b');
    await tab.back();
    expect([(await tab.view()).url, await clicks()]).toEqual(['/a?tab=2', [1]]);
  });

  it('a component outside the fragments is left alone', async ({ start, tab, taken }) => {
    const after = '<p spx-component="probe"></p>';
    await start({ '/a': pageOf('A', { after }), '/b': pageOf('B', { after }) });
    await tab.click('#to-b');
    expect(await taken()).toEqual(['connect /a', 'onmount /a']);
  });

  it('has view, root, emit, and a signal for each mount', async ({ start, tab, taken }) => {
    await start('<div spx-component="ear" spx@picked="ear.hear"><p id="p" spx-component="counter"></p></div>');
    const facts = await tab.evaluate(() => {
      const { view, root, signal } = (window.kept = spx.component('p'));
      root.addEventListener('picked', (event) => calls.push(event.detail));
      signal.addEventListener('abort', () => calls.push('abort'));
      window.kept.emit('picked', 5);
      return [view.id, root.localName];
    });
    await tab.click('#to-b');
    expect([facts, await taken()]).toEqual([
      ['p', 'html'],
      ['picked', 5, 'abort'],
    ]);
    expect(await tab.evaluate(() => window.kept.signal.aborted)).toBe(true);
    await tab.back();
    expect(await tab.evaluate(() => window.kept.signal.aborted)).toBe(false);
  });

  it('merge shows it on Back as it was left', async ({ start, tab }) => {
    await start('<p id="x" spx-component="keeper as k">Sent</p><p id="y" spx-component="counter">Sent</p>', {
      before: (spx) => spx.register({ keeper: spx.Component({ merge: true }) }),
    });
    await tab.run(() => spx.live().forEach(({ view }) => (view.textContent = 'Edited')));
    await tab.click('#to-b');
    await tab.back();
    expect([await tab.text('#x'), await tab.text('#y')]).toEqual(['Edited', 'Sent']);
  });

  for (const [title, update, hasShadow] of [
    ['merge works after a hydrate', () => spx.hydrate('/a', ['#y']), false],
    ['merge spares shadow roots elsewhere in the page', () => {}, true],
    ['merge spares them after a hydrate too', () => spx.hydrate('/a', ['#y']), true],
  ]) {
    it(title, async ({ start, tab, engineName }) => {
      const shadow = hasShadow ? '<template shadowrootmode="open">Inside</template>' : '';
      await start(`<p id="x" spx-component="keeper">Sent</p><p id="y"></p><div id="host">${shadow}</div>`, {
        before: (spx) => spx.register({ keeper: spx.Component({ merge: true }) }),
      });
      await tab.run(update);
      await tab.run(() => void (document.querySelector('#x').textContent = 'Edited'));
      await tab.click('#to-b');
      await tab.back();
      expect(await tab.evaluate(() => document.querySelector('#host').shadowRoot?.textContent)).toBe(
        hasShadow ? 'Inside' : undefined,
      );
      // WebKit does not give the first page's source, so one with shadow roots is not captured.
      expect(await tab.text('#x')).toBe(hasShadow && engineName === 'webkit' ? 'Sent' : 'Edited');
    });
  }

  it('after any morph each listener is bound once', async ({ start, tab, taken }) => {
    const page = (method) => pageOf(`<button id="b" spx-component="ear" spx@click="ear.${method}">Go</button>`);
    await start({ '/a': page('hear'), '/b': page('hear'), '/c': page('echo') });
    const steps = [() => spx.reload(), () => spx.visit('/b'), () => spx.visit('/c'), () => spx.hydrate('/a', ['#b'])];
    for (const step of steps) {
      await tab.run(`async () => void (await (${step})())`);
      await tab.click('#b');
    }
    expect(await taken()).toEqual(['click', 'click', 'echo', 'click']);
  });

  it('a component that throws is reported with its element, and still unmounts', async ({
    start,
    tab,
    taken,
    clicks,
  }) => {
    const before = (spx) => {
      const fail = () => {
        throw new Error('Broken');
      };
      class Early extends spx.Component {
        field = fail();
      }
      class Hook extends Probe {
        connect = fail;
        onmount = async () => fail();
        press = fail;
      }
      spx.register(Early, Hook);
    };
    const html = '<p id="x" spx-component="early"></p><b id="y" spx-component="hook" spx@click="hook.press">Go</b>';
    await start(html + counter(1), { before });
    await tab.click('#y');
    await tab.click('button');
    expect(await clicks()).toEqual([2]);
    await tab.click('#to-b');
    expect(await taken()).toEqual(['unmount /a']);
    const reports = ['<p#x> early', '<b#y> hook.connect', '<b#y> hook.onmount', '<b#y> hook.press'];
    expect(tab.warnings).toEqual(reports.map((report) => expect.stringContaining(`${report} failed: Error: Broken`)));
  });

  for (const [attributes, message] of [
    ['spx-component="counter as"', 'must have "name" or "name as alias"'],
    ['spx-component="counter" spx-counter:clicks="many"', 'must be of type Number'],
    ['spx-component="counter" spx-mount="soon"', 'must be one of: visible, idle, interaction'],
    ['spx@click="increment"', 'must have "component.name"'],
    ['spx@click="counter.increment { twice }"', 'must have options among once'],
    ['spx-on="counter.increment"', 'must have "event:component.method"'],
    ['spx-node="count"', 'must have "component.name"'],
    ['spx@click="cuonter.increment"', 'no component is called "cuonter"'],
    ['spx@click="counter.clear"', 'add the method "clear" to counter'],
    ['spx-model="counter.clicks"', 'must have a field as its element'],
    ['spx-bind:onclick="counter.clicks"', 'state never becomes code'],
    ['spx-bind:srcdoc="counter.clicks"', 'state never becomes code'],
    ['spx-class:on="counter.clicks > 1"', 'must have "component.name"'],
    ['spx-bind="counter.clicks.__proto__"', 'must have "component.name"'],
    ['spx-component="counter" spx-counter:clikcs="2"', 'Did you mean spx-counter:clicks?'],
    ['spx-component="counter" spx-counter:size="2"', 'add the state "size" to counter'],
    ['spx@click.prevent="counter.increment"', 'write spx@click="counter.increment { prevent }"'],
    ['spx@keydown.esc.window="counter.increment"', 'write spx@window:keydown.esc="counter.increment"'],
    ['spx-on="input.debounce.500ms:counter.increment"', 'write spx-on="input:counter.increment { debounce: 500 }"'],
    ['spx-node="counter.total"', 'add the node "total" to counter'],
    ['spx-bind="counter.total"', 'add the state "total" to counter'],
  ]) {
    it(`${attributes} gives one message, and the rest works`, async ({ start, tab }) => {
      await start(`${counter(1)}<b id="bad" ${attributes}>Bad</b>`);
      await expect.poll(() => tab.warnings).toHaveLength(1);
      await tab.click('#bad');
      await tab.run(() => spx.reload().then(() => {}));
      await tab.click('button');
      expect(await tab.text('#main span')).toBe('2');
      expect(tab.warnings).toEqual([expect.stringContaining(message)]);
      expect(tab.warnings[0]).toContain('<b#bad>');
    });
  }
});
