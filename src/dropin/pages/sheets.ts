import { addressOf, STYLESHEETS } from '../../morph/resources';
import { all } from '../../shared/dom';

/**
 * Gives a stylesheet that stays the address that the new page has written for it. From `/guide/`, a script that
 * switches on `<link href="dark.css" disabled>` would otherwise ask for `/guide/dark.css`.
 */
export class SheetAddresses {
  /** What the addresses in the live head were written against. */
  #base = document.baseURI;
  /** For each sheet of the page that is coming, how its address is written. */
  #written = new Map<string | undefined, string | null>();

  expect(next: Document, base: string): void {
    const links = all(next.head, STYLESHEETS);
    this.#written = new Map(links.map((link) => [addressOf(link, base), link.getAttribute('href')]));
  }

  /** To be called once the address is that of the new page, with what the old one had in its head. */
  update(oldHead: Element[]): void {
    for (const link of oldHead.filter((element) => element.isConnected && element.matches(STYLESHEETS))) {
      const written = this.#written.get(addressOf(link, this.#base));
      if (written && written !== link.getAttribute('href')) link.setAttribute('href', written);
    }
    this.#base = document.baseURI;
  }
}
