/** Knows which elements have been scrolled, so that none shows the next page halfway down. */
export class Scrolled {
  readonly #elements: Set<Element>;

  constructor(elements: Set<Element>) {
    this.#elements = elements;
  }

  /** Notes their positions. Returns a function that gives them back to those that a morph moved meanwhile. */
  remember(): () => void {
    const places = [...this.#elements].map((element) => [element, element.scrollLeft, element.scrollTop] as const);
    return () => {
      for (const [element, left, top] of places) {
        if (!element.isConnected) this.#elements.delete(element);
        else if (!element.scrollLeft && !element.scrollTop) element.scrollTo({ left, top, behavior: 'instant' });
      }
    };
  }

  /** Scrolls those that are chosen back to their start. */
  reset(isChosen: (element: Element) => boolean): void {
    for (const element of this.#elements) {
      if (element.isConnected && !isChosen(element)) continue;
      element.scrollTo({ left: 0, top: 0, behavior: 'instant' });
      this.#elements.delete(element);
    }
  }
}
