import { isElement, matches, parentOf, within } from '../../shared/dom';
import { childrenOf } from '../arrange';
import { FIELDS } from '../fields';
import { pairTexts } from './siblings';
import type { ServerCopy } from './server-copy';

/** Where the children of a copy stand in the page, given that scripts wrap, move and remove them. */
export class Slots {
  /** What holds the children: their parent, or a box that a script put around all of them. */
  readonly container: Node;
  /** From each child of the copy to its node in the page. */
  readonly shown = new Map<Node, Node>();
  /** Whether no script has added, moved or removed a child. */
  readonly isInStep: boolean;
  readonly #serverCopy: ServerCopy;
  /** From each copy to the element that has its place, where none has come or gone. */
  readonly #places = new Map<Node, Element>();

  constructor(live: Node, copies: Node[], serverCopy: ServerCopy) {
    this.#serverCopy = serverCopy;
    this.container = live;
    const children = childrenOf(live);
    const isInStep = (child: Node, i: number): boolean =>
      isElement(child) ? serverCopy.get(child) === copies[i] : child.nodeType === copies[i]?.nodeType;
    this.isInStep = children.length === copies.length && children.every(isInStep);
    if (this.isInStep) {
      children.forEach((child, i) => this.shown.set(copies[i] as Node, child));
      return;
    }
    const elements = copies.filter(isElement);
    const missing = elements.filter((copy) => !serverCopy.shown(copy));
    const strangers = children.filter(isElement).filter((child) => !serverCopy.get(child));
    if (missing.length && strangers.length) serverCopy.recover(strangers, missing);
    const lives = elements.flatMap((copy) => serverCopy.shown(copy) ?? []);
    this.container = this.#findContainer(live, lives);
    for (const copy of elements) {
      const slot = this.slotOf(serverCopy.shown(copy));
      if (slot) this.shown.set(copy, slot);
    }
    const slots = childrenOf(this.container).filter(isElement);
    if (slots.length === elements.length) slots.forEach((slot, i) => this.#places.set(elements[i] as Node, slot));
    pairTexts(childrenOf(this.container), copies, this.shown);
    for (const each of lives) this.shown.set(serverCopy.get(each) as Node, each);
  }

  /** The child of the container that is the node, or a script's wrapper around it. None where it has been taken away. */
  slotOf(node?: Node, container = this.container): Node | undefined {
    for (let slot = node; slot && parentOf(slot); slot = parentOf(slot) as Node) {
      if (parentOf(slot) === container) return slot;
      if (this.#serverCopy.get(parentOf(slot))) return;
    }
  }

  /** What a script has put in the place of the server's element, as an icon library does. It holds nothing to keep. */
  standInFor(copy: Node): Element | undefined {
    const slot = this.#serverCopy.shown(copy) ? undefined : this.#places.get(copy);
    const parts = slot ? within(slot, '*') : [];
    const isNeeded = (part: Element): boolean =>
      !!this.#serverCopy.get(part) || matches(part, `${FIELDS},[contenteditable]`);
    return parts.some(isNeeded) ? undefined : slot;
  }

  /** The children of the container that are not the server's, and hold nothing that is. */
  scripted(): Node[] {
    const served = new Set([...this.shown.values()].map((node) => this.slotOf(node)));
    return childrenOf(this.container).filter((node) => !served.has(node) && !this.#serverCopy.get(node));
  }

  #findContainer(parent: Node, lives: Element[]): Node {
    const slots = lives.flatMap((live) => this.slotOf(live, parent) ?? []);
    const [box] = slots;
    const hasText = childrenOf(parent).some((child) => child instanceof Text && child.data.trim());
    const holdsAll = box && slots.length > 1 && !hasText && slots.every((slot) => slot === box);
    return holdsAll ? this.#findContainer(box, lives) : parent;
  }
}
