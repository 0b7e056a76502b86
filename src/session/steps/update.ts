import { holds, resetField } from '../../morph/fields';
import { pairUp } from '../../morph/fragments';
import { refresh } from '../../morph/refresh';
import { splitExcluded } from '../../morph/resources';
import { followMode } from '../../shared/directives';
import { idOf } from '../../shared/dom';
import { isSafe } from '../../shared/forms';
import { addItems, advanceLink, yieldAdditions } from '../history/additions';
import { newView } from '../history/history';
import { additionsOf, toSelectors } from '../intent';
import type { Plan } from './prepare';
import type { Session } from '../session';
import type { Committed, Visit } from '../types';

/** The commit of a visit that stays on the page: a reload, a hydrate or an append. */
export function updatePage(session: Session, visit: Visit, plan: Plan): Committed {
  const { history, directives } = session;
  const { page, element } = visit;
  const next = visit.document!;
  const isOtherList = visit.type === 'hydrate' && isSafe(visit.method) && page.key !== session.page.key;
  if (isOtherList) yieldAdditions(session, page.fragments);
  if (visit.history) {
    history.write(visit.history, page.location, newView(), page.fragments);
    session.relocate();
  }
  const isAdvancing =
    element?.localName === 'a' && (followMode(element, directives) || (visit.type === 'append' && element.id));
  const link = isAdvancing ? element : undefined;
  const roots = visit.type === 'append' ? append(session, visit, next, link) : morphInPlace(session, visit, plan);
  if (visit.type === 'append' || !roots.some((root) => root.contains(link!))) advanceLink(link, next);
  return { roots };
}

function append({ history, directives }: Session, visit: Visit, next: Document, link?: Element): Element[] {
  return additionsOf(visit.options, directives).flatMap((addition) => {
    const isRepeatable = isSafe(visit.method) && !visit.history;
    if (isRepeatable) history.shown.view.additions.push({ ...addition, url: visit.url.href, link: link?.id });
    return addItems(document, next, addition);
  });
}

function morphInPlace(session: Session, visit: Visit, { head }: Plan): Element[] {
  const next = visit.document!;
  const { base, directives, hooks } = session;
  const { page, element, type } = visit;
  const byId = type === 'hydrate';
  const [, preserved] = splitExcluded(toSelectors(visit.options.hydrate, directives));
  // An older update of the same elements would undo this one.
  const isOverlapping = (other: Visit): boolean =>
    other.page.fragments.some((selector) => page.fragments.includes(selector));
  const older = session.traffic.visits.slice(0, session.traffic.visits.indexOf(visit));
  session.traffic.abort(
    (other) =>
      older.includes(other) && other.inPlace && other.type !== 'append' && isSafe(other.method) && isOverlapping(other),
  );

  head?.commit();
  if (type === 'reload') {
    if (head || page.title) document.title = page.title;
    session.page.title = document.title;
  }
  const bases = new Map(pairUp(page.fragments, document, base.documentFor(page.fragments), byId));
  const pairs = pairUp(page.fragments, document, next, byId).filter(([old, incoming]) =>
    hooks.emit('render', { page, old, new: incoming }, element),
  );
  const rules = {
    parser: session.parser,
    preserved: `${preserved}`,
    submitted: isSafe(visit.method) ? undefined : element,
  };
  const untouched = [...visit.submitted].filter(([field, value]) => holds(field, value));
  const restoreScroll = session.scrolled.remember();
  const roots = base.record({ selectors: page.fragments, source: () => next, byId }, () =>
    pairs.map(([live, incoming]) => refresh([live, bases.get(live) ?? cloneOf(live), incoming], directives, rules)),
  );
  restoreScroll();

  // A form that was just submitted shows the server's version, except for what was typed since.
  for (const [field] of untouched) {
    const isInUse = field === document.activeElement && isSafe(visit.method);
    const isSpared = field.closest(`${[...preserved, directives.selector('morph', 'preserve')]}`);
    if (!isInUse && !isSpared && roots.some((root) => root.contains(field))) resetField(field);
  }
  return roots;
}

/** Brings the `spx-sync` elements outside the fragments up to date. */
export function syncOutside({ directives, parser }: Session, next: Document, fragments: Element[]): void {
  for (const live of directives.all(document, 'sync')) {
    const incoming = next.getElementById(idOf(live));
    if (incoming && !fragments.some((root) => root.contains(live)))
      refresh([live, cloneOf(live), incoming], directives, { parser });
  }
}

/** As a base, a copy of the live element makes the morph two-way: the server's version wins throughout. */
function cloneOf(live: Element): Element {
  return live.cloneNode(true) as Element;
}
