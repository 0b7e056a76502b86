import { isElement, matches } from '../../shared/dom';
import { groupByKey } from '../../shared/groups';
import { ADDRESS, Comparison, DATA, isItem, NAME, RECORD, TEXT, type Marks } from '../../shared/record';
import { FIELDS } from '../fields';
import { pairBy } from '../match';
import type { Identity } from './identity';

export interface SiblingRules {
  identity: Identity;
  marks: Marks;
  /** Whether the visitor has left something in this old element that must not pass to another. */
  isTouched(old: Node): boolean;
  /** Whether this old element is the form that was sent, or lies in it. The reply may give it an id or an address. */
  wasSent(old: Element): boolean;
  /** Whether the two name different records themselves, and the old one holds input for its own. */
  isOtherRecord(old: Element, next: Element): boolean;
  /** Whether to compare the element whole is cheap enough. */
  isComparable(element: Element): boolean;
}

/** How many of the paired siblings are enough to show what all rows have in common. */
const SAMPLE = 20;

/** Pairs the children of one parent in two versions: by key, by equality, by marks, and last by place. */
export class Siblings {
  /** From each new node to the old one that it is. */
  readonly partners: Map<Node, Node>;
  readonly #olds: Node[];
  readonly #news: Node[];
  readonly #rules: SiblingRules;
  readonly #openOlds: Set<Element>;
  readonly #openNews: Set<Element>;
  readonly #comparisons = new Map<Element, Comparison<Element>>();

  /** The `settled` pairs are taken as given. */
  constructor(olds: Node[], news: Node[], rules: SiblingRules, settled = new Map<Node, Node>()) {
    const taken = new Set(settled.values());
    this.partners = new Map(settled);
    this.#olds = olds;
    this.#news = news;
    this.#rules = rules;
    this.#openOlds = new Set(olds.filter(isElement).filter((old) => !taken.has(old)));
    this.#openNews = new Set(news.filter(isElement).filter((next) => !settled.has(next)));
  }

