import type { Parser } from '../../../../morph/parse';
import { all } from '../../../../shared/dom';
import { applyChange, findChanges } from './changes';
import { placesOf, type Place } from './pieces';

/** A document that can be turned into the next version of its HTML, for as long as it is as the parser left it. */
export class ParsedPage {
  readonly document: Document;
  readonly #observer = new MutationObserver(() => this.#noteEdit());
  #html: string;
  #isEdited = false;
  #places?: Place[];

  constructor(html: string, parsed: Document) {
    this.#html = html;
    this.document = parsed;
    this.#watch(parsed);
  }

  /** Whether nothing in the document has been changed or taken out. */
  get isIntact(): boolean {
    if (this.#observer.takeRecords().length) this.#noteEdit();
    return !this.#isEdited;
  }

  /** Finds the node of each piece, which takes about as long as a parse. Returns whether it can now be revised. */
  prepare(): boolean {
    if (this.isIntact) this.#places ??= placesOf(this.#html, this.document);
    return !!this.#places;
  }

  /** Makes the document that of this HTML. Where it returns false, the document is of no more use. */
  revise(html: string, parser: Parser): boolean {
    const changes = this.isIntact && this.#places && findChanges(this.#places, this.#html, html);
    if (!changes || !changes.every((change) => applyChange(change, parser))) return false;
    this.#observer.takeRecords();
    this.#html = html;
    return true;
  }

  #watch(root: Document | DocumentFragment): void {
    this.#observer.observe(root, { subtree: true, childList: true, attributes: true, characterData: true });
    for (const template of all(root, 'template'))
      if (template instanceof HTMLTemplateElement) this.#watch(template.content);
  }

  #noteEdit(): void {
    this.#isEdited = true;
    this.#places = undefined;
    this.#observer.disconnect();
  }
}
