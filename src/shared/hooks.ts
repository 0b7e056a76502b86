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
  'page-load patch error end';

/** Tells both the listeners given to `on` and the DOM of each event. */
export class Hooks {
  readonly #listeners = new Map(NAMES.split(' ').map((name) => [name, new Map<unknown, unknown>()]));

  /** A listener with a signal belongs to a plugin: it ends with the signal, and `off(name)` spares it. */
  on<Name extends EventName>(name: Name, listener: Listener<Name>, signal?: AbortSignal): () => void {
    if (typeof listener !== 'function') throw new TypeError(`spx: the listener for "${name}" must be a function`);
    const off = (): void => this.off(name, listener);
    this.#of(name).set(listener, signal);
    signal?.addEventListener('abort', off);
    return off;
  }

  off<Name extends EventName>(name: Name, listener?: Listener<Name>): void {
    const listeners = this.#of(name);
    for (const [each, signal] of listeners) if (listener ? each === listener : !signal) listeners.delete(each);
  }

  has(name: EventName): boolean {
    return this.#of(name).size > 0;
  }

  /** Returns false where a listener cancelled. The order of the keys in `detail` is that of the arguments. */
  emit<Name extends EventName>(name: Name, detail: EventDetails[Name], source?: Element): boolean {
    const args = (name === 'before-swap' ? [detail] : Object.values(detail)) as Events[Name];
    const event = new CustomEvent(`spx:${name}`, { detail, bubbles: true, cancelable: true, composed: true });
    for (const listener of [...this.#of(name).keys()]) {
      try {
        const result = listener(...args);
        if (result === false) event.preventDefault();
        if (result instanceof Promise) result.catch((error) => report(name, error));
      } catch (error) {
        report(name, error);
      }
    }
    return (source?.isConnected ? source : document).dispatchEvent(event);
  }

  #of<Name extends EventName>(name: Name): Map<Listener<Name>, AbortSignal | undefined> {
    const listeners = this.#listeners.get(name);
    if (!listeners) throw new TypeError(`spx: there is no event "${name}". There are: ${NAMES}`);
    return listeners as Map<Listener<Name>, AbortSignal | undefined>;
  }
}

function report(name: string, error: unknown): void {
  console.error(`spx: a listener for "${name}" threw`, error);
}
