// @vitest-environment happy-dom
import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, test, vi } from 'vitest';
import { Component } from '../../src/components/component';
import { MorphedComponents } from '../../src/components/morphed';
import { mergeSelectors } from '../../src/features/navigation/components/visits';
import { Registry } from '../../src/components/registry';
import { Directives } from '../../src/shared/directives';
import { createLog } from '../../src/shared/log';
import { cleanup, mount } from '../../src/node/testing';

class Counter extends Component({ state: { clicks: 0 } }) {
  add() {
    this.state.clicks++;
  }
}

const counter = (clicks, attributes = '') =>
  `<button spx-component="counter" spx-counter:clicks="${clicks}" spx@click="counter.add" ${attributes}></button>`;

let messages;
beforeEach(() => {
  messages = [];
  for (const level of ['warn', 'error']) vi.spyOn(console, level).mockImplementation((text) => messages.push(text));
});
afterEach(() => {
  cleanup();
  vi.restoreAllMocks();
});

describe('Registry', () => {
  const namesOf = (...items) => {
    const registry = new Registry();
    registry.register(...items);
    return [...registry.entries.keys()];
  };

  test('takes classes, a name and a class, objects and arrays', () => {
    class Named extends Component({ name: 'My-Tabs' }) {}
    const names = namesOf(Counter, 'a', Counter, { b: Counter, c: () => {} }, [['d', Counter], { unused: Named }]);
    expect(names).toEqual(['counter', 'a', 'b', 'c', 'd', 'mytabs']);
  });

  test('names what import.meta.glob gives after its files', () => {
    const files = {
      './components/date-picker.ts': () => {},
      '/src/ui.v2/tabs/index.js': () => {},
      '../Cart.tsx': { default: Counter },
      './menu.js': { limit: 3, Counter },
      './imported.js': Counter,
    };
    expect(namesOf(files)).toEqual(['datepicker', 'tabs', 'cart', 'menu', 'imported']);
    expect(() => namesOf({ './helpers.js': { limit: 3 } })).toThrow('"helpers" must be a class');
  });

  test.each([
    [[undefined], '"undefined" must be a class'],
    [['lonely'], '"lonely" must be a class'],
    [['a', 'b'], '"a" must be a class'],
    [[{ chart: {} }], '"chart" must be a class'],
    [[{ plain: class {} }], '"plain" must be a class'],
    [[() => {}], 'named loader'],
    [[class extends Component {}], 'needs a name'],
    [['two words', Counter], 'needs a name'],
    [['a', Component({ nodes: 'count' })], 'nodes as an array'],
  ])('refuses bad input %#', (items, message) => {
    expect(() => namesOf(...items)).toThrow(TypeError);
    expect(() => namesOf(...items)).toThrow(message);
  });
});

describe('state', () => {
  const read = (declared, text) =>
    mount({ a: Component({ state: { value: declared } }) }, `<p spx-component="a" spx-a:value="${text}"></p>`, {
      strict: false,
    }).component().state.value;

  test.each([
    [String, ' 007 ', ' 007 '],
    [Number, ' 007 ', 7],
    [Boolean, '', true],
    [true, ' FALSE', false],
    [Array, `['a', 1,]`, ['a', 1]],
    [Object, '{ a: b }', { a: 'b' }],
    [null, '[1]', [1]],
  ])('%s reads "%s"', (declared, text, value) => {
    expect(read(declared, text)).toEqual(value);
    expect(messages).toEqual([]);
  });

  test.each([
    [3, 'many', 'Number'],
    [3, '', 'Number'],
    [false, 'yes', 'Boolean'],
    [[1], '{}', 'Array'],
    [{ a: 1 }, 'null', 'Object'],
    [{ a: 1 }, '{ a', 'Object'],
  ])('%j refuses "%s"', (declared, text, type) => {
    expect(read(declared, text)).toEqual(declared);
    expect(messages).toEqual([`spx: <p> spx-a:value="${text}" must be of type ${type}`]);
  });

  test('field initialisers see it, and a constructor need not pass anything on', () => {
    class Early extends Counter {
      double = this.state.clicks * 2;
    }
    class Own extends Counter {
      constructor() {
        super();
      }
    }
    expect(mount({ counter: Early }, counter(2)).component().double).toBe(4);
    expect(mount({ counter: Own }, counter(2)).component().state.clicks).toBe(2);
  });

  test('a server that agrees with the component can later take its value back', () => {
    const { component, visit } = mount(Counter, counter(0, 'id="cart"'));
    component().add();
    visit('/b', counter(1, 'id="cart"'));
    visit('/c', counter(0, 'id="cart"'));
    expect(component().state.clicks).toBe(0);
  });

  test('what a preserved element says is not taken for the word of the server', () => {
    const { component, visit } = mount(Counter, counter(0, 'id="cart" spx-morph="preserve"'));
    component().add();
    visit('/b', counter(0, 'id="cart" spx-morph="preserve"'));
    visit('/c', '');
    visit('/d', counter(0, 'id="cart"'));
    expect(component().state.clicks).toBe(1);
  });
});

