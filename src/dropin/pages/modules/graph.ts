import type { Script } from '../catalog';
import type { Source } from '../code/source';
import type { Asking, File } from '../code/sources';
import { ImportMap } from './import-map';
import { HOOK, isStatic, rewrite, type Imports } from './rewrite';

/** What a graph needs of its page. `script` is the one with a tag on whose behalf it asks. */
export interface GraphHost {
  base: string;
  importMaps: string[];
  /** Whether the site keeps this module, so that all pages share it. */
  isKept(address: string): boolean;
  /** Throws where the file may not run on this page. */
  read(asking: Asking, script: Script): Promise<File | undefined>;
  addImportMap(json: string, script: Script): void;
  runBlob(url: string, script: Script): Promise<void>;
  /** The error that asks for a full load. Without a script, it says nothing of other pages. */
  refusal(problem: string, script?: Script): Error;
  /** Returns whether the error is a refusal, and a full load is under way. */
  report(error: unknown): boolean;
}

type Import = (url: string, options?: object) => Promise<unknown>;

/** What rewritten code has in place of `import.meta` and `import()`. */
export interface Context {
  meta: { url: string; resolve(specifier: string): string };
  importWith(nativeImport: Import): Import;
}

/** What the graphs of a document share. */
export interface Shared {
  /** By the number in the rewritten code. */
  contexts: Map<number, Context>;
  nextId(): number;
  importsOf(source: Source | string): Imports;
  /** Takes note of code that the browser will never free. */
  spend(characters: number): void;
}

interface Module extends Pick<File, 'source' | 'url' | 'isJson'> {
  id: number;
  /** The addresses of its static imports, by specifier. */
  dependencies: Map<string, string>;
  isInline?: boolean;
  /** The address of its blob. It is empty while that is being made. */
  blob?: string;
}

/** The modules of one page. A document runs a module once for each address, so each gets a new one: that of a blob. */
export class Graph {
  readonly #host: GraphHost;
  readonly #shared: Shared;
  readonly #importMap: ImportMap;
  readonly #reading = new Map<string, Promise<Module | undefined>>();
  readonly #modules = new Map<string, Module>();
  readonly #inline = new Map<Script, Module>();
  readonly #ids: number[] = [];
  readonly #blobs: string[] = [];
  #hasEnded = false;

  constructor(host: GraphHost, shared: Shared) {
    this.#host = host;
    this.#shared = shared;
    try {
      this.#importMap = new ImportMap(host.importMaps, host.base);
    } catch {
      throw host.refusal('only the browser can make sense of the import map');
    }
  }

  /** Starts to read the script's module and all that it imports. */
  readAhead(script: Script): void {
    this.#loadScript(script).catch(() => {});
  }

  /** The blob that runs the script's module. Nothing where a file could not be loaded. */
  async link(script: Script): Promise<string | undefined> {
    const module = await this.#loadScript(script);
    return module && this.#link(module, script);
  }

