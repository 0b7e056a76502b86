import type { Call, Caller, Callers } from './callers';

/** Ways to one element, each with the selector that its argument stands for. */
const LOOKUPS: Record<string, (argument: string) => string> = {
  querySelector: (selector) => selector,
  getElementById: (id) => `[id="${CSS.escape(id)}"]`,
};
/** Other ways to a particular part of the page. */
const POINTED = ['forms', 'links', 'images', 'title', 'cookie'];
/** Ways to the page as a whole. */
const SWEEPING = [
  ...['querySelectorAll', 'getElementsByClassName', 'getElementsByTagName', 'getElementsByName'],
  ...['documentElement', 'head', 'body'],
];

/** What one script did as it started. */
interface Deeds {
  isPointed?: boolean;
  isSweeping?: boolean;
  /** Whether it observes the whole document. */
  isObserving?: boolean;
  /** The selectors for which it found nothing. */
  misses: Set<string>;
}

/** Learns which scripts work on the page as soon as they run. Keeping such a script would leave that work undone. */
export class Reach {
  readonly #callers: Callers;
  readonly #expectsImport: () => boolean;
  readonly #deeds = new Map<string, Deeds>();

  /** `expectsImport` says whether a module may yet start after the page has loaded. */
  constructor(callers: Callers, expectsImport: () => boolean) {
    this.#callers = callers;
    this.#expectsImport = expectsImport;
    for (const [name, toSelector] of Object.entries(LOOKUPS)) {
      this.#watch(Document.prototype, name, 'isPointed', (found, [argument]) => !found && toSelector(`${argument}`));
    }
    for (const name of POINTED) this.#watch(Document.prototype, name, 'isPointed');
    for (const name of SWEEPING) this.#watch(Document.prototype, name, 'isSweeping');
    this.#watch(Navigator.prototype, 'sendBeacon', 'isPointed');
    callers.watch(MutationObserver.prototype, 'observe', (call) => this.#onObserve(call));
  }

  /**
   * Whether the script would have work to do on this page if it started anew. One that sweeps the page and then
   * observes all of it finds the new elements by itself.
   */
  hasWorkOn(next: Document, owner: string): boolean {
    const { modules, moduleTags } = this.#callers;
    const { isPointed, isSweeping, misses } = this.#deedsOf(owner);
    // The calls of an imported module count as its own or as its importer's, whichever began the task.
    const related = modules.has(owner) && !moduleTags.has(owner) ? [...modules] : [owner];
    const isObserving = related.some((each) => this.#deeds.get(each)?.isObserving);
    return isPointed || (isSweeping && !isObserving) || [...misses].some((selector) => next.querySelector(selector));
  }

  noteRequest({ owner, isSetUp }: Caller): void {
    if (isSetUp) this.#deedsOf(owner).isPointed = true;
  }

  keepOnly(owners: Set<string>): void {
    for (const owner of this.#deeds.keys()) if (!owners.has(owner)) this.#deeds.delete(owner);
  }

  #deedsOf(owner: string): Deeds {
    const deeds = this.#deeds.get(owner) ?? { misses: new Set() };
    this.#deeds.set(owner, deeds);
    return deeds;
  }

  /** `missed` gives the selector, where the call has found nothing. */
  #watch(
    holder: object,
    name: string,
    deed: 'isPointed' | 'isSweeping',
    missed?: (result: unknown, args: unknown[]) => string | false,
  ): void {
    const isNews = (): boolean => {
      const { evident } = this.#callers;
      if (evident) return evident.isSetUp && !this.#deeds.get(evident.owner)?.[deed];
      return document.readyState !== 'complete' || (!window.event && this.#expectsImport());
    };
    const note = ({ args, caller, proceed }: Call): unknown => {
      const result = proceed();
      if (!caller?.isSetUp || this.#hasStarted(caller)) return result;
      const selector = missed?.(result, args);
      if (selector) this.#deedsOf(caller.owner).misses.add(selector);
      else this.#deedsOf(caller.owner)[deed] = true;
      return result;
    };
    this.#callers.watch(holder, name, note, isNews);
  }

  /** A module with a tag has started by the time that the page has loaded. What it does later follows from a promise. */
  #hasStarted({ owner }: Caller): boolean {
    const { evident, moduleTags } = this.#callers;
    return !evident && document.readyState === 'complete' && moduleTags.has(owner);
  }

  #onObserve({ args: [target, options], caller, proceed }: Call): unknown {
    const { subtree, childList } = Object(options) as MutationObserverInit;
    const isWhole = target instanceof Node && target.contains(document.body);
    if (caller && subtree && childList && isWhole) this.#deedsOf(caller.owner).isObserving = true;
    return proceed();
  }
}
