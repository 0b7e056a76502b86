import { all, idOf, isElement, parentOf, remove, within } from '../shared/dom';
import { arrange, childrenOf, keepingFocus, OPEN_IN_GROUP, place, reopen, unmoved, withAncestors } from './arrange';
import { morphAttributes } from './attributes';
import { customElementsIn, insertTogether, type Slot } from './custom-elements';
import { FIELDS, isField, resetField, type Field } from './fields';
import type { Pair } from './fragments';
import { canKeep, isOpaque, JUDGED, keptByIdentity, type KeepRules } from './keep';
import { isComparable, matchEqual } from './match';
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
  let roots: Element[] = [];
  keepingFocus(() => {
    roots = new Swap(pairs, rules).run();
  });
  return roots;
}

class Swap {
  readonly #pairs: Pair[];
  readonly #rules: SwapRules;
  /** For elements of the reply, the live ones that stand in for them. */
  readonly #kept: Map<Node, Element>;
  /** The kept elements with their ancestors, in the page and in the reply. */
  readonly #liveHolders: Set<Node>;
  readonly #nextHolders: Set<Node>;
  /** The parts of the reply that must enter the page last, as they are or hold custom elements. */
  readonly #late: Set<Node>;
  readonly #lateSlots: Slot[] = [];
  /** Old nodes that stay until the kept elements have moved out of them. */
  readonly #doomed = new Set<Node>();
  #depth = 0;

  constructor(pairs: Pair[], rules: SwapRules) {
    this.#pairs = pairs;
    this.#rules = rules;
    this.#kept = keptByIdentity(pairs, rules);
    this.#liveHolders = withAncestors(this.#kept.values());
    this.#nextHolders = withAncestors(this.#kept.keys());
    const custom = pairs.flatMap(([, next]) => customElementsIn(next));
    const wrappers = [...withAncestors(custom)].filter((node) => !this.#nextHolders.has(node));
    this.#late = new Set([...custom, ...wrappers]);
  }

  run(): Element[] {
    const opened = this.#pairs.flatMap(([, next]) => all(next, OPEN_IN_GROUP));
    const roots = this.#pairs.map((pair) => this.#updateRoot(pair));
    this.#late.clear();
    const innerSlots = this.#lateSlots.flatMap(([, element]) => this.#cutOut(element));
    insertTogether(this.#lateSlots, () => {
      this.#fill(innerSlots);
      this.#doomed.forEach(remove);
      reopen(opened.filter((details) => !this.#kept.has(details)));
    });
    return roots;
  }

  #updateRoot(pair: Pair): Element {
    const [live, next] = pair;
    const { directives, reuse = true } = this.#rules;
    const mode = modeOf(live, next, directives);
    const isHost = live.shadowRoot || next.shadowRoot || live.localName === 'template';
    const mayStay = reuse ? mode !== 'false' : mode === 'preserve';
    if (live === document.body || (mayStay && live.nodeName === next.nodeName && !isHost)) {
      if (!mode && (live as HTMLElement).popover) (live as HTMLElement).hidePopover();
      this.#update(live, next, !reuse || this.#rules.startsAfresh(pair));
      return live;
    }
    const [entering, slots] = this.#prepare(next);
    parentOf(live)?.insertBefore(entering, live);
    this.#discard(live);
    this.#fill(slots);
    return next;
  }

  #update(live: Element, next: Element, afresh?: boolean): void {
    const { directives, typing, parser } = this.#rules;
    const mode = modeOf(live, next, directives);
    if (live === typing?.[0] || applyLeafMode(mode, live, next)) return;
    if (mode !== 'children' && live !== document.body) morphAttributes(live, next, parser);
    if (mode === 'attrs') return;
    const isEqual = !afresh && isComparable(next, this.#depth) && live.isEqualNode(next);
    const isSettled = isEqual && !this.#holdsExceptions(live) && !this.#holdsExceptions(next);
    if (!isSettled) this.#updateChildren(live, next, afresh);
    const fields = isSettled ? within<Field>(live, FIELDS) : [live].filter(isField);
    fields.forEach(renew);
  }

  /** Whether being equal to its counterpart, with its fields renewed, is not enough for the element to be right. */
  #holdsExceptions(element: Element): boolean {
    const { directives, typing } = this.#rules;
    if (element.querySelector(`${directives.selector('morph')},${JUDGED}`)) return true;
    return all(element, '*').some((each) => each === typing?.[0] || isOpaque(each));
  }

