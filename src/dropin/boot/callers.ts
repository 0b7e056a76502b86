import { fileOf, framesOf, traceCall } from './stack';
import { unshadowed } from './unshadowed';

/** On whose behalf some code runs: the address or text of a script, or `PAGE`. Only a kept script outlives its page. */
export type Owner = string;

export const PAGE: Owner = 'page';

/** A call of a method that we watch. */
export interface Call {
  self: unknown;
  args: unknown[];
  /** Undefined for the library itself, and for code that is no part of the page. */
  owner: Owner | undefined;
  /** Calls the browser's own method. */
  proceed(args?: unknown[]): unknown;
}

export type Callback = (this: unknown, ...args: unknown[]) => unknown;

/** The build has each later file call the function under this key as it starts, with an error that it has made. */
const FILE_HOOK = 'spx.file';

const currentScript = (): HTMLScriptElement | null => unshadowed('currentScript') as HTMLScriptElement | null;

/** Watches the browser's methods, and tells which script each call comes from. */
export class Callers {
  readonly ownFiles = new Set<string | undefined>();
  /** The frame from which `runAs` calls. Safari shows it in place of a callback that ends in a call. */
  readonly #handOff: unknown;
  #running?: { owner: Owner; script: Element | null };

  constructor() {
    const noteFile = (error: Error): unknown => this.ownFiles.add(fileOf(framesOf(error)[0]));
    noteFile(new Error());
    Reflect.set(window, Symbol.for(FILE_HOOK), noteFile);
    this.#handOff = this.runAs(PAGE, () => framesOf(new Error())[1]);
  }

  /** The owner, where it is known without a look at the stack. */
  get evident(): Owner | undefined {
    const script = currentScript();
    return !script || script === this.#running?.script ? this.#running?.owner : script.src || script.textContent;
  }

  runAs(owner: Owner, work: Callback, self?: unknown, args: unknown[] = []): unknown {
    const outer = this.#running;
    this.#running = { owner, script: currentScript() };
    try {
      return Reflect.apply(work, self, args);
    } finally {
      this.#running = outer;
    }
  }

  /**
   * Has `handle` answer the calls of a method or constructor, or those that `isWanted` picks.
   * Each can be watched only once, as the inner watcher would take every call for our own.
   */
  watch(holder: object, name: string, handle: (call: Call) => unknown, isWanted?: (self: unknown) => boolean): void {
    const native = Reflect.get(holder, name) as Callback | undefined;
    if (!native) return;
    const trapFor =
      (kind: 'apply' | 'construct') =>
      (_: unknown, second: unknown, third: unknown): object => {
        const [self, given] = (kind === 'apply' ? [second, third] : [third, second]) as [Callback, unknown[]];
        const proceed = (args = given): object =>
          (kind === 'apply' ? Reflect.apply(native, self, args) : Reflect.construct(native, args, self)) as object;
        if (isWanted && !isWanted(self)) return proceed();
        const owner = this.#identify(traceCall(), [holder, self ?? holder].some(hasWrapper));
        return handle({ self, args: given, owner, proceed }) as object;
      };
    const hasWrapper = (object: object): boolean => (Reflect.get(Object(object), name) ?? proxy) !== proxy;
    const proxy: object = new Proxy<object>(native, { apply: trapFor('apply'), construct: trapFor('construct') });
    Reflect.set(holder, name, proxy);
  }

  /** The first two frames are those of the trap. */
  #identify([, , ...frames]: string[], isWrapped: boolean): Owner | undefined {
    const [innermost] = frames;
    const { evident, ownFiles } = this;
    if (!innermost || innermost === this.#handOff) return evident;
    const file = fileOf(innermost);
    if (ownFiles.has(file)) return undefined;
    if (evident || !file) return evident;
    const root = fileOf(frames.at(-1)) ?? PAGE;
    // Either the library has called code of the page, such as a component, or the page has wrapped the method.
    if (ownFiles.has(root)) return isWrapped ? undefined : PAGE;
    return root;
  }
}
