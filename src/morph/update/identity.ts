import { all, idOf, isElement, within } from '../../shared/dom';
import { groupByKey } from '../../shared/groups';
import { explicitKeyOf, ITEMS } from '../../shared/record';
import { FIELDS, isField } from '../fields';
import { fieldNameOf } from '../match';
import { TIED_FORM } from '../stray-fields';

export const KEYED = '[id],[data-key],[data-id],[key]';
/** A word, or the start, and the number after it, as in `form-0-name`, `lines[0][note]` and `[0].Note`. */
const NUMBERED = /([a-z]+|^)[^a-z\d]*(\d+)/gi;

/** Tells ids and names that say which thing an element is from those that only count rows, as `form-0-name` does. */
export class Identity {
  readonly #olds: Element[];
  readonly #news: Element[];
  readonly #isMisleading: (id: string) => boolean;
  #counters?: Set<string>;
  #randomIds?: Set<string>;

  /** An id that `isMisleading` says nothing. */
  constructor(olds: Element[], news: Element[], isMisleading: (id: string) => boolean) {
    this.#olds = olds;
    this.#news = news;
    this.#isMisleading = isMisleading;
  }

  /**
   * What the author says that the element is, if anything:
   *   <li data-key="7">Tea  is
   *   <li data-key="7">Green tea
   */
  keyOf(element: Element): string {
    if (!element.hasAttributes()) return '';
    const key = explicitKeyOf(element);
    if (key) return key;
    const id = idOf(element);
    if (!id || id.startsWith(TIED_FORM) || this.#isMisleading(id)) return '';
    if (!isField(element)) return this.#uncounted(id) === id ? `#${id}` : '';
    if (this.#isRandom(id)) return '';
    // A framework makes a field's id from its name, as `z0__Note` from `[0].Note`.
    const texts = /\d/.test(id) ? [id, element.name] : [id];
    return texts.every((text) => this.#uncounted(text) === text) ? `#${id}` : '';
  }

  /** What must agree before two nodes can be the same thing. */
  kindOf(node: Node): string {
    if (!isElement(node)) return node.nodeName;
    return `${node.nodeName} ${this.keyOf(node) || this.nameOf(node)}`;
  }

  /**
   * The name of a field, less the number of its row:
   *   <input name="form-1-note">  may be
   *   <input name="form-0-note">
   */
  nameOf(element: Element): string {
    return this.#uncounted(fieldNameOf(element));
  }

  #uncounted(text: string): string {
    if (!/\d/.test(text)) return text;
    this.#counters ??= this.#findCounters();
    const counters = this.#counters;
    return counters.size ? text.replace(NUMBERED, (whole, word: string) => (counters.has(word) ? word : whole)) : text;
  }

  #isRandom(id: string): boolean {
    this.#randomIds ??= this.#findRandomIds();
    return this.#randomIds.has(id);
  }

  /**
   * The ids of fields that all get new ones, and that their name tells apart within their form or row:
   *   <form><input id="kqz" name="email">  is
   *   <form><input id="wpt" name="email">
   */
  #findRandomIds(): Set<string> {
    const fields = [...this.#olds, ...this.#news].flatMap((root) => within(root, `:is(${FIELDS})[id][name]`));
    const byId = groupByKey(fields, idOf);
    const isFleeting = (field: Element): boolean =>
      byId.get(idOf(field))?.length === 1 && !!field.closest(`form,${ITEMS},[data-key],[data-id],[key]`);
    const isRandom = (namesakes: Element[]): boolean => {
      if (namesakes.length < 2 || !namesakes.every(isFleeting)) return false;
      const rows = groupByKey(namesakes, (field) => field.parentElement?.closest(`form,${ITEMS},${KEYED}`));
      return [...rows.values()].every((row) => new Set(row.map(fieldNameOf)).size === row.length);
    };
    const byName = groupByKey(fields, (field) => this.nameOf(field));
    return new Set([...byName.values()].filter(isRandom).flat().map(idOf));
  }

  /** The words whose numbers begin at 0 or 1 in both versions. */
  #findCounters(): Set<string> {
    const before = firstWords(this.#olds);
    return new Set(before.size ? [...firstWords(this.#news)].filter((word) => before.has(word)) : []);
  }
}

function firstWords(roots: Element[]): Set<string> {
  const words = new Set<string>();
  const collect = (text: string): void => {
    for (const [, word = '', number] of text.matchAll(NUMBERED)) {
      if (Number(number) < 2) words.add(word);
    }
  };
  for (const root of roots) {
    const fields = within(root, '[name]').filter(isField);
    for (const { name } of fields) collect(name);
    // No record has the number 0, so the row around such a field is counted too.
    const rows = words.size ? all(root, '[id$="-0"],[id$="_0"]') : [];
    for (const row of rows) {
      if (row.querySelector('[name*="0"]')) collect(idOf(row));
    }
  }
  return words;
}
