/** Returns whether it has taken the text that this script wrote. */
type Diversion = (text: string, script: Element) => boolean;

/** Guards `document.write`, which would wipe a page that no parser is working on. */
export class Writes {
  #divert?: Diversion;

  /** Guards the page that begins. `onMissed` is told of a write that only a parser can take. */
  guard(onMissed: () => void): void {
    for (const name of ['write', 'writeln'] as const) {
      const write = (...texts: string[]): void => {
        const script = document.currentScript;
        if (script && this.#divert?.(texts.join('') + (name === 'writeln' ? '\n' : ''), script)) return;
        // A browser ignores the call from a file that its parser does not wait for.
        if (script?.hasAttribute('src')) return;
        if (document.readyState === 'loading') onMissed();
        else Document.prototype[name].apply(document, texts);
      };
      Object.defineProperty(document, name, { value: write, configurable: true, writable: true });
    }
  }

  /** Returns a function that ends the diversion. */
  divert(diversion: Diversion): () => void {
    this.#divert = diversion;
    return () => {
      if (this.#divert === diversion) this.#divert = undefined;
    };
  }
}
