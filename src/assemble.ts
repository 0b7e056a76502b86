import type { Options, Ready, Session, Spx } from './api';
import { connect, type Connection } from './connect';
import { Parser } from './morph/parse';
import type { Feature, Library } from './session/feature';
import type { Kernel } from './session/kernel';
import { KERNEL_METHODS } from './session/methods';
import { resolveOptions } from './session/options';
import { Directives } from './shared/directives';
import { Hooks } from './shared/hooks';
import { Singletons } from './shared/singletons';

/** What gives options, directives and listeners their meaning. An entry may bring its own. */
export interface Dialect {
  resolveOptions: typeof resolveOptions;
  Directives: typeof Directives;
  Hooks: typeof Hooks;
}

/** What lies behind one `spx`: it starts and ends sessions, and holds what outlives them. */
class Runtime implements Library {
  readonly hooks: Hooks;
  readonly singletons = new Singletons();
  parser = new Parser();
  connection: Connection | undefined;
  readonly #features: Feature[];
  readonly #dialect: Dialect;
  /** Undefined until a session has run in this document. */
  #lastOptions: Options | undefined;

  constructor(features: Feature[], dialect: Dialect) {
    this.hooks = new dialect.Hooks();
    this.#features = features;
    this.#dialect = dialect;
  }

  get kernel(): Kernel | undefined {
    return this.connection?.kernel;
  }

  start(spx: Spx, options: Options = this.#lastOptions ?? {}): Ready {
    // A second call does nothing, also where it comes from a second copy of the library.
    const other = (globalThis as { spx?: Spx }).spx;
    if (this.connection || !isSupported() || (other !== spx && isRunning(other))) {
      const started = this.connection?.started ?? new Promise<never>(() => {});
      return () => started;
    }
    const features = this.#features;
    const { resolveOptions, Directives } = this.#dialect;
    const config = resolveOptions(options, features);
    // A policy can be created only once under its name.
    if (options.trustedTypes !== this.#lastOptions?.trustedTypes) this.parser = new Parser(config.trustedTypes);
    const { plugins = [] } = options;
    const hasRun = this.#lastOptions !== undefined;
    const connection = connect({ config, plugins, features, library: this, hooks: this.hooks, Directives, hasRun });
    this.connection = connection;
    this.#lastOptions = options;
    if (config.globalThis) Object.assign(globalThis, { spx });
    return async (callback) => {
      const session = await connection.started;
      callback?.(session);
      return session;
    };
  }

  stop(): void {
    const { connection } = this;
    if (!connection) return;
    connection.disconnect();
    this.connection = undefined;
    this.hooks.emit('disconnect', { page: connection.session.page });
  }

  session(): Session {
    if (!this.connection) throw new Error('spx: call spx() first');
    return this.connection.session;
  }
}

/** Builds `spx` from the kernel and these features, whatever their order. */
export function assemble(given: Feature[], dialect: Dialect = { resolveOptions, Directives, Hooks }): Spx {
  const features = [...given].sort((a, b) => (a.name < b.name ? -1 : 1));
  const runtime = new Runtime(features, dialect);
  const { hooks } = runtime;
  const spx = ((options: Options = {}) => runtime.start(spx, options)) as Spx;
  const delegate = (name: string) => {
    return (...args: unknown[]): unknown => Reflect.get(runtime.session(), name)(...args);
  };
  const methods = [...KERNEL_METHODS, ...features.flatMap((feature) => feature.methods ?? [])];

  Object.assign(spx, Object.fromEntries(methods.map((name) => [name, delegate(name)])), {
    route: delegate('visit'),
    connect: (options?: Options) => runtime.start(spx, options),
    disconnect: () => runtime.stop(),
    session: () => runtime.session(),
    on: hooks.on.bind(hooks),
    off: hooks.off.bind(hooks),
  });
  for (const feature of features) Object.assign(spx, feature.api?.(runtime));
  return Object.defineProperties(spx, {
    supported: { get: isSupported },
    store: { get: () => runtime.connection?.session.cache() ?? {}, configurable: true },
  });
}

function isSupported(): boolean {
  return typeof document === 'object' && 'any' in AbortSignal && 'adoptedStyleSheets' in document;
}

function isRunning(other?: Spx): boolean {
  try {
    return !!other?.session();
  } catch {
    return false;
  }
}
