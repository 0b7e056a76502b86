import { Component } from '../../../components/component';
import type { Components } from '../../../components/reconcile';
import { Registry, type Registrable } from '../../../components/registry';
import { declaration } from './manifest';
import type { Feature, Library } from '../../../session';

/** What the file that mounts components gives, once it has come. */
export interface Mounted {
  running: Components;
}

const createRegistry = (): Registry => new Registry();
const runningIn = ({ boot }: Library): Components | undefined =>
  (boot?.features.get('components') as Mounted | undefined)?.running;

/** Most sites with the drop-in have no components. So they can be declared at once, and mount once their sign is seen. */
export const components: Feature<{ components: Exclude<Registrable, string> }, object, Registry> = {
  ...declaration,
  api: (library) => ({
    Component,
    register: (...items: Registrable[]) => library.singletons.get(createRegistry).register(...items),
    component: (name: string, callback?: (instance: object) => void) => runningIn(library)?.first(name, callback),
    live: (names?: string[]) => runningIn(library)?.live(names) ?? [],
  }),
  begin({ library }, config) {
    const registry = library.singletons.get(createRegistry);
    registry.register(config.components);
    return registry;
  },
  load: () => import('./components-later'),
};
