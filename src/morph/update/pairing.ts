import { all, idOf, isElement, parentOf, within } from '../../shared/dom';
import { groupByKey } from '../../shared/groups';
import { isItem, Marks } from '../../shared/record';
import { childrenOf, withAncestors } from '../arrange';
import { FIELDS, isField } from '../fields';
import { isComparable, matchEqual, pairBy } from '../match';
import { KEYED } from './identity';
import { looksOf, Siblings, type SiblingRules } from './siblings';

export interface PairingRules extends Pick<SiblingRules, 'identity' | 'isTouched' | 'wasSent' | 'isOtherRecord'> {
  /** New nodes that hold a template or a shadow root, which equality does not see. */
  unseen: Set<Node>;
  /** Whether the change makes it another thing, which no morph can turn it into. */
  isReplaced(old: Element, next: Element): boolean;
  /** Whether its children are left out of the update. */
  isSealed(old: Element, next: Element): boolean;
}

/** Works out which node of an old tree each node of a new one is. It changes neither. */
export class Pairing {
  /** From new to old. Unchanged nodes are listed only where their siblings had to be sorted out. */
  readonly partners = new Map<Node, Node>();
  /** The new nodes that may differ from their partners. */
  readonly changed = new Set<Node>();
  /** The old nodes that have a partner. */
  readonly taken = new Set<Node>();
  /** The elements that go to another parent, with their ancestors, in both trees. */
  readonly moving = new Set<Node>();
  readonly #rules: PairingRules;
  readonly #marks: Marks;
  /** For each new parent whose children have been paired, the changed ones if none came, went or moved. */
  readonly entered = new Map<Node, Node[] | undefined>();
  /** The parents whose children were sorted out one by one, in both trees. */
  readonly #sorted = new Set<Node>();
  /** Elements that have no partner among their siblings. */
  readonly #gone: Element[] = [];
  readonly #come: Element[] = [];

  constructor(rules: PairingRules) {
    this.#rules = rules;
    this.#marks = new Marks(rules.identity);
  }

  /** Takes each two as the same thing, and pairs all that is in them. */
  add(pairs: [old: Node, next: Node][]): void {
    for (const [old, next] of pairs) this.#pair(old, next, 0);
    this.#followMoves(this.#gone.splice(0), this.#come.splice(0));
    // What the moved elements gained or lost has been searched with them.
    this.#gone.length = 0;
    this.#come.length = 0;
  }

  /** A matcher for any two lists, under the same rules. */
  siblings(olds: Node[], news: Node[], settled?: Map<Node, Node>, depth = 0): Siblings {
    const rules = { ...this.#rules, marks: this.#marks, isComparable: (node: Node) => isComparable(node, depth) };
    return new Siblings(olds, news, rules, settled);
  }

  /** The pairs among these that something identifies. The `paired` are siblings of the `news`. */
  recognize(olds: Element[], news: Element[], paired: Node[]): [old: Element, next: Element][] {
    const settled = new Map(paired.map((node) => [node, node]));
    const { partners } = this.siblings(olds, [...paired, ...news], settled).identify();
    const pairs: [Element, Element][] = [];
    const openOlds = new Set(olds);
    const openNews = new Set(news);
    for (const next of news) {
      const old = partners.get(next);
      if (!isElement(old)) continue;
      pairs.push([old, next]);
      openOlds.delete(old);
      openNews.delete(next);
    }
    // A row that a script added to a formset comes back under the same numbered names.
    const numberedName = (row: Element): string | undefined => {
      const name = within(row, `:is(${FIELDS})[name]`)[0]?.getAttribute('name') ?? '';
      return /\d/.test(name) ? row.nodeName + name : undefined;
    };
    const equal = pairBy(openOlds, openNews, (element) => element.outerHTML);
    return [...pairs, ...equal, ...pairBy(openOlds, openNews, numberedName)];
  }

  /** Lists the unchanged children of two parents whose children are in place. */
  listChildren(olds: Node[], news: Node[]): void {
    olds.forEach((old, i) => {
      this.partners.set(news[i] ?? old, old);
      this.taken.add(old);
    });
  }

  #pair(old: Node, next: Node, depth: number, isEqual = areEqual(old, next, depth)): void {
    const { unseen, isReplaced } = this.#rules;
    const isChanged = !isEqual || unseen.has(next) || this.moving.has(old) || this.moving.has(next);
    if (isChanged && isElement(old) && isElement(next) && isReplaced(old, next)) {
      this.#gone.push(old);
      this.#come.push(next);
    } else this.#pairAs(old, next, depth, isChanged);
  }

