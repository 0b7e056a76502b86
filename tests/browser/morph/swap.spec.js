// The morph to another page.
/* global calls, held */
import { expect, gate, layout, spacer, test, twin } from '../../support/index.js';

const menu = '<a id="to-a" href="/a">A</a> <a id="to-b" href="/b">B</a>';
const pageOf = (main, rest) => layout({ menu, main, ...rest });
const pair = (a, b = a) => ({ '/a': pageOf(`<h1>A</h1>${a}`), '/b': pageOf(`<h1>B</h1>${b}`) });

const hold = (...selectors) => void (window.held = selectors.map((each) => [each, document.querySelector(each)]));
const survivors = () => held.filter(([, element]) => element.isConnected).map(([selector]) => selector);

test('the root, the same id and the unchanged are kept, and nothing else', async ({ site, tab }) => {
  const first = '<p class="same">Same</p><p class="other">One</p><div><p id="moves">1</p></div><p id="retagged"></p>';
  const second =
    '<p class="same">Same</p><p class="other">Two</p><aside><p id="moves">2</p></aside><b id="retagged"></b>';
  site.serve({
    '/a': pageOf(first).replace('<main', '<main class="a" hidden-on-b'),
    '/b': pageOf(second).replace('<main', '<main class="b" lang="fr"'),
  });
  await tab.open('/a');
  await tab.evaluate(hold, '#menu', '#main', '.same', '.other', '#moves', '#retagged');
  await tab.click('#to-b');
  expect(await tab.evaluate(survivors)).toEqual(['#menu', '#main', '.same', '#moves']);
  const root = await tab.evaluate(() => {
    const { attributes, innerHTML } = document.querySelector('#main');
    return [Object.fromEntries([...attributes].map(({ name, value }) => [name, value])), innerHTML];
  });
  expect(root).toEqual([{ id: 'main', class: 'b', lang: 'fr' }, second]);
  expect(tab).toHaveStayed();
});

for (const key of ['id', 'name']) {
  test(
    `nothing typed or chosen leaks into fields with the same ${key}`,
    twin(async ({ site, tab }) => {
      const form = `<form><input ${key}="text" value="x"><textarea ${key}="area"></textarea>
        <input ${key}="box" type="checkbox"><input ${key}="range" type="range"><input ${key}="colour" type="color">
        <input type="radio" name="r" value="1" checked><input type="radio" name="r" value="2">
        <select ${key}="list"><option>1<option>2</select><select ${key}="twins"><option value="">x<option value="">y</select></form>`;
      site.serve(pair(form));
      await tab.open('/a');
      await tab.type(`[${key}=text]`, 'yz');
      await tab.evaluate(() => {
        const [text, area, box, range, colour, , radio, list, twins] = document.forms[0].elements;
        text.setCustomValidity('Wrong');
        [area.value, range.value, colour.value] = ['typed', '7', '#ff0000'];
        box.checked = box.indeterminate = radio.checked = true;
        list.selectedIndex = twins.selectedIndex = 1;
      });
      await tab.click('#to-b');
      const rest = await tab.evaluate(() => ({
        isValid: document.forms[0].checkValidity(),
        isIndeterminate: !!document.querySelector(':indeterminate'),
        chosen: [...document.querySelectorAll('select')].map((select) => select.selectedIndex),
      }));
      return { ...(await tab.fields()), ...rest };
    }),
  );
}

test(
  'open details, dialogs and popovers, inner scroll, drawings and edited content do not leak',
  twin(
    async ({ site, tab }) => {
      const widgets = `<details id="details"><summary>More</summary>Text</details><dialog id="dialog">Hello</dialog>
        <div><div popover>Tip</div><canvas width="1" height="1"></canvas></div><p id="editor" contenteditable>Edit</p>
        <div id="pane" style="height:50px;overflow:auto">${spacer(500)}</div>`;
      site.serve(pair(widgets));
      await tab.open('/a');
      await tab.scroll(100, { within: '#pane' });
      await tab.run(() => {
        const $ = (selector) => document.querySelector(selector);
        $('#details').open = true;
        $('#editor').append('ed');
        $('canvas').getContext('2d').fillRect(0, 0, 1, 1);
        $('#dialog').showModal();
        $('[popover]').showPopover();
        $('#to-b').click();
      });
      return tab.evaluate(() => ({
        title: document.querySelector('h1').textContent,
        open: document.querySelectorAll('[open], :modal, :popover-open').length,
        scroll: document.querySelector('#pane').scrollTop,
        ink: document.querySelector('canvas').getContext('2d').getImageData(0, 0, 1, 1).data[3],
        editor: document.querySelector('#editor').textContent,
      }));
    },
    { expected: { title: 'B', open: 0, scroll: 0, ink: 0, editor: 'Edit' } },
  ),
);

