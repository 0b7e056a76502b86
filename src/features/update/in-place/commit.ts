import { editedFields } from '../../../morph/fields';
import { pairUp } from '../../../morph/fragments';
import { splitExcluded } from '../../../morph/resources';
import { claimElements, overwriteElements, updateElements, type Request } from '../../../morph/update';
import { writeEntryInPlace, type Committed, type Kernel, type Plan, type Visit } from '../../../session';
import { idOf } from '../../../shared/dom';
import { autofocus } from '../../../shared/focus';
import { declaresShadowRoots } from '../../../shared/html';
import { idSelector, toSelectors } from '../../../shared/selectors';
import { serviceOf } from '../../contract';
import { keepingEdits } from './kept-forms';
import type { Writes } from './writes';

interface Context {
  /** What the page held when the request was made. */
  request?: Request;
  writes: Writes;
}

/** The commit of a reload or a hydrate. */
export function commitUpdate(
  kernel: Kernel,
  visit: Visit,
  { incoming, head }: Plan,
  { request, writes }: Context,
): Committed {
  const { page, element, kind } = visit;
  writeEntryInPlace(kernel, visit);
  if (!incoming) return { roots: [] };
  abortOlderUpdates(kernel, visit);
  head?.commit();
  if (kind.followsHead) {
    if (head || page.title) document.title = page.title;
    kernel.shown.page.title = document.title;
  }

  const [, spared] = splitExcluded(toSelectors(visit.options.hydrate, kernel.directives));
  const pairs = pairUp(page.fragments, document, incoming.document, kind.pairsById).filter(([old, next]) =>
    kernel.hooks.emit('render', { page, old, new: next }, element),
  );
  const hasShadowRoots = declaresShadowRoots(incoming.html);
  const focused = document.activeElement;
  const restoreScroll = kernel.scrolled.remember();
  const refresher = serviceOf(kernel, 'refresh');
  const isRefresh = refresher?.isUpdating(visit);
  const keptForms = (isRefresh && refresher?.editedForms()) || [];
  const looseFields = isRefresh ? editedFields().filter(({ form }) => !form) : [];
  spared.push(...(refresher?.resultsOf(keptForms) ?? []));
  const lives = pairs.map(([live]) => live);
  const update = (): Element[] => updateElements(kernel, pairs, { spared: spared.join(), request, hasShadowRoots });
  if (visit.options.overwrite) claimElements(kernel, lives);
  const roots = visit.isUnsafe
    ? writes.show(lives, update)
    : keepingEdits(kernel, [...keptForms, ...looseFields], pairs, update);
  restoreScroll();
  const isFocusLost = focused !== document.body && document.activeElement === document.body;
  // An update hides `autofocus` from the browser for a moment.
  if (isFocusLost) queueMicrotask(() => autofocus(roots, { preventScroll: true }));
  return { roots };
}

/** Brings the `spx-sync` elements outside the fragments up to date. */
export function syncOutside(kernel: Kernel, next: Document, fragments: Element[]): void {
  const isOutside = (live: Element): boolean => !fragments.some((root) => root.contains(live));
  const ids = kernel.directives.all(document, 'sync').filter(isOutside).map(idOf);
  const selectors = ids.filter((id) => next.getElementById(id)).map(idSelector);
  if (!selectors.length) return;
  const pairs = pairUp(selectors, document, next);
  // Noted as a visit is, so that a plain visit never pays for the server's copy.
  const source = document.implementation.createHTMLDocument();
  for (const [, element] of pairs) source.body.append(source.importNode(element, true));
  kernel.live.base.record({ selectors, source: () => source, pairs }, () => overwriteElements(kernel, pairs));
}

/** An older update of the same elements would undo this one. */
function abortOlderUpdates({ traffic }: Kernel, visit: Visit): void {
  const { fragments } = visit.page;
  const older = traffic.visits.slice(0, traffic.visits.indexOf(visit));
  const isOutdated = ({ kind, isUnsafe, page }: Visit): boolean =>
    kind.givesWayTo === 'same-fragments' && !isUnsafe && page.fragments.some((each) => fragments.includes(each));
  traffic.abort((other) => older.includes(other) && isOutdated(other));
}
