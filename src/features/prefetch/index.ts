import { destinationOf, linksIn } from '../../observers/eligible';
import { HoverObserver, type HoverConfig } from '../../observers/hover';
import type { Feature } from '../../session/feature';
import type { Kernel } from '../../session/kernel';
import { resolveAddress, type Address } from '../../session/methods';
import { groupRule, URL_RULES } from '../../session/options';
import { checkValue } from '../../shared/options';
import { urlOf } from '../../shared/url';
import { messagesOf, type FeatureMethods } from '../contract';
import { Consent } from './consent';
import { Prefetcher } from './prefetcher';
import { preloadWhenIdle, type PreloadConfig } from './preload';
import type { PrefetchRules } from './risky';

interface PrefetchConfig extends PreloadConfig {
  hover: HoverConfig | false;
  prefetch: PrefetchRules | false;
  manual: boolean;
  /** `false` means `manual: true`. */
  observe: boolean;
}

const HOVER: HoverConfig = { trigger: 'href', threshold: 100, vouch: true };
const RULES: PrefetchRules = { allow: [], deny: [] };

/** Fetches pages ahead of the click: on hover, when idle, and for the features that watch links in other ways. */
export const prefetch: Feature<PrefetchConfig, Pick<FeatureMethods, 'prefetch' | 'observe'>> = {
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
  start(kernel, config) {
    const prefetcher = new Prefetcher(kernel, config.prefetch, new Consent(kernel, config.hover));
    preloadWhenIdle(kernel, prefetcher, config);
    kernel.tap('ready', () => watchLinks(kernel, prefetcher, config));
    return {
      observe: () => messagesOf(kernel).emit('observe'),
      async prefetch(target) {
        const link = target instanceof Element ? target : undefined;
        const url = resolveAddress((link?.matches('[*|href]') && urlOf(link)) || (target as Address));
        await kernel.ready;
        return prefetcher.prefetch(url, 'ahead', link);
      },
    };
  },
};

function watchLinks(kernel: Kernel, prefetcher: Prefetcher, { hover, manual }: PrefetchConfig): void {
  const messages = messagesOf(kernel);
  /** Under `manual`, the links that were in the page at a call of `observe`. */
  const observed = new WeakSet<Element>();
  const destination = (link: Element): URL | undefined => (link.isConnected ? destinationOf(link, kernel) : undefined);

  messages.on('prefetch', (link, cause, priority) => {
    const url = destination(link);
    if (url) void prefetcher.prefetch(url, cause, link, priority);
  });
  if (manual) messages.on('observe', () => linksIn(document.body).forEach((link) => observed.add(link)));
  else kernel.tap('scan', () => messages.emit('observe'));
  if (!hover) return;
  new HoverObserver(kernel, hover, (link, cause) => {
    const url = destination(link);
    if (url && (!manual || observed.has(link))) void prefetcher.prefetchIfHarmless(url, cause, link);
  });
}
