import type { HoverConfig } from '../../../observers/hover';
import type { Manifest } from '../../../session';
import { checkValue, groupRule, URL_RULES } from '../../../shared/options';
import type { PrefetchRules } from './risky';

export interface PreloadConfig {
  preload: string[] | Record<string, string[]>;
  reverse: boolean;
}

export interface PrefetchConfig extends PreloadConfig {
  hover: HoverConfig | false;
  prefetch: PrefetchRules | false;
  manual: boolean;
  /** `false` means `manual: true`. */
  observe: boolean;
}

const HOVER: HoverConfig = { trigger: 'href', threshold: 100, vouch: true };

const RULES: PrefetchRules = { allow: [], deny: [] };

export const manifest: Manifest<PrefetchConfig> = {
  name: 'prefetch',
  defaults: { hover: HOVER, prefetch: RULES, preload: [], reverse: true, manual: false, observe: true },
  rules: {
    hover: /* @__PURE__ */ groupRule(HOVER, { trigger: '"href"|"attribute"' }),
    prefetch: /* @__PURE__ */ groupRule(RULES, { allow: URL_RULES, deny: URL_RULES }),
    preload: { accepts: 'array|object', items: 'string' },
  },
  methods: ['prefetch', 'observe'],
  normalize(config, given) {
    const listsByPath = Array.isArray(config.preload) ? {} : config.preload;
    for (const [path, list] of Object.entries(listsByPath)) checkValue(`preload.${path}`, list, 'array');
    const hover = given.hover === undefined ? { ...HOVER, vouch: false } : config.hover;
    return { ...config, hover, manual: config.manual || !config.observe };
  },
  signs: '[spx-hover]',
};
