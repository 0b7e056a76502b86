import { ProximityObserver, type ProximityConfig } from '../../observers/proximity';
import type { Feature } from '../../session/feature';
import { groupRule } from '../../session/options';
import { messagesOf } from '../contract';

const DEFAULTS: ProximityConfig = { distance: 75, throttle: 250, threshold: 250 };

/** Has `prefetch` fetch the marked links that the pointer comes near. */
export const proximity: Feature<{ proximity: ProximityConfig | false }> = {
  name: 'proximity',
  defaults: { proximity: DEFAULTS },
  rules: { proximity: /* @__PURE__ */ groupRule(DEFAULTS) },
  start(kernel, { proximity: config }) {
    if (!config) return;
    const messages = messagesOf(kernel);
    kernel.tap('ready', () => {
      const observer = new ProximityObserver(kernel, config, (link) => messages.emit('prefetch', link, 'hover'));
      messages.on('observe', () => observer.scan());
    });
  },
};
