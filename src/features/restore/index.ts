import type { Feature } from '../../session/feature';
import { fieldMemory } from './fields';
import { focusMemory } from './focus';
import { Refills } from './refills';
import { Scripted } from './scripted';
import { scrollerMemory } from './scrollers';
import { Searches } from './searches';

/** Has Back find what was typed, the keyboard's focus, and where the panes marked `spx-scroll-keep` were scrolled to. */
export const restore: Feature = {
  name: 'restore',
  start(kernel) {
    kernel.remember('fields', fieldMemory(new Scripted(kernel), new Searches(kernel), new Refills(kernel)));
    kernel.remember('focus', focusMemory());
    kernel.remember('scrollers', scrollerMemory(kernel.directives));
  },
};
