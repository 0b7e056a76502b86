import { listen } from '../shared/dom';
import { Ranked } from '../shared/ranked';
import { isPlainClick, linkOf } from './eligible';

type Type = 'click' | 'submit';
type Listener = (event: Event) => void;

/** Takes the place of what the browser does for a click or a submit, once the page's own listeners have let it pass. */
export class DefaultActions {
  readonly #signal: AbortSignal;
  readonly #listeners: Record<Type, Ranked<Listener>>;
  readonly #claims = new WeakMap<Event, (() => void)[]>();

  constructor(signal: AbortSignal, rankNow: () => number) {
    this.#listeners = { click: new Ranked(rankNow), submit: new Ranked(rankNow) };
    this.#signal = signal;
    listen('click', (event) => this.#follow(event), signal);
    listen('submit', (event) => this.#follow(event), signal);
  }

  /** Calls the listener after all of the page's own, whenever those were added, unless the event is cancelled or claimed. */
  listen<Name extends Type>(type: Name, listener: (event: WindowEventMap[Name]) => void): void {
    this.#listeners[type].add(listener as Listener);
  }

  /** Has `work` done for this event, in place of both the browser's default and the listeners. */
  claim(event: Event, work: () => void): void {
    // Such a click asks for a new tab, a window or a download.
    if (event instanceof MouseEvent && linkOf(event) && !isPlainClick(event)) return;
    this.#claims.set(event, [...(this.#claims.get(event) ?? []), work]);
  }

  /** Waits for the event to end: at the window, or wherever it stops bubbling. */
  #follow(event: Event): void {
    const finished = new AbortController();
    const onPass = (seen: Event): void => {
      const isAtEnd = event.cancelBubble || !event.bubbles || event.currentTarget === window;
      if (seen !== event || !isAtEnd) return;
      finished.abort();
      this.#act(event);
    };
    for (const target of event.composedPath()) target.addEventListener(event.type, onPass, { signal: finished.signal });
    setTimeout(() => finished.abort());
  }

  #act(event: Event): void {
    if (event.defaultPrevented || this.#signal.aborted) return;
    const claims = this.#claims.get(event);
    if (claims) {
      event.preventDefault();
      for (const work of claims) work();
      return;
    }
    for (const listener of this.#listeners[event.type as Type].items) if (!event.defaultPrevented) listener(event);
  }
}
