import { listen } from '../shared/dom';
import { onNavigate } from '../shared/navigation';
import type { Kernel } from './kernel';

/** How long a full load counts as under way. Nothing tells of one that ends in a download or a 204. */
const FULL_LOAD_MS = 5000;

/** The newest navigation wins, also where the other one is the browser's own. */
export function raceBrowserLoads(kernel: Kernel): void {
  const { history, traffic, signal } = kernel;
  let loadBegan = -Infinity;

  onNavigate(({ destination, downloadRequest }) => {
    const isLoad = !destination.sameDocument && downloadRequest === null && destination.url.startsWith('http');
    loadBegan = isLoad ? performance.now() : -Infinity;
    // What `pagehide` stores may reach the next document too late, where that runs in another process.
    if (isLoad) history.save(true);
  }, signal);

  kernel.tap('begin', (visit, waiting) => {
    if (!visit.kind.addsEntry) return;
    const isLoading = performance.now() - loadBegan < FULL_LOAD_MS;
    // Stopping the browser ends every request of the page, so never while an unsafe one is out.
    if (isLoading && !traffic.isSending((other) => other !== visit)) {
      loadBegan = -Infinity;
      stop();
    }
    listen('beforeunload', ({ isTrusted }) => traffic.abort((other) => isTrusted && other === visit), waiting);
  });
}
