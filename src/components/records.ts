// Keeps each instance with its record when a morph adds, removes or sorts rows.
import { idOf } from '../shared/dom';
import { groupByKey } from '../shared/groups';
import { Successors, withoutDigits, type Row } from '../shared/record';
import type { Instance } from './instance';
import type { InRow } from './place';
import { isNewLongList, readLater, recordIn } from './readings';
import { unmountRenewed } from './rebuild';
import type { Renumbering } from './reconcile';
import { describe, digestOf, rowsFor } from './rows';
import { identityOf, type Slot } from './slot';

/** Gives the slots that only their place identifies their positions, and each the saved instance of its record. */
export function followRecords(renumbering: Renumbering): void {
  const rows = rowsFor(renumbering.host.directives);
  const served = renumbering.slots.filter((slot) => slot.fresh !== undefined);
  for (const [series, slots] of groupByKey(served, seriesOf)) {
    if (slots[0]?.alias && !countsRows(slots)) continue;
    if (isNewLongList(slots, renumbering) && followLongList(series, slots, renumbering)) continue;
    const due = slots.filter(
      (slot) => !slot.record || !slot.instance || renumbering.sourceOf(slot.view).fresh !== undefined,
    );
    if (renumbering.morphed.kind === 'refresh' && isAsBefore(slots, due)) continue;
    followSeries(series, slots, describe(rows, viewsOf(slots), viewsOf(due)), renumbering);
  }
  unmountRenewed(renumbering);
  for (const slot of served) slot.fresh = renumbering.sourceOf(slot.view).fresh ?? slot.fresh;
}

/** Places a list without reading it, where no instance waits for it or its markup is as before. Returns whether it did. */
function followLongList(series: unknown, slots: Slot[], renumbering: Renumbering): boolean {
  const { mounter, host } = renumbering;
  const saved = savedIn(series, renumbering);
  // A key of the rows may stand anywhere in their form.
  const markup = document.body.outerHTML;
  const known = saved[0]?.[1].last?.reading;
  const isKnown = known?.markup === markup && known.records().length === slots.length;
  if (!saved.every(([, { last }]) => isKnown && last?.reading === known)) return false;
  const reading = isKnown ? known : { markup, records: readLater(viewsOf(slots), host) };
  slots.forEach((slot, position) => Object.assign(slot, { position, record: recordIn(reading, position, series) }));
  for (const [identity] of saved) mounter.saved.delete(identity);
  for (const [, instance] of saved) saveFor(slots[instance.last?.row.index ?? -1], instance, renumbering);
  return true;
}

function savedIn(series: unknown, { mounter, host: { page } }: Renumbering): [identity: string, Instance][] {
  const isOfSeries = ([identity, { last, pageKey }]: [string, Instance]): boolean =>
    last?.series === series && (identity.endsWith(` ${page.key}`) || (identity.includes('#') && pageKey === page.key));
  return [...mounter.saved].filter(isOfSeries);
}

/** Leaves the instance for the slot to take as it mounts. */
function saveFor(slot: Slot | undefined, instance: Instance, { mounter, host }: Renumbering): void {
  const identity = slot && !slot.instance && identityOf(slot, host.page);
  if (identity) mounter.saved.set(identity, instance);
}

/** A frame has gone to another address, and no key says that it still shows the same record. */
function isElsewhere({ row, address }: InRow, { morphed }: Renumbering): boolean {
  return !!morphed.address && morphed.address !== address && !/\d/.test(Object.values(row.subject.keys).join());
}

function followSeries(series: unknown, slots: Slot[], rows: Map<Element, Row>, renumbering: Renumbering): void {
  const { mounter, host, morphed, sourceOf } = renumbering;
  const { page } = host;
  const isOtherPage = page.key !== mounter.page?.key;
  const saved = savedIn(series, renumbering);
  const kept = slots.filter((slot) => slot.instance && slot.record && rows.has(slot.view));
  const olds = [...saved.map(([, { last }]) => last), ...(isOtherPage ? [] : kept.map(({ record }) => record))].flatMap(
    (each) => each?.row ?? [],
  );
  const successors = new Successors(olds, olds.length ? [...rows.values()] : []);

  const waiting = saved.map(([, instance]) => instance);
  for (const [identity] of saved) mounter.saved.delete(identity);
  for (const slot of kept) {
    const { instance, view, record } = slot;
    const now = rows.get(view) as Row;
    if (isOtherPage) {
      // The morph kept an element that looks the same on both pages, but each page has an instance of its own.
      if (!slot.alias && sourceOf(view).whole) mounter.unmount(slot, morphed);
    } else if (
      successors.contradicts(record?.row as Row, now) ||
      (!slot.alias && isElsewhere(record as InRow, renumbering))
    ) {
      mounter.unmount(slot, morphed);
      mounter.saved.delete(identityOf(slot, page) ?? '');
      if (!mounter.isReset) waiting.push(instance as Instance);
    }
  }

  const views = viewsOf(slots);
  slots.forEach((slot, position) => {
    const row = rows.get(slot.view);
    slot.position = position;
    const address = morphed.address ?? slot.record?.address;
    if (row) slot.record = { series, row, digest: digestOf(views, position), address };
  });
  for (const instance of waiting) {
    const old = instance.last?.row as Row;
    const inPlace = isElsewhere(instance.last as InRow, renumbering) ? undefined : slots[old.index];
    const successor = slots[successors.of(old, inPlace && rows.get(inPlace.view))?.index ?? -1];
    saveFor(successor, instance, renumbering);
  }
}

/** Slots of one name without an alias are a series, and so are those with ids such as `row-1` and `row-2`. */
function seriesOf({ classKey, alias, names: [, name, id] }: Slot): string | undefined {
  if (!alias) return classKey;
  return name === id && /\d/.test(alias) ? `${classKey}#${withoutDigits(alias)}` : undefined;
}

/** Most updates leave each row in its place, with the keys and addresses that it had. */
function isAsBefore(slots: Slot[], due: Slot[]): boolean {
  const isInPlace = ({ record, instance }: Slot, i: number): boolean =>
    !!instance && record?.row.index === i && record.row.count === slots.length;
  if (slots.length < 2 || !slots.every(isInPlace)) return false;
  const views = viewsOf(slots);
  return due.every(({ record }) => record?.digest === digestOf(views, record?.row.index ?? 0));
}

function countsRows(slots: Slot[]): boolean {
  const numbers = slots.map(({ view }) => Number(/\d+(?=\D*$)/.exec(idOf(view))?.[0]));
  return [0, 1].some((start) => numbers.every((number, i) => number === start + i));
}

function viewsOf(slots: Slot[]): Element[] {
  return slots.map(({ view }) => view);
}
