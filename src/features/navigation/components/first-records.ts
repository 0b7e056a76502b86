import type { EarlyComponents } from '../../../components/early';
import { traceSources } from '../../../components/match';
import { followRecords } from '../../../components/records';
import type { Kernel } from '../../../session';

/** Has instances follow their records from now on. The first page's are read from its copy, which no component wrote to. */
export function startFollowingRecords({ live }: Kernel, components: EarlyComponents): void {
  const { firstPass } = components;
  components.renumber = followRecords;
  components.trace = traceSources;
  components.firstPass = undefined;
  if (!firstPass?.slots.length || !live.base.start) return;

  const [[, shown], [, clones]] = live.base.start;
  const cloneOf = new Map(Array.from(shown, (element, i) => [element, clones[i] as HTMLElement]));
  const copies = firstPass.slots.map((slot) => ({ ...slot, view: cloneOf.get(slot.view) ?? slot.view }));
  followRecords({ ...firstPass, slots: copies });
  firstPass.slots.forEach((slot, i) => {
    slot.position = copies[i]?.position;
    slot.record = copies[i]?.record;
  });
}
