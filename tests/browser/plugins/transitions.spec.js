import { readFileSync } from 'node:fs';
import { expect, gate, layout, spacer, test } from '../../support/index.js';

const stylesheet = readFileSync(new URL('../../../src/plugins/transitions/transitions.css', import.meta.url), 'utf8');
const menu = ['a', 'b', 'c'].map((name) => `<a id="${name}" href="/${name}">${name}</a>`).join(' ');
const head = '<link rel="stylesheet" href="/transitions.css">';
const page = (main, more) => layout({ head, menu, main, ...more });
const marked = (attributes, main, more) => page(main, more).replace('<main id="main"', `$& ${attributes}`);
const now = { wait: false };

/** `options` is code. In it, `log` takes notes, and `held(name)` is a step that lasts until `release()`. */
function setUp(site, routes, options = '{}', core = {}) {
  site.serve({ '/transitions.css': stylesheet, '/a': page('A'), '/b': page('B'), '/c': page('C'), ...routes });
  site.boot(`
    import transitions from '/_spx/transitions.js';
    const log = (window.log = []);
    const texts = (elements) => elements.map((each) => each.textContent).join();
    const note = (name) => () => void log.push(name);
    const held = (name) => (stage) => {
      const elements = name === 'out' ? stage.leaving : stage.entering;
      log.push(name + ' ' + texts(elements));
      for (const each of elements) {
        each.style.color = 'red';
        each.classList.add('moving');
        each.animate({ opacity: 0.5 }, { duration: 1, fill: 'forwards' });
      }
      return new Promise((resolve) => (window.release = resolve)).then(() => {
        for (const each of elements) for (const name of ['class', 'style']) each.getAttribute(name) && each.removeAttribute(name);
      });
    };
    spx({ fragments: ['main'], hover: false, ...${JSON.stringify(core)}, plugins: [transitions(${options})] });`);
}

const logOf = (tab) => tab.evaluate(() => window.log.splice(0));
const logged = (tab, entry) => tab.until((wanted) => window.log.includes(wanted), entry);
const classes = (tab) => tab.evaluate(() => [...document.documentElement.classList].sort());
const shown = (tab) => tab.evaluate(() => [...document.querySelectorAll('main')].map((each) => each.textContent));
const release = (tab) => tab.evaluate(() => window.release());

async function expectClean(tab, url, text) {
  await tab.settle();
  const traces = await tab.evaluate(() => ({
    classes: document.documentElement.getAttribute('class'),
    elements: document.querySelectorAll('.spx-old, main[style], main[class], [inert]').length,
    animations: document.getAnimations().length,
    sheets: document.adoptedStyleSheets.flatMap((sheet) => [...sheet.cssRules]).filter((r) => /view-/.test(r.cssText)),
  }));
  expect(traces).toEqual({ classes: null, elements: 0, animations: 0, sheets: [] });
  expect(await tab.view()).toMatchObject({ url, text });
  expect(tab).toHaveStayed();
}

