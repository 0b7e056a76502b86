import type { EarlyComponents } from '../../../components/early';
import type { Components } from '../../../components/reconcile';
import type { Kernel, Visit } from '../../../session';
import type { Morphed } from '../../../shared/morphed';
import { serviceOf, type Services } from '../../contract';
import { startFollowingRecords } from './first-records';

/** How many pages keep their components without being cached. */
const RECENT_PAGES = 10;

/** Holds the components still while the page changes, and tells them of each morph once its scripts have run. */
export function followVisits(kernel: Kernel, components: EarlyComponents): Services['components'] {
  /** The visit whose morph has begun and not ended. */
  let morphing: Visit | undefined;
  /** The last morph, until the components have been told of it. */
  let untold: Morphed | undefined;

  const tell = (): void => {
    const morphed = untold;
    untold = undefined;
    if (morphed) components.flush(morphed);
  };

  startFollowingRecords(kernel, components);
  kernel.tap('beforeMorph', (visit) => {
    // The morph before this one may still be waiting for a script.
    tell();
    components.hold();
    morphing = visit;
  });
  kernel.tap('leave', ({ options }) => {
    const merged = mergeSelectors(kernel, components);
    if (merged.length && options.cache !== 'update') serviceOf(kernel, 'capture')?.save(merged);
  });
  kernel.tap('afterMorph', ({ inPlace }, { incoming }, { roots, isSwap }) => {
    morphing = undefined;
    untold = { roots, fresh: !incoming?.reply.shown, kind: inPlace && !isSwap ? 'refresh' : 'swap' };
  });
  kernel.tap('afterScripts', tell);
  kernel.tap('activated', () => prune(kernel, components));
  kernel.tap('end', (visit) => {
    // The morph threw.
    if (morphing === visit) components.flush();
  });
  kernel.tap('reset', () => {
    components.hold();
    components.reset();
    components.flush();
  });
  return {
    beforePatch(): void {
      tell();
      components.hold();
    },
    afterPatch: (roots) => components.flush({ roots, fresh: true, kind: 'refresh' }),
  };
}

/** Selectors for the elements of mounted components that have `merge: true`. */
export function mergeSelectors({ directives }: Pick<Kernel, 'directives'>, { slots }: Components): string[] {
  const attribute = directives.name('component');
  const merging = slots.filter(({ instance }) => instance?.define.merge);
  const selectors = merging.map(({ view }) => `[${attribute}="${CSS.escape(view.getAttribute(attribute) ?? '')}"]`);
  return [...new Set(selectors)];
}

/** Drops the instances of pages that are neither cached nor recent. */
function prune({ shown, cache }: Kernel, components: Components): void {
  const recent = shown.keys.slice(-RECENT_PAGES);
  components.prune((key) => recent.includes(key) || cache.peek(key) !== undefined);
}
