// More text nearly always adds to the open elements and changes nothing else. Then no element that is shown is touched.
import { gather, muteAutofocus } from '../../morph/arrange';
import { isElement, parentOf } from '../../shared/dom';
import { pathToMark } from './cut';

/**
 * Returns a function that takes a fragment of the page from its `old` version to the `next`, by adding to it.
 * There is none where the parser has changed what it had built, as it does for misnested tags.
 */
export function extension(live: Element, old: Element, next: Element): (() => void) | undefined {
  const oldPath = pathToMark(old);
  const livePath = pathToMark(live);
  if (!oldPath.length || oldPath.length !== livePath.length) return undefined;
  const steps: (() => void)[] = [];
  let oldParent: Node = old;
  let nextParent: Node | null = next;
  for (const [depth, open] of oldPath.entries()) {
    const shown = livePath[depth] as ChildNode;
    if (!nextParent || !isSameTag(oldParent, nextParent)) return undefined;
    if (open.nextSibling || shown.nodeName !== open.nodeName) return undefined;
    const counterpart = counterpartOf(open, nextParent);
    if (counterpart === undefined) return undefined;
    if (isElement(open)) steps.unshift(() => insertAfter(shown, counterpart?.nextSibling));
    else steps.unshift(() => fillMark(shown, open, nextParent as Node, counterpart));
    if (!isElement(open)) break;
    oldParent = open;
    nextParent = counterpart;
  }
  return () => steps.forEach((step) => step());
}

function isSameTag(old: Node, next: Node): boolean {
  const hasShadow = (node: Node): boolean => !!(node as Element).shadowRoot;
  return bare(old).isEqualNode(bare(next)) && hasShadow(old) === hasShadow(next);
}

function bare(node: Node): Node {
  return Node.prototype.cloneNode.call(node);
}

/** The child of `parent` in the place of `open`, or null where it has no more. Undefined where those before differ. */
function counterpartOf(open: Node, parent: Node): Node | null | undefined {
  let next = parent.firstChild;
  for (let old = parentOf(open)?.firstChild; old && old !== open; old = old.nextSibling) {
    const mayHaveGrown = old.nextSibling === open && !isElement(open);
    const hasGrown = mayHaveGrown && old instanceof Text && next instanceof Text && next.data.startsWith(old.data);
    if (!next || !(hasGrown || old.isEqualNode(next))) return undefined;
    next = next.nextSibling;
  }
  return next;
}

/** Puts in the place of the page's mark the rest of the text before it, and the nodes from `first` on. */
function fillMark(mark: ChildNode, oldMark: Node, parent: Node, first: Node | null): void {
  const before = oldMark.previousSibling;
  const grown = first ? first.previousSibling : parent.lastChild;
  const rest = before instanceof Text ? grown?.nodeValue?.slice(before.length) : '';
  if (rest && mark.previousSibling instanceof Text) mark.previousSibling.appendData(rest);
  else if (rest) mark.before(rest);
  insertAfter(mark, first);
  mark.remove();
}

function insertAfter(shown: Node, first?: Node | null): void {
  const nodes: Node[] = [];
  for (let node = first; node; node = node.nextSibling) nodes.push(node);
  nodes.filter(isElement).forEach(muteAutofocus);
  const parent = parentOf(shown);
  if (parent) Node.prototype.insertBefore.call(parent, gather(nodes), shown.nextSibling);
}
