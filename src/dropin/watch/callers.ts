import { isModule, scriptKey } from '../../morph/scripts';
import { shadow, unshadowed } from '../shadow';
import { fileOf, framesOf, liftStackLimit } from './stack';

/** On whose behalf some code runs. */
export interface Caller {
  /** The key of a script, or `PAGE.owner`. */
  owner: string;
  /** Whether this is the work that the script does by itself when it runs, rather than its answer to an event. */
  isSetUp: boolean;
}

/** Stands for all code that runs anew on each page. */
export const PAGE: Caller = { owner: '', isSetUp: false };

/** A call of a method that we watch. */
export interface Call {
  self: unknown;
  args: unknown[];
  /** Undefined for the library itself, and for code that is no part of the page. */
  caller: Caller | undefined;
  /** Calls the browser's own method. */
  proceed(args?: unknown[]): unknown;
}

type Method = (...args: unknown[]) => unknown;

/** Watches the browser's methods, and tells which script each call comes from. */
export class Callers {
  /** The addresses of the modules that have a tag. */
  readonly moduleTags = new Set<string>();
  /** The addresses of the modules that have made a call, with a tag or without. */
  readonly modules = new Set<string>();
  /** For each inline script that runs the code of another, that other. The page sees it as `currentScript`. */
  readonly standIns = new WeakMap<object, Element>();
  readonly #classicFiles = new Set<string>();
  readonly #ownFile = fileOf(framesOf(new Error())[0]);
  /** The frame from which `runAs` calls. Safari shows it in place of a callback that ends in a call. */
  readonly #handOff: string | undefined;
  #running?: { caller: Caller; script: Element | null };

  constructor() {
    shadow('currentScript', () => this.standIns.get(unshadowed('currentScript') ?? document));
    this.#handOff = this.runAs(PAGE, () => framesOf(new Error())[1]);
  }

  /** The caller, where it is known without a look at the stack. */
  get evident(): Caller | undefined {
    const script = unshadowed('currentScript');
    if (!script || script === this.#running?.script) return this.#running?.caller;
    return this.standIns.has(script) ? PAGE : { owner: scriptKey(script, document.baseURI), isSetUp: true };
  }

  noteScript(script: HTMLScriptElement): void {
    if (script.src) (isModule(script) ? this.moduleTags : this.#classicFiles).add(script.src);
  }

  runAs<T>(caller: Caller, work: Method | (() => T), self?: unknown, args: unknown[] = []): T {
    const outer = this.#running;
    this.#running = { caller, script: unshadowed('currentScript') };
    try {
      return Reflect.apply(work, self, args) as T;
    } finally {
      this.#running = outer;
    }
  }

  /**
   * Has `handle` answer the calls of a method, constructor or getter, or those that `isWanted` picks.
   * Each can be watched only once, as the inner watcher would take every call for our own.
   */
  watch(holder: object, name: string, handle: (call: Call) => unknown, isWanted?: (self: unknown) => boolean): void {
    const descriptor = Object.getOwnPropertyDescriptor(holder, name);
    const slot = descriptor?.get ? 'get' : 'value';
    if (typeof descriptor?.[slot] !== 'function') return;
    const trapFor =
      (kind: 'apply' | 'construct') =>
      (native: Method, second: unknown, third: unknown): object => {
        const [self, given] = (kind === 'apply' ? [second, third] : [third, second]) as [Method, unknown[]];
        const proceed = (args = given): object =>
          (kind === 'apply' ? Reflect.apply(native, self, args) : Reflect.construct(native, args, self)) as object;
        if (isWanted && !isWanted(self)) return proceed();
        const restoreLimit = liftStackLimit();
        const frames = framesOf(new Error()).slice(1);
        restoreLimit();
        const caller = this.#identify(frames, () => [holder, self ?? holder].some(hasWrapper));
        return handle({ self, args: given, caller, proceed }) as object;
      };
    const hasWrapper = (object: object): boolean =>
      (Object.getOwnPropertyDescriptor(object, name)?.[slot] ?? proxy) !== proxy;
    const proxy: Method = new Proxy(descriptor[slot], { apply: trapFor('apply'), construct: trapFor('construct') });
    Object.defineProperty(holder, name, { ...descriptor, [slot]: proxy });
  }

  #identify(frames: string[], isWrapped: () => boolean): Caller | undefined {
    const [innermost] = frames;
    const { evident } = this;
    if (innermost === undefined || innermost === this.#handOff) return evident;
    const file = fileOf(innermost);
    if (file === this.#ownFile) return;
    if (evident) return evident;
    const root = fileOf(frames.at(-1));
    if (!file) return;
    // Either the library has called code of the page, such as a custom element, or the page has wrapped the method.
    if (root === this.#ownFile) return isWrapped() ? undefined : PAGE;
    if (!root || !this.#isModule(root)) return PAGE;
    this.modules.add(root);
    return { owner: root, isSetUp: !window.event };
  }

  #isModule(file: string): boolean {
    if (this.moduleTags.has(file)) return true;
    // A module that the site wants run again gets a hash of its own on each page.
    if (file.includes('#')) return false;
    const isScriptFile = /\.m?js(\?|$)/.test(file) || !file.startsWith(location.origin);
    return file.startsWith('http') && isScriptFile && !this.#classicFiles.has(file);
  }
}
