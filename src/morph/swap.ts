import { all, idOf, isElement, remove, within } from '../shared/dom';
import { arrange, childrenOf, keepingFocus, OPEN_IN_GROUP, place, reopen, unmoved, withAncestors } from './arrange';
import { morphAttributes } from './attributes';
import { FIELDS, isField, resetField, type Field } from './fields';
import type { Pair } from './fragments';
import { canKeep, isOpaque, JUDGED, keptByIdentity, type KeepRules } from './keep';
import { matchEqual } from './match';
import { applyLeafMode, modeOf } from './modes';
import type { Parser } from './parse';

export interface SwapRules extends KeepRules {
  parser: Parser;
  /** Whether a child of the body belongs to a script rather than to the page. */
  isForeign(node: Node): boolean;
}

/**
 * Morphs fragments into those of another page. An element is kept only where it is the same
 * thing (same tag and id, or unchanged), and then shows the new page's state.
 * Returns the roots as they now stand in the page.
 */
export function swap(pairs: Pair[], rules: SwapRules): Element[] {
  const { directives, typing, parser } = rules;
  /** For elements of the reply, the live ones that stand in for them. */
  const kept = keptByIdentity(pairs, rules);
  const needed = withAncestors(kept.values());
  const holdsKept = withAncestors(kept.keys());
  const leftovers = new Set<Node>();
  const opened = pairs.flatMap(([, next]) => all(next, OPEN_IN_GROUP)).filter((details) => !kept.has(details));

  const discard = (node: Node): void => void (needed.has(node) ? leftovers.add(node) : remove(node));

  /** Puts a new element into the page, then moves the kept ones into it: both must be connected for that. */
  const graft = (next: Node): (() => void) => {
    const slots: [Comment, Element][] = [];
    const cut = (parent: Node): void => {
      for (const child of childrenOf(parent)) {
        if (kept.has(child))
          slots.push([parent.insertBefore(new Comment(), child), parent.removeChild(child as Element)]);
        else if (holdsKept.has(child)) cut(child);
      }
    };
    if (holdsKept.has(next)) cut(next);
    return () => {
      for (const [slot, element] of slots) {
        const live = kept.get(element)!;
        leftovers.delete(live);
        place(slot.parentNode!, live, slot);
        slot.remove();
        update(live, element);
      }
    };
  };

  const updateChildren = (live: Element, next: Element, afresh?: boolean): void => {
    const current = childrenOf(live).filter((node) => live !== document.body || !rules.isForeign(node));
    const incoming = childrenOf(next);
    const equals = afresh ? [] : matchEqual(incoming, current);
    const result = incoming.map((node, i) => {
      const twin = current[equals[i]!];
      const isReusable = twin && (!isElement(twin) || (!idOf(twin) && canKeep(twin, node as Element, directives)));
      return kept.get(node) ?? (isReusable ? twin : node);
    });
    const wanted = new Set(result);
    for (const node of current) if (!wanted.has(node)) discard(node);
    for (const node of result) leftovers.delete(node);

    const position = new Map(current.map((node, i) => [node, i]));
    const positions = result.map((node) => (node.parentNode === live ? position.get(node) : undefined));
    const staying = new Set(unmoved(positions).map((i) => result[i]));
    const followUps = incoming.map((node, i) =>
      result[i] === node ? graft(node) : (): unknown => isElement(node) && update(result[i] as Element, node),
    );
    arrange(live, result, (node) => staying.has(node));
    for (const followUp of followUps) followUp();
  };

  const update = (live: Element, next: Element, afresh?: boolean): void => {
    const mode = modeOf(live, next, directives);
    if (live === typing?.[0] || applyLeafMode(mode, live, next)) return;
    if (mode !== 'children' && live !== document.body) morphAttributes(live, next, parser);
    if (mode === 'attrs') return;
    const isSettled = !afresh && live.isEqualNode(next) && !holdsExceptions(live) && !holdsExceptions(next);
    if (!isSettled) updateChildren(live, next, afresh);
    for (const field of isSettled ? within<Field>(live, FIELDS) : [live].filter(isField)) renew(field);
  };

  /** Whether being equal to its counterpart, with its fields renewed, is not enough for the element to be right. */
  const holdsExceptions = (element: Element): boolean =>
    !!element.querySelector(`${directives.selector('morph')},${JUDGED}`) ||
    all(element, '*').some((each) => each === typing?.[0] || isOpaque(each));

  const updateRoot = (pair: Pair): Element => {
    const [live, next] = pair;
    const mode = modeOf(live, next, directives);
    const isHost = live.shadowRoot || next.shadowRoot || live.localName === 'template';
    if (live === document.body || (live.nodeName === next.nodeName && mode !== 'false' && !isHost)) {
      if (!mode && (live as HTMLElement).popover) (live as HTMLElement).hidePopover();
      update(live, next, rules.startsAfresh(pair));
      return live;
    }
    const followUp = graft(next);
    live.parentNode!.insertBefore(next, live);
    discard(live);
    followUp();
    return next;
  };

  let roots: Element[] = [];
  keepingFocus(() => {
    roots = pairs.map(updateRoot);
    leftovers.forEach(remove);
    reopen(opened);
  });
  return roots;
}

function renew(field: Field): void {
  // Half a date reads as an empty value, so nothing else would clear it.
  if (field.validity.badInput) field.value = '';
  resetField(field);
  field.setCustomValidity('');
  if ('indeterminate' in field) field.indeterminate = false;
}
