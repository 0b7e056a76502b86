import { all } from '../../shared/dom';
import { isSafe } from '../../shared/forms';
import { whenIdle } from '../../shared/timing';
import { isAnchor, isLocal, keyOf, toUrl, urlOf } from '../../shared/url';
import type { Plan } from './prepare';
import type { Session } from '../session';
import type { Committed, Visit } from '../types';

/** Step 5 of a visit: scripts, components and focus. It ends early where the page is left meanwhile. */
export async function activate(session: Session, visit: Visit, plan: Plan, committed: Committed): Promise<void> {
  const { hooks, viewSignal: signal } = session;
  const { page, element } = visit;
  let isReloading = false;
  hooks.emit('after-swap', { page }, element);
  try {
    const drawing = committed.draw?.();
    if (drawing) await drawing;
    await session.scripts.run(plan.scripts ?? [], {
      signal,
      nonce: session.documents.nonces.script,
      allows: (node) => hooks.emit('resource', { page, node }, element),
      replaced: (script, copy) => session.head.replaced(script, copy),
      needsFullLoad(problem): boolean {
        session.log.warn(problem);
        // A reload would lose the reply to a POST, or what has been typed into the page.
        if (visit.inPlace || (!isSafe(visit.method) && !plan.reply?.redirected)) return false;
        if (visit.history || visit.type === 'popstate') location.reload();
        else location.assign(page.location);
        return (isReloading = true);
      },
    });
  } finally {
    if (!signal.aborted) session.flushComponents();
  }
  if (signal.aborted || isReloading) return;
  committed.settle?.();
  session.pruneComponents();
  markActiveLinks(session);
  session.onMorph();
  if (visit.inPlace) return;
  hooks.emit('load', { page }, element);
  finishPage(session, element);
}

/** What happens on start and after each visit alike. */
export function finishPage(session: Session, source?: Element): void {
  const { preload } = session.config;
  const { page } = session;
  session.hooks.emit('page-load', { page }, source);
  const addresses = Array.isArray(preload)
    ? page.type === 'initial' && preload
    : (preload[page.key] ?? preload[page.location.pathname]);
  for (const url of addresses ? addresses.flatMap((address) => toUrl(address) ?? []) : []) {
    whenIdle(session.signal, () => void session.prefetcher.prefetch(url, 'ahead'));
  }
}

/** Gives the links to the current page the `activeClass`, and takes it from those to the page before. */
export function markActiveLinks({ config: { activeClass } }: Session): void {
  const classes = activeClass.match(/\S+/g);
  for (const link of classes ? all(document, 'a[href]') : []) {
    const url = urlOf(link);
    if (url && isLocal(url) && !isAnchor(url) && keyOf(url) === keyOf(location)) {
      link.classList.add(...classes!);
      link.setAttribute('aria-current', 'page');
    } else if (link.matches('[aria-current=page]') && link.classList.contains(classes![0])) {
      link.classList.remove(...classes!);
      link.removeAttribute('aria-current');
    }
  }
}
