// The entry `spx-runtime/components`: components with no navigation. The rest of the library imports the files beside it.
import { checkSchema } from '../shared/directives';
import { checkOptions, optionError, type Rules } from '../shared/options';
import { Component } from '../components/component';
import type { Components } from '../components/reconcile';
import { Registry, type Registrable } from '../components/registry';
import { startAlone, type Running, type Session, type Settings } from '../components/standalone';

export { Component };
export type { Page } from '../shared/page';
export type { ComponentClass, ComponentEvent, Definition, HookContext } from '../components/component';
export type { ComponentInfo } from '../components/reconcile';
export type { Registrable, Session };

export interface Options extends Settings {
  /** As `spx.register`. */
  components?: Exclude<Registrable, string>;
}

/** Takes a callback for when the DOM is ready and components are mounted. */
export type Ready = (callback?: (session: Session) => unknown) => Promise<Session>;

export interface Spx {
  (options?: Options): Ready;
  /** The same call. Without options it starts again with the last ones. */
  connect(options?: Options): Ready;
  /** Unmounts every component, and leaves no listener, observer or timer. */
  disconnect(): void;
  Component: typeof Component;
  register(...components: Registrable[]): void;
  component: Components['first'];
  live: Components['live'];
}

const NAMES = ['components', 'schema', 'logLevel'];
const RULES: Rules = { components: 'object|array|function', schema: 'string|null', logLevel: 'number' };

/** The development build also checks the values, and names the option that was meant. */
function check(options: Options): void {
  if (DEVELOPMENT) {
    checkOptions(options, RULES);
    checkSchema(options.schema);
  }
  const unknown = Object.keys(options).find((name) => !NAMES.includes(name));
  if (unknown) throw optionError(unknown, `one of ${NAMES}`);
}

function createSpx(): Spx {
  const registry = new Registry();
  let running: Running | undefined;
  let lastOptions: Options = {};

  const connect = (options = lastOptions): Ready => {
    // A server that renders with the same modules has no page to mount on.
    if (typeof document === 'undefined') return () => new Promise(() => {});
    if (!running) {
      check(options);
      if (options.components) registry.register(options.components);
      lastOptions = options;
      running = startAlone(registry, options);
    }
    const { started } = running;
    return async (callback) => {
      const session = await started;
      callback?.(session);
      return session;
    };
  };
  const disconnect = (): void => {
    running?.stop();
    running = undefined;
  };
  const component: Spx['component'] = (name, callback) => running?.components.first(name, callback);
  const live: Spx['live'] = (names) => running?.components.live(names) ?? [];
  const register = registry.register.bind(registry);
  const spx = (options: Options = {}): Ready => connect(options);
  return Object.assign(spx, { connect, disconnect, Component, register, component, live });
}

export default createSpx();