test.describe('View Transitions', () => {
  const slow = { head: `${head}<style>:root { --spx-duration: 60s }</style>` };
  const animating = (tab) =>
    tab.until(() => {
      const running = document.getAnimations().map((each) => `${each.effect.pseudoElement} ${each.animationName}`);
      return running.length && running;
    });
  const finish = (tab) => tab.evaluate(() => document.getAnimations().forEach((each) => each.finish()));
  const offset = (tab) =>
    tab.evaluate(() => parseFloat(getComputedStyle(document.documentElement, '::view-transition-new(root)').translate));

  test('fade and both slides play, with shared elements and the direction', async ({ site, tab }) => {
    const hero = `<p spx-transition-name=" Hero ">hero</p><p spx-transition-name="side" spx-transition="slide-right">side</p>
      <div spx-ignore><i spx-transition-name=" Hero "></i></div>`;
    const links = '<a id="left" href="/b" spx-transition="Slide-Left">l</a>';
    setUp(
      site,
      { '/a': page(hero + links, slow), '/b': page(hero, slow), '/c': page('C', slow) },
      `{ rules: [{ from: '/c', use: 'slide-right' }] }`,
    );
    await tab.open('/a');
    await tab.click('#left', now);
    const running = await animating(tab);
    expect(running).toContain('::view-transition-new(root) spx-slide-in');
    expect(running).toContain('::view-transition-new(side) spx-slide-in');
    expect(running.join()).toContain('::view-transition-group(hero)');
    expect(await classes(tab)).toEqual(['spx-forward', 'spx-transition-slide-left', 'spx-transitioning']);
    expect(await offset(tab)).toBeGreaterThan(0);
    await finish(tab);
    await expectClean(tab, '/b', 'hero side');

    await tab.back(now);
    await animating(tab);
    expect(await classes(tab)).toEqual(['spx-back', 'spx-transition-slide-left', 'spx-transitioning']);
    expect(await offset(tab)).toBeLessThan(0);
    await finish(tab);
    await tab.settle();

    await tab.click('#c', now);
    expect(await animating(tab)).toContain('::view-transition-new(root) spx-fade-in');
    await finish(tab);
    await tab.settle();
    await tab.click('#b', now);
    await animating(tab);
    expect(await offset(tab)).toBeLessThan(0);
    await finish(tab);
    await expectClean(tab, '/b', 'hero side');
  });

  test('a click and Back each interrupt one', async ({ site, tab }) => {
    setUp(site, { '/a': page('A', slow), '/b': page('B', slow), '/c': page('C', slow) });
    await tab.open('/a');
    const point = await tab.locate('#c');
    await tab.click('#b', now);
    await animating(tab);
    await tab.click(point, now);
    await tab.until(() => location.pathname === '/c');
    await animating(tab);
    await tab.back(now);
    await tab.until(() => document.querySelector('.spx-back') && document.querySelector('main').textContent === 'B');
    await animating(tab);
    await finish(tab);
    await expectClean(tab, '/b', 'B');
  });

  test('none plays where the browser has animated a swipe itself', async ({ site, tab }) => {
    setUp(site, {});
    await tab.open('/a');
    await tab.click('#b');
    await tab.evaluate(() => {
      for (const { prototype } of [PopStateEvent, window.NavigateEvent].filter(Boolean)) {
        Object.defineProperty(prototype, 'hasUAVisualTransition', { get: () => window.isSwiping });
      }
      const start = document.startViewTransition.bind(document);
      document.startViewTransition = (update) => (window.log.push('played'), start(update));
      window.isSwiping = true;
    });
    await tab.back();
    expect([await shown(tab), await logOf(tab)]).toEqual([['A'], []]);
    await tab.evaluate(() => void (window.isSwiping = false));
    await tab.forward();
    expect([await shown(tab), await logOf(tab)]).toEqual([['B'], ['played']]);
  });

  test('the visit completes without them, and where a name is there twice', async ({ site, tab }) => {
    setUp(site, { '/b': page('<b spx-transition-name="x">B</b><b spx-transition-name="x">B</b>') });
    await tab.open('/a');
    await tab.click('#b');
    await expectClean(tab, '/b', 'BB');
    await tab.evaluate(() => void (document.startViewTransition = undefined));
    await tab.click('#c');
    await expectClean(tab, '/c', 'C');
  });
});

test.describe('under reduced motion', () => {
  test.use({ contextOptions: { reducedMotion: 'reduce' } });
  test('nothing plays @chromium', async ({ site, tab }) => {
    setUp(site, {}, `{ default: 'x', define: { x: { out: held('out') } } }`);
    await tab.open('/a');
    await tab.click('#b');
    await expectClean(tab, '/b', 'B');
    expect(await logOf(tab)).toEqual([]);
  });
});

const steps = (order, more = '') =>
  `{ default: 'x', define: { x: { order: '${order}', out: held('out'), in: held('in') } }, ${more} }`;

