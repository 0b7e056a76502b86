import { UNDEFINED } from '../../morph/custom-elements';
import type { Pair } from '../../morph/fragments';
import { all, remove } from '../../shared/dom';
import type { Scope } from './scope';

/** Removes the custom elements that moved from a fragment to the end of the body, as modals do. */
export class Strays {
  /** For each tag, the fragment that it was served in: the live element, and the one that may have replaced it. */
  readonly #homes = new Map<string, Pair>();

  /** Notes which custom elements the served side of these pairs holds. */
  note(pairs: Pair[]): void {
    for (const pair of pairs) {
      const [, served] = pair;
      const ofLayout = all(served.ownerDocument, `body > ${UNDEFINED}`).map((element) => element.localName);
      for (const { localName } of all(served, UNDEFINED)) {
        if (localName.includes('-') && !ofLayout.includes(localName)) this.#homes.set(localName, pair);
      }
    }
  }

  /** Called just before the swap of these pairs. */
  clear(pairs: Pair[], { isLeaving, isSpared }: Scope): void {
    // The first page's own HTML may be unknown, and then the next page is all there is to go by.
    this.note(pairs);
    for (const element of [...document.body.children]) {
      if (this.#homes.get(element.localName)?.some(isLeaving) && !isSpared(element)) remove(element);
    }
    for (const [tag, home] of this.#homes) if (home.some(isLeaving)) this.#homes.delete(tag);
    this.note(pairs);
  }
}
