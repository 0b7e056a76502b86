import type { Kernel, Visit } from '../../session';
import { after, atMost } from '../../shared/timing';

/** How long a request waits for that of another form. */
const PATIENCE_MS = 2000;

/** Sends unsafe requests in turn, so that they take effect in order, yet lets none that hangs hold back the rest. */
export class Queue {
  readonly #kernel: Kernel;
  /** The requests that have yet to be answered. They resolve whatever comes of them. */
  readonly #open = new Map<Visit, Promise<unknown>>();

  constructor(kernel: Kernel) {
    this.#kernel = kernel;
    kernel.tap('leave', (visit, pairs) => {
      const leaving = pairs.map(([live]) => live);
      for (const other of this.#open.keys()) if (other !== visit) this.#abandon(other, leaving);
    });
  }

  add<Result>(visit: Visit, send: () => Promise<Result>): Promise<Result> {
    const { config, signal } = this.#kernel;
    // Of one form's requests the last must win, which is worth a longer wait.
    const waits = [...this.#open].map(([other, answered]) => {
      const isSameForm = !!visit.form && other.form === visit.form;
      return atMost(isSameForm ? config.timeout || Infinity : PATIENCE_MS, signal, answered);
    });
    const sending = Promise.all(waits).then(send);
    const close = (): boolean => this.#open.delete(visit);
    this.#open.set(visit, sending.then(close, close));
    return sending;
  }

  /** The request goes on, but the next page neither waits for it nor stays busy. A form that stays is still sending. */
  #abandon(visit: Visit, leaving: Element[]): void {
    const { form } = visit;
    if (form?.isConnected && !leaving.some((root) => root.contains(form))) return;
    this.#open.delete(visit);
    const { traffic, signal } = this.#kernel;
    traffic.arrive(visit);
    // `spx-loading` still tells of it for a moment, as most such requests are about to end.
    after(PATIENCE_MS, signal, () => traffic.leave(visit));
  }
}
