import type { Manifest } from '../../../session';
import { groupRule } from '../../../shared/options';
import type { ProgressConfig } from './bar';

declare global {
  interface SpxVisitOptions {
    /** Milliseconds before the progress bar shows, or `false`. */
    progress?: number | false;
  }
}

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

export const manifest: Manifest<{ progress: ProgressConfig | false }> = {
  name: 'progress',
  defaults: { progress: DEFAULTS },
  rules: { progress: /* @__PURE__ */ groupRule(DEFAULTS) },
  visitOptions: { progress: 'number|false' },
  signs: '[spx-progress]',
};
