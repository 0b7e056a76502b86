import type { Directives } from '../shared/directives';
import { idOf } from '../shared/dom';
import type { Morphed } from '../shared/morphed';
import { createSlot, type Owners, type Slot } from './slot';
import type { Source } from './state';
import type { Wiring } from './wiring';

/** Says what the morph did to an element's attributes. */
export type SourceOf = (element: Element) => Source;

/** The slots that the page asks for, by element and in document order. A slot that an element already has is kept. */
export function matchSlots(
  directives: Directives,
  wiring: Wiring,
  owners: Owners,
  morphed?: Morphed,
): Map<Element, Slot[]> {
  const matched = new Map<Element, Slot[]>();
  for (const view of document.querySelectorAll<HTMLElement>(directives.selector('component'))) {
    const id = idOf(view);
    const slots: Slot[] = [];
    for (const { owner, member: name, alias = id || undefined } of wiring.of(view, 'component')) {
      const isSame = (slot: Slot): boolean => slot.names[0] === owner && slot.alias === alias;
      if (slots.some(isSame)) continue;
      slots.push(owners.byElement.get(view)?.find(isSame) ?? createSlot(view, name, alias, id, morphed?.fresh));
    }
    matched.set(view, slots);
  }
  return matched;
}

/** Each slot that the server sent without an alias, with its place among those of its name. */
export function positionsOf(slots: Slot[]): [Slot, number][] {
  const counts = new Map<string, number>();
  return slots
    .filter((slot) => !slot.alias && slot.fresh !== undefined)
    .map((slot) => {
      const position = counts.get(slot.names[0]!) ?? 0;
      counts.set(slot.names[0]!, position + 1);
      return [slot, position];
    });
}

export function traceSources(directives: Directives, owners: Owners, reset: boolean, morphed?: Morphed): SourceOf {
  const roots = new Set(morphed?.roots);
  return (element) => {
    let whole = morphed?.kind === 'swap';
    for (let at: Element | null = element; at && roots.size; at = at.parentElement) {
      // The morph may have spared what `spx-morph` marks, and what a script added.
      const slot = owners.byElement.get(at)?.[0];
      if (at.hasAttribute(directives.name('morph')) || (slot && slot.fresh === undefined)) whole = false;
      if (roots.has(at)) return { fresh: morphed!.fresh, whole, reset };
    }
    return { reset };
  };
}
