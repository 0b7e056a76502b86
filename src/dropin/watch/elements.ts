/** The custom elements that pages have defined. A name can be defined only once in a document. */
export class Definitions {
  readonly #earlier = new Set<string>();
  readonly #current = new Set<string>();

  /** `onConflict` is told where a page gives an earlier page's name to another class. */
  constructor(onConflict: (name: string) => void) {
    const { define } = CustomElementRegistry.prototype;
    const isRepeat = (name: string, constructor: CustomElementConstructor): boolean => {
      const isEarlier = this.#earlier.has(name) && !this.#current.has(name);
      this.#current.add(name);
      if (isEarlier && `${customElements.get(name)}` !== `${constructor}`) onConflict(name);
      return isEarlier;
    };
    CustomElementRegistry.prototype.define = function (name, constructor, options): void {
      if (this !== customElements || !isRepeat(name, constructor)) define.call(this, name, constructor, options);
    };
  }

  get isEmpty(): boolean {
    return !this.#earlier.size;
  }

  endPage(): void {
    for (const name of this.#current) if (customElements.get(name)) this.#earlier.add(name);
    this.#current.clear();
  }
}
