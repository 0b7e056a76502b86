import type { Page } from '../shared/page';
import type { Instance } from './instance';
import { normalize } from './names';
import type { InRow, Place } from './place';

/** A place for an instance, and how far its mounting has come. */
export interface Slot extends Place {
  /** Its rank among the anonymous components of its name. One that a script added has none. */
  position?: number;
  /** Which record it stood for after the last morph. */
  record?: InRow;
  /** Whether a bind of its has shown a getter. */
  hasGetters?: boolean;
  /** During a swap, the nodes in it that the server cannot send again. */
  built?: Node[];
  /** Calls that wait for the mount. */
  queue: (() => void)[];
  /** Set once `spx-mount` no longer holds it back. */
  awake?: boolean;
  /** Ends the wait for `spx-mount`. */
  stopWaiting?: () => void;
  loading?: Promise<void>;
  /** Its class could not be loaded or constructed. */
  failed?: boolean;
  instance?: Instance;
}

export function createSlot(
  view: HTMLElement,
  name: string,
  alias: string | undefined,
  id: string,
  fresh?: boolean,
): Slot {
  const names = [name, alias ?? '', id].map(normalize) as Place['names'];
  return { view, name, classKey: names[0], alias, fresh, names, binds: [], queue: [] };
}

/** What the slot's instance is saved under, where it can be known again. */
export function identityOf({ classKey, alias, position }: Slot, page: Page): string | undefined {
  if (alias) return `${classKey}#${alias}`;
  return position === undefined ? undefined : `${classKey} ${position} ${page.key}`;
}
