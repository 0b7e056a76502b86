// Takes the route again with each possible cure, and keeps those that work.
import { findingKeyOf, judge, type Runs, type Verdicts } from '../judge';
import type { Step } from '../tab';
import type { Views } from '../walk';
import { proposalsFor, type Fault, type Trial } from './trials';

export type { Trial };

/** For each finding's key, what made it go away and caused no other. */
export type Cures = Map<string, string>;

interface Case {
  runs: Runs;
  verdicts: Verdicts;
  isAdded: boolean;
  walk(trial: Trial): Promise<Views>;
}

export async function findCures({ runs, verdicts, isAdded, walk }: Case): Promise<Cures> {
  const cures: Cures = new Map();
  const libraries = runs.library.flatMap((views) => [...views.values()].flatMap(({ state }) => state.library ?? []));
  if (!libraries.length) return cures;
  const faults = faultsIn(runs, verdicts);
  const known = new Set(faults.map(({ key }) => key));
  for (const propose of proposalsFor(libraries.includes('drop-in'), isAdded)) {
    const open = faults.filter(({ key }) => !cures.has(key));
    const trial = open.length ? propose(open) : undefined;
    if (!trial) continue;
    const views = await walk(trial);
    const left = new Set([...judge({ ...runs, library: [views] }).values()].flat().map(findingKeyOf));
    // A library that no longer starts would seem to cure everything.
    const hasRun = [...views.values()].some(({ state }) => state.library);
    if (!hasRun || [...left].some((key) => !known.has(key))) continue;
    const unproven = new Set(open.filter(({ step }) => !views.has(step)).map(({ key }) => key));
    for (const { key } of open) if (!left.has(key) && !unproven.has(key)) cures.set(key, trial.cure);
  }
  return cures;
}

function faultsIn({ route }: Runs, verdicts: Verdicts): (Fault & { key: string; step: Step })[] {
  return [...route.views].flatMap(([step, { state, scripts }]) =>
    (verdicts.get(step) ?? []).map((each) => ({ ...each, key: findingKeyOf(each), step, page: state.url, scripts })),
  );
}
