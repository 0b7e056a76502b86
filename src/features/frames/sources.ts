import { startVisit, type Kernel } from '../../session';
import { idOf, isElement, listen, within } from '../../shared/dom';
import { onAbort } from '../../shared/timing';
import { isLocal, toUrl } from '../../shared/url';
import { find, isFrame, selectorOf } from './markup';
import type { Places } from './places';

/** How near the window a lazy frame starts to load. */
const MARGIN = '200px';

/** Loads each `spx-src`: when its frame appears or comes into view, when it changes, and again after a failure. */
export class Sources {
  readonly #kernel: Kernel;
  readonly #places: Places;
  readonly #mutations = new MutationObserver((records) => this.#onMutations(records));
  readonly #lazy = new IntersectionObserver((entries) => this.#onView(entries), { rootMargin: MARGIN });
  readonly #watched = new Set<Element>();

  constructor(kernel: Kernel, places: Places) {
    const { directives, signal } = kernel;
    const attributeFilter = [directives.name('src'), directives.name('lazy')];
    this.#kernel = kernel;
    this.#places = places;
    this.#mutations.observe(document, { subtree: true, childList: true, attributeFilter });
    onAbort(signal, () => this.#stop());
    // A swap may have reused a frame that starts anew.
    kernel.tap('scan', () => this.scan());
    kernel.tap('end', ({ type, page, options }) => {
      if (type === 'frame' && page.outcome === 'stayed') this.#goOn(find(options.frame));
    });
    listen('online', () => directives.all(document, 'failed').forEach((frame) => this.#retry(frame)), signal);
    listen('click', ({ target }) => this.#onClick(target), signal);
  }

  scan(): void {
    for (const frame of this.#watched) if (!frame.isConnected) this.#unwatch(frame);
    for (const frame of this.#kernel.directives.all(document, 'src')) this.#consider(frame);
  }

  #stop(): void {
    this.#mutations.disconnect();
    this.#lazy.disconnect();
  }

  /** Looks only at what has changed, so that the cost does not grow with the page. */
  #onMutations(records: MutationRecord[]): void {
    const selector = this.#kernel.directives.selector('src');
    for (const { type, target, addedNodes } of records) {
      const changed = type === 'attributes' ? [target] : [...addedNodes];
      for (const root of changed.filter(isElement)) within(root, selector).forEach((frame) => this.#consider(frame));
    }
  }

  #consider(frame: Element): void {
    if (!this.#isDue(frame)) return;
    // An element without a box never comes into view.
    if (this.#kernel.directives.isOn(frame, 'lazy') && getComputedStyle(frame).display !== 'contents') {
      this.#watched.add(frame);
      this.#lazy.observe(frame);
    } else {
      void this.#load(frame);
    }
  }

  #isDue(frame: Element): boolean {
    const src = this.#kernel.directives.get(frame, 'src');
    return !!src && frame.isConnected && src !== this.#places.of(frame)?.src && isFrame(this.#kernel, frame);
  }

  #onView(entries: IntersectionObserverEntry[]): void {
    for (const { target, isIntersecting } of entries) {
      if (!isIntersecting) continue;
      this.#unwatch(target);
      if (this.#isDue(target)) void this.#load(target);
    }
  }

  #unwatch(frame: Element): void {
    this.#watched.delete(frame);
    this.#lazy.unobserve(frame);
  }

  #onClick(target: EventTarget | null): void {
    if (!isElement(target) || target.closest('a[href],form')) return;
    const frame = this.#kernel.directives.closest(target, 'failed');
    if (frame) this.#retry(frame);
  }

  /** A frame whose link or form has failed still shows its content, and must keep it. */
  #retry(frame: Element): void {
    const place = this.#places.of(frame);
    if (place?.src && !place.url && !place.post) void this.#load(frame);
  }

  #goOn(frame?: Element): void {
    const { onward, hops = 0 } = (frame && this.#places.of(frame)) ?? {};
    if (frame && onward) void this.#load(frame, onward, hops + 1);
  }

  async #load(frame: Element, onward?: URL, hops = 0): Promise<void> {
    const kernel = this.#kernel;
    const src = kernel.directives.get(frame, 'src') ?? '';
    const url = onward ?? toUrl(src);
    const before = this.#places.of(frame);
    const place = { id: idOf(frame), src, hops, served: before?.served ?? frame.innerHTML, given: before?.given };
    this.#places.set(place);
    if (!url || !isLocal(url)) {
      kernel.log.warn(`${kernel.directives.name('src')}="${onward ?? src}" is no address on this origin`, frame);
      return;
    }
    const keep = !before?.url && !before?.post;
    const { outcome } = await startVisit(kernel, url, {
      frame: selectorOf(frame),
      keep,
      element: frame,
      history: false,
    });
    // Leaving the page ends the request, also for a frame that outlives the page.
    if (outcome !== 'aborted' || kernel.signal.aborted || this.#places.of(frame) !== place) return;
    if (frame.getAttribute('aria-busy') === 'true') return;
    this.#places.forget(frame);
    this.#consider(frame);
  }
}
