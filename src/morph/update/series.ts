import { parentOf, within } from '../../shared/dom';
import { groupByKey } from '../../shared/groups';
import { Marks, Rows, Subjects, Successors, type Row } from '../../shared/record';
import { FIELDS, type Field } from '../fields';
import { seriesOf } from '../formsets';
import type { Identity } from './identity';

/** From each field that no longer stands for its record to the one that now does, if any. */
export type Moves = Map<Field, Field | undefined>;

/**
 * A series is the like fields of a list, one to a row. Pairing elements fails where no element wraps a row, or
 * where its id, link or heading only counts it. So the rows of the fields are compared before and after an update.
 */
export class Series {
  readonly #identity: Identity;
  /** The form that was sent. The reply may give it the address of the record that it has just saved. */
  readonly #sent?: Element;
  /** For each series, its rows and what holds them. */
  readonly #before = new Map<unknown, [rows: Map<Field, Row>, lists: Set<Node>]>();

  /** Notes the series of these fields. All but the `incoming` elements are those of the server's copy. */
  constructor(fields: Field[], roots: Element[], incoming: Element[], identity: Identity, sent?: Element) {
    const names = new Set<unknown>(fields.map(seriesOf));
    const coming = seriesIn(names.size ? incoming : []);
    this.#identity = identity;
    this.#sent = sent;
    const rows = this.#rows();
    for (const [name, series] of seriesIn(names.size ? roots : [])) {
      if (!names.has(name)) continue;
      const lists = new Set(series.length > 1 ? [] : listAround(series, coming.get(name)));
      if (lists.size || series.length > 1 || series.some(mayHaveRecord))
        this.#before.set(name, [rows.describe(series, lists), lists]);
    }
  }

  findMoves(roots: Element[]): Moves {
    const now = seriesIn(this.#before.size ? roots : []);
    const rows = this.#rows();
    const moves: Moves = new Map();
    for (const [name, [before, lists]] of this.#before) {
      const after = rows.describe(now.get(name) ?? [], lists);
      const fields = new Map([...after].map(([field, row]) => [row, field]));
      const successors = new Successors([...before.values()], [...after.values()]);
      for (const [field, old] of before) {
        const kept = after.get(field);
        const row = kept ? successors.ofKept(old, kept) : successors.of(old);
        if (row !== kept) moves.set(field, row && fields.get(row));
      }
    }
    return moves;
  }

  #rows(): Rows {
    return new Rows(new Marks(this.#identity), new Subjects((element) => !!this.#sent?.contains(element)));
  }
}

/** What holds the only row of a list. It lies as far above its field as in the version that has several. */
function listAround([field]: Field[], [first, second]: Field[] = []): Node[] {
  if (!first || !second) return [];
  let list: Node | null | undefined = field;
  for (let node: Node | null = first; node && !node.contains(second); node = parentOf(node)) list = parentOf(list);
  return list ? [list] : [];
}

/** A field by itself, such as a search box, has no record to lose. */
function mayHaveRecord(field: Field): boolean {
  if (field.form || field.closest('li,tr')) return true;
  const { keys, hints } = new Subjects().of(field);
  return Object.keys({ ...keys, ...hints }).length > 0;
}

function seriesIn(roots: Element[]): Map<unknown, Field[]> {
  const fields = roots.flatMap((root) => within<Field>(root, FIELDS));
  return groupByKey(fields, seriesOf);
}
