import { setTimeout as sleep } from 'node:timers/promises';

/** Resolves when the next navigation may begin. */
export type Pace = () => Promise<void>;

export function createPace(perSecond: number): Pace {
  let last = -Infinity;
  return async () => {
    await sleep(Math.max(0, last + 1000 / perSecond - performance.now()));
    last = performance.now();
  };
}
