import { isExternal, scriptsIn } from '../../morph/scripts';
import { all, isElement } from '../../shared/dom';
import { atMost, settled } from '../../shared/timing';
import type { Activity } from '../boot/activity';
import { unshadowed } from '../boot/unshadowed';
import { shadow } from './shadow';

/** How long an image, a frame or a script may hold up `load`. */
const LOAD_PATIENCE_MS = 5000;

/** Stages the states and events that a document goes through, for each page that a visit brings. */
export class Lifecycle {
  readonly #staged: Activity['staged'];
  readonly #settled = new WeakSet<EventTarget>();
  /** The events of pictures and frames that came before the page's scripts had run. */
  #early: [target: Element, type: string][] = [];
  #state?: DocumentReadyState;
  #referrer?: string;

  constructor({ staged }: Activity) {
    this.#staged = staged;
    for (const type of ['load', 'error']) document.addEventListener(type, (event) => this.#onSettled(event), true);
    // The first page may be left before it has loaded. Its events must not reach the next one.
    const hideOutdated = (event: Event): void => {
      const isOutdated = this.#state && event.isTrusted && !(event as PageTransitionEvent).persisted;
      if (isOutdated && event.target === document) event.stopImmediatePropagation();
    };
    for (const type of ['readystatechange', 'load', 'pageshow']) addEventListener(type, hideOutdated, true);
  }

  /** The external scripts that have not yet run or failed. */
  get pendingScripts(): Element[] {
    return scriptsIn([document.documentElement]).filter((script) => isExternal(script) && !this.#settled.has(script));
  }

  /** Asks the page's `beforeunload` listeners. Returns whether one of them wants the visitor to confirm. */
  isGuarded(): boolean {
    const event = document.createEvent('BeforeUnloadEvent');
    event.initEvent('beforeunload', false, true);
    this.#fire(window, event);
    return event.defaultPrevented || !!event.returnValue;
  }

  hide(): void {
    this.#fire(window, new PageTransitionEvent('pagehide'));
    this.#setHidden(true);
    this.#fire(window, new Event('unload'));
  }

  /** Tells the scripts that outlast the page that the tab is still in view. */
  unhide(): void {
    this.#setHidden(false);
  }

  begin(referrer: string | undefined): void {
    this.#state = 'loading';
    this.#early = [];
    this.#referrer = referrer ?? this.#referrer;
    shadow('readyState', () => this.#state);
    shadow('referrer', () => this.#referrer);
  }

  parsed(): void {
    this.#enter('interactive');
    for (const [target, type] of this.#early.splice(0)) target.dispatchEvent(new Event(type));
  }

  ready(): void {
    this.#fire(document, new Event('DOMContentLoaded', { bubbles: true }));
  }

  /** Fires `load` once the page's images, frames and scripts are there. `inert` scripts will never load, and `running` is the work of those that are `async`. */
  async complete(inert: Element[], running: Promise<unknown>[], signal: AbortSignal): Promise<void> {
    const awaited = new Set(inert);
    const deadline = performance.now() + LOAD_PATIENCE_MS;
    let pending: Element[] = [];
    // A script that arrives may bring another.
    do {
      for (const element of pending) awaited.add(element);
      await atMost(deadline - performance.now(), signal, Promise.all([...running.splice(0), ...pending.map(settled)]));
      await new Promise((resolve) => setTimeout(resolve));
      pending = [...loadingMedia(), ...this.pendingScripts].filter(
        (element) => !awaited.has(element) && !this.#settled.has(element),
      );
    } while (pending.length + running.length && !signal.aborted && performance.now() < deadline);
    if (signal.aborted) return;
    this.#enter('complete');
    this.#fire(window, new Event('load'));
    this.#fire(window, new PageTransitionEvent('pageshow'));
  }

  #onSettled(event: Event): void {
    const { target, type } = event;
    if (!isElement(target)) return;
    this.#settled.add(target);
    // On a full load, an `onload` attribute can count on the scripts before it.
    if (this.#state !== 'loading' || !target.matches(`[on${type}]:not(script)`)) return;
    event.stopPropagation();
    this.#early.push([target, type]);
  }

  #setHidden(isHidden: boolean): void {
    if (unshadowed('hidden')) return;
    shadow('hidden', () => isHidden || undefined);
    shadow('visibilityState', () => (isHidden ? 'hidden' : undefined));
    this.#fire(document, new Event('visibilitychange', { bubbles: true }));
  }

  #enter(state: DocumentReadyState): void {
    this.#state = state;
    this.#fire(document, new Event('readystatechange'));
  }

  #fire(target: EventTarget, event: Event): void {
    // The browser fires these at the window, yet names the document as their target.
    Object.defineProperty(event, 'target', { value: document });
    this.#staged.add(event);
    target.dispatchEvent(event);
  }
}

function loadingMedia(): Element[] {
  const images = all<HTMLImageElement>(document, 'img:not([loading=lazy i])').filter((image) => !image.complete);
  const frames = all(document, 'iframe:not([loading=lazy i])');
  return [...images, ...frames];
}
