// Keeps each instance with its record when a morph adds, removes or sorts rows.
import { idOf, matches, parentElementOf } from '../shared/dom';
import { groupByKey } from '../shared/groups';
import { Marks, Rows, Subjects, Successors, TEXT, withoutDigits, type Row } from '../shared/record';
import type { Instance } from './instance';
import type { InRow } from './place';
import { unmountRenewed } from './rebuild';
import type { Renumbering } from './reconcile';
import { identityOf, type Slot } from './slot';

/** A bare number is what a component most often shows of its own state. */
const NUMBER = /^.\W*[\d.,]+\W*$/;

/** Gives the slots that only their place identifies their positions, and each the saved instance of its record. */
export function followRecords(renumbering: Renumbering): void {
  const isBound = boundIn(renumbering);
  const rows = new Rows(new Marks(undefined, isBound), new Subjects(isBound));
  const served = renumbering.slots.filter((slot) => slot.fresh !== undefined);
  for (const [series, slots] of groupByKey(served, seriesOf)) {
    if (slots[0]?.alias && !countsRows(slots)) continue;
    const due = slots.filter(
      (slot) => !slot.record || !slot.instance || renumbering.sourceOf(slot.view).fresh !== undefined,
    );
    if (renumbering.morphed.kind === 'refresh' && isAsBefore(slots, due)) continue;
    const described = rows.describe(viewsOf(slots), new Set(), viewsOf(due));
    for (const row of described.values())
      row.marks = row.marks.filter((mark) => mark[0] !== TEXT || !NUMBER.test(mark));
    followSeries(series, slots, described, renumbering);
  }
  unmountRenewed(renumbering);
  for (const slot of served) slot.fresh = renumbering.sourceOf(slot.view).fresh ?? slot.fresh;
}

/** An address or a value that state writes says nothing about the record. */
function boundIn({ host }: Renumbering): (element: Element) => boolean {
  const { prefix } = host.directives;
  const attributes = ['model', 'bind:href', 'bind:action', 'bind:value'].map((name) => prefix + name);
  return (element) => {
    const isTickable = element.localName === 'input' && matches(element, '[type=checkbox],[type=radio]');
    const names = element.localName === 'input' ? [...attributes, `${prefix}bind`] : attributes;
    return !isTickable && names.some((name) => Element.prototype.hasAttribute.call(element, name));
  };
}

/** A frame has gone to another address, and no key says that it still shows the same record. */
function isElsewhere({ row, address }: InRow, { morphed }: Renumbering): boolean {
  return !!morphed.address && morphed.address !== address && !/\d/.test(Object.values(row.subject.keys).join());
}

function followSeries(series: unknown, slots: Slot[], rows: Map<Element, Row>, renumbering: Renumbering): void {
  const { mounter, host, morphed, sourceOf } = renumbering;
  const { page } = host;
  const isOtherPage = page.key !== mounter.page?.key;
  const isOfSeries = ([identity, { last, pageKey }]: [string, Instance]): boolean =>
    last?.series === series && (identity.endsWith(` ${page.key}`) || (identity.includes('#') && pageKey === page.key));
  const saved = [...mounter.saved].filter(isOfSeries);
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

  slots.forEach((slot, position) => {
    const row = rows.get(slot.view);
    slot.position = position;
    const address = morphed.address ?? slot.record?.address;
    if (row) slot.record = { series, row, digest: digestOf(slots, position), address };
  });
  for (const instance of waiting) {
    const old = instance.last?.row as Row;
    const inPlace = isElsewhere(instance.last as InRow, renumbering) ? undefined : slots[old.index];
    const successor = slots[successors.of(old, inPlace && rows.get(inPlace.view))?.index ?? -1];
    const identity = successor && !successor.instance && identityOf(successor, page);
    if (identity) mounter.saved.set(identity, instance);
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
  return due.every(({ record }) => record?.digest === digestOf(slots, record?.row.index ?? 0));
}

function digestOf(slots: Slot[], position: number): string {
  if (slots.length < 2) return '';
  const before = slots[position - 1]?.view ?? null;
  const after = slots[position + 1]?.view ?? null;
  let row = slots[position]?.view as HTMLElement;
  for (let at = parentElementOf(row); at && !at.contains(before) && !at.contains(after); at = parentElementOf(at)) {
    row = at;
  }
  const keys = row.getAttributeNames().filter((name) => /^(data-|key$|id$|href$|action$)/.test(name));
  let digest = keys.map((name) => row.getAttribute(name)).join();
  for (const part of row.querySelectorAll('a,form,input')) {
    digest += ` ${part.getAttribute('href') ?? part.getAttribute('action') ?? part.getAttribute('value')}`;
  }
  return digest;
}

function countsRows(slots: Slot[]): boolean {
  const numbers = slots.map(({ view }) => Number(/\d+(?=\D*$)/.exec(idOf(view))?.[0]));
  return [0, 1].some((start) => numbers.every((number, i) => number === start + i));
}

function viewsOf(slots: Slot[]): Element[] {
  return slots.map(({ view }) => view);
}
