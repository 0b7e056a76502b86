import type { Outcome, Page } from './page';

export interface BeforeSwap {
  url: URL;
  direction: 'forward' | 'back';
  /** The page about to be shown. Edits to it are shown too. */
  newDocument: Document;
  /** Asks for a full page load instead. */
  reload(): void;
}

/** Each event's arguments. */
export interface Events {
  connect: [page: Page];
  disconnect: [page: Page];
  prefetch: [page: Page, element: Element | undefined];
  visit: [page: Page, event: Event | undefined];
  popstate: [page: Page];
  fetch: [page: Page];
  upload: [page: Page, loaded: number, total: number];
  cache: [page: Page, document: Document];
  'before-swap': [swap: BeforeSwap];
  render: [page: Page, old: Element, next: Element];
  resource: [page: Page, node: Element];
  'after-swap': [page: Page];
  load: [page: Page];
  'page-load': [page: Page];
  patch: [page: Page, elements: Element[]];
  error: [page: Page, error: Error];
  end: [page: Page, outcome: Outcome];
}

/** The `detail` of each `spx:*` DOM event: the same arguments, by name. */
export interface EventDetails {
  connect: { page: Page };
  disconnect: { page: Page };
  prefetch: { page: Page; element: Element | undefined };
  visit: { page: Page; event: Event | undefined };
  popstate: { page: Page };
  fetch: { page: Page };
  upload: { page: Page; loaded: number; total: number };
  cache: { page: Page; document: Document };
  'before-swap': BeforeSwap;
  render: { page: Page; old: Element; new: Element };
  resource: { page: Page; node: Element };
  'after-swap': { page: Page };
  load: { page: Page };
  'page-load': { page: Page };
  patch: { page: Page; elements: Element[] };
  error: { page: Page; error: Error };
  end: { page: Page; outcome: Outcome };
}

export type EventName = keyof Events;
export type Listener<Name extends EventName> = (...args: Events[Name]) => unknown;

const NAMES =
  'connect prefetch visit popstate fetch upload cache before-swap render resource after-swap load ' +
  'page-load patch error end disconnect';

/** One call of `on`. */
export interface Subscription {
  listener(...args: unknown[]): unknown;
  /** The `this` of the listener, or the signal of a plugin's. */
  owner: unknown;
  off(): void;
}

/** Tells both the listeners given to `on` and the DOM of each event. */
export class Hooks {
  readonly #subscriptions = new Map(NAMES.split(' ').map((name) => [name, new Set<Subscription>()]));

  /** A listener whose owner is a signal belongs to a plugin: it ends with the signal, and `off(name)` spares it. */
  on<Name extends EventName>(name: Name, listener: Listener<Name>, owner?: unknown): () => void {
    if (typeof listener !== 'function') throw new TypeError(`spx: the listener for "${name}" must be a function`);
    const subscriptions = this.#of(name);
    const known = [...subscriptions].find((each) => each.listener === listener && each.owner === owner);
    if (known) return known.off;
    const off = (): void => this.off(name, off);
    subscriptions.add({ listener, owner, off } as Subscription);
    if (owner instanceof AbortSignal) owner.addEventListener('abort', off);
    return off;
  }

  /** Takes a listener, or what `on` returned for it. */
  off<Name extends EventName>(name: Name, listener?: Listener<Name>): void {
    const subscriptions = this.#of(name);
    for (const each of subscriptions) {
      const isMeant = listener ? each.listener === listener || each.off === listener : !isFromPlugin(each);
      if (isMeant) subscriptions.delete(each);
    }
  }

  has(name: EventName): boolean {
    return this.#of(name).size > 0;
  }

  /** Whether `spx.on` has given it a listener, as opposed to a feature or plugin. */
  isHeardBySite(name: EventName): boolean {
    return ![...this.#of(name)].every(isFromPlugin);
  }

  /** Returns false where a listener cancelled. The order of the keys in `detail` is that of the arguments. */
  emit<Name extends EventName>(name: Name, detail: EventDetails[Name], source?: Element): boolean {
    const args = name === 'before-swap' ? [detail] : Object.values(detail);
    const event = new CustomEvent(`spx:${name}`, { detail, bubbles: true, cancelable: true, composed: true });
    for (const subscription of [...this.#of(name)]) {
      try {
        const result = this.call(subscription, args, event);
        if (result === false) event.preventDefault();
        if (result instanceof Promise) result.catch((error) => report(name, error));
      } catch (error) {
        report(name, error);
      }
    }
    return (source?.isConnected ? source : document).dispatchEvent(event);
  }

  protected call({ listener, owner }: Subscription, args: unknown[], event: CustomEvent): unknown {
    return listener.apply(owner ?? event.detail.page, args);
  }

  #of(name: EventName): Set<Subscription> {
    const subscriptions = this.#subscriptions.get(name);
    if (!subscriptions) throw new TypeError(`spx: there is no event "${name}". There are: ${NAMES}`);
    return subscriptions;
  }
}

export function isFromPlugin({ owner }: Subscription): boolean {
  return owner instanceof AbortSignal;
}

function report(name: string, error: unknown): void {
  console.error(`spx: a listener for "${name}" threw`, error);
}
