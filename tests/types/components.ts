import { expectTypeOf } from 'vitest';
import spx, { type ComponentEvent, type HookContext } from '../../src/entries';

class Counter extends spx.Component({ nodes: ['count'], state: { clicks: 0 } }) {
  increment() {
    this.countNode.innerText = String(++this.state.clicks);
  }
}
spx.register(Counter);

class Inferred extends spx.Component({
  nodes: ['count', 'close-button'],
  state: { clicks: 0, open: false, label: '', tags: ['a'], items: [], size: { width: 1 }, extra: {}, any: null },
}) {
  onmount({ page }: HookContext) {
    expectTypeOf(page.key).toEqualTypeOf<string>();
    expectTypeOf(this.state.clicks).toEqualTypeOf<number>();
    expectTypeOf(this.state.open).toEqualTypeOf<boolean>();
    expectTypeOf(this.state.label).toEqualTypeOf<string>();
    expectTypeOf(this.state.tags).toEqualTypeOf<string[]>();
    expectTypeOf(this.state.items).toEqualTypeOf<unknown[]>();
    expectTypeOf(this.state.size).toEqualTypeOf<{ width: number }>();
    expectTypeOf(this.state.extra).toEqualTypeOf<Record<string, unknown>>();
    expectTypeOf(this.state.any).toEqualTypeOf<unknown>();
    expectTypeOf(this.state.hasClicks).toEqualTypeOf<boolean>();
    expectTypeOf(this.countNode).toEqualTypeOf<HTMLElement>();
    expectTypeOf(this.closeButtonNodes).toEqualTypeOf<HTMLElement[]>();
    expectTypeOf(this.countExists).toEqualTypeOf<boolean>();
    expectTypeOf(this.signal).toEqualTypeOf<AbortSignal>();
    // @ts-expect-error A misspelt state key.
    void this.state.clikcs;
    // @ts-expect-error A misspelt node.
    void this.cuontNode;
    // @ts-expect-error The wrong type.
    this.state.clicks = '1';
    // @ts-expect-error Only markup sets it.
    this.state.hasClicks = true;
    // @ts-expect-error There is no sugar.
    void this.count;
  }

  add(event: ComponentEvent<{ step: number }, MouseEvent>) {
    this.state.clicks += event.attrs.step + event.clientX;
  }
}

class ByConstructor extends spx.Component({
  state: { text: String, amount: Number, flag: Boolean, list: Array, map: Object, ids: Array<number> },
}) {
  onmount() {
    expectTypeOf(this.state.text).toEqualTypeOf<string>();
    expectTypeOf(this.state.amount).toEqualTypeOf<number>();
    expectTypeOf(this.state.flag).toEqualTypeOf<boolean>();
    expectTypeOf(this.state.list).toEqualTypeOf<unknown[]>();
    expectTypeOf(this.state.map).toEqualTypeOf<Record<string, unknown>>();
    expectTypeOf(this.state.ids).toEqualTypeOf<number[]>();
    // @ts-expect-error It has no nodes.
    void this.countNode;
  }
}

class Sweet extends spx.Component({ nodes: ['tab'], sugar: true }) {
  onmount() {
    this.tab.hidden = this.hasTab;
    expectTypeOf(this.tab((node) => node.id)).toEqualTypeOf<string[]>();
  }
}

class Narrowed extends spx.Component({ nodes: ['query'] }) {
  declare readonly queryNode: HTMLInputElement;
}

class Static extends spx.Component {
  static override define = { nodes: ['count'], state: { clicks: 0 } };

  onmount() {
    this.state.clicks = this.view.childElementCount;
  }
}

class Hooked extends spx.Component({
  nodes: ['row', 'close-button'],
  children: ['counter'],
  state: { count: 0, countTotal: '', ids: [], user: Object },
  emits: { added: Number, picked: { id: '' }, closed: null },
}) {
  declare readonly counterChildren: Counter[];

  override onmount({ page }: HookContext) {
    this.view.append(spx.dom`<p>${page.key}</p>`);
    this.emit('added', 1);
    this.emit('picked', { id: 'a' });
    this.emit('closed');
    // @ts-expect-error A misspelt event.
    this.emit('adedd', 1);
    // @ts-expect-error The wrong detail.
    this.emit('added', '1');
    // @ts-expect-error No detail.
    this.emit('picked');
    this.reset();
  }
  override async update() {}
  override unmount = () => {};
  countChanged(now: number, before: number) {
    return now - before;
  }
  countTotalChanged(now: string) {
    return now;
  }
  idsChanged(now: string[]) {
    return now;
  }
  userChanged(now: { name: string }) {
    return now;
  }
  rowAdded(node: HTMLInputElement) {
    return node;
  }
  closeButtonRemoved(node: HTMLElement) {
    return node;
  }
  counterMounted(child: Counter) {
    return child;
  }
}

class Mistaken extends spx.Component({ nodes: ['row'], state: { count: 0 } }) {
  // @ts-expect-error The state is a number.
  countChanged(now: string) {
    return now;
  }
  // @ts-expect-error A node is an element.
  rowAdded(node: string) {
    return node;
  }
  // @ts-expect-error A hook gets the page.
  onmount(context: number) {
    return context;
  }
  // @ts-expect-error A misspelt hook.
  override onMount() {}
  reset(event: Event) {
    this.emit('any name', event);
  }
}

spx.register(Hooked);
void Mistaken;
export const item: HTMLLIElement = spx.dom`<li></li>`;
export const items: Element[] = spx.dom`<li></li><li></li>`;
spx.register(Inferred, 'other', ByConstructor, [Sweet, Narrowed], { Static, chart: () => import('../../src/entries') });
// @ts-expect-error Not a component.
spx.register(5);
// @ts-expect-error A misspelt option.
spx.Component({ node: ['count'] });

expectTypeOf(spx.component<Counter>('counter')).toEqualTypeOf<Counter | undefined>();
expectTypeOf(spx.live<Counter>('counter')).toEqualTypeOf<Counter[]>();
