import type { Page } from '../shared/page';
import type { Instance } from './instance';
import { fold } from './syntax';

/** One name in an element's `spx-component`: the place where an instance mounts. */
export interface Slot {
  view: HTMLElement;
  /** The name as written. */
  name: string;
  alias: string | undefined;
  /** What directives may call it, folded: the name first, then alias and id. */
  names: string[];
  /** Its place among the anonymous components of its name. One that a script added has none. */
  position?: number;
  /** Whether its markup was news from the server. Undefined where a script added it. */
  fresh?: boolean;
  /** The elements that show its state, with the folded key that each shows. */
  binds: [Element, string][];
  /** Calls that wait for the mount. */
  queue: (() => void)[];
  /** Whether it owns a node outside its element. */
  reachesOut?: boolean;
  /** Set once `spx-mount` no longer holds it back. */
  awake?: boolean;
  /** Ends the wait for `spx-mount`. */
  stopWaiting?: () => void;
  loading?: Promise<void>;
  /** Its class could not be loaded or constructed. */
  failed?: boolean;
  instance?: Instance;
  /** True from just before `onmount` until `unmount`. */
  mounted?: boolean;
}

export function createSlot(
  view: HTMLElement,
  name: string,
  alias: string | undefined,
  id: string,
  fresh?: boolean,
): Slot {
  return { view, name, alias, fresh, names: [name, alias ?? '', id].map(fold), binds: [], queue: [] };
}

/** What the slot's instance is saved under. */
export function keyOf(slot: Slot, page: Page): string | undefined {
  if (slot.alias) return `${slot.names[0]}#${slot.alias}`;
  if (slot.position !== undefined) return `${slot.names[0]} ${slot.position} ${page.key}`;
}

/** Says which component a directive belongs to. */
export class Owners {
  /** Weak, so that an element which a script puts back finds its instance again. */
  readonly byElement = new WeakMap<Element, Slot[]>();
  /** For each alias or name, the slot that takes what no component encloses. */
  readonly first = new Map<string, Slot>();

  index(slots: Slot[]): void {
    this.first.clear();
    for (const rank of [1, 2, 0]) {
      for (const slot of slots) if (!this.first.has(slot.names[rank]!)) this.first.set(slot.names[rank]!, slot);
    }
  }

  find(element: Element, owner: string): Slot | undefined {
    let aliased: Slot | undefined;
    for (let at: Element | null = element; at; at = at.parentElement) {
      for (const slot of this.byElement.get(at) ?? []) {
        if (slot.names[0] === owner) return slot;
        if (slot.names.includes(owner)) aliased ??= slot;
      }
    }
    return aliased ?? this.first.get(owner);
  }
}
