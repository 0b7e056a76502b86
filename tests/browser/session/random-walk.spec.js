import { wander } from '../../../tools/walks/wander.js';
import { expect, test } from '../../support/index.js';

const walk =
  (seed) =>
  async ({ engine }) => {
    test.slow();
    expect(await wander(engine, { steps: 45, seed, maxFailures: 1 })).toEqual({ steps: 45, legs: 1, failures: [] });
  };

for (const seed of [1, 3, 5]) test(`a random walk stays in step with the plain browser, seed ${seed}`, walk(seed));

for (const seed of [2, 4]) test(`a random walk with writes shows nothing outdated, seed ${seed}`, walk(seed));

for (const seed of [6, 12])
  test(`a random walk through frames, modals and messages loses nothing, seed ${seed}`, walk(seed));
