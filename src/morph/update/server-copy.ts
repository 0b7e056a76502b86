import { all, idOf, isElement, within } from '../../shared/dom';
import { childrenOf, gather } from '../arrange';
import type { Arrival, Base } from '../base';
import type { Listing } from '../snapshot';
import { Identity } from './identity';
import { Pairing } from './pairing';
import { looksOf } from './siblings';

/** Which element of the page each element of the server's copy is, wherever a script has put it since. */
export class ServerCopy {
  readonly #links: WeakMap<Node, Element>;
  readonly #inert: Document;

  /** Copies are made in the `inert` document. */
  constructor(inert: Document, links = new WeakMap<Node, Element>()) {
    this.#inert = inert;
    this.#links = links;
  }

  /** The server's copy in a base, once all that it has only noted is linked. */
  static of(base: Base): ServerCopy {
    const serverCopy = new ServerCopy(base.document, base.counterparts);
    if (base.start) serverCopy.#linkStart(...base.start);
    for (const arrival of base.arrivals) serverCopy.#linkArrival(arrival);
    base.start = undefined;
    base.arrivals.clear();
    return serverCopy;
  }

  /** The copy of an element of the page, or the other way round. */
  get(node?: Node | null): Element | undefined {
    const counterpart = node ? this.#links.get(node) : undefined;
    return counterpart && this.#links.get(counterpart) === node ? counterpart : undefined;
  }

  /** The element that stands for this copy, if it is still in the page. */
  shown(copy?: Node): Element | undefined {
    const live = this.get(copy);
    return live?.isConnected ? live : undefined;
  }

  link(live: Element, copy: Element): void {
    this.#links.set(live, copy).set(copy, live);
  }

  /** Gives a copy other children, which stand for nothing in the page yet. */
  refill(copy: Element, children: Node[]): void {
    for (const old of all(copy, '*')) this.#links.delete(old);
    copy.replaceChildren(gather(children));
  }

  /** Makes a copy of the node as it is, and links the two throughout. */
  copy<T extends Node>(node: T): T {
    const copy = this.#inert.importNode(node, true);
    if (isElement(node) && isElement(copy)) {
      for (const [live, counterpart] of zip(within(node, '*'), within(copy, '*'))) {
        this.link(live, counterpart);
        this.copyShadow(live, counterpart);
      }
    }
    return copy;
  }

  /** Gives the copy the shadow root of its element, which a clone lacks. */
  copyShadow(live: Element, copy: Element): void {
    if (!live.shadowRoot) return;
    const root = copy.shadowRoot ?? copy.attachShadow({ mode: 'open' });
    root.replaceChildren(...childrenOf(live.shadowRoot).map((child) => this.copy(child)));
  }

  /** The copy of an element. What the server never sent is taken to be as it sent it. */
  copyOf(live: Element): Element {
    return this.get(live) ?? this.copy(live);
  }

  /** The outermost of the server's elements in a wrapper that a script made. */
  servedIn(wrapper: Node): Element[] {
    return elementsIn(wrapper).flatMap((child) => (this.get(child) ? [child] : this.servedIn(child)));
  }

  /** As `copyOf`, but a script's wrapper stands for the server's elements in it. */
  copiesIn(node: Node): Node[] {
    const served = this.get(node) ? [node] : this.servedIn(node);
    return served.length ? served.flatMap((live) => this.get(live) ?? []) : [this.copy(node)];
  }

  /** Links what is not linked yet in two trees, by likeness. */
  guess(live: Element, copy: Element): void {
    this.#linkFree(alike([live], [copy], (pairing) => pairing.add([[live, copy]])));
  }

  /** Finds the copies that have lost their element among `strangers`, as after a script wrote the same HTML again. */
  recover(strangers: Element[], copies: Element[]): void {
    const pairs = alike(strangers, copies, (pairing) => {
      const found = [...pairing.siblings(strangers, copies).identify().complete().partners] as [Element, Element][];
      const isLikely = (copy: Element, live: Element): boolean => !!idOf(copy) || looksOf(copy) === looksOf(live);
      pairing.add(found.filter(([copy, live]) => isLikely(copy, live)).map(([copy, live]) => [live, copy]));
    });
    this.#linkFree(pairs);
  }

  #linkFree(pairs: [Element, Element][]): void {
    for (const [live, copy] of pairs) {
      if (!this.shown(copy) && !this.get(live)?.isConnected) this.link(live, copy);
    }
  }

  /** Scripts ran before the start, so only the clone from then is known to match the page. */
  #linkStart(shown: Listing, clone: Listing): void {
    const [cloned] = clone;
    const { body } = this.#inert;
    const isOurs = cloned.ownerDocument === this.#inert;
    if (isOurs || cloned.isEqualNode(body)) {
      for (const [live, copy] of zip(flatten(shown), isOurs ? flatten(clone) : within(body, '*')))
        this.link(live, copy);
      return;
    }
    const originals = new Map(zip(flatten(clone), flatten(shown)));
    for (const [counterpart, copy] of alike([cloned], [body], (pairing) => pairing.add([[cloned, body]]))) {
      const live = originals.get(counterpart);
      if (live) this.link(live, copy);
    }
  }

  #linkArrival({ sent, shown, copy }: Arrival): void {
    if (!copy) return;
    const copies = flatten(copy);
    const entered = zip(flatten(sent), copies).filter(([element]) => element.ownerDocument === document);
    // A custom element may have changed the page during the swap, and a listener the reply before it.
    const settled = zip(flatten(shown), copies);
    for (const [live, counterpart] of [...settled, ...entered]) this.link(live, counterpart);
    if (!settled.length) this.guess(shown[0], copy[0]);
  }
}

function elementsIn(parent: Node): Element[] {
  return childrenOf(parent).filter(isElement);
}

function flatten([root, inside]: Listing): Element[] {
  return [root, ...Array.from(inside)];
}

/** Pairs two lists in order, if they have the same tags throughout. */
function zip(these: Element[], those: Element[]): [Element, Element][] {
  const isAlike = these.length === those.length && these.every((each, i) => each.localName === those[i]?.localName);
  return isAlike ? these.map((each, i) => [each, those[i] as Element]) : [];
}

/** The pairs of elements that `search` finds between the page's trees and the server's. */
function alike(lives: Element[], copies: Element[], search: (pairing: Pairing) => void): [Element, Element][] {
  const ids = new Set(copies.flatMap((copy) => within(copy, '[id]')).map(idOf));
  const isScripted = (id: string): boolean => !ids.has(id);
  const never = (): boolean => false;
  const pairing = new Pairing({
    identity: new Identity(lives, copies, isScripted),
    unseen: new Set(),
    isTouched: never,
    wasSent: never,
    isOtherRecord: never,
    isReplaced: never,
    isSealed: never,
  });
  search(pairing);
  return [...pairing.partners].flatMap(([copy, live]): [Element, Element][] => {
    if (!isElement(copy) || !isElement(live)) return [];
    if (!pairing.changed.has(copy)) return zip(within(live, '*'), within(copy, '*'));
    // Children that are unchanged and in place are not listed by themselves.
    const byPlace = pairing.entered.get(copy) ? zip(elementsIn(live), elementsIn(copy)) : [];
    const unlisted = byPlace.filter(([, child]) => !pairing.partners.has(child));
    return [[live, copy], ...unlisted.flatMap(([one, other]) => zip(within(one, '*'), within(other, '*')))];
  });
}
