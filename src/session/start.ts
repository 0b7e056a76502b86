import { missingFragment } from '../morph/fragments';
import { observeLinks } from '../observers/links';
import { onAbort } from '../shared/timing';
import type { Boot, Features } from './boot';
import { raceBrowserLoads } from './browser-loads';
import type { Feature } from './feature';
import { FeatureRunner } from './feature-runner';
import { Kernel } from './kernel';
import { createMethods, type KernelMethods } from './methods';
import { followLink, traverse } from './navigate';
import { loadForNewMarkup } from './new-markup';
import { adoptFirstPage } from './page/first-page';
import { resumeFirstPage } from './page/resume';
import { createPluginTools } from './plugin-tools';
import { enterPage } from './steps/enter';
import type { Kind } from './types';

/** A kernel that has started, as the boot holds it. */
export interface Started {
  kernel: Kernel;
  methods: KernelMethods;
  /** Starts the first features and the plugins. */
  open(): Promise<unknown>;
}

/** What the file with the kernel exports. */
export interface Navigation {
  startKernel: typeof startKernel;
}

/** Once the code of the first features has come, makes a kernel that follows links, Back and Forward. */
export async function startKernel(boot: Boot, isFirst: (feature: Feature) => unknown): Promise<Started | undefined> {
  const start = (loaded: Feature[]): void => loaded.forEach((feature) => features.start(kernel, feature));
  const scan = (): unknown => kernel.signal.aborted || kernel.moments.emit('scan');
  let resumed = Promise.resolve();
  const features: FeatureRunner = new FeatureRunner(boot, (later) => {
    start(later);
    // Nothing may act on the page's links before what its history entry held is back.
    void resumed.then(scan);
    return kernel.live.whenSourceKnown(kernel.signal);
  });

  const first = await features.load(boot.features.list.filter(isFirst));
  if (boot.signal.aborted) return undefined;
  const kernel: Kernel = features.inRank(-1, () => createKernel(boot, features));
  return {
    kernel,
    methods: createMethods(kernel),
    open() {
      start(first);
      for (const plugin of boot.plugins) startPlugin(plugin, boot);
      loadForNewMarkup(kernel);
      resumed = resume(kernel);
      void resumed.then(scan);
      return kernel.live.whenSourceKnown(kernel.signal);
    },
  };
}

function createKernel(boot: Boot, features: Features): Kernel {
  const kernel: Kernel = new Kernel(boot, features, (traversal) => traverse(kernel, traversal));
  defineNavigations(kernel);
  raceBrowserLoads(kernel);
  adoptFirstPage(kernel);
  if (features.failure) kernel.setPaused(true);
  observeLinks(kernel, (link, url, event) => followLink(kernel, link, url, event));
  // Unlike `Object.assign`, this keeps getters.
  Object.defineProperties(boot.session, Object.getOwnPropertyDescriptors(createPluginTools(kernel)));
  return kernel;
}

/** Items that `spx.visit(url, { append })` added come back, though no directive in the page asks for their feature. */
async function resume(kernel: Kernel): Promise<void> {
  const { boot, features, history } = kernel;
  const { signal } = kernel.shown;
  const isInHistory = ({ viewKey }: Feature): boolean =>
    !!viewKey && history.entries.all.some(({ view }) => Reflect.get(view, viewKey)?.length);
  const loading = features.ensureEach(isInHistory);
  if (loading) await loading;
  if (boot.first.isResumed && !signal.aborted) await resumeFirstPage(kernel);
}

function startPlugin(plugin: (session: never) => unknown, { session, log, signal }: Boot): void {
  const attempt = (work: () => unknown): unknown => {
    try {
      return work();
    } catch (error) {
      log.error('a plugin threw', error);
      return undefined;
    }
  };
  const cleanUp = attempt(() => plugin(session as never));
  if (typeof cleanUp === 'function') onAbort(signal, () => attempt(cleanUp as () => void));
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
