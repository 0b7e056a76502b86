// @vitest-environment happy-dom
import { afterEach, expect, test, vi } from 'vitest';
import { Component } from '../../src/entries/components';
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
