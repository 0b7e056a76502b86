import type { Feature, Kernel } from '../../session';
import type { Http } from '../contract';
import { request } from './http';
import { manifest, type Sender } from './manifest';

/** `spx.http`: requests for data, which keep the cache of pages right. They need no session. */
export const http: Feature<object, { http: Http }> & Sender = /* @__PURE__ */ Object.assign(
  { request, start: (kernel: Kernel) => ({ kernel }) },
  manifest,
);
