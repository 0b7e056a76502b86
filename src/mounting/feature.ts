import { Component } from '../components/component';
import type { Host } from '../components/host';
import type { Components, ComponentInfo } from '../components/reconcile';
import { Registry, type Registrable } from '../components/registry';
import type { Feature } from '../session/feature';
import type { Kernel } from '../session/kernel';

interface ComponentsApi {
  Component: typeof Component;
  register: Registry['register'];
  component(name: string, callback?: (instance: object) => void): object | undefined;
  live(names?: string[]): object[];
  readonly components: ComponentInfo[];
}

/** The classes outlive a session. Its instances are all unmounted once it has ended. */
function createState(): { registry: Registry; latest?: Components } {
  return { registry: new Registry() };
}

/** Runs the components of one session. */
type Run = (kernel: Kernel, host: Host, registry: Registry) => Components;

export type ComponentsFeature = Feature<{ components: Exclude<Registrable, string> }, ComponentsApi>;

/** The feature that runs components, for each entry that has one. */
export function componentsRunBy(run: Run): ComponentsFeature {
  return {
    name: 'components',
    defaults: { components: {} },
    rules: { components: 'object|array|function' },
    api({ singletons }) {
      const state = singletons.get(createState);
      return {
        Component,
        register: (...items) => state.registry.register(...items),
        component: (name, callback) => state.latest?.first(name, callback),
        live: (names) => state.latest?.live(names) ?? [],
      };
    },
    start(kernel, config, { singletons }) {
      const { directives, log, signal, shown } = kernel;
      const state = singletons.get(createState);
      state.registry.register(config.components);
      const host = {
        directives,
        log,
        signal,
        get page() {
          return shown.page;
        },
      };
      const running = run(kernel, host, state.registry);
      state.latest = running;
      return {
        get components() {
          return running.list();
        },
      };
    },
  };
}
