import { listen } from '../shared/dom';
import { after } from '../shared/timing';
import { isMarked, linksIn, numberFor } from './eligible';
import type { ObserverHost } from './host';

export interface ProximityConfig {
  /** Pixels between pointer and link. */
  distance: number;
  /** Milliseconds between two measurements. */
  throttle: number;
  /** Milliseconds that the pointer must stay near. */
  threshold: number;
}

/** Reports the marked links that the pointer stays near. */
export class ProximityObserver {
  readonly #host: ObserverHost;
  readonly #config: ProximityConfig;
  readonly #onNear: (link: Element) => void;
  /** For each link that the pointer is near, a function that calls off its report. */
  readonly #near = new Map<Element, () => void>();
  #links = new Set<Element>();
  #latest?: PointerEvent;
  #isThrottled = false;

  constructor(host: ObserverHost, config: ProximityConfig, onNear: (link: Element) => void) {
    this.#host = host;
    this.#config = config;
    this.#onNear = onNear;
    listen('pointermove', (event) => this.#onMove(event), host.signal);
  }

  /** Looks for the links anew. */
  scan(): void {
    const candidates = this.#host.directives.all(document, 'proximity').flatMap(linksIn);
    this.#links = new Set(candidates.filter((link) => isMarked(link, 'proximity', false, this.#host)));
    for (const link of this.#near.keys()) if (!this.#links.has(link)) this.#forget(link);
  }

  #onMove(event: PointerEvent): void {
    if (event.pointerType === 'touch') return;
    this.#latest = event;
    if (this.#isThrottled || !this.#links.size) return;
    this.#isThrottled = true;
    for (const link of this.#links) this.#measure(link, event);
    after(this.#config.throttle, this.#host.signal, () => {
      this.#isThrottled = false;
      // Where the pointer came to rest counts too.
      if (this.#latest && this.#latest !== event) this.#onMove(this.#latest);
    });
  }

  #measure(link: Element, { clientX: x, clientY: y }: PointerEvent): void {
    const host = this.#host;
    const { left, right, top, bottom, width } = link.getBoundingClientRect();
    const distance = Math.hypot(Math.max(left - x, x - right, 0), Math.max(top - y, y - bottom, 0));
    if (!width || distance > (numberFor(link, 'proximity', host) ?? this.#config.distance)) {
      this.#forget(link);
    } else if (!this.#near.has(link)) {
      const delay = numberFor(link, 'threshold', host) ?? this.#config.threshold;
      const cancel = after(delay, host.signal, () => this.#onNear(link));
      this.#near.set(link, cancel);
    }
  }

  #forget(link: Element): void {
    this.#near.get(link)?.();
    this.#near.delete(link);
  }
}
