import { isElement } from '../shared/dom';
import { childrenOf, withAncestors } from './arrange';
import { pairUp, type Pair } from './fragments';
import { kindOf, pairBy } from './match';
import { list, type Listing } from './snapshot';

/** A fragment that a visit put into the page. */
export interface Arrival {
  /** The reply's elements, and the page's just afterwards. They differ where the swap kept an element. */
  sent: Listing;
  shown: Listing;
  /** Ours, once the reply has been parsed again. */
  copy?: Listing;
}

interface Visit {
  selectors: string[];
  source(): Document;
  /** By the place of each fragment among those of the reply. */
  arrivals: Map<number, Arrival>;
}

/** The page as the server last sent it, which tells the server's changes from those of scripts and visitors. */
export class Base {
  /** Whether nothing has been morphed since it was made. */
  isUntouched = true;
  /** From each element of the page to its copy, and back. Only an update in place fills it. */
  readonly counterparts = new WeakMap<Node, Element>();
  /** What the page held at the start, with a clone from then. The first update in place takes it. */
  start?: [shown: Listing, clone: Listing];
  /** What visits brought since the last update in place, oldest first. */
  readonly arrivals = new Set<Arrival>();
  readonly #document: Document;
  /** Visits are only noted, so that none pays for a copy that is never asked for. */
  #visits: Visit[] = [];
  #bodyChildren: Set<Node>;

  /** The first `source` is the copy in a snapshot. The server's own HTML may then take over, with the same `start`. */
  constructor(source: Document, start: Base['start']) {
    this.#document = source;
    this.start = start;
    this.#bodyChildren = servedChildren(source.body);
  }

  get document(): Document {
    for (const { selectors, source, arrivals } of this.#visits.splice(0)) {
      const next = source();
      const places = new Map(pairUp(selectors, next, this.#document));
      fragmentsOf(selectors, next).forEach((fragment, i) => {
        const arrival = arrivals.get(i);
        if (!arrival) return;
        arrival.copy = list(fragment);
        places.get(fragment)?.replaceWith(fragment);
      });
    }
    return this.#document;
  }

  /** Runs a swap of the `pairs`, which returns their roots, and notes that they now come from `source`. */
  record({ selectors, source, pairs }: Omit<Visit, 'arrivals'> & { pairs: Pair[] }, swap: () => Element[]): Element[] {
    this.#forget(pairs);
    const reply = pairs[0]?.[1].ownerDocument;
    const places = new Map(reply && fragmentsOf(selectors, reply).map((fragment, i) => [fragment, i]));
    const incoming = pairs.map(([, next]) => list(next));
    const roots = this.change(swap);
    const arrivals = new Map<number, Arrival>();
    incoming.forEach((sent, i) => {
      const arrival = { sent, shown: list(roots[i] ?? sent[0]) };
      arrivals.set(places.get(sent[0]) ?? -1, arrival);
      this.arrivals.add(arrival);
    });
    this.#visits.push({ selectors, source, arrivals });
    return roots;
  }

  /** Runs anything that puts the server's HTML into the page. */
  change<T>(morph: () => T): T {
    const foreign = new Set(childrenOf(document.body).filter((node) => this.isForeign(node)));
    const result = morph();
    this.isUntouched = false;
    this.#bodyChildren = new Set(childrenOf(document.body).filter((node) => !foreign.has(node)));
    return result;
  }

  /** Whether a script added this child of the body. A wrapper around the page's own content does not count. */
  isForeign(node: Node): boolean {
    if (!isElement(node) || this.#bodyChildren.has(node)) return false;
    return ![...this.#bodyChildren].some((own) => node.contains(own));
  }

  /** Lets go of the arrivals that are about to be swapped out. */
  #forget(pairs: Pair[]): void {
    const leaving = new Set<Node>(pairs.map(([live]) => live));
    for (const arrival of this.arrivals) {
      const [root] = arrival.shown;
      const isLeaving = [...withAncestors([root])].some((node) => leaving.has(node));
      if (isLeaving || !root.isConnected) this.arrivals.delete(arrival);
    }
    const isCurrent = (arrival: Arrival): boolean => this.arrivals.has(arrival);
    this.#visits = this.#visits.filter(({ arrivals }) => [...arrivals.values()].some(isCurrent));
  }
}

function fragmentsOf(selectors: string[], source: Document): Element[] {
  return pairUp(selectors, source, source).map(([fragment]) => fragment);
}

/** The children of the page's body that most likely are those of the server's. */
function servedChildren(body: Element): Set<Node> {
  const sent = new Set(childrenOf(body).filter(isElement));
  const live = childrenOf(document.body).filter(isElement);
  const others = new Set(live);
  for (const traitOf of [(each: Element) => each.textContent, (each: Element) => each.getAttribute('class'), kindOf]) {
    pairBy(others, sent, (each) => kindOf(each) + traitOf(each));
  }
  return new Set(live.filter((child) => !others.has(child)));
}
