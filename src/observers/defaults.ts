import { listen } from '../shared/dom';
import { isPlainClick, linkOf } from './eligible';

/** Takes the place of what the browser does for a click or a submit, once the page's own listeners have let it pass. */
export class Defaults {
  readonly #signal: AbortSignal;
  readonly #claims = new WeakMap<Event, (() => void)[]>();

  constructor(signal: AbortSignal) {
    this.#signal = signal;
  }

  /** Calls the listener after all of the page's own, whenever those were added, unless the event is cancelled or claimed. */
  listen<Type extends 'click' | 'submit'>(type: Type, listener: (event: WindowEventMap[Type]) => void): void {
    const follow = (event: WindowEventMap[Type]): void => {
      const finished = new AbortController();
      const atEnd = (seen: Event): void => {
        // The event ends at the window, or wherever it stops bubbling.
        const isAtEnd = event.cancelBubble || !event.bubbles || event.currentTarget === window;
        if (seen !== event || !isAtEnd) return;
        finished.abort();
        if (event.defaultPrevented || this.#signal.aborted) return;
        const claims = this.#claims.get(event);
        if (!claims) return listener(event);
        event.preventDefault();
        for (const work of claims) work();
      };
      for (const target of event.composedPath()) target.addEventListener(type, atEnd, { signal: finished.signal });
      setTimeout(() => finished.abort());
    };
    listen(type, follow, this.#signal);
  }

  /** Has `work` done for this event, in place of both the browser's default and the listener. */
  claim(event: Event, work: () => void): void {
    // Such a click asks for a new tab, a window or a download.
    if (event instanceof MouseEvent && linkOf(event) && !isPlainClick(event)) return;
    this.#claims.set(event, [...(this.#claims.get(event) ?? []), work]);
  }
}
