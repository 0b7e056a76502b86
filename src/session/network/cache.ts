import { MEGABYTE, type Config } from '../../shared/config';
import { asksForFullLoad, hasCacheDirective } from '../../shared/headers';
import type { Page } from '../../shared/page';
import { addAsNewest } from '../../shared/recent';
import { keyOf } from '../../shared/url';
import type { Reply } from '../types';
import { FRAGMENTS_HEADER } from './request';

export type PageReply = Reply & { html: string };

export interface Copy {
  page: Page;
  reply: PageReply;
  /** Until when the server's `max-age`, or the `maxAge` option, lets a click use it. */
  expires: number;
  /** Until when it counts as fresh for having been fetched ahead, as long as it has not been shown. */
  freshUntil: number;
}

/** The server's HTML by path and query. Past `maxCache` the least recently used goes. */
export class Cache {
  /** Counts the unsafe requests that have started or ended, so that a reply can be told from before one. */
  writes = 0;
  readonly #config: Config;
  readonly #onChange: (keys: string[]) => void;
  readonly #copies = new Map<string, Copy>();
  #size = 0;

  constructor(config: Config, onChange: (keys: string[]) => void) {
    this.#config = config;
    this.#onChange = onChange;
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

  /** The copy that has these fragments, which makes it the most recently used. */
  use(key: string, fragments: string[]): Copy | undefined {
    const copy = this.#copies.get(key);
    if (!copy || !covers(copy.reply, copy.page.fragments, fragments)) return undefined;
    addAsNewest(this.#copies, key, copy);
    return copy;
  }

  add(copy: Copy): void {
    const key = keyOf(copy.reply.url);
    const limit = this.#config.maxCache * MEGABYTE;
    const changed = [key];
    this.#drop(key);
    if (copy.reply.html.length <= limit) {
      this.#copies.set(key, copy);
      this.#size += copy.reply.html.length;
    }
    for (const oldest of this.#copies.keys()) {
      if (this.#size <= limit) break;
      this.#drop(oldest);
      changed.push(oldest);
    }
    this.#onChange(changed);
  }

  /** Removes the given pages, or all. */
  clear(keys = [...this.#copies.keys()]): void {
    for (const key of keys) this.#drop(key);
    this.#onChange(keys);
  }

  #drop(key: string): void {
    this.#size -= this.#copies.get(key)?.reply.html.length ?? 0;
    this.#copies.delete(key);
  }
}

export function isCacheable(reply: Reply, config: Config): reply is PageReply {
  const isPage = reply.html && !reply.isUnfinished && reply.status < 300 && !asksForFullLoad(reply);
  return !!(config.cache && isPage) && !hasCacheDirective(reply, 'no-store');
}

/** Until when a reply that has just arrived counts as fresh. */
export function expiryOf(reply: Reply, config: Config): number {
  if (hasCacheDirective(reply, 'no-cache')) return 0;
  const { headers } = reply;
  const maxAge = Number(/\bmax-age\s*=\s*"?(\d+)/i.exec(headers.get('cache-control') ?? '')?.[1] ?? 0);
  // The reply may have come from the browser's cache, which adds no `Age`.
  const elapsed = Math.floor((Date.now() - Date.parse(headers.get('date') ?? '')) / 1000);
  const age = Math.max(Number(headers.get('age')) || 0, elapsed || 0);
  return Date.now() + 1000 * Math.max(maxAge - age, config.maxAge);
}

export function isFresh({ expires, freshUntil, reply }: Copy): boolean {
  return Date.now() < Math.max(expires, reply.shown ? 0 : freshUntil);
}

/** Whether a reply that was asked for with `had` also serves a visit that wants `wanted`. */
export function covers(reply: Reply, had: string[], wanted: string[]): boolean {
  const isPartial = new RegExp(`${FRAGMENTS_HEADER}|x-pjax`, 'i').test(reply.headers.get('vary') ?? '');
  return !isPartial || !had.length || had.includes('body') || wanted.every((selector) => had.includes(selector));
}
