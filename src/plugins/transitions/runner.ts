import type { Session, Visit } from '../../entries';
import { onAbort } from '../../shared/timing';
import { Chooser } from './choose';
import { narrow, preserveStaying, renameAround } from './layout';
import { play, type Run } from './play';
import type { TransitionsOptions } from './types';
import { reportFailure, type Views } from './views';

type Next = () => Promise<void>;

/** Wraps each commit in its transition. One runs at a time. */
export class Runner {
  readonly #session: Session;
  readonly #options: TransitionsOptions;
  readonly #views: Views;
  readonly #chooser: Chooser;
  #running: AbortController | undefined;

  constructor(session: Session, options: TransitionsOptions, views: Views) {
    this.#session = session;
    this.#options = options;
    this.#views = views;
    this.#chooser = new Chooser(session, options);
  }

  get isRunning(): boolean {
    return this.#running !== undefined;
  }

  interrupt(): void {
    this.#running?.abort();
  }

  async commit(visit: Visit, next: Next): Promise<void> {
    if (!visit.inPlace && visit.document) {
      preserveStaying(this.#session, visit.document);
      if (!visit.options.target) narrow(this.#session, visit, visit.document);
    }
    const name = this.#chooser.choose(visit);
    if (visit.inPlace && !name) return next();

    this.interrupt();
    const leftNamespaces = this.#views.namespaces;
    let changing: Promise<boolean> | undefined;
    const swap = (): Promise<boolean> => {
      changing ??= this.#changePage(visit, leftNamespaces, next);
      return changing;
    };
    await this.#play({ visit, name, swap, controller: new AbortController() });
    // However the transition ended, the visitor arrives.
    const hasEntered = await swap();
    if (!hasEntered) return;
    this.#views.call('onLeaveCompleted', visit.from, leftNamespaces);
    this.#views.call('onEnterCompleted', visit.page);
  }

  async #play(run: Run): Promise<void> {
    const { visit, controller } = run;
    this.#running = controller;
    const stopWatching = onAbort(visit.signal, () => controller.abort());
    await play(this.#session, this.#options, run).catch((error) => reportFailure(this.#session, error));
    stopWatching();
    controller.abort();
    if (this.#running === controller) this.#running = undefined;
  }

  /** Says whether another page was entered. */
  async #changePage(visit: Visit, leftNamespaces: string[], next: Next): Promise<boolean> {
    if (visit.signal.aborted || this.#session.signal.aborted) return false;
    if (visit.inPlace) {
      await next();
      return false;
    }
    this.#views.call('onLeave', visit.from, leftNamespaces);
    if (!visit.options.target) renameAround(this.#session, visit);
    await next();
    this.#views.call('onEnter', visit.page);
    return true;
  }
}
