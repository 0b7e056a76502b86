import type { Bind } from './binds';
import type { Context } from './context';
import type { Dispatcher } from './events';
import { showsValue } from './fields';
import type { Place } from './place';
import { WireReader, type Wire } from './wires';

interface Wired {
  wires: Wire[];
  binds: Bind[];
  /** The directives as they were written, to notice a change. */
  markup: string;
  /** Each ends a listener. */
  stops: (() => void)[];
}

/** Keeps track of the directives in the page. Owners are looked up on use, so elements may move freely. */
export class Wiring {
  readonly elements = new Map<Element, Wired>();
  readonly reader: WireReader;
  readonly #context: Context;
  readonly #dispatcher: Dispatcher;

  constructor(context: Context, dispatcher: Dispatcher) {
    this.reader = new WireReader(context.host);
    this.#context = context;
    this.#dispatcher = dispatcher;
  }

  of(element: Element): Wire[] {
    return this.elements.get(element)?.wires ?? [];
  }

  /** Reads the directives at and under `root`. Says whether any element has or had some. */
  scan(root: Element): boolean {
    const { directives } = this.#context.host;
    const ignore = directives.selector('ignore');
    const mayIgnore = root.closest(ignore) ?? root.querySelector(ignore);
    // Rows of a list repeat their directives.
    const byMarkup = new Map<string, Wire[]>();
    let found = false;
    // No selector matches the start of an attribute's name, so each element has to be asked.
    for (const element of [root, ...root.querySelectorAll('*')]) {
      const attributes = element.getAttributeNames().filter(this.reader.isDirective);
      if (!attributes.length && !this.elements.has(element)) continue;
      found = true;
      const isIgnored = mayIgnore && directives.ignores(element);
      this.#rewire(element, isIgnored ? [] : attributes, byMarkup);
    }
    return found;
  }

  /** Forgets the elements that left the page, or all of them. */
  sweep(everything: boolean): void {
    for (const element of this.elements.keys()) {
      if (everything || !document.contains(element)) this.#forget(element);
    }
  }

  /** Tells each slot of its binds, and whether it has nodes outside its element. */
  assign(): void {
    for (const [element, { wires, binds }] of this.elements) {
      for (const wire of wires) {
        if (wire.kind === 'node') this.#noteOuterNode(element, wire);
      }
      for (const bind of binds) this.#context.owners.find(element, bind.wire.owner)?.binds.push(bind);
    }
  }

  /** The elements for a node's normalized name, in document order. */
  nodes({ view, names, reachesOut }: Place, key: string): Element[] {
    const { host, owners } = this.#context;
    // Searching the whole page for every instance would make mounting quadratic.
    const scope = reachesOut && view.isConnected ? document : view;
    const candidates = [...scope.querySelectorAll(host.directives.selector('node'))];
    if (scope === view) candidates.unshift(view);
    return candidates.filter((element) =>
      this.of(element).some(
        (wire) =>
          wire.kind === 'node' &&
          wire.key === key &&
          names.includes(wire.owner) &&
          owners.find(element, wire.owner)?.view === view,
      ),
    );
  }

  /** Makes the element's wires and listeners those that these attributes ask for. */
  #rewire(element: Element, attributes: string[], byMarkup: Map<string, Wire[]>): void {
    const markup = attributes.map((name) => `${name}="${element.getAttribute(name)}"`).join();
    // A select is wired anew, as its options may have changed.
    if (markup === this.elements.get(element)?.markup && element.localName !== 'select') return;
    this.#forget(element);
    if (!markup) return;
    const wires = byMarkup.get(markup) ?? attributes.flatMap((name) => this.reader.read(element, name));
    byMarkup.set(markup, wires);
    const stops = [];
    const binds = [];
    for (const wire of wires) {
      if (wire.kind === 'node') this.#noteOuterNode(element, wire);
      // The text or address of a script is code.
      if (wire.kind === 'state' && element.localName !== 'script') {
        const isField = wire.directive === 'model' || (!wire.name && showsValue(element));
        binds.push({ element, wire, look: isField ? {} : undefined });
      }
      if (wire.kind === 'method') stops.push(this.#dispatcher.listen(element, wire));
    }
    this.elements.set(element, { wires, binds, markup, stops });
  }

  /** Notes where a node lies outside the component that gets such nodes. */
  #noteOuterNode(element: Element, { owner }: Wire): void {
    const slot = this.#context.owners.first.get(owner);
    if (slot) slot.reachesOut ||= !slot.view.contains(element);
  }

  #forget(element: Element): void {
    for (const stop of this.elements.get(element)?.stops ?? []) stop();
    this.elements.delete(element);
  }
}
