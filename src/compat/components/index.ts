import { followVisits } from '../../features/navigation/components/visits';
import type { Feature } from '../../session';
import { unmountBeforeMorphs } from './leaving';
import type { LastingComponents } from './manifest';

export const components: Feature = {
  name: 'components',
  start(kernel, _config, running: LastingComponents) {
    const service = followVisits(kernel, running);
    unmountBeforeMorphs(kernel, running.mounted);
    return { service };
  },
};
