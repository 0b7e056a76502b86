// The drop-in: it starts by itself, and is the only entry that patches globals.
import type { Options, Spx } from '../boot/api';
import { assemble } from '../boot/spx';
import { dropIn } from '../dropin/feature';
import { Patches } from '../dropin/patches';
import { Tag } from '../dropin/tag';
import { FEATURES, loadNavigation } from '../features/list';
import type { Feature } from '../session';
import { optionError } from '../shared/options';

/** Each page gets a whole new body and head, and finds the library in `window.spx`. */
const FIXED_OPTIONS = ['fragments', 'targets', 'reuse', 'head', 'eval', 'global', 'globalThis', 'stream'];

/** No script is skipped here, so there is nothing to warn of. All of a page's scripts are judged before it shows. */
const LEFT_OUT = ['scriptHints', 'earlyDisplay'];
const features: Feature[] = FEATURES.filter((feature) => !LEFT_OUT.includes(feature.name));

function start(): void {
  const tag = new Tag();
  const options = tag.options as Options;
  const fixed = FIXED_OPTIONS.find((name) => name in options);
  if (fixed) throw optionError(fixed, 'left out in the drop-in');
  const obstacle = tag.unwatched();
  const idle = assemble({ features, loadNavigation });
  if (obstacle || !idle.supported) {
    if (obstacle) console.warn(`spx: the browser navigates, as ${obstacle} runs before the drop-in. Put its tag first`);
    Object.assign(globalThis, { spx: idle });
    return;
  }
  const patches = new Patches();
  // It runs a page's scripts itself, once `csp` has vetted them and `fold` has painted.
  const withOwn = features.flatMap((feature) => (feature.name === 'fold' ? [feature, dropIn(tag, patches)] : feature));
  const spx = assemble({ features: withOwn, loadNavigation });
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