  /** The code of a classic script, with each `import()` answered from this graph. */
  rewriteClassic(code: string, script: Script): string {
    const id = this.#register(script.address ?? this.#host.base, script);
    return rewrite(code, this.#importsOf(code, script), id, String);
  }

  end(): void {
    this.#hasEnded = true;
    for (const id of this.#ids) this.#shared.contexts.delete(id);
    for (const blob of this.#blobs) URL.revokeObjectURL(blob);
  }

  async #loadScript(script: Script): Promise<Module | undefined> {
    const { address, source, element } = script;
    if (address) return this.#load(address, script, element.integrity);
    const file = { source: source as Source, url: this.#host.base, isJson: false };
    const module = this.#inline.get(script) ?? { ...this.#describe(file, script), isInline: true };
    this.#inline.set(script, module);
    return (await this.#loadImports(module, script, new Set())) ? module : undefined;
  }

  /** The module, once it and all that it imports have been read. */
  async #load(address: string, script: Script, integrity = '', seen = new Set<string>()): Promise<Module | undefined> {
    const reading = this.#reading.get(address) ?? this.#read(address, script, integrity);
    this.#reading.set(address, reading);
    seen.add(address);
    const module = await reading;
    return module && (await this.#loadImports(module, script, seen)) ? module : undefined;
  }

  async #loadImports({ dependencies }: Module, script: Script, seen: Set<string>): Promise<boolean> {
    const due = [...dependencies.values()].filter((address) => !seen.has(address) && !this.#isNative(address));
    return (await Promise.all(due.map((address) => this.#load(address, script, '', seen)))).every(Boolean);
  }

  async #read(address: string, script: Script, integrity: string): Promise<Module | undefined> {
    const { crossOrigin } = script.element;
    const asking = {
      address,
      crossOrigin,
      integrity: integrity || this.#importMap.integrityOf(address),
      isModule: true,
    };
    const file = await this.#host.read(asking, script);
    if (!file) return undefined;
    const module = this.#describe(file, script);
    this.#modules.set(address, module);
    return module;
  }

  #describe({ source, url, isJson }: Pick<File, 'source' | 'url' | 'isJson'>, script: Script): Module {
    const dependencies = new Map<string, string>();
    for (const { n: specifier = '', a, se } of isJson ? [] : this.#importsOf(source, script).filter(isStatic)) {
      const isOdd = a >= 0 && !/json/.test(source.text.slice(a, se));
      if (isOdd) throw this.#host.refusal(`imports "${specifier}", which is neither a script nor JSON`, script);
      try {
        dependencies.set(specifier, this.#importMap.resolve(specifier, url));
      } catch {
        throw this.#host.refusal(`imports "${specifier}", which leads nowhere`, script);
      }
    }
    return { source, url, isJson, dependencies, id: this.#register(url, script) };
  }

  #importsOf(source: Source | string, script: Script): Imports {
    try {
      return this.#shared.importsOf(source);
    } catch {
      throw this.#host.refusal('has code that only the browser can judge', script);
    }
  }

  /** A blob that the page has made is new anyway. */
  #isNative(address: string): boolean {
    return address.startsWith('blob:') || this.#host.isKept(address);
  }

  /** Gives the code at this address a number, by which it finds its context. */
  #register(url: string, script: Script): number {
    const id = this.#shared.nextId();
    const resolve = (specifier: string): string => this.#importMap.resolve(`${specifier}`, url);
    const importWith = (nativeImport: Import): Import => {
      return async (specifier, options) =>
        nativeImport(await this.#linkImport(resolve(specifier), script, options), options);
    };
    this.#ids.push(id);
    if (!this.#hasEnded) this.#shared.contexts.set(id, { meta: { url, resolve }, importWith });
    return id;
  }

  /** What `import()` is to be given. It never comes once the page has ended. */
  async #linkImport(address: string, script: Script, options?: { with?: { type?: string } }): Promise<string> {
    if (this.#isNative(address) || (options?.with?.type ?? 'json') !== 'json') return address;
    let url: string | undefined;
    try {
      const module = await this.#load(address, script);
      url = module && (await this.#link(module, script));
    } catch (error) {
      // Without a full load, the browser's own module is better than none.
      if (!this.#hasEnded && !this.#host.report(error)) return address;
      return new Promise(() => {});
    }
    if (this.#hasEnded) return new Promise(() => {});
    if (!url) throw new TypeError(`Failed to fetch dynamically imported module: ${address}`);
    return url;
  }

  /** A blob's address exists only once its text does. So where modules import each other, an import map closes the ring. */
  async #link(module: Module, script: Script): Promise<string> {
    const rings = new Set<Module>();
    const url = this.#blobOf(module, rings);
    if (!rings.size || this.#hasEnded) return url;
    const imports = Object.fromEntries([...rings].map((each) => [aliasOf(each), each.blob]));
    this.#host.addImportMap(JSON.stringify({ imports }), script);
    // Older browsers take only one import map.
    const id = this.#register('', script);
    const probe = `try { ${HOOK}(${id}).meta.url = import.meta.resolve("${Object.keys(imports)[0]}") } catch {}`;
    await this.#host.runBlob(this.#createBlob(probe, 'text/javascript'), script);
    if (this.#shared.contexts.get(id)?.meta.url === '')
      throw this.#host.refusal('has modules that import each other', script);
    return url;
  }

  #blobOf(module: Module, rings: Set<Module>): string {
    if (module.blob === '') rings.add(module);
    if (module.blob !== undefined) return module.blob || aliasOf(module);
    const { source, url, id, dependencies, isJson, isInline } = module;
    const replace = (specifier: string): string => {
      const address = dependencies.get(specifier) as string;
      return this.#isNative(address) ? address : this.#blobOf(this.#modules.get(address) as Module, rings);
    };
    module.blob = '';
    const code = isJson ? source.text : rewrite(source.text, this.#shared.importsOf(source), id, replace);
    const name = isJson || isInline || url.startsWith('data:') ? '' : `\n//# sourceURL=${url}`;
    module.blob = this.#createBlob(code + name, isJson ? 'application/json' : 'text/javascript');
    return module.blob;
  }

  #createBlob(text: string, type: string): string {
    const url = URL.createObjectURL(new Blob([text], { type }));
    this.#blobs.push(url);
    this.#shared.spend(text.length);
    return url;
  }
}

const aliasOf = ({ id }: Module): string => `spx-module-${id}`;
