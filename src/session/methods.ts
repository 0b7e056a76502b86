import type { Page } from '../shared/page';
import { keyOf, requireLocal, resolveAddress, type Address } from '../shared/url';
import type { Kernel } from './kernel';
import { navigate, relocate } from './navigate';
import { fetchPage } from './network/pages';
import type { Intent, VisitOptions } from './types';

/** A page in the cache. */
export interface CachedPage {
  page: Page;
  html: string;
}

/** Ties a visit that code starts to the element and event behind it. */
export type Source = Pick<Intent, 'element' | 'submitter' | 'event' | 'quiet'>;

type Edit = NonNullable<Intent['edit']>;

/** The kernel's public methods. Those that visit resolve to the page however the visit ends: see `page.outcome`. */
export interface KernelMethods {
  visit(url: Address, options?: VisitOptions & Source): Promise<Page>;
  /** A same-origin page, past the cache. */
  fetch(url: Address): Promise<Document>;
  /** Visits a page, letting `edit` change both documents before the swap. */
  render(url: Address, edit: Edit): Promise<Page>;
  render(url: Address, history: 'push' | 'replace', edit?: Edit): Promise<Page>;
  /** Changes the address without loading. */
  push(url: Address, title?: string): void;
  replace(url: Address, title?: string): void;
  /** All cached pages by key, or the one for this address. */
  cache(): Record<string, CachedPage>;
  cache(url: Address): CachedPage | undefined;
  clear(urls?: Address | Address[]): void;
  /** Leaves navigation to the browser until `resume`. */
  pause(): void;
  resume(): void;
}

export function createMethods(kernel: Kernel): KernelMethods {
  return {
    visit: (url, options) => startVisit(kernel, url, options),
    render(url: Address, second: Edit | 'push' | 'replace', edit?: Edit) {
      if (typeof second === 'string') return startVisit(kernel, url, { history: second }, { edit });
      return startVisit(kernel, url, {}, { edit: second });
    },
    fetch: (url) => fetchDocument(kernel, url),
    push: (url, title) => changeAddress(kernel, 'push', url, title),
    replace: (url, title) => changeAddress(kernel, 'replace', url, title),
    cache: ((url?: Address) => readCache(kernel, url)) as KernelMethods['cache'],
    clear: (urls) => kernel.purge(urls === undefined ? urls : [urls].flat().map((url) => keyOf(resolveAddress(url)))),
    pause: () => kernel.setPaused(true),
    resume: () => kernel.setPaused(false),
  };
}

/** Checks what code has given for a visit, and starts it. */
export async function startVisit(
  kernel: Kernel,
  address: Address,
  { element, submitter, event, quiet, ...options }: VisitOptions & Source = {},
  more?: Partial<Intent>,
): Promise<Page> {
  const url = resolveAddress(address);
  kernel.visitOptions.check(options);
  // The browser could do neither in our place.
  if (options.method || kernel.kinds.of(options).onFailure === 'stay') requireLocal(url);
  // A listener that starts a visit must first be done with the event that it is hearing of.
  await Promise.resolve();
  return navigate(kernel, { url, options, element, submitter, event, quiet, ...more });
}

async function fetchDocument(kernel: Kernel, address: Address): Promise<Document> {
  const url = resolveAddress(address);
  requireLocal(url);
  const reply = await fetchPage(kernel, kernel.shown.createPage(url, 'visit'), { init: { cache: 'no-cache' } });
  if (reply?.html === undefined) throw new TypeError(`spx: ${keyOf(url)} gave no HTML page`);
  return kernel.documents.consume(reply);
}

function changeAddress(kernel: Kernel, mode: 'push' | 'replace', address: Address, title?: string): void {
  kernel.history.write(mode, resolveAddress(address));
  if (title !== undefined) document.title = title;
  relocate(kernel);
}

function readCache({ cache }: Kernel, address?: Address): Record<string, CachedPage> | CachedPage | undefined {
  const pages = Object.fromEntries(cache.copies.map(({ page, reply }) => [page.key, { page, html: reply.html }]));
  return address === undefined ? pages : pages[keyOf(resolveAddress(address))];
}
