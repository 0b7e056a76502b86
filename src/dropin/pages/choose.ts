import { all } from '../../shared/dom';
import type { Catalog, Script } from './catalog';
import { Source } from './code/source';
import type { Kept } from './kept';
import type { Permissions } from './permissions';
import { Unsafe, unsafe } from './unsafe';

/**
 * How a script gets to work on a new page:
 * - `run`: the browser runs it as it is.
 * - `enclose`: it runs from its text, inside a block where it has top-level names.
 * - `module`: it runs from a blob, with a new copy of all that it imports.
 * - `keep`: the site has asked that it does not run again. What it registered stays, and its ready handlers are called.
 */
export type Way = 'run' | 'enclose' | 'module' | 'keep';

export interface Circumstances {
  catalog: Catalog;
  kept: Kept;
  permissions: Permissions;
  /** The addresses of the scripts that could not be loaded when they were last tried. */
  failed: Set<string>;
}

/** <button onclick="import('./chart.js')"> would get the module of an earlier page. */
const IMPORT_IN_HANDLER = /\son[a-z]+=(?:"[^"]*|'[^']*)\bimport\s*\(/i;

/** Chooses a way for each script of one page. Its methods throw `Unsafe` where there is none. */
export class Choice {
  /** The keys of the scripts that the page keeps. */
  readonly kept: Set<string>;
  /** The keys of the scripts whose bound names are right for the page: those that it keeps, or has just run as they are. */
  readonly current: Set<string>;
  readonly #scripts: Script[];
  readonly #given: Circumstances;

  constructor(scripts: Script[], given: Circumstances) {
    const kept = scripts.filter(({ key, override }) => override === 'keep' && given.kept.has(key));
    this.#scripts = scripts;
    this.#given = given;
    this.kept = new Set(kept.map(({ key }) => key));
    this.current = new Set(this.kept);
  }

  /** The names that an earlier page has bound. */
  get outdated(): string[] {
    const { bound } = this.#given.catalog.names;
    return [...bound].filter(([, { key }]) => !this.current.has(key)).map(([name]) => name);
  }

  /**
   * The names for which code that runs as it is gets the wrong value: a `const` of an earlier page, or
   * the window's `status` in place of this page's `const status`. An earlier `let` is cleared, where a policy allows.
   */
  get hidden(): string[] {
    const { catalog, permissions } = this.#given;
    const { names } = catalog;
    const stuck = this.outdated.filter(
      (name) => names.bound.get(name)?.isConstant || permissions.ownNonce === undefined,
    );
    const shadowing = this.declared.filter((name) => names.isBuiltIn(name) && !names.bound.has(name));
    return [...stuck, ...shadowing];
  }

  /** The top-level names of the page's scripts that will be enclosed, as far as these have been read. */
  get declared(): string[] {
    const declaring = this.#scripts.filter((script) => script.source?.lexicalNames.length && this.canEnclose(script));
    return declaring.flatMap(({ source }) => source?.lexicalNames ?? []);
  }

  /** Judges the page by the scripts that have been read. */
  check(next: Document, html: string): void {
    for (const script of this.#scripts) this.wayOf(script);
    if (IMPORT_IN_HANDLER.test(html)) throw new Unsafe('an event handler attribute imports a module');
    if (!this.hidden.length) return;
    const links = all(next, '[href^="javascript:" i]').map((link) => link.getAttribute('href'));
    const linkCode = new Source(links.join('\n'));
    const misread = this.hidden.find((name) => linkCode.mentions(name));
    if (misread) throw new Unsafe(`a javascript: link would read the wrong "${misread}"`, {});
    this.#checkEval(next);
  }

  wayOf(script: Script): Way {
    const { element, source, address, override } = script;
    if (override === 'reload') throw unsafe(element, 'is marked as needing a full load');
    if (script.isModule && override !== 'keep') {
      if (!this.#given.permissions.mayBlob(element, address)) throw unsafe(element, 'may not run from a blob');
      if (source) this.checkReads(element, source);
      return 'module';
    }
    if (source && this.canEnclose(script)) {
      const isNeeded = source.lexicalNames.length || source.hasImport || this.borrowedBy(source).length;
      return isNeeded || script.isStale ? 'enclose' : 'run';
    }
    if (source) this.checkReads(element, source);
    else if (!script.isReadable && !this.#given.failed.has(script.key)) this.checkReads(element);
    if (this.kept.has(script.key)) return 'keep';
    if (source && !script.isModule) this.#checkNative(script, source);
    return 'run';
  }

  canEnclose({ element, source, address, isModule, override }: Script): boolean {
    const { permissions, catalog } = this.#given;
    const isFree = !isModule && override !== 'keep' && !!source;
    return isFree && permissions.mayInline(element, address) && catalog.names.canEnclose(source);
  }

  /** The hidden names of which an enclosed script gets a copy. */
  borrowedBy(source: Source): string[] {
    return [...new Set(this.hidden)].filter((name) => source.mentions(name) && !source.lexicalNames.includes(name));
  }

  /** For code that is not enclosed. Without its source, it may read anything. */
  checkReads(script: Element, source?: Source): void {
    const misread = this.hidden.find((name) => source?.reads(name) ?? true);
    if (misread) throw unsafe(script, `may read the wrong "${misread}"`);
  }

  #checkNative({ element, key, override }: Script, source: Source): void {
    const { bound } = this.#given.catalog.names;
    const repeated = !this.current.has(key) && source.lexicalNames.find((name) => bound.has(name));
    if (repeated) throw unsafe(element, `declares "${repeated}" again`);
    if (source.hasImport && override !== 'keep') throw unsafe(element, 'would import the modules of an earlier page');
  }

  /** No patch sees what `eval` is given: `<p data-show="product.price">` and `eval(element.dataset.show)`. */
  #checkEval(next: Document): void {
    const evaluator = this.#scripts.find(({ source }) => source?.evaluates);
    if (!evaluator) return;
    const attributes = all(next, '*').flatMap((element) => [...element.attributes]);
    const texts = attributes.filter(({ name }) => !/^(on.*|id|class|href|src)$/.test(name)).map(({ value }) => value);
    const markup = new Source(texts.join('\n'));
    const misread = this.hidden.find((name) => markup.mentions(name) || evaluator.source?.quotes(name));
    if (misread) throw unsafe(evaluator.element, `may evaluate the wrong "${misread}"`);
  }
}
