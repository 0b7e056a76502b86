import { followMode } from '../shared/directives';
import type { Hooks } from '../shared/hooks';
import { after, onAbort } from '../shared/timing';
import { destinationOf, numberFor } from './eligible';
import type { ObserverHost } from './host';

export interface IntersectConfig {
  trigger: 'href' | 'attribute';
  /** The scrolling element, or a selector of such, that stands in for the viewport for the links inside it. */
  root: string | Element;
  rootMargin: string;
  /** The share of the link that must be in view. Above 1 it means `dwell`. */
  threshold: number;
  /** Milliseconds that the link must stay in view. */
  dwell: number;
  /** The most links to prefetch per page. */
  limit: number;
  /** The priority of the requests. */
  priority: RequestPriority;
}

type OnSeen = (link: Element, url: URL) => void;

/** Reports links that come into view. No address is reported twice for one page, so no reply can start a loop. */
export class IntersectObserver {
  readonly #host: ObserverHost;
  readonly #onSeen: OnSeen;
  readonly #root?: string | Element;
  readonly #init: IntersectionObserverInit;
  /** One for each root, and one for the viewport. */
  readonly #observers = new Map<Element | null, IntersectionObserver>();
  readonly #dwell: number;
  readonly #limit: number;
  readonly #watched = new Set<Element>();
  readonly #reported = new Set<string>();
  /** For each link in view, a function that calls off its report. */
  readonly #dwelling = new Map<Element, () => void>();

  constructor(host: ObserverHost & { hooks: Hooks }, config: Partial<IntersectConfig>, onSeen: OnSeen) {
    const { hooks, signal } = host;
    const { root, rootMargin, threshold = 0, dwell = 0, limit = Infinity } = config;
    const isDwell = threshold > 1;
    this.#host = host;
    this.#onSeen = onSeen;
    this.#dwell = isDwell ? threshold : dwell;
    this.#limit = limit;
    this.#root = root;
    this.#init = { rootMargin, threshold: isDwell ? 0 : threshold };
    onAbort(signal, () => this.#disconnect());
    hooks.on('load', () => this.#reported.clear(), signal);
    // A filter that the visitor sets brings a new list, which may lead to the same addresses again.
    const onVisit = (_page: unknown, event?: Event): void => {
      if (event) this.#reported.clear();
    };
    hooks.on('visit', onVisit, signal);
  }

  /** Watches these links too. */
  watch(links: Element[]): void {
    for (const link of this.#watched) if (!link.isConnected) this.#watched.delete(link);
    for (const link of links) this.#watched.add(link);
    for (const cancel of this.#dwelling.values()) cancel();
    this.#dwelling.clear();
    // Observing afresh reports a link that is still in view and now leads elsewhere.
    this.#disconnect();
    for (const link of this.#watched) this.#observerFor(link).observe(link);
  }

  #disconnect(): void {
    for (const observer of this.#observers.values()) observer.disconnect();
    this.#observers.clear();
  }

  #observerFor(link: Element): IntersectionObserver {
    const root = rootAround(link, this.#root);
    const onChange = (entries: IntersectionObserverEntry[]): void => entries.forEach((each) => this.#onChange(each));
    const observer = this.#observers.get(root) ?? new IntersectionObserver(onChange, { ...this.#init, root });
    this.#observers.set(root, observer);
    return observer;
  }

  #onChange({ target: link, isIntersecting }: IntersectionObserverEntry): void {
    this.#dwelling.get(link)?.();
    this.#dwelling.delete(link);
    if (!isIntersecting) return;
    const delay = numberFor(link, 'threshold', this.#host) ?? this.#dwell;
    const cancel = after(delay, this.#host.signal, () => this.#report(link));
    this.#dwelling.set(link, cancel);
  }

  #report(link: Element): void {
    const url = link.isConnected && destinationOf(link, this.#host);
    if (!url || this.#reported.has(url.href) || this.#reported.size >= this.#limit) return;
    this.#reported.add(url.href);
    this.#onSeen(link, url);
  }
}

function rootAround(link: Element, root?: string | Element): Element | null {
  if (!root) return null;
  if (typeof root === 'string') return link.closest(root);
  return root.contains(link) ? root : null;
}

/** Whether the link is followed, rather than fetched ahead, as it comes into view. */
export function isFollowed(link: Element, { directives }: ObserverHost): boolean {
  return followMode(link, directives) !== undefined;
}
