import type { IntersectConfig } from '../../observers/intersect';
import type { Manifest } from '../../session';
import { groupRule, optionError } from '../../shared/options';
import { checkSelectors } from '../../shared/selectors';

const DEFAULTS: IntersectConfig = {
  trigger: 'attribute',
  root: '',
  rootMargin: '0px',
  threshold: 0,
  dwell: 0,
  limit: Infinity,
  priority: 'low',
};

export const manifest: Manifest<{ intersect: IntersectConfig | false }> = {
  name: 'intersect',
  defaults: { intersect: DEFAULTS },
  rules: {
    intersect: /* @__PURE__ */ groupRule(DEFAULTS, {
      trigger: '"href"|"attribute"',
      root: 'string|object',
      priority: '"low"|"high"|"auto"',
    }),
  },
  normalize(config) {
    if (!config.intersect) return config;
    const { root, rootMargin } = config.intersect;
    if (root && !(root instanceof Element)) checkSelectors({ 'intersect.root': `${root}` });
    const isValid = /^(\s*-?[\d.]+(px|%)){0,4}\s*$/.test(rootMargin);
    if (!isValid) throw optionError('intersect.rootMargin', 'in px or %');
    return config;
  },
  signs: '[spx-intersect]',
  isWanted: ({ intersect }) => intersect && intersect.trigger === 'href',
};
