import { idOf, parentElementOf } from '../shared/dom';
import type { Morphed } from '../shared/morphed';
import type { Context } from './context';
import { judge } from './precedence';
import { createSlot, type Slot } from './slot';
import type { Source } from './state';
import type { Wiring } from './wiring';

/** Says what the morph did to an element's attributes. */
export type SourceOf = (element: Element) => Source;

/** The slots that the page asks for, by element and in document order. A slot that an element already has is kept. */
export function matchSlots({ host, owners }: Context, wiring: Wiring, morphed?: Morphed): Map<Element, Slot[]> {
  const matched = new Map<Element, Slot[]>();
  for (const view of document.querySelectorAll<HTMLElement>(host.directives.selector('component'))) {
    const id = idOf(view);
    const slots: Slot[] = [];
    for (const wire of wiring.of(view)) {
      if (wire.kind !== 'component') continue;
      const alias = wire.alias ?? (id || undefined);
      const isSame = (slot: Slot): boolean => slot.classKey === wire.owner && slot.alias === alias;
      if (slots.some(isSame)) continue;
      const existing = owners.byElement.get(view)?.find(isSame);
      slots.push(existing ?? createSlot(view, wire.member, alias, id, morphed?.fresh));
    }
    matched.set(view, slots);
  }
  return matched;
}

export function traceSources({ host, owners }: Context, reset: boolean, morphed?: Morphed): SourceOf {
  if (!morphed) return () => ({ reset, judge });
  const roots = new Set(morphed.roots);
  const around = new Set<Element>();
  for (const start of [...roots, ...(morphed.edited ?? [])]) {
    for (let at: Element | null = start; at && !around.has(at); at = parentElementOf(at)) around.add(at);
  }
  const morphAttribute = host.directives.name('morph');
  const isScripts = (element: Element): boolean => {
    const slot = owners.byElement.get(element)?.[0];
    return slot !== undefined && slot.fresh === undefined;
  };
  return (element) => {
    let whole = morphed.kind === 'swap';
    let isSpared = false;
    for (let at: Element | null = roots.size ? element : null; at; at = parentElementOf(at)) {
      // The morph may have spared what `spx-morph` marks, and what a script added.
      const hasMode = at.hasAttribute(morphAttribute);
      isSpared ||= isScripts(at) || (hasMode && /preserve/i.test(host.directives.get(at, 'morph') ?? ''));
      whole &&= !hasMode && !isSpared;
      if (roots.has(at)) return { fresh: morphed.fresh, whole, isSpared, isTouched: true, reset, judge };
    }
    return { isTouched: around.has(element), reset, judge };
  };
}
