import type { Plugin } from '../index';
import { closeEmptiedDialogs } from './focus';
import { Places } from './places';
import { restoreOnReturn } from './return';
import { routeToFrames } from './routing';
import { Sources } from './sources';
import { keepThroughUpdates } from './surroundings';
import { FrameVisits } from './visits';

/** Has each element with `spx-frame` navigate by itself, and load its `spx-src`. */
export function frames(): Plugin {
  return (session) => {
    if (!session.breakOut) throw new TypeError("frames: give createSpx the feature 'framing'");
    const places = new Places(session);
    const visits = new FrameVisits(session, places);
    const sources = new Sources(session, places);
    routeToFrames(session, places);
    keepThroughUpdates(session, places);
    restoreOnReturn(session, places, () => sources.scan());
    session.use('load', (visit, next) => visits.load(visit, next));
    session.on('patch', (_page, elements) => closeEmptiedDialogs(session, elements));
    return () => sources.stop();
  };
}

export default frames;
