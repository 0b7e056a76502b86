import { isRedeclaration, scriptKey } from '../../morph/scripts';
import { unshadowed } from '../boot/unshadowed';
import { Unsafe } from './unsafe';

/** A page that a visit has brought. */
export interface Watched {
  /** The keys of the scripts that had run before it. */
  repeated: Set<string>;
  /** Has the browser load the page, unless that would lose what has been typed. Returns whether that is under way. */
  giveUp(problem: Unsafe, hasInput: boolean): boolean;
}

/** Looks out for signs that a page's scripts did not take to running in a used document. */
export class Failures {
  #page?: Watched;
  #hasInput = false;
  readonly #usual: Set<string>;

  /** `usual` are the errors that the site has on a full load too. */
  constructor(usual: Set<string>) {
    this.#usual = usual;
    addEventListener('error', (event) => this.#onError(event), true);
    addEventListener('input', (event) => this.#onInput(event), true);
  }

  watch(page: Watched): void {
    this.#page = page;
    this.#hasInput = false;
  }

  /** Returns whether a full load is under way. Any other error is thrown. */
  report(problem: unknown): boolean {
    if (!(problem instanceof Unsafe)) throw problem;
    return !!this.#page?.giveUp(problem, this.#hasInput);
  }

  #onInput({ isTrusted }: Event): void {
    this.#hasInput ||= isTrusted;
  }

  #onError(event: Event): void {
    if (!(event instanceof ErrorEvent) || !this.#page) return;
    const { message, filename } = event;
    const isNew = document.readyState !== 'complete' && !this.#usual.has(message);
    if (!isRedeclaration(event) && !(isNew && mayComeOfVisit(event, this.#page))) return;
    const script = document.currentScript ?? [...document.scripts].find(({ src }) => src === filename);
    if (!this.report(new Unsafe(`a script fails with "${message}"`, { script, error: message }))) return;
    event.preventDefault();
    event.stopImmediatePropagation();
  }
}

/** Whether the code that failed runs in another way than on a full load. */
function mayComeOfVisit({ filename }: ErrorEvent, { repeated }: Watched): boolean {
  const script = document.currentScript;
  const isRewritten = script !== unshadowed('currentScript') || filename.startsWith('blob:');
  return isRewritten || repeated.has(script ? scriptKey(script, document.baseURI) : filename);
}
