import { observeLinks } from '../observers/links';
import { raceBrowserLoads } from './browser-loads';
import type { Kernel } from './kernel';
import { defineNavigations } from './kinds';
import { followLink, traverse } from './navigate';
import { adoptFirstPage } from './page/first-page';
import { resumeFirstPage } from './page/resume';

/** Makes the kernel follow links, Back and Forward. It comes before any feature. */
export function startKernel(kernel: Kernel): void {
  defineNavigations(kernel);
  raceBrowserLoads(kernel);
  kernel.tap('move', (traversal) => kernel.ready.then(() => traverse(kernel, traversal)));
  kernel.tap('ready', () => {
    adoptFirstPage(kernel);
    observeLinks(kernel, (link, url, event) => followLink(kernel, link, url, event));
  });
}

/** Finishes the page that the browser loaded. `isResumed` says that it came by a reload or a return to the site. */
export function finishStart(kernel: Kernel, isResumed: boolean): void {
  const { hooks, moments, shown, signal } = kernel;
  // Nothing may act on the page's links before what its history entry held is back.
  const resumed = isResumed ? resumeFirstPage(kernel) : Promise.resolve();
  void resumed.then(() => {
    if (!signal.aborted) moments.emit('scan');
  });
  moments.emit('started');
  hooks.emit('connect', { page: shown.page });
  hooks.emit('page-load', { page: shown.page });
}
