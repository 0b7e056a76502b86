import { groupByKey } from '../groups';
import { ADDRESS, DATA, PLACE, RECORD, TEXT } from './marks';
import { looksRandom } from './values';

/** What the marks say of two rows. `other` rests on a record or an address, `unsure` on text or on mixed signs. */
export type Verdict = 'same' | 'other' | 'unsure' | undefined;

/** For each mark, the one row that has it, or null where several do. */
type Owners<Row> = Map<string, Row | null>;

interface Circumstances<Row> {
  /** Rows that are paired already. They show what all rows have in common. */
  paired?: Row[];
  /** With one row in each version, nothing shows which of its addresses every row would have. */
  isOnlyRow?: boolean;
}

const LETTER = /\p{L}/u;
/** A number small enough to be the place of a row. */
const ORDINAL = /^.\W*\d\d?\W*$/;

/**
 * Compares the rows of two versions of a list. A mark is unique if no more than one row in each version has it:
 *   <li><a href="/help">…<a href="/lots/vase">…
 *   <li><a href="/help">…<a href="/lots/lamp">…   only the second link tells them apart
 */
export class Comparison<Row> {
  readonly #marks = new Map<Row, Set<string>>();
  readonly #oldOwners: Owners<Row>;
  readonly #newOwners: Owners<Row>;
  readonly #isOnlyRow: boolean;

  constructor(marksOf: (row: Row) => string[], olds: Row[], news: Row[], circumstances: Circumstances<Row> = {}) {
    const { paired = [], isOnlyRow = false } = circumstances;
    this.#isOnlyRow = isOnlyRow;
    for (const row of [...olds, ...news, ...paired]) {
      const found = marksOf(row);
      // "3 left" and "2 left" may be one label.
      const labels = found.filter((mark) => mark[0] === TEXT && LETTER.test(mark.slice(1))).map(withoutNumbers);
      this.#marks.set(row, new Set([...found, ...labels]));
    }
    this.#oldOwners = this.#ownersAmong([...olds, ...paired]);
    this.#newOwners = this.#ownersAmong([...news, ...paired]);
    this.#forgetOneTimeValues(olds, news);
  }

  /** The old rows that share a unique mark of this rank with the new one. */
  candidates(next: Row, rank: string): Row[] {
    return [...new Set(this.#unique(next, rank).flatMap((mark) => this.#oldOwners.get(mark) ?? []))];
  }

  /**
   * The surest rank whose marks agree decides. So a link outranks an id that may only count rows:
   *   <tr id="item-1"><td><a href="/products/41">  is not
   *   <tr id="item-1"><td><a href="/products/42">
   */
  judge(old: Row, next: Row): Verdict {
    let isMixed = false;
    for (const rank of [RECORD, ADDRESS, PLACE, DATA]) {
      const isShared = this.shares(old, next, rank);
      const differs = this.#hasOwn(old, next, rank) && this.#hasOwn(next, old, rank);
      if (isShared && !differs && (rank === RECORD || !this.#isOnlyRow)) return 'same';
      if (differs && !isShared && rank !== DATA) return 'other';
      // Every row may have what these two share, unless it is the number in an address.
      if (differs && rank !== DATA && this.#isOnlyRow && !this.#sharesNumber(old, next)) return 'unsure';
      isMixed ||= differs;
    }
    const oldLabels = this.#labelsOf(old);
    const newLabels = this.#labelsOf(next);
    const isShared = (label: string): boolean => this.#has(old, label) && this.#has(next, label);
    if ([...oldLabels, ...newLabels].some(isShared)) return 'same';
    return isMixed || (oldLabels.length && newLabels.length) ? 'unsure' : undefined;
  }

  shares(old: Row, next: Row, rank: string): boolean {
    return this.#unique(old, rank).some((mark) => this.#has(next, mark));
  }

  /**
   * Random values name nothing if none of their kind comes again:
   *   <li>Vase <input type="hidden" name="draft_id" value="8f3a1c">  is
   *   <li>Vase <input type="hidden" name="draft_id" value="c27e9b">
   */
  #forgetOneTimeValues(olds: Row[], news: Row[]): void {
    const randomIn = (rows: Row[]): string[] =>
      rows.flatMap((row) => [...(this.#marks.get(row) ?? [])].filter((mark) => mark[0] !== TEXT && looksRandom(mark)));
    const kindOf = (mark: string): string => /^[^=]*=|^../.exec(mark)?.[0] ?? mark;
    const before = groupByKey(randomIn(olds), kindOf);
    for (const [kind, after] of groupByKey(before.size ? randomIn(news) : [], kindOf)) {
      const earlier = before.get(kind) ?? [];
      if (earlier.some((mark) => this.#newOwners.has(mark))) continue;
      for (const mark of [...earlier, ...after]) this.#oldOwners.set(mark, null);
    }
  }

  #sharesNumber(old: Row, next: Row): boolean {
    return this.#all(old, ADDRESS).some((mark) => /^.\d+$/.test(mark) && this.#has(next, mark));
  }

  #ownersAmong(rows: Row[]): Owners<Row> {
    const owners: Owners<Row> = new Map();
    for (const row of rows) {
      for (const mark of this.#marks.get(row) ?? []) owners.set(mark, owners.has(mark) ? null : row);
    }
    return owners;
  }

  #has(row: Row, mark: string): boolean {
    return !!this.#marks.get(row)?.has(mark);
  }

  #all(row: Row, rank: string): string[] {
    return [...(this.#marks.get(row) ?? [])].filter((mark) => mark[0] === rank);
  }

  #isUnique(mark: string): boolean {
    return this.#oldOwners.get(mark) !== null && this.#newOwners.get(mark) !== null;
  }

  #unique(row: Row, rank: string): string[] {
    return this.#all(row, rank).filter((mark) => this.#isUnique(mark));
  }

  /** Whether it has a unique mark that the other lacks. */
  #hasOwn(row: Row, other: Row, rank: string): boolean {
    return this.#unique(row, rank).some((mark) => !this.#has(other, mark));
  }

  /** What a reader would call the row: its first unique words, and a number that leads it. */
  #labelsOf(row: Row): string[] {
    const texts = this.#unique(row, TEXT);
    const [first] = texts;
    const words = texts.find((text) => LETTER.test(text.slice(1)));
    if (!first || !words) return texts.slice(0, 1);
    const labels = [words, withoutNumbers(words)].filter((label) => this.#isUnique(label));
    return ORDINAL.test(first) ? labels : [first, ...labels];
  }
}

function withoutNumbers(text: string): string {
  return text.replace(/\d[\d.,]*/g, '0');
}
