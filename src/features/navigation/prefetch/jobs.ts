import type { Reply } from '../../../session';
import type { Prefetch } from '../../contract';

const AT_A_TIME = 2;
export const NEAR_MS = 10_000;

/**
 * For each cause of a prefetch, how long its reply counts as fresh. A `click` is a press on a link that nobody vouches
 * for: the click's own request, sent early, which must not be sent again.
 */
export const LIFETIMES = { click: NEAR_MS, press: NEAR_MS, hover: NEAR_MS, ahead: 300_000, reverse: 0 };
export type Cause = keyof typeof LIFETIMES;

export interface Job extends Prefetch {
  cause: Cause;
  priority?: RequestPriority;
  controller: AbortController;
  /** Nothing where the job was dropped, or its reply is of no use. */
  reply: Promise<Reply | undefined>;
  /** Ends the wait in the queue. Missing once that has happened. */
  release?(): void;
}

export function isPress(cause: Cause): boolean {
  return cause === 'press' || cause === 'click';
}

/** The prefetches that wait, are in flight, or hold a reply that the cache may not keep. A few run at a time. */
export class Jobs {
  readonly #byKey = new Map<string, Job>();
  #inFlight = 0;

  get all(): Job[] {
    return [...this.#byKey.values()];
  }

  get(key: string): Job | undefined {
    return this.#byKey.get(key);
  }

  /** Queues a job. It waits for `start` or `advance`. */
  add(wanted: Prefetch & Pick<Job, 'cause' | 'priority'>, run: (job: Job) => Job['reply']): Job {
    let release: (() => void) | undefined;
    const released = new Promise<void>((resolve) => {
      release = resolve;
    });
    const reply: Job['reply'] = released.then(async () => {
      try {
        return await run(job);
      } finally {
        this.#inFlight--;
        this.advance();
      }
    });
    const job: Job = { ...wanted, controller: new AbortController(), reply, release };
    this.#byKey.set(job.page.key, job);
    return job;
  }

  /** Fills the free places: first with the link last aimed at, then the others in order. */
  advance(): void {
    const jobs = this.all;
    const aimedAt = jobs.filter((job) => job.cause === 'hover').reverse();
    for (const job of [...aimedAt, ...jobs]) if (this.#inFlight < AT_A_TIME) this.start(job);
  }

  start(job: Job): void {
    if (!job.release) return;
    this.#inFlight++;
    job.release();
    job.release = undefined;
  }

  /** Its request goes on. */
  forget(job: Job): void {
    if (this.get(job.page.key) === job) this.#byKey.delete(job.page.key);
  }

  /** Ends the prefetches of the given pages, or all. */
  abort(keys = [...this.#byKey.keys()]): void {
    for (const job of keys.flatMap((key) => this.get(key) ?? [])) {
      this.forget(job);
      job.controller.abort();
      // Only a job that has started ever resolves.
      this.start(job);
    }
  }
}
