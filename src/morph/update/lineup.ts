import { isElement, matches } from '../../shared/dom';
import { ADDRESS, DATA, RECORD, TEXT } from './clues';

/** What the clues say of two rows. `other` rests on a record or an address, `unsure` on text or on mixed signs. */
export type Verdict = 'same' | 'other' | 'unsure' | undefined;

/** For each clue, the one row that has it, or null where several do. */
type Owners<Row> = Map<string, Row | null>;

const HEADINGS = 'tr:not(:has(>td))';
const LETTER = /\p{L}/u;
/** A number small enough to be the place of a row. */
const ORDINAL = /^.\W*\d\d?\W*$/;

/** Siblings of one kind in two versions. A clue is telling if no more than one of them in each version has it. */
export class Lineup<Row> {
  readonly #clues = new Map<Row, Set<string>>();
  readonly #oldOwners: Owners<Row>;
  readonly #newOwners: Owners<Row>;
  /** With one row in each version, nothing shows which of its addresses every row would have. */
  readonly #isLoneRow: boolean;

  /** The `bystanders` are paired already. They show what all rows have in common. */
  constructor(cluesOf: (row: Row) => string[], olds: Row[], news: Row[], bystanders: Row[] = []) {
    const everyone = [...olds, ...news, ...bystanders];
    const rows = everyone.filter((row) => !isElement(row) || !matches(row, HEADINGS));
    this.#isLoneRow = rows.length === 2 && rows.every((row) => isElement(row) && matches(row, 'li,tr'));
    for (const row of everyone) {
      const found = cluesOf(row);
      // "3 left" and "2 left" may be one label.
      const labels = found.filter((clue) => clue[0] === TEXT && LETTER.test(clue.slice(1))).map(withoutNumbers);
      this.#clues.set(row, new Set([...found, ...labels]));
    }
    this.#oldOwners = this.#ownersAmong([...olds, ...bystanders]);
    this.#newOwners = this.#ownersAmong([...news, ...bystanders]);
  }

  /** The old rows that share a telling clue of this sort with the new one. */
  suspects(next: Row, sort: string): Row[] {
    return [...new Set(this.#telling(next, sort).flatMap((clue) => this.#oldOwners.get(clue) ?? []))];
  }

  /** The surest sort of clue that speaks with one voice decides. */
  judge(old: Row, next: Row): Verdict {
    let isMixed = false;
    for (const sort of [RECORD, ADDRESS, DATA]) {
      const isShared = this.shares(old, next, sort);
      const differs = this.#hasOwn(old, next, sort) && this.#hasOwn(next, old, sort);
      if (isShared && !differs && (sort === RECORD || !this.#isLoneRow)) return 'same';
      if (differs && !isShared && sort !== DATA) return 'other';
      // Every row may have what these two share, unless it is the number in an address.
      if (differs && sort !== DATA && this.#isLoneRow && !this.#sharesNumber(old, next)) return 'unsure';
      isMixed ||= differs;
    }
    const oldLabels = this.#labelsOf(old);
    const newLabels = this.#labelsOf(next);
    const isShared = (label: string): boolean => this.#has(old, label) && this.#has(next, label);
    if ([...oldLabels, ...newLabels].some(isShared)) return 'same';
    return isMixed || (oldLabels.length && newLabels.length) ? 'unsure' : undefined;
  }

  shares(old: Row, next: Row, sort: string): boolean {
    return this.#telling(old, sort).some((clue) => this.#has(next, clue));
  }

  #sharesNumber(old: Row, next: Row): boolean {
    return this.#all(old, ADDRESS).some((clue) => /^.\d+$/.test(clue) && this.#has(next, clue));
  }

  #ownersAmong(rows: Row[]): Owners<Row> {
    const owners: Owners<Row> = new Map();
    for (const row of rows) {
      for (const clue of this.#clues.get(row) ?? []) owners.set(clue, owners.has(clue) ? null : row);
    }
    return owners;
  }

  #has(row: Row, clue: string): boolean {
    return !!this.#clues.get(row)?.has(clue);
  }

  #all(row: Row, sort: string): string[] {
    return [...(this.#clues.get(row) ?? [])].filter((clue) => clue[0] === sort);
  }

  #isTelling(clue: string): boolean {
    return this.#oldOwners.get(clue) !== null && this.#newOwners.get(clue) !== null;
  }

  #telling(row: Row, sort: string): string[] {
    return this.#all(row, sort).filter((clue) => this.#isTelling(clue));
  }

  /** Whether it has a telling clue that the other lacks. */
  #hasOwn(row: Row, other: Row, sort: string): boolean {
    return this.#telling(row, sort).some((clue) => !this.#has(other, clue));
  }

  /** What a reader would call the row: its first telling words, and a number that leads it. */
  #labelsOf(row: Row): string[] {
    const texts = this.#telling(row, TEXT);
    const [first] = texts;
    const words = texts.find((text) => LETTER.test(text.slice(1)));
    if (!first || !words) return texts.slice(0, 1);
    const labels = [words, withoutNumbers(words)].filter((label) => this.#isTelling(label));
    return ORDINAL.test(first) ? labels : [first, ...labels];
  }
}

function withoutNumbers(text: string): string {
  return text.replace(/\d[\d.,]*/g, '0');
}
