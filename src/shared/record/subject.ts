import { all, idOf, parentElementOf } from '../dom';
import { groupByKey } from '../groups';
import { explicitKeyOf } from './marks';
import { looksRandom, mayNameRecord, namesRecord, splitAddress, withoutDigits, withoutRandomWords } from './values';

type Values = Record<string, string>;

/** The record that an element is about, as far as that can be told without other rows to compare it with. */
export interface Subject {
  /** The action of its form, foreign keys, and the keys around it. */
  keys: Values;
  /** Values that may name a record, or may be new in each response. */
  hints: Values;
  /** The headings above it, which settle that. */
  titles: Values;
}

type Entry = [name: string, value: string, isKey: boolean];

const HEADINGS = 'h1,h2,h3,h4,h5,h6';
/** Names of numbers that are no foreign keys. */
const QUANTITY = /page|step|count|total|price|amount|quantity|qty|size|limit|offset|rev|lock|time|_at$|^_?(n|t|ts|v)$/i;
/** The number in "3 replies" and "Replies (3)", but not in "Ticket 41". */
const COUNT = /^\d+(?= \p{L})|\(\d+\)/gu;

/**
 * An action or a foreign key outranks an id:
 *   <form id="new_comment" action="/posts/41/comments">  is not
 *   <form id="new_comment" action="/posts/42/comments">
 */
export function hasOtherKey(old: Subject, next: Subject): boolean {
  return differ(old.keys, next.keys);
}

/**
 * As `hasOtherKey`, but a random value counts too if the heading changes with it:
 *   <h2>Printer</h2><form><input type="hidden" name="ticket" value="8f3a1c">  is not
 *   <h2>Invoice</h2><form><input type="hidden" name="ticket" value="c27e9b">
 */
export function isOtherSubject(old: Subject, next: Subject): boolean {
  if (hasOtherKey(old, next)) return true;
  const isNamedByAction = /\d/.test(old.keys.action ?? '');
  return !isNamedByAction && differ(old.hints, next.hints) && differ(old.titles, next.titles);
}

/** What only one of the two has says nothing, as a script may have filled it in. */
function differ(these: Values, those: Values): boolean {
  return Object.keys(these).some((name) => these[name] && those[name] && these[name] !== those[name]);
}

/** Reads the subjects of elements, and each form only once. */
export class Subjects {
  readonly #isIgnored: (element: Element) => boolean;
  readonly #entries = new Map<Element, Entry[]>();
  readonly #titles = new Map<Element, Values>();

  /** A form's action or a hidden field's value that `isIgnored` does not count. */
  constructor(isIgnored: (element: Element) => boolean = () => false) {
    this.#isIgnored = isIgnored;
  }

  /** Keys outside the `row` do not count, as a row may move to another list. */
  of(element: Element, row?: Element): Subject {
    const form = (element as HTMLInputElement).form;
    const holders = new Set([form?.nodeType ? form : element.closest('form'), element.firstChild && element]);
    if (element !== row) holders.add(parentElementOf(element));
    const entries = [...holders].flatMap((holder) => (holder ? this.#entriesOf(holder) : []));
    const subject: Subject = { keys: {}, hints: {}, titles: {} };
    for (const [name, value, isKey] of [...keysAround(element, row), ...entries]) {
      subject[isKey && !looksRandom(value) ? 'keys' : 'hints'][name] ??= value;
    }
    if (Object.keys(subject.hints).length) subject.titles = this.#titlesOf(element.closest('form') ?? element);
    return subject;
  }

  #entriesOf(holder: Element): Entry[] {
    const entries = this.#entries.get(holder) ?? this.#read(holder);
    this.#entries.set(holder, entries);
    return entries;
  }

  #read(holder: Element): Entry[] {
    const isForm = holder.localName === 'form';
    const action = isForm && !this.#isIgnored(holder) ? holder.getAttribute('action') : null;
    const [path, parameters] = splitAddress(action ?? '');
    const inside = isForm ? all(holder, 'input[type=hidden]') : [...holder.children];
    const fields = inside.filter((each): each is HTMLInputElement => (each as HTMLInputElement).type === 'hidden');
    const hidden = fields.filter((field) => !this.#isIgnored(field) && mayNameRecord(field.name));
    // A name that is numbered or repeated belongs to a row of the form.
    const ofHolder = [...groupByKey(hidden, ({ name }) => !/\d|\[]/.test(name) && name).values()];
    const values = ofHolder.flatMap(([field, other]) => (field && !other ? [[field.name, field.value]] : []));
    // The hidden fields of a GET form are filters.
    const isPosted = holder.getAttribute('method')?.toLowerCase() === 'post';
    const entries = [...parameters, ...values].flatMap(([name = '', value = '']): Entry[] => {
      const isForeignKey = namesRecord(name) || (isPosted && /^\d+$/.test(value) && !QUANTITY.test(name));
      return isForeignKey || isPosted ? [[`?${name}`, value, isForeignKey]] : [];
    });
    if (looksRandom(path)) entries.push(['path', path, false]);
    return path ? [['action', withoutRandomWords(path), true], ...entries] : entries;
  }

  /** The nearest heading and the page's own, or else the first words nearby. */
  #titlesOf(element: Element): Values {
    const parent = parentElementOf(element);
    const known = this.#titles.get(element);
    if (known) return known;
    const outer = parent ? this.#titlesOf(parent) : { page: titleOf(element.querySelector('h1')) };
    const heading = titleOf(element.querySelector(HEADINGS)) || outer.heading || '';
    const titles = { page: outer.page ?? '', heading, words: heading ? '' : titleOf(parent?.firstElementChild) };
    this.#titles.set(element, titles);
    return titles;
  }
}

function titleOf(element?: Element | null): string {
  return element?.textContent.trim().slice(0, 100).replace(COUNT, '') ?? '';
}

/** The keys of the nearest element that has any, and the numbered ids on the way there. */
function keysAround(element: Element, row?: Element): Entry[] {
  const entries: Entry[] = [];
  for (let at: Element | null = element; at; at = at === row ? null : parentElementOf(at)) {
    const id = idOf(at);
    if (/\d/.test(id)) entries.push([`#${withoutDigits(withoutRandomWords(id))}`, id, false]);
    const key = explicitKeyOf(at);
    const names = at.getAttributeNames().filter((name) => name.startsWith('data-') && namesRecord(name));
    if (key) entries.push([at.localName, key, true]);
    for (const name of names) entries.push([`${at.localName} ${name}`, at.getAttribute(name) ?? '', true]);
    if (key || names.length) break;
  }
  return entries;
}
