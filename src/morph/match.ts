import { idOf, isElement } from '../shared/dom';
import { groupByKey } from '../shared/groups';

/** For each node of one list of siblings, the index of its partner in another. */
export type Partners = (number | undefined)[];

const DEEP = 16;
const TALL = `:scope${'>*'.repeat(6)}`;

/** What must agree before two nodes can be the same thing. */
export function kindOf(node: Node): string {
  if (!isElement(node)) return node.nodeName;
  const id = idOf(node);
  return `${node.nodeName} ${id ? `#${id}` : fieldNameOf(node)}`;
}

/** Tells a field from its neighbours where it has no id. */
export function fieldNameOf(element: Element): string {
  const name = element.getAttribute('name');
  if (!name) return '';
  const { type, value } = element as HTMLInputElement;
  return `${name} ${type === 'radio' || type === 'checkbox' ? value : ''}`;
}

/** Comparing a deep tree whole at each of its levels would take quadratic time. Far down, only low ones are. */
export function isComparable(node: Node, depth: number): boolean {
  return depth < DEEP || !isElement(node) || !node.querySelector(TALL);
}

/** Whether the two have the same tag and id or, without an id, are equal. */
function isSame(node: Node, other: Node): boolean {
  return isElement(node) && idOf(node) ? kindOf(node) === kindOf(other) : node.isEqualNode(other);
}

/** Pairs the nodes that are the same and in the same place, counted from either end. */
export function matchEqual(nodes: Node[], others: Node[], areSame = isSame): Partners {
  const partners: Partners = nodes.map(() => undefined);
  const shift = others.length - nodes.length;
  const pair = (i: number, j: number): boolean => {
    const [node, other] = [nodes[i], others[j]];
    const same = !!node && !!other && areSame(node, other);
    if (same) partners[i] = j;
    return same;
  };
  let start = 0;
  let end = nodes.length - 1;
  while (pair(start, start)) start++;
  const first = shift ? Math.max(start, start - shift) : start + 1;
  while (end >= first && pair(end, end + shift)) end--;
  if (shift) return partners;
  for (let i = start + 1; i < end; i++) {
    if (isElement(nodes[i])) pair(i, i);
  }
  return partners;
}

/** Pairs those that have the same key, in order, and takes them out of both sets. */
export function pairBy<T>(these: Set<T>, those: Set<T>, keyOf: (item: T) => unknown): [T, T][] {
  if (!these.size || !those.size) return [];
  const waiting = groupByKey([...these].reverse(), keyOf);
  const pairs: [T, T][] = [];
  for (const that of those) {
    const partner = waiting.get(keyOf(that))?.pop();
    if (!partner) continue;
    these.delete(partner);
    those.delete(that);
    pairs.push([partner, that]);
  }
  return pairs;
}

/** The elements under the roots by key, leaving out keys that occur twice. */
export function indexBy(roots: Element[], selector: string, keyOf: (element: Element) => string): Map<string, Element> {
  const index = new Map<string, Element>();
  const repeated: string[] = [];
  for (const root of roots) {
    for (const element of root.querySelectorAll(selector)) {
      const key = keyOf(element);
      if (index.has(key)) repeated.push(key);
      if (key) index.set(key, element);
    }
  }
  for (const key of repeated) index.delete(key);
  return index;
}