  #updateChildren(live: Element, next: Element, afresh?: boolean): void {
    const current = childrenOf(live).filter((node) => live !== document.body || !this.#rules.isForeign(node));
    const incoming = childrenOf(next);
    const equals = afresh ? [] : matchEqual(incoming, current);
    const followUps: (() => void)[] = [];
    const result = incoming.map((node, i) => {
      const reused = this.#kept.get(node) ?? this.#reusable(current[equals[i] ?? -1], node);
      if (reused) {
        if (isElement(node)) followUps.push(() => this.#update(reused as Element, node));
        return reused;
      }
      const [entering, slots] = this.#prepare(node);
      if (slots.length) followUps.push(() => this.#fill(slots));
      return entering;
    });
    this.#setChildren(live, current, result);
    this.#depth++;
    for (const followUp of followUps) followUp();
    this.#depth--;
  }

  /** The live node, if it can stand in for its equal in the reply. One with an id is kept by that or not at all. */
  #reusable(counterpart: Node | undefined, node: Node): Node | undefined {
    if (!isElement(counterpart)) return counterpart;
    return !idOf(counterpart) && canKeep(counterpart, node as Element, this.#rules.directives)
      ? counterpart
      : undefined;
  }

  /** Turns the `current` children into the `wanted` ones, moving as few as can be. */
  #setChildren(parent: Element, current: Node[], wanted: Node[]): void {
    const isWanted = new Set(wanted);
    for (const node of current) if (!isWanted.has(node)) this.#discard(node);
    for (const node of wanted) this.#doomed.delete(node);
    const position = new Map(current.map((node, i) => [node, i]));
    const positions = wanted.map((node) => (parentOf(node) === parent ? position.get(node) : undefined));
    const staying = new Set(unmoved(positions).map((i) => wanted[i]));
    arrange(parent, wanted, (node) => staying.has(node));
  }

  #discard(node: Node): void {
    if (this.#liveHolders.has(node)) this.#doomed.add(node);
    else remove(node);
  }

  /** What to insert for a new node, and the slots to fill once that is in the page. */
  #prepare(node: Node): [entering: Node, slots: Slot[]] {
    if (!this.#late.has(node)) return [node, this.#cutOut(node)];
    const slot: Slot = [new Comment(), node as Element];
    return [slot[0], [slot]];
  }

  /** Leaves slots for what cannot enter with a new node. A kept element can only move once both are in the page. */
  #cutOut(parent: Node): Slot[] {
    if (!this.#nextHolders.has(parent)) return [];
    return childrenOf(parent).flatMap((child): Slot[] => {
      if (!this.#kept.has(child) && !this.#late.has(child)) return this.#cutOut(child);
      const comment = new Comment();
      parent.replaceChild(comment, child);
      return [[comment, child as Element]];
    });
  }

  #fill(slots: Slot[]): void {
    for (const [comment, element] of slots) {
      const live = this.#kept.get(element);
      if (!live) {
        this.#lateSlots.push([comment, element]);
        continue;
      }
      this.#doomed.delete(live);
      if (comment.parentNode) place(comment.parentNode, live, comment);
      comment.remove();
      this.#update(live, element);
    }
  }
}

function renew(field: Field): void {
  // Half a date reads as an empty value, so nothing else would clear it.
  if (field.validity.badInput) field.value = '';
  resetField(field);
  field.setCustomValidity('');
  if ('indeterminate' in field) field.indeterminate = false;
}
