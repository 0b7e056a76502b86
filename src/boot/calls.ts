import type { Feature } from '../session';
import { isMarkup } from '../shared/signs';
import type { BootWithLoader } from './loader';
import { callWithoutCode } from './without-code';

/** The kernel's methods that can wait for its code. */
export const KERNEL_METHODS = ['visit', 'fetch', 'render', 'push', 'replace', 'clear', 'pause', 'resume'];

/** These return nothing, so no caller would catch what they throw later. */
const VOID_METHODS = ['push', 'replace', 'clear', 'pause', 'resume', 'observe', 'capture'];

type Method = (...args: unknown[]) => unknown;

/** Runs the session's methods in the order of their calls, each as soon as its code has come. */
export class Calls {
  readonly #boot: BootWithLoader;
  /** Settles when the last call that waits has been made. */
  #last: Promise<unknown> | undefined;

  constructor(boot: BootWithLoader) {
    this.#boot = boot;
  }

  /** A method of the kernel, or of this feature. */
  method(name: string, owner?: Feature): Method {
    const { features, log } = this.#boot;
    return (...args) => {
      const loading = features.ensureEach((feature) => feature === owner || this.#isNeededBy(args, feature));
      const call = (): unknown => this.#call(name, args, owner);
      if (!VOID_METHODS.includes(name)) return this.#inTurn(loading, call);
      const result = this.#inTurn(loading, call);
      void Promise.resolve(result).catch((error) => log.error(`${name} failed`, error));
      return undefined;
    };
  }

  #inTurn(loading: Promise<void> | undefined, call: () => unknown): unknown {
    if (!loading && !this.#last) return call();
    const turn = Promise.all([this.#last, loading]);
    const result = turn.then(call);
    const last = turn.then(() => {
      if (this.#last === last) this.#last = undefined;
    });
    this.#last = last;
    return result;
  }

  /** `spx.visit(url, { hydrate })` needs a feature by its option, and `spx.form(form)` by the form's directives. */
  #isNeededBy(args: unknown[], { holds, visitOptions = {} }: Feature): boolean {
    return args.some(
      (arg) =>
        isMarkup(arg, holds, this.#boot.directives) ||
        Object.keys(Object(arg)).some((option) => option in visitOptions),
    );
  }

  #call(name: string, args: unknown[], owner?: Feature): unknown {
    const { features } = this.#boot;
    const methods = owner ? features.get(owner.name) : features.navigation?.methods;
    // The kernel would hand `spx.visit(url, { method: 'POST' })` to the browser, as a GET.
    const isBeyondKernel = !owner && features.failure && Object(args[1]).method;
    if (!methods || isBeyondKernel) return callWithoutCode(this.#boot, name, args);
    return (Reflect.get(methods, name) as Method)(...args);
  }
}
