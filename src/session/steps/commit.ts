import { loadMedia } from '../../morph/media';
import { keepTiesApart } from '../../morph/stray-fields';
import { newView } from '../history/history';
import type { Kernel } from '../kernel';
import type { Committed, Plan, Visit } from '../types';

/** Step 4 of a visit: history, head, fragments and scroll change, in one task. */
export function commit({ traffic, moments, live, edits }: Kernel, visit: Visit, plan: Plan): Committed {
  traffic.arrive(visit);
  moments.emit('beforeMorph', visit, plan);
  live.needsFullLoad ??= plan.needsFullLoad;
  const committed = visit.kind.commit(visit, plan);
  document.body.append(...plan.tracked);
  edits.noteCommit(visit, committed);
  moments.emit('afterMorph', visit, plan, committed);
  keepTiesApart();
  loadMedia(plan.media);
  if (plan.incoming) plan.incoming.reply.shown = true;
  return committed;
}

/** For the commit of a visit that stays on the page: changes the address, where its options ask for that. */
export function writeEntryInPlace({ history, shown }: Kernel, { page, history: mode }: Visit): void {
  if (!mode) return;
  history.write(mode, page.location, newView(), page.fragments);
  shown.relocate();
}
