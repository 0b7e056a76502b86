import type { ProximityConfig } from '../../observers/proximity';
import type { Manifest } from '../../session';
import { groupRule } from '../../shared/options';

const DEFAULTS: ProximityConfig = { distance: 75, throttle: 250, threshold: 250 };

export const manifest: Manifest<{ proximity: ProximityConfig | false }> = {
  name: 'proximity',
  defaults: { proximity: DEFAULTS },
  rules: { proximity: /* @__PURE__ */ groupRule(DEFAULTS) },
  signs: '[spx-proximity]',
};
