import { UNDEFINED } from '../../../morph/custom-elements';
import type { Pair } from '../../../morph/fragments';
import { all, remove } from '../../../shared/dom';
import type { Scope } from './scope';

type Home = [tag: string, fragment: Pair];

/** Removes the custom elements that moved from a fragment to the end of the body, as modals do. */
export class Strays {
  /** For each tag, the fragment that it was served in: the live element, and the one that may have replaced it. */
  readonly #homes = new Map<string, Pair>();

  /** Notes which custom elements the served side of these pairs holds. */
  note(pairs: Pair[]): void {
    this.#add(homesIn(pairs));
  }

  /** Called just before the swap of these pairs. */
  clear(pairs: Pair[], { isLeaving, isSpared }: Scope): void {
    const incoming = homesIn(pairs);
    // The first page's own HTML may be unknown, and then the next page is all there is to go by.
    this.#add(incoming);
    for (const element of [...document.body.children]) {
      if (this.#homes.get(element.localName)?.some(isLeaving) && !isSpared(element)) remove(element);
    }
    for (const [tag, home] of this.#homes) if (home.some(isLeaving)) this.#homes.delete(tag);
    this.#add(incoming);
  }

  #add(homes: Home[]): void {
    for (const [tag, pair] of homes) this.#homes.set(tag, pair);
  }
}

/** The tags that the layout itself has at the top of the body are left out. */
function homesIn(pairs: Pair[]): Home[] {
  return pairs.flatMap((pair) => {
    const [, served] = pair;
    const tags = all(served, UNDEFINED).map((element) => element.localName);
    const ofLayout = tags.length ? all(served.ownerDocument, `body > ${UNDEFINED}`).map((each) => each.localName) : [];
    return tags.filter((tag) => tag.includes('-') && !ofLayout.includes(tag)).map((tag): Home => [tag, pair]);
  });
}
