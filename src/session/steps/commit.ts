import { loadMedia } from '../../morph/media';
import { keepTiesApart } from '../../morph/stray-fields';
import { enterPage } from './enter';
import type { Plan } from './prepare';
import type { Session } from '../session';
import type { Committed, Visit } from '../types';
import { syncOutside, updatePage } from './update';

/** Step 4 of a visit: history, head, fragments and scroll change, in one task. */
export function commit(session: Session, visit: Visit, plan: Plan): Committed {
  const { reply } = plan;
  const next = visit.document;
  const fresh = !reply?.shown;
  session.traffic.arrive(visit);
  // The morph before this one may still be waiting for a script.
  session.flushComponents();
  session.components.hold();
  session.needsFullLoad ??= plan.needsFullLoad;
  try {
    const committed = (visit.inPlace ? updatePage : enterPage)(session, visit, plan);
    document.body.append(...(plan.tracked ?? []));
    if (next && fresh) syncOutside(session, next, committed.roots);
    keepTiesApart();
    loadMedia(plan.media ?? []);
    if (reply) reply.shown = true;
    if (visit.options.cache === 'restore') session.cache.persist(visit.page.key);
    session.unflushed = { roots: committed.roots, fresh, kind: visit.inPlace ? 'refresh' : 'swap' };
    return committed;
  } catch (error) {
    session.components.flush();
    throw error;
  }
}
