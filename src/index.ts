import { nanoid } from 'nanoid';
import type { Options, Ready, Session, Spx } from './api';
import { Component } from './components/component';
import { Registry } from './components/registry';
import { connect, type Connection, type Lasting } from './connect';
import { Parser } from './morph/parse';
import { buildElements } from './morph/template';
import { http, type HttpOptions } from './session/network/http';
import { resolveOptions } from './session/options';
import { Chain } from './shared/chain';
import { Hooks } from './shared/hooks';

export type { Http, Options, Plugin, Ready, Session, Spx, SpxEventMap } from './api';
export type { ComponentClass, ComponentEvent, Definition, HookContext } from './components/component';
export type { ComponentInfo } from './components/reconcile';
export type { Registrable } from './components/registry';
export type { HttpError, HttpOptions } from './session/network/http';
export type { CachedPage, Source } from './session/methods';
export type { Loaded, PageRequest, Reply, Steps, Visit, VisitOptions } from './session/types';
export type { Middleware } from './shared/chain';
export type { Config } from './shared/config';
export type { BeforeSwap, EventDetails, EventName, Events, Listener } from './shared/hooks';
export type { Outcome, Page, PageType } from './shared/page';

/** The methods of `spx` that are those of its session. */
const DELEGATED =
  'visit reload hydrate form prefetch fetch render push replace capture cache clear observe pause resume';

function createSpx(): Spx {
  const lasting: Lasting = { hooks: new Hooks(), registry: new Registry(), parser: new Parser(), hasRun: false };
  const middleware = new Chain<Request, Response>();
  let connection: Connection | undefined;
  let lastOptions: Options = {};

  const isSupported = (): boolean =>
    typeof document === 'object' && 'any' in AbortSignal && 'adoptedStyleSheets' in document;
  const session = (): Session => {
    if (!connection) throw new Error('spx: call spx() first');
    return connection.api;
  };

  const start = (options = lastOptions): Ready => {
    // A second call does nothing, also where it comes from a second copy of the library.
    const other = (globalThis as { spx?: Spx }).spx;
    if (connection || !isSupported() || (other !== spx && isRunning(other))) {
      const started = connection?.started ?? new Promise<never>(() => {});
      return () => started;
    }
    const config = resolveOptions(options);
    // A policy can be created only once under its name.
    if (options.trustedTypes !== lastOptions.trustedTypes) lasting.parser = new Parser(config.trustedTypes);
    if (options.components) lasting.registry.register(options.components);
    if (config.globalThis) Object.assign(globalThis, { spx });
    const { started } = (connection = connect(config, (lastOptions = options), lasting));
    lasting.hasRun = true;
    return async (callback) => {
      const running = await started;
      callback?.(running);
      return running;
    };
  };

  const delegate =
    (name: string) =>
    (...args: unknown[]) =>
      (session()[name as 'visit'] as (...args: unknown[]) => unknown)(...args);
  const parse = (html: string): Document => lasting.parser.document(html);
  const spx = Object.assign(
    (options: Options = {}) => start(options),
    Object.fromEntries(DELEGATED.split(' ').map((name) => [name, delegate(name)])),
    {
      route: delegate('visit'),
      connect: start,
      disconnect(): void {
        connection?.disconnect();
        connection = undefined;
      },
      session,
      on: lasting.hooks.on.bind(lasting.hooks),
      off: lasting.hooks.off.bind(lasting.hooks),
      http: Object.assign(
        (path: string, options: HttpOptions = {}) =>
          http(path, options, { session: connection?.session, middleware, parse }),
        {
          use: middleware.use.bind(middleware),
        },
      ),
      Component,
      register: lasting.registry.register.bind(lasting.registry),
      component: (name: string, callback?: (instance: object) => void) => connection?.components.first(name, callback),
      live: (names?: string[]) => connection?.components.live(names) ?? [],
      dom: (strings: TemplateStringsArray, ...values: unknown[]) => buildElements(lasting.parser, strings, values),
      uuid: (size?: number) => nanoid(size),
    },
  ) as unknown as Spx;
  return Object.defineProperties(spx, {
    supported: { get: isSupported },
    store: { get: () => connection?.api.cache() ?? {} },
  });
}

function isRunning(other?: Spx): boolean {
  try {
    return !!other?.session();
  } catch {
    return false;
  }
}

export default createSpx();
