import { checkName } from '../shared/options';
import type { Session } from './api';
import { Calls, KERNEL_METHODS } from './calls';
import type { BootWithLoader } from './loader';

const PLUGIN_STEPS = ['navigate', 'load', 'request', 'commit'];

/** The session as plugins and `spx.session()` get it. The kernel adds the members that only a plugin can use. */
export function createSession(boot: BootWithLoader): Session {
  const { config, signal, directives, log, hooks, features: loader } = boot;
  const calls = new Calls(boot);
  const session: Partial<Session> = {
    config: config as Session['config'],
    signal,
    directives,
    log,
    components: [],
    get page() {
      return boot.page;
    },
    get usage() {
      const cache = loader.kernel?.cache;
      return { pages: cache?.copies.length ?? 0, size: cache?.size ?? 0 };
    },
    cache: ((url?: string) =>
      loader.navigation?.methods.cache(url as string) ?? (url ? undefined : {})) as Session['cache'],
    on: (name, listener) => hooks.on(name, listener, signal),
    use(step, middleware) {
      checkName(step, PLUGIN_STEPS);
      return boot.steps.of(step).add(middleware as never);
    },
    morphWith(engine) {
      boot.engines.unshift(engine);
    },
  };
  for (const name of KERNEL_METHODS) Reflect.set(session, name, calls.method(name));
  for (const feature of loader.list) {
    const { methods = [], sessionMethods = [] } = feature;
    for (const name of [...methods, ...sessionMethods]) Reflect.set(session, name, calls.method(name, feature));
  }
  return session as Session;
}
