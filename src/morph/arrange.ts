import { within } from '../shared/dom';
import type { Partners } from './match';

interface Movable {
  moveBefore?(node: Node, before: Node | null): void;
}

/** Inserts the node. Where the browser can, one that is in the page keeps its focus, iframes and media. */
export function place(parent: Node, node: Node, before: Node | null): void {
  const { moveBefore } = parent as Movable;
  if (moveBefore && node.ownerDocument === document && node.isConnected && parent.isConnected) {
    moveBefore.call(parent, node, before);
  } else parent.insertBefore(node, before);
}

/** Puts `nodes` in this order under `parent`, around those that are to stay where they are. */
export function arrange(parent: Node, nodes: Node[], stays: (node: Node) => boolean): void {
  let previous: Node | undefined;
  for (const node of nodes) {
    const before = previous ? previous.nextSibling : parent.firstChild;
    if (node !== before && !stays(node)) place(parent, node, before);
    previous = node;
  }
}

/** The indexes of a longest run of rising positions: the nodes that need not move. It includes `pinned`. */
export function unmoved(positions: Partners, pinned = -1): number[] {
  const pin = positions[pinned];
  const tails: number[] = [];
  const previous: Partners = [];
  positions.forEach((position, i) => {
    if (position === undefined || (pin !== undefined && i < pinned !== position < pin)) return;
    let low = 0;
    let high = tails.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if (positions[tails[middle]!]! < position) low = middle + 1;
      else high = middle;
    }
    previous[i] = tails[low - 1];
    tails[low] = i;
  });
  const run: number[] = [];
  for (let i = tails.at(-1); i !== undefined; i = previous[i]) run.push(i);
  return run;
}

/** Keeps the browser from focusing what an update is about to insert. */
export function muteAutofocus(root: Element): void {
  for (const element of within(root, '[autofocus]')) {
    element.removeAttribute('autofocus');
    queueMicrotask(() => element.setAttribute('autofocus', ''));
  }
}

export const OPEN_IN_GROUP = 'details[name][open]';

/** The browser closes such a `<details>` on entering a page where another of its group is still open. */
export function reopen(inserted: Element[]): void {
  for (const details of inserted) details.toggleAttribute('open', true);
}

export function childrenOf(parent: Node): Node[] {
  const children: Node[] = [];
  for (let child = parent.firstChild; child; child = child.nextSibling) children.push(child);
  return children;
}

/** The given elements and everything above them. */
export function withAncestors(elements: Iterable<Node>): Set<Node> {
  const found = new Set<Node>();
  for (const element of elements) {
    for (let node: Node | null = element; node && !found.has(node); node = node.parentNode) found.add(node);
  }
  return found;
}

/** Runs a morph, and gives focus and caret back to an element that lost them by being moved. */
export function keepingFocus(morph: () => void): void {
  const focused = document.activeElement as HTMLInputElement | null;
  const { selectionStart, selectionEnd, selectionDirection, value } = focused ?? {};
  morph();
  if (!focused?.isConnected || focused === document.body) return;
  if (document.activeElement === document.body) focused.focus({ preventScroll: true });
  const moved = focused.selectionStart !== selectionStart || focused.selectionEnd !== selectionEnd;
  if (moved && focused.selectionStart != null && focused.value === value) {
    focused.setSelectionRange(selectionStart!, selectionEnd!, selectionDirection!);
  }
}
