import { isElement, matches, within } from '../../shared/dom';
import { childrenOf } from '../arrange';
import { FIELDS } from '../fields';
import { pairTexts } from './siblings';
import type { Twins } from './twins';

/** Where the children of a copy stand in the page, given that scripts wrap, move and remove them. */
export class Seats {
  /** What holds the children: their parent, or a box that a script put around all of them. */
  readonly container: Node;
  /** From each child of the copy to its node in the page. */
  readonly shown = new Map<Node, Node>();
  /** Whether no script has added, moved or removed a child. */
  readonly isInStep: boolean;
  readonly #twins: Twins;
  /** From each copy to the element that has its place, where none has come or gone. */
  readonly #places = new Map<Node, Element>();

  constructor(live: Node, copies: Node[], twins: Twins) {
    this.#twins = twins;
    this.container = live;
    const children = childrenOf(live);
    const isInStep = (child: Node, i: number): boolean =>
      isElement(child) ? twins.get(child) === copies[i] : child.nodeType === copies[i]?.nodeType;
    this.isInStep = children.length === copies.length && children.every(isInStep);
    if (this.isInStep) {
      children.forEach((child, i) => this.shown.set(copies[i] as Node, child));
      return;
    }
    const elements = copies.filter(isElement);
    const missing = elements.filter((copy) => !twins.shown(copy));
    const strangers = children.filter(isElement).filter((child) => !twins.get(child));
    if (missing.length && strangers.length) twins.recover(strangers, missing);
    const lives = elements.flatMap((copy) => twins.shown(copy) ?? []);
    this.container = this.#findContainer(live, lives);
    for (const copy of elements) {
      const seat = this.seatOf(twins.shown(copy));
      if (seat) this.shown.set(copy, seat);
    }
    const seats = childrenOf(this.container).filter(isElement);
    if (seats.length === elements.length) seats.forEach((seat, i) => this.#places.set(elements[i] as Node, seat));
    pairTexts(childrenOf(this.container), copies, this.shown);
    for (const each of lives) this.shown.set(twins.get(each) as Node, each);
  }

  /** The child of the container that is the node, or a script's wrapper around it. None where it has been taken away. */
  seatOf(node?: Node, container = this.container): Node | undefined {
    for (let seat = node; seat?.parentNode; seat = seat.parentNode) {
      if (seat.parentNode === container) return seat;
      if (this.#twins.get(seat.parentNode)) return;
    }
  }

  /** What a script has put in the place of the server's element, as an icon library does. It holds nothing to keep. */
  standInFor(copy: Node): Element | undefined {
    const seat = this.#twins.shown(copy) ? undefined : this.#places.get(copy);
    const parts = seat ? within(seat, '*') : [];
    const isNeeded = (part: Element): boolean =>
      !!this.#twins.get(part) || matches(part, `${FIELDS},[contenteditable]`);
    return parts.some(isNeeded) ? undefined : seat;
  }

  /** The children of the container that are not the server's, and hold nothing that is. */
  scripted(): Node[] {
    const served = new Set([...this.shown.values()].map((node) => this.seatOf(node)));
    return childrenOf(this.container).filter((node) => !served.has(node) && !this.#twins.get(node));
  }

  #findContainer(parent: Node, lives: Element[]): Node {
    const seats = lives.flatMap((live) => this.seatOf(live, parent) ?? []);
    const [box] = seats;
    const hasText = childrenOf(parent).some((child) => child instanceof Text && child.data.trim());
    const holdsAll = box && seats.length > 1 && !hasText && seats.every((seat) => seat === box);
    return holdsAll ? this.#findContainer(box, lives) : parent;
  }
}
