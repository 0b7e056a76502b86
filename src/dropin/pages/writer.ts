import type { Parser } from '../../morph/parse';
import { scriptsIn } from '../../morph/scripts';
import { all, isElement } from '../../shared/dom';

const END = 'spx-end';
const FITS_HEAD = 'script,link,style,meta';
const FITS_PARAGRAPH = 'script,a,b,i,u,em,strong,small,span,font,img,br,input,button,iframe,time,code,sub,sup';

/**
 * Does what `document.write` would for one script, as far as the text consists of whole elements. An element that is
 * left open, or that ends another, would change how the rest of the page is parsed.
 */
export class Writer {
  /** The scripts that have been written, and are to run next. */
  readonly scripts: HTMLScriptElement[] = [];
  readonly #parser: Parser;
  #unfinished = '';
  #last?: ChildNode;

  constructor(parser: Parser) {
    this.#parser = parser;
  }

  /** Whether all that was written is in the page. */
  get isDone(): boolean {
    return !this.#unfinished;
  }

  write(text: string, script: Element): void {
    this.#unfinished += text;
    const place = this.#last ?? script;
    const fragment = this.#parser.fragment(`${this.#unfinished}<!--${END}-->`);
    const end = fragment.lastChild;
    const isWhole = end instanceof Comment && end.data === END && !hasStrayEndTag(this.#unfinished, fragment);
    if (!isWhole || !place.parentElement || !fits(fragment, place.parentElement)) return;
    end.remove();
    this.#unfinished = '';
    this.#last = fragment.lastChild ?? place;
    this.scripts.push(...scriptsIn([...fragment.children]));
    place.after(fragment);
  }
}

function hasStrayEndTag(html: string, fragment: DocumentFragment): boolean {
  const opened = all(fragment, '*').map((element) => element.localName.toLowerCase());
  return [...html.toLowerCase().matchAll(/<\/([\w-]+)/g)].some(([, name = '']) => {
    const index = opened.indexOf(name);
    opened.splice(index, 1);
    return index < 0;
  });
}

function fits({ childNodes }: DocumentFragment, parent: Element): boolean {
  const elements = [...childNodes].filter(isElement);
  if (parent === document.head) {
    const hasText = [...childNodes].some((node) => node instanceof Text && node.data.trim());
    return !hasText && elements.every((element) => element.matches(FITS_HEAD));
  }
  if (parent.matches('table,thead,tbody,tfoot,tr')) return false;
  return !parent.closest('p') || elements.every((element) => element.matches(FITS_PARAGRAPH));
}
