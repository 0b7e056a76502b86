import type { Feature } from '../../session/feature';
import { fieldMemory } from './fields';
import { scrollerMemory } from './scrollers';

/** Has Back find what was typed, and where the panes marked `spx-scroll-keep` were scrolled to. */
export const restore: Feature = {
  name: 'restore',
  start(kernel) {
    kernel.remember('fields', fieldMemory(kernel.signal));
    kernel.remember('scrollers', scrollerMemory(kernel.directives));
  },
};