  /** Pairs the elements that something identifies. */
  identify(): this {
    const { identity, isComparable } = this.#rules;
    this.#pairUnique((element) => {
      const key = identity.keyOf(element);
      return key && element.nodeName + key;
    });
    if (!this.#openOlds.size || !this.#openNews.size) return this;
    const kindOf = (element: Element): string => identity.kindOf(element);
    const olds = groupByKey(this.#openOlds, kindOf);
    const news = groupByKey(this.#openNews, kindOf);
    const hasChoice = (kind: string): boolean => (olds.get(kind)?.length ?? 0) * (news.get(kind)?.length ?? 0) > 1;
    this.#pairUnique((element) => hasChoice(kindOf(element)) && isComparable(element) && element.outerHTML);
    this.#pairByMarks();
    return this;
  }

  /** Pairs the other elements by their place after those, and then the text between them. */
  complete(): this {
    const kindOf = (element: Element): string => this.#rules.identity.kindOf(element);
    const kinds = new Set([...this.#openOlds].map(kindOf));
    if ([...this.#openNews].some((next) => kinds.has(kindOf(next)))) this.#pairByPlace();
    pairTexts(this.#olds, this.#news, this.partners);
    return this;
  }

  #pair(old: Element, next: Element): void {
    this.partners.set(next, old);
    this.#openOlds.delete(old);
    this.#openNews.delete(next);
  }

  #pairUnique(keyOf: (element: Element) => unknown): void {
    if (!this.#openOlds.size || !this.#openNews.size) return;
    const olds = groupByKey(this.#openOlds, keyOf);
    for (const [key, [next, rival]] of groupByKey(this.#openNews, keyOf)) {
      const [old, other] = olds.get(key) ?? [];
      if (old && next && !other && !rival) this.#pair(old, next);
    }
  }

  /**
   * A mark that no sibling has outranks the position:
   *   <li><a href="/lots/vase">3 bids  is
   *   <li><a href="/lots/vase">4 bids
   */
  #pairByMarks(): void {
    const { identity, marks } = this.#rules;
    const kindOf = (element: Element): string => identity.kindOf(element);
    const olds = groupByKey(this.#openOlds, kindOf);
    const paired = this.#news.filter(isElement).filter((next) => this.partners.has(next));
    const pairedByTag = groupByKey(paired, (next) => next.nodeName);
    for (const [kind, news] of groupByKey(this.#openNews, kindOf)) {
      const rivals = olds.get(kind);
      if (!rivals) continue;
      const sample = pairedByTag.get(news[0]?.nodeName)?.slice(0, SAMPLE) ?? [];
      const comparison = new Comparison((element) => marks.of(element), rivals, news, {
        paired: sample,
        isOnlyRow: isOnlyRow([...rivals, ...news, ...sample]),
      });
      for (const old of rivals) this.#comparisons.set(old, comparison);
      for (const rank of [RECORD, ADDRESS, DATA, TEXT, NAME]) {
        for (const next of news) this.#pairCandidate(comparison, next, rank);
      }
    }
  }

  #pairCandidate(comparison: Comparison<Element>, next: Element, rank: string): void {
    if (!this.#openNews.has(next)) return;
    const isIt = (old: Element): boolean =>
      rank === NAME ? !isItem(old) && !this.#isInDoubt(old, next) : comparison.judge(old, next) === 'same';
    const candidates = comparison.candidates(next, rank).filter((old) => this.#openOlds.has(old));
    const old = candidates.find((candidate) => isIt(candidate) && !this.#sendsElsewhere(candidate, next));
    if (old) this.#pair(old, next);
  }

  /**
   * What is left is paired in order, after the same paired sibling:
   *   <h2 id="total">…</h2><p>12 euros  is
   *   <h2 id="total">…</h2><p>Free
   */
  #pairByPlace(): void {
    const { identity, marks, wasSent } = this.#rules;
    const gaps = this.#findGaps();
    const isSaved = [...this.#openOlds].some(wasSent);
    // A row for a new record is not the one that somebody else has just saved.
    const isBlank = (element: Element): boolean =>
      !isSaved && marks.of(element).some((mark) => mark[0] === RECORD && mark.endsWith('='));
    const kindOf = (element: Element): string => `${identity.kindOf(element)} ${isItem(element) && isBlank(element)}`;
    const keys = [
      (element: Element) =>
        `${gaps.get(element)} ${kindOf(element)} ${element.getAttribute('class')} ${isBlank(element)}`,
      (element: Element) => `${gaps.get(element)} ${kindOf(element)}`,
    ];
    const olds = new Set(this.#openOlds);
    const news = new Set(this.#openNews);
    const pairs = keys.flatMap((keyOf) => pairBy(olds, news, keyOf));
    // Where none of a kind has found its place, others have moved past them.
    const oldKinds = groupByKey(this.#olds, (node) => identity.kindOf(node));
    const newKinds = groupByKey(this.#news, (node) => identity.kindOf(node));
    const left = groupByKey([...olds, ...news], (element) => identity.kindOf(element));
    const isWhole = (kind: string): boolean => {
      const count = oldKinds.get(kind)?.length ?? 0;
      return count === newKinds.get(kind)?.length && count * 2 === left.get(kind)?.length;
    };
    pairs.push(...pairBy(olds, news, (element) => isWhole(identity.kindOf(element)) && identity.kindOf(element)));
    for (const [old, next] of pairs) {
      if (!this.#isInDoubt(old, next)) this.#pair(old, next);
    }
  }

  /** For each element, the place in the old version of the last paired one before it. */
  #findGaps(): Map<Node, number> {
    const gaps = new Map<Node, number>();
    let gap = 0;
    this.#olds.filter(isElement).forEach((old, i) => {
      if (!this.#openOlds.has(old)) gap = i + 1;
      gaps.set(old, gap);
    });
    gap = 0;
    for (const next of this.#news.filter(isElement)) {
      gap = gaps.get(this.partners.get(next) ?? next) ?? gap;
      gaps.set(next, gap);
    }
    return gaps;
  }

  /**
   * Whether the new element may be another record in the place of the old, whose state must then go with it:
   *   <li>Vase <input name="bid">, once typed in,  is not
   *   <li>Lamp <input name="bid">
   */
  #isInDoubt(old: Element, next: Element): boolean {
    const comparison = this.#comparisons.get(old);
    const verdict = comparison?.judge(old, next);
    if (this.#sendsElsewhere(old, next)) return true;
    if (verdict === 'same' || (!verdict && !this.#followsAnother(old, next))) return false;
    const isTouched = this.#rules.isTouched(old);
    if (isItem(old)) return isTouched || (verdict === 'other' && !!old.querySelector(`${FIELDS},button`));
    if (this.#rules.isOtherRecord(old, next)) return true;
    // Two that hold a field which none of their siblings has are no rows of a list.
    return isTouched && (hasLookalike(old) || hasLookalike(next)) && !comparison?.shares(old, next, NAME);
  }

  /**
   * Whether the two come after different keys:
   *   <h3 id="vase">…</h3><input name="bid[]">  is not
   *   <h3 id="lamp">…</h3><input name="bid[]">
   */
  #followsAnother(old: Element, next: Element): boolean {
    const [was, now] = [old, next].map(
      ({ previousElementSibling: before }) => before && this.#rules.identity.keyOf(before),
    );
    return !!was && !!now && was !== now;
  }

  #sendsElsewhere(old: Element, next: Element): boolean {
    return old.localName === 'form' && this.#rules.isOtherRecord(old, next);
  }
}

/** Pairs text and comments. Each stays with the element before it, so that white space never makes an element move. */
export function pairTexts(olds: Node[], news: Node[], partners: Map<Node, Node>): void {
  if (olds.every(isElement) || news.every(isElement)) return;
  const places = new Map<Node, number>();
  const positions = new Map(olds.map((old, i) => [old, i + 1]));
  const findTexts = (nodes: Node[], positionOf: (element: Node) => number | undefined): Set<Node> => {
    const texts = new Set<Node>();
    let place: number | undefined = 0;
    for (const node of nodes) {
      if (isElement(node)) place = positionOf(node);
      else texts.add(node);
      if (place !== undefined) places.set(node, place);
    }
    return texts;
  };
  const oldTexts = findTexts(olds, (old) => positions.get(old));
  const newTexts = findTexts(news, (next) => positions.get(partners.get(next) ?? next));
  const hasWords = (node: Node): boolean => !!node.nodeValue?.trim();
  const keys = [
    (node: Node) => `${places.get(node)} ${node.nodeName} ${node.nodeValue}`,
    (node: Node) => hasWords(node) && node.nodeName + node.nodeValue,
    (node: Node) => `${places.get(node)} ${node.nodeName} ${hasWords(node)}`,
    (node: Node) => hasWords(node) && node.nodeName,
  ];
  for (const [old, next] of keys.flatMap((keyOf) => pairBy(oldTexts, newTexts, keyOf))) partners.set(next, old);
}

/** Whether a sibling near it has its tag and first class, as the rows of a list do. Cells are no rows. */
function hasLookalike(element: Element): boolean {
  if (element.localName === 'td' || element.localName === 'th') return false;
  const { previousElementSibling: before, nextElementSibling: after } = element;
  const near = [before, before?.previousElementSibling, after, after?.nextElementSibling];
  return near.some((other) => other && looksOf(other) === looksOf(element));
}

export function looksOf(element: Element): string {
  return `${element.nodeName} ${element.classList[0]}`;
}

/** Whether these are the two versions of a list's only row, apart from a row of headings. */
function isOnlyRow(elements: Element[]): boolean {
  const rows = elements.filter((row) => !matches(row, 'tr:not(:has(>td))'));
  return rows.length === 2 && rows.every((row) => matches(row, 'li,tr'));
}
