import { missingFragment } from '../morph/fragments';
import { observeLinks } from '../observers/links';
import type { Boot } from './boot';
import { raceBrowserLoads } from './browser-loads';
import { Kernel } from './kernel';
import { createMethods, type KernelMethods } from './methods';
import { followLink, traverse } from './navigate';
import { adoptFirstPage } from './page/first-page';
import { resumeFirstPage } from './page/resume';
import { createPluginTools } from './plugin-tools';
import { enterPage } from './steps/enter';
import type { Kind } from './types';

/** A kernel that has started, as the boot holds it. */
export interface Started {
  kernel: Kernel;
  methods: KernelMethods;
  /** To be called once the first features and the plugins have started, and again after each later feature. */
  open(): Promise<unknown>;
}

/** What the file with the kernel exports. */
export interface Navigation {
  startKernel(boot: Boot): Started;
}

/** Makes a kernel that follows links, Back and Forward. It comes before any feature. */
export function startKernel(boot: Boot): Started {
  const kernel: Kernel = new Kernel(boot, (traversal) => traverse(kernel, traversal));
  let resumed: Promise<unknown> | undefined;
  defineNavigations(kernel);
  raceBrowserLoads(kernel);
  adoptFirstPage(kernel);
  observeLinks(kernel, (link, url, event) => followLink(kernel, link, url, event));
  // Unlike `Object.assign`, this keeps getters.
  Object.defineProperties(boot.session, Object.getOwnPropertyDescriptors(createPluginTools(kernel)));
  return {
    kernel,
    methods: createMethods(kernel),
    open() {
      // Nothing may act on the page's links before what its history entry held is back.
      resumed ??= boot.first.isResumed ? resumeFirstPage(kernel) : Promise.resolve();
      void resumed.then(() => kernel.signal.aborted || kernel.moments.emit('scan'));
      return kernel.live.whenSourceKnown(kernel.signal);
    },
  };
}

/** The kinds of visit that lead to another page. Features add those that stay on it. */
function defineNavigations(kernel: Kernel): void {
  const visit: Kind = {
    name: 'visit',
    inPlace: false,
    givesWayTo: 'navigation',
    reads: 'fresh',
    cachesReply: true,
    addsEntry: true,
    followsHead: true,
    onFailure: 'hand-over',
    findMissing: missingFragment,
    commit: (current, plan) => enterPage(kernel, current, plan),
  };
  kernel.kinds.define(visit);
  kernel.kinds.define({ ...visit, name: 'submit' });
  kernel.kinds.define({ ...visit, name: 'popstate', reads: 'any', addsEntry: false });
}
