import type { Feature, Intent, Kernel } from '../../../session';
import { isElement, listen } from '../../../shared/dom';
import { isSafe, repeatsCount } from '../../../shared/forms';

/** A touch screen may count every tap as a first one, so a double tap is known by its time and place. */
const DOUBLE_TAP_MS = 500;
const DOUBLE_TAP_PX = 30;

/** Keeps the second click of a double click or tap off the page that the first one brought, and from submitting again. */
export const doubleClicks: Feature = {
  name: 'doubleClicks',
  start(kernel) {
    const guard = new SecondClickGuard(kernel);
    kernel.use('navigate', (intent, next) => (guard.admits(intent) ? next() : kernel.shown.page));
    kernel.tap('afterMorph', (_visit, _plan, { isSwap }) => {
      if (isSwap) guard.notePageChange();
    });
  },
};

class SecondClickGuard {
  readonly #kernel: Kernel;
  /** The last click, unless each press of its button is meant to count. */
  #first: MouseEvent | undefined;
  #hasPageChanged = false;
  /** Set during the task of a click that follows another at once. */
  #isFollowingClick = false;
  /** Whether one of the clicks in this row has sent an unsafe request. */
  #hasSent = false;
  #isTouch = false;
  #isBlocking = false;

  constructor(kernel: Kernel) {
    const { signal } = kernel;
    this.#kernel = kernel;
    listen('pointerdown', ({ pointerType }) => this.#notePointer(pointerType), signal);
    addEventListener('mousedown', (event) => this.#onPress(event), { signal, capture: true });
    addEventListener('click', (event) => this.#onClick(event), { signal, capture: true });
    for (const type of ['mouseup', 'dblclick'] as const) {
      addEventListener(type, (event) => this.#block(event), { signal, capture: true });
    }
  }

  notePageChange(): void {
    this.#hasPageChanged = true;
  }

  /** The reply to a submit may have come between the two clicks, and put another button under the pointer. */
  admits(intent: Intent): boolean {
    if (!intent.submitter || !intent.event || isSafe(intent.options.method ?? 'GET')) return true;
    const isRepeated = this.#hasSent && this.#isFollowingClick;
    this.#hasSent = true;
    return !isRepeated || repeatsCount(this.#kernel.directives, intent);
  }

  #notePointer(type: string): void {
    this.#isTouch = type !== 'mouse';
  }

  #onPress(event: MouseEvent): void {
    if (!event.isTrusted) return;
    this.#isBlocking = this.#isSecond(event);
    this.#block(event);
  }

  #onClick(event: MouseEvent): void {
    if (!event.isTrusted) return;
    this.#isFollowingClick = event.detail > 1;
    this.#hasSent &&= this.#isFollowingClick;
    if (this.#isFollowingClick) setTimeout(() => this.#endClick());
    // A key can click too, and does not count its clicks.
    if (!event.detail) return;
    this.#first = this.#isBlocking || this.#isRepeatable(event) ? undefined : event;
    this.#hasPageChanged = false;
    this.#block(event);
  }

  #endClick(): void {
    this.#isFollowingClick = false;
  }

  #block(event: MouseEvent): void {
    if (!this.#isBlocking || !event.isTrusted) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  }

  #isSecond(press: MouseEvent): boolean {
    const first = this.#first;
    if (!first || !this.#hasPageChanged) return false;
    const distance = Math.hypot(press.clientX - first.clientX, press.clientY - first.clientY);
    const isDoubleTap = press.timeStamp - first.timeStamp < DOUBLE_TAP_MS && distance < DOUBLE_TAP_PX;
    return press.detail > 1 || (this.#isTouch && isDoubleTap);
  }

  #isRepeatable({ target }: MouseEvent): boolean {
    const { directives } = this.#kernel;
    return isElement(target) && directives.isOn(directives.closest(target, 'repeat'), 'repeat');
  }
}
