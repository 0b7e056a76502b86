import type { Config } from '../../shared/config';
import type { Page } from '../../shared/page';
import { keyOf } from '../../shared/url';
import { FRAGMENTS_HEADER, MEGABYTE } from './request';
import { fitting, readStored, writeStored } from '../history/storage';
import type { Reply } from '../types';

export interface Copy {
  page: Page;
  reply: Reply;
  /** Until when the server's `max-age`, or the `maxAge` option, lets a click use it. */
  expires: number;
  /** Until when it counts as fresh for being a prefetch that has not been shown. */
  awaited: number;
  /** Set by `spx-cache="restore"`: it outlives a reload. */
  stored?: boolean;
}

interface StoredCopy extends Pick<Reply, 'html' | 'encoding' | 'status'> {
  url: string;
  title: string;
  fragments: string[];
  headers: [string, string][];
}

export const says = (reply: Reply, directive: string): boolean =>
  new RegExp(`\\b(${directive})\\b`, 'i').test(reply.headers.get('cache-control') ?? '');

/** Whether a reply that was asked for with `had` also serves a visit that wants `wanted`. */
export function covers(reply: Reply, had: string[], wanted: string[]): boolean {
  const isPartial = new RegExp(`${FRAGMENTS_HEADER}|x-pjax`, 'i').test(reply.headers.get('vary') ?? '');
  return !isPartial || !had.length || had.includes('body') || wanted.every((selector) => had.includes(selector));
}

const sizeOf = ({ reply }: Copy): number => reply.html!.length;

/** The server's HTML by path and query. Past `maxCache` the least recently used goes. */
export class Cache {
  /** Counts the unsafe requests that have started or ended, so that a reply can be told from before one. */
  writes = 0;
  readonly #config: Config;
  readonly #copies = new Map<string, Copy>();
  #size = 0;

  constructor(config: Config, createPage: (url: URL) => Page) {
    this.#config = config;
    const { pages } = readStored<{ pages: StoredCopy[] }>('pages') ?? {};
    try {
      for (const { url, title, fragments, headers, ...rest } of pages ?? []) {
        const reply = { ...rest, url: new URL(url), headers: new Headers(headers), shown: true };
        this.add({ page: { ...createPage(reply.url), title, fragments }, reply, expires: 0, awaited: 0, stored: true });
      }
    } catch {
      this.clear();
    }
  }

  get copies(): Copy[] {
    return [...this.#copies.values()];
  }

  /** In characters of HTML. */
  get size(): number {
    return this.#size;
  }

  peek(key: string): Copy | undefined {
    return this.#copies.get(key);
  }

  /** The copy for a visit, which makes it the most recently used. */
  use({ key, fragments }: Page): Copy | undefined {
    const copy = this.#copies.get(key);
    if (!copy || !covers(copy.reply, copy.page.fragments, fragments)) return;
    this.#copies.delete(key);
    this.#copies.set(key, copy);
    return copy;
  }

  accepts(reply: Reply): boolean {
    const isPage = reply.html && reply.status < 300 && !reply.headers.has('X-SPX-Location');
    return !!(this.#config.cache && isPage) && !says(reply, 'no-store');
  }

  /** Until when a reply that has just arrived counts as fresh. */
  expiryOf(reply: Reply): number {
    if (says(reply, 'no-cache')) return 0;
    const maxAge = Number(/\bmax-age\s*=\s*"?(\d+)/i.exec(reply.headers.get('cache-control') ?? '')?.[1] ?? 0);
    // The reply may have come from the browser's cache, which adds no `Age`.
    const elapsed = Math.floor((Date.now() - Date.parse(reply.headers.get('date')!)) / 1000);
    const age = Math.max(Number(reply.headers.get('age')) || 0, elapsed || 0);
    return Date.now() + 1000 * Math.max(maxAge - age, this.#config.maxAge);
  }

  add(copy: Copy): void {
    const key = keyOf(copy.reply.url);
    copy.stored ||= this.#copies.get(key)?.stored;
    this.#drop(key);
    const limit = this.#config.maxCache * MEGABYTE;
    if (sizeOf(copy) > limit) return;
    this.#copies.set(key, copy);
    this.#size += sizeOf(copy);
    for (const oldest of this.#copies.keys()) {
      if (this.#size <= limit) break;
      this.#drop(oldest);
    }
    if (copy.stored) this.#store();
  }

  /** Removes the given pages, or all, from memory and from storage. */
  clear(keys = [...this.#copies.keys()]): void {
    for (const key of keys) this.#drop(key);
    this.#store();
  }

  /** Lets the page's copy outlive a reload. */
  persist(key: string): void {
    const copy = this.#copies.get(key);
    if (copy) this.add({ ...copy, stored: true });
  }

  #store(): void {
    const pages = this.copies
      .filter((copy) => copy.stored)
      .map(({ page: { title, fragments }, reply: { url, status, html, encoding, headers } }): StoredCopy => {
        return { url: url.href, title, fragments, status, html, encoding, headers: [...headers] };
      });
    writeStored('pages', pages.length ? { pages: fitting(pages) } : undefined);
  }

  #drop(key: string): void {
    const copy = this.#copies.get(key);
    if (copy) this.#size -= sizeOf(copy);
    this.#copies.delete(key);
  }
}

export function isFresh(copy: Copy): boolean {
  return Date.now() < Math.max(copy.expires, copy.reply.shown ? 0 : copy.awaited);
}
