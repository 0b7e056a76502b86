import { defineFeature } from '../../../session';
import { numberOrFalse } from '../../../shared/directives';
import { after, onAbort } from '../../../shared/timing';
import { showProgress } from './bar';
import { manifest } from './manifest';

/** A bar at the top of the window while a slow visit waits. */
export const progress = /* @__PURE__ */ defineFeature(manifest, (kernel, { progress: config }) => {
  kernel.visitOptions.readWith('progress', numberOrFalse);
  if (!config) return;
  kernel.tap('begin', (visit, waiting) => {
    const threshold = visit.options.progress ?? config.threshold;
    if (visit.quiet || threshold === false) return;
    const cancel = after(threshold, visit.signal, () => {
      const hide = showProgress(config, kernel.directives.name('progress-bar'));
      onAbort(waiting, hide);
    });
    onAbort(waiting, cancel);
  });
});
