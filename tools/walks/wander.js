// Takes random steps in both browsers, and compares them after each. The legs with an even seed are those of
// changes.js or, where six divides it, of parts.js.
import { walkChanges } from './changes.js';
import { differences, withPair } from './pair.js';
import { walkParts } from './parts.js';
import { seeded } from './random.js';
import { postsTo, serveShop } from './shop.js';
import { chooseStep } from './steps.js';

/** Browsers keep 50 history entries. Each leg starts afresh with the next seed, so it can be replayed alone. */
const stepsPerLeg = 45;

export async function wander(engine, { steps, seed, maxFailures = 20, onFailure = () => {} }) {
  const report = { steps: 0, legs: 0, failures: [] };
  async function takeLegs() {
    while (report.steps < steps && report.failures.length < maxFailures) {
      const leg = { seed: seed + report.legs++, limit: Math.min(stepsPerLeg, steps - report.steps), taken: [] };
      report.steps += leg.limit;
      const found = await takeLeg(engine, leg).catch((error) => [error.message]);
      if (!found.length) continue;
      // A leg ends at its first mismatch. The steps that it did not take are not counted.
      report.steps -= leg.limit - Math.max(leg.taken.length, 1);
      report.failures.push({ seed: leg.seed, taken: leg.taken, differences: found });
      onFailure(report.failures.at(-1));
    }
  }
  // Two legs at a time: one works while the other waits for a frame.
  await Promise.all([takeLegs(), takeLegs()]);
  return report;
}

function takeLeg(engine, leg) {
  if (leg.seed % 2) return withPair(engine, (pair) => walkLeg(pair, leg));
  return leg.seed % 6 ? walkChanges(engine, leg) : walkParts(engine, leg);
}

/** Resolves to the first differences found. */
async function walkLeg({ both, library }, { seed, limit, taken }) {
  const random = seeded(seed);
  let [state] = await both(async (stage) => {
    serveShop(stage, (stage.held = {}));
    await stage.tab.open('/a');
    return stateOf(stage);
  });
  const entries = { behind: 0, ahead: 0 };

  while (taken.length < limit) {
    const step = chooseStep(random, { ...entries, isInShop: state.isInShop });
    const { fullLoads } = library.tab;
    taken.push(step.name);
    const [expected, actual] = await both((stage) => step.take(stage).then(() => stateOf(stage)));
    const found = [...differences(expected, actual), ...library.problems()];
    if (step.navigates && expected.isInShop && library.tab.fullLoads > fullLoads) found.push('a needless full load');
    if (found.length) return found;

    entries.behind += step.delta ?? Number(expected.url !== state.url);
    entries.ahead = step.navigates ? 0 : entries.ahead - (step.delta ?? 0);
    state = expected;
  }
  return [];
}

async function stateOf({ tab, site }) {
  const [view, fields, rest] = await Promise.all([
    tab.view(),
    tab.fields(),
    tab.evaluate(() => ({ entries: history.length, isInShop: Boolean(document.querySelector('#menu')) })),
  ]);
  return { ...view, ...rest, fields, posts: postsTo(site) };
}
