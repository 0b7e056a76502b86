import type { Feature } from '../../session/feature';
import { Changes } from './changes';
import { keepDrafts } from './drafts';
import { Refresher } from './refresher';

/** Carries writes and resets to the pages that the cache does not hold: in history, in the browser and in other tabs. */
export const outdated: Feature = {
  name: 'outdated',
  start(kernel) {
    keepDrafts(kernel);
    new Changes(kernel, new Refresher(kernel)).follow();
  },
};
