import { childrenOf, place } from '../../morph/arrange';
import { MEDIA } from '../../morph/media';
import { scriptKey } from '../../morph/scripts';
import { matches, parentElementOf, parentOf, remove, within } from '../../shared/dom';

const MARK = 'data-spx-original';
/** The library has noted these very nodes, to run or start them. */
const NOTED = `script,${MEDIA},iframe[loading=lazy i]`;

/**
 * Idiomorph inserts copies, and a copy has no shadow root and is no script that will be run. This puts the reply's own
 * elements in their place, once idiomorph has finished: it would lose its way in a tree that changed under it.
 */
export class Originals {
  readonly #replacements = new Map<Node, Element>();
  /** The scripts that an update must not run again. */
  readonly #ran: Set<string>;
  #marked: Element[] = [];

  constructor(ranScripts: Element[]) {
    this.#ran = new Set(ranScripts.map(keyOf));
  }

  /** Call it before idiomorph copies an element. A mark survives whatever a custom element does to its children. */
  mark(original: Element): void {
    this.unmark();
    this.#marked = within(original, '*').filter((each) => each.shadowRoot || matches(each, NOTED));
    this.#marked.forEach((each, i) => each.setAttribute(MARK, `${i}`));
  }

  /** Call it with the copy. */
  find(copy: Element): void {
    for (const each of this.#marked.length ? within(copy, `[${MARK}]`) : []) {
      const original = this.#marked[Number(each.getAttribute(MARK))];
      each.removeAttribute(MARK);
      if (original && !this.#isInReplaced(each)) this.replace(each, original);
    }
    this.unmark();
  }

  replace(live: Element, next: Element): void {
    this.#replacements.set(live, next);
  }

  /** A script is never morphed: with another text it would not run. One that an update left as it is stays. */
  replaceScript(live: Element, next: Element): void {
    const stays = this.#ran.has(keyOf(next)) && keyOf(live) === keyOf(next);
    if (!stays) this.replace(live, next);
  }

  /** Whether this element of the page will give way. */
  has(live: Node): boolean {
    return this.#replacements.has(live);
  }

  /** The node that stands for this one in the end. */
  standing<T extends Node>(live: T): T | Element {
    return this.#replacements.get(live) ?? live;
  }

  putIn(): void {
    this.unmark();
    for (const [live, next] of this.#replacements) {
      const hasRun = next.localName === 'script' && this.#ran.has(keyOf(next));
      const entering = hasRun ? (next.cloneNode(true) as Element) : next;
      this.#replacements.set(live, entering);
      parentOf(live)?.replaceChild(entering, live);
    }
  }

  #isInReplaced(element: Element): boolean {
    const parent = parentElementOf(element);
    return !!parent && (this.has(parent) || this.#isInReplaced(parent));
  }

  unmark(): void {
    for (const each of this.#marked.splice(0)) each.removeAttribute(MARK);
  }
}

/** Puts a copy in the place of an element, which has its children but none of its listeners. */
export function renew(element: Element): void {
  const parentNode = parentOf(element);
  if (!parentNode) return;
  const copy = element.cloneNode();
  parentNode.insertBefore(copy, element);
  for (const child of childrenOf(element)) place(copy, child, null);
  remove(element);
}

function keyOf(script: Element): string {
  return `${script.getAttribute('type')} ${scriptKey(script, document.baseURI)}`;
}
