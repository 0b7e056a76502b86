// Whether a component's state or the server's attribute wins, once pages are morphed.
import type { Place } from './place';
import type { Source, StateEntry } from './state';
import { toText } from './values';

/** After a write, the server's next word counts even where it is as before, unless the value changes first. */
export function doubt(entry: StateEntry, isSent = isInDoubt(entry) && entry.doubt?.isSent): void {
  entry.doubt = { text: entry.told[1] ?? null, isSent };
}

function isInDoubt({ doubt, told }: StateEntry): boolean {
  return !!doubt && doubt.text === told[1];
}

/** The text that the entry must take, or undefined where its value stays. */
export function judge(
  entry: StateEntry,
  found: string | null,
  source: Source,
  place: Place,
): string | null | undefined {
  const { isSpared, reset } = source;
  // To a saved instance, all the markup that the server sent is new.
  const { fresh, whole } = place.mounted ? source : { fresh: place.fresh, whole: place.fresh !== undefined };
  const { sent = null } = entry;
  const isWritten = whole || found !== entry.seen;
  const text = isWritten ? found : sent;
  // A script's edit always counts. The server's counts in a new reply, where it differs from what it sent before.
  const isNews = isWritten && (fresh === undefined || (fresh && text !== sent));
  const isDoubted = (fresh !== undefined || entry.doubt?.isAnswered) && !isSpared && isInDoubt(entry);
  // What a form has sent goes even where no attribute speaks of it. Other state, such as an open menu, then stays.
  entry.wasSent = isDoubted && entry.doubt?.isSent;
  if (fresh) entry.sent = text;
  if (reset || isNews || entry.wasSent || (isDoubted && fresh && text !== null)) {
    entry.doubt = undefined;
    return text;
  }
  if (whole) {
    // The DOM is new, and shows the markup's value. To the component, its own is a change from that.
    const shown = entry.valueFor(text);
    entry.told = [shown, toText(shown)];
  }
  return undefined;
}
