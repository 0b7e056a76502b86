import type { Session } from '../index';
import { isElement } from '../shared/dom';
import { isSubmitButton } from '../shared/forms';
import { isPost } from './elements';
import type { Binding } from './types';

/** Runs bindings on their events and timers. Returns a function that sets the bindings of the page as it is now. */
export function watchTriggers(session: Session, claimed: WeakSet<Event>): (bindings: Binding[]) => void {
  const { signal, directives } = session;
  let bindings: Binding[] = [];
  /** The timers of polls, by owner. */
  const polls = new Map<object, number>();
  /** Debounced runs, by owner. */
  const waiting = new Map<object, [timer: number, run: () => unknown]>();

  const cancel = (owner: object): void => {
    clearTimeout(waiting.get(owner)?.[0]);
    waiting.delete(owner);
  };
  const attempt = async (binding: Binding, ...args: Parameters<Binding['run']>): Promise<void> => {
    try {
      if (args[0].isConnected) await binding.run(...args);
    } catch (error) {
      session.log.error('an action failed', error);
    }
  };

  const onEvent = (event: Event): void => {
    const path = event.composedPath().filter(isElement);
    const elements = path.filter((element, i) => (event.bubbles || !i) && !directives.ignores(element));
    for (const binding of bindings) {
      const { element: own, owner } = binding;
      for (const { type, delay, from } of binding.triggers) {
        if (type !== event.type) continue;
        // A field may belong to a form that it does not lie in.
        const source =
          from === ':root'
            ? document.documentElement
            : elements.find((each) =>
                from ? each.matches(from) : [each, (each as HTMLInputElement).form].includes(own!),
              );
        if (!source) continue;
        const run = (): void => {
          cancel(owner);
          void attempt(binding, own ?? source, event, delay);
        };
        const schedule = (): void => {
          cancel(owner);
          if (delay) waiting.set(owner, [setTimeout(run, delay), run]);
          else run();
        };
        const isLinkClick = type === 'click' && source.matches('a[href]');
        const isSubmit =
          type === 'submit' ? source.matches('form') : type === 'click' && source === own && isSubmitButton(own);
        // The action takes the place of the visit, unless it merely listens in on another element.
        if (!(own && from) && (isLinkClick || isSubmit)) {
          claimed.add(event);
          session.claim(event, schedule);
        } else schedule();
      }
    }
  };

  /** The next poll is timed from the reply, so that a slow server is never overtaken. */
  const poll = async (owner: object): Promise<void> => {
    const binding = bindings.find((each) => each.owner === owner);
    const trigger = binding?.triggers.find(({ type }) => type === 'every');
    if (!binding || !trigger) return void polls.delete(owner);
    const element = binding.element ?? document.querySelector(trigger.from!);
    if (polls.has(owner) && element && !document.hidden) await attempt(binding, element);
    if (!signal.aborted) polls.set(owner, setTimeout(poll, trigger.delay, owner));
  };

  // The newest intent wins over one that still waits. An edit that is to be posted is not lost, though.
  addEventListener('submit', ({ target }) => cancel(target!), { signal, capture: true });
  session.use('load', (visit, next) => {
    for (const [owner, [, run]] of visit.inPlace ? [] : waiting) {
      if (isElement(owner) && isPost(owner) && owner !== visit.element) run();
      cancel(owner);
    }
    return next();
  });
  signal.addEventListener('abort', () => {
    for (const owner of waiting.keys()) cancel(owner);
    polls.forEach(clearTimeout);
  });

  return (current) => {
    bindings = current;
    for (const { owner, triggers } of bindings) {
      for (const { type } of triggers) {
        if (type !== 'every') addEventListener(type, onEvent, { signal, capture: true });
        else if (!polls.has(owner)) void poll(owner);
      }
    }
  };
}
