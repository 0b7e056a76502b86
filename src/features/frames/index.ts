import { defineFeature } from '../../session';
import type { Services } from '../contract';
import { defineFrameVisits } from './kind';
import { manifest } from './manifest';
import { frameAround } from './markup';
import { ModalAddresses } from './modal-addresses';
import { Modals } from './modals';
import { Places } from './places';
import { restoreOnReturn } from './return';
import { routeToFrames } from './routing';
import { Sources } from './sources';
import { keepThroughUpdates } from './surroundings';
import { FrameVisits } from './visits';

/** Has each element with `spx-frame` navigate by itself, and load its `spx-src`. A `<dialog>` is a modal too. */
export const frames = /* @__PURE__ */ defineFeature(manifest, (kernel) => {
  defineFrameVisits(kernel);
  const places = new Places(kernel);
  const addresses = new ModalAddresses(kernel, places);
  const visits = new FrameVisits(kernel, places, addresses);
  const sources = new Sources(kernel, places);
  routeToFrames(kernel, places);
  keepThroughUpdates(kernel, places);
  restoreOnReturn(kernel, places, () => sources.scan());
  const modals = new Modals(kernel, places, addresses);
  kernel.use('load', (visit, next) => visits.load(visit, next));

  const service: Services['frames'] = {
    addressBeneath: () => addresses.ofPageBeneath(),
    isInFrame: (element) => !!frameAround(kernel, element),
    async dismiss(element) {
      const frame = frameAround(kernel, element);
      if (frame) places.sendBack(frame);
      await modals.closeAround(element);
    },
  };
  return { service };
});