test('media, frames and custom elements start anew, even inside what is unchanged', async ({ site, tab }) => {
  site.serve(
    pair('<div><video id="film" muted></video><audio></audio><iframe srcdoc="x"></iframe><x-box></x-box></div>'),
  );
  await tab.open('/a');
  await tab.evaluate(hold, 'video', 'audio', 'iframe', 'x-box');
  await tab.click('#to-b');
  expect(await tab.evaluate(survivors)).toEqual([]);
  expect(await tab.evaluate(() => document.querySelectorAll('video, audio, iframe, x-box').length)).toBe(4);
  expect(tab).toHaveStayed();
});

test(
  'an old listener does not answer for another button, and a script binds only once',
  twin(
    async ({ site, tab }) => {
      const bind = `<script>document.querySelector('#buy').addEventListener('click', () => (window.calls ??= []).push(1))</script>`;
      const buy = '<div><button id="buy">Buy</button></div>';
      const count = async (selector) => {
        await tab.click(selector);
        return tab.evaluate(() => window.calls?.splice(0).length ?? 0);
      };
      site.serve({ ...pair(buy + bind), '/c': pageOf(buy), '/d': pageOf('<div><button>Delete</button></div>') });
      const follow = (href) =>
        tab.run((to) => Object.assign(document.querySelector('#to-a'), { href: to }).click(), href);
      await tab.open('/a');
      const counts = [];
      for (const href of ['/b', '/c', '/a', '/d']) {
        await follow(href);
        counts.push(await count('button'));
      }
      return counts;
    },
    { expected: [1, 0, 1, 0] },
  ),
);

test(
  'a relative image address means the file of the new page',
  twin(
    async ({ site, tab }) => {
      const image = (width) => `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="5"/>`;
      const page = pageOf('<a id="go" href="/two/">Go</a><p><img id="a" src="i.svg"><img srcset="i.svg 1x"></p>');
      site.serve({ '/one/': page, '/two/': page, '/one/i.svg': image(10), '/two/i.svg': image(20) });
      await tab.open('/one/');
      await tab.click('#go');
      await tab.until(() => [...document.images].every((each) => each.complete));
      return tab.evaluate(() => [...document.images].map((each) => each.width));
    },
    { expected: [20, 20] },
  ),
);

test(
  'a new custom element connects with its children, and an option takes no choice to another select',
  twin(
    async ({ site, tab }) => {
      const parts = (name) => `<x-box><button id="add">+</button></x-box>
        <select name="${name}"><option id="one">1<option id="two">2</select>`;
      const head = `<script type="module">customElements.define('x-box', class extends HTMLElement {
        connectedCallback() { this.title = this.children.length; }
      });</script>`;
      site.serve({ '/a': pageOf(parts('first'), { head }), '/b': pageOf(parts('second'), { head }) });
      await tab.open('/a');
      await tab.select('select', '2');
      await tab.click('#to-b');
      return [await tab.attribute('x-box', 'title'), await tab.fields()];
    },
    { expected: ['1', { second: '1' }] },
  ),
);

test('an image with an id never shows the old picture, and its onload runs again', async ({ site, tab }) => {
  const late = gate();
  const picture = '<svg xmlns="http://www.w3.org/2000/svg" width="99" height="99"/>';
  const images = (hero) => `<img id="hero" src="${hero}"><img id="logo" src="/old.svg" onload="this.className = 'in'">`;
  site.serve({
    ...pair(images('/old.svg'), images('/new.svg')),
    '/old.svg': picture,
    '/new.svg': { gate: late, body: picture },
  });
  await tab.open('/a');
  await tab.click('#to-b');
  await late.reached;
  expect(await tab.evaluate(() => document.querySelector('#hero').naturalWidth)).toBe(0);
  await expect.poll(() => tab.attribute('#logo', 'class')).toBe('in');
  expect(tab).toHaveStayed();
});

test(
  'a fragment that is an open popover closes',
  twin(
    async ({ site, tab }) => {
      const page = pageOf('<button popovertarget="menu">Menu</button>').replace('<nav', '<nav popover');
      site.boot({ fragments: ['menu', 'main'] }).serve({ '*': page });
      await tab.open('/a');
      await tab.click('button');
      await tab.click('#to-b');
      return tab.evaluate(() => [location.pathname, document.querySelectorAll(':popover-open').length]);
    },
    { expected: ['/b', 0] },
  ),
);

