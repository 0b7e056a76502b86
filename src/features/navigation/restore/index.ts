import { defineFeature } from '../../../session';
import { fieldMemory } from './fields';
import { focusMemory } from './focus';
import { keepLateInput } from './late-input';
import { manifest } from './manifest';
import { Refills } from './refills';
import { Scripted } from './scripted';
import { scrollerMemory } from './scrollers';
import { Searches } from './searches';

/** Has Back find what was typed, the keyboard's focus, and where the panes marked `spx-scroll-keep` were scrolled to. */
export const restore = /* @__PURE__ */ defineFeature(manifest, (kernel, _config, passwords) => {
  const scripted = new Scripted(kernel, passwords);
  keepLateInput(kernel, (element) => scripted.hasChanged(element));
  kernel.remember('fields', fieldMemory(scripted, new Searches(kernel), new Refills(kernel)));
  kernel.remember('focus', focusMemory());
  kernel.remember('scrollers', scrollerMemory(kernel.directives));
});
