import { holds, resetField, type Field } from '../../morph/fields';
import { pairUp } from '../../morph/fragments';
import { refresh } from '../../morph/refresh';
import { splitExcluded } from '../../morph/resources';
import type { Kernel } from '../../session/kernel';
import { writeEntryInPlace } from '../../session/steps/commit';
import type { Committed, Plan, Visit } from '../../session/types';
import { toSelectors } from '../../session/visit-options';
import { idOf } from '../../shared/dom';

/** The commit of a reload or a hydrate. */
export function commitUpdate(kernel: Kernel, visit: Visit, { incoming, head }: Plan): Committed {
  const { page } = visit;
  writeEntryInPlace(kernel, visit);
  if (!incoming) return { roots: [] };
  abortOlderUpdates(kernel, visit);
  head?.commit();
  if (visit.kind.followsHead) {
    if (head || page.title) document.title = page.title;
    kernel.shown.page.title = document.title;
  }

  const [, preserved] = splitExcluded(toSelectors(visit.options.hydrate, kernel.directives));
  const untouched = [...visit.submitted].filter(([field, value]) => holds(field, value)).map(([field]) => field);
  const restoreScroll = kernel.scrolled.remember();
  const roots = morphFragments(kernel, visit, incoming.document, preserved);
  restoreScroll();
  resetSubmitted(kernel, visit, untouched, roots, preserved);
  return { roots };
}

/** Brings the `spx-sync` elements outside the fragments up to date. */
export function syncOutside({ directives, parser }: Kernel, next: Document, fragments: Element[]): void {
  for (const live of directives.all(document, 'sync')) {
    const incoming = next.getElementById(idOf(live));
    if (!incoming || fragments.some((root) => root.contains(live))) continue;
    refresh([live, cloneOf(live), incoming], directives, { parser });
  }
}

/** An older update of the same elements would undo this one. */
function abortOlderUpdates({ traffic }: Kernel, visit: Visit): void {
  const { fragments } = visit.page;
  const older = traffic.visits.slice(0, traffic.visits.indexOf(visit));
  const isOutdated = ({ kind, isUnsafe, page }: Visit): boolean =>
    kind.givesWayTo === 'same-fragments' && !isUnsafe && page.fragments.some((each) => fragments.includes(each));
  traffic.abort((other) => older.includes(other) && isOutdated(other));
}

function morphFragments(kernel: Kernel, visit: Visit, next: Document, preserved: string[]): Element[] {
  const { directives, hooks, parser } = kernel;
  const { base } = kernel.live;
  const { page, element } = visit;
  const byId = visit.kind.pairsById;
  const bases = new Map(pairUp(page.fragments, document, base.documentFor(page.fragments), byId));
  const pairs = pairUp(page.fragments, document, next, byId).filter(([old, incoming]) =>
    hooks.emit('render', { page, old, new: incoming }, element),
  );
  const rules = { parser, preserved: preserved.join(), submitted: visit.isUnsafe ? element : undefined };
  return base.record({ selectors: page.fragments, source: () => next, byId }, () =>
    pairs.map(([live, incoming]) => refresh([live, bases.get(live) ?? cloneOf(live), incoming], directives, rules)),
  );
}

/** A form that was just submitted shows the server's version, except for what was typed since. */
function resetSubmitted(kernel: Kernel, visit: Visit, untouched: Field[], roots: Element[], preserved: string[]): void {
  const spared = [...preserved, kernel.directives.selector('morph', 'preserve')].join();
  for (const field of untouched) {
    const isInUse = field === document.activeElement && !visit.isUnsafe;
    if (!isInUse && !field.closest(spared) && roots.some((root) => root.contains(field))) resetField(field);
  }
}

/** As a base, a copy of the live element makes the morph two-way: the server's version wins throughout. */
function cloneOf(live: Element): Element {
  return live.cloneNode(true) as Element;
}
