import { defineFeature } from '../../../session';
import { manifest } from './manifest';
import { components as code } from './index';

/** Classes bound with `spx-component`, which outlive each morph. This has the mounting too, for `createSpx`. */
export const components = /* @__PURE__ */ defineFeature(manifest, (...parts) => code.start(...parts));
