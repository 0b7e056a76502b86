// The drop-in: it starts by itself, and is the only entry that patches globals.
import type { Options, Spx } from '../boot/api';
import { assemble } from '../boot/spx';
import { components } from '../features/navigation/components/later-manifest';
import { scriptFeatures } from '../dropin/boot/manifest';
import { Patches } from '../dropin/boot/patches';
import { Tag } from '../dropin/boot/tag';
import { featuresWith, loadNavigation } from '../features/list';
import type { Feature } from '../session';
import { FIXED_OPTIONS } from '../shared/dropin';
import { optionError } from '../shared/options';

const assembleWith = (forScripts: Feature[]): Spx =>
  assemble({ features: featuresWith([components], forScripts), loadNavigation });

function start(): void {
  const tag = new Tag();
  const options = tag.options as Options;
  const fixed = FIXED_OPTIONS.find((name) => name in options);
  if (fixed) throw optionError(fixed, 'left out in the drop-in');
  const obstacle = tag.unwatched();
  const idle = assembleWith([]);
  if (obstacle || !idle.supported) {
    if (obstacle) console.warn(`spx: the browser navigates, as ${obstacle} runs before the drop-in. Put its tag first`);
    Object.assign(globalThis, { spx: idle });
    return;
  }
  const patches = new Patches();
  const spx = assembleWith(scriptFeatures({ tag, patches }));
  patches.baseline.unread.add('spx');
  spx({ ...options, reuse: false });
  endListenersWithPage(spx, patches);
}

/** A script that runs on each page calls `spx.on` on each. */
function endListenersWithPage(spx: Spx, { callers, activity }: Patches): void {
  callers.watch(spx, 'on', ({ owner, proceed }) => {
    const off = proceed() as () => void;
    if (owner) activity.effects.add({ owner, end: off });
    return off;
  });
}

// A page may have the tag twice, or the library's other script too.
if (typeof document === 'object' && typeof Reflect.get(globalThis, 'spx') !== 'function') start();
