import { atMost } from '../../shared/timing';
import type { Exit } from './table';
import type { Guard, Move, Place } from './types';

/**
 * Asks the guards of the page that is shown. One that takes too long keeps the visitor here, as they
 * may be reading its question, but it is not asked again until it has answered.
 */
export async function mayLeave(
  exits: Iterable<Exit>,
  from: Omit<Place, 'params'>,
  to: Move,
  timeout: number,
): Promise<boolean> {
  for (const exit of [...exits]) {
    const params = exit.match(from.path);
    if (!params || exit.isStuck) continue;
    const answer = ask(exit.guard, { ...from, params }, to).finally(() => {
      exit.isStuck = false;
    });
    const isAllowed = await atMost(timeout, to.signal, answer);
    exit.isStuck = isAllowed === undefined && !to.signal.aborted;
    if (!isAllowed) return false;
  }
  return true;
}

async function ask(guard: Guard, from: Place, to: Move): Promise<boolean> {
  const answer = await guard(from, to);
  return answer !== false;
}
