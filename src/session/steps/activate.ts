import type { Kernel } from '../kernel';
import type { Committed, Plan, Visit } from '../types';

/** Step 5 of a visit: scripts and focus. It ends early where the page is left meanwhile. */
export async function activate(kernel: Kernel, visit: Visit, plan: Plan, committed: Committed): Promise<void> {
  const { hooks, moments } = kernel;
  const { signal } = kernel.shown;
  const { page, element } = visit;
  const run = (): Promise<boolean> => runScripts(kernel, visit, plan, signal);
  hooks.emit('after-swap', { page }, element);
  try {
    if (committed.drawing) await committed.drawing;
    const isReloading = await kernel.run('scripts', { visit, plan, committed }, run);
    if (isReloading) return;
  } finally {
    if (!signal.aborted) moments.emit('afterScripts', visit);
  }
  if (signal.aborted) return;
  committed.settle?.();
  moments.emit('activated', visit);
  moments.emit('scan');
  if (visit.inPlace) return;
  hooks.emit('load', { page }, element);
  hooks.emit('page-load', { page }, element);
}

/** Has the browser load the page that a visit has already committed. Returns false where that would lose something. */
export function reloadCommitted({ history }: Kernel, visit: Visit, plan: Plan): boolean {
  // A reload would lose the reply to a POST, or what has been typed into the page.
  if (visit.inPlace || (visit.isUnsafe && !plan.incoming?.reply.redirected)) return false;
  if (visit.isTraversal) history.current.traversed = true;
  if (visit.history || visit.isTraversal) location.reload();
  else location.assign(visit.page.location);
  return true;
}

/** Resolves to whether a script has made a full load necessary, and that is under way. */
async function runScripts(kernel: Kernel, visit: Visit, plan: Plan, signal: AbortSignal): Promise<boolean> {
  const { live, hooks, log } = kernel;
  let isReloading = false;
  await live.scripts.run(plan.scripts, {
    signal,
    nonce: plan.nonce ?? '',
    allows: (node) => hooks.emit('resource', { page: visit.page, node }, visit.element),
    replaced: (script, copy) => live.head.replaced(script, copy),
    needsFullLoad(problem): boolean {
      log.warn(problem);
      isReloading = reloadCommitted(kernel, visit, plan);
      return isReloading;
    },
  });
  return isReloading;
}
