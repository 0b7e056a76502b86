import { matches } from '../../shared/dom';
import { ADDRESS, DATA, NAME, RECORD, TEXT, type Clues } from './clues';

/** What the clues say of two elements. `other` rests on a record or an address, `unsure` on text or on mixed signs. */
export type Verdict = 'same' | 'other' | 'unsure' | undefined;

/** For each clue, the one element that has it, or null where several do. */
type Owners = Map<string, Element | null>;

const LETTER = /\p{L}/u;
/** A number small enough to be the place of a row. */
const ORDINAL = /^.\W*\d\d?\W*$/;

/** Siblings of one kind in two versions. A clue is telling if no more than one of them in each version has it. */
export class Lineup {
  readonly #clues = new Map<Element, Set<string>>();
  readonly #oldOwners: Owners;
  readonly #newOwners: Owners;
  /** With one row in each version, nothing shows which of its addresses every row would have. */
  readonly #isLoneRow: boolean;

  /** The `bystanders` are paired already. They show what all rows have in common. */
  constructor(clues: Clues, olds: Element[], news: Element[], bystanders: Element[]) {
    const everyone = [...olds, ...news, ...bystanders];
    this.#isLoneRow = everyone.length === 2 && everyone.every((element) => matches(element, 'li,tr'));
    for (const element of everyone) {
      const found = clues.of(element);
      // "3 left" and "2 left" may be one label.
      const labels = found.filter((clue) => clue[0] === TEXT && LETTER.test(clue.slice(1))).map(withoutNumbers);
      this.#clues.set(element, new Set([...found, ...labels]));
    }
    this.#oldOwners = this.#ownersAmong([...olds, ...bystanders]);
    this.#newOwners = this.#ownersAmong([...news, ...bystanders]);
  }

  /** The old elements that share a telling clue of this sort with the new one. */
  suspects(next: Element, sort: string): Element[] {
    return [...new Set(this.#telling(next, sort).flatMap((clue) => this.#oldOwners.get(clue) ?? []))];
  }

  /** The surest sort of clue that speaks with one voice decides. */
  judge(old: Element, next: Element): Verdict {
    let isMixed = false;
    for (const sort of [RECORD, ADDRESS, DATA]) {
      const isShared = this.#shares(old, next, sort);
      const differs = this.#hasOwn(old, next, sort) && this.#hasOwn(next, old, sort);
      if (isShared && !differs && (sort === RECORD || !this.#isLoneRow)) return 'same';
      if (differs && !isShared && sort !== DATA) return 'other';
      isMixed ||= differs;
    }
    const oldLabels = this.#labelsOf(old);
    const newLabels = this.#labelsOf(next);
    const isShared = (label: string): boolean => this.#has(old, label) && this.#has(next, label);
    if ([...oldLabels, ...newLabels].some(isShared)) return 'same';
    return isMixed || (oldLabels.length && newLabels.length) ? 'unsure' : undefined;
  }

  /** Whether both hold a field that none of their siblings has, so that they are no rows of a list. */
  sharesField(old: Element, next: Element): boolean {
    return this.#shares(old, next, NAME);
  }

  #ownersAmong(elements: Element[]): Owners {
    const owners: Owners = new Map();
    for (const element of elements) {
      for (const clue of this.#clues.get(element) ?? []) owners.set(clue, owners.has(clue) ? null : element);
    }
    return owners;
  }

  #has(element: Element, clue: string): boolean {
    return !!this.#clues.get(element)?.has(clue);
  }

  #all(element: Element, sort: string): string[] {
    return [...(this.#clues.get(element) ?? [])].filter((clue) => clue[0] === sort);
  }

  #isTelling(clue: string): boolean {
    return this.#oldOwners.get(clue) !== null && this.#newOwners.get(clue) !== null;
  }

  #telling(element: Element, sort: string): string[] {
    return this.#all(element, sort).filter((clue) => this.#isTelling(clue));
  }

  #shares(old: Element, next: Element, sort: string): boolean {
    return this.#telling(old, sort).some((clue) => this.#has(next, clue));
  }

  /** Whether it has a telling clue that the other lacks. */
  #hasOwn(element: Element, other: Element, sort: string): boolean {
    return this.#telling(element, sort).some((clue) => !this.#has(other, clue));
  }

  /** What a reader would call the row: its first telling words, and a number that leads it. */
  #labelsOf(element: Element): string[] {
    const texts = this.#telling(element, TEXT);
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