describe('identity', () => {
  test('pages that look alike keep their own anonymous state', () => {
    const { component, visit } = mount(Counter, counter(0));
    visit('/b', counter(0));
    component().add();
    visit('/', counter(0));
    expect(component().state.clicks).toBe(0);
    visit('/b', counter(0));
    expect(component().state.clicks).toBe(1);
  });

  test('an anonymous instance follows the element that a script puts back, not its position', async () => {
    const { container, component, settle } = mount(Counter, counter(0));
    const instance = component();
    const { view } = instance;
    instance.add();
    container.innerHTML = counter(0);
    await settle();
    expect(component().state.clicks).toBe(0);
    container.replaceChildren(view);
    await settle();
    expect(component()).toBe(instance);
    expect(instance.state.clicks).toBe(1);
  });
});

describe('Components', () => {
  let controller;
  afterEach(() => {
    controller.abort();
    document.body.replaceChildren();
  });

  const start = (html, classes = Counter) => {
    controller = new AbortController();
    const log = createLog(1);
    const host = { directives: new Directives('spx', log), log, page: { key: '/' }, signal: controller.signal };
    const registry = new Registry();
    const components = new MorphedComponents(host, registry);
    registry.register(classes);
    document.body.innerHTML = html;
    components.flush();
    const go = (key, html, { fresh = true, meanwhile } = {}) => {
      components.hold();
      document.body.innerHTML = html;
      host.page = { key };
      meanwhile?.();
      components.flush({ roots: [document.body], kind: 'swap', fresh });
    };
    return { components, go };
  };

  test('nothing mounts while held', async () => {
    const { components } = start('');
    components.hold();
    document.body.innerHTML = counter(0);
    await new Promise((resolve) => setTimeout(resolve));
    expect(components.live()).toEqual([]);
    components.flush();
    components.flush();
    expect(components.list()).toEqual([{ name: 'counter', mounted: true, instance: expect.any(Counter) }]);
  });

  test('a write while held does not cover what the server sent', () => {
    const { components } = start(counter(0));
    const { state, view } = components.first('counter');
    components.hold();
    view.removeAttribute('spx-counter:clicks');
    view.setAttribute('spx-counter:clicks', '7');
    state.clicks = 1;
    components.flush({ roots: [document.body], kind: 'swap', fresh: true });
    expect(state.clicks).toBe(7);
  });

  test('a copy that was shown before does not outrank state', () => {
    const { components, go } = start(counter(1, 'id="a"'));
    go('/b', counter(2, 'id="a"'));
    go('/', counter(1, 'id="a"'), { fresh: false });
    expect(components.first('a').view.getAttribute('spx-counter:clicks')).toBe('2');
  });

  test('prune drops the unmounted instances of pages that are not kept', () => {
    const { components, go } = start(counter(1));
    go('/b', counter(2));
    go('/c', counter(3));
    components.prune((key) => key === '/b');
    expect(components.list().map(({ mounted, instance }) => [mounted, instance.state.clicks, !!instance.view])).toEqual(
      [
        [true, 3, true],
        [false, 2, false],
      ],
    );
  });

  test('reset forgets instances, also those that leave in the same flush', () => {
    const { components, go } = start(counter(1, 'id="a"') + counter(1));
    components.first('a').add();
    go('/b', counter(1, 'id="a"'), { meanwhile: () => components.reset() });
    expect(components.list().map(({ instance }) => instance.state.clicks)).toEqual([1]);
  });

  test('reset takes a mounted instance back to what the server sent', () => {
    const { components } = start(counter(1));
    components.first('counter').add();
    components.hold();
    components.reset();
    components.flush({ roots: [], kind: 'swap', fresh: true });
    expect(components.first('counter').state.clicks).toBe(1);
  });

  test('mergeSelectors matches the components that ask for it', () => {
    const html = `${counter(0)}<p spx-component="keeper"></p>`;
    const { components } = start(html, { Counter, keeper: Component({ merge: true }) });
    expect([
      ...document.querySelectorAll(mergeSelectors({ directives: new Directives('spx') }, components).join()),
    ]).toEqual([document.querySelector('p')]);
  });

  test('a component may stop everything while it mounts', () => {
    const calls = [];
    class Stopper extends Component {
      onmount() {
        calls.push('onmount');
        controller.abort();
      }
      unmount() {
        calls.push('unmount');
      }
    }
    start('<p spx-component="stopper"></p><p spx-component="stopper"></p>', Stopper);
    expect(calls).toEqual(['onmount', 'unmount']);
  });

  test('a page without components is not walked', () => {
    const { go } = start(counter(0));
    const walk = vi.spyOn(document.head, 'getAttributeNames');
    go('/b', '<p>Plain</p>');
    go('/c', '<p>Plainer</p>');
    expect(walk).not.toHaveBeenCalled();
    go('/', counter(0));
    expect(walk).toHaveBeenCalledOnce();
  });
});

