/** The version of everything that is stored, in web storage and in `history.state`. */
export const FORMAT_VERSION = 1;

/** The most characters that one record may take. */
export const STORAGE_LIMIT = 1_000_000;

type Area = 'sessionStorage' | 'localStorage';

/** A stored record, or undefined where it is missing, damaged, blocked or of another version. */
export function readStored<T>(name: string, area: Area = 'sessionStorage'): T | undefined {
  try {
    const record = JSON.parse(window[area].getItem(`spx:${name}`) ?? '') as T & { version: number };
    return record.version === FORMAT_VERSION ? record : undefined;
  } catch {
    return undefined;
  }
}

/** Writes a record, or removes it, and says whether that worked. Storage that is full or blocked only costs what a reload could have restored. */
export function writeStored(name: string, record?: object, area: Area = 'sessionStorage'): boolean {
  try {
    // Removing first means that a failed write leaves nothing stale behind. Other tabs must never find a record gone.
    if (area === 'sessionStorage') sessionStorage.removeItem(`spx:${name}`);
    if (record) window[area].setItem(`spx:${name}`, JSON.stringify({ version: FORMAT_VERSION, ...record }));
    return true;
  } catch {
    return false;
  }
}

/** The items that fit the limit, the last ones first served. `shrink` offers a smaller form of one that does not. */
export function fitting<T>(items: T[], shrink?: (item: T) => T): T[] {
  let room = STORAGE_LIMIT - 100;
  const fits = (item?: T): boolean => {
    const size = item ? JSON.stringify(item).length + 1 : Infinity;
    if (size > room) return false;
    room -= size;
    return true;
  };
  return [...items]
    .reverse()
    .flatMap((item) => [item, shrink?.(item)].find(fits) ?? [])
    .reverse();
}
