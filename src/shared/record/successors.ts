import { groupByKey } from '../groups';
import { Comparison, type Verdict } from './comparison';
import { ADDRESS, DATA, PLACE, RECORD, TEXT } from './marks';
import type { Row } from './rows';
import { hasOtherKey, isOtherSubject } from './subject';
import { withoutDigits } from './values';

/** An id that speaks of a place, as `row-2` and `collapse2` do. */
const PLACE_WORDS = 'row|line|item|entry|slot|collapse|heading|panel';
const PLACE_ID = new RegExp(`(${PLACE_WORDS})[_-]?\\d+$`, 'i');
export const PLACE_WORD = new RegExp(`^(${PLACE_WORDS})$`, 'i');

interface Match {
  comparison: Comparison<Row>;
  /** From each old row to the new one that it is. */
  found: Map<Row, Row>;
}

/** Says which row of a new version stands for the record of each old row. Some of the old rows are enough. */
export class Successors {
  readonly #match: Match;
  readonly #claimed: Set<Row>;

  constructor(before: Row[], after: Row[]) {
    this.#match = likeliestMatch(before, after);
    this.#claimed = new Set(this.#match.found.values());
  }

  /** For markup that is new. The row `atSamePlace` is taken where nothing tells the rows apart. */
  of(old: Row, atSamePlace?: Row): Row | undefined {
    const found = this.#match.found.get(old);
    if (found) return hasOtherKey(old.subject, found.subject) ? undefined : found;
    if (!atSamePlace || this.#claimed.has(atSamePlace)) return undefined;
    const verdict = this.#judge(old, atSamePlace);
    return !verdict || verdict === 'same' ? atSamePlace : undefined;
  }

  /** For an element that an update has `kept`. It takes more than a changed text to part it from its record. */
  ofKept(old: Row, kept: Row): Row | undefined {
    const { comparison, found } = this.#match;
    const verdict = this.#judge(old, kept);
    if (!verdict || verdict === 'same') return kept;
    const hasOtherLabel = old.isLoose && kept.isLoose && !comparison.shares(old, kept, TEXT);
    const isOther = verdict === 'other' || found.has(old) || this.#claimed.has(kept) || hasOtherLabel;
    return isOther ? this.of(old) : kept;
  }

  /** Whether a key or an address says that these are two records. Text does not count. */
  contradicts(old: Row, next: Row): boolean {
    return this.#judge(old, next) === 'other';
  }

  #judge(old: Row, next: Row): Verdict {
    const verdict = this.#match.comparison.judge(old, next);
    const isOther = verdict === 'same' ? hasOtherKey : isOtherSubject;
    return isOther(old.subject, next.subject) ? 'other' : verdict;
  }
}

/**
 * No record has the number 0, so marks that count from there are left out. But records are numbered from 1 too:
 *   <li id="row-1">Tea <li id="row-2">Jam  becomes  <li id="row-1">Jam <li id="row-2">Tea
 * Such numbers are left out only if most rows are found without them, and some in another place.
 */
function likeliestMatch(before: Row[], after: Row[]): Match {
  const [old] = before;
  const [next] = after;
  const fromZero = countersIn([...before, ...after], 0);
  const fromOne = countersIn([...before, ...after], 1);
  if (old?.count === 1 && next?.count === 1) {
    const isPlace = (mark: string): boolean =>
      mark[0] === RECORD && (fromZero.has(mark) || (fromOne.has(mark) && namesPlace(mark, old)));
    const marksOf = ({ marks }: Row): string[] =>
      old.isItem && next.isItem ? marks.filter((mark) => !isPlace(mark)) : [];
    return { comparison: new Comparison(marksOf, before, after, { isOnlyRow: true }), found: new Map() };
  }
  const lasting = ({ marks }: Row): string[] => marks.filter((mark) => !fromZero.has(mark));
  if (fromOne.size) {
    const isResized = old?.count !== next?.count;
    const isDoubted = (mark: string, row: Row): boolean => {
      if (mark[0] === RECORD) return namesPlace(mark, row);
      return mark[0] !== ADDRESS || isResized;
    };
    const uncounted = (row: Row): string[] =>
      lasting(row).filter((mark) => !fromOne.has(mark) || !isDoubted(mark, row));
    const doubting = match(before, after, uncounted);
    const hasMoved = [...doubting.found].some(([was, now]) => was.index !== now.index);
    if (hasMoved && doubting.found.size * 2 > Math.min(before.length, after.length)) return doubting;
  }
  const demoted = (mark: string): string => (mark[0] === RECORD && fromOne.has(mark) ? PLACE + mark : mark);
  return match(before, after, (row) => lasting(row).map(demoted));
}

function namesPlace(id: string, { isNumbered }: Row): boolean {
  return isNumbered || PLACE_ID.test(id);
}

function match(before: Row[], after: Row[], marksOf: (row: Row) => string[]): Match {
  const comparison = new Comparison(marksOf, before, after);
  const found = new Map<Row, Row>();
  for (const rank of [RECORD, ADDRESS, PLACE, DATA, TEXT]) {
    const claimed = new Set(found.values());
    for (const next of after.filter((row) => !claimed.has(row))) {
      const isIt = (old: Row): boolean => !found.has(old) && comparison.judge(old, next) === 'same';
      const old = comparison.candidates(next, rank).find(isIt);
      if (old) found.set(old, next);
    }
  }
  return { comparison, found };
}

/** The marks that every row has with its own place in them, as `id="reply-2"`. A key is never taken for one. */
function countersIn(rows: Row[], start: number): Set<string> {
  const counting = rows.flatMap(({ marks, index }) => {
    const isKey = (mark: string): boolean => mark[0] === RECORD && mark.includes('=');
    return marks.filter((mark) => mark.match(/\d+/g)?.includes(`${start + index}`) && !isKey(mark));
  });
  const patterns = groupByKey(counting, withoutDigits);
  return new Set([...patterns.values()].filter((marks) => marks.length >= rows.length).flat());
}
