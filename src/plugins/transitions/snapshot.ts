import { onAbort } from '../../shared/timing';

interface Saved {
  element: HTMLElement;
  className: string | null;
  style: string | null;
}

/** The animations, style and class that elements had before a step. An abort goes back to them. */
export class Snapshot {
  readonly #saved: Saved[];
  readonly #subtree: boolean;
  readonly #knownAnimations: Animation[];
  readonly #stopWatching: () => void;

  /** With `subtree`, the animations of descendants count too. */
  constructor(elements: HTMLElement[], signal: AbortSignal, { subtree = false } = {}) {
    this.#saved = elements.map((element) => ({
      element,
      className: element.getAttribute('class'),
      style: element.getAttribute('style'),
    }));
    this.#subtree = subtree;
    this.#knownAnimations = this.#animations();
    this.#stopWatching = onAbort(signal, () => this.restore());
  }

  /** Cancels the animations that scripts have started since, and leaves style and class as they are for good. */
  release(): void {
    this.#stopWatching();
    for (const animation of this.#animations()) {
      // Those that CSS started end with their class.
      const isScripted = animation.constructor === Animation;
      if (isScripted && !this.#knownAnimations.includes(animation)) animation.cancel();
    }
  }

  restore(): void {
    this.release();
    for (const { element, className, style } of this.#saved) {
      restoreAttribute(element, 'class', className);
      restoreAttribute(element, 'style', style);
    }
  }

  #animations(): Animation[] {
    return this.#saved.flatMap(({ element }) => element.getAnimations({ subtree: this.#subtree }));
  }
}

function restoreAttribute(element: HTMLElement, name: 'class' | 'style', value: string | null): void {
  if (element.getAttribute(name) === value) return;
  if (value === null) element.removeAttribute(name);
  // A strict CSP refuses the style attribute, but not the property.
  else if (name === 'style') element.style.cssText = value;
  else element.className = value;
}
