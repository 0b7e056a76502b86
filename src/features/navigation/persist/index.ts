import { defineFeature, type Copy, type Kernel, type PageReply } from '../../../session';
import { fitting, readStored, writeStored } from '../../../shared/storage';
import type { Services } from '../../contract';
import { manifest } from './manifest';

interface StoredCopy extends Pick<PageReply, 'html' | 'encoding' | 'status'> {
  url: string;
  title: string;
  fragments: string[];
  headers: [string, string][];
}

/** Lets the cached copies that `spx-cache="restore"` asks for outlive a reload. */
export const persist = /* @__PURE__ */ defineFeature(manifest, (kernel) => {
  const { cache } = kernel;
  const keys = loadCopies(kernel);
  const store = (): void => {
    for (const key of keys) if (!cache.peek(key)) keys.delete(key);
    const pages = cache.copies.filter(({ page }) => keys.has(page.key)).map(toStored);
    writeStored('pages', pages.length ? { pages: fitting(pages) } : undefined);
  };
  const add = (key: string): void => {
    keys.add(key);
    store();
  };

  kernel.tap('afterMorph', ({ options, page }) => {
    if (options.cache === 'restore') add(page.key);
  });
  kernel.tap('cacheChange', (changed) => {
    if (changed.some((key) => keys.has(key))) store();
  });
  // Another document of this tab may have stored pages too.
  kernel.tap('purge', store);
  return { service: { keep: add } satisfies Services['persist'] };
});

/** Puts the stored copies into the cache, and returns their keys. */
function loadCopies({ cache, shown }: Kernel): Set<string> {
  const { pages = [] } = readStored<{ pages?: StoredCopy[] }>('pages') ?? {};
  try {
    for (const { url, title, fragments, headers, ...rest } of pages) {
      const reply = { ...rest, url: new URL(url), headers: new Headers(headers), shown: true };
      const page = { ...shown.createPage(reply.url, 'visit', fragments), title };
      cache.add({ page, reply, expires: 0, freshUntil: 0 });
    }
  } catch {
    cache.clear();
    writeStored('pages');
  }
  return new Set(cache.copies.map(({ page }) => page.key));
}

function toStored({ page: { title, fragments }, reply: { url, status, html, encoding, headers } }: Copy): StoredCopy {
  return { url: url.href, title, fragments, status, html, encoding, headers: [...headers] };
}
