import { findAll, pairUp, type Pair } from '../../morph/fragments';
import { updateElements } from '../../morph/update';
import { HandOver, type Incoming, type Kernel } from '../../session';
import { declaresShadowRoots } from '../../shared/html';
import { markIn } from './cut';
import { extension } from './extend';

/** A fragment of the page, and which match of which selector it is in each version of the reply. */
interface Root {
  live: Element;
  selector: string;
  index: number;
}

/** The fragments that a visit has put into the page, as they grow. */
export class Roots {
  readonly #kernel: Kernel;
  readonly #selectors: string[];
  readonly #counts: number[];
  #roots: Root[];
  /** The reply's own elements, one of which the swap may put in the place of a fragment. */
  readonly #sent: Element[];

  /** To be made just before the swap. */
  constructor(kernel: Kernel, selectors: string[], top: Document) {
    const places = new Map<Element, Omit<Root, 'live'>>();
    for (const selector of selectors) {
      findAll(top, selector).forEach((sent, index) => places.set(sent, { selector, index }));
    }
    const pairs = pairUp(selectors, document, top);
    this.#kernel = kernel;
    this.#selectors = selectors;
    this.#counts = selectors.map((selector) => findAll(top, selector).length);
    this.#roots = pairs.map(([live, sent]) => ({ live, selector: '', index: 0, ...places.get(sent) }));
    this.#sent = pairs.map(([, sent]) => sent);
  }

  get elements(): Element[] {
    return this.#roots.map(({ live }) => live);
  }

  /** Takes note of what the swap made of each. One that a listener kept from it is left alone from here on. */
  swapped(elements: Element[]): void {
    this.#roots = this.#roots.flatMap((root, i) => {
      const live = elements.find((each) => each === root.live || each === this.#sent[i]);
      return live ? { ...root, live } : [];
    });
  }

  /** Throws where this version of the reply has more or fewer of them. */
  check(next: Document): void {
    const missing = this.#selectors.find((selector, i) => findAll(next, selector).length !== this.#counts[i]);
    if (missing) throw new HandOver(`"${missing}" is missing from one of the pages`);
  }

  /** Takes them from the `old` version of the reply to the incoming one, and keeps the server's copy in step. */
  grow(old: Document, { document: next, reply, html }: Incoming): void {
    const { live, documents } = this.#kernel;
    const versions = this.#roots.map((root) => [root, find(old, root), find(next, root)] as const);
    const pairs: Pair[] = [];
    const extensions: (() => void)[] = [];
    for (const [root, was, is] of versions) {
      if (!markIn(was) && was.isEqualNode(is)) continue;
      const extend = extension(root.live, was, is);
      if (extend) {
        pairs.push([root.live, is]);
        extensions.push(extend);
      } else {
        const options = { hasShadowRoots: declaresShadowRoots(html) };
        root.live = updateElements(this.#kernel, [[root.live, is]], options)[0] ?? root.live;
      }
    }
    const source = (): Document => documents.consume(reply, false);
    live.base.record({ selectors: this.#selectors, source, pairs }, () => {
      for (const extend of extensions) extend();
      return pairs.map(([root]) => root);
    });
  }

  removeMarks(): void {
    for (const root of this.elements) markIn(root)?.remove();
  }
}

function find(version: Document, { selector, index }: Root): Element {
  return findAll(version, selector)[index] as Element;
}
