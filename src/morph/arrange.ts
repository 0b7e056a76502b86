import { parentOf, within } from '../shared/dom';
import type { Partners } from './match';

interface Movable {
  moveBefore?(node: Node, before: Node | null): void;
}

/** The last of some rising positions. */
interface Run {
  index: number;
  position: number;
  rest?: Run;
}

/** Inserts the node. Where the browser can, one that is in the page keeps its focus, iframes and media. */
export function place(parent: Node, node: Node, before: Node | null): void {
  // Asking a form for anything makes it search its fields first, and anew after each change.
  const { moveBefore } = Element.prototype as Movable;
  const isMove = moveBefore && node.ownerDocument === document && node.isConnected && document.contains(parent);
  const insert = isMove ? moveBefore : Node.prototype.insertBefore;
  insert.call(parent, node, before);
}

/** Puts `nodes` in this order under `parent`, around those that are to stay where they are. */
export function arrange(parent: Node, nodes: Node[], stays: (node: Node) => boolean): void {
  let previous: Node | undefined;
  for (const node of nodes) {
    if (!stays(node)) {
      const before = previous ? previous.nextSibling : parent.firstChild;
      if (node !== before) place(parent, node, before);
    }
    // A custom element may move itself away as it is inserted.
    if (parentOf(node) === parent) previous = node;
  }
}

/** The indexes of a longest run of rising positions: the nodes that need not move. It includes `pinned`. */
export function unmoved(positions: Partners, pinned = -1): number[] {
  const pin = positions[pinned];
  /** For each length, the run of that length that ends lowest. */
  const runs: Run[] = [];
  positions.forEach((position, index) => {
    if (position === undefined) return;
    if (pin !== undefined && index < pinned !== position < pin) return;
    let low = 0;
    let high = runs.length;
    while (low < high) {
      const middle = (low + high) >> 1;
      if ((runs[middle] as Run).position < position) low = middle + 1;
      else high = middle;
    }
    runs[low] = { index, position, rest: runs[low - 1] };
  });
  const indexes: number[] = [];
  for (let run = runs.at(-1); run; run = run.rest) indexes.push(run.index);
  return indexes;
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

/** Any number of nodes as one, where spreading them into a call would overflow the stack. */
export function gather(nodes: Node[]): DocumentFragment {
  const fragment = (nodes[0]?.ownerDocument ?? document).createDocumentFragment();
  for (const node of nodes) fragment.append(node);
  return fragment;
}

/** The given elements and everything above them, added to what was `found` before. */
export function withAncestors(elements: Iterable<Node>, found = new Set<Node>()): Set<Node> {
  for (const element of elements) {
    for (let node: Node | null = element; node && !found.has(node); node = parentOf(node)) found.add(node);
  }
  return found;
}

/** Runs a morph, and gives focus and caret back to an element that lost them by being moved. */
export function keepingFocus(morph: () => void): void {
  const focused = document.activeElement as HTMLInputElement | null;
  const { selectionStart = null, selectionEnd = null, selectionDirection, value } = focused ?? {};
  morph();
  if (!focused?.isConnected || focused === document.body) return;
  if (document.activeElement === document.body) focused.focus({ preventScroll: true });
  const moved = focused.selectionStart !== selectionStart || focused.selectionEnd !== selectionEnd;
  if (moved && focused.selectionStart != null && focused.value === value) {
    focused.setSelectionRange(selectionStart, selectionEnd, selectionDirection ?? undefined);
  }
}
