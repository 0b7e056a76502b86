import type { Feature } from '../../session/feature';
import type { Refreshing } from '../contract';
import { refresherOf } from './refresher';

/** Schedules each request that the library repeats by itself. The features that call it bring it along. */
export const refresh: Feature<object, Refreshing> = {
  name: 'refresh',
  start(kernel) {
    const refresher = refresherOf(kernel);
    return {
      refresh: (request) => refresher.refresh(request),
      onReset: (listener) => kernel.tap('reset', listener),
    };
  },
};
