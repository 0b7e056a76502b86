import { createPolicy } from '../morph/trust';
import type { Feature, Library } from '../session';
import { Directives } from '../shared/directives';
import { Hooks } from '../shared/hooks';
import { Singletons } from '../shared/singletons';
import type { Options, Plugin, Ready, Session, Spx } from './api';
import { KERNEL_METHODS } from './calls';
import { Connection, type Parts } from './connection';
import { loadCode, type Catalog } from './loader';
import { resolveOptions } from './options';

/** What gives options, directives, listeners and pages their meaning. An entry may bring its own. */
export interface Dialect extends Pick<Parts, 'Directives' | 'extendPage'> {
  resolveOptions: typeof resolveOptions;
  Hooks: typeof Hooks;
}

/** What lies behind one `spx`: it starts and ends sessions, and holds what outlives them. */
class Runtime implements Library {
  readonly hooks: Hooks;
  readonly singletons = new Singletons();
  policy = createPolicy();
  boot: Connection | undefined;
  readonly #catalog: Catalog;
  readonly #dialect: Dialect;
  /** Undefined until a session has run in this document. */
  #lastOptions: Options | undefined;

  constructor(catalog: Catalog, dialect: Dialect) {
    this.hooks = new dialect.Hooks();
    this.#catalog = catalog;
    this.#dialect = dialect;
  }

  start(spx: Spx, options: Options = this.#lastOptions ?? {}): Ready {
    // A second call does nothing, also where it comes from a second copy of the library.
    const other = (globalThis as { spx?: Spx }).spx;
    if (this.boot || !isSupported() || (other !== spx && isRunning(other))) {
      const connected = this.boot?.connected ?? new Promise<never>(() => {});
      return () => connected;
    }
    const config = this.#dialect.resolveOptions(options, this.#catalog.features);
    // A policy can be created only once under its name.
    if (options.trustedTypes !== this.#lastOptions?.trustedTypes) this.policy = createPolicy(config.trustedTypes);
    const { plugins = [] } = options;
    const catalog = { ...this.#catalog, features: this.#catalog.features.map((each) => asGivenBy(plugins, each)) };
    const { hooks } = this;
    const boot = new Connection({
      ...this.#dialect,
      library: this,
      config,
      hooks,
      catalog,
      plugins,
      hasRun: !!this.#lastOptions,
    });
    this.boot = boot;
    this.#lastOptions = options;
    if (config.globalThis) Object.assign(globalThis, { spx });
    return async (callback) => {
      const session = await boot.connected;
      callback?.(session);
      return session;
    };
  }

  stop(): void {
    const { boot } = this;
    if (!boot) return;
    boot.disconnect();
    this.boot = undefined;
    this.hooks.emit('disconnect', { page: boot.page });
  }

  session(): Session {
    if (!this.boot) throw new Error('spx: call spx() first');
    return this.boot.session;
  }

  load(name: string): Promise<object> {
    return loadCode(this.#catalog.features.find((feature) => feature.name === name) ?? { name });
  }
}

/** Builds `spx` from the kernel and a list of features. */
export function assemble(catalog: Catalog, dialect: Dialect = { resolveOptions, Directives, Hooks }): Spx {
  const { features } = catalog;
  const runtime = new Runtime(catalog, dialect);
  const { hooks } = runtime;
  const spx = ((options: Options = {}) => runtime.start(spx, options)) as Spx;
  const delegate = (name: string) => {
    return (...args: unknown[]): unknown => Reflect.get(runtime.session(), name)(...args);
  };
  const methods = [...KERNEL_METHODS, 'cache', ...features.flatMap((feature) => feature.methods ?? [])];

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
    store: { get: () => runtime.boot?.session.cache() ?? {}, configurable: true },
  });
}

/** `plugins: [streams({ maxMessage: 5 })]` starts that feature at once, with the plugin's code and options. */
function asGivenBy(plugins: Plugin[], listed: Feature): Feature {
  const given = plugins.find((plugin) => plugin.feature?.name === listed.name)?.feature;
  return { ...listed, ...given };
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
