import type { Kernel } from '../../../session';
import { listen } from '../../../shared/dom';
import { listIn, RESET_HEADER } from '../../../shared/headers';

/** Forgets the visitor along with the browser. */
export function obeyClearSiteData(kernel: Kernel): void {
  let clearings = 0;
  const onStorage = ({ key, url }: StorageEvent): void => {
    // A script's own `clear()` comes with the address of its page.
    if (key === null && !url) clearings++;
  };
  listen('storage', onStorage, kernel.signal);
  kernel.use('request', async (_request, next) => {
    const before = clearings;
    const reply = await next();
    // Chromium hides the header, as every browser does on a redirect, but what it did to storage shows.
    const cleared = clearings > before ? ['storage'] : listIn(reply.headers, 'clear-site-data');
    if (cleared.includes('cache')) kernel.purge();
    if (!['*', 'cookies', 'storage'].some((type) => cleared.includes(type))) return reply;
    kernel.forgetVisitor();
    // The page that is being left has yet to save its fields, and this has them dropped too.
    return { ...reply, headers: new Headers([...reply.headers, [RESET_HEADER, 'true']]) };
  });
}
