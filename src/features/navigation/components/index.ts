import type { EarlyComponents } from '../../../components/early';
import type { Kernel } from '../../../session';
import { followVisits } from './visits';

/** The feature without its manifest, which would bring all of the boot's components into the second stage again. */
export const components = {
  name: 'components',
  start: (kernel: Kernel, _config: object, running: EarlyComponents): object => ({
    service: followVisits(kernel, running),
  }),
};
