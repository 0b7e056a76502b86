import { fragmentsFor, type Feature, type Intent, type Kernel } from '../../../session';
import { isSafe } from '../../../shared/forms';
import type { Page } from '../../../shared/page';

/** How many updates in a row may be replaced before one is waited for. */
const MAX_REPLACED = 2;

type Start = () => Promise<Page>;

/** An update that is under way. */
interface Run {
  href: string;
  /** How many updates it follows without a pause. */
  predecessors: number;
  ended: Promise<Page>;
  /** Starts the newest of the updates that wait for it. */
  startNext?: Start;
  nextEnded?: Promise<Page>;
}

/** Updates that come faster than the server answers become one, which follows the one that is under way. */
export const coalesce: Feature = {
  name: 'coalesce',
  start(kernel) {
    const runs = new Map<string, Run>();

    const begin = (target: string, { url }: Intent, start: Start, predecessors: number): Promise<Page> => {
      const ended = start().finally(() => {
        if (runs.get(target) === run) runs.delete(target);
      });
      const run: Run = { href: url.href, predecessors, ended };
      runs.set(target, run);
      return ended;
    };

    const mergeUpdates = (intent: Intent, start: Start): Promise<Page> => {
      if (!isUpdate(kernel, intent)) return start();
      const target = `${fragmentsFor(kernel, intent.options)}`;
      const run = runs.get(target);
      if (!run) return begin(target, intent, start, 0);
      if (!mustWait(intent, run)) return begin(target, intent, start, run.predecessors + 1);
      const { signal } = kernel.shown;
      run.startNext = () => begin(target, intent, start, MAX_REPLACED);
      run.nextEnded ??= run.ended.then((page) => {
        const isOutdated = signal.aborted || runs.has(target) || page.outcome === 'aborted';
        return (!isOutdated && run.startNext?.()) || page;
      });
      return run.nextEnded;
    };
    kernel.use('navigate', mergeUpdates);
  },
};

function isUpdate(kernel: Kernel, { options, type, event }: Intent): boolean {
  const { name } = kernel.kinds.of(options, type);
  const isInPlace = name === 'hydrate' || name === 'reload' || (name === 'frame' && !event);
  return isInPlace && isSafe(options.method ?? 'GET');
}

/** A click, a submit or another address makes the older reply useless, yet some reply must get through. */
function mustWait({ url, event }: Intent, run: Run): boolean {
  // A submit must note what its fields hold now.
  if (event?.type === 'submit') return false;
  return run.predecessors >= MAX_REPLACED || (url.href === run.href && event?.type !== 'click');
}
