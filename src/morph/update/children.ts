import { isElement, parentOf, remove, within } from '../../shared/dom';
import { arrange, childrenOf, muteAutofocus, OPEN_IN_GROUP, place, reopen, unmoved, withAncestors } from '../arrange';
import type { Pairing } from './pairing';
import { outermost, removeCopies } from './removal';
import { Slots } from './slots';
import type { ServerCopy } from './server-copy';

/** A child as it is to be: in the copy, in the page unless a script removed it, and in the reply. */
interface Child {
  copy: Node;
  live?: Node;
  next: Node;
}

/** A comment that holds the place of an element of the page within new content, and its like in the copy. */
interface Placeholder extends Child {
  inPage: Comment;
  inCopy: Comment;
}

/** Adds, moves and removes nodes, in the page and in the server's copy alike. */
export class Children {
  readonly #serverCopy: ServerCopy;
  readonly #pairing: Pairing;
  readonly #update: (live: Node, copy: Node, next: Node) => void;
  readonly #focused = withAncestors([document.activeElement ?? document]);
  /** Copies that go at the end, once all that stays has moved out of them. */
  readonly #doomed = new Set<Element>();
  readonly #opened: Element[] = [];

  /** `update` is called for each node that stays and may have changed. */
  constructor(serverCopy: ServerCopy, pairing: Pairing, update: (live: Node, copy: Node, next: Node) => void) {
    this.#serverCopy = serverCopy;
    this.#pairing = pairing;
    this.#update = update;
  }

  update(live: Node, copy: Node, next: Node): void {
    const changes = this.#pairing.entered.get(next);
    const children = changes?.map((node) => this.#locate(node, live));
    if (children?.every(isAtHand)) return children.forEach((child) => this.#follow(child));
    const before = childrenOf(copy);
    const after = childrenOf(next);
    if (changes) this.#pairing.listChildren(before, after);
    this.#rearrange(new Slots(live, before, this.#serverCopy), copy, before, after);
  }

  /** Puts `next` in the place of a root that cannot be turned into it. */
  replace(live: Element, copy: Element, next: Element): void {
    const placeholders: Placeholder[] = [];
    copy.before(this.#take(next, placeholders).copy);
    live.before(next);
    this.#doomed.add(copy);
    this.#fill(placeholders);
  }

  finish(): void {
    removeCopies([...this.#doomed], this.#serverCopy);
    reopen(this.#opened);
  }

  /** Finds a child that has kept its place. Text is found by the element before it. */
  #locate(next: Node, parent: Node): Child {
    const copy = this.#pairing.partners.get(next) ?? next;
    if (isElement(copy)) return { next, copy, live: this.#serverCopy.shown(copy) };
    const before = copy.previousSibling;
    const live = before ? this.#serverCopy.shown(before)?.nextSibling : parent.firstChild;
    return { next, copy, live: live && parentOf(live) === parent ? live : undefined };
  }

  #follow({ live, copy, next }: Child): void {
    if (live && this.#pairing.changed.has(next)) this.#update(live, copy, next);
  }

  #rearrange(slots: Slots, parent: Node, before: Node[], after: Node[]): void {
    if (!slots.isInStep) this.#anticipate(slots, parent, after);
    this.#dropRewrittenText(slots, before, after);
    const placeholders: Placeholder[] = [];
    const children = after.map((next) => this.#keep(next, slots) ?? this.#take(next, placeholders));
    const kept = new Set(children.map(({ copy }) => copy));
    for (const copy of before) {
      if (kept.has(copy)) continue;
      slots.standInFor(copy)?.remove();
      this.#discard(copy, slots);
    }
    this.#order(slots, parent, before, children);
    for (const child of children) {
      if (child.live !== child.next) this.#follow(child);
    }
    this.#fill(placeholders);
  }

  /** Pairs what the server now sends with what is there already: added ahead of time, appended, or dragged in. */
  #anticipate(slots: Slots, parent: Node, after: Node[]): void {
    const pairing = this.#pairing;
    const serverCopy = this.#serverCopy;
    const newcomers = after.filter(isElement).filter((next) => !pairing.partners.has(next));
    if (!newcomers.length) return;
    const scripted = new Set(slots.scripted());
    const isStranger = (child: Element): boolean => {
      const copy = serverCopy.get(child);
      return copy ? parentOf(copy) !== parent && pairing.isFree(copy) : scripted.has(child);
    };
    const strangers = childrenOf(slots.container).filter(isElement).filter(isStranger);
    if (!strangers.length) return;
    const served = after.filter((next) => pairing.partners.has(next));
    const versions = new Map(strangers.map((live) => [serverCopy.get(live) ?? live, live]));
    const pairs = pairing.recognize([...versions.keys()], newcomers, served);
    pairing.add(pairs.map(([version, next]) => [serverCopy.copyOf(versions.get(version) as Element), next]));
  }

  /** New text takes the place of whatever a script made of the old text. */
  #dropRewrittenText(slots: Slots, before: Node[], after: Node[]): void {
    const { partners, changed, taken } = this.#pairing;
    const isText = (node: Node): boolean => node instanceof Text && !!node.data.trim();
    const news = after.filter(isText).filter((text) => changed.has(text) || !partners.has(text));
    const replaced = new Set(news.map((text) => partners.get(text)));
    const olds = before.filter(isText).filter((text) => replaced.has(text) || !taken.has(text));
    const rewritten = olds.filter((text) => slots.shown.get(text)?.nodeValue !== text.nodeValue);
    const isFirstText = news.length > 0 && !before.length;
    if (!rewritten.length && !isFirstText) return;
    const isAllGone = rewritten.some((text) => replaced.has(text) && !slots.shown.has(text));
    const words = rewritten.map((text) => text.nodeValue).join();
    for (const node of slots.scripted()) {
      const text = node.textContent?.trim();
      if (isAllGone || (isFirstText ? node instanceof Text : text && words.includes(text))) remove(node);
    }
  }

  /** The child that stands for `next` already, if there is one. What a script removed stays out until it changes. */
  #keep(next: Node, slots: Slots): Child | undefined {
    const { partners, changed, moving } = this.#pairing;
    const copy = partners.get(next);
    if (!copy) return;
    const live = slots.shown.get(copy) ?? this.#serverCopy.shown(copy);
    if (live || !changed.has(next) || (!moving.has(next) && copy.isEqualNode(next))) return { copy, live, next };
    this.#abandon(copy);
  }

  #abandon(copy: Node): void {
    if (isElement(copy)) this.#doomed.add(copy);
    else remove(copy);
  }

  /** Readies a node of the reply for the page, with placeholders for the parts that the page has already. */
  #take(next: Node, placeholders: Placeholder[]): Child {
    const holes = new Map<Node, Child>();
    this.#cutOut(next, holes);
    const copy = this.#serverCopy.copy(next);
    if (holes.size) placeholders.push(...findPlaceholders(next, copy, holes));
    if (isElement(next) && isElement(copy)) {
      muteAutofocus(next);
      this.#opened.push(...within(next, OPEN_IN_GROUP), ...within(copy, OPEN_IN_GROUP));
    }
    return { copy, live: next, next };
  }

  #cutOut(parent: Node, holes: Map<Node, Child>): void {
    const { partners, moving } = this.#pairing;
    for (const next of moving.has(parent) ? childrenOf(parent) : []) {
      const copy = partners.get(next);
      const live = this.#serverCopy.shown(copy);
      if (copy && live) {
        const hole = new Comment();
        parent.replaceChild(hole, next);
        holes.set(hole, { copy, live, next });
        continue;
      }
      if (copy) this.#abandon(copy);
      this.#cutOut(next, holes);
    }
  }

