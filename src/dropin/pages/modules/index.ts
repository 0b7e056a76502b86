import type { Feature } from '../../../session';
import type { Early } from '../../boot/early';
import type { Script } from '../catalog';
import type { Source } from '../code/source';
import { Graph, type Context, type GraphHost, type Shared } from './graph';
import { ImportMap } from './import-map';
import { HOOK, importsIn, type Imports } from './rewrite';

/** A browser never frees a module, nor the page that its variables hold on to. Beyond these, it gets a new document. */
const MAX_PAGES = 50;
const MAX_CHARACTERS = 20_000_000;

/** For code of a page that has ended. */
const ENDED: Context = { meta: { url: 'about:blank', resolve: String }, importWith: () => () => new Promise(() => {}) };

const createModules = (): Modules => new Modules();

/** Gives each page a module graph of its own. */
export const freshModules: Feature<object, object, Early> = {
  name: 'freshModules',
  start({ boot }, _config, { patches }) {
    const modules = boot.library.singletons.get(createModules);
    patches.baseline.unread.add(HOOK);
    Object.defineProperty(window, HOOK, { value: (id: number) => modules.contexts.get(id) ?? ENDED, writable: true });
    return modules;
  },
};

export class Modules implements Shared {
  readonly contexts = new Map<number, Context>();
  readonly #imports = new WeakMap<Source, Imports>();
  #lastId = 0;
  #pages = 0;
  #characters = 0;

  /** Throws where the document has had its share. */
  createGraph(host: GraphHost): Graph {
    const isFull = ++this.#pages > MAX_PAGES || this.#characters > MAX_CHARACTERS;
    if (isFull) throw host.refusal('the modules of earlier pages take too much memory');
    return new Graph(host, this);
  }

  nextId(): number {
    return ++this.#lastId;
  }

  spend(characters: number): void {
    this.#characters += characters;
  }

  importsOf(source: Source | string): Imports {
    if (typeof source === 'string') return importsIn(source);
    const imports = this.#imports.get(source) ?? importsIn(source.text);
    this.#imports.set(source, imports);
    return imports;
  }

  /** Notes in `found` the modules that a kept script imports by name. */
  async trace(
    { source, address }: Script,
    read: (address: string) => Promise<Source | undefined>,
    found: Map<string, Source | undefined>,
  ): Promise<void> {
    const maps = [...document.querySelectorAll('script[type=importmap i]')].map((map) => map.textContent);
    const follow = async (importer: Source | undefined, url: string): Promise<void> => {
      const importMap = new ImportMap(maps, document.baseURI);
      for (const { n: specifier, d } of importer ? this.importsOf(importer) : []) {
        const imported = specifier && importMap.resolve(specifier, url);
        if (!imported || found.has(imported)) continue;
        // What only an `import()` names may never be needed, so it is not read.
        found.set(imported, d < 0 ? await read(imported) : undefined);
        await follow(found.get(imported), imported);
      }
    };
    // The browser has told the site of a module that makes no sense.
    await follow(source, address ?? document.baseURI).catch(() => {});
  }
}
