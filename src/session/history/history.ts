import { nanoid } from 'nanoid';
import { listen } from '../../shared/dom';
import { navigationApi } from '../../shared/navigation';
import type { Point } from '../../shared/scroll';
import { FORMAT_VERSION } from '../../shared/storage';
import { onAbort } from '../../shared/timing';
import { isCurrent, withoutHash, withOwnCredentials } from '../../shared/url';
import type { Boot, FirstPage } from '../boot';
import { Entries, type Entry, type View } from './entries';

/** What we add to `history.state`, under `spx`: enough to know the entry where all else is missing. */
interface Stamp {
  version: number;
  key: string;
  scroll?: Point;
}

/** A move through history, to the current entry. */
export interface Traversal {
  /** How many entries were passed, negative for Back. 0 where that is unknown. */
  delta: number;
  /** The fragments that differ from those shown. Undefined where that is unknown. */
  fragments?: string[];
}

export interface HistoryHost {
  boot: Pick<Boot, 'signal' | 'first' | 'popStateListeners'>;
  /** Notes in the entry what the visitor has done to the page. */
  save(entry: Entry): void;
  /** Called on Back and Forward, and without a traversal on a jump to a hash. */
  onMove(traversal?: Traversal): void;
}

export const newView = (): View => ({ id: nanoid(10) });

const stampOf = (state: unknown): Stamp | undefined => {
  const stamp = (state as { spx?: Stamp } | null)?.spx;
  return stamp?.version === FORMAT_VERSION ? stamp : undefined;
};

/** Follows the browser's history, and knows which entry's content is on screen. */
export class History {
  readonly entries = new Entries();
  /** The entry in the address bar. */
  current: Entry;
  /** The entry whose content is on screen. It lags behind `current` during a traversal. */
  shown: Entry;
  readonly #host: HistoryHost;
  readonly #navigation = navigationApi();
  /** Whether an entry that is left can be known again, or its scroll restored, only by its stamp. */
  readonly #needsStamps: boolean;
  #length = history.length;
  /** The last content whose scripts were found to have pushed entries. */
  #scriptedView?: View;
  /** Set while we change history ourselves. */
  #isWriting = false;
  /** Set while the browser undoes a traversal for us. */
  #isReturning = false;

