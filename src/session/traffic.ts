import type { Config } from '../shared/config';
import type { Directives } from '../shared/directives';
import { all } from '../shared/dom';
import { isSafe } from '../shared/forms';
import { after } from '../shared/timing';
import { showProgress } from './page/progress';
import type { Visit } from './types';

interface Lane {
  /** Visits with the same name compete, and the newest wins. */
  name: unknown;
  controller: AbortController;
  /** The elements that say `aria-busy` for this visit. */
  busy: Element[];
  hideProgress?(): void;
  hasArrived?: boolean;
}

/** The visits under way: which gives way to which, and how the page shows that it is waiting. */
export class Traffic {
  readonly #config: Config;
  readonly #directives: Directives;
  readonly #lanes = new Map<Visit, Lane>();
  /** The busy elements that said `aria-busy="false"` before. */
  readonly #saidIdle = new WeakSet<Element>();
  #lastUnsafe: Promise<unknown> = Promise.resolve();

  constructor(config: Config, directives: Directives) {
    this.#config = config;
    this.#directives = directives;
  }

  get visits(): Visit[] {
    return [...this.#lanes.keys()];
  }

  /** Admits a visit, and aborts those that it outdates. */
  enter(visit: Visit, controller: AbortController): void {
    // Each unsafe update must take effect, and each batch of items must be added.
    const isUnique = visit.type === 'append' || !isSafe(visit.method);
    const name = !visit.inPlace ? 'navigation' : isUnique ? visit : `in place ${visit.page.fragments}`;
    this.abort((other) => this.#lanes.get(other)!.name === name);
    const lane: Lane = { name, controller, busy: [] };
    this.#lanes.set(visit, lane);
    if (visit.quiet) return;

    const form = visit.element?.localName === 'form' ? [visit.element] : [];
    const waiting = [...visit.page.fragments.flatMap((selector) => all(document, selector)), ...form];
    lane.busy = waiting.filter((element) => element.getAttribute('aria-busy') !== 'true' || this.#isBusy(element));
    for (const element of lane.busy) {
      if (element.getAttribute('aria-busy') === 'false') this.#saidIdle.add(element);
      element.setAttribute('aria-busy', 'true');
    }
    document.documentElement.setAttribute(this.#directives.name('loading'), '');

    const { progress } = this.#config;
    const threshold = visit.options.progress ?? (progress && progress.threshold);
    if (!progress || threshold === false) return;
    lane.hideProgress = after(threshold, visit.signal, () => {
      lane.hideProgress = showProgress(progress, this.#directives.name('progress-bar'));
    });
  }

  /** Takes away the visit's signs of waiting, ahead of a morph that would mistake them for content. */
  arrive(visit: Visit): void {
    const lane = this.#lanes.get(visit);
    if (!lane || lane.hasArrived) return;
    lane.hasArrived = true;
    for (const element of lane.busy.splice(0)) {
      if (!this.#isBusy(element)) element.ariaBusy = this.#saidIdle.delete(element) ? 'false' : null;
    }
    lane.hideProgress?.();
  }

  /** Whether such an unsafe visit is still to be shown. */
  isSending(which: (visit: Visit) => boolean = () => true): boolean {
    return [...this.#lanes].some(([visit, lane]) => !isSafe(visit.method) && !lane.hasArrived && which(visit));
  }

  get isLeaving(): boolean {
    return this.visits.some((visit) => !visit.inPlace);
  }

  leave(visit: Visit): void {
    this.arrive(visit);
    this.#lanes.delete(visit);
    if (!this.#lanes.size) document.documentElement.removeAttribute(this.#directives.name('loading'));
  }

  abort(which: (visit: Visit) => boolean): void {
    for (const [visit, { controller }] of this.#lanes) {
      if (!which(visit)) continue;
      controller.abort();
      // An unsafe request goes on, even though its reply will not be shown.
      if (isSafe(visit.method)) this.arrive(visit);
    }
  }

  /** Sends an unsafe request once the one before it has been answered, so that they take effect in order. */
  inOrder<T>(send: () => Promise<T>): Promise<T> {
    return (this.#lastUnsafe = this.#lastUnsafe.then(send, send));
  }

  #isBusy(element: Element): boolean {
    return [...this.#lanes.values()].some((lane) => lane.busy.includes(element));
  }
}
