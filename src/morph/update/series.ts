import { idOf, within } from '../../shared/dom';
import { FIELDS, type Field } from '../fields';
import { fieldNameOf, groupByKey } from '../match';
import { ADDRESS, Clues, DATA, RECORD, TEXT } from './clues';
import { typeOf, type Identity } from './identity';
import { Lineup } from './lineup';

const NUMBERS = /\d+/g;
/** How many nodes beside a row may be its label. */
const REACH = 8;

/** One field of a series, as it was at one moment. */
interface Member {
  field: Field;
  clues: string[];
  /** Whether its label stands beside its row, where the pairing of elements does not look. */
  isLoose: boolean;
}

interface Match {
  lineup: Lineup<Member>;
  /** From each old row to the new one that it is. */
  successors: Map<Member, Member>;
}

/** From each field that no longer stands for its row to the one that now does, if any. */
export type Heirs = Map<Field, Field | undefined>;

/**
 * A series is the like fields of a list, one to a row. Pairing elements goes astray where no element wraps a row, or
 * where its id, link or heading only counts it. So the rows of the fields are compared before and after an update.
 */
export class Series {
  readonly #identity: Identity;
  /** For each kind of field, its members and what holds them. */
  readonly #before = new Map<unknown, [members: Member[], lists: Set<Node>]>();

  /** Notes the series of these fields. All but the `incoming` elements are those of the server's copy. */
  constructor(fields: Field[], roots: Element[], incoming: Element[], identity: Identity) {
    const kinds = new Set<unknown>(fields.map(kindOf));
    const clues = new Clues(identity);
    const coming = seriesIn(kinds.size ? incoming : []);
    this.#identity = identity;
    for (const [kind, series] of seriesIn(kinds.size ? roots : [])) {
      if (!kinds.has(kind)) continue;
      const lists = new Set(series.length > 1 ? [] : listAround(series, coming.get(kind)));
      if (series.length > 1 || lists.size) this.#before.set(kind, [this.#describe(series, lists, clues), lists]);
    }
  }

  findHeirs(roots: Element[]): Heirs {
    const now = seriesIn(this.#before.size ? roots : []);
    const clues = new Clues(this.#identity);
    const heirs: Heirs = new Map();
    for (const [kind, [before, lists]] of this.#before) {
      const after = this.#describe(now.get(kind) ?? [], lists, clues);
      for (const [field, heir] of heirsAmong(before, after)) heirs.set(field, heir);
    }
    return heirs;
  }

  /** A row is the largest element that holds no other field of the series. What holds several is added to `lists`. */
  #describe(series: Field[], lists: Set<Node>, clues: Clues): Member[] {
    const holders = new Set<Node>();
    for (const field of series) {
      for (let node: Node | null = field; node && !lists.has(node); node = node.parentNode) {
        (holders.has(node) ? lists : holders).add(node);
      }
    }
    const rows = series.map((field) => {
      let row: Element = field;
      while (row.parentElement && !lists.has(row.parentElement)) row = row.parentElement;
      const beside = nodesBeside(row, field, holders).flatMap((node) => clues.ofChild(node));
      return { field, row, label: beside.filter((clue) => clue[0] === TEXT) };
    });
    const isLoose = rows.every(({ label }) => label.length);
    return rows.map(({ field, row, label }) => {
      const keys = [field, row].map((element) => RECORD + this.#identity.kindOf(element));
      return { field, isLoose, clues: [...keys, ...(isLoose ? label : []), ...clues.of(row), ...clues.hintsOf(row)] };
    });
  }
}

function kindOf(field: Field): string {
  return `${typeOf(field)} ${field.name.replace(NUMBERS, '')} ${field.type === 'radio' ? field.value : ''}`;
}

/** What holds the only row of a list. It lies as far above its field as in the version that has several. */
function listAround([field]: Field[], [first, second]: Field[] = []): Node[] {
  let list: Node | null | undefined = second && field;
  for (
    let node: Node | null | undefined = first;
    list && node && !node.contains(second as Field);
    node = node.parentNode
  ) {
    list = list.parentNode;
  }
  return list ? [list] : [];
}

function seriesIn(roots: Element[]): Map<unknown, Field[]> {
  const fields = roots.flatMap((root) => within<Field>(root, FIELDS));
  return groupByKey(fields, kindOf);
}

/** What lies between a row and the one before it, nearest first. A box has its label after it. */
function nodesBeside(row: Element, { type }: Field, rows: Set<Node>): Node[] {
  const side = type === 'checkbox' || type === 'radio' ? 'nextSibling' : 'previousSibling';
  const nodes: Node[] = [];
  for (let node = row[side]; node && !rows.has(node) && nodes.length < REACH; node = node[side]) nodes.push(node);
  return nodes;
}

function heirsAmong(before: Member[], after: Member[]): Heirs {
  const { lineup, successors } = likeliestMatch(before, after);
  const claimed = new Set(successors.values());
  const present = new Map(after.map((member) => [member.field, member]));
  const earlier = new Set(before.map(({ field }) => field));
  const heirs: Heirs = new Map();
  for (const old of before) {
    const now = present.get(old.field);
    const heir = successors.get(old)?.field;
    if (!now) {
      // Where a new field has taken its place, the update has replaced it on purpose.
      if (heir && earlier.has(heir)) heirs.set(old.field, heir);
    } else if ((lineup.judge(old, now) ?? 'same') !== 'same') {
      const isStranger = old.isLoose && now.isLoose && !lineup.shares(old, now, TEXT);
      if (heir || claimed.has(now) || isStranger) heirs.set(old.field, heir);
    }
  }
  return heirs;
}

/** Records are numbered from 1 too. So such numbers are doubted only where rows just came or just went without them. */
function likeliestMatch(before: Member[], after: Member[]): Match {
  if (before.length !== after.length) {
    const doubting = match(before, after, [0, 1]);
    if (doubting.successors.size === Math.min(before.length, after.length)) return doubting;
  }
  return match(before, after, [0]);
}

/** Finds each row in the new version, without the clues that count the rows from one of the `starts`. */
function match(before: Member[], after: Member[], starts: number[]): Match {
  const counters = new Set(starts.flatMap((start) => countersIn([before, after], start)));
  const lineup = new Lineup(({ clues }: Member) => clues.filter((clue) => !counters.has(clue)), before, after);
  const successors = new Map<Member, Member>();
  for (const next of after) {
    const suspects = [RECORD, ADDRESS, DATA, TEXT].flatMap((sort) => lineup.suspects(next, sort));
    const old = suspects.find((suspect) => lineup.judge(suspect, next) === 'same');
    if (old) successors.set(old, next);
  }
  return { lineup, successors };
}

/** The clues that every row has with its own place in them, as `?line=2`. */
function countersIn(versions: Member[][], start: number): string[] {
  const rows = versions.flatMap((members) =>
    members.map(({ field, clues }, i) => {
      // A key is the author's word. So is an id, unless the fields are numbered along with it.
      const isNumbered = /\d/.test(idOf(field) + (start ? field.name : fieldNameOf(field)));
      const isKey = (clue: string): boolean => clue[0] === RECORD && (!isNumbered || clue.includes('='));
      const hasPlace = (clue: string): boolean => clue.match(NUMBERS)?.includes(`${start + i}`) ?? false;
      return [...new Set(clues)].filter((clue) => !isKey(clue) && hasPlace(clue));
    }),
  );
  const patterns = groupByKey(rows.flat(), (clue) => clue.replace(NUMBERS, ''));
  return [...patterns.values()].filter((clues) => clues.length >= rows.length).flat();
}
