import type { Kernel } from '../../session';
import { onAbort } from '../../shared/timing';
import type { Patches } from '../boot/patches';

const HISTORY_EVENTS = /^(navigate|navigatesuccess|currententrychange|hashchange)$/;
const LEAVING_EVENTS = /^(beforeunload|pagehide|visibilitychange|unload)$/;

/** The parts of the Navigation API that are used here. */
interface Entry {
  key: string;
  url: string | null;
  sameDocument: boolean;
}
interface Navigation {
  currentEntry: Entry | null;
  entries(): Entry[];
}

/** On Back and Forward the address changes before the page ends. The page is not to notice. */
export class Traversals {
  readonly #kernel: Kernel;
  readonly #patches: Patches;
  readonly #navigation = Reflect.get(window, 'navigation') as Navigation | undefined;

  constructor(kernel: Kernel, patches: Patches) {
    this.#kernel = kernel;
    this.#patches = patches;
    kernel.boot.popStateListeners.push((event) => this.#isAway && event.stopImmediatePropagation());
    // A tracker may also look at `location` now and then.
    const filter = (event?: Event): boolean => (event ? this.#isOfTraversal(event) : this.#isAway);
    patches.activity.filters.add(filter);
    onAbort(kernel.signal, () => patches.activity.filters.delete(filter));
  }

  /** Tells the page that it is left, with its own address in `location`. */
  atOwnAddress<Result>(tell: () => Result): Result {
    if (!this.#isAway || !this.#isListenedFor()) return tell();
    const { key, url } = this.#kernel.history.shown;
    const [state, address] = [history.state, location.href];
    // A tracker's wrapper would count a view.
    const replace = this.#patches.baseline.properties.get(History.prototype)?.get('replaceState')?.value;
    replace.call(history, state, '', this.#navigation?.entries().find((entry) => entry.key === key)?.url ?? url);
    try {
      return tell();
    } finally {
      replace.call(history, state, '', address);
    }
  }

  get #isAway(): boolean {
    const { current, shown } = this.#kernel.history;
    return current.view.id !== shown.view.id;
  }

  /** The Navigation API tells of a traversal before `popstate` does. */
  #isOfTraversal(event: Event): boolean {
    if (!HISTORY_EVENTS.test(event.type)) return false;
    const { entries, shown } = this.#kernel.history;
    const entry = (event as { destination?: Entry }).destination ?? this.#navigation?.currentEntry;
    const view = entry?.sameDocument ? entries.get(entry.key)?.view : undefined;
    return this.#isAway || (!!view && view.id !== shown.view.id);
  }

  /** Browsers ration `replaceState`. */
  #isListenedFor(): boolean {
    const handlers = [
      window.onbeforeunload,
      window.onpagehide,
      Reflect.get(window, 'onunload'),
      document.onvisibilitychange,
    ];
    const { effects } = this.#patches.activity;
    return handlers.some(Boolean) || [...effects].some((each) => 'type' in each && LEAVING_EVENTS.test(`${each.type}`));
  }
}
