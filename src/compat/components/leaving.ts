// SPX calls `unmount` while the element is still in the page, so this must tell beforehand what a morph will remove.
// Where in doubt it unmounts: a component that stays after all mounts again.
import { hookContext } from '../../components/mounter';
import type { Slot } from '../../components/slot';
import type { Pair } from '../../morph/fragments';
import { keptByIdentity } from '../../morph/keep';
import { modeOf } from '../../morph/modes';
import { splitExcluded } from '../../morph/resources';
import { scriptsIn } from '../../morph/scripts';
import type { Kernel, Plan, Visit } from '../../session';
import { idOf, parentElementOf, within } from '../../shared/dom';
import { sparedSelector, toSelectors } from '../../shared/selectors';
import { pairByPlace } from '../morph';

type IsLeaving = (slot: Slot) => boolean;

export function unmountBeforeMorphs(kernel: Kernel, mounted: Set<Slot>): void {
  const plans = new WeakMap<Visit, Plan>();
  const unmount = (isLeaving: IsLeaving): void => {
    for (const slot of [...mounted].filter(isLeaving)) {
      if (!slot.mounted) continue;
      slot.mounted = false;
      slot.instance?.unmount(hookContext(kernel.shown.page));
      slot.instance?.release();
      // Its markup now holds what the component wrote, which is no news should the element stay.
      if (slot.fresh) slot.fresh = false;
    }
  };
  kernel.tap('beforeMorph', (visit, plan) => {
    const isUpdate = visit.kind.name === 'reload' || visit.kind.name === 'hydrate';
    plans.set(visit, plan);
    if (isUpdate && mounted.size) unmount(leavingOnUpdate(kernel, visit));
  });
  kernel.tap('leave', (visit, pairs) => {
    if (mounted.size) unmount(leavingOnVisit(kernel, pairs, plans.get(visit)?.scripts ?? []));
  });
}

/** A component stays where its element is kept by its id or alias, or lies in one that is left as it is. */
function leavingOnVisit({ directives, config, live }: Kernel, pairs: Pair[], scripts: Element[]): IsLeaving {
  const { reuse } = config;
  const startsAfresh = ([old, next]: Pair): boolean =>
    scripts.some((script) => next.contains(script)) || scriptsIn([old]).some((script) => !script.src);
  const roots = new Map(pairs);
  const kept = new Map<Element, Element>();
  for (const [next, old] of keptByIdentity(pairs, { directives, reuse, startsAfresh })) kept.set(old, next as Element);
  for (const [old, next] of pairs.flatMap((pair) => pairByPlace(pair, directives))) kept.set(old, next);
  for (const [old, next] of pairs) {
    const mayStay = reuse || old === document.body || modeOf(old, next, directives) === 'preserve';
    if (mayStay && old.nodeName === next.nodeName) kept.set(old, next);
  }
  return ({ view, alias }) => {
    const isSame = directives.get(kept.get(view), 'component') === directives.get(view, 'component');
    if (isSame && alias) return false;
    for (let at: Element | null = view; at; at = parentElementOf(at)) {
      const next = kept.get(at);
      const mode = next && modeOf(at, next, directives);
      if (mode === 'preserve' || (mode === 'attrs' && at !== view)) return false;
      if (roots.has(at)) return true;
      if (at.parentElement === document.body && roots.has(document.body) && live.base.isForeign(at)) return false;
    }
    return false;
  };
}

/** Where the reply has fewer components of a kind than the page, those whose text it does not have are leaving. */
function leavingOnUpdate({ directives }: Kernel, { pairs = [], options }: Visit): IsLeaving {
  const componentsIn = (roots: Element[]): Element[] =>
    roots.flatMap((root) => within(root, directives.selector('component')));
  const current = componentsIn(pairs.map(([old]) => old));
  const incoming = componentsIn(pairs.map(([, next]) => next));
  const kindOf = (element: Element): string => `${directives.get(element, 'component')}#${idOf(element)}`;
  const scarce = new Set(unmatched(current, incoming, kindOf).map(kindOf));
  const changed = new Set(unmatched(current, incoming, (element) => `${kindOf(element)} ${element.textContent}`));
  const [, excluded] = splitExcluded(toSelectors(options.hydrate, directives));
  const spared = [sparedSelector(directives), ...excluded].join();
  return ({ view, fresh }) => {
    const isServed = fresh !== undefined;
    return isServed && changed.has(view) && scarce.has(kindOf(view)) && !view.closest(spared);
  };
}

/** The elements that are left once each of the `others` has taken one with its key. */
function unmatched(elements: Element[], others: Element[], keyOf: (element: Element) => string): Element[] {
  const counts = new Map<string, number>();
  for (const key of others.map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
  return elements.filter((element) => {
    const key = keyOf(element);
    const count = counts.get(key) ?? 0;
    counts.set(key, count - 1);
    return count <= 0;
  });
}
