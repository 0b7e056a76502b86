// From fields to state: as the visitor types, and where a field and an instance meet with different values.
import { groupByKey } from '../shared/groups';
import type { Bind, Look } from './binds';
import { asSent, heldBy, isFilledIn, isTickable, readFields, type Field } from './fields';
import type { Source, StateEntry } from './state';
import type { Binding } from './syntax';

/** What binds need of an instance. */
export interface Bindable {
  readonly entries: Map<string, StateEntry>;
  /** The last look at each of its fields, also at those that have left the page. */
  readonly looks: Map<string, Look>;
  /** The object and key that a reference leads to. No key where the component has no such state or getter. */
  locate(binding: Binding): [holder: Record<string, unknown> | undefined, key: string | undefined];
  attempt(what: string, work: () => unknown): void;
}

/** A bind, and the field whose value it takes: its own, or a copy as the server sent it. */
type Offer = [Bind, Field];

/** Has the binds that are new to the instance, or were morphed, looked at again. Fields that outrank state set it. */
export function meetBinds(instance: Bindable, binds: Bind[], sourceOf: (element: Element) => Source): void {
  const offers: Offer[] = [];
  for (const bind of binds) {
    const isNew = bind.owner !== instance;
    const source = sourceOf(bind.element);
    if (!isNew && !source.isTouched && !source.reset) continue;
    if (isNew && bind.look) inheritLook(instance, bind, binds);
    const field = bind.look && meetField(bind, instance.entries.get(bind.wire.key), source);
    if (field) offers.push([bind, field]);
    if (isNew || !bind.look?.isTyped) bind.shown = undefined;
    bind.owner = instance;
  }
  take(instance, offers);
}

/** The field to take the value from, unless the state wins. */
function meetField(bind: Bind, entry: StateEntry | undefined, { reset, isInput }: Source): Field | undefined {
  const field = bind.element as Field;
  const look = bind.look as Look;
  const copy = asSent(field);
  const [held, untouched] = [heldBy(field), heldBy(copy)];
  // A select that marks no option says nothing, whichever comes first.
  const sent = isFilledIn(field) ? untouched : '';
  const hasMoved = held !== look.held;
  const isNews = hasMoved && sent !== (look.sent ?? sent);
  const isTyped = isInput || (!reset && held !== untouched && (hasMoved || look.isTyped));
  look.held = held;
  look.sent = sent;
  look.isTyped = isTyped;
  if (bind.wire.directive !== 'model' && (isInput || !entry?.wasSent)) return undefined;
  if (isTyped) return field;
  const isOpen = entry && (!entry.isSet || entry.wasSent);
  return isNews || (isOpen && sent) ? copy : undefined;
}

/** A field that is new to the instance is compared with the one whose place it takes. */
function inheritLook({ looks }: Bindable, bind: Bind, binds: Bind[]): void {
  const field = bind.element as Field;
  const key = `${bind.wire.text} ${isTickable(field) && field.value}`;
  const last = looks.get(key);
  // What another instance has left in the field was not typed for this one.
  const look = bind.owner ? { held: bind.look?.held, isTyped: false } : {};
  const isBesideLast = last && binds.some((each) => each.look === last);
  bind.look = isBesideLast ? look : { ...last, ...look };
  if (!isBesideLast) looks.set(key, bind.look);
}

/** The boxes of a group make one change together. */
function take(instance: Bindable, offers: Offer[]): void {
  for (const group of groupByKey(offers, ([{ wire }]) => wire.text).values()) {
    const [[{ wire }]] = group as [Offer];
    instance.attempt(wire.member, () => {
      const [holder, key] = instance.locate(wire);
      if (!holder || !key) return;
      const fields = group.map(([, field]) => field);
      const value = readFields(fields, holder[key], instance.entries.get(wire.key)?.initial);
      if (value === undefined) return;
      // `1.` is the number 1, and must not be written back as that while it is typed.
      for (const [bind] of group) bind.shown = bind.look?.isTyped ? [value] : undefined;
      holder[key] = value;
    });
  }
}
