import type { Kernel } from '../../session/kernel';
import { listIn } from '../../shared/headers';

/** Forgets the visitor along with the browser. */
export function obeyClearSiteData(kernel: Kernel): void {
  kernel.use('request', async (_request, next) => {
    const hadRecord = hasRecord();
    const reply = await next();
    // Chromium hides the header, as every browser does on a redirect, but what it did to storage shows.
    const cleared = hadRecord && !hasRecord() ? ['storage'] : listIn(reply.headers, 'clear-site-data');
    if (cleared.includes('cache')) kernel.purge();
    if (!['*', 'cookies', 'storage'].some((type) => cleared.includes(type))) return reply;
    kernel.forgetVisitor();
    // The page that is being left has yet to save its fields, and this has them dropped too.
    return { ...reply, headers: new Headers([...reply.headers, ['X-SPX-Reset', 'true']]) };
  });
}

function hasRecord(): boolean {
  try {
    return 'spx:history' in sessionStorage;
  } catch {
    return false;
  }
}
