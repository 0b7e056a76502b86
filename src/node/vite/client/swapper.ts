import { HOT_UPDATE, type Exports, type HotUpdate } from '../../../shared/hot';

/** Gives what a module calls with its next version: that offers it to the library, and else to the module's importers. */
export function swapper({ hot, url }: ImportMeta): (after?: Exports) => void {
  const data: { exports?: Exports } = hot?.data;
  // A module has no other way to its own exports. Where it throws, the browser has reported that already.
  import(/* @vite-ignore */ url).then(
    (exports: Exports) => {
      data.exports ??= exports;
    },
    () => {},
  );
  return (after) => {
    // That version did not load, so the last one stays.
    if (!after) return;
    const { exports: before = after } = data;
    data.exports = after;
    if (before === after || !isTaken({ before, after })) hot?.invalidate();
  };
}

function isTaken(detail: HotUpdate): boolean {
  return !dispatchEvent(new CustomEvent(HOT_UPDATE, { detail, cancelable: true }));
}
