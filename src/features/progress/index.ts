import type { Feature } from '../../session/feature';
import { groupRule } from '../../session/options';
import { numberOrFalse } from '../../shared/directives';
import { after, onAbort } from '../../shared/timing';
import { showProgress, type ProgressConfig } from './bar';

const DEFAULTS: ProgressConfig = {
  bgColor: '#111',
  barHeight: '3px',
  minimum: 0.08,
  easing: 'linear',
  speed: 200,
  trickle: true,
  trickleSpeed: 200,
  threshold: 500,
};

/** A bar at the top of the window while a slow visit waits. */
export const progress: Feature<{ progress: ProgressConfig | false }> = {
  name: 'progress',
  defaults: { progress: DEFAULTS },
  rules: { progress: /* @__PURE__ */ groupRule(DEFAULTS) },
  start(kernel, { progress: config }) {
    kernel.visitOptions.define('progress', 'number|false', numberOrFalse);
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
  },
};