  constructor(host: HistoryHost) {
    this.#host = host;
    this.entries.load();
    this.current = this.#adoptFirst(host.boot.first);
    this.shown = this.current;
    this.#stamp();
    this.#needsStamps = !this.#navigation || !this.entries.store();
    this.#listen(host.boot.signal);
    host.boot.popStateListeners.push((event) => this.#onPopState(event));
  }

  save(andStore?: boolean): void {
    this.#noteScroll();
    this.#host.save(this.shown);
    if (andStore) this.entries.store();
  }

  /** Writes an entry for `url`. Without a view, it shares the content that is shown. */
  write(mode: 'push' | 'replace', url: URL, view = this.shown.view, fragments: string[] = []): void {
    this.#catchUp();
    this.save();
    const left = this.current;
    const isPush = mode === 'push';
    if (isPush && this.#needsStamps) this.#stamp();
    const key = isPush ? nanoid(10) : left.key;
    // A new page starts without the state of the one it replaces.
    const state = !isPush && view === left.view ? history.state : { spx: { version: FORMAT_VERSION, key } };
    this.#quietly(() => history[`${mode}State`](state, '', withOwnCredentials(url)));
    // Chromium ignores calls that come too fast.
    if (!isCurrent(url)) throw new Error('the browser refused the history entry');
    this.current = Object.assign(this.#create(view, this.#key() ?? key), {
      previous: isPush ? left.key : left.previous,
      fragments: isPush ? fragments : [...new Set([...left.fragments, ...fragments])],
    });
    this.shown = this.current;
  }

  /** Makes the address's hash the `:target`, which only a real jump does. One to the same address fires no `hashchange`. */
  retarget(): void {
    const { state } = history;
    this.#quietly(() => {
      location.replace(document.URL);
      history.replaceState(state, '');
    });
  }

  /** Takes back a traversal that was refused, as `popstate` cannot be cancelled. */
  undo({ delta }: Traversal): void {
    this.#isReturning = true;
    history.go(-delta);
  }

  /** The way from the entry that is shown to the current one. */
  traversal(): Traversal {
    const forward = this.entries.between(this.current, this.shown);
    const passed = forward ?? this.entries.between(this.shown, this.current);
    return {
      delta: (passed?.length ?? 0) * (forward ? 1 : -1),
      fragments: passed && [...new Set(passed.flatMap((entry) => entry.fragments))],
    };
  }

  /** A script or a hash link may have added an entry to the first page before our code came. */
  #adoptFirst({ entryKey, page, isReturn }: FirstPage): Entry {
    if (!entryKey || entryKey === this.#key()) return isReturn ? this.#find(newView()) : this.#create(newView());
    const known = isReturn ? this.entries.get(entryKey) : undefined;
    const { view } =
      known ?? this.entries.add({ key: entryKey, view: newView(), url: page.location.href, fragments: [] });
    this.#scriptedView = view;
    return this.entries.get(this.#key()) ?? Object.assign(this.#create(view), { previous: entryKey });
  }

  #listen(signal: AbortSignal): void {
    const restoration = history.scrollRestoration;
    const leave = (): void => {
      this.save(true);
      // The browser restores a reloaded page sooner than we can.
      if (this.current === this.shown) history.scrollRestoration = restoration;
    };
    // A phone may discard a hidden tab without another event.
    const onVisibilityChange = (): void => {
      if (document.hidden) this.save(true);
    };
    history.scrollRestoration = 'manual';
    onAbort(signal, leave);
    listen('pagehide', leave, signal);
    listen('pageshow', (event) => this.#onPageShow(event), signal);
    document.addEventListener('visibilitychange', onVisibilityChange, { signal });
    addEventListener('scroll', () => this.#onScroll(), { signal, passive: true });
    this.#navigation?.addEventListener('currententrychange', (event) => this.#onEntryChange(event), { signal });
  }

  #key(): string | undefined {
    return (this.#navigation?.currentEntry ?? stampOf(history.state))?.key;
  }

  #create(view: View, key = this.#key() ?? nanoid(10)): Entry {
    this.#length = history.length;
    return this.entries.add({ key, view, url: location.href, fragments: [] });
  }

  /** The record of the browser's current entry. One that we do not know is taken to show `view`. */
  #find(view: View): Entry {
    const known = this.entries.get(this.#key());
    return known
      ? this.entries.add(known)
      : Object.assign(this.#create(view), { scroll: stampOf(history.state)?.scroll });
  }

  /** Takes note of an entry that a hash link or a script added. */
  #adopt(): void {
    this.#scriptedView = this.current.view;
    const wasShown = this.current === this.shown;
    this.current = Object.assign(this.#create(this.current.view), { previous: this.current.key });
    if (wasShown) this.shown = this.current;
  }

  /** Without the Navigation API, nothing tells of an entry that a script pushed. */
  #catchUp(): void {
    if (this.#key() || history.length === this.#length) return;
    this.#adopt();
    this.#stamp();
  }

  #stamp(): void {
    const state: unknown = history.state;
    // A script's own state is left alone where the entry can be known without it.
    const isOpen = state === null || stampOf(state) || (!this.#navigation && state?.constructor === Object);
    const spx: Stamp = { version: FORMAT_VERSION, key: this.current.key, scroll: this.current.scroll };
    // A tracker that has wrapped `history.replaceState` would count a view.
    if (isOpen)
      this.#quietly(() => window.History.prototype.replaceState.call(history, { ...(state as object), spx }, ''));
  }

  #quietly(change: () => void): void {
    this.#isWriting = true;
    try {
      change();
    } finally {
      this.#isWriting = false;
    }
  }

  /** Back from the browser's page cache: other documents of this tab have written since. */
  #onPageShow({ persisted }: PageTransitionEvent): void {
    if (!persisted) return;
    this.entries.load();
    this.entries.add(this.current);
    history.scrollRestoration = 'manual';
  }

  #onScroll(): void {
    this.#catchUp();
    this.#noteScroll();
  }

  /** Once a traversal has begun, the browser may scroll the page that is shown to where the next one was left. */
  #noteScroll(): void {
    if (this.current === this.shown) this.shown.scroll = [scrollX, scrollY];
  }

  #onEntryChange(event: Event): void {
    if (this.#isWriting || (event as { navigationType?: string }).navigationType !== 'push') return;
    this.save();
    this.#adopt();
  }

  #onPopState(event: PopStateEvent): void {
    if (this.#isWriting) {
      event.stopImmediatePropagation();
      return;
    }
    const left = this.current;
    const here = new URL(left.url);
    const isJump = this.#key()
      ? this.#key() === left.key
      : event.state === null && withoutHash(here) === withoutHash(location);
    if (isJump) {
      if (!this.#key()) this.#adopt();
    } else {
      this.save();
      if (history.length !== this.#length) this.#scriptedView = left.view;
      // An unknown entry with a state of its own belongs to this page if its scripts have pushed any.
      const isScripted = event.state && !stampOf(event.state) && this.#scriptedView === left.view;
      const isOwn = isScripted || withoutHash(here) === withoutHash(location);
      this.current = this.#find(isOwn ? left.view : newView());
    }
    this.current.url = location.href;
    if (!this.#key()) this.#stamp();
    history.scrollRestoration = 'manual';
    const wasUndone = this.#isReturning && this.current === this.shown;
    this.#isReturning = false;
    if (!wasUndone) this.#host.onMove(isJump && this.current === this.shown ? undefined : this.traversal());
  }
}