  #pairAs(old: Node, next: Node, depth: number, isChanged: boolean): void {
    this.partners.set(next, old);
    this.taken.add(old);
    if (!isChanged) return;
    this.changed.add(next);
    if (!isElement(old) || !isElement(next) || this.#rules.isSealed(old, next)) return;
    this.#pairChildren(old, next, depth + 1);
    const shadowRoot = this.#rules.unseen.has(next) && next.shadowRoot;
    if (shadowRoot && old.shadowRoot) this.#pairChildren(old.shadowRoot, shadowRoot, depth + 1);
  }

  #pairChildren(oldParent: Node, nextParent: Node, depth: number): void {
    const changes = this.#changesInPlace(oldParent, nextParent, depth);
    this.entered.set(
      nextParent,
      changes?.map(([, next]) => next),
    );
    if (!changes) return this.#sortOut(oldParent, nextParent, depth);
    for (const [old, next] of changes) this.#pairAs(old, next, depth, true);
  }

  /** The children that changed, where it is plain that none came, went or moved. Most updates are such. */
  #changesInPlace(oldParent: Node, nextParent: Node, depth: number): [Node, Node][] | undefined {
    const { identity, unseen, isTouched, isReplaced } = this.#rules;
    if (this.moving.has(oldParent) || this.moving.has(nextParent)) return undefined;
    const changes: [Node, Node][] = [];
    let unnamed = 0;
    let old = oldParent.firstChild;
    let next = nextParent.firstChild;
    for (; old && next; old = old.nextSibling, next = next.nextSibling) {
      if (areEqual(old, next, depth) && !unseen.has(next)) continue;
      changes.push([old, next]);
      if (old.nodeName !== next.nodeName) return undefined;
      if (!isElement(old) || !isElement(next)) continue;
      const key = identity.keyOf(old);
      if (key !== identity.keyOf(next) || isReplaced(old, next)) return undefined;
      if (key || old.localName === 'td') continue;
      if (identity.nameOf(old) !== identity.nameOf(next) || isTouched(old)) return undefined;
      if (!isItem(old)) unnamed++;
      // Several changes may be a shift.
      if ((unnamed > 1 || isItem(old)) && !leadsAlike(old, next)) return undefined;
    }
    return old || next ? undefined : changes;
  }

  #sortOut(oldParent: Node, nextParent: Node, depth: number): void {
    this.#sorted.add(oldParent).add(nextParent);
    const olds = childrenOf(oldParent).filter((old) => !this.taken.has(old));
    const news = childrenOf(nextParent).filter((next) => !this.partners.has(next));
    const equal = matchEqual(news, olds, (next, old) => areEqual(old, next, depth)).map((i) => olds[i ?? -1]);
    // Equal fields beside different labels are told apart only by what comes before them.
    const trusted = this.#rules.isTouched(oldParent) ? equal.indexOf(undefined) : -1;
    const settled = new Map<Node, Node>();
    news.forEach((next, i) => {
      const old = equal[i];
      if (isElement(old) && (trusted < 0 || i < trusted)) settled.set(next, old);
    });
    const { partners } = this.siblings(olds, news, settled, depth).identify().complete();
    for (const [next, old] of partners) this.#pair(old, next, depth, settled.has(next) || undefined);

    const paired = new Set(partners.values());
    const gone = olds.filter(isElement).filter((old) => !paired.has(old));
    const come = news.filter(isElement).filter((next) => !partners.has(next));
    this.#followWrapping(gone, come, depth);
    for (const old of gone) this.#gone.push(old);
    for (const next of come) this.#come.push(next);
  }

  /**
   * Pairs what was only put into a wrapper or taken out of one:
   *   <input name="email">  is
   *   <div class="error"><input name="email"></div>
   */
  #followWrapping(gone: Element[], come: Element[], depth: number): void {
    const { identity, isTouched } = this.#rules;
    const isWrapper = (root: Element): boolean => !isItem(root) && !identity.keyOf(root);
    if (!gone.length || !come.length || ![...gone, ...come].some(isWrapper)) return;
    const roots = new Map<Element, Element>();
    for (const root of [...gone, ...come]) {
      for (const part of within(root, '*')) roots.set(part, root);
    }
    const mayMove = (old: Element, next: Element): boolean => {
      const from = roots.get(old) ?? old;
      const to = roots.get(next) ?? next;
      // Two rows in doubt must not pass their fields on.
      const isWrapped = (from === old) !== (to === next) || (from.nodeName !== to.nodeName && isField(old));
      return isWrapped && (isField(old) || !isTouched(old) || this.#contentOf(old) === this.#contentOf(next));
    };
    const olds = gone.flatMap((root) => within(root, '*'));
    const news = come.flatMap((root) => within(root, '*'));
    const looks = (part: Element): string => `${identity.kindOf(part)} ${isField(part) || looksOf(part)}`;
    this.#move(olds, news, (part) => `${looks(part)} ${this.#contentOf(part)}`, mayMove, depth);
    this.#move(olds, news, looks, mayMove, depth);
    this.#move(olds, news, (part) => identity.kindOf(part), mayMove, depth);
  }

  /**
   * Pairs what went to another parent: elements with a key, and items that are as they were:
   *   <ul id="todo"><li>Tea  is
   *   <ul id="done"><li>Tea
   */
  #followMoves(gone: Element[], come: Element[]): void {
    if (!gone.length || !come.length) return;
    const { identity } = this.#rules;
    const keyOf = (part: Element): string => identity.keyOf(part) && `${identity.kindOf(part)} ${idOf(part)}`;
    const keyed = (root: Element): Element[] => within(root, KEYED);
    // The same field in the row or form of another record is another field.
    const isRecord = (root: Element): boolean => isItem(root) || root.localName === 'form';
    const bound = new Set([...gone, ...come].filter(isRecord).flatMap((root) => all(root, FIELDS)));
    this.#move(gone.flatMap(keyed), come.flatMap(keyed), keyOf, (old, next) => !bound.has(old) || !bound.has(next));

    const isLoose = (root: Element): boolean => isItem(root) && !identity.keyOf(root);
    const hasLeft = (old: Element, next: Element): boolean =>
      this.partners.get(parentOf(next) ?? next) !== parentOf(old);
    this.#move(gone.filter(isLoose), come.filter(isLoose), (item) => this.#contentOf(item), hasLeft);
  }

  #contentOf(element: Element): string {
    const marks = this.#marks.of(element);
    return marks.length ? `${element.nodeName} ${marks}` : '';
  }

  /** Pairs those whose key occurs once on each side, outermost first. */
  #move(
    olds: Element[],
    news: Element[],
    keyOf: (element: Element) => string,
    mayMove: (old: Element, next: Element) => boolean,
    depth = 0,
  ): void {
    if (!olds.length || !news.length) return;
    const waiting = groupByKey(new Set(olds), keyOf);
    for (const [key, [next, rival]] of groupByKey(new Set(news), keyOf)) {
      const [old, other] = waiting.get(key) ?? [];
      if (!old || !next || other || rival || !mayMove(old, next)) continue;
      if (!this.isFree(old) || !this.isFree(next)) continue;
      this.#pair(old, next, depth);
      if (this.taken.has(old)) withAncestors([old, next], this.moving);
    }
  }

  /** Whether it has no partner, by itself or as part of something that moves whole. */
  isFree(element: Element): boolean {
    let node: Node | null = element;
    while (node && !this.taken.has(node) && !this.partners.has(node)) node = parentOf(node);
    return !node || (node !== element && this.#sorted.has(node));
  }
}

function areEqual(old: Node, next: Node, depth: number): boolean {
  return isComparable(next, depth) && old.isEqualNode(next);
}

/** Whether two elements in one place begin with the same link or text, which their neighbour does not. */
function leadsAlike(old: Element, next: Element): boolean {
  const leadOf = (element: Element | null): string | undefined =>
    element?.querySelector('[href]')?.getAttribute('href') ?? element?.firstElementChild?.textContent.trim();
  const lead = leadOf(old);
  const neighbour = old.nextElementSibling ?? old.previousElementSibling;
  return !!lead && !!neighbour && lead === leadOf(next) && lead !== leadOf(neighbour);
}
