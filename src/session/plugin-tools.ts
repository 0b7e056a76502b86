import { serialize } from '../morph/serialize';
import { isLikelyToAct } from '../shared/hazards';
import type { Kernel } from './kernel';
import { replay } from './network/pages';
import type { Reply, Visit } from './types';

/** The members of the session that come with the kernel, which it has by the time that plugins start. */
export interface PluginTools {
  /** How often the whole cache has been emptied. A reply that was kept from before the last time is outdated. */
  readonly purges: number;
  /** Parses HTML into an inert document, under the Trusted Types policy. */
  parse(html: string): Document;
  /** The reverse of `parse`. */
  serialize(source: Document): string;
  /** Calls `work` in place of what a click or submit would do, unless one of the page's listeners cancels it. */
  claim(event: Event, work: () => void): void;
  /** Within `load`, turns a visit that would stay on the page into one to another page. */
  breakOut(visit: Visit): void;
  /** The reply that Back would show for this address: any cached copy, or else the server's. */
  replay(url: URL, fragments: string[], signal: AbortSignal): Promise<Reply | undefined>;
  /**
   * Has each history entry keep what `save` gives, as JSON. Returns a function that reads it from the current entry.
   * Where the browser has loaded that entry anew, `resume` is awaited before its fields and scroll are restored.
   */
  remember<T>(key: string, save: () => T, resume: (saved: T) => unknown): () => T | undefined;
}

export function createPluginTools(kernel: Kernel): PluginTools {
  let purges = 0;
  kernel.tap('purge', (keys) => {
    if (!keys) purges++;
  });
  return {
    get purges() {
      return purges;
    },
    serialize,
    parse: (html) => kernel.parser.document(html),
    claim: (event, work) => kernel.defaultActions.claim(event, work),
    breakOut: (visit) => visit.becomeNavigation(),
    async replay(url, fragments, signal) {
      const page = kernel.shown.createPage(url, 'frame', fragments);
      // `/cart/add/7` must not be asked for a second time.
      return isLikelyToAct(url) ? kernel.cache.use(page.key, fragments)?.reply : replay(kernel, page, signal);
    },
    remember<T>(key: string, save: () => T, resume: (saved: T) => unknown) {
      const recall = (): T | undefined => Reflect.get(kernel.history.current, key);
      kernel.remember(key, { save, restore() {} });
      kernel.tap('rebuild', (target) => {
        const saved = recall();
        return saved && target === document && resume(saved);
      });
      return recall;
    },
  };
}
