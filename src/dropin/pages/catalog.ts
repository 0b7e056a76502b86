import { addressOf } from '../../morph/resources';
import { isModule, scriptKey } from '../../morph/scripts';
import { isLocal, toUrl } from '../../shared/url';
import type { Names } from './code/names';
import { Source } from './code/source';
import { isFresh, type Asking, type Sources } from './code/sources';
import type { Override } from './overrides';

/** A script element of a page. */
export interface Script {
  element: HTMLScriptElement;
  /** What it is known by from page to page. */
  key: string;
  /** Undefined for an inline script. */
  address: string | undefined;
  isModule: boolean;
  override: Override | undefined;
  /** False for a file of another origin that is not asked for with CORS. Trying would log an error. */
  isReadable: boolean;
  /** Undefined until it has been read, and where it cannot be. */
  source: Source | undefined;
  /** Whether the browser would have to ask the server again to run the file itself. */
  isStale: boolean;
  /** Set while its file is being read. */
  reading?: Promise<void>;
}

/** The scripts that have run in this document. */
export class Catalog {
  readonly names: Names;
  readonly sources: Sources;
  /** The keys of the external scripts that have run, and of the inline ones that are kept. */
  readonly ran = new Set<string>();
  readonly #overrideFor: (element: Element) => Override | undefined;

  constructor(names: Names, sources: Sources, overrideFor: (element: Element) => Override | undefined) {
    this.names = names;
    this.sources = sources;
    this.#overrideFor = overrideFor;
  }

  describe(element: HTMLScriptElement, base: string): Script {
    const address = addressOf(element, base);
    const url = address ? toUrl(address) : undefined;
    const script: Script = {
      element,
      address,
      key: scriptKey(element, base),
      isModule: isModule(element),
      override: this.#overrideFor(element),
      isReadable: !url || isLocal(url) || url.protocol === 'data:' || isModule(element) || element.crossOrigin !== null,
      source: address === undefined ? new Source(element.textContent) : undefined,
      isStale: false,
    };
    const file = address ? this.sources.peek(askingFor(script)) : undefined;
    return file ? { ...script, source: file.source, isStale: !isFresh(file) } : script;
  }

  /** Fills in the script's source, where it can be read. */
  load(script: Script, cache?: RequestCache): Promise<void> | undefined {
    if (!script.address || !script.isReadable) return undefined;
    script.reading ??= this.sources.read(askingFor(script), cache).then((file) => {
      script.source = file?.source;
      script.isStale = !isFresh(file);
      script.reading = undefined;
    });
    return script.reading;
  }

  /** Notes a script that the browser has run as it is, and whose file its cache should have. */
  async noteNative(script: Script): Promise<void> {
    const { key, address, override } = script;
    if (address || override === 'keep') this.ran.add(key);
    if (!script.source) await this.load(script, 'force-cache');
    if (script.source && !script.isModule) this.names.bind(key, script.source);
  }
}

export function askingFor({ address = '', element, isModule }: Script): Asking {
  return { address, isModule, integrity: element.integrity ?? '', crossOrigin: element.crossOrigin ?? null };
}
