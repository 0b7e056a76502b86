import { isRedeclaration, scriptKey } from '../morph/scripts';
import { unshadowed } from './shadow';

/** A page that a visit has brought. */
export interface Watched {
  /** The keys of the scripts that had run before it. */
  repeated: Set<string>;
  /** Has the browser load the page. Returns whether that is under way. */
  giveUp(problem: string): boolean;
}

/** Looks out for signs that a page's scripts did not take to running in a used document. */
export class Failures {
  /** The errors that the site has on a full load too. */
  readonly #usual = new Set<string>();
  #page?: Watched;
  #hasInput = false;

  constructor() {
    addEventListener('error', (event) => this.#onError(event), true);
    addEventListener('input', (event) => this.#onInput(event), true);
  }

  watch(page: Watched): void {
    this.#page = page;
    this.#hasInput = false;
  }

  /** Returns whether a full load is under way. None is begun once the visitor has typed. */
  report(problem: string): boolean {
    return !this.#hasInput && !!this.#page?.giveUp(problem);
  }

  #onInput({ isTrusted }: Event): void {
    this.#hasInput ||= isTrusted;
  }

  #onError(event: Event): void {
    if (!(event instanceof ErrorEvent)) return;
    const isStarting = document.readyState !== 'complete';
    if (!this.#page) {
      if (isStarting) this.#usual.add(event.message);
      return;
    }
    const isNew = isStarting && !this.#usual.has(event.message);
    const isSuspect = isRedeclaration(event) || (isNew && mayComeOfVisit(event, this.#page));
    if (!isSuspect || !this.report(`a script fails with "${event.message}"`)) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  }
}

/** Whether the code that failed runs in another way than on a full load. */
function mayComeOfVisit({ error, filename }: ErrorEvent, { repeated }: Watched): boolean {
  const script = document.currentScript;
  const isEnclosed = script !== unshadowed('currentScript');
  // The custom elements of earlier pages connect before any script has run.
  const isEarly = !script && !!error && document.readyState === 'loading';
  return isEnclosed || isEarly || repeated.has(script ? scriptKey(script, document.baseURI) : filename);
}
