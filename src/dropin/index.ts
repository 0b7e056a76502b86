// The drop-in: it starts by itself, and is the only entry that patches globals.
import type { Options, Spx } from '../api';
import { assemble } from '../assemble';
import * as features from '../features/all';
import { optionError } from '../shared/options';
import { dropIn } from './feature';
import { Patches } from './patches';
import { Tag } from './tag';

/** Each page gets a whole new body and head, and finds the library in `window.spx`. */
const FIXED_OPTIONS = ['fragments', 'targets', 'reuse', 'head', 'eval', 'global', 'globalThis', 'stream'];

/** No script is skipped here, so there is nothing to warn of. All of a page's scripts are judged before it shows. */
const LEFT_OUT = ['scriptHints', 'streaming'];
const FEATURES = Object.values(features).filter((feature) => !LEFT_OUT.includes(feature.name));

function start(): void {
  const tag = new Tag();
  const options = tag.options as Options;
  const fixed = FIXED_OPTIONS.find((name) => name in options);
  if (fixed) throw optionError(fixed, 'left out in the drop-in');
  const obstacle = tag.unwatched();
  const idle = assemble(FEATURES);
  if (obstacle || !idle.supported) {
    if (obstacle) console.warn(`spx: the browser navigates, as ${obstacle} runs before the drop-in. Put its tag first`);
    Object.assign(globalThis, { spx: idle });
    return;
  }
  const patches = new Patches();
  const spx = assemble([...FEATURES, dropIn(tag, patches)]);
  spx({ ...options, reuse: false });
  endListenersWithPage(spx, patches);
  patches.globals.accept();
}

/** A script that runs on each page calls `spx.on` on each. */
function endListenersWithPage(spx: Spx, { callers, activity }: Patches): void {
  callers.watch(spx, 'on', ({ caller, proceed }) => {
    const off = proceed() as () => void;
    if (caller) activity.add({ caller, end: off });
    return off;
  });
}

// A page may have the tag twice, or the library's other script too.
if (typeof document === 'object' && typeof Reflect.get(globalThis, 'spx') !== 'function') start();
