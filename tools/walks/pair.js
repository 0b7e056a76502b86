// A plain browser and one with the library, side by side.
import { isDeepStrictEqual } from 'node:util';
import { openStage } from '../../tests/support/stage.js';

/** Calls `walk` with two fresh stages. `both(step)` takes a step on each, and gives `[plain, library]`. */
export async function withPair(engine, walk) {
  const stages = await Promise.all([false, true].map((library) => openStage(engine, { library })));
  // Real sites have pages that take long to lay out.
  for (const { tab } of stages) tab.patience = 90_000;
  try {
    return await walk({ plain: stages[0], library: stages[1], both: (step) => Promise.all(stages.map(step)) });
  } finally {
    await Promise.all(stages.map((stage) => stage.close()));
  }
}

/** One line for each key in which the two states differ. */
export function differences(plain, library) {
  return Object.keys({ ...plain, ...library })
    .filter((key) => !isDeepStrictEqual(plain[key], library[key]))
    .map((key) => {
      const [expected, actual] = [plain[key], library[key]].map((value) => JSON.stringify(value) ?? 'nothing');
      const first = expected.split('').findIndex((character, index) => character !== actual[index]);
      const from = Math.max(0, first - 40);
      return `${key}: plain ${expected.slice(from, from + 120)} | library ${actual.slice(from, from + 120)}`;
    });
}
