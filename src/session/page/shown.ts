import { createPage, type Page } from '../../shared/page';
import { addAsNewest } from '../../shared/recent';
import { keyOf } from '../../shared/url';
import type { Reply } from '../types';

/** How many pages keep their visit count. */
const COUNTED_PAGES = 500;

/** The page that is shown, and how often the others have been. */
export class Shown {
  readonly #visits = new Map<string, number>();
  #lifetime = new AbortController();
  readonly #extend: (page: Page) => Page;
  page: Page;
  /** The page's encoding, where a visit brought it. */
  encoding: string | undefined;
  /** The page's reply, while it may be cached again. */
  reply: Reply | undefined;

  constructor(first: Page, extend: (page: Page) => Page) {
    this.#extend = extend;
    this.page = first;
    this.#visits.set(first.key, first.visits);
  }

  /** Aborts when the page is left. */
  get signal(): AbortSignal {
    return this.#lifetime.signal;
  }

  /** The keys of the pages that have been shown, the latest last. */
  get keys(): string[] {
    return [...this.#visits.keys()];
  }

  createPage(location: URL, type: Page['type'], fragments: string[] = [], data = {}): Page {
    const page = createPage(location, type, fragments, data);
    page.visits = this.#visits.get(page.key) ?? 0;
    return this.#extend(page);
  }

  show(page: Page): void {
    this.end();
    this.#lifetime = new AbortController();
    this.page = page;
    page.visits = (this.#visits.get(page.key) ?? 0) + 1;
    addAsNewest(this.#visits, page.key, page.visits, COUNTED_PAGES);
  }

  end(): void {
    this.#lifetime.abort();
  }

  /** Follows a change of address that loaded nothing. */
  relocate(): void {
    Object.assign(this.page, { key: keyOf(location), location: new URL(location.href), title: document.title });
  }
}
