import type { Session } from '../index';

/** Clicks and submits whose usual effect something else is to replace. */
export interface Claims {
  /** Calls `work` in its place once the page's own listeners have run, unless one of them cancels the event. */
  add(event: Event, work: () => void): void;
  has(event: Event): boolean;
}

export function createClaims(session: Session): Claims {
  const { signal } = session;
  const claims = new WeakMap<Event, (() => void)[]>();

  const settle = (event: Event): boolean => {
    const works = claims.get(event) ?? [];
    if (works.length) event.preventDefault();
    for (const work of works) work();
    return claims.delete(event);
  };
  // An event ends at the window, or wherever a listener stops it from bubbling.
  const onBubble = (event: Event): void => {
    const isAtEnd = event.cancelBubble || !event.bubbles || event.currentTarget === window;
    if (isAtEnd && !event.defaultPrevented) settle(event);
  };
  // At the window these come before the core. For a stopped event the core is first, so its visit is called off.
  for (const type of ['click', 'submit']) addEventListener(type, onBubble, { signal });
  session.on('visit', (_, event) => !(event?.cancelBubble && settle(event)));

  return {
    add(event, work): void {
      claims.set(event, [...(claims.get(event) ?? []), work]);
      for (const target of event.composedPath()) target.addEventListener(event.type, onBubble, { signal, once: true });
    },
    has: (event) => claims.has(event),
  };
}
