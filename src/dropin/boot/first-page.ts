import { unshadowed } from './unshadowed';

/** What the first page does before the rest of our code has come. */
export class FirstPage {
  /** Its scripts, also those that have left the page since. */
  readonly scripts = new Set<HTMLScriptElement>();
  /** The addresses of those that could not be loaded. */
  readonly failed = new Set<string>();
  /** The messages of the errors that the site has without us. */
  readonly errors = new Set<string>();
  /** The globals that are known to be the work of a page's scripts. */
  claimed: string[] = [];

  constructor() {
    const noteScripts = (): void => [...document.scripts].forEach((script) => this.scripts.add(script));
    document.addEventListener('readystatechange', noteScripts, { once: true });
    document.addEventListener('load', (event) => this.#onLoad(event), true);
    addEventListener('error', (event) => this.#onError(event), true);
    // What the page's own listeners do counts too.
    addEventListener('pageshow', () => this.claim(), { once: true });
  }

  claim(): void {
    this.claimed = Object.getOwnPropertyNames(window);
  }

  #onLoad({ target }: Event): void {
    if (!(target instanceof HTMLScriptElement)) return;
    this.scripts.add(target);
    // The text of any other script tells which globals are its own.
    if (!target.src.startsWith(`${location.origin}/`)) this.claim();
  }

  #onError({ target, message }: ErrorEvent): void {
    if (target instanceof HTMLScriptElement) this.failed.add(target.src);
    else if (unshadowed('readyState') !== 'complete') this.errors.add(message);
  }
}