test('a preserved element keeps its content and its frame, also beside a script', async ({ site, tab }) => {
  const player = (label) =>
    `<div id="player" spx-morph="preserve">${label}<input id="note"><iframe src="/frame"></iframe></div>`;
  site.serve(pair(player('First'), `<section>${player('Second')}</section><script>window.calls = 1</script>`));
  site.serve({ '/frame': '<p>Frame' });
  await tab.open('/a');
  await tab.type('#note', 'mine');
  await tab.evaluate(() => void (frames[0].mark = true));
  await tab.click('#to-b');
  expect(await tab.text('section > #player')).toBe('First');
  expect(await tab.fields()).toEqual({ note: 'mine' });
  const [canMove, isRunning] = await tab.evaluate(() => ['moveBefore' in document.body, !!frames[0].mark]);
  expect(isRunning).toBe(canMove);
  if (canMove) expect(site.hits('/frame')).toHaveLength(1);
  expect(await tab.evaluate(() => calls)).toBe(1);
});

test('spx-morph limits the morph to attributes, text or children, or replaces', async ({ site, tab }) => {
  const modes = (value) =>
    ['attrs', ' TEXT ', "'children'", 'False']
      .map((mode, i) => `<p id="p${i}" spx-morph="${mode}" title="${value}"><b>${value}</b></p>`)
      .join('');
  site.serve(pair(modes('old'), modes('new')));
  await tab.open('/a');
  await tab.evaluate(hold, '#p0', '#p1', '#p2', '#p3');
  await tab.click('#to-b');
  expect(await tab.evaluate(() => [...document.querySelectorAll('p')].map((p) => `${p.title} ${p.innerHTML}`))).toEqual(
    ['new <b>old</b>', 'old new', 'old <b>new</b>', 'new <b>new</b>'],
  );
  expect(await tab.evaluate(survivors)).toEqual(['#p0', '#p1', '#p2']);
});

test('children that scripts added to the body survive, and those of the server do not', async ({ site, tab }) => {
  site.boot({}).serve({ '/a': pageOf('A', { after: '<footer>Of A</footer>' }), '/b': pageOf('B') });
  await tab.open('/a');
  await tab.evaluate(() => {
    document.body.insertAdjacentHTML('beforeend', '<div id="chat"><input id="message"></div>');
    document.body.insertAdjacentHTML('afterbegin', '<div id="consent">Cookies?</div>');
  });
  await tab.type('#message', 'Hi');
  const children = () => tab.evaluate(() => [...document.body.children].map((each) => each.id || each.localName));
  await tab.click('#to-b');
  expect(await children()).toEqual(['consent', 'menu', 'main', 'chat']);
  await tab.back();
  expect(await children()).toEqual(['consent', 'menu', 'main', 'footer', 'chat']);
  expect(await tab.fields()).toEqual({ message: 'Hi' });
  expect(tab).toHaveStayed();
});

test('a GET form that changes only the query keeps its focused field, and no other', async ({ site, tab }) => {
  site.serve({
    '/a': ({ query }) =>
      pageOf(`<div class="${query.size}"><form><input name="q" value="${query.get('q')?.toUpperCase() ?? ''}"><input name="other">
        <button>Go</button></form><p>${query.get('q')}</p></div>`),
  });
  await tab.open('/a');
  await tab.type('[name=other]', 'x');
  await tab.type('[name=q]', 'tea');
  await tab.press('ArrowLeft');
  await tab.press('Enter');
  expect(await tab.text('p')).toBe('tea');
  expect(await tab.fields()).toEqual({ q: 'tea', other: '' });
  expect(await tab.evaluate(() => [document.activeElement.name, document.activeElement.selectionStart])).toEqual([
    'q',
    2,
  ]);
  expect(tab).toHaveStayed();
});

test('a form whose fields are named like DOM members is morphed under both policies', async ({ site, tab }) => {
  const names = ['id', 'name', 'action', 'children', 'remove', 'attributes', 'value', 'type', 'contains', 'matches'];
  const form = (label) =>
    `<form id="form" class="${label}"><b id="label">${label}</b>${names.map((name) => `<input name="${name}">`).join('')}</form>`;
  site.serve({ '/a': pageOf(form('a')), '/b': [pageOf(form('b')), pageOf(form('c')), pageOf('Gone')] });
  await tab.open('/a');
  await tab.click('#to-b');
  expect(await tab.text('form.b')).toBe('b');
  await tab.run(() => window.spx.reload());
  expect(await tab.text('form.c')).toBe('c');
  await tab.run(() => window.spx.reload());
  expect(await tab.text('#main')).toBe('Gone');
  expect(tab).toHaveStayed();
});

