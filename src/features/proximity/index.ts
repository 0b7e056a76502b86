import { ProximityObserver } from '../../observers/proximity';
import { defineFeature } from '../../session';
import { serviceOf, type Services } from '../contract';
import { manifest } from './manifest';

/** Has `prefetch` fetch the marked links that the pointer comes near. */
export const proximity = /* @__PURE__ */ defineFeature(manifest, (kernel, { proximity: config }) => {
  if (!config) return;
  const onNear = (link: Element): void => serviceOf(kernel, 'prefetch')?.fetchAhead(link, 'hover');
  return { service: new ProximityObserver(kernel, config, onNear) satisfies Services['proximity'] };
});
