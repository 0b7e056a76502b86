import { idOf, isElement } from '../shared/dom';

/** For each node of one list of siblings, the index of its partner in another. */
export type Partners = (number | undefined)[];

/** What must agree before two nodes can be the same thing. */
export function kindOf(node: Node): string {
  if (!isElement(node)) return node.nodeName;
  const id = idOf(node);
  return `${node.nodeName} ${id ? `#${id}` : fieldNameOf(node)}`;
}

/** Tells a field from its neighbours where it has no id. */
function fieldNameOf(element: Element): string {
  const name = element.getAttribute('name');
  const { type, value } = element as HTMLInputElement;
  return name ? `${name} ${type === 'radio' || type === 'checkbox' ? value : ''}` : '';
}

/** Ways to recognise an element that has no id, from the surest to the weakest. An empty clue pairs nothing. */
const CLUES: ((element: Element) => string | null)[] = [
  (element) => element.outerHTML,
  (element) => element.querySelector('[id]')?.getAttribute('id') ?? '',
  (element) => element.textContent,
  (element) => element.querySelector('[href]')?.getAttribute('href') ?? '',
  // Its first text: in a row, usually the name of what it is about.
  (element) => />\s*([^<\s][^<]*)/.exec(element.outerHTML)?.[1] ?? '',
  (element) => element.querySelector('[name]')?.getAttribute('name') ?? '',
  (element) => element.getAttribute('class'),
  kindOf,
];

/** Whether the two have the same tag and id or, without an id, are equal. */
function isSame(node: Node, other: Node): boolean {
  const id = isElement(node) && idOf(node);
  return id ? isElement(other) && id === idOf(other) && node.nodeName === other.nodeName : node.isEqualNode(other);
}

/** Pairs the nodes that are the same and in the same place, counted from either end. */
export function matchEqual(nodes: Node[], others: Node[]): Partners {
  const partners: Partners = nodes.map(() => undefined);
  const shift = others.length - nodes.length;
  const pair = (i: number, j: number): boolean => {
    const same = isSame(nodes[i]!, others[j]!);
    if (same) partners[i] = j;
    return same;
  };
  let start = 0;
  let end = nodes.length - 1;
  while (start <= end && start < others.length && pair(start, start)) start++;
  while (end >= start && end + shift >= start && pair(end, end + shift)) end--;
  if (!shift) for (let i = start + 1; i < end; i++) if (isElement(nodes[i])) pair(i, i);
  return partners;
}

/** Pairs each node with the one in `others` that it most likely is. It takes linear time. */
export function match(nodes: Node[], others: Node[]): Partners {
  // An only child, the usual case deep in a tree, leaves nothing to choose.
  if (nodes.length === 1 && others.length === 1) return [kindOf(nodes[0]!) === kindOf(others[0]!) ? 0 : undefined];
  const partners = matchEqual(nodes, others);
  let open = [...nodes.keys()].filter((i) => partners[i] === undefined);
  if (!open.length) return partners;
  const taken = new Set(partners);
  let free = [...others.keys()].filter((j) => !taken.has(j));

  const pairBy = (keyOf: (i: number) => unknown, otherKeyOf: (j: number) => unknown): void => {
    if (!open.length || !free.length) return;
    const waiting = new Map<unknown, number[]>();
    for (const j of [...free].reverse()) {
      const key = otherKeyOf(j);
      if (key && !waiting.get(key)?.push(j)) waiting.set(key, [j]);
    }
    for (const i of open) taken.add((partners[i] = waiting.get(keyOf(i))?.pop()));
    open = open.filter((i) => partners[i] === undefined);
    free = free.filter((j) => !taken.has(j));
  };
  const pairByNode = (keyOf: (node: Node) => unknown): void =>
    pairBy(
      (i) => keyOf(nodes[i]!),
      (j) => keyOf(others[j]!),
    );

  pairByNode((node) => isElement(node) && idOf(node) && kindOf(node));
  const noChoice = open.length === 1 && free.length === 1;
  for (const clueOf of noChoice ? [kindOf] : CLUES) {
    pairByNode((node) => {
      const clue = isElement(node) && clueOf(node);
      return clue && `${kindOf(node)} ${clue}`;
    });
  }
  // Text stays with the node before it, so that white space never makes an element move.
  pairBy(
    (i) => !isElement(nodes[i]) && `${kindOf(nodes[i]!)} ${i ? partners[i - 1] : -1}`,
    (j) => !isElement(others[j]) && `${kindOf(others[j]!)} ${j - 1}`,
  );
  pairByNode((node) => node.nodeValue?.trim() && kindOf(node) + node.nodeValue);
  pairByNode((node) => node.nodeValue?.trim() && kindOf(node));
  return partners;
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
