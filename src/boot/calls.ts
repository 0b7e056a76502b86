import type { Feature } from '../session';
import { isElement, matches } from '../shared/dom';
import type { Loader } from './loader';

/** The kernel's methods that can wait for its code. */
export const KERNEL_METHODS = ['visit', 'fetch', 'render', 'push', 'replace', 'clear', 'pause', 'resume'];

type Method = (...args: unknown[]) => unknown;

/** Runs the session's methods in the order of their calls, each as soon as its code has come. */
export class Calls {
  readonly #loader: Loader;
  /** Settles when the last call that waits has been made. */
  #last: Promise<unknown> | undefined;

  constructor(loader: Loader) {
    this.#loader = loader;
  }

  /** A method of the kernel, or of this feature. */
  method(name: string, owner?: Feature): Method {
    return (...args) => {
      const loading = this.#loader.requireEach((feature) => feature === owner || this.#isNeededBy(args, feature));
      const call = (): unknown => this.#call(name, args, owner);
      return loading || this.#last ? this.#enqueue(loading, call) : call();
    };
  }

  #enqueue(loading: Promise<void> | undefined, call: () => unknown): Promise<unknown> {
    const turn = Promise.all([this.#last, loading]);
    const result = turn.then(call);
    const last = turn.then(() => {
      if (this.#last === last) this.#last = undefined;
    });
    this.#last = last;
    return result;
  }

  /** `spx.visit(url, { hydrate })` needs a feature by its option, and `spx.form(form)` by the form's directives. */
  #isNeededBy(args: unknown[], feature: Feature): boolean {
    const selector = this.#loader.selectorOf([feature], 'holds');
    return args.some((arg) => {
      if (isElement(arg)) return selector && matches(arg, selector);
      return Object.keys(feature.visitOptions ?? {}).some((option) => option in Object(arg));
    });
  }

  #call(name: string, args: unknown[], owner?: Feature): unknown {
    const loader = this.#loader;
    const methods = owner ? loader.get(owner.name) : loader.navigation?.methods;
    if (methods) return (Reflect.get(methods, name) as Method)(...args);
    return loader.failure && withoutCode(name, args, loader.failure);
  }
}

/** Where the code is lost, the browser does what it can. */
function withoutCode(name: string, [subject, options]: unknown[], failure: Error): unknown {
  if (name === 'visit' && !Object(options).method && !/^\s*javascript:/i.test(`${subject}`))
    location.assign(`${subject}`);
  else if (name === 'push' || name === 'replace') history[`${name}State`](null, '', `${subject}`);
  else if (name === 'form') HTMLFormElement.prototype.requestSubmit.call(subject);
  else if (['visit', 'fetch', 'render', 'reload', 'hydrate', 'patch', 'edit'].includes(name))
    return Promise.reject(failure);
  return undefined;
}