test.describe('steps', () => {
  test('out, then in', async ({ site, tab }) => {
    setUp(site, {}, steps('out-in'));
    await tab.open('/a');
    await tab.click('#b', now);
    await logged(tab, 'out A');
    expect(await tab.view()).toMatchObject({ url: '/a', text: 'A' });
    await release(tab);
    await logged(tab, 'in B');
    expect(await shown(tab)).toEqual(['B']);
    await release(tab);
    await expectClean(tab, '/b', 'B');
  });

  test('in, then out, with a lifeless copy where the old page was', async ({ site, tab }) => {
    const radio = (more) => `<input type="radio" name="r" ${more}>`;
    setUp(
      site,
      {
        '/a': page(`A${radio('checked')}<iframe src="/frame"></iframe>${spacer()}`),
        '/b': page(`B${radio('id="r" checked')}`),
        '/frame': 'frame',
      },
      steps('in-out'),
    );
    await tab.open('/a');
    await tab.scroll(500);
    const top = (selector) => document.querySelector(selector).getBoundingClientRect().top;
    const before = await tab.evaluate(top, 'main');
    await tab.click('#b', now);
    await logged(tab, 'in B');
    expect(await shown(tab)).toEqual(['B', 'A']);
    expect(await tab.evaluate(top, '.spx-old')).toBe(before);
    expect(await logOf(tab)).toEqual(['in B']);
    await release(tab);
    await logged(tab, 'out A');
    await release(tab);
    await expectClean(tab, '/b', 'B');
    expect(await tab.fields()).toEqual({ r: true });
    expect(site.hits('/frame')).toHaveLength(1);
  });

  test('both at once, also for the whole body, wait for animations', async ({ site, tab }) => {
    const step = (side) => `(stage) => stage.${side}.map((each) => each.animate({ opacity: 0 }, 60000))`;
    const options = `{ default: 'x', define: { x: { order: 'both', out: ${step('leaving')}, in: ${step('entering')} } } }`;
    setUp(site, {}, options, { fragments: ['body'] });
    await tab.open('/a');
    await tab.click('#b', now);
    await tab.until(() => document.getAnimations().length === 2);
    expect(await shown(tab)).toEqual(['B', 'A']);
    await tab.evaluate(() => document.getAnimations().forEach((each) => each.finish()));
    await expectClean(tab, '/b', 'B');
  });

  test('the copy of a fragment that scrolls is scrolled as it was', async ({ site, tab }) => {
    const scrolling = { head: '<style>main { height: 200px; overflow: auto }</style>' };
    setUp(site, { '/a': page(`A${spacer()}`, scrolling), '/b': page('B', scrolling) }, steps('in-out'));
    await tab.open('/a');
    await tab.scroll(300, { within: 'main' });
    await tab.click('#b', now);
    await logged(tab, 'in B');
    expect(await tab.evaluate(() => document.querySelector('.spx-old').scrollTop)).toBe(300);
  });

  test('what the new page gives its fragment meanwhile stays', async ({ site, tab }) => {
    setUp(site, {}, `{ default: 'x', define: { x: { duration: 30 } } }`);
    await tab.open('/a');
    await tab.evaluate(() => void window.spx.on('load', () => (document.querySelector('main').style.height = '9px')));
    await tab.click('#b');
    expect(await tab.attribute('main', 'style')).toBe('height: 9px;');
  });

  test('a duration holds each class for plain CSS', async ({ site, tab }) => {
    setUp(site, {}, `{ default: 'dim', define: { dim: { duration: 80 } } }`);
    await tab.open('/a');
    await tab.evaluate(() => {
      const root = document.documentElement;
      const look = () => window.log.push([root.className, document.querySelector('main').textContent, Date.now()]);
      new MutationObserver(look).observe(root, { attributeFilter: ['class'] });
    });
    await tab.click('#b');
    const seen = await logOf(tab);
    const [out, entering] = ['out', 'in'].map((name) => seen.find(([names]) => names.endsWith(`spx-${name}`)));
    expect(out.slice(0, 2)).toEqual(['spx-transitioning spx-transition-dim spx-forward spx-out', 'A']);
    expect(entering[1]).toBe('B');
    expect(entering[2] - out[2]).toBeGreaterThan(60);
    await expectClean(tab, '/b', 'B');
  });
});

