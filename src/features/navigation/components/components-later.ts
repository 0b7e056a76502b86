import { EarlyComponents } from '../../../components/early';
import type { Registry } from '../../../components/registry';
import { followVisits } from './visits';
import type { Feature } from '../../../session';

/** Mounts the components that have been registered with the drop-in. */
export const components: Feature<object, object, Registry> = {
  name: 'components',
  start(kernel, _config, registry) {
    const running = new EarlyComponents(kernel.boot, registry);
    Object.defineProperty(kernel.boot.session, 'components', { get: () => running.list() });
    running.flush();
    return { running, service: followVisits(kernel, running) };
  },
};
