import { Registry } from '../../components/registry';
import { realSetTimeout } from './timers';

/** A registry that can wait for its lazy classes. */
export class WatchedRegistry extends Registry {
  readonly #loads: Promise<unknown>[] = [];

  override load(key: string): Promise<unknown> {
    const loading = super.load(key);
    this.#loads.push(loading);
    return loading;
  }

  /** Resolves once no class is on its way, and components have had the time to react. */
  async settle(): Promise<void> {
    // A lazy component may add another as it mounts.
    do {
      await Promise.allSettled(this.#loads.splice(0));
      // One task for pending changes, and one for the check that follows them.
      await nextTask();
      await nextTask();
    } while (this.#loads.length);
  }
}

function nextTask(): Promise<unknown> {
  return new Promise((resolve) => realSetTimeout(resolve));
}