test('code, the link, the fragment, a rule and the default choose, in that order', async ({ site, tab }) => {
  const names = ['code', 'byLink', 'element', 'path', 'regex', 'space', 'usual'];
  const links = `<a id="link" href="/element" spx-transition="bylink">l</a> <a id="off" href="/b" spx-transition="false">o</a>
    <a id="same" href="/b" spx-hydrate>h</a>`;
  setUp(
    site,
    {
      '/a': page(links),
      '/element': marked('spx-transition="element"', 'E'),
      '/blog': marked('spx-namespace="Blog"', 'Blog'),
      '/shop/tea': page('Tea'),
    },
    `{ default: 'usual', define: { ${names.map((name) => `${name}: { in: note('${name}') }`)} }, rules: [
      { from: '/a', to: ['/element', '/shop/*'], use: 'path' }, { to: /page=\\d/g, use: 'regex' }, { to: 'blog', use: 'space' }] }`,
  );
  await tab.open('/a');
  const visit = (url, options = {}) => tab.run((...args) => void window.spx.visit(...args), url, options);
  const home = () => visit('/a', { data: { transition: false } });
  await visit('/element', { data: { transition: 'code' } });
  await home();
  for (const link of ['#link', '#off', '#same']) {
    await tab.click(link);
    await home();
  }
  for (const url of ['/element', '/shop/tea', '/b?page=2', '/blog', '/b']) {
    await visit(url);
    await home();
  }
  expect(await logOf(tab)).toEqual(names);
});

test('namespaces give classes, call views and let an element stay', async ({ site, tab }) => {
  const named = (names, text) =>
    marked(`spx-namespace="${names}"`, `<p id="any" spx-stay>${text}</p><p id="one" spx-stay="tea">${text}</p>`);
  const view = (name) =>
    `{ ${['onLeave', 'onEnter', 'onLeaveCompleted', 'onEnterCompleted'].map(
      (hook) => `${hook}: (page) => log.push(['${name}', '${hook}', page.key, location.pathname].join(' '))`,
    )} }`;
  setUp(
    site,
    { '/a': named('shop, Tea', 'A'), '/b': named('shop cups', 'B'), '/c': named('blog', 'C') },
    `{ default: false, views: { tea: ${view('tea')}, cups: ${view('cups')}, blog: { onEnter() { throw new Error('no'); } } } }`,
  );
  await tab.open('/a');
  expect(await classes(tab)).toEqual(['spx-page-shop', 'spx-page-tea']);
  expect(await logOf(tab)).toEqual(['tea onEnter /a /a', 'tea onEnterCompleted /a /a']);
  await tab.click('#b');
  expect(await classes(tab)).toEqual(['spx-page-cups', 'spx-page-shop']);
  expect(await logOf(tab)).toEqual([
    'tea onLeave /a /a',
    'cups onEnter /b /b',
    'tea onLeaveCompleted /a /b',
    'cups onEnterCompleted /b /b',
  ]);
  expect((await tab.view()).text).toBe('A B');
  await tab.click('#c');
  expect((await tab.view()).text).toBe('C C');
  expect(tab.warnings.join()).toContain('a transition or view failed');
  await tab.run(() => window.spx.disconnect());
  expect(await classes(tab)).toEqual([]);
});

