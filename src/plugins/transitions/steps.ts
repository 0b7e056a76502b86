import type { Session } from '../../entries';
import { after } from '../../shared/timing';
import { addClasses } from './classes';
import { Snapshot } from './snapshot';
import { createStandIn, showStandIn } from './stand-in';
import type { Stage, Transition } from './types';

/** Runs a transition's own steps around `swap`, which fills `stage.entering`. */
export async function playSteps(
  session: Session,
  transition: Transition,
  stage: Stage,
  swap: () => Promise<void>,
): Promise<void> {
  const { order = 'out-in' } = transition;
  const { signal } = stage;
  const step = (name: 'out' | 'in'): Promise<void> => playStep(transition, name, stage);

  const standIns = order === 'out-in' ? [] : stage.leaving.map((original) => createStandIn(session, original));
  if (order === 'out-in') {
    // The fragments' roots, and some of their content, stay for the new page.
    const leaving = new Snapshot(stage.leaving, signal, { subtree: true });
    await step('out');
    leaving.restore();
  } else {
    stage.leaving = standIns.map(({ copy }) => copy);
  }

  await swap();
  signal.throwIfAborted();
  const entering = new Snapshot(stage.entering, signal);
  for (const [index, fragment] of stage.entering.entries()) {
    const standIn = standIns[index];
    if (standIn) showStandIn(standIn, fragment, signal);
  }
  if (order === 'both') await Promise.all([step('in'), step('out')]);
  else await step('in');
  if (order === 'in-out') await step('out');
  // The new page's scripts have run meanwhile, and the styles and classes may be theirs.
  entering.release();
}

async function playStep(transition: Transition, name: 'out' | 'in', stage: Stage): Promise<void> {
  const { duration } = transition;
  const { signal } = stage;
  signal.throwIfAborted();
  const removeClass = addClasses([name], signal);
  const results = [transition[name]?.(stage)].flat() as (Animation | undefined)[];
  const pending: unknown[] = results.map((result) => result?.finished ?? result);
  if (duration) pending.push(new Promise<void>((resolve) => after(duration, signal, resolve)));
  await Promise.all(pending);
  signal.throwIfAborted();
  removeClass();
}