for (const name of ['parentNode', 'parentElement']) {
  test(`a field named ${name} does no harm to visits, updates, messages and Back`, async ({ site, tab }) => {
    const form = (id, label) =>
      `<form id="${id}" method="post" action="/b" spx-hydrate><b>${label}</b><input name="${name}"><a href="/a">A</a></form>`;
    const list = (...forms) => `<div id="list">${forms.join('')}</div>`;
    const labels = () =>
      tab.evaluate(() => [...document.querySelectorAll('form b')].map((b) => b.textContent).join(''));
    const act = (action, target, content = '') =>
      `<spx-stream action="${action}" target="${target}"><template>${content}</template></spx-stream>`;
    site.serve({
      '/a': pageOf(list(form('x', 'a'))),
      '/b': [list(form('y', 'b'), form('x', 'c')), list(form('x', 'd'), form('y', 'e')), list(form('x', 'f'))].map(
        (main) => pageOf(main),
      ),
    });
    await tab.open('/a');
    await tab.type('#x input', 'old');
    await tab.click('#to-b');
    await tab.type('#x input', 'mine');
    await tab.run(() => window.spx.reload());
    expect([await labels(), await tab.evaluate(() => document.activeElement.value)]).toEqual(['de', 'mine']);
    await tab.press('Enter');
    expect(await labels()).toBe('f');
    const message = act('before', 'x', form('z', 'g')) + act('append', 'list', form('z', 'h')) + act('remove', 'x');
    await tab.run((html) => window.spx.message(html), message);
    expect(await labels()).toBe('h');
    await tab.click('#z a');
    await tab.go(-2);
    expect([await labels(), await tab.fields()]).toEqual(['a', { [name]: 'old' }]);
    expect(tab).toHaveStayed();
  });
}

/** Goes from the first content to the second by script, as a click would disturb a selection, and reads the page. */
const arrival =
  (routes, read, prepare = () => {}) =>
  async ({ site, tab }) => {
    site.serve(routes);
    await tab.open('/a');
    await tab.evaluate(prepare);
    await tab.run(() => document.querySelector('#to-b').click());
    await tab.until(() => document.querySelector('h1').textContent === 'B');
    return tab.evaluate(read);
  };

test(
  'of a group of <details>, the one that the new page opens is open',
  twin(
    arrival(
      pair(
        '<details id="old" name="group" open></details>',
        '<details id="new" name="group" open></details><details id="old" name="group"></details>',
      ),
      () => [...document.querySelectorAll('[open]')].map(({ id }) => id),
    ),
    { expected: ['new'] },
  ),
);

test(
  'selected text does not stay selected on the next page',
  twin(
    arrival(
      pair('<p id="same">On both pages</p>'),
      () => getSelection().toString(),
      () => getSelection().selectAllChildren(document.querySelector('#same')),
    ),
    { expected: '' },
  ),
);

// WebKit has no customized built-in elements.
test(
  'a customized built-in element does not stand in for a plain one @not-webkit',
  twin(
    arrival(
      pair('<button id="same" is="x-button"></button>', '<button id="same"></button>'),
      () => document.querySelector('#same').constructor.name,
      () => customElements.define('x-button', class Custom extends HTMLButtonElement {}, { extends: 'button' }),
    ),
    { expected: 'HTMLButtonElement' },
  ),
);

test(
  'half a date does not stay in the field of the next page @chromium',
  twin(
    async ({ site, tab }) => {
      site.serve(pair('<input id="day" type="date">'));
      await tab.open('/a');
      await tab.type('#day', '12');
      const isHalfTyped = () => tab.evaluate(() => document.querySelector('#day').validity.badInput);
      const before = await isHalfTyped();
      await tab.click('#to-b');
      return [before, await isHalfTyped()];
    },
    { expected: [true, false] },
  ),
);

test(
  'where the body scrolls in place of the window, the next page starts at its top',
  twin(
    async ({ site, tab }) => {
      const head = '<style>html { overflow: hidden; height: 100% } body { overflow: auto; height: 100% }</style>';
      site.serve({ '*': pageOf(spacer(), { head }) });
      await tab.open('/a');
      await tab.scroll(400, { within: 'body' });
      const scrolled = () => tab.evaluate(() => document.body.scrollTop);
      const before = await scrolled();
      await tab.click('#to-b');
      return [before, await scrolled()];
    },
    { expected: [400, 0] },
  ),
);
