import { listen } from '../shared/dom';
import { after } from '../shared/timing';
import { isMarked, isPlainClick, linkOf, numberFor } from './eligible';
import type { ObserverHost } from './host';

export interface HoverConfig {
  /** `href`: every link. `attribute`: only links in or with `spx-hover`. */
  trigger: 'href' | 'attribute';
  /** Milliseconds that the pointer must rest. */
  threshold: number;
  /** Whether the site promises that a request for any of its links changes nothing. */
  vouch: boolean;
}

type OnAim = (link: Element, cause: 'hover' | 'press') => void;

/** Reports the link that the pointer or the focus rests on, and the one that is pressed. */
export class HoverObserver {
  readonly #host: ObserverHost;
  readonly #config: HoverConfig;
  readonly #onAim: OnAim;
  #current?: Element;
  #pressedAt = '';
  #cancel?: () => void;

  constructor(host: ObserverHost, config: HoverConfig, onAim: OnAim) {
    const { signal } = host;
    this.#host = host;
    this.#config = config;
    this.#onAim = onAim;
    listen('pointerover', (event) => this.#onPoint(event), signal);
    listen('pointermove', (event) => this.#onPoint(event), signal);
    listen('focusin', (event) => this.#restOn(linkOf(event) ?? this.#current), signal);
    listen('pointerout', (event) => this.#onLeave(event), signal);
    listen('focusout', (event) => this.#onLeave(event), signal);
    listen('pointerdown', (event) => this.#onPress(event), signal);
    listen('click', () => this.#cancel?.(), signal);
  }

  #covers(link: Element): boolean {
    return isMarked(link, 'hover', this.#config.trigger === 'href', this.#host);
  }

  #restOn(link?: Element): void {
    if (link === this.#current) return;
    this.#cancel?.();
    this.#current = link;
    if (!link || !this.#covers(link)) return;
    const delay = numberFor(link, 'threshold', this.#host) ?? this.#config.threshold;
    this.#cancel = after(delay, this.#host.signal, () => this.#onAim(link, 'hover'));
  }

  #onPoint(event: PointerEvent): void {
    if (event.pointerType === 'touch') return;
    // A link that a new page puts under a pointer at rest is not one that the visitor aims at.
    if (positionOf(event) === this.#pressedAt) return;
    this.#pressedAt = '';
    this.#restOn(linkOf(event));
  }

  #onLeave(event: FocusEvent | PointerEvent): void {
    const link = this.#current;
    if (linkOf(event) === link && !link?.contains(event.relatedTarget as Node | null)) this.#restOn();
  }

  #onPress(event: PointerEvent): void {
    const link = linkOf(event);
    this.#cancel?.();
    this.#current = link;
    this.#pressedAt = positionOf(event);
    // A finger or a pen may be starting a scroll.
    const isMouse = event.pointerType !== 'touch' && event.pointerType !== 'pen';
    if (link && isMouse && isPlainClick(event) && this.#covers(link)) this.#onAim(link, 'press');
  }
}

function positionOf({ clientX, clientY }: PointerEvent): string {
  return `${clientX},${clientY}`;
}
