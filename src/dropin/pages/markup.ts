import { morphAttributes } from '../../morph/attributes';
import type { Parser } from '../../morph/parse';
import { resourceKey } from '../../morph/resources';
import { remove } from '../../shared/dom';

const isHandler = (attribute: string): boolean => attribute.startsWith('on');

/** A script that is still downloading does not run once it belongs to another document. */
export function dropScripts(scripts: Element[]): void {
  const elsewhere = document.implementation.createHTMLDocument();
  for (const script of scripts) elsewhere.body.append(script);
}

function contentOf(element: Element): string {
  // CSS-in-JS writes its rules past the DOM.
  const rules = element.matches('style:empty') ? (element as HTMLStyleElement).sheet?.cssRules : undefined;
  return resourceKey(element, document.baseURI) + [...(rules ?? [])].map((rule) => rule.cssText).join();
}

/** Removes what scripts added to the head. Code that does not run again may need its styles, once each. */
export function clearHead(added: Element[], keepsStyles: boolean): void {
  const seen = new Set<string>();
  for (const element of added) {
    const key = keepsStyles ? contentOf(element) : '';
    if (!keepsStyles || seen.has(key) || !element.matches('style,link')) remove(element);
    seen.add(key);
  }
  if (!keepsStyles) document.adoptedStyleSheets = [];
}

/** Takes back what the scripts of the page that is left did to `<html>` and `<body>`. */
export class Markup {
  readonly #parser: Parser;
  readonly #roots: [live: Element, next: Element][];
  readonly #bodyHandlers: Attr[];
  readonly #spared: string;
  #isCleared = false;
  #wasChanged: boolean;

  /** `spared` names the attribute that the library puts on `<html>`. */
  constructor(next: Document, parser: Parser, spared: string) {
    this.#spared = spared;
    this.#parser = parser;
    const body = next.body.cloneNode() as Element;
    this.#bodyHandlers = [...body.attributes].filter(({ name }) => isHandler(name));
    for (const attribute of this.#bodyHandlers) body.removeAttributeNode(attribute);
    this.#roots = [
      [document.documentElement, next.documentElement.cloneNode() as Element],
      [document.body, body],
    ];
    // Without the first page's own HTML, the kernel takes a script's theme for the server's and removes it before we look.
    this.#wasChanged = this.#differs(document.documentElement, next.documentElement);
  }

  /** Whether scripts had changed the attributes of `<html>` or `<body>`. It is known once they have been cleared. */
  get wasChanged(): boolean {
    return this.#wasChanged;
  }

  /** Leaves `<html>` and `<body>` only the attributes that the server sent. Only the first call counts. */
  clearRoots(): void {
    if (this.#isCleared) return;
    this.#isCleared = true;
    for (const [live, next] of this.#roots) {
      next.toggleAttribute(this.#spared, live.hasAttribute(this.#spared));
      this.#wasChanged ||= this.#differs(live, next);
      morphAttributes(live, next, this.#parser);
    }
  }

  /** Sets `<body onload>` and its like, at the point where a parser would come to them. */
  setBodyHandlers(): void {
    for (const attribute of this.#bodyHandlers) this.#parser.copyAttribute(attribute, document.body);
  }

  #differs(live: Element, next: Element): boolean {
    const written = [...live.attributes].filter(({ name }) => name !== this.#spared && !isHandler(name));
    return written.some(({ name, value }) => next.getAttribute(name) !== value);
  }
}
