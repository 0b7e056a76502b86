import type { Feature } from '../../../session';
import type { Services } from '../../contract';
import { Refresher } from './refresher';

/** Schedules each request that the library repeats by itself. Every build has it. */
export const refresh: Feature = {
  name: 'refresh',
  start: (kernel) => ({ service: new Refresher(kernel) satisfies Services['refresh'] }),
};
