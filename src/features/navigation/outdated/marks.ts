import { readStored, writeStored } from '../../../shared/storage';

/**
 * When the visitor last changed something on the server, and when they were last to be forgotten. 0 means never.
 * Each mark is above all earlier ones, whatever the clock says, and is only ever compared with other marks.
 */
export interface Marks {
  write: number;
  reset: number;
}

export type Change = keyof Marks;

/** The record of `localStorage` that all tabs share. */
export const SHARED = 'changes';

/** The latest changes in any tab. This tab's own record outlasts a script that empties `localStorage`. */
export function readMarks(stored: Partial<Marks> = readShared()): Marks {
  const [shared, seen] = [toMarks(stored), readSeen()];
  return { write: Math.max(shared.write, seen.write), reset: Math.max(shared.reset, seen.reset) };
}

/** The age of content that comes from the server now. */
export function latestMark(): number {
  return Math.max(...Object.values(readMarks()));
}

/** Tells all tabs of a change. Returns its mark. */
export function addMark(change: Change): number {
  const mark = Math.max(Date.now(), latestMark() + 1);
  writeStored(SHARED, { ...readShared(), [change]: mark }, 'localStorage');
  return mark;
}

/** The changes that this tab has acted on, in any of its documents. */
export function readSeen(): Marks {
  return toMarks(readStored('seen'));
}

export function writeSeen(marks: Marks): void {
  writeStored('seen', marks.write || marks.reset ? marks : undefined);
}

/** The graver of the changes that came after these marks, if any. */
export function changeAfter(known: Marks): Change | undefined {
  const marks = readMarks();
  return (['reset', 'write'] as const).find((change) => marks[change] > known[change]);
}

/** The graver of the changes that content of this age knows nothing of, if any. */
export function changeSince(age = 0): Change | undefined {
  return changeAfter({ write: age, reset: age });
}

function readShared(): Marks {
  return toMarks(readStored(SHARED, 'localStorage'));
}

function toMarks(stored?: Partial<Marks>): Marks {
  const toMark = (value?: number): number => (Number.isSafeInteger(value) ? Number(value) : 0);
  return { write: toMark(stored?.write), reset: toMark(stored?.reset) };
}
