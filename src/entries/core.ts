export { createSpx } from '../boot/create';
export { actions } from '../features/actions';
export { dom } from '../features/dom';
export { earlyDisplay as streaming } from '../features/early-display';
export { forms } from '../features/forms';
export { upload } from '../features/forms/upload';
export { frames as framing } from '../features/frames';
export { http } from '../features/http';
export { intersect } from '../features/intersect';
export { activeLinks } from '../features/navigation/active-links';
export { answers } from '../features/navigation/answers';
export { caching } from '../features/navigation/caching';
export { capture } from '../features/navigation/capture';
export { coalesce as merge } from '../features/navigation/coalesce';
export { components } from '../features/navigation/components/whole';
export { csp } from '../features/navigation/csp';
export { deployment } from '../features/navigation/deployment';
export { doubleClicks } from '../features/navigation/double-clicks';
export { fold } from '../features/navigation/fold';
export { leftovers } from '../features/navigation/leftovers';
export { lookahead } from '../features/navigation/lookahead';
export { outdated } from '../features/navigation/outdated';
export { persist } from '../features/navigation/persist';
export { prefetch } from '../features/navigation/prefetch';
export { progress } from '../features/navigation/progress';
export { refresh } from '../features/navigation/refresh';
export { restore } from '../features/navigation/restore';
export { retry } from '../features/navigation/retry';
export { unsaved } from '../features/navigation/unsaved';
export { proximity } from '../features/proximity';
export { scriptHints } from '../features/script-hints';
export { streams } from '../features/streams';
export { targetError } from '../features/target-error';
export { append } from '../features/update/append';
export { controls } from '../features/update/controls';
export { update } from '../features/update/in-place';
export { patch } from '../features/update/in-place/patch';
export type {
  Committed,
  Feature,
  Incoming,
  Kernel,
  KernelSteps,
  Kind,
  Library,
  Memory,
  Moments,
  Plan,
} from '../session';
export type * from './types';
