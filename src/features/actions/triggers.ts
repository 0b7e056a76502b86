import type { Intent } from '../../session';
import { all, isElement } from '../../shared/dom';
import { isSubmitButton } from '../../shared/forms';
import { toSelectors } from '../../shared/selectors';
import type { Session } from '../contract';
import { isForm, isPostForm } from './elements';
import type { Binding, Trigger } from './types';

/** Runs bindings on their events and timers. */
export class Triggers {
  readonly #session: Session;
  readonly #claimed: WeakSet<Event>;
  /** The timers of polls, by owner. */
  readonly #polls = new Map<object, number>();
  /** The runs that wait for their delay to pass, by owner. */
  readonly #debounced = new Map<object, { timer: number; run(): void }>();
  #bindings: Binding[] = [];

  constructor(session: Session, claimed: WeakSet<Event>) {
    this.#session = session;
    this.#claimed = claimed;
    const { signal } = session;

    // The newest intent wins over one that still waits.
    addEventListener('submit', (event) => this.#cancel(event.target as Element), { signal, capture: true });
    session.use('load', (visit, next) => {
      if (!visit.inPlace) this.#beforeLeaving([...this.#debounced.keys()], visit.element);
      return next();
    });
    session.use('navigate', (intent, next) => {
      const owners = this.#ownersIn(this.#framesSwappedBy(intent));
      if (!owners.length) return next();
      this.#beforeLeaving(owners, intent.element);
      // The link must begin after the save, or the frame would go back to the reply to that.
      return new Promise((resolve) => setTimeout(resolve)).then(next);
    });
    // A modal that closes gives its fields their old values, which a later run would save.
    addEventListener('close', ({ target }) => this.#beforeLeaving(this.#ownersIn([target])), { signal, capture: true });
    signal.addEventListener('abort', () => {
      for (const owner of this.#debounced.keys()) this.#cancel(owner);
      for (const timer of this.#polls.values()) clearTimeout(timer);
    });
  }

  /** Sets the bindings of the page as it is now. */
  bind(bindings: Binding[]): void {
    this.#bindings = bindings;
    const { signal } = this.#session;
    for (const { owner, triggers } of bindings) {
      for (const { type } of triggers) {
        if (type !== 'every') addEventListener(type, this.#onEvent, { signal, capture: true });
        else if (!this.#polls.has(owner)) void this.#poll(owner);
      }
    }
  }

  /** One function for every type, so that listening twice adds nothing. */
  readonly #onEvent = (event: Event): void => {
    const path = event.composedPath().filter(isElement);
    const reached = event.bubbles ? path : path.slice(0, 1);
    const elements = reached.filter((element) => !this.#session.directives.ignores(element));
    for (const binding of this.#bindings) {
      for (const trigger of binding.triggers) {
        if (trigger.type !== event.type) continue;
        const source = findSource(binding, trigger, elements);
        if (source) this.#fire(binding, trigger, source, event);
      }
    }
  };

  #fire(binding: Binding, trigger: Trigger, source: Element, event: Event): void {
    const schedule = (): void => this.#schedule(binding, binding.element ?? source, event, trigger.delay);
    if (replacesVisit(binding, trigger, source)) {
      this.#claimed.add(event);
      this.#session.claim(event, schedule);
    } else {
      schedule();
    }
  }

  #schedule(binding: Binding, element: Element, event: Event, delay: number): void {
    const { owner } = binding;
    const run = (): void => {
      this.#cancel(owner);
      void this.#run(binding, element, event, delay);
    };
    if (!delay) {
      run();
      return;
    }
    this.#cancel(owner);
    const timer = setTimeout(run, delay);
    this.#debounced.set(owner, { timer, run });
  }

  #cancel(owner: object): void {
    clearTimeout(this.#debounced.get(owner)?.timer);
    this.#debounced.delete(owner);
  }

  /** A link gives its frame other content, whereas a form updates it in place. */
  #framesSwappedBy({ options: { frame, keep } }: Intent): Element[] {
    return frame && !keep ? all(document, toSelectors(frame, this.#session.directives).join()) : [];
  }

  #ownersIn(roots: unknown[]): Element[] {
    const owners = [...this.#debounced.keys()].filter(isElement);
    return owners.filter((owner) => roots.filter(isElement).some((root) => root.contains(owner)));
  }

  /** Drops the runs that still wait. An edit that is to be posted is not lost, though. */
  #beforeLeaving(owners: object[], source?: Element): void {
    for (const owner of owners) {
      if (isElement(owner) && isPostForm(owner) && owner !== source) this.#debounced.get(owner)?.run();
      this.#cancel(owner);
    }
  }

  /** The next poll is timed from the reply, so that a slow server is never overtaken. */
  async #poll(owner: object): Promise<void> {
    const binding = this.#bindings.find((each) => each.owner === owner);
    const trigger = binding?.triggers.find(({ type }) => type === 'every');
    if (!binding || !trigger) {
      this.#polls.delete(owner);
      return;
    }
    const element = binding.element ?? document.querySelector(trigger.from ?? ':root');
    // The first call only starts the timer.
    const isDue = this.#polls.has(owner);
    if (isDue && element && !document.hidden) await this.#run(binding, element);
    if (this.#session.signal.aborted) return;
    const timer = setTimeout(() => this.#poll(owner), trigger.delay);
    this.#polls.set(owner, timer);
  }

  async #run(binding: Binding, element: Element, event?: Event, delay?: number): Promise<void> {
    if (!element.isConnected) return;
    try {
      await binding.run(element, event, delay);
    } catch (error) {
      this.#session.log.error('an action failed', error);
    }
  }
}

/** Among the elements that an event reached, the one that the trigger listens to. */
function findSource({ element }: Binding, { from }: Trigger, reached: Element[]): Element | undefined {
  if (from === ':root') return document.documentElement;
  if (from) return reached.find((each) => each.matches(from));
  // A field may belong to a form that it does not lie in.
  return reached.find((each) => each === element || (each as HTMLInputElement).form === element);
}

/** Whether the action takes the place of the visit that the event would start. */
function replacesVisit({ element }: Binding, { type, from }: Trigger, source: Element): boolean {
  const listensToAnother = element && from;
  if (listensToAnother) return false;
  if (type === 'submit') return isForm(source);
  if (type !== 'click') return false;
  return source.matches('a[href]') || (source === element && isSubmitButton(source));
}
