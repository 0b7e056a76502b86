import { defineFeature } from '../../../session';
import type { Refresh, Services } from '../../contract';
import { manifest } from './manifest';
import { Refresher } from './refresher';

/** Schedules each request that the library repeats by itself. Every build has it. */
export const refresh = /* @__PURE__ */ defineFeature(manifest, (kernel) => {
  const refresher = new Refresher(kernel);
  return {
    refresh: (request: Refresh) => refresher.refresh(request),
    onReset: (listener: () => void) => kernel.tap('reset', listener),
    service: refresher satisfies Services['refresh'],
  };
});
