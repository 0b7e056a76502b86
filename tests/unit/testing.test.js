// @vitest-environment happy-dom
import { afterEach, describe, expect, test, vi } from 'vitest';
import spx from '../../src/entries';
import alone, { Component } from '../../src/entries/components';
import { cleanup, mount } from '../../src/node/testing';

class Counter extends Component({ nodes: ['count'], state: { clicks: 0 } }) {
  increment() {
    this.countNode.textContent = ++this.state.clicks;
  }
}

const counter = (clicks, label = '+') => `
  <div id="total" spx-component="counter" spx-counter:clicks="${clicks}">
    <span spx-node="counter.count">${clicks}</span>
    <button spx@click="counter.increment">${label}</button>
  </div>`;

afterEach(() => {
  cleanup();
  vi.useRealTimers();
});

test('mount runs the component at once', () => {
  const { container, component } = mount(Counter, counter(5));
  container.querySelector('button').click();
  expect(component().state.clicks).toBe(6);
  expect(component('total').countNode.textContent).toBe('6');
});

test('morph keeps what the server did not change', () => {
  const { container, component, morph } = mount(Counter, counter(5));
  const button = container.querySelector('button');
  button.click();
  morph(counter(5, 'Add'));
  expect([button.textContent, component().state.clicks]).toEqual(['Add', 6]);
  morph(counter(9, 'Add'));
  expect([component().countNode.textContent, component().state.clicks]).toEqual(['9', 9]);
});

test('visit leaves and comes back to the same instance', () => {
  const { component, visit } = mount(Counter, counter(5));
  const first = component();
  first.increment();
  visit('/other', '<p>Nothing</p>');
  expect(() => component('counter')).toThrow('no component called "counter" is mounted');
  visit('/', counter(5));
  expect(component()).toBe(first);
  expect(first.state.clicks).toBe(6);
});

test('settle waits for added DOM and for lazy classes', async () => {
  const { container, component, settle } = mount({ counter: async () => ({ default: Counter }) }, '');
  container.innerHTML = counter(2);
  await settle();
  expect(component().state.clicks).toBe(2);
});

test('settle waits for a class that takes its time, as a real import does', async () => {
  const load = () => new Promise((resolve) => setTimeout(resolve, 50, Counter));
  const { component, settle } = mount({ counter: load }, counter(2));
  await settle();
  expect(component().state.clicks).toBe(2);
});

test('settle mounts what waits for idle time', async () => {
  const { component, settle } = mount(Counter, '<p spx-component="counter" spx-mount="idle"></p>');
  expect(() => component()).toThrow('no component is mounted');
  await settle();
  expect(component()).toBeInstanceOf(Counter);
});

test('settle does not hang under fake timers', { timeout: 2000 }, async () => {
  vi.useFakeTimers();
  const { container, component, settle } = mount(Counter, '');
  container.innerHTML = counter(2);
  await settle();
  expect(component().state.clicks).toBe(2);
});

test('visit takes an address relative to the page, as a link does', () => {
  const { component, visit } = mount(Counter, counter(1), { url: '/shop/list' });
  const update = (component().update = vi.fn());
  visit('?page=2', counter(1));
  expect(update.mock.calls[0][0].page.key).toBe('/shop/list?page=2');
});

test('cleanup, or the next mount, unmounts and removes the HTML', () => {
  const first = mount(Counter, counter(1));
  const { signal } = first.component();
  const unmount = (mount(Counter, counter(2)).component().unmount = vi.fn());
  expect([signal.aborted, first.container.isConnected]).toEqual([true, false]);
  cleanup();
  expect(unmount).toHaveBeenCalledOnce();
  expect(document.body.innerHTML).toBe('');
});

test('bad arguments are named', () => {
  expect(() => mount(Counter)).toThrow('the HTML must be a string');
  expect(() => mount(class Plain {}, '')).toThrow('"Plain" must be a class that extends spx.Component');
});

test('spx.live and spx.component find the components, from their own hooks too, until cleanup', () => {
  let found;
  class Watcher extends Component {
    onmount() {
      found = spx.live('counter');
    }
  }
  const { component } = mount({ Counter, Watcher }, `<p spx-component="watcher"></p>${counter(1)}`);
  expect(found).toEqual([component('counter')]);
  expect([spx.live().length, alone.live().length]).toEqual([2, 2]);
  expect(spx.component('total')).toBe(component('counter'));
  cleanup();
  expect([spx.live(), spx.component('total')]).toEqual([[], undefined]);
});

describe('a mistake', () => {
  test.each([
    ['counter.increment', 'counter.incremnet', /^spx: <button> spx@click.*"incremnet".*$/],
    ['counter.count', 'counter.cuont', /^spx: <span> spx-node.*"cuont".*$/],
    ['spx-node="counter.count"', 'spx-bind="counter.clcks"', /^spx: <span> spx-bind.*"clcks".*$/],
    ['"counter"', '"countr"', /^spx: <div#total> .*"countr".*$/m],
    ['clicks="1"', 'clicks="many"', /^spx: <div#total> .*must be of type Number$/],
    ['spx-node', 'spx-nod', /^spx: <span> spx-nod is no directive. Did you mean spx-node\?$/],
    ['counter.increment', 'increment', /^spx: <button> spx@click="increment" must have.*$/],
  ])('%s written as %s is thrown by mount, morph and visit', (right, wrong, message) => {
    const html = counter(1).replace(right, wrong);
    expect(() => mount(Counter, html)).toThrow(message);
    expect(() => mount(Counter, counter(1)).morph(html)).toThrow(message);
    expect(() => mount(Counter, '').visit('/b', html)).toThrow(message);
  });

  test('about a lazy class is thrown by settle', async () => {
    const { settle } = mount({ counter: async () => Counter }, counter(1).replace('increment', 'add'));
    await expect(settle()).rejects.toThrow('"add"');
  });

  test('in each of many rows takes a few lines', () => {
    const rows = Array.from({ length: 50 }, (_, index) => `<p id="p${index}" spx-nod></p><i spx-nod></i>`);
    expect(() => mount(Counter, rows.join(''))).toThrow(/^(spx: <.*\n){10}spx: and 41 more$/);
  });

  test("is none where it is the site's own directive, and is one line in the console unless strict", () => {
    const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
    mount(Counter, '<p spx-mine></p>', { directives: ['mine'] });
    mount(Counter, '<p spx-nod></p>', { strict: false });
    expect(warn.mock.calls).toEqual([['spx: <p> spx-nod is no directive. Did you mean spx-node?']]);
    warn.mockRestore();
  });
});

describe("a component's error", () => {
  const cause = new Error('Broken');
  const failingIn = (name) => {
    class Failing extends Counter {}
    Failing.prototype[name] = () => {
      throw cause;
    };
    return { counter: Failing };
  };

  test('in a hook is thrown at once, with its cause', () => {
    const message = 'spx: <div#total> counter.onmount failed: Broken';
    expect(() => mount(failingIn('onmount'), counter(1))).toThrow(expect.objectContaining({ message, cause }));
    mount(failingIn('unmount'), counter(1));
    expect(cleanup).toThrow('counter.unmount failed: Broken');
    expect(document.body.innerHTML).toBe('');
  });

  test('in a click is thrown by the next call, once', async () => {
    const { container, settle } = mount(failingIn('increment'), counter(1));
    container.querySelector('button').click();
    await expect(settle()).rejects.toThrow('counter.increment failed: Broken');
    await settle();
  });
});
