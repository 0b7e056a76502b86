import type { Directives } from '../shared/directives';
import { all } from '../shared/dom';
import { onAbort } from '../shared/timing';
import type { Visit } from './types';

interface Pending {
  /** Visits of the same group compete, and the newest wins. */
  group: unknown;
  controller: AbortController;
  /** Aborts once the visit no longer shows that it is waiting. */
  waiting: AbortController;
  /** The elements that say `aria-busy` for this visit. */
  busy: Element[];
}

/** The visits under way: which gives way to which, and how the page shows that it is waiting. */
export class Traffic {
  readonly #directives: Directives;
  readonly #pending = new Map<Visit, Pending>();
  /** The busy elements that said `aria-busy="false"` before. */
  readonly #saidIdle = new WeakSet<Element>();

  constructor(directives: Directives, signal: AbortSignal) {
    this.#directives = directives;
    onAbort(signal, () => this.abort(() => true));
  }

  /** From the oldest to the newest. */
  get visits(): Visit[] {
    return [...this.#pending.keys()];
  }

  get isLeaving(): boolean {
    return this.visits.some((visit) => !visit.inPlace);
  }

  /** Admits a visit, and aborts those that it outdates. Returns a signal that aborts when its wait is over. */
  enter(visit: Visit, controller: AbortController): AbortSignal {
    const group = groupOf(visit);
    this.abort((other) => this.#pending.get(other)?.group === group);
    const pending: Pending = { group, controller, waiting: new AbortController(), busy: [] };
    this.#pending.set(visit, pending);
    if (!visit.quiet) this.#showWaiting(visit, pending);
    return pending.waiting.signal;
  }

  /** Takes away the visit's signs of waiting, ahead of a morph that would mistake them for content. */
  arrive(visit: Visit): void {
    const pending = this.#pending.get(visit);
    if (!pending) return;
    for (const element of pending.busy.splice(0)) {
      if (this.#isBusy(element)) continue;
      element.ariaBusy = this.#saidIdle.has(element) ? 'false' : null;
      this.#saidIdle.delete(element);
    }
    pending.waiting.abort();
  }

  /** Whether such an unsafe visit is still to be shown. */
  isSending(which: (visit: Visit) => boolean): boolean {
    return [...this.#pending].some(
      ([visit, pending]) => visit.isUnsafe && !pending.waiting.signal.aborted && which(visit),
    );
  }

  leave(visit: Visit): void {
    this.arrive(visit);
    this.#pending.delete(visit);
    if (!this.#pending.size) document.documentElement.removeAttribute(this.#directives.name('loading'));
  }

  abort(which: (visit: Visit) => boolean): void {
    for (const [visit, { controller }] of this.#pending) {
      if (!which(visit)) continue;
      controller.abort();
      // An unsafe request goes on, even though its reply will not be shown.
      if (!visit.isUnsafe) this.arrive(visit);
    }
  }

  #showWaiting({ element, page }: Visit, pending: Pending): void {
    const form = element?.localName === 'form' ? [element] : [];
    const waiting = [...page.fragments.flatMap((selector) => all(document, selector)), ...form];
    // What the page itself has marked as busy is left alone.
    pending.busy = waiting.filter((each) => each.getAttribute('aria-busy') !== 'true' || this.#isBusy(each));
    for (const each of pending.busy) {
      if (each.getAttribute('aria-busy') === 'false') this.#saidIdle.add(each);
      each.setAttribute('aria-busy', 'true');
    }
    document.documentElement.setAttribute(this.#directives.name('loading'), '');
  }

  #isBusy(element: Element): boolean {
    return [...this.#pending.values()].some((pending) => pending.busy.includes(element));
  }
}

function groupOf(visit: Visit): unknown {
  const { givesWayTo } = visit.kind;
  if (givesWayTo === 'navigation') return givesWayTo;
  // Each unsafe update must take effect.
  return givesWayTo === 'nothing' || visit.isUnsafe ? visit : `in place ${visit.page.fragments}`;
}
