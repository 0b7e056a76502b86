import { isElement, within } from '../../shared/dom';
import { isField } from '../fields';
import { isItem, namesRecord, type Identity } from './identity';

// A clue is a string whose first letter says what sort it is.
/** The key of an element inside, or the id of a record in a hidden field or a data attribute. */
export const RECORD = 'r';
/** Where a link or a form leads, or what a hidden field or a box would send. */
export const ADDRESS = 'a';
/** One of the element's own data attributes. */
export const DATA = 'd';
export const TEXT = 't';
/** The name of a field. */
export const NAME = 'n';

/** How many clues of an element count. The first ones tell most, and the time must not grow with the depth. */
const MOST = 64;
/** Elements whose content is the same from row to row. */
const MUTE = ['select', 'svg', 'script', 'style'];
/** What tells rows apart that have no words. */
const HINTS = ['src', 'placeholder', 'aria-label', 'formaction', 'value'];
/** Names whose values change while the record stays the same. */
const FICKLE = /token|csrf|nonce|version|stat(e|us)|index|posi|sort|select|active|controller|action|target|test/i;

/** Gathers what may tell an element without a key from its siblings. */
export class Clues {
  readonly #identity: Identity;
  readonly #known = new Map<Element, string[]>();
  readonly #hints = new Map<Element, string[]>();

  constructor(identity: Identity) {
    this.#identity = identity;
  }

  of(element: Element): string[] {
    const data = element.getAttributeNames().filter((name) => name.startsWith('data-') && !FICKLE.test(name));
    const own = data.map((name) => `${namesRecord(name) ? RECORD : DATA}${name}=${element.getAttribute(name)}`);
    return [...own, ...this.#inside(element)];
  }

  /** These may change while the row stays, so they count only beside those of other rows. */
  hintsOf(row: Element): string[] {
    const known = this.#hints.get(row);
    if (known) return known;
    const parts = within(row, 'img,input,textarea,button').slice(0, MOST);
    const hints = parts.flatMap((part) => HINTS.flatMap((name) => textClues(part.getAttribute(name))));
    this.#hints.set(row, hints);
    return hints;
  }

  #inside(element: Element): string[] {
    const known = this.#known.get(element);
    if (known) return known;
    const clues = isField(element) ? this.#ofField(element) : addressesOf(element);
    const first = MUTE.includes(element.localName) ? null : element.firstChild;
    for (let child = first; child && clues.length < MOST; child = child.nextSibling) {
      clues.push(...this.ofChild(child).slice(0, MOST - clues.length));
    }
    this.#known.set(element, clues);
    return clues;
  }

  ofChild(child: Node): string[] {
    if (!isElement(child)) return child.nodeType === Node.TEXT_NODE ? textClues(child.nodeValue) : [];
    const key = isField(child) ? '' : this.#identity.keyOf(child);
    const clues = key ? [RECORD + key, ...this.#inside(child)] : this.#inside(child);
    // Items come and go while their list stays, so they say no more about it than a text does.
    return isItem(child) ? clues.map((clue) => (clue[0] === NAME ? clue : TEXT + clue.slice(1))) : clues;
  }

  #ofField(field: Element): string[] {
    const name = this.#identity.nameOf(field);
    const value = field.getAttribute('value') ?? '';
    const { type } = field as HTMLInputElement;
    if (type === 'checkbox' || type === 'radio') return [NAME + name, ADDRESS + name];
    if (type !== 'hidden') return [NAME + name, ...textClues(value)];
    if (namesRecord(name.trim())) return [`${RECORD}${name}=${value}`];
    return FICKLE.test(name) ? [] : [`${ADDRESS}${name}=${value}`];
  }
}

function textClues(text: string | null): string[] {
  const trimmed = text?.trim();
  return trimmed ? [TEXT + trimmed] : [];
}

function addressesOf(element: Element): string[] {
  const address = element.getAttribute(element.localName === 'form' ? 'action' : 'href');
  if (!address) return [];
  // `/like/7` and `/unlike/7` are about one record.
  const number = /\d+(?=\D*$)/.exec(address);
  return number ? [ADDRESS + address, ADDRESS + number[0]] : [ADDRESS + address];
}
