import { listen, readAttrs } from './events';
import type { Host } from './host';
import type { Registry } from './registry';
import type { Owners, Slot } from './slot';
import { parseActions, parseComponents, parseReferences, type Action, type Reference } from './syntax';

/** One item of a directive. */
export interface Wire extends Reference {
  attribute: string;
  alias?: string;
  kind: 'component' | 'node' | 'state' | 'method';
}

/** Keeps track of the directives in the page. Owners are looked up on use, so elements may move freely. */
export class Wiring {
  /** For each element with directives: what they say, how they were written, and how to end their listeners. */
  readonly elements = new Map<Element, [wires: Wire[], markup: string, stops: (() => void)[]]>();
  /** Matches the name of each attribute that is read here. */
  readonly pattern: RegExp;
  readonly #host: Host;
  readonly #owners: Owners;
  readonly #registry: Registry;
  readonly #wake: (slot: Slot) => void;

  constructor(host: Host, owners: Owners, registry: Registry, wake: (slot: Slot) => void) {
    const { prefix } = host.directives;
    this.pattern = new RegExp(`^(?:${prefix}(component|node|bind|on)$|${prefix.slice(0, -1)}@(.+))`);
    this.#host = host;
    this.#owners = owners;
    this.#registry = registry;
    this.#wake = wake;
  }

  of(element: Element, kind: Wire['kind']): Wire[] {
    return this.elements.get(element)?.[0].filter((wire) => wire.kind === kind) ?? [];
  }

  /** Reads the directives at and under `root`. Says whether any element has or had some. */
  scan(root: Element): boolean {
    const { directives } = this.#host;
    const mayIgnore = root.closest(directives.selector('ignore')) ?? root.querySelector(directives.selector('ignore'));
    // Rows of a list repeat their directives.
    const parsed = new Map<string, Wire[]>();
    // No selector matches the start of an attribute's name, so each element has to be asked.
    const walker = document.createTreeWalker(root, NodeFilter.SHOW_ELEMENT);
    let found = false;
    for (let element = root as Element | null; element; element = walker.nextNode() as Element | null) {
      let names = element.getAttributeNames().filter((name) => this.pattern.test(name));
      if (!names.length && !this.elements.has(element)) continue;
      found = true;
      if (mayIgnore && directives.ignores(element)) names = [];
      const markup = names.map((name) => `${name}="${element!.getAttribute(name)}"`).join();
      if (markup === this.elements.get(element)?.[1]) continue;
      this.#forget(element);
      if (!markup) continue;
      const wires = parsed.get(markup) ?? names.flatMap((name) => this.#parse(element!, name));
      parsed.set(markup, wires);
      this.#connect(element, wires, markup);
    }
    return found;
  }

  /** Forgets the elements that left the page, or all of them. */
  sweep(everything: boolean): void {
    for (const element of this.elements.keys()) if (everything || !document.contains(element)) this.#forget(element);
  }

  /** Tells each slot of its binds, and whether it has nodes outside its element. */
  assign(): void {
    for (const [element, [wires]] of this.elements) {
      for (const wire of wires) {
        this.#reach(element, wire);
        if (wire.kind === 'state') this.#owners.find(element, wire.owner)?.binds.push([element, wire.key]);
      }
    }
  }

  nodes({ view, names, reachesOut }: Slot, node: string): Element[] {
    // Searching the whole page for every instance would make mounting quadratic.
    const scope = reachesOut && view.isConnected ? document : view;
    const candidates = [...scope.querySelectorAll(this.#host.directives.selector('node'))];
    if (scope === view) candidates.unshift(view);
    return candidates.filter((element) =>
      this.of(element, 'node').some(
        ({ owner, key }) => key === node && names.includes(owner) && this.#owners.find(element, owner)?.view === view,
      ),
    );
  }

  /** Warns where a directive names something that does not exist. */
  check(element: Element, { attribute, kind, owner, member }: Wire): void {
    const slot = this.#owners.find(element, owner);
    const warn = (message: string): void => this.#host.log.warn(`${attribute}: ${message}`, element);
    if (!slot && !this.#registry.entries.has(owner)) warn(`no component is called "${owner}"; check the name`);
    if (kind !== 'component' && slot?.instance?.has(kind, member) === false) {
      warn(`add the ${kind} "${member}" to ${slot.name}`);
    }
  }

  /** Notes where a node lies outside the component that takes such nodes. */
  #reach(element: Element, { kind, owner }: Wire): void {
    const slot = kind === 'node' && this.#owners.first.get(owner);
    if (slot) slot.reachesOut ||= !slot.view.contains(element);
  }

  #forget(element: Element): void {
    for (const stop of this.elements.get(element)?.[2] ?? []) stop();
    this.elements.delete(element);
  }

  #connect(element: Element, wires: Wire[], markup: string): void {
    const stops = [];
    for (const wire of wires as (Wire & Action)[]) {
      this.#reach(element, wire);
      const ownerOf = (): unknown => this.#owners.find(element, wire.owner)?.instance;
      if (wire.type) stops.push(listen(element, wire, ownerOf, (event) => this.#dispatch(element, wire, event)));
    }
    this.elements.set(element, [wires, markup, stops]);
  }

  #parse(element: Element, attribute: string): Wire[] {
    const [, directive, event] = this.pattern.exec(attribute)!;
    const text = element.getAttribute(attribute)!;
    const kind =
      event || directive === 'on' ? 'method' : directive === 'bind' ? 'state' : (directive as 'node' | 'component');
    const parse = kind === 'method' ? parseActions : kind === 'component' ? parseComponents : parseReferences;
    try {
      return parse(text, event).map((reference) => ({ ...reference, attribute, kind }));
    } catch (error) {
      this.#host.log.warn(`${attribute}="${text.slice(0, 80)}" ${(error as Error).message}`, element);
      return [];
    }
  }

  #dispatch(element: Element, wire: Wire & Action, event: Event): boolean {
    const slot = this.#owners.find(element, wire.owner);
    if (!slot) return false;
    // Without a class the browser's own behaviour is the best there is, so nothing is prevented.
    if (!slot.mounted && (wire.global || slot.failed || !this.#registry.entries.has(slot.names[0]!))) return false;
    if (wire.options.prevent) event.preventDefault();
    if (wire.options.stop) event.stopPropagation();
    const attrs = readAttrs(element, slot, this.#host.directives.prefix);
    const call = (): void => {
      const method = slot.instance!.findMethod(wire.member);
      if (method) slot.instance!.call(method, Object.assign(event, { attrs }));
      else this.check(element, wire);
    };
    if (slot.mounted) call();
    else {
      slot.queue.push(call);
      this.#wake(slot);
    }
    return true;
  }
}
