import type { EarlyComponents } from '../../../components/early';
import { noteBuilt } from '../../../components/rebuild';
import type { Components } from '../../../components/reconcile';
import type { Committed, Kernel, Plan, Visit } from '../../../session';
import type { Morphed } from '../../../shared/morphed';
import { serviceOf, type Services } from '../../contract';
import { startFollowingRecords } from './first-records';
import { doubtState, noteFields, noteSent } from './writes';

/** How many pages keep their components without being cached. */
const RECENT_PAGES = 10;

/** Holds the components still while the page changes, and tells them of each morph once its scripts have run. */
export function followVisits(kernel: Kernel, components: EarlyComponents): Services['components'] {
  /** The visit whose morph has begun and not ended. */
  let morphing: Visit | undefined;
  /** The last morph, until the components have been told of it. */
  let untold: Morphed | undefined;

  const flush = (morphed: Morphed): void => {
    noteFields(components, morphed.roots);
    components.flush(morphed);
  };
  const hold = (visit?: Visit): void => {
    // The morph before this one may still be waiting for a script.
    tell();
    components.hold();
    noteSent(components, visit);
  };
  const tell = (): void => {
    const morphed = untold;
    untold = undefined;
    if (morphed) flush(morphed);
  };

  startFollowingRecords(kernel, components);
  followPages(kernel, components);
  kernel.tap('beforeMorph', (visit) => {
    hold(visit);
    const maySwap = !visit.inPlace || visit.type === 'frame';
    if (maySwap && components.rebuilds) noteBuilt(components, kernel.directives.selector('bind'));
    morphing = visit;
  });
  kernel.tap('afterMorph', (visit, plan, committed) => {
    morphing = undefined;
    untold = describeMorph(visit, plan, committed);
  });
  kernel.tap('afterScripts', tell);
  kernel.tap('end', (visit) => {
    // The morph threw.
    if (morphing === visit) components.flush();
  });
  return {
    isBoundIn: (root) => components.slots.some(({ binds }) => binds.some(({ element }) => root.contains(element))),
    beforePatch: hold,
    afterPatch: (roots, edited) => flush({ roots, edited, fresh: true, kind: 'refresh' }),
  };
}

/** What is saved, doubted and dropped as the visitor moves on. */
function followPages(kernel: Kernel, components: EarlyComponents): void {
  kernel.tap('leave', ({ options }) => {
    const merged = mergeSelectors(kernel, components);
    if (merged.length && options.cache !== 'update') serviceOf(kernel, 'capture')?.save(merged);
  });
  kernel.tap('activated', () => prune(kernel, components));
  kernel.tap('write', (answered) => answered.then(() => doubtState(components)));
  kernel.tap('reset', () => {
    components.hold();
    components.reset();
    components.flush();
  });
}

function describeMorph({ inPlace, isUnsafe }: Visit, { incoming }: Plan, { roots, isSwap }: Committed): Morphed {
  const reply = incoming?.reply;
  // A form that comes back with its errors has gone nowhere.
  const hasAddress = inPlace && isSwap && (!isUnsafe || reply?.redirected);
  const address = hasAddress ? reply?.url.href : undefined;
  return { roots, address, fresh: !reply?.shown, kind: inPlace && !isSwap ? 'refresh' : 'swap' };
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
