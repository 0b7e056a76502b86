import { defineFeature } from '../../../session';
import { manifest } from './manifest';
import { followVisits } from './visits';

/** Classes bound with `spx-component`, which outlive each morph. */
export const components = /* @__PURE__ */ defineFeature(manifest, (kernel, _config, running) => ({
  service: followVisits(kernel, running),
}));
