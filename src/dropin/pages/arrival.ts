import { isDeferred } from '../../morph/scripts';
import type { Script } from './catalog';
import { Choice } from './choose';
import type { Source } from './code/source';
import type { Markup } from './markup';
import type { Graph, GraphHost } from './modules/graph';
import { PageScripts } from './page-scripts';
import type { Permissions } from './permissions';
import type { Realm } from './realm';
import { Unsafe, unsafe } from './unsafe';

/** What is known of a page before it is shown. */
export interface Candidate {
  next: Document;
  base: string;
  elements: HTMLScriptElement[];
  permissions: Permissions;
  markup: Markup;
}

/** Runs what a module graph needs, once the page is shown. */
interface Execution {
  runOwn(code: string, type: string): void;
  runBlob(url: string, script: Script): Promise<void>;
}

/** The scripts of a page that a visit brings. Making it starts to read them. */
export class Arrival extends PageScripts {
  /** Those that have a tag in the page. */
  readonly scripts: Script[];
  /** Those that a browser would run before it paints. */
  readonly blocking: Script[];
  readonly choice: Choice;
  readonly permissions: Permissions;
  readonly markup: Markup;
  readonly #base: string;
  readonly #importMaps: string[];
  #graph?: Graph;
  #execution?: Execution;

  constructor(realm: Realm, { next, base, elements, permissions, markup }: Candidate) {
    super(realm);
    const { catalog, kept, patches } = realm;
    this.#base = base;
    this.#importMaps = [...next.querySelectorAll('script[type=importmap i]')].map((map) => map.textContent);
    this.permissions = permissions;
    this.markup = markup;
    this.scripts = elements.map((element) => catalog.describe(element, base));
    this.known.push(...this.scripts);
    // A new sheet has left the reply's head by now, but no script has.
    this.blocking = this.scripts.filter(
      ({ element }) => next.head.contains(element) && !isDeferred(element) && !element.hasAttribute('async'),
    );
    this.choice = new Choice(this.scripts, { catalog, kept, permissions, failed: patches.first.failed });
  }

  /** The page's modules. Throws `Unsafe` where they cannot have a graph of their own. */
  get graph(): Graph {
    const { modules } = this.realm;
    if (!modules) throw new Unsafe('the code for modules could not be loaded');
    this.#graph ??= modules.createGraph(this.#graphHost());
    return this.#graph;
  }

  get hasModules(): boolean {
    return this.scripts.some(needsGraph);
  }

  /** Asks for the files that a full load would, where we run them from their text. */
  read(): void {
    for (const script of this.scripts) this.#read(script);
  }

  /** Asks for what the modules import. */
  readImports(): void {
    for (const script of this.scripts) if (script.isModule && needsGraph(script)) this.graph.readAhead(script);
  }

  /** Resolves once the script can be run. Nothing where it can be at once. */
  prepare(script: Script): Promise<void> | undefined {
    const { realm } = this;
    if (script.reading) return script.reading.then(() => this.prepare(script));
    if (needsGraph(script) && !realm.modules) return realm.requireModules();
    if (script.source) this.#cover(script.element, script.source);
    return undefined;
  }

  /** For a script that another has written. */
  add(element: HTMLScriptElement): Script {
    const script = this.realm.catalog.describe(element, document.baseURI);
    this.known.push(script);
    this.#read(script);
    return script;
  }

  /** A script that another has added has run as it is, with the names that earlier pages have bound. */
  override async adopt(script: Script): Promise<void> {
    const { element, key, isModule } = script;
    const known = this.known.find((each) => each.key === key);
    if (!known) this.choice.current.add(key);
    await (super.adopt(script) ?? this.whenRead());
    const { source } = known ?? script;
    if (isModule || (known && source)) return;
    this.choice.checkReads(element, source);
    if (source?.hasImport) throw unsafe(element, 'would import the modules of an earlier page');
  }

  noteNative(script: Script, hasRun: Promise<unknown>): void {
    this.choice.current.add(script.key);
    void this.track(this.realm.noteNative(script, hasRun));
  }

  runWith(execution: Execution): void {
    this.#execution = execution;
  }

  end(): void {
    this.#graph?.end();
  }

  #read(script: Script): void {
    const { element, address, source, isStale, isModule, override } = script;
    // Where the browser has to run the file itself, it asks for it too, so the text that we know must do.
    const isWanted = !source || (isStale && this.permissions.mayInline(element, address));
    if (isWanted && !isModule && override !== 'keep') void this.realm.catalog.load(script);
  }

  #cover(script: Element, source: Source): void {
    const patched = this.realm.globals.cover(source);
    if (patched) throw unsafe(script, `uses ${patched}, which an earlier page has patched`);
  }

  #graphHost(): GraphHost {
    const { catalog, kept, failures } = this.realm;
    const { permissions } = this;
    return {
      base: this.#base,
      importMaps: this.#importMaps,
      isKept: (address) => kept.owners().has(address),
      read: async (asking, { element }) => {
        if (!permissions.mayBlob(element, asking.address)) throw unsafe(element, 'may not import from a blob');
        const file = await catalog.sources.read(asking);
        if (!file && permissions.hasPolicy) throw unsafe(element, `imports "${asking.address}", which cannot be read`);
        if (!file || file.isJson) return file;
        this.choice.checkReads(element, file.source);
        this.#cover(element, file.source);
        this.imported.add(file.source);
        catalog.ran.add(asking.address);
        return file;
      },
      addImportMap: (json, { element }) => {
        if (permissions.ownNonce === undefined) throw unsafe(element, 'has modules that import each other');
        this.#execution?.runOwn(json, 'importmap');
      },
      runBlob: async (url, script) => this.#execution?.runBlob(url, script),
      refusal: (problem, script) => (script ? unsafe(script.element, problem) : new Unsafe(problem)),
      report: (error) => error instanceof Unsafe && failures.report(error),
    };
  }
}

function needsGraph({ isModule, source, override }: Script): boolean {
  return override !== 'keep' && (isModule || !!source?.hasImport);
}
