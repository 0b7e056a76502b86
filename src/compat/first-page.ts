import { expiryOf, type Kernel } from '../session';

/** Lets `maxAge` count for the page that the browser loaded too, whose copy is otherwise only good for Back. */
export function keepFirstPageFresh(kernel: Kernel): void {
  const first = kernel.shown.page.key;
  const renewed = new WeakSet<Headers>();
  kernel.tap('cacheChange', () => {
    const copy = kernel.cache.peek(first);
    if (copy?.page.type !== 'initial' || renewed.has(copy.reply.headers)) return;
    renewed.add(copy.reply.headers);
    copy.expires = expiryOf(copy.reply, kernel.config);
  });
}
