import { Component } from '../../../components/component';
import { EarlyComponents } from '../../../components/early';
import type { Host } from '../../../components/host';
import { Registry, type Registrable } from '../../../components/registry';
import type { Manifest } from '../../../session';
import { whenReady } from '../../../shared/timing';

export interface ComponentsApi {
  Component: typeof Component;
  register: Registry['register'];
  component(name: string, callback?: (instance: object) => void): object | undefined;
  live(names?: string[]): object[];
}

/** The classes outlive a session. Its instances are all unmounted once it has ended. */
function createState(): { registry: Registry; latest?: EarlyComponents } {
  return { registry: new Registry() };
}

type ComponentsManifest = Manifest<{ components: Exclude<Registrable, string> }, ComponentsApi, EarlyComponents>;

/** The option and the sign alone, for a boot that leaves the mounting to a later file. */
export const declaration: Manifest<{ components: Exclude<Registrable, string> }> = {
  name: 'components',
  defaults: { components: {} },
  rules: { components: 'object|array|function' },
  signs: '[spx-component]',
};

/** Components mount as soon as the DOM is ready, so only their way through visits comes later. */
export function componentsMadeBy(create: (host: Host, registry: Registry) => EarlyComponents): ComponentsManifest {
  return {
    ...(declaration as ComponentsManifest),
    api({ singletons }) {
      const state = singletons.get(createState);
      return {
        Component,
        register: (...items) => state.registry.register(...items),
        component: (name, callback) => state.latest?.first(name, callback),
        live: (names) => state.latest?.live(names) ?? [],
      };
    },
    begin(boot, config) {
      const state = boot.library.singletons.get(createState);
      state.registry.register(config.components);
      const running = create(boot, state.registry);
      state.latest = running;
      Object.defineProperty(boot.session, 'components', { get: () => running.list() });
      whenReady(boot.signal, () => running.flush());
      return running;
    },
  };
}

export const manifest = /* @__PURE__ */ componentsMadeBy((host, registry) => new EarlyComponents(host, registry));
