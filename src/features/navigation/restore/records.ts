// Saved input goes back to the field of the same record, wherever that now stands.
import type { Field } from '../../../morph/fields';
import { fieldsByRecord, seriesOf } from '../../../morph/formsets';
import { kindOf } from '../../../morph/match';
import { groupByKey } from '../../../shared/groups';
import { numbered } from '../../../shared/numbered';
import {
  Marks,
  NAME,
  PLACE_WORD,
  RECORD,
  Rows,
  Subjects,
  Successors,
  type Row,
  type Subject,
} from '../../../shared/record';

/** How many marks of a row are stored, and how much of each. */
const MOST = 24;
const LONGEST = 120;

/** What a key says after the field's name and position. Keys of earlier releases end there. */
interface Stored {
  series: string;
  row: Row;
}

/** Gives the savable fields of the page keys that find them again. */
export class FieldKeys {
  readonly #places: Map<Field, string>;
  readonly #series: Map<unknown, Field[]>;
  readonly #rows: Rows;
  readonly #formsets = fieldsByRecord([document.body]);

  constructor(fields: Field[], isScripted: (element: Element) => boolean) {
    const places = numbered(fields, (field) => `${field.type} ${kindOf(field)}`);
    this.#places = new Map(places.map(([place, field]) => [field, place]));
    this.#series = groupByKey(fields, seriesOf);
    this.#rows = new Rows(new Marks(), new Subjects(isScripted));
  }

  keysOf(fields: Field[]): [string, Field][] {
    return [...groupByKey(fields, seriesOf)].flatMap(([series, wanted]) => {
      const rows = this.#describe(series);
      const owners = groupByKey(
        [...rows.values()].flatMap(({ marks }) => marks),
        (mark) => mark,
      );
      return wanted.map((field): [string, Field] => {
        const row = rows.get(field) as Row;
        const marks = row.marks.filter((mark) => owners.get(mark)?.length === 1).slice(0, MOST);
        return [`${this.#places.get(field)}\n${JSON.stringify({ series, row: { ...row, marks } })}`, field];
      });
    });
  }

  /** The field that each key stands for, if the page has it. */
  find(keys: string[]): Map<string, Field | undefined> {
    const atPlace = new Map([...this.#places].map(([field, place]) => [place, field]));
    const found = new Map<string, Field | undefined>();
    const saved = keys.map((key) => ({ key, ...readKey(key) }));
    for (const { key, place, row } of saved) found.set(key, row ? undefined : atPlace.get(place));
    for (const [series, members] of groupByKey(saved, (each) => each.series)) {
      const after = this.#describe(series);
      const rows = [...after.values()];
      // A draft and its entry may both hold a field. The later one counts.
      const latest = new Map(members.map(({ place, row }) => [place, row as Row]));
      const successors = new Successors([...latest.values()], rows);
      for (const { key, place } of members) {
        const old = latest.get(place) as Row;
        const atSamePlace =
          after.get(atPlace.get(place) as Field) ?? (old.count === rows.length ? rows[old.index] : undefined);
        const successor = successors.of(old, atSamePlace);
        found.set(key, successor && this.#series.get(series)?.[successor.index]);
      }
    }
    return found;
  }

  #describe(series: unknown): Map<Field, Row> {
    const rows = this.#rows.describe(this.#series.get(series) ?? []);
    for (const [field, row] of rows) {
      const record = this.#formsets.get(field);
      const marks = [...(record?.startsWith('#') ? [`${RECORD}=${record}`] : []), ...row.marks];
      row.marks = marks.filter(([rank]) => rank !== NAME).map((mark) => mark[0] + scrambled(mark.slice(1)));
      row.subject = scrambledSubject(row.subject);
    }
    return rows;
  }
}

function readKey(key: string): { place: string } & Partial<Stored> {
  const [, place = key, json] = /^([^]*)\n(\{"series".*\})$/s.exec(key) ?? [];
  try {
    return { ...(JSON.parse(json ?? '{}') as Partial<Stored>), place };
  } catch {
    return { place: key };
  }
}

function scrambledSubject({ keys, hints, titles }: Subject): Subject {
  const each = (values: Subject['keys']): Subject['keys'] =>
    Object.fromEntries(Object.entries(values).map(([name, value]) => [name, scrambled(value)]));
  return { keys: each(keys), hints: each(hints), titles: each(titles) };
}

/** The page's words and hidden values are not to be stored. Words stay words, and small numbers may count rows. */
function scrambled(text: string): string {
  return text.slice(0, LONGEST).replace(/\p{L}+|\d{5,}/gu, (word) => {
    if (PLACE_WORD.test(word)) return word;
    let hash = 0;
    for (let i = 0; i < word.length; i++) hash = Math.imul(hash ^ word.charCodeAt(i), 0x1000193) >>> 0;
    if (/\d/.test(word)) return `${hash}`.padStart(10, '0').slice(word.length < 10 ? 1 : 0);
    return hash.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'.charAt(Number(digit)));
  });
}
