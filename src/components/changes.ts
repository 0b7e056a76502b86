import { isElement } from '../shared/dom';
import type { Context } from './context';
import type { Slot } from './slot';
import type { Wiring } from './wiring';

/** What has happened to the page since components last looked, as the one `MutationObserver` reports it. */
export class Changes {
  /** Whether the page had any `spx-component` when it was last surveyed. */
  hasComponents = false;
  /** Whether a full pass is due. */
  isStale = false;
  readonly #context: Context;
  readonly #onNoted: () => void;
  readonly #wiring: Wiring;
  readonly #observer: MutationObserver;
  /** Elements that were added, or whose directives changed, and have not been read since. */
  readonly #unread = new Set<Element>();
  /** Mounted slots whose state attributes may have changed. */
  readonly #edited = new Set<Slot>();
  #hasRemovals = false;

  /** `onChange` is called for the mutations that the observer delivers, and `onNoted` also for those taken early. */
  constructor(context: Context, wiring: Wiring, onChange: () => void, onNoted: () => void) {
    this.#onNoted = onNoted;
    this.#context = context;
    this.#wiring = wiring;
    this.#observer = new MutationObserver((records) => {
      this.note(records);
      onChange();
    });
    this.#observer.observe(document, { subtree: true, childList: true, attributes: true });
  }

  /** Sorts mutations, by default those not yet delivered, into what needs a look. Says whether there were any. */
  note(records = this.#observer.takeRecords()): boolean {
    for (const record of records) {
      if (record.attributeName) this.#noteAttribute(record.target as Element, record.attributeName);
      else this.#noteChildren(record);
    }
    if (records.length) this.#onNoted();
    return records.length > 0;
  }

  /** Reads the directives that were added. */
  scan(): void {
    for (const root of this.#unread) {
      if (!document.contains(root)) continue;
      const hasDirectives = this.#wiring.scan(root);
      if (hasDirectives) this.isStale = true;
    }
    this.#unread.clear();
  }

  /** Gives what is due, and starts afresh: a full pass, or else only a look at the state of the edited slots. */
  collect(hasMorphed: boolean): { isStale: boolean; edited: Slot[] } {
    this.note();
    if (hasMorphed || this.isStale || this.#unread.size) this.#survey();
    const isStale = hasMorphed || this.isStale || this.#hasLostDirectives();
    const edited = [...this.#edited];
    this.isStale = false;
    this.#hasRemovals = false;
    this.#edited.clear();
    return { isStale, edited };
  }

  stop(): void {
    this.#observer.disconnect();
    this.#unread.clear();
    this.#edited.clear();
  }

  #noteChildren({ addedNodes, removedNodes }: MutationRecord): void {
    const { isHeld, isBusy, built } = this.#context;
    for (const node of addedNodes) {
      if (!isHeld && (isBusy || isElement(node))) built.add(node);
      // A select with other options is met like a new field.
      if (isElement(node)) this.#unread.add(Element.prototype.closest.call(node, 'select') ?? node);
    }
    for (const node of removedNodes) this.#hasRemovals ||= isElement(node);
  }

  #noteAttribute(element: Element, name: string): void {
    const { host, owners } = this.#context;
    const slots = owners.byElement.get(element);
    const isAlias = slots && name === 'id';
    if (isAlias || this.#wiring.reader.isDirective(name) || name === host.directives.name('ignore')) {
      this.#unread.add(element);
    } else if (slots && name.includes(':')) {
      for (const slot of slots) this.#noteState(slot, name);
    }
  }

  #noteState(slot: Slot, attribute: string): void {
    this.#edited.add(slot);
    if (!this.#context.isHeld) return;
    // Components write nothing while held, so this is the server's word, even where it agrees with them.
    for (const entry of slot.instance?.entries.values() ?? []) {
      if (entry.attribute === attribute) entry.seen = undefined;
    }
  }

  /** The elements that left are not swept yet, so that `unmount` still finds its nodes. */
  #hasLostDirectives(): boolean {
    return this.#hasRemovals && [...this.#wiring.elements.keys()].some((element) => !document.contains(element));
  }

  /** A page without components is never walked, so the first one to come needs a walk of it all. */
  #survey(): void {
    const hadComponents = this.hasComponents;
    this.hasComponents = document.querySelector(this.#context.host.directives.selector('component')) !== null;
    this.isStale ||= hadComponents !== this.hasComponents;
    if (!hadComponents || !this.hasComponents) this.#unread.clear();
    if (!hadComponents && this.hasComponents) this.#unread.add(document.documentElement);
    this.scan();
  }
}
