import { defineFeature } from '../../session';
import { onAbort } from '../../shared/timing';
import { sessionOf } from '../contract';
import { closeEmptiedDialogs } from './focus';
import { defineFrameVisits } from './kind';
import { manifest } from './manifest';
import { Places } from './places';
import { restoreOnReturn } from './return';
import { routeToFrames } from './routing';
import { Sources } from './sources';
import { keepThroughUpdates } from './surroundings';
import { FrameVisits } from './visits';

/** Has each element with `spx-frame` navigate by itself, and load its `spx-src`. */
export const frames = /* @__PURE__ */ defineFeature(manifest, (kernel) => {
  const session = sessionOf(kernel);
  defineFrameVisits(kernel);
  const places = new Places(session);
  const visits = new FrameVisits(session, places);
  const sources = new Sources(session, places);
  routeToFrames(session, places);
  keepThroughUpdates(session, places);
  restoreOnReturn(session, places, () => sources.scan());
  session.use('load', (visit, next) => visits.load(visit, next));
  session.on('patch', (_page, elements) => closeEmptiedDialogs(session, elements));
  onAbort(kernel.signal, () => sources.stop());
});
