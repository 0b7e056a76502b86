import type { Loaded, Reply } from '../../entries';
import { isReply } from '../../shared/page';
import { atMost } from '../../shared/timing';
import type { Layer } from './table';
import type { Context, Next } from './types';

export type Decision = Loaded | { redirect: string | URL };

/** A context, before it has a route's parameters and the means to decide. */
export type Facts = Omit<Context, 'params' | 'redirect' | 'cancel' | 'handOver' | 'render'>;

/** Calls `work` the first time only. */
export function once<T>(work: () => Promise<T>): () => Promise<T> {
  let result: Promise<T> | undefined;
  return () => {
    result ??= work();
    // The caller may not look at the result until later, or at all.
    result.catch(() => {});
    return result;
  };
}

/** One run of the handlers around `load`. Without `load`, the page is there already. */
export class Dispatch {
  readonly #layers: Layer[];
  readonly #facts: Facts;
  readonly #load?: () => Promise<Loaded>;
  #loading?: Promise<Loaded>;
  #loaded?: Loaded;
  #decision?: Decision;

  constructor(layers: Layer[], facts: Facts, load?: () => Promise<Loaded>) {
    this.#layers = layers;
    this.#facts = facts;
    this.#load = load;
  }

  /** Resolves to what a handler decided, or else to what was loaded. Rejects where the handlers time out. */
  async run(timeout: number): Promise<Decision | undefined> {
    const { signal } = this.#facts;
    const finished = this.#enter(0).then(() => true);
    const wait = (): Promise<boolean | undefined> => atMost(timeout, signal, finished);
    let isDone = await wait();
    // The time that the request takes is not held against the handlers.
    if (!isDone && this.#loading) isDone = await this.#loading.then(wait, wait);
    if (!isDone && !signal.aborted) throw new Error('a route handler did not finish');
    return this.#decision ?? this.#loaded;
  }

  async #enter(depth: number): Promise<Reply | undefined> {
    if (this.#decision || this.#facts.signal.aborted) return;
    const layer = this.#layers[depth];
    if (layer) {
      const next: Next = once(() => this.#enter(depth + 1));
      await layer.handler(this.#contextFor(layer), next);
      if (!this.#decision) await next();
    } else {
      this.#loading = this.#load?.();
      this.#loaded = await this.#loading;
    }
    const loaded = this.#loaded;
    return isReply(loaded) ? loaded : undefined;
  }

  #contextFor({ params }: Layer): Context {
    return {
      ...this.#facts,
      params,
      redirect: (redirect) => this.#decide({ redirect }),
      cancel: () => this.#decide(this.#loaded ? 'stayed' : 'cancelled'),
      handOver: () => this.#decide('handed-over'),
      render: (render) => this.#decide({ render }),
    };
  }

  #decide(decision: Decision): void {
    this.#decision = decision;
  }
}
