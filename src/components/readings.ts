// Reading the rows of a long list takes longer than mounting its components, and nobody needs them for the first frame.
import type { DirectiveReader } from '../shared/directives';
import { all } from '../shared/dom';
import { afterPaint } from '../shared/timing';
import type { InRow, Reading, RowRecord } from './place';
import type { Renumbering } from './reconcile';
import { recordsOf } from './rows';
import type { Slot } from './slot';

/** Fewer rows are read at once. */
const FEWEST_ROWS = 20;
/** Copying so many elements takes about as long as reading one row. */
const ELEMENTS_PER_ROW = 50;

/** Whether a swap brought all of these slots, and they are so many that to copy the page is quicker than to read them. */
export function isNewLongList(slots: Slot[], { morphed, sourceOf }: Renumbering): boolean {
  if (morphed.kind !== 'swap' || morphed.address || slots.length < FEWEST_ROWS) return false;
  const isNew = ({ instance, record, view }: Slot): boolean => !instance && !record && !!sourceOf(view).whole;
  return slots.every(isNew) && slots.length * ELEMENTS_PER_ROW > document.getElementsByTagName('*').length;
}

/** Copies the page before any component writes to it, and reads the copy after the next frame or when first asked. */
export function readLater(views: Element[], { directives, signal }: Renumbering['host']): Reading['records'] {
  const selector = directives.selector('component');
  const clones = all(document.cloneNode(true) as Document, selector);
  const cloneOf = new Map(all(document, selector).map((view, i) => [view, clones[i] as Element]));
  const copies = views.map((view) => cloneOf.get(view) as Element);
  const records = readOnce(copies, directives);
  // A busy page may never be idle, and the copies would pile up.
  afterPaint(signal, records);
  return records;
}

export function recordIn(reading: Reading, index: number, series: unknown): InRow {
  const read = (): RowRecord => reading.records()[index] as RowRecord;
  return {
    series,
    reading,
    get row() {
      return read().row;
    },
    get digest() {
      return read().digest;
    },
  };
}

/** Lets go of the copy once it has been read. */
function readOnce(copies: Element[], directives: DirectiveReader): Reading['records'] {
  let records: RowRecord[] | undefined;
  return () => {
    records ??= recordsOf(copies.splice(0), directives);
    return records;
  };
}
