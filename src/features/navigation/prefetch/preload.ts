import type { Kernel } from '../../../session';
import type { Page } from '../../../shared/page';
import { whenIdle } from '../../../shared/timing';
import { keyOf, toUrl } from '../../../shared/url';
import type { PreloadConfig } from './manifest';
import type { Prefetcher } from './prefetcher';

/** Fetches the pages that `preload` lists and, with `reverse`, the one that Back leads to after a full load. */
export function preloadWhenIdle(kernel: Kernel, prefetcher: Prefetcher, { preload, reverse }: PreloadConfig): void {
  const { history, hooks, signal } = kernel;
  const preloadFor = (page: Page): void => {
    for (const address of addressesFor(page, preload)) {
      const url = toUrl(address);
      if (url) whenIdle(signal, () => void prefetcher.prefetch(url, 'ahead'));
    }
  };

  preloadFor(kernel.shown.page);
  hooks.on('load', preloadFor, signal);
  const previous = history.entries.get(history.current.previous);
  if (!reverse || !kernel.boot.first.isResumed || !previous || previous.view.post) return;
  const url = new URL(previous.url);
  if (keyOf(url) !== kernel.shown.page.key) whenIdle(signal, () => void prefetcher.prefetchIfHarmless(url, 'reverse'));
}

function addressesFor({ type, key, location }: Page, preload: PreloadConfig['preload']): string[] {
  if (Array.isArray(preload)) return type === 'initial' ? preload : [];
  return preload[key] ?? preload[location.pathname] ?? [];
}