test('after any morphs and edits, mounts and unmounts pair up and each event calls its method once', async () => {
  const { tree } = fc.letrec((tie) => ({
    tree: fc
      .tuple(
        fc.constantFrom('', 'a', 'b', 'a b', 'a as left'),
        fc.constantFrom('', '', 'id="x"', 'id="y"', 'spx-ignore'),
        fc.oneof({ maxDepth: 2 }, fc.constant([]), fc.array(tie('tree'), { maxLength: 2 })),
      )
      .map(([names, extra, children]) => {
        const events = `spx@ping="${names[0]}.ping" spx@document:pong="${names[0]}.pong"`;
        return `<div ${names && `spx-component="${names}" ${events}`} ${extra}>${children.join('')}</div>`;
      }),
  }));
  const html = fc.array(tree, { maxLength: 3 }).map((trees) => trees.join(''));
  const kinds = ['morph', 'visit', 'insert', 'remove', 'restore', 'move', 'alias', 'ignore'];
  const step = fc.record({ kind: fc.constantFrom(...kinds), html, at: fc.nat(9), checked: fc.boolean() });

  const holds = async (first, steps) => {
    const histories = new Map();
    let heard = [];
    class Probe extends Component {
      connect = () => histories.set(this, `${histories.get(this) ?? ''}c`);
      onmount = () => histories.set(this, `${histories.get(this)}m`);
      update = () => histories.set(this, `${histories.get(this)}+`);
      unmount = () => histories.set(this, `${histories.get(this)}u`);
      ping = () => heard.push(this.view);
      pong = () => heard.push(this.view);
    }
    const { container, morph, visit } = mount({ a: Probe, b: Probe }, first);
    const removed = [];
    for (const { kind, html, at, checked } of steps) {
      const elements = container.querySelectorAll('div');
      const element = elements[at % elements.length];
      if (kind === 'morph') morph(html);
      if (kind === 'visit') visit(`/${at % 3}`, html);
      if (kind === 'insert') (element ?? container).insertAdjacentHTML('afterbegin', html);
      if (kind === 'remove' && element) removed.push(element.parentNode.removeChild(element));
      if (kind === 'restore' && removed.length) container.append(removed.pop());
      if (kind === 'move' && element) container.prepend(element);
      if (kind === 'alias' && element) element.id = `id${at}`;
      if (kind === 'ignore') element?.toggleAttribute('spx-ignore');
      if (!checked) continue;

      await Promise.resolve();
      const views = [...container.querySelectorAll('[spx-component]')];
      const active = views.filter((view) => !view.parentElement.closest('[spx-ignore]'));
      const slots = active.length + active.filter((view) => view.getAttribute('spx-component') === 'a b').length;
      expect([...histories.values()].filter((history) => !history.endsWith('u'))).toHaveLength(slots);
      const wired = active.filter((view) => view.hasAttribute('spx@ping'));
      heard = [];
      for (const view of [...views, ...removed]) view.dispatchEvent(new Event('ping'));
      expect(heard.map((view) => wired.indexOf(view))).toEqual(wired.map((_, index) => index));
      heard = [];
      document.dispatchEvent(new Event('pong'));
      expect([heard.length, new Set(heard).size]).toEqual([wired.length, wired.length]);
    }
    cleanup();
    for (const history of histories.values()) expect(history).toMatch(/^c(m\+*u)+$/);
    expect(messages).toEqual([]);
  };
  await fc.assert(fc.asyncProperty(html, fc.array(step, { maxLength: 12 }), holds), { seed: 44, numRuns: 150 });
}, 30_000);
