import type { Parser } from '../../morph/parse';
import { scriptsIn } from '../../morph/scripts';
import { atMost, onAbort, settled } from '../../shared/timing';
import { unshadowed } from '../boot/unshadowed';
import type { Arrival } from './arrival';
import type { Catalog, Script } from './catalog';
import type { Way } from './choose';
import type { Failures } from './failures';
import type { Kept } from './kept';
import { dropScripts } from './markup';
import { shadow } from './shadow';
import { Unsafe } from './unsafe';

/** What the kernel lends for running a page's scripts. */
export interface Runner {
  /** Aborts when the page is left, or is to be loaded in full. */
  signal: AbortSignal;
  parser: Parser;
  nonce: string;
  timeout: number;
  /** Lets the browser run a script, and waits for it unless it is `async`. */
  run(script: HTMLScriptElement): Promise<void>;
  /** Fires `spx:resource` for a script that runs in another way. */
  allows(script: HTMLScriptElement): boolean;
}

interface Parts {
  arrival: Arrival;
  runner: Runner;
  catalog: Catalog;
  kept: Kept;
  failures: Failures;
}

/** Runs single scripts of one page, each in its way. */
export class Execution {
  readonly #parts: Parts;
  /** For each inline script that runs the code of another, that other. The page sees it as `currentScript`. */
  readonly #standIns = new WeakMap<object, Element>();
  /** The end of the last added script that has to keep its order. */
  #queue: Promise<unknown> = Promise.resolve();

  constructor(parts: Parts) {
    this.#parts = parts;
    shadow('currentScript', () => this.#standIns.get(unshadowed('currentScript') ?? document));
  }

  /** Throws `Unsafe` where it turns out that the page needs a full load. `target` gets the script's `load` event. */
  async run(script: Script, target = script.element): Promise<void> {
    const { arrival, runner, kept, catalog } = this.#parts;
    const { element, key, address } = script;
    const preparing = arrival.prepare(script);
    if (preparing) await this.#wait(preparing);
    if (runner.signal.aborted || (target === element && !element.isConnected)) return;
    const way = this.wayOf(script);
    if (way === 'run') return this.#runNative(script);
    if (target === element && !runner.allows(element)) return;
    if (way === 'keep') kept.renew(key);
    if (way === 'enclose') this.#runEnclosed(script);
    const hasLoaded = way !== 'module' || (await this.#runModule(script));
    if (address) catalog.ran.add(key);
    if ((address || !hasLoaded) && !runner.signal.aborted) tell(target, element, hasLoaded ? 'load' : 'error');
  }

  /**
   * Where scripts had given the last page a theme, a frame must not be painted before they give it to this one.
   * Waiting for a file would allow for that, so the scripts of the head then run from the text that we have.
   */
  wayOf(script: Script): Way {
    const { markup, choice, blocking } = this.#parts.arrival;
    const way = choice.wayOf(script);
    const isUrgent = markup.wasChanged && script.address && blocking.includes(script) && choice.canEnclose(script);
    return isUrgent ? 'enclose' : way;
  }

  /** Runs code of our own, or an import map. */
  runOwn(code: string, type = ''): void {
    const script = this.#createScript(type ? `type="${type}"` : '', code);
    script.nonce = this.#parts.arrival.permissions.ownNonce ?? '';
    insertBriefly(script);
  }

  /** Runs the module of a blob, with the nonce of the script that it stands for. */
  async runBlob(url: string, { element }: Script): Promise<void> {
    const { signal, nonce } = this.#parts.runner;
    const script = this.#createScript(`type="module" src="${url}"`);
    if (element.hasAttribute('nonce')) script.nonce = nonce;
    const stopWatching = onAbort(signal, () => dropScripts([script]));
    insertBriefly(script);
    const event = (await this.#wait(settled(script))) as Event | undefined;
    stopWatching();
    if (event?.type === 'error') throw new Unsafe('the browser refuses to run a blob', { script: element });
  }

  /** Sees to a script that the page has just inserted. Returns the work of running it, where we do that. */
  takeAdded(element: HTMLScriptElement): Promise<unknown> | undefined {
    const { arrival, catalog, failures } = this.#parts;
    if (element.type === 'importmap') throw new Unsafe('a script adds an import map', {});
    if (!scriptsIn([element]).length) return undefined;
    const script = catalog.describe(element, document.baseURI);
    if (!script.address && !script.isModule) return arrival.adopt(script);
    const way = arrival.choice.wayOf(script);
    // While the page starts, a full load is the simpler cure. Later it would cost the visitor a click.
    const isDue = way === 'enclose' && document.readyState === 'complete' && element.async && !script.isStale;
    if (way !== 'module' && !isDue) return undefined;
    // The copy has started already, as far as the browser knows, and so stays inert.
    script.element = element.cloneNode(true) as HTMLScriptElement;
    element.replaceWith(script.element);
    dropScripts([element]);
    const running = (element.async ? Promise.resolve() : this.#queue)
      .then(() => this.run(script, element))
      .catch((error: unknown) => failures.report(error));
    if (!element.async) this.#queue = running;
    return running;
  }

  #wait<Result>(work: Promise<Result>): Promise<Result | undefined> {
    const { timeout, signal } = this.#parts.runner;
    return atMost(timeout, signal, work);
  }

  async #runNative(script: Script): Promise<void> {
    const { arrival, runner } = this.#parts;
    const running = runner.run(script.element);
    arrival.noteNative(script, running);
    await running;
  }

  #runEnclosed(script: Script): void {
    const { arrival, catalog, runner } = this.#parts;
    const { element, address, source } = script;
    if (!source) return;
    const enclosed = catalog.names.enclose(source, arrival.choice.borrowedBy(source));
    const code = source.hasImport ? arrival.graph.rewriteClassic(enclosed, script) : enclosed;
    const standIn = this.#createScript('', address ? `${code}\n//# sourceURL=${address}` : code);
    if (element.hasAttribute('nonce')) standIn.nonce = runner.nonce;
    this.#standIns.set(standIn, element);
    insertBriefly(standIn);
  }

  /** Returns whether the module and all that it imports could be loaded. */
  async #runModule(script: Script): Promise<boolean> {
    const url = await this.#wait(this.#parts.arrival.graph.link(script));
    if (url && !this.#parts.runner.signal.aborted) await this.runBlob(url, script);
    return !!url;
  }

  #createScript(attributes: string, code = ''): HTMLScriptElement {
    const { parser } = this.#parts.runner;
    const inert = parser.fragment(`<script ${attributes}></script>`).firstChild as Element;
    inert.append(code);
    return parser.runnable(inert);
  }
}

/** Firefox calls no `onload` in another document, so a script that a copy stands for comes back for its event. */
function tell(script: Element, copy: Element, type: string): void {
  if (script !== copy) copy.replaceWith(document.adoptNode(script));
  script.dispatchEvent(new Event(type));
  if (script === copy) return;
  script.replaceWith(copy);
  dropScripts([script]);
}

function insertBriefly(script: Element): void {
  document.head.prepend(script);
  script.remove();
}
