import type { Boot } from '../session';
import type { Page as PlainPage } from '../shared/page';

/** Gives a page `rev`, `snap`, `ts`, `scrollY`, `cache` and `target`. */
export function extendPage(page: PlainPage, { config, page: shown }: Boot): void {
  Object.assign(page, { rev: shown.key, ts: Date.now(), scrollY: 0, cache: config.cache !== false });
  // Both change during a visit: on a redirect, and by a listener's edit.
  Object.defineProperties(page, { snap: follower(page, 'key'), target: follower(page, 'fragments') });
}

/** A property that reads as another, until it is given a value of its own. */
function follower(page: PlainPage, followed: keyof PlainPage): PropertyDescriptor {
  let own: unknown;
  const set = (value: unknown): void => {
    own = value;
  };
  return { get: () => own ?? page[followed], set, enumerable: true };
}
