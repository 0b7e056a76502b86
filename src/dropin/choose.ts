import { nameOf } from '../morph/scripts';
import type { Catalog, Script } from './catalog';
import type { Source } from './code/source';
import type { Override } from './overrides';

/**
 * How a script gets to work on a new page:
 * - `run`: the browser runs it as it is.
 * - `enclose`: it runs inside a block, so that its top-level names are not bound.
 * - `keep`: it does not run again. What it registered stays, and its ready handlers are called.
 */
export type Way = 'run' | 'enclose' | 'keep';

/** Thrown where only a full load makes a page work. */
export class Unsafe extends Error {}

export interface Circumstances {
  catalog: Catalog;
  overrideFor(element: Element): Override | undefined;
  /** Whether the page's security policy would let this script run as inline code. */
  mayInline(element: HTMLScriptElement): boolean;
  /** Whether the script would have work to do on the page if it started anew. */
  hasWork(key: string): boolean;
  /** The modules that have no tag of their own. */
  imports: string[];
}

/** What a script may read as it starts that differs from page to page, and that no patch can see it read. */
const PAGE_STATE = ['location', 'history', 'localStorage', 'sessionStorage', 'currentScript', 'referrer', 'URL'];

/** Chooses a way for each script of one page. */
export class Choice {
  /** The keys of the scripts that the page keeps. */
  readonly kept = new Set<string>();
  /** The keys of the scripts whose bound names are right for the page: those that it keeps, or has just run as they are. */
  readonly current: Set<string>;
  readonly #scripts: Script[];
  readonly #given: Circumstances;

  /** Throws `Unsafe` where that can be told from the scripts that have been read. */
  constructor(scripts: Script[], given: Circumstances) {
    this.#scripts = scripts;
    this.#given = given;
    for (const script of scripts) if (this.#isKept(script)) this.kept.add(script.key);
    this.current = new Set(this.kept);
    for (const script of scripts) this.wayOf(script);
    // Nothing tells which module imports which, so any may count on the work of any import.
    const mayImport = scripts.some(
      ({ isModule, source, element }) => (isModule || source?.loadsModules) && !given.overrideFor(element),
    );
    const busy = mayImport && given.imports.find(given.hasWork);
    if (busy) throw new Unsafe(`the module "${busy}" cannot run again, and works on the page as it starts`);
  }

  wayOf(script: Script): Way {
    const { catalog, overrideFor } = this.#given;
    const { element, source } = script;
    const override = overrideFor(element);
    if (override === 'reload') throw unsafe(script, 'is marked as needing a full load');
    if (this.kept.has(script.key)) {
      const obstacle = override === 'keep' ? undefined : this.#obstacleToKeeping(script);
      if (obstacle) throw unsafe(script, `cannot run again, and ${obstacle}`);
      return 'keep';
    }
    const isEnclosable = this.canEnclose(script) && override !== 'keep';
    if (!source) return 'run';
    if (isEnclosable) {
      const outdated = catalog.names.outdatedIn(source, this.current);
      return outdated.length || source.lexicalNames.length ? 'enclose' : 'run';
    }
    const repeated = script.isModule ? undefined : source.lexicalNames.find((name) => catalog.names.bound.has(name));
    if (repeated) throw unsafe(script, `declares "${repeated}" again`);
    const misread = this.misreadBy(source);
    if (misread) throw unsafe(script, `would read "${misread}" from an earlier page`);
    return 'run';
  }

  canEnclose({ element, source, isModule }: Script): boolean {
    return !isModule && !!source && this.#given.mayInline(element) && this.#given.catalog.names.canEnclose(source);
  }

  /** A name for which code that is not enclosed would get the value of an earlier page. */
  misreadBy(source: Source): string | undefined {
    const outdated = this.#given.catalog.names.outdatedIn(source, this.current);
    return outdated.find((name) => source.probes(name) || this.#isRedeclared(name));
  }

  #isKept(script: Script): boolean {
    const { catalog, overrideFor } = this.#given;
    const override = overrideFor(script.element);
    if (!catalog.lasting.has(script.key) || override === 'rerun') return false;
    return override === 'keep' || !this.canEnclose(script);
  }

  /** Whether this page gives the bound name another value than the script that bound it. */
  #isRedeclared(name: string): boolean {
    const first = this.#given.catalog.names.bound.get(name)?.key;
    return this.#scripts.some(({ key, source }) => key !== first && source?.lexicalNames.includes(name));
  }

  #obstacleToKeeping(script: Script): string | undefined {
    const { catalog, hasWork } = this.#given;
    if (hasWork(script.key)) return 'works on the page as it starts';
    const source = catalog.lasting.get(script.key);
    if (!source) return;
    if (!script.isModule && source.outline.hasState) return 'would start with the variables of the last page';
    const misread = this.misreadBy(source);
    if (misread) return `would read "${misread}" from an earlier page`;
    const used = [...source.outline.usedAtOnce].find((name) => PAGE_STATE.includes(name) || this.#isRenewed(name));
    return used && `uses "${used}" as it starts`;
  }

  /** Whether a script that runs on this page makes a global of this name anew. */
  #isRenewed(name: string): boolean {
    if (this.#given.catalog.names.isBuiltIn(name)) return false;
    const mayRenew = ({ key, source }: Script): boolean => !this.kept.has(key) && mayDefine(source, name);
    return this.#scripts.some(mayRenew);
  }
}

/** Of a script that cannot be read, we know only that some script has made the name. */
function mayDefine(source: Source | undefined, name: string): boolean {
  const isGlobal = Object.hasOwn(window, name) && Reflect.get(window, name) !== undefined;
  if (!source) return isGlobal;
  return source.lexicalNames.includes(name) || (isGlobal && source.text.includes(name));
}

function unsafe({ element }: Script, problem: string): Unsafe {
  return new Unsafe(`${nameOf(element)} ${problem}`);
}