test('the deepest shared nested fragment is swapped, else its parent, also on Back', async ({ site, tab }) => {
  const nested = (name, user, tab) =>
    page(
      `${name} <div id="user" spx-nested="${user}">${name} <div id="tab" spx-nested="${tab}">${name}</div></div>` +
        `<script>window.runs = (window.runs ?? 0) + 1</script>`,
    );
  setUp(
    site,
    {
      '/1': nested(1, 'ann', 'x'),
      '/2': nested(2, 'ann', 'x'),
      '/3': nested(3, 'ann', 'y'),
      '/4': nested(4, 'bo', 'y'),
    },
    `{ default: 'x', define: { x: { in: ({ entering }) => log.push(entering.map((each) => each.id).join()) } } }`,
  );
  await tab.open('/a');
  const texts = [];
  for (const url of ['/1', '/2', '/3', '/4']) {
    await tab.run((to) => void window.spx.visit(to), url);
    texts.push((await tab.view()).text);
  }
  expect(texts).toEqual(['1 1 1', '1 1 2', '1 3 3', '4 4 4']);
  expect(await logOf(tab)).toEqual(['main', 'tab', 'user', 'main']);
  expect(await tab.evaluate(() => window.runs)).toBe(2);
  await tab.go(-2);
  await tab.back();
  expect((await tab.view()).text).toBe('2 2 1');
  await tab.go(2);
  await tab.go(-3);
  await expectClean(tab, '/a', 'A');
});

test('the names around a nested fragment follow the page', async ({ site, tab }) => {
  const named = (name) => marked(`spx-namespace="account ${name}"`, `<div id="panel" spx-nested>${name}</div>`);
  setUp(
    site,
    { '/a': named('profile'), '/b': named('billing') },
    `{ default: false, views: { profile: { onEnter: note('profile') }, billing: { onEnter: note('billing') } } }`,
  );
  await tab.open('/a');
  await tab.click('#b');
  expect(await classes(tab)).toEqual(['spx-page-account', 'spx-page-billing']);
  await tab.back();
  expect(await logOf(tab)).toEqual(['profile', 'billing', 'profile']);
});

test.describe('interruptions', () => {
  for (const order of ['out-in', 'both']) {
    test(`clicks, Back and disconnect leave nothing of ${order}`, async ({ site, tab }) => {
      setUp(site, {}, steps(order));
      const skip = (url) => tab.run((to) => void window.spx.visit(to, { data: { transition: false } }), url);
      await tab.open('/c');
      // Back would replay "no transition" between two pages that had none.
      await skip('/b');
      await tab.run(() => void window.spx.visit('/a', { replace: true, data: { transition: false } }));
      for (const link of ['#b', '#c', '#b']) {
        await tab.click(link, now);
        await tab.until(() => window.log.splice(0).length);
        expect((await shown(tab)).length).toBe(order === 'both' ? 2 : 1);
      }
      await tab.back(now);
      await tab.until(() => document.querySelector('.spx-back'));
      await skip('/b');
      await expectClean(tab, '/b', 'B');

      await tab.click('#a', now);
      await tab.until(() => document.querySelector('.spx-transitioning'));
      await tab.evaluate(() => window.spx.disconnect());
      await (order === 'both' ? expectClean(tab, '/a', 'A') : expectClean(tab, '/b', 'B'));
    });
  }

  test('a reload in mid-animation sees one fragment', async ({ site, tab }) => {
    setUp(site, { '/b': [page('B'), page('New')] }, steps('both'));
    await tab.open('/a');
    await tab.click('#b', now);
    await logged(tab, 'out A');
    await tab.run(() => void window.spx.reload());
    await expectClean(tab, '/b', 'New');
  });

  test('lock ignores the second click', async ({ site, tab }) => {
    setUp(site, {}, `{ lock: true, default: 'x', define: { x: { out: held('out') } } }`);
    await tab.open('/a');
    await tab.click('#b', now);
    await logged(tab, 'out A');
    await tab.click('#c', now);
    await release(tab);
    await expectClean(tab, '/b', 'B');
    expect(site.hits('/c')).toEqual([]);
  });

  test('a step that throws, rejects or hangs does not strand the visitor', async ({ site, tab }) => {
    setUp(
      site,
      {},
      `{ timeout: 150, rules: [{ to: '/a', use: 'hangs' }, { to: '/b', use: 'throws' }, { to: '/c', use: 'rejects' }],
        define: { hangs: { out: held('out') }, throws: { out() { throw new Error('no'); } },
          rejects: { order: 'both', in: () => Promise.reject(new Error('no')), out: held('out') } } }`,
    );
    await tab.open('/a');
    for (const name of ['b', 'c', 'a']) {
      await tab.click(`#${name}`);
      await expectClean(tab, `/${name}`, name.toUpperCase());
    }
    expect(tab.warnings.filter((line) => line.includes('a transition or view failed'))).toHaveLength(2);
  });
});

