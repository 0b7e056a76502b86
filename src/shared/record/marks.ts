import { idOf, isElement, within } from '../dom';
import { looksRandom, mayNameRecord, namesRecord, splitAddress, withoutDigits, withoutRandomWords } from './values';

// A mark is a piece of markup that may tell one row from another. Its first letter is its rank, surest first:
/** `<li data-key="41">`, `<input type="hidden" name="ticket_id" value="41">` */
export const RECORD = 'r';
/** `<a href="/tickets/41">`, `<form action="/tickets/41">`, `<input type="hidden" name="ticket" value="41">` */
export const ADDRESS = 'a';
/** `<li id="ticket-1">` in the first row and `<li id="ticket-2">` in the second, which may only count them. */
export const PLACE = 'p';
/** `<li data-lot="vase">` */
export const DATA = 'd';
/** `<li>Vase</li>` */
export const TEXT = 't';
/** `<input name="bid">` */
export const NAME = 'n';

/** How many marks of an element count. The first ones tell most, and the time must not grow with the depth. */
const MOST = 64;
/** Elements that stand for one record each. */
export const ITEMS = ['li', 'tr', 'article'];
const FIELDS = ['input', 'textarea', 'select'];
/** Elements whose content is the same from row to row. */
const MUTE = ['select', 'svg', 'script', 'style'];
/** What tells rows apart that have no words. */
const HINTS = ['src', 'placeholder', 'aria-label', 'formaction', 'value'];

/** Which ids and names to believe. */
export interface Keys {
  /** `=` and the element's key, `#` and its id, or nothing. */
  keyOf(element: Element): string;
  nameOf(field: Element): string;
}

/** For one version of a page by itself. An update has two, and so knows more. */
const PLAIN_KEYS: Keys = {
  keyOf(element) {
    const id = idOf(element);
    // Unless it has a number, the id of a field only repeats its name, or is made up for its label.
    const isKey = id && (!element.hasAttribute('name') || /\d/.test(id));
    return explicitKeyOf(element) || (isKey ? `#${id}` : '');
  },
  nameOf(field) {
    const { type, name = '', value } = field as HTMLInputElement;
    if (type === 'checkbox' || type === 'radio') return `${name} ${value}`;
    return type === 'hidden' ? withoutDigits(name) : name;
  },
};

export function explicitKeyOf(element: Element): string {
  const key = element.getAttribute('data-key') ?? element.getAttribute('data-id') ?? element.getAttribute('key');
  return key ? `=${key}` : '';
}

export function isItem(element: Element): boolean {
  return ITEMS.includes(element.localName);
}

/** Reads the marks of elements, each only once. */
export class Marks {
  readonly #keys: Keys;
  readonly #isIgnored?: (element: Element) => boolean;
  readonly #known = new Map<Element, string[]>();

  /** The address or value of an element that `isIgnored` does not count. */
  constructor(keys = PLAIN_KEYS, isIgnored?: (element: Element) => boolean) {
    this.#isIgnored = isIgnored;
    this.#keys = keys;
  }

  /** Those of its data attributes and its content. */
  of(element: Element): string[] {
    const data = element.getAttributeNames().filter((name) => name.startsWith('data-') && mayNameRecord(name));
    const own = data.map((name) => `${namesRecord(name) ? RECORD : DATA}${name}=${element.getAttribute(name)}`);
    return [...own, ...this.#inside(element)];
  }

  /** Its key, or else the name of a field. */
  keyOf(element: Element): string[] {
    const key = this.#keys.keyOf(element) || (FIELDS.includes(element.localName) && this.#keys.nameOf(element));
    return key ? [RECORD + key] : [];
  }

  /** These may change while the row stays, so they count only beside those of other rows. */
  hintsOf(row: Element): string[] {
    const parts = within(row, 'img,input:not([type=hidden]),textarea,button').slice(0, MOST);
    return parts.flatMap((part) => HINTS.flatMap((name) => textMarks(part.getAttribute(name))));
  }

  ofChild(child: Node): string[] {
    if (!isElement(child)) return child.nodeType === Node.TEXT_NODE ? textMarks(child.nodeValue) : [];
    const key = FIELDS.includes(child.localName) ? '' : this.#keys.keyOf(child);
    const marks = key ? [RECORD + key, ...this.#inside(child)] : this.#inside(child);
    // Items come and go while their list stays, so they say no more about it than a text does.
    return isItem(child) ? marks.map((mark) => (mark[0] === NAME ? mark : TEXT + mark.slice(1))) : marks;
  }

  #inside(element: Element): string[] {
    const known = this.#known.get(element);
    if (known) return known;
    const own = FIELDS.includes(element.localName) ? this.#ofField(element) : addressesOf(element);
    const marks = own.length && this.#isIgnored?.(element) ? [] : own;
    const first = MUTE.includes(element.localName) ? null : element.firstChild;
    for (let child = first; child && marks.length < MOST; child = child.nextSibling) {
      marks.push(...this.ofChild(child).slice(0, MOST - marks.length));
    }
    this.#known.set(element, marks);
    return marks;
  }

  #ofField(field: Element): string[] {
    const name = this.#keys.nameOf(field).trim();
    const value = field.getAttribute('value') ?? '';
    const { type } = field as HTMLInputElement;
    if (type === 'checkbox' || type === 'radio') return [NAME + name, ADDRESS + name];
    if (type !== 'hidden') return [NAME + name, ...textMarks(value)];
    return mayNameRecord(name) ? [`${namesRecord(name) ? RECORD : ADDRESS}${name}=${value}`] : [];
  }
}

function textMarks(text: string | null): string[] {
  const trimmed = text?.trim();
  return trimmed ? [TEXT + trimmed] : [];
}

function addressesOf(element: Element): string[] {
  const written = element.getAttribute(element.localName === 'form' ? 'action' : 'href');
  if (!written) return [];
  const [path, parameters] = splitAddress(written);
  const lasting = parameters.filter(([name, value]) => namesRecord(name) || !looksRandom(value));
  const address = lasting.length ? `${path}?${lasting.join('&')}` : path;
  // `/like/7` and `/unlike/7` are about one record.
  const number = /\d+(?=\D*$)/.exec(withoutRandomWords(address))?.[0];
  return [address, number].flatMap((each) => (each ? ADDRESS + each : []));
}
