import { destinationOf, linksIn } from '../../../observers/eligible';
import { HoverObserver } from '../../../observers/hover';
import { defineFeature, type Kernel } from '../../../session';
import { resolveAddress, urlOf, type Address } from '../../../shared/url';
import { serviceOf, type Services } from '../../contract';
import { Consent } from './consent';
import { manifest, type PrefetchConfig } from './manifest';
import { Prefetcher } from './prefetcher';
import { preloadWhenIdle } from './preload';

/** Fetches pages ahead of the click: on hover, when idle, and for the features that watch links in other ways. */
export const prefetch = /* @__PURE__ */ defineFeature(manifest, (kernel, config) => {
  const prefetcher = new Prefetcher(kernel, config.prefetch, new Consent(kernel, config.hover));
  const service: Services['prefetch'] = {
    fetchAhead(link, cause, priority) {
      const url = destinationIn(kernel, link);
      if (url) void prefetcher.prefetch(url, cause, link, priority);
    },
    noteRead: (url, done) => prefetcher.writes.exempt({ url }, () => done, 0),
  };
  preloadWhenIdle(kernel, prefetcher, config);
  return {
    service,
    observe: watchLinks(kernel, prefetcher, config),
    async prefetch(target: Address | Element) {
      const link = target instanceof Element ? target : undefined;
      const url = resolveAddress((link?.matches('[*|href]') && urlOf(link)) || (target as Address));
      return prefetcher.prefetch(url, 'ahead', link);
    },
  };
});

/** Returns `spx.observe`. */
function watchLinks(kernel: Kernel, prefetcher: Prefetcher, { hover, manual }: PrefetchConfig): () => void {
  /** Under `manual`, the links that were in the page at a call of `observe`. */
  const observed = new WeakSet<Element>();
  const observe = (): void => {
    if (manual) linksIn(document.body).forEach((link) => observed.add(link));
    for (const name of ['append', 'intersect', 'proximity'] as const) serviceOf(kernel, name)?.scan();
  };
  const onAim = (link: Element, cause: 'hover' | 'press'): void => {
    const url = destinationIn(kernel, link);
    if (url && (!manual || observed.has(link))) void prefetcher.prefetchIfHarmless(url, cause, link);
  };

  if (!manual) kernel.tap('scan', observe);
  if (hover) new HoverObserver(kernel, hover, onAim);
  return observe;
}

function destinationIn(kernel: Kernel, link: Element): URL | undefined {
  return link.isConnected ? destinationOf(link, kernel) : undefined;
}
