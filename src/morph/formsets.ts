import { within } from '../shared/dom';
import { withoutDigits } from '../shared/record';
import { FIELDS, type Field } from './fields';
import { fieldNameOf } from './match';

const TEXT_TYPE = /^(search|email|url|tel|password|number)$/;
/** A name up to its last number: the `form-0` of `form-0-name`. */
const ROW = /^.*\d/;
/** The rest of the name of the hidden field that holds the row's record. */
const ID = /^\W*_?(id|pk|uuid)\W*$/i;

/** The type of a field, where all that hold a line of text count as one. */
export function typeOf({ type }: Field): string {
  return TEXT_TYPE.test(type) ? 'text' : type;
}

/** What the like fields of a list have in common, as `lines[0][note]` and `lines[1][note]` do. */
export function seriesOf(field: Field): string {
  return `${typeOf(field)} ${withoutDigits(field.name)} ${field.type === 'radio' ? field.value : ''}`;
}

/**
 * Names each field of a formset by its record, which a hidden field such as `form-0-id` tells.
 * That holds where the numbers change and no element wraps the row. Rows for new records are counted.
 *   <input name="form-1-note"><input type="hidden" name="form-1-id" value="7">  is
 *   <input name="form-0-note"><input type="hidden" name="form-0-id" value="7">
 */
export function fieldsByRecord(roots: Element[]): Map<Field, string> {
  const fields = roots.flatMap((root) => within<Field>(root, FIELDS));
  const rowOf = (field: Field): string => ROW.exec(field.name)?.[0] ?? '';
  const records = new Map<string, string>();
  let blanks = 0;
  for (const field of fields) {
    const row = rowOf(field);
    if (!row || records.has(row) || field.type !== 'hidden' || !ID.test(field.name.slice(row.length))) continue;
    if (!field.value) blanks++;
    records.set(row, field.value ? `#${field.value}` : `new ${blanks}`);
  }
  const names = new Map<Field, string>();
  for (const field of fields) {
    const row = rowOf(field);
    const record = records.get(row);
    if (record)
      names.set(field, `${record} ${typeOf(field)} ${withoutDigits(row)} ${fieldNameOf(field).slice(row.length)}`);
  }
  return names;
}
