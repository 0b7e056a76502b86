import { isElement } from '../shared/dom';
import type { Context } from './instance';
import type { Owners, Slot } from './slot';
import type { Wiring } from './wiring';

/** What has happened to the page since components last looked, as the one `MutationObserver` reports it. */
export class Changes {
  /** Whether the page had any `spx-component` when it was last surveyed. */
  hasComponents = false;
  /** Whether a full pass is due. */
  isStale = false;
  readonly #context: Context;
  readonly #owners: Owners;
  readonly #wiring: Wiring;
  readonly #observer: MutationObserver;
  /** Elements that were added, or whose directives changed, and have not been read since. */
  readonly #unread = new Set<Element>();
  /** Mounted slots whose state attributes may have changed. */
  readonly #edited = new Set<Slot>();
  #hasRemovals = false;

  constructor(context: Context, owners: Owners, wiring: Wiring, onchange: () => void) {
    this.#context = context;
    this.#owners = owners;
    this.#wiring = wiring;
    this.#observer = new MutationObserver((records) => {
      this.note(records);
      onchange();
    });
    this.#observer.observe(document, { subtree: true, childList: true, attributes: true });
  }

  /** Sorts mutations, by default those not yet delivered, into what needs a look. Says whether there were any. */
  note(records = this.#observer.takeRecords()): boolean {
    for (const { target, attributeName, addedNodes, removedNodes } of records) {
      if (attributeName) this.#noteAttribute(target as Element, attributeName);
      else {
        for (const node of addedNodes) if (isElement(node)) this.#unread.add(node);
        for (const node of removedNodes) this.#hasRemovals ||= isElement(node);
      }
    }
    return records.length > 0;
  }

  /** Reads the directives that were added. */
  scan(): void {
    for (const root of this.#unread) if (document.contains(root) && this.#wiring.scan(root)) this.isStale = true;
    this.#unread.clear();
  }

  /** Gives what is due, and starts afresh: a full pass, or else only a look at the state of the edited slots. */
  take(hasMorphed: boolean): { isStale: boolean; edited: Slot[] } {
    this.note();
    if (hasMorphed || this.#unread.size) this.#survey();
    // Not swept yet, so that `unmount` still finds its nodes.
    const hasLosses = this.#hasRemovals && [...this.#wiring.elements.keys()].some((each) => !document.contains(each));
    const due = { isStale: hasMorphed || hasLosses || this.isStale, edited: [...this.#edited] };
    this.#hasRemovals = this.isStale = false;
    this.#edited.clear();
    return due;
  }

  stop(): void {
    this.#observer.disconnect();
    this.#unread.clear();
    this.#edited.clear();
  }

  #noteAttribute(element: Element, name: string): void {
    const { host, held } = this.#context;
    const slots = this.#owners.byElement.get(element);
    const isDirective = this.#wiring.pattern.test(name) || (slots && name === 'id');
    if (isDirective || name === host.directives.name('ignore')) this.#unread.add(element);
    else if (slots && name.includes(':')) {
      for (const slot of slots) {
        this.#edited.add(slot);
        // Components write nothing while held, so this is the server's word, even where it agrees with them.
        for (const field of slot.instance?.fields.values() ?? []) {
          if (held && field.attribute === name) field.seen = undefined;
        }
      }
    }
  }

  /** A page without components is never walked, so the first one to come needs a walk of it all. */
  #survey(): void {
    const hadComponents = this.hasComponents;
    this.hasComponents = !!document.querySelector(this.#context.host.directives.selector('component'));
    this.isStale ||= hadComponents !== this.hasComponents;
    if (!hadComponents || !this.hasComponents) this.#unread.clear();
    if (!hadComponents && this.hasComponents) this.#unread.add(document.documentElement);
    this.scan();
  }
}
