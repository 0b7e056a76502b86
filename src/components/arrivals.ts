import { camelCase } from '../shared/directives';
import type { Definition } from './component';
import { normalize } from './names';

/** What this needs of an instance. */
interface Listener {
  readonly define: Definition;
  readonly component: object;
  readonly known: Known;
  nodes(key: string): object[];
  children(key: string): object[];
  call(name: string, value: object): unknown;
}

const KINDS = [
  ['nodes', 'Added', 'Removed'],
  ['children', 'Mounted', 'Unmounted'],
] as const;

/** What a component has been told of, by the name of the hook that tells of its end. */
export type Known = Map<string, Set<object>>;

/** Calls `rowAdded`, `tabMounted` and their opposites for what has come and gone. On unmount, all has gone. */
export function tellArrivals(instance: Listener, isUnmounting?: boolean): void {
  for (const [kind, comes, goes] of KINDS) {
    for (const name of instance.define[kind] ?? []) {
      const [onCome, onGo] = [camelCase(name) + comes, camelCase(name) + goes];
      if (!(onCome in instance.component || onGo in instance.component)) continue;
      const before = instance.known.get(onGo);
      const now = new Set(isUnmounting ? [] : instance[kind](normalize(name)));
      instance.known.set(onGo, now);
      for (const each of before ?? []) if (!now.has(each)) instance.call(onGo, each);
      for (const each of now) if (!before?.has(each)) instance.call(onCome, each);
    }
  }
}
