import { Parser } from '../../morph/parse';
import { swap } from '../../morph/swap';
import { ServerCopy } from '../../morph/update/server-copy';
import { Updater } from '../../morph/update/updater';
import type { Directives } from '../../shared/directives';

/** The element around a test's HTML, which changes as a fragment of a real page does. */
export class Fragment {
  readonly element: HTMLElement;
  readonly #parser = new Parser();
  readonly #directives: Directives;
  /** Links the elements to what the server last sent. */
  #twins: ServerCopy;

  constructor(html: string, directives: Directives) {
    this.#directives = directives;
    this.element = this.render(html);
    this.#twins = twinsOf(this.element, this.render(html));
  }

  /** A detached element with this content. */
  render(html: string): HTMLElement {
    if (typeof html !== 'string') throw new TypeError(`spx: the HTML must be a string, not ${typeof html}`);
    const element = document.createElement('div');
    element.append(this.#parser.fragment(html));
    return element;
  }

  /** Updates the same page. */
  refresh(next: HTMLElement): void {
    new Updater([[this.element, next]], this.#twins, { directives: this.#directives, parser: this.#parser }).run();
    this.repairAttributes(this.#twins.copyOf(this.element));
    this.repairAttributes();
  }

  /** Shows another page. The swap uses up `next`, so `base` is a second element with the same content. */
  swap(next: HTMLElement, base: HTMLElement): void {
    swap([[this.element, next]], {
      directives: this.#directives,
      parser: this.#parser,
      startsAfresh: () => false,
      isForeign: () => false,
    });
    this.repairAttributes();
    this.#twins = twinsOf(this.element, base);
  }

  /** Once an attribute with a colon in its name is overwritten, happy-dom's `getAttribute` still gives the old value. */
  repairAttributes(root: Element = this.element): void {
    for (const element of root.querySelectorAll('*')) {
      for (const attribute of [...element.attributes]) {
        if (element.getAttributeNode(attribute.name) === attribute) continue;
        while (element.getAttributeNode(attribute.name)) element.removeAttribute(attribute.name);
        element.setAttributeNode(attribute);
      }
    }
  }
}

function twinsOf(element: Element, sent: Element): ServerCopy {
  const twins = new ServerCopy(document.implementation.createHTMLDocument());
  twins.guess(element, sent);
  return twins;
}
