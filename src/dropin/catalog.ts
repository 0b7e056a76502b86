import { addressOf } from '../morph/resources';
import { isModule, scriptKey } from '../morph/scripts';
import { Names } from './code/names';
import { Source } from './code/source';
import { Sources } from './code/sources';
import type { Override } from './overrides';

/** A script element of a page. */
export interface Script {
  element: HTMLScriptElement;
  /** What it is known by from page to page. */
  key: string;
  /** Undefined for an inline script. */
  address: string | undefined;
  isModule: boolean;
  /** Undefined until it has been read, and where it cannot be. */
  source: Source | undefined;
}

/** The scripts that have run in this document. */
export class Catalog {
  readonly names = new Names();
  /** The keys of the external scripts that have run, and of the inline ones that are `lasting`. */
  readonly ran = new Set<string>();
  /** The scripts that the browser cannot run again, or that the site wants kept, with their sources. */
  readonly lasting = new Map<string, Source | undefined>();
  readonly sources = new Sources();
  readonly #reading = new Set<Promise<unknown>>();
  #hasModuleLoader = false;

  /** Whether a script has run that may load a module at any time. */
  get hasModuleLoader(): boolean {
    return this.#hasModuleLoader;
  }

  /** Resolves once each script that has run has been read, so that all its names are known. */
  get read(): Promise<unknown> {
    return Promise.all(this.#reading);
  }

  describe(element: HTMLScriptElement, base: string): Script {
    const address = addressOf(element, base);
    const source = address === undefined ? new Source(element.textContent) : this.sources.peek(address);
    return { element, key: scriptKey(element, base), address, isModule: isModule(element), source };
  }

  /** Fills in the script's source, where it can be read. */
  async load(script: Script, cache: RequestCache = 'default'): Promise<void> {
    const { address, element } = script;
    if (address) script.source ??= await this.sources.read(address, cache, element.integrity);
  }

  /** Reads the script anew, where its server may send another text each time. */
  async refresh(script: Script): Promise<void> {
    if (!script.address || !script.source?.isVolatile) return;
    this.sources.forget(script.address);
    script.source = undefined;
    await this.load(script);
  }

  /** Notes a script that the browser runs as it is. `hasRun` says when its file is in the browser's cache. */
  noteNative(script: Script, override: Override | undefined, hasRun?: Promise<unknown>): void {
    const { key, address } = script;
    const note = (): void => {
      const { source } = script;
      const binds = !script.isModule && !!source?.lexicalNames.length;
      this.#hasModuleLoader ||= !!source?.loadsModules;
      if (source && binds) this.names.bind(key, source);
      const runsOnce = script.isModule && address && override !== 'rerun';
      if (binds || runsOnce || override === 'keep') this.lasting.set(key, source);
      if (address || this.lasting.has(key)) this.ran.add(key);
    };
    note();
    if (script.source) return;
    const reading = Promise.resolve(hasRun)
      .then(() => this.load(script, 'force-cache'))
      .then(note)
      .finally(() => this.#reading.delete(reading));
    this.#reading.add(reading);
  }
}