  #fill(placeholders: Placeholder[]): void {
    for (const placeholder of placeholders) {
      const { copy, inPage, inCopy } = placeholder;
      const slot = outermost(copy as Element, this.#serverCopy);
      if (slot && inPage.parentNode && !slot.contains(inPage)) place(inPage.parentNode, slot, inPage);
      inPage.remove();
      inCopy.replaceWith(copy);
      this.#follow(placeholder);
    }
  }

  #discard(copy: Node, slots: Slots): void {
    const { taken, moving } = this.#pairing;
    const live = slots.shown.get(copy);
    if (taken.has(copy)) return;
    const isSimple = live && parentOf(live) === slots.container && !moving.has(copy) && live.isEqualNode(copy);
    if (isElement(copy) && !isSimple) {
      this.#doomed.add(copy);
      return;
    }
    if (live) remove(live);
    remove(copy);
  }

  /** Gives the copy the server's order. The page gets it too, unless only a script has changed the order. */
  #order(slots: Slots, parent: Node, before: Node[], children: Child[]): void {
    const { container } = slots;
    const copies = children.map(({ copy }) => copy);
    const settled = staying(before, copies);
    const own = new Set(before);
    const isReordered = copies.some((copy) => own.has(copy) && !settled.has(copy));
    const stays = new Set<Node>();
    const wanted = new Set<Node>();
    for (const { copy, live, next } of children) {
      let slot = live;
      // What a script took to another parent stays there, unless the server moves it too.
      if (live !== next)
        slot = own.has(copy) ? slots.slotOf(live ?? slots.standInFor(copy)) : this.#fetch(copy, container);
      if (slot) wanted.add(slot);
      if (slot && own.has(copy)) stays.add(slot);
    }
    const nodes = [...wanted];
    const pinned = nodes.findIndex((node) => this.#focused.has(node));
    const unmovedSlots = isReordered ? staying(childrenOf(container), nodes, pinned) : stays;
    arrange(parent, copies, (copy) => settled.has(copy));
    arrange(container, nodes, (node) => unmovedSlots.has(node));
  }

  /** What to move for an element that the server has put under another parent. */
  #fetch(copy: Node, container: Node): Node | undefined {
    this.#doomed.delete(copy as Element);
    const slot = outermost(copy as Element, this.#serverCopy);
    return slot?.contains(container) ? undefined : slot;
  }
}

/** Whether the child is in the page and, if it is text, as the server sent it. */
function isAtHand({ live, copy }: Child): boolean {
  return !!live && live.nodeValue === copy.nodeValue;
}

/** Those of the `wanted` nodes that need not move, given the `current` order. */
function staying(current: Node[], wanted: Node[], pinned?: number): Set<Node | undefined> {
  const places = new Map(current.map((node, i) => [node, i]));
  const positions = wanted.map((node) => places.get(node));
  return new Set(unmoved(positions, pinned).map((i) => wanted[i]));
}

/** Finds the like of each hole in the copy, which has the same comments in the same order. */
function findPlaceholders(next: Node, copy: Node, holes: Map<Node, Child>): Placeholder[] {
  const inPage = document.createTreeWalker(next, NodeFilter.SHOW_COMMENT);
  const inCopy = document.createTreeWalker(copy, NodeFilter.SHOW_COMMENT);
  const placeholders: Placeholder[] = [];
  while (inPage.nextNode() && inCopy.nextNode()) {
    const child = holes.get(inPage.currentNode);
    if (child)
      placeholders.push({ ...child, inPage: inPage.currentNode as Comment, inCopy: inCopy.currentNode as Comment });
  }
  return placeholders;
}
