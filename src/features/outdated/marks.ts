import { readStored, writeStored } from '../../session/history/storage';

/** When the visitor last changed something on the server, and when they were last to be forgotten. 0 means never. */
export interface Marks {
  write: number;
  reset: number;
}

export type Change = keyof Marks;

/** The record of `localStorage` that all tabs share. */
export const SHARED = 'changes';

/** The latest changes in any tab. */
export function readMarks(): Marks {
  return toMarks(readStored(SHARED, 'localStorage'));
}

/** Tells all tabs of a change. Returns its time. */
export function addMark(change: Change): number {
  const time = Date.now();
  writeStored(SHARED, { ...readMarks(), [change]: time }, 'localStorage');
  return time;
}

/** The changes that this tab has acted on, in any of its documents. */
export function readSeen(): Marks {
  return toMarks(readStored('seen'));
}

export function writeSeen(marks: Marks): void {
  writeStored('seen', marks);
}

/** The graver of the changes that came after these times, if any. */
export function changeAfter(times: Marks): Change | undefined {
  const marks = readMarks();
  return (['reset', 'write'] as const).find((change) => marks[change] > times[change]);
}

/** The graver of the changes that content from this time knows nothing of, if any. */
export function changeSince(time = 0): Change | undefined {
  return changeAfter({ write: time, reset: time });
}

function toMarks(stored?: Partial<Marks>): Marks {
  // A mark from before the clock was set back would outdate everything that follows.
  const toTime = (value?: number): number => (typeof value === 'number' && value <= Date.now() ? value : 0);
  return { write: toTime(stored?.write), reset: toTime(stored?.reset) };
}