test('images are waited for, and lazy media start after the transition', async ({ site, tab }) => {
  const hold = gate();
  const svg = { type: 'image/svg+xml', body: '<svg xmlns="http://www.w3.org/2000/svg" width="9" height="9"/>' };
  setUp(
    site,
    {
      '/deep/b': page(`B<img src="slow.svg"><img src="/broken.svg"><img loading="lazy" src="/lazy.svg">
        <picture><source srcset="one.svg 1x, two.svg 2x"><img src="never.svg"></picture>
        <iframe loading="lazy" src="/frame"></iframe><video loading="lazy"><source src="/film"></video>`),
      '/deep/slow.svg': { gate: hold, ...svg },
      '/deep/one.svg': svg,
      '/frame': 'frame',
    },
    `{ default: 'x', define: { x: { in: held('in') } }, images: (p) => log.push(p.complete + '/' + p.total) }`,
  );
  await tab.open('/a');
  await tab.evaluate(() => void window.spx.visit('/deep/b'));
  await logged(tab, '2/3');
  expect(await shown(tab)).toEqual(['A']);
  expect(site.hits('/deep/one.svg')).toHaveLength(1);
  hold.open();
  await tab.until(() => window.release && document.querySelector('[loading=lazy]').complete);
  expect((await logOf(tab)).slice(0, 4)).toEqual(['0/3', '1/3', '2/3', '3/3']);
  expect([...site.hits('/frame'), ...site.hits('/film'), ...site.hits('/deep/never.svg')]).toEqual([]);
  await release(tab);
  await expect.poll(() => site.log).toEqual(expect.arrayContaining(['GET /frame', 'GET /film']));
  await tab.settle();
  await tab.back(now);
  await tab.until(() => location.pathname === '/a');
});

test('keys follow links, but not while typing, and the schema and spx-ignore hold', async ({ site, tab }) => {
  const links = `<p data-spx-ignore><a href="/c" data-spx-key="ArrowRight">c</a></p>
    <a href="/b" data-spx-key="n, ArrowRight" data-spx-transition="x">b</a><input id="q">`;
  setUp(site, { '/a': page(links) }, `{ define: { x: { in: note('x') } } }`, { schema: 'data-spx' });
  await tab.open('/a');
  await tab.type('#q', 'n');
  await tab.press('ArrowRight');
  await tab.evaluate(() => document.activeElement.blur());
  await tab.press('Control+ArrowRight');
  expect((await tab.view()).url).toBe('/a');
  await tab.press('ArrowRight');
  await expectClean(tab, '/b', 'B');
  expect(await logOf(tab)).toEqual(['x']);
});

test('a key leaves buttons and selections alone, and may be a bracket', async ({ site, tab }) => {
  const main = '<a href="/b" spx-key="Space ArrowRight">b</a><a href="/c" spx-key="]">c</a><button>Like</button>';
  setUp(site, { '/a': page(main) }, '{ default: false }');
  await tab.open('/a');
  await tab.evaluate(() => void (document.querySelector('button').onclick = () => window.log.push('pressed')));
  await tab.focus('button');
  await tab.press('Space');
  await tab.press('Shift+ArrowRight');
  expect([(await tab.view()).url, await logOf(tab)]).toEqual(['/a', ['pressed']]);
  await tab.press(']');
  await expectClean(tab, '/c', 'C');
});

test('a wrong option is named', async ({ site, tab }) => {
  setUp(site);
  await tab.open('/a');
  const messages = await tab.evaluate(async () => {
    const { transitions } = await import('/_spx/transitions.js');
    const attempts = [{ lok: true }, { rules: {} }].map(async (options) => transitions(options));
    return (await Promise.allSettled(attempts)).map(({ reason }) => reason.message);
  });
  expect(messages).toEqual([expect.stringContaining('no option "lok"'), expect.stringContaining('"rules" must be')]);
});
